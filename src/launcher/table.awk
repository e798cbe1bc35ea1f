# Turns lines of "COLUMN pass|skip|FAIL GROUP/CASE" into the table of gl-eval --check.
# Exits with 1 if gl-eval fails a case that the bare driver passes.

BEGIN {
    word["pass"] = "ok"; word["skip"] = "skipped"; word["FAIL"] = "WRONG"; word[""] = "-"
    row = "%-74s %-8s %-8s %s\n"
}

$2 in word && $3 ~ /\// {
    name = $3
    sub(/:$/, "", name)
    if (!(name in seen)) { seen[name] = 1; names[++cases] = name }
    result[name, $1] = $2
    count[$1, $2]++
}

END {
    printf "\n" row, "", "driver", "forward", "native"
    for (n = 1; n <= cases; n++) {
        name = names[n]
        bare = result[name, 1]; forward = result[name, 2]; native = result[name, 3]
        if (bare != "FAIL" && forward != "FAIL" && native != "FAIL") continue
        mended += bare == "FAIL" && forward == "pass"
        mended_natively += bare == "FAIL" && native == "pass"
        broken += bare != "FAIL" && (forward == "FAIL" || native == "FAIL")
        gsub(/_/, " ", name)
        sub(/\//, ": ", name)
        printf row, name, word[bare], word[forward], word[native]
    }
    printf "\n" row, "cases right", count[1, "pass"] + 0, count[2, "pass"] + 0, count[3, "pass"] + 0
    printf row, "cases wrong", count[1, "FAIL"] + 0, count[2, "FAIL"] + 0, count[3, "FAIL"] + 0
    printf row "\n", "cases skipped", count[1, "skip"] + 0, count[2, "skip"] + 0, count[3, "skip"] + 0
    if (!count[2, "pass"] || !count[3, "pass"]) {
        print "The suite does not run under gl-eval here."
        exit 1
    }
    if (mended + mended_natively)
        printf "Your driver needs gl-eval: it mends %d cases, or %d with --engine native.\n", mended, mended_natively
    else
        print "Your driver does not need gl-eval to be right."
    if (broken) printf "gl-eval gets %d cases wrong that the driver alone does not. That is a bug.\n", broken
    exit (broken > 0)
}
