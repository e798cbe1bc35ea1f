# shellcheck shell=bash
# How make gets what it needs, on systems that a fake apt stands for.
source ctest/suites/common.sh

# system PACKAGE=VERSION...: a copy of packaging/, and an apt that offers those. What it installs is
# listed in ./installed. ./conflicts names the packages that would remove rustup, which ./removed then has.
system() {
    cp -r "$root/packaging" . && echo 'rust-version = "1.89"' >Cargo.toml
    printf '%s\n' "$@" | tr '=' ' ' >offered && touch installed removed conflicts && mkdir bin
    cat >bin/apt-cache <<END
#!/bin/sh
cd '$PWD'
version=\$(awk -v name="\$2" '\$1 == name { print \$2 }' offered)
case \$1 in
pkgnames) cut -d' ' -f1 offered | grep "^\$2" ;;
madison) echo Packages ;;
policy) grep -qxF "\$2" installed && echo "  Installed: \$version" || echo "  Installed: (none)"
    echo "  Candidate: \${version:-(none)}" ;;
esac
END
    cat >bin/apt-get <<END
#!/bin/sh
cd '$PWD'
case "\$*" in *install*) ;; *) echo "\$*" >>updates && exit ;; esac
for word; do
    case \$word in -* | install | *=*) continue ;; esac
    grep -q "^\$word " offered || exit 100
    grep -qxF "\$word" conflicts && echo "Remv rustup [1]"
    case "\$*" in *--simulate*) echo "Inst \$word (1)" && continue ;; esac
    if grep -sqxF "\$word" conflicts unforeseen; then
        case "\$*" in *--no-remove*) exit 100 ;; *) echo rustup >removed ;; esac
    fi
    echo "\$word" >>installed
