//! The examples of Zeng and Dayton (2004): our errors and times beside those of their tables.

use polykern::{Context, InexactAlgorithm};

use crate::Outcome;
use crate::timing::shown;

#[path = "../../tests/inexact/paper.rs"]
mod paper;

pub fn run(seed: u64) -> Outcome {
    println!("| example | backward | paper | forward | paper | time | paper | condition | peak MiB | in the tests |");
    println!("|{}", " --- |".repeat(10));
    let error = |size: f64| if size.is_nan() { "fails".into() } else { format!("{size:.0e}") };
    for case in paper::gcd_cases(seed) {
        let context = Context::new();
        let (evidence, backward, forward, seconds) = case.solve(&context)?;
        let errors = [backward, case.paper[0], forward, case.paper[1]].map(error).join(" | ");
        let times = [seconds, case.paper[2].min(f64::INFINITY)].map(shown).join(" | ");
        let (condition, peak) = (evidence.condition(), context.peak_bytes().div_ceil(1 << 20));
        let tested = if case.quick { "yes" } else { "no" };
        println!("| {} | {errors} | {times} | {condition:.0e} | {peak} | {tested} |", case.label);
    }
    println!("\n| example 6 | forward error at each multiplicity | paper |\n| --- | --- | --- |");
    for (algorithm, theirs) in [(InexactAlgorithm::Asff1, "4e-8 to 3e-7"), (InexactAlgorithm::Asff2, "3e-8 to 1e-7")] {
        let errors = paper::squarefree_errors(&Context::new(), algorithm, seed)?;
        let ours: Vec<_> = errors.iter().map(|(power, size)| format!("{power}: {size:.0e}")).collect();
        println!("| {algorithm:?} | {} | {theirs} |", ours.join(", "));
    }
    Ok(())
}
