# shellcheck shell=bash
# The Rust tests: grid arithmetic, and each kernel against de Casteljau.
source ctest/suites/common.sh

rust_tests packaging/cargo test --locked --no-fail-fast --target-dir target
