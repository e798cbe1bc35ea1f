# Usage: awk -f judge.awk bare.log forward.log native.log
# Judges a program's cases by the bare run, by the rules of gl-eval --check. It prints one line of counts:
# the cases, those skipped under native, the driver's faults, those that forward and native mend, native's
# improvements, and our faults under forward and native. A line follows for each fault of ours or left by native.
# -v bare_is_whole=1 says that a case which the bare run lacks means nothing without gl-eval.

/^(pass|skip|FAIL) [^ ]*\// {
    run = FILENAME == ARGV[1] ? "bare" : FILENAME == ARGV[2] ? "forward" : "native"
    name = $2
    sub(/:$/, "", name)
    if (!(name in is_named)) { is_named[name] = 1; names[++count] = name }
    outcome[run, name] = $1 == "skip" && $3 == "allowed:" ? "allowed" : $1
    said[run, name] = substr($0, 6)
}

END {
    split("forward native", engines)
    for (n = 1; n <= count; n++) {
        name = names[n]
        bare = outcome["bare", name]
        if (bare == "" && !bare_is_whole) continue
        cases++
        faults += bare == "FAIL"
        skipped += outcome["native", name] == "skip"
        improved += bare == "allowed" && outcome["native", name] == "pass"
        for (e = 1; e <= 2; e++) {
            engine = engines[e]
            got = outcome[engine, name]
            mended[engine] += bare == "FAIL" && got == "pass"
            if (got == "FAIL" && bare != "FAIL" || got == "allowed" && bare == "pass") {
                ours[engine]++
                notes = notes "OUR FAULT under " engine ": " said[engine, name] "\n"
            } else if (got == "FAIL" && engine == "native") {
                notes = notes "Wrong with and without gl-eval: " said[engine, name] "\n"
            }
        }
    }
    printf "%d %d %d %d %d %d %d %d\n%s", cases, skipped, faults, mended["forward"], mended["native"], improved,
        ours["forward"], ours["native"], notes
}
