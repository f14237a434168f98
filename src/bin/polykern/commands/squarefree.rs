//! `sqf`, `is-squarefree`, `radical` and `root`.

use clap::{Arg, value_parser};
use polykern::SquarefreeAlgorithm as Algorithm;
use serde_json::json;

use super::{Command, algorithms, only_auto};
use crate::job::Answer;
use crate::options::option;

const ALGORITHMS: &[(&str, Algorithm)] = &[
    ("auto", Algorithm::Auto),
    ("yun", Algorithm::Yun),
    ("musser", Algorithm::Musser),
    ("tobey-horowitz", Algorithm::TobeyHorowitz),
    ("ez-musser", Algorithm::EzMusser),
    ("ez-yun", Algorithm::EzYun),
    // `inexact` takes these two by name.
    ("asff1", Algorithm::Auto),
    ("asff2", Algorithm::Auto),
];

pub const SQF: Command = Command {
    name: "sqf",
    about: "Split F into square-free factors, one for each multiplicity",
    example: r#"polykern sqf "3x^3 + 4x^2 - x - 2""#,
    needs_field: true,
    arguments: || {
        vec![
            algorithms(ALGORITHMS),
            option("main", "VARIABLE", "Leave the factors that lack this variable whole, in the unit"),
        ]
    },
    run: |job| {
        let algorithm = job.matches.get_one("algorithm").copied().unwrap_or_default();
        if let Some(main) = job.matches.get_one::<String>("main") {
            let (main, [f]) = (job.variable(main)?, job.polys()?);
            return job.factors_answer(&job.compute(|| f.squarefree_in(main, algorithm))?);
        }
        let [product] = job.products()?;
        job.factors_answer(&job.compute(|| product.squarefree_with(algorithm))?)
    },
};

pub const IS_SQUAREFREE: Command = Command {
    name: "is-squarefree",
    about: "Say whether F has no repeated factor",
    example: r#"polykern is-squarefree --mod 2 "x^2 + 1""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f] = job.products()?;
        let answer = job.compute(|| f.is_squarefree())?;
        Ok(Answer { json: json!({ "squarefree": answer }), text: answer.to_string() })
    },
};

pub const RADICAL: Command = Command {
    name: "radical",
    about: "Multiply the square-free factors of F, once each",
    example: r#"polykern radical "x^3 (x + 1)^2""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f] = job.products()?;
        job.poly_answer(&job.compute(|| f.radical())?)
    },
};

pub const ROOT: Command = Command {
    name: "root",
    about: "Find the polynomial whose K-th power is F",
    example: r#"polykern root 2 "4x^2 + 4x + 1""#,
    needs_field: true,
    arguments: || {
        vec![Arg::new("K").help("The exponent").required(true).value_parser(value_parser!(u64).range(1..)), only_auto()]
    },
    run: |job| {
        let k = job.matches.get_one("K").copied().unwrap_or(1);
        let [f] = job.polys()?;
        match job.compute(|| f.root(k))? {
            Some(root) => job.poly_answer(&root),
            None => Ok(Answer { json: json!({ "poly": null }), text: "none".into() }),
        }
    },
};
