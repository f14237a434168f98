//! The five square-free algorithms of Yun (1976), on the two families that its section 3 compares them by.
//!
//! In the first family P = P1 P2^2 .. Pk^k. In the second, only the even multiplicities occur. Each factor is dense
//! over Z, with the same degree in every variable and random coefficients of 8 bits.

use fastrand::Rng;
use polykern::SquarefreeAlgorithm::{Auto, EzMusser, EzYun, Musser, TobeyHorowitz, Yun};
use polykern::{Context, Poly, Ring};

use crate::Outcome;
use crate::timing::{least_seconds, shown};

/// The variables, the degree of a factor in each, and the values of k.
const SHAPES: [(u32, u64, &[u64]); 3] = [(1, 4, &[2, 4, 6, 12]), (2, 2, &[2, 4, 6]), (3, 1, &[2, 4, 6])];

fn factor<'c>(ring: &Ring<'c>, vars: u32, degree: u64, rng: &mut Rng) -> Outcome<Poly<'c>> {
    let (radix, terms) = (degree + 1, (degree + 1).pow(vars));
    let exponents: Vec<_> = (0..terms).flat_map(|term| (0..vars).map(move |at| term / radix.pow(at) % radix)).collect();
    let coefficients: Vec<_> = (0..terms).map(|_| rng.i64(1..256) * if rng.bool() { 1 } else { -1 }).collect();
    let coefficients = Poly::from_integers(ring, &coefficients)?;
    Ok(Poly::from_terms(&ring.with_variables(vars as usize)?, &exponents, &coefficients)?)
}

pub fn run(seed: u64) -> Outcome {
    let (context, mut rng) = (Context::new(), Rng::with_seed(seed));
    let ring = Ring::integers(&context)?;
    println!("| variables | degree | multiplicities | terms | (a) | (b) | (c) | (d) | (e) | auto |");
    println!("|{}", " --- |".repeat(10));
    for (vars, degree, tops) in SHAPES {
        for (step, &top) in
            [1, 2].into_iter().flat_map(|step| tops.iter().filter(move |&&k| k > step).map(move |k| (step, k)))
        {
            let mut f = Poly::from_integers(&ring.with_variables(vars as usize)?, &[1])?;
            for multiplicity in (step..=top).step_by(step as usize) {
                f = f.mul(&factor(&ring, vars, degree, &mut rng)?.pow(multiplicity)?)?;
            }
            let (expected, family) = (f.squarefree()?, if step == 1 { "all" } else { "even" });
            print!("| {vars} | {degree} | {family} to {top} | {} |", f.term_count()?);
            for algorithm in [TobeyHorowitz, Musser, Yun, EzMusser, EzYun, Auto] {
                if f.squarefree_with(algorithm)? != expected {
                    return Err(format!("{algorithm:?} disagrees with the others").into());
                }
                // In one variable there is nothing to lift.
                let is_moot = vars == 1 && matches!(algorithm, EzMusser | EzYun);
                let seconds =
                    if is_moot { f64::INFINITY } else { least_seconds(0.1, || drop(f.squarefree_with(algorithm))) };
                print!(" {} |", shown(seconds));
            }
            println!();
        }
    }
    Ok(())
}
