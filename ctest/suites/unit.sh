# shellcheck shell=bash
# The Rust tests: grid arithmetic, and each kernel against de Casteljau.
source ctest/suites/common.sh

set -o pipefail
cargo test --locked --target-dir target 2>&1 |
    sed -E 's/^test (.*) \.\.\. ok$/pass \1/; s/^test (.*) \.\.\. FAILED$/FAIL \1/; s/^test (.*) \.\.\. ignored.*/skip \1/'
