//! With the feature `c-tests`, generates the C header and compiles the C harnesses into `OUT_DIR`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "c-tests")]
    if let Err(error) = build_c_tests() {
        println!("cargo::error={error}");
    }
}

#[cfg(feature = "c-tests")]
fn build_c_tests() -> Result<(), Box<dyn std::error::Error>> {
    let out = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=c-tests");
    let config = cbindgen::Config::from_file("cbindgen.toml")?;
    let header = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate()?;
    header.write_to_file(out.join("polykern.h"));

    // Each harness is a program of its own. Here its `main` gets the name that tests/c_abi.rs calls.
    for entry in std::fs::read_dir("c-tests")? {
        let path = entry?.path();
        let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".c")) else { continue };
        cc::Build::new()
            .file(&path)
            .include(&out)
            .define("main", format!("{name}_main").as_str())
            .std("c99")
            .flag_if_supported("-Wpedantic")
            .warnings(true)
            .warnings_into_errors(true)
            .cargo_metadata(false)
            .try_compile(&format!("harness_{name}"))?;
    }
    println!("cargo::rustc-link-search=native={}", out.display());
    Ok(())
}
