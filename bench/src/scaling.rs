//! How time and memory grow with the degree, and how near the processor's limit the time is.

use std::fmt::Write;
use std::hint::black_box;

use fastrand::Rng;
use polykern::Context;

use crate::peers::{self, Peer};
use crate::problem::{Domain, Operation, Problem, modulo};
use crate::timing::{least_seconds, shown};
use crate::{Outcome, race, rows};

const PRIMES: [Domain; 4] = [modulo("998244353"), modulo("65521"), modulo("2^61 - 1"), modulo("2^64 - 59")];

/// a b² c³ of exactly this degree.
fn cubes(domain: Domain, rng: &mut Rng, degree: usize) -> Problem {
    let each = degree / 6;
    let text =
        format!("{}*{}^2*{}^3", domain.dense(rng, degree - 5 * each), domain.dense(rng, each), domain.dense(rng, each));
    Problem::new(Operation::Squarefree, domain, "", text)
}

pub fn sweep(seed: u64) -> Outcome {
    let rng = &mut Rng::with_seed(seed);
    let degrees = std::iter::successors(Some(8), |&n| Some(n + 1.max(n / 10))).take_while(|&n| n <= 1 << 20);
    let mut curves = Vec::new();
    for &domain in &PRIMES[..3] {
        let context = Context::new();
        let ring = domain.ring(&context)?;
        let seconds = |degree: usize, budget: f64| {
            let problem = cubes(domain, &mut Rng::with_seed(seed + degree as u64), degree);
            problem.seconds(&context, &domain.read(&ring, &problem.operands)?, budget)
        };
        let mut ours =
            degrees.clone().map(|degree| Ok((degree, seconds(degree, 0.05)?))).collect::<Outcome<Vec<_>>>()?;
        // A busy moment looks like a cliff, so both ends of a steep step are timed again.
        for index in (0..2).flat_map(|_| 1..degrees.clone().count()) {
            if ours[index].1 > 1.25 * ours[index - 1].1 {
                for (degree, least) in &mut ours[index - 1..=index] {
                    *least = least.min(seconds(*degree, 0.3)?);
                }
            }
        }
        let worst = |gap: usize, from: usize| {
            let steps =
                ours.windows(gap + 1).filter(|pair| pair[0].0 >= from).map(|pair| (pair[gap].1 / pair[0].1, pair[0].0));
            steps.fold((0.0, 0), |worst, step| if step.0 > worst.0 { step } else { worst })
        };
        let ((step, at), (tenfold, _)) = (worst(1, 8), worst(24, 10_000));
        println!(
            "{}: the worst step costs {step:.2}x, from degree {at}; past 10^4, ten times the degree costs at most {tenfold:.1}x",
            domain.name()
        );
        let mut theirs = Vec::new();
        for degree in (3..=18).map(|power| 1 << power) {
            let [_, flint, ntl] = race::times(&cubes(domain, rng, degree))?;
            theirs.push((degree, flint.min(ntl)));
        }
        curves.push((domain.name(), [ours, theirs]));
    }
    Ok(std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/scaling.svg"), plot(&curves)?)?)
}

/// A ring's name, then our (degree, seconds) and the faster peer's.
type Curves = (String, [Vec<(usize, f64)>; 2]);

fn plot(curves: &[Curves]) -> Outcome<String> {
    let (x, y) =
        (|degree: f64| 60.0 + (degree.log10() - 0.8) * 105.0, |seconds: f64| 40.0 + (0.7 - seconds.log10()) * 44.0);
    let mut svg = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 420" font-family="sans-serif" font-size="12">"#,
    );
    writeln!(svg, r#"<rect width="640" height="420" fill="white"/>"#)?;
    writeln!(
        svg,
        r#"<text x="60" y="22">Square-free decomposition of a b² c³: polykern (solid) and the faster of FLINT and NTL (dashed)</text>"#
    )?;
    for degree in (1..=6).map(|power| 10f64.powi(power)) {
        let x = x(degree);
        writeln!(
            svg,
            r##"<path d="M{x:.0} 40V380" stroke="#ddd"/><text x="{x:.0}" y="395" text-anchor="middle">{degree}</text>"##
        )?;
    }
    for seconds in (-6..=0).map(|power| 10f64.powi(power) * 1.0001) {
        let (y, label) = (y(seconds), shown(seconds));
        writeln!(
            svg,
            r##"<path d="M60 {y:.0}H620" stroke="#ddd"/><text x="55" y="{y:.0}" text-anchor="end">{label}</text>"##
        )?;
    }
    writeln!(svg, r#"<text x="340" y="413" text-anchor="middle">degree</text>"#)?;
    for (index, ((name, pair), colour)) in curves.iter().zip(["#0072b2", "#009e73", "#d55e00"]).enumerate() {
        writeln!(svg, r#"<text x="90" y="{}" fill="{colour}">{name}</text>"#, 60 + 16 * index)?;
        for (curve, dashes) in pair.iter().zip(["none", "5 4"]) {
            let points: String =
                curve.iter().map(|&(n, seconds)| format!("{:.1},{:.1} ", x(n as f64), y(seconds))).collect();
            writeln!(
                svg,
                r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-dasharray="{dashes}"/>"#
            )?;
        }
    }
    Ok(svg + "</svg>\n")
}

pub fn memory(seed: u64) -> Outcome {
    if std::env::args().skip(1).any(|part| part != "memory" && part.parse::<u64>().is_err()) {
        return Err("this part must run alone, so that FLINT counts from its first allocation".into());
    }
    // SAFETY: no other part has run.
    unsafe { peers::count_memory() };
    println!("| problem | ring | polykern | FLINT |\n| --- | --- | --: | --: |");
    let cubes = |domain| [100_000, 1_000_000].map(|degree| rows::cubes(domain, &mut Rng::with_seed(seed), degree));
    for problem in PRIMES.into_iter().flat_map(cubes).chain(crate::factoring::rows(seed)?) {
        let (context, domain) = (Context::new(), problem.domain);
        let operands = domain.read(&domain.ring(&context)?, &problem.operands)?;
        context.trim();
        context.reset_peak();
        let before = context.bytes_in_use();
        problem.seconds_once(&context, &operands)?;
        let [ours, theirs] = [context.peak_bytes() - before, Peer::Flint.run(&problem, &operands, Some(0.0))?.bytes];
        println!("| {} | {} | {} kB | {} kB |", problem.label, domain.name(), ours / 1000, theirs / 1000);
    }
    Ok(())
}

pub fn floor(seed: u64) -> Outcome {
    // A chain of products, each of which takes three cycles on x86-64, tells the clock.
    let (links, factor) = (10_000_000, black_box(3u64));
    let chain = || {
        black_box((0..links).fold(factor, |value, _| value.wrapping_mul(value)));
    };
    let hertz = 3.0 * f64::from(links) / least_seconds(0.3, chain);
    println!("The clock runs at {:.2} GHz.", hertz / 1e9);
    for (domain, degree) in PRIMES.into_iter().flat_map(|domain| [(domain, 4095), (domain, 65_535)]) {
        let (context, rng) = (Context::new(), &mut Rng::with_seed(seed));
        let (ring, problem) = (domain.ring(&context)?, cubes(domain, rng, degree));
        let pair = domain.read(&ring, &format!("{};{}", problem.operands, domain.dense(rng, degree)))?;
        let product = least_seconds(0.2, || drop(black_box(pair[0].mul(&pair[1]))));
        let ratio = problem.seconds(&context, &pair, 0.3)? / product;
        print!(
            "{}, degree {degree}: a product takes {}, and a b² c³ takes {ratio:.1} products",
            domain.name(),
            shown(product)
        );
        // With one prime or one digit a product is three transforms, and all else is charged to their butterflies.
        let cycles = |points: usize| product * hertz / (3 * points / 2 * points.ilog2() as usize) as f64;
        match (domain.modulus, degree) {
            ("998244353", _) => print!("; {:.2} cycles for a butterfly", cycles(2 * degree + 2)),
            ("65521", 4095) => print!("; {:.2} cycles for a complex butterfly", cycles(degree + 1)),
            _ => {}
        }
        println!();
    }
    Ok(())
}
