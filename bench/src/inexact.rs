//! The examples of Zeng and Dayton (2004) beside their tables, roots beside NumPy, and noisy factors.

use std::process::Command;

use polykern::{Context, Inexact, InexactAlgorithm, Tolerance};

use crate::Outcome;
use crate::timing::{least_seconds, shown};

#[path = "../../tests/inexact/paper.rs"]
mod paper;
#[path = "../../tests/inexact/planted.rs"]
mod planted;

/// The seconds of NumPy's `roots` on one thread, in the fastest of three calls. `PYTHON` names another interpreter.
fn numpy_seconds(f: &Inexact) -> Outcome<f64> {
    let script = "import numpy, sys, timeit; c = [float(word) for word in sys.argv[1:]]; \
        print(min(timeit.repeat(lambda: numpy.roots(c), number=1, repeat=3)))";
    let degree = f.terms().flat_map(|term| term.0).max().unwrap_or(0);
    let coefficients = (0..=degree).rev().map(|power| format!("{:e}", f.coefficient(&[power])[0]));
    let mut python = Command::new(std::env::var("PYTHON").unwrap_or("python3".into()));
    let output = python.env("OPENBLAS_NUM_THREADS", "1").args(["-c", script]).args(coefficients).output()?;
    Ok(String::from_utf8(output.stdout)?.trim().parse().map_err(|_| "this part needs Python with NumPy")?)
}

fn roots(seed: u64) -> Outcome {
    let (context, mut random, within) = (Context::new(), paper::noise(seed), Tolerance::digits(14)?);
    println!("\n| roots | distinct | error | time | NumPy | ratio |\n|{}", " --- |".repeat(6));
    let mut rows = Vec::new();
    for degree in [10, 100, 1000] {
        let values: Vec<_> = (0..=degree).map(|_| random()).collect();
        rows.push((format!("{degree} simple"), (Inexact::from_real(&context, &values)?, Vec::new())));
    }
    rows.push(("500 double".into(), (Inexact::from_real(&context, &planted::double_roots(500))?, Vec::new())));
    for (label, tenths) in [
        ("((x - 1)..(x - 10))^2", (1..=10).map(|k| ([10 * k, 0], 2)).collect()),
        ("(x - 0.5)^90 (x + 0.7)^60", vec![([5, 0], 90), ([-7, 0], 60)]),
        ("Zeng's, of degree 640", planted::zeng(32)),
    ] {
        rows.push((label.into(), planted::with_roots(&context, &tenths)?));
    }
    for (label, (f, roots)) in rows {
        let (found, ours, theirs) = (f.roots(within)?, least_seconds(1.0, || _ = f.roots(within)), numpy_seconds(&f)?);
        let error =
            if roots.is_empty() { String::new() } else { format!("{:.0e}", planted::root_error(&found, &roots)) };
        let (count, times) = (found.roots().len(), [ours, theirs].map(shown).join(" | "));
        println!("| {label} | {count} | {error} | {times} | {:.1}x |", theirs / ours);
    }
    Ok(())
}

fn factors(seed: u64) -> Outcome {
    println!("\n| factors of degrees | variables | noise | error | time |\n|{}", " --- |".repeat(5));
    let plane = [(&[3, 3][..], 1e-3), (&[9, 7], 1e-4), (&[4; 5], 1e-5), (&[12, 7, 5], 1e-5)];
    for (sum, (degrees, noise)) in
        plane.map(|row| ("x + y", row)).into_iter().chain([("x + y + z", (&[4, 3][..], 1e-6))])
    {
        let (context, (factors, product)) = (Context::new(), planted::noisy_product(sum, degrees, noise, seed));
        let (f, within) = (paper::poly(&context, &product)?, Tolerance::norm(2.0 * noise)?);
        let found: Vec<_> = f.factor(within)?.iter().map(|factor| paper::terms(factor.0)).collect();
        let (error, time) = (planted::factor_error(&found, &factors), least_seconds(1.0, || _ = f.factor(within)));
        println!("| {degrees:?} | {} | {noise:.0e} | {error:.0e} | {} |", f.variables(), shown(time));
    }
    Ok(())
}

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
    roots(seed)?;
    factors(seed)
}