done
END
    # shellcheck disable=SC2016
    printf '#!/bin/sh\ngrep -qxF "${4%%:*}" %q && echo installed\n' "$PWD/installed" >bin/dpkg-query
    printf '#!/bin/sh\necho amd64\n' >bin/dpkg
    printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
    chmod +x bin/*
    PATH=$PWD/bin:$PATH
    unset INSTALL_PACKAGES APT_OPTIONS
}

# rust SUFFIX=VERSION...: the packages of each, as arguments for `system`.
rust() {
    local each
    echo ca-certificates=1
    for each; do echo "rustc$each cargo$each"; done
}

# rust_comes_from SUFFIX SYSTEM SUFFIX=VERSION...
rust_comes_from() {
    # shellcheck disable=SC2046 # One word a package.
    system $(rust "${@:3}")
    packaging/need rust
    same "$(xargs <installed)" "$1 ${1/rustc/cargo} ca-certificates"
}
check rust_comes_from rustc-web debian_12 =1.63.0+dfsg1-2 -web=1.96.0+dfsg1-1~deb12u2
check rust_comes_from rustc debian_testing =1.97.0+dfsg1-1
check rust_comes_from rustc-1.89 ubuntu_24.04 =1.75.0+dfsg0ubuntu1 -1.74=1.74.1 -1.85=1.85.1 -1.89=1.89.0+dfsg~24.04

a_rust_that_removes_nothing_is_preferred() {
    # shellcheck disable=SC2046
    system $(rust '=1:1.97.0' -web=1.96.0 -1.100=1.100.0)
    same "$(packaging/rust-package)" ""
    printf '%s\n' rustc cargo-web >conflicts
    same "$(packaging/rust-package)" -1.100
}
check a_rust_that_removes_nothing_is_preferred

only_a_rust_that_removes_rustup() {
    # shellcheck disable=SC2046
    system $(rust '=1.63.0' -web=1.96.0)
    echo rustc-web >"${1-conflicts}"
}

without_a_terminal_it_names_the_command_that_would_remove_a_package() {
    only_a_rust_that_removes_rustup
    same "$(echo y | status_of packaging/need rust 2>said)" 1
    has "$(cat said)" "would remove these packages: rustup"
    has "$(cat said)" "sudo apt-get install --no-install-recommends rustc-web cargo-web"
    same "$(cat installed removed)" ""
    packaging/need --if-possible rust
    same "$(xargs <installed)/$(cat removed)" "cargo-web ca-certificates/"
}
check without_a_terminal_it_names_the_command_that_would_remove_a_package

at_a_terminal_it_asks_before_it_removes_a_package() {
    script -qec true /dev/null || skip "there is no pseudo-terminal to be had"
    only_a_rust_that_removes_rustup
    for answer in n ""; do
        same "$(echo "$answer" | status_of script -qec 'packaging/need rust' /dev/null 2>said)" 1
        has "$(cat said)" "Remove them? [y/N]"
        same "$(cat installed removed)" ""
    done
    echo y | script -qec 'packaging/need rust' /dev/null
    same "$(cat removed installed | xargs)" "rustup rustc-web cargo-web ca-certificates"
}
check at_a_terminal_it_asks_before_it_removes_a_package

a_removal_that_the_plan_did_not_show_is_refused() {
    only_a_rust_that_removes_rustup unforeseen
    same "$(status_of packaging/need rust)" 100
    same "$(cat removed)" ""
}
check a_removal_that_the_plan_did_not_show_is_refused

its_other_packages_follow_the_rust_that_is_installed() {
    # shellcheck disable=SC2046
    system $(rust '=1.97.0' -1.89=1.89.0) rustfmt-1.89=1 rust-1.89-clippy=1
    printf '%s\n' rustc-1.89 cargo-1.89 >installed
    packaging/need rustlint
    same "$(tail -n 2 installed | xargs)" "rustfmt-1.89 rust-1.89-clippy"
}
check its_other_packages_follow_the_rust_that_is_installed

two_packages() { printf 'some %s no-such-command\n' here gone >packaging/needs/some; }

a_package_that_is_gone_does_not_keep_the_others_out() {
    system here=1 && two_packages
    APT_OPTIONS="-o Some::Option=1" packaging/need --if-possible some 2>said
    same "$(cat installed)" here
    has "$(cat updates)" "-o Some::Option=1 update"
    has "$(cat said)" "Going on without these, by their Debian names: gone"
    same "$(packaging/need --lacking some)" gone
    # It is not looked for again at each run.
    rm updates && packaging/need --if-possible some && [ ! -e updates ]
    same "$(status_of packaging/need some)" 100
}
check a_package_that_is_gone_does_not_keep_the_others_out

missing_packages_are_named_if_they_may_not_be_installed() {
    system here=1 && two_packages
    same "$(INSTALL_PACKAGES=no status_of packaging/need some 2>said)" 1
    has "$(cat said)" "Missing, by their Debian names: here gone"
    INSTALL_PACKAGES=no packaging/need --if-possible some
    packaging/need other
    same "$(cat installed)" ""
}
check missing_packages_are_named_if_they_may_not_be_installed

without_apt_each_package_is_probed() {
    cp -r "$root/packaging" . && mkdir bin
    type -P cc as sh cat dirname find flock grep | xargs ln -s -t bin
    printf 'some %s\n' "a stdio.h" "b no-such.h" "c sh" "d no-such-command" "e libc.so.6" "f libno.so.1" "g -" \
        >packaging/needs/some
    same "$(PATH=$PWD/bin packaging/need --lacking some)" "b d f"
    PATH=$PWD/bin packaging/need --if-possible some
}
check without_apt_each_package_is_probed

a_test_that_lacks_a_package_is_skipped_with_the_reason() {
    LACKING="one two" can_run some needs three
    same "$(LACKING="one two" status_of can_run some needs three two 2>said)" 1
    same "$(cat said)" "skip some: it needs two, which this system lacks"
}
check a_test_that_lacks_a_package_is_skipped_with_the_reason

# toolchain FOLDER VERSION: a cargo and a rustc that only tell their version.
toolchain() {
    mkdir -p "$1"
    printf '#!/bin/sh\necho "cargo %s"\n' "$2" | tee "$1/cargo" >"$1/rustc"
    chmod +x "$1"/*
}

the_systems_rust_is_installed_only_if_no_other_will_do() {
    mkdir packaging && cp "$root/packaging/cargo" packaging
    echo 'rust-version = "9.10"' >Cargo.toml
    toolchain first 9.9.0 && toolchain home/bin 9.10.0 && toolchain debian 9.11.0
    # shellcheck disable=SC2016
    printf '#!/bin/sh\n[ "$1" = rust ] && cp debian/* first\n' >packaging/need
    chmod +x packaging/need
    PATH=$PWD/first:$PATH
    same "$(CARGO_HOME=$PWD/home packaging/cargo)" "cargo 9.10.0"
    same "$(packaging/cargo)" "cargo 9.11.0"
    toolchain first 9.9.0 && toolchain debian 9.9.0
    same "$(status_of packaging/cargo 2>said)" 1
    has "$(cat said)" "Missing: Rust 9.10 or later"
}
check the_systems_rust_is_installed_only_if_no_other_will_do
