//! The shape of the source, and the promises of the C ABI.

use std::path::{Path, PathBuf};

/// Lowest first. A layer imports only from those before it.
const LAYERS: &[&str] = &[
    "error",
    "context",
    "arith",
    "text",
    "ring",
    "field",
    "array",
    "dense",
    "structure",
    "modular",
    "sparse",
    "rational",
    "multivariate",
    "algebraic",
    "approx",
    "circuit",
    "notation",
    "api",
    "ffi",
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn imports_point_down_the_layers() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in sources(&root) {
        let top = path.strip_prefix(&root).unwrap().iter().next().map(Path::new).and_then(Path::file_stem).unwrap();
        if top == "lib" || top == "bin" || path.ends_with("tests.rs") {
            continue;
        }
        let own = LAYERS.iter().position(|layer| top == *layer).unwrap_or_else(|| panic!("{top:?} is no layer"));
        let source = std::fs::read_to_string(&path).unwrap();
        let code =
            source.split("\nmod tests {").next().unwrap().lines().filter(|line| !line.trim_start().starts_with("//"));
        for import in code.flat_map(|line| line.split("crate::").skip(1)) {
            let names = import
                .strip_prefix('{')
                .unwrap_or_else(|| import.split(|sign: char| !sign.is_alphanumeric()).next().unwrap());
            let above = names.split(|sign: char| !sign.is_alphanumeric()).find(|name| LAYERS[own + 1..].contains(name));
            assert_eq!(above, None, "{} imports from above", path.display());
        }
    }
}

/// Each function, callback and constant of the header, on one line.
fn declarations(header: &str) -> Vec<String> {
    let code =
        header.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, after)| after)).collect::<String>();
    let code = code.replace("\\\n", "");
    let lines = code.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    let (constants, rest): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with('#'));
    let rest = rest.join(" ");
    let functions =
        rest.split(';').map(|part| part.rsplit(['{', '}']).next().unwrap().trim()).filter(|part| part.contains('('));
    constants.into_iter().filter(|line| line.starts_with("#define PK_")).chain(functions).map(String::from).collect()
}

#[test]
fn the_header_offers_just_what_was_promised() {
    let mut offered = declarations(include_str!("../include/polykern.h"));
    offered.sort();
    let promised: Vec<_> = include_str!("data/abi.txt").lines().collect();
    let broken: Vec<_> = promised.iter().filter(|line| !offered.iter().any(|other| other == *line)).collect();
    assert!(broken.is_empty(), "a released declaration may never change or go: {broken:#?}");
    offered.retain(|line| !promised.contains(&line.as_str()));
    assert!(offered.is_empty(), "add these lines to tests/data/abi.txt:\n{}", offered.join("\n"));
}
