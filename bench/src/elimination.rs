//! Resultants beside FLINT, and real roots beside PARI/GP.

use std::fmt::Write;

use fastrand::Rng;
use polykern::{Context, Poly, Ring};

use crate::problem::{Domain, integers, modulo};
use crate::timing::{in_turns, least_seconds, shown};
use crate::{Outcome, pari, peers};

const BUDGET: f64 = 0.3;

/// The places of a root. PARI's least precision has 19 digits.
const PLACES: usize = 19;

/// What `gp` needs to check subresultants by their determinants, roots by their signs, and integrals by their derivatives.
const CHECKS: &str = "minor(f, g, j) = my(m = poldegree(f), n = poldegree(g), k = m + n - 2*j, rows = \
    concat(vector(n - j, i, x^(n - j - i) * f), vector(m - j, i, x^(m - j - i) * g))); \
    matdet(matrix(k, k, r, s, if(s < k, polcoef(rows[r], m + n - j - s), rows[r] % x^(j + 1))));
chain(L) = prod(i = 3, #L, L[i] == minor(L[1], L[2], poldegree(L[i - 1]) - 1)) && \
    poldegree(L[#L]) == poldegree(gcd(L[1], L[2]));
parted(f, L) = f /= gcd(f, f'); #L == polsturm(f) && prod(i = 2, #L, L[i - 1][2] < L[i][1]) && \
    prod(i = 1, #L, if(L[i][1] == L[i][2], subst(f, x, L[i][1]) == 0, polsturm(f, L[i]) == 1));
slope(M, P) = my(N = polresultant(M, P + z * c * deriv(P, x), c)); polcoef(N, 1, z) / polcoef(N, 0, z);";

fn mean(ratios: &[f64]) {
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("\nGeometric mean {mean:.1}, least {:.2}.\n", ratios.iter().copied().fold(f64::INFINITY, f64::min));
}

/// Whether FLINT has our resultant.
fn agrees(domain: Domain, ring: &Ring, operands: &[Poly]) -> Outcome<bool> {
    let theirs = peers::resultant(domain, operands, None)?.answer;
    Ok(domain.read(ring, &theirs[0].0)?[0] == operands[0].resultant(&operands[1], 0)?)
}

fn resultant_rows(rng: &mut Rng) -> Vec<(String, Domain, String)> {
    let mut rows = Vec::new();
    for (domain, m, n) in [
        (modulo("3"), 3000, 3000),
        (modulo("65521"), 100, 100),
        (modulo("998244353"), 20_000, 20_000),
        (modulo("2^61 - 1"), 20_000, 20_000),
        (integers(64), 20, 20),
        (integers(64), 300, 300),
        (integers(10_000), 10, 10),
        (integers(30), 1000, 10),
    ] {
        rows.push((
            format!("degrees {m} and {n}"),
            domain,
            format!("{};{}", domain.dense(rng, m), domain.dense(rng, n)),
        ));
    }
    for (domain, variables, terms, degree) in [
        (integers(8), "xy", 80, 10),
        (modulo("2"), "xy", 200, 15),
        (modulo("2^31 - 1"), "xy", 300, 20),
        (modulo("2^61 - 1"), "xy", 100, 12),
        (integers(8), "xyz", 20, 4),
        (integers(8), "wxyz", 5, 6),
        (integers(8), "uvwxyz", 7, 3),
    ] {
        let domain = Domain { variables, ..domain };
        let operands = format!("{};{}", domain.sparse(rng, terms, degree), domain.sparse(rng, terms, degree));
        rows.push((format!("{} variables, {terms} terms", variables.len()), domain, operands));
    }
    rows
}

/// Each with a script that prints it.
const REAL_ROWS: &[(&str, &str)] = &[
    ("Chebyshev 300", "polchebyshev(300)"),
    ("Laguerre 100", "pollaguerre(100) * 100!"),
    ("Wilkinson 100", "prod(k = 1, 100, x - k)"),
    ("200 in a row", "prod(k = 0, 199, 3*x - 3*k - 1)"),
    ("Swinnerton-Dyer 7", "my(f = x); forprime(p = 2, 17, f = polresultant(subst(f, x, x - y), y^2 - p, y)); f"),
    ("Mignotte 64", "x^64 - 2*(101*x - 1)^2"),
    ("random, degree 20", "Pol(vector(21, k, random(511) - 255))"),
    ("random, degree 1000", "Pol(vector(1001, k, random(511) - 255))"),
    ("random, degree 100, 5000 bits", "Pol(vector(101, k, random(2^5001) - 2^5000))"),
];

pub fn run(seed: u64) -> Outcome {
    let (rng, context, mut ratios) = (&mut Rng::with_seed(seed), Context::new(), Vec::new());
    println!("| resultant | ring | polykern | FLINT | ratio |\n| --- | --- | --: | --: | --: |");
    for (label, domain, text) in resultant_rows(rng) {
        let ring = domain.ring(&context)?;
        let operands = domain.read(&ring, &text)?;
        if !agrees(domain, &ring, &operands)? {
            return Err(format!("FLINT has another answer to: {label}").into());
        }
        let [ours, theirs] = in_turns(4, 3.0, || {
            let ours = least_seconds(BUDGET / 4.0, || {
                context.drop_tables();
                drop(operands[0].resultant(&operands[1], 0));
            });
            Ok([ours, peers::resultant(domain, &operands, Some(BUDGET / 4.0))?.seconds])
        })?;
        println!("| {label} | {} | {} | {} | {:.1} |", domain.name(), shown(ours), shown(theirs), theirs / ours);
        ratios.push(theirs / ours);
    }
    mean(&std::mem::take(&mut ratios));
    println!("| real roots to {PLACES} places | polykern | PARI | ratio |\n| --- | --: | --: | --: |");
    let ring = Ring::integers(&context)?;
    for (label, script) in REAL_ROWS {
        let f = ring.parse(&pari::run(&format!("setrand({}); make() = {script};\nprint(make())", seed.max(1)))?)?;
        if pari::run(&format!("print(polsturm({f}))"))?.trim().parse::<usize>()? != f.real_roots(PLACES)?.len() {
            return Err(format!("PARI has another count for: {label}").into());
        }
        let ours = least_seconds(BUDGET, || drop(f.real_roots(PLACES)));
        let theirs = pari::seconds(&format!("default(realprecision, {PLACES}); f = {f}"), "polrootsreal(f)", BUDGET)?;
        println!("| {label} | {} | {} | {:.1} |", shown(ours), shown(theirs), theirs / ours);
        ratios.push(theirs / ours);
    }
    mean(&ratios);
    Ok(())
}

fn listed(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// Conditions for `gp` on one draw over Z.
fn conditions(ring: &Ring, rng: &mut Rng) -> Outcome<[String; 5]> {
    let mut part = |most: usize| {
        let (domain, degree, stride) =
            (integers([2, 4, 70][rng.usize(..3)]), rng.usize(1..=most), 1 + rng.usize(..4) / 3);
        let poly = ring.parse(&domain.dense(rng, degree))?.compose(&ring.parse(&format!("x^{stride}"))?)?;
        Outcome::Ok(poly.pow(1 + rng.u64(..4) / 3)?)
    };
    let (f, g, n) = (part(3)?.mul(&part(2)?)?, part(3)?, part(4)?);
    let (low, high) = (ring.parse("-1")?, ring.parse("2")?);
    let roots = listed(f.real_roots(rng.usize(..30))?.iter().map(|root| format!("[{}, {}]", root.low(), root.high())));
    let integral = n.integrate(&g)?;
    let logs = integral.logarithms().iter().map(|log| format!(" + slope({}, {})", log.minimal(), log.argument()));
    Ok([
        format!("poldisc({f}) == {}", f.discriminant(0)?),
        format!("chain({})", listed(f.subresultants(&g, 0)?.iter().map(Poly::to_string))),
        format!("parted({f}, {roots})"),
        format!("polsturm({f}, [-1, 2]) == {}", f.count_real_roots(Some(&low), Some(&high))?),
        format!("deriv({}, x){} == ({n}) / ({g})", integral.rational(), logs.collect::<String>()),
    ])
}

/// Resultants against FLINT's, and the other operations by checks in `gp`.
pub fn differential(seed: u64) -> Outcome {
    let (rng, context, mut done) = (&mut Rng::with_seed(seed), Context::new(), 0);
    let primes = ["2", "3", "101", "65521", "2^31 - 1", "2^61 - 1", "2^64 - 59"];
    for ring in primes.map(modulo).into_iter().chain([2, 8, 100].map(integers)) {
        for (variables, cases, terms, degree) in [("x", 2000, 30, 40), ("xy", 300, 20, 6), ("wxyz", 200, 5, 3)] {
            let domain = Domain { variables, ..ring };
            let ring = domain.ring(&context)?;
            for _ in 0..cases {
                let mut draw = || {
                    let (terms, degree) = (rng.usize(1..=terms), rng.usize(..=degree));
                    domain.sparse(rng, terms, degree)
                };
                let text = format!("{};{}", draw(), draw());
                if !agrees(domain, &ring, &domain.read(&ring, &text)?)? {
                    return Err(format!("a resultant differs over {} on {text}", domain.name()).into());
                }
                done += 1;
            }
        }
    }
    println!("{done} resultants agree");
    let (ring, mut script) = (Ring::integers(&context)?, format!("[x, z, c];\n{CHECKS}\n"));
    for _ in 0..1000 {
        conditions(&ring, rng)?.iter().try_for_each(|it| writeln!(script, "if(!({it}), print(\"{it}\"));"))?;
    }
    match pari::run(&script)?.lines().next() {
        Some(failed) => return Err(format!("PARI denies that {failed}").into()),
        None => println!("1000 each of discriminants, subresultants, real roots, counts and integrals hold"),
    }
    Ok(())
}
