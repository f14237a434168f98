//! Times polykern beside FLINT and NTL on the same inputs, in one process. Start it with `bench/run`.

mod calls;
mod circuits;
mod cliffs;
mod differential;
mod elimination;
mod factoring;
mod inexact;
mod maxima;
mod number_fields;
mod pari;
mod patterns;
mod peers;
mod problem;
mod race;
mod rows;
mod scaling;
mod threads;
mod timing;
mod tune;
mod wild;
mod yun;

use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// A part of the benchmark takes the seed of its inputs.
type Part = fn(u64) -> Outcome;

const PARTS: &[(&str, &str, Part)] = &[
    ("word", "primes of one word, beside both peers", |seed| race::run(rows::word(seed))),
    ("wide", "GF(2), long primes and Z", |seed| race::run(rows::wide(seed))),
    ("extension", "GF(2^8), GF(2^64) and GF(2^128)", |seed| race::run(rows::extension(seed))),
    ("factor", "factoring and root finding", |seed| race::run(rows::factor(seed))),
    ("multivariate", "several variables, beside FLINT", |seed| race::run(rows::multivariate(seed))),
    ("calls", "small operands and plain arithmetic through the C ABI, beside FLINT", calls::run),
    ("cliffs", "the worst of a thousand random problems with a pattern, beside FLINT", cliffs::search),
    ("factoring", "factoring over Z and in several variables", |seed| race::run(factoring::rows(seed)?)),
    ("factor-cliffs", "as `cliffs`, for factoring", cliffs::search_factoring),
    ("draw", "the one problem of those searches whose number is the seed", cliffs::repeat),
    ("yun", "the five square-free algorithms of Yun (1976), side by side", yun::run),
    (
        "inexact",
        "approximate gcds beside the tables of Zeng and Dayton, roots beside NumPy, and noisy factors",
        inexact::run,
    ),
    ("maxima", "decomposition beside Maxima, which must be installed", maxima::run),
    (
        "number-fields",
        "gcds and factors over number fields, beside PARI/GP, which must be installed",
        number_fields::run,
    ),
    ("wild", "wild and rational decomposition, beside FLINT's factors of f(x) - f(y)", wild::run),
    ("elimination", "resultants beside FLINT, and real roots beside PARI/GP", elimination::run),
    ("threads", "two threads against one", threads::run),
    ("circuits", "gates and depth by degree", circuits::run),
    ("sweep", "degrees 8 to 2^20 in steps of 10%; draws docs/scaling.svg", scaling::sweep),
    ("memory", "peak memory at degree 10^6 and in factoring, beside FLINT; run it alone", scaling::memory),
    ("floor", "cycles for a butterfly, and a decomposition in products", scaling::floor),
    ("tune", "measures the cut-offs of src/field/cutoffs.rs", tune::run),
    ("differential", "compares a million small answers with FLINT's and PARI's", differential::run),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let seed = arguments.iter().find_map(|argument| argument.parse().ok()).unwrap_or(1);
    let mut names: Vec<&str> =
        arguments.iter().map(String::as_str).filter(|name| name.parse::<u64>().is_err()).collect();
    if names.is_empty() {
        names = PARTS[..6].iter().map(|(name, ..)| *name).collect();
    }
    let Some(parts) = names.iter().map(|name| PARTS.iter().find(|part| part.0 == *name)).collect::<Option<Vec<_>>>()
    else {
        eprintln!("usage: bench/run [PART...] [SEED]. With no part it runs the first six.");
        PARTS.iter().for_each(|(name, about, _)| eprintln!("  {name:14}{about}"));
        return ExitCode::from(2);
    };
    for (name, _, run) in parts {
        println!("\n## {name}\n");
        if let Err(error) = run(seed) {
            eprintln!("{name}: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
