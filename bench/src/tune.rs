//! Finds the cut-offs, one at a time, that make gcds fastest over a range of degrees.

use fastrand::Rng;
use polykern::Context;

use crate::Outcome;
use crate::problem::{Domain, modulo};
use crate::rows::{self, BINARY_FIELDS};

/// The values to try for each of: karatsuba, transform, newton, half_gcd, gcd.
const CHOICES: [&[usize]; 5] = [
    &[8, 16, 24, 32, 48, 64, 96, 128, 192, 256, 1024, 8192],
    &[24, 32, 48, 64, 96, 128, 192, 256, 384],
    &[4, 8, 16, 32, 64, 128],
    &[16, 32, 64, 128, 256, 512, 2048],
    &[128, 256, 384, 512, 640, 768, 1024, 1536, 2048, 3072, 4096, 8192],
];

fn try_cutoffs(_cutoffs: [usize; 5]) -> Outcome {
    #[cfg(polykern_tuning)]
    polykern::try_cutoffs(_cutoffs);
    if cfg!(polykern_tuning) {
        Ok(())
    } else {
        Err("tuning needs `--cfg polykern_tuning`, which bench/run sets".into())
    }
}

/// The geometric mean of the seconds, with these cut-offs in place of the table's.
fn cost(domain: Domain, texts: &[crate::problem::Problem], cutoffs: [usize; 5]) -> Outcome<f64> {
    try_cutoffs(cutoffs)?;
    let context = Context::new();
    let (ring, mut sum) = (domain.ring(&context)?, 0.0);
    for problem in texts {
        sum += problem.seconds(&context, &domain.read(&ring, &problem.operands)?, 0.003)?.ln();
    }
    Ok((sum / texts.len() as f64).exp())
}

pub fn run(seed: u64) -> Outcome {
    println!(
        "| ring | karatsuba | transform | newton | half_gcd | gcd | gain |\n| --- | --: | --: | --: | --: | --: | --: |"
    );
    let primes = ["998244353", "65521", "2^31 - 1", "2^61 - 1", "2^255 - 19"].map(modulo);
    for domain in primes.into_iter().chain(BINARY_FIELDS) {
        let rng = &mut Rng::with_seed(seed);
        let problems = [40, 100, 240, 500, 900, 1700, 3000, 7000].map(|degree| rows::gcd(domain, rng, degree));
        let before = cost(domain, &problems, [0; 5])?;
        // Zero keeps the table's value. A change must win by more than the noise.
        let (mut best, mut least) = ([0; 5], before);
        for column in [3, 4, 1, 0, 2] {
            for &value in CHOICES[column] {
                let mut tried = best;
                tried[column] = value;
                let seconds = cost(domain, &problems, tried)?;
                if seconds < 0.99 * least {
                    (best, least) = (tried, seconds);
                }
            }
        }
        let columns = best.map(|value| if value == 0 { "keep".into() } else { value.to_string() });
        println!("| {} | {} | {:.0}% |", domain.name(), columns.join(" | "), 100.0 * (before / least - 1.0));
    }
    try_cutoffs([0; 5])
}
