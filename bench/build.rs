//! Compiles the two peers' adapters. `run` builds NTL first, and names its place.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=peers");
    println!("cargo::rerun-if-env-changed=NTL_PREFIX");
    let Ok(flint) = var("DEP_FLINT_INCLUDE_DIR") else { return };
    let ntl = var("NTL_PREFIX").expect("start the benchmark with bench/run, which sets NTL_PREFIX");
    let mut build = cc::Build::new();
    build.cpp(true).std("c++17").flags(["-march=native", "-mno-avx512f", "-Werror"]);
    build.flags(["-isystem", &flint, "-isystem", &format!("{ntl}/include")]);
    build
        .files(["peers/flint.cpp", "peers/ntl.cpp", "peers/calls.cpp", "peers/elimination.cpp"])
        .include("../include")
        .compile("peers");
    println!("cargo::rustc-link-search=native={ntl}/lib");
    println!("cargo::rustc-link-lib=static=ntl");
    println!("cargo::rustc-link-lib=static=gf2x");
}
