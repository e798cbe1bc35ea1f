//! Sets the link options and generates `gl_eval.h`.

use std::{env, path::PathBuf};

fn main() {
    for option in [
        "-soname,libgl_eval.so.0",
        // Programs keep pointers to our functions, so `dlclose` must not unmap them.
        "-z,nodelete",
        // The addresses that we hand out are ours, even behind another shim.
        "-Bsymbolic",
        // See src/current/guard.rs.
        "--wrap=_Unwind_GetLanguageSpecificData",
    ] {
        println!("cargo::rustc-cdylib-link-arg=-Wl,{option}");
    }

    // A shared libgcc_s would take the place of a newer one that the program brings with it.
    println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");

    let sources = ["src/abi/public.rs", "src/abi/tessellate.rs"];
    let header = cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml"))
        .with_src(sources[0])
        .with_src(sources[1])
        .generate()
        .expect("the public functions parse");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    header.write_to_file(out.join("gl_eval.h"));
    if env::var_os("UPDATE_HEADER").is_some() {
        header.write_to_file("include/gl_eval.h");
    }
    for source in sources {
        println!("cargo::rerun-if-changed={source}");
    }
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-env-changed=UPDATE_HEADER");
}
