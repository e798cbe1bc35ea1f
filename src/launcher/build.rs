//! Builds the library for the launcher to carry, since `cargo install` installs only programs.
//!
//! `make` turns the feature off, and a debug build ignores it: both have the library beside them.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let is_wanted = env::var_os("CARGO_FEATURE_BUNDLED_LIBRARY").is_some()
        && env::var("PROFILE").is_ok_and(|profile| profile == "release");
    let library = if is_wanted { build(&out) } else { Vec::new() };
    let mut hash = DefaultHasher::new();
    hash.write(&library);
    println!("cargo::rustc-env=BUNDLE_HASH={:016x}", hash.finish());
    fs::write(out.join("bundle"), library).expect("OUT_DIR is writable");
    println!("cargo::rerun-if-changed=build.rs");
}

/// Stable cargo cannot depend on a cdylib's file, so a second cargo builds it, in its own folder.
fn build(out: &Path) -> Vec<u8> {
    for source in [
        "..",
        "../../build.rs",
        "../../Cargo.toml",
        "../../Cargo.lock",
    ] {
        println!("cargo::rerun-if-changed={source}");
    }
    let target = env::var("TARGET").expect("cargo sets TARGET");
    let folder = out.join("library");
    let status = Command::new(env::var_os("CARGO").expect("cargo sets CARGO"))
        .args(["build", "--release", "--locked", "--package", "gl-eval"])
        .args(["--target", &target])
        .env("CARGO_TARGET_DIR", &folder)
        .env("CARGO_BUILD_BUILD_DIR", &folder)
        .status()
        .expect("cargo starts");
    assert!(status.success(), "the library did not build");
    fs::read(folder.join(target).join("release/libgl_eval.so")).expect("the library was built")
}
