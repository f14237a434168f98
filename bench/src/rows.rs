//! The problems of each table.

use fastrand::Rng;

use crate::problem::{self, Domain, Operation, Problem, integers, modulo};

pub fn cubes(domain: Domain, rng: &mut Rng, degree: usize) -> Problem {
    Problem::new(Operation::Squarefree, domain, format!("a b² c³, degree {degree}"), domain.powers(rng, degree, 1..=3))
}

fn plain(domain: Domain, rng: &mut Rng, degree: usize) -> Problem {
    Problem::new(Operation::Squarefree, domain, format!("square-free, degree {degree}"), domain.dense(rng, degree))
}

fn layers(domain: Domain, rng: &mut Rng, degree: usize, top: usize) -> Problem {
    let label = format!("multiplicities 1 to {top}, degree {degree}");
    Problem::new(Operation::Squarefree, domain, label, domain.powers(rng, degree, 1..=top))
}

pub fn gcd(domain: Domain, rng: &mut Rng, degree: usize) -> Problem {
    let [a, b, c] = [(); 3].map(|()| domain.dense(rng, degree / 2));
    Problem::new(Operation::Gcd, domain, format!("gcd, degree {degree}"), format!("{a}*{c};{b}*{c}"))
}

pub fn word(seed: u64) -> Vec<Problem> {
    let (rng, mut rows) = (&mut Rng::with_seed(seed), Vec::new());
    for domain in ["65521", "998244353", "2^61 - 1", "2^64 - 59"].map(modulo) {
        rows.extend([60, 1000, 60_000].map(|degree| cubes(domain, rng, degree)));
        rows.extend([plain(domain, rng, 20_000), layers(domain, rng, 20_000, 40), gcd(domain, rng, 20_000)]);
        let pair = format!("{};x*{}", domain.dense(rng, 211), domain.dense(rng, 306));
        rows.push(Problem::new(Operation::Decompose, domain, "decompose, degree 211 × 307", pair));
    }
    rows
}

pub fn wide(seed: u64) -> Vec<Problem> {
    let (rng, mut rows) = (&mut Rng::with_seed(seed), Vec::new());
    rows.extend([600, 60_000].map(|degree| cubes(modulo("2"), rng, degree)));
    for domain in ["2^127 - 1", "2^255 - 19"].map(modulo) {
        rows.extend([60, 3000].map(|degree| cubes(domain, rng, degree)));
    }
    rows.extend([(30, 8), (600, 64), (6000, 16), (120, 2000)].map(|(degree, bits)| cubes(integers(bits), rng, degree)));
    rows.extend([plain(integers(64), rng, 5000), layers(integers(8), rng, 1000, 20), gcd(integers(100), rng, 2000)]);
    rows
}

/// The first has a primitive modulus, which lets FLINT use its logarithm tables.
pub const BINARY_FIELDS: [Domain; 3] = [
    problem::extension("2", "a^8 + a^4 + a^3 + a^2 + 1"),
    problem::extension("2", "a^64 + a^4 + a^3 + a + 1"),
    problem::extension("2", "a^128 + a^7 + a^2 + a + 1"),
];

pub fn extension(seed: u64) -> Vec<Problem> {
    let rng = &mut Rng::with_seed(seed);
    BINARY_FIELDS
        .into_iter()
        .flat_map(|domain| [cubes(domain, rng, 60), cubes(domain, rng, 3000), gcd(domain, rng, 1000)])
        .collect()
}

pub fn factor(seed: u64) -> Vec<Problem> {
    let (rng, mut rows) = (&mut Rng::with_seed(seed), Vec::new());
    for (domain, degree) in
        ["2", "65521", "2^61 - 1"].map(modulo).into_iter().flat_map(|it| [(it, 100), (it, 1000), (it, 4000)])
    {
        rows.push(Problem::new(
            Operation::Factor,
            domain,
            format!("factor, degree {degree}"),
            domain.dense(rng, degree),
        ));
        let linear: String = (0..degree / 2).map(|_| format!("*{}", domain.dense(rng, 1))).collect();
        let label = format!("roots, degree {degree}, half of it linear factors");
        rows.push(Problem::new(Operation::Roots, domain, label, domain.dense(rng, degree / 2) + &linear));
    }
    rows
}

pub fn multivariate(seed: u64) -> Vec<Problem> {
    let (rng, mut rows) = (&mut Rng::with_seed(seed), Vec::new());
    for ring in [integers(8), modulo("2^61 - 1")] {
        for (variables, terms, degree) in [("xy", 400, 25), ("xyz", 150, 6), ("abcdefgh", 25, 5)] {
            let (domain, count) = (Domain { variables, ..ring }, variables.len());
            let [a, b, c] = [(); 3].map(|()| domain.sparse(rng, terms, degree));
            rows.push(Problem::new(
                Operation::Squarefree,
                domain,
                format!("a b², {count} variables"),
                format!("{a}*{b}^2"),
            ));
            rows.push(Problem::new(
                Operation::Gcd,
                domain,
                format!("gcd, {count} variables"),
                format!("{a}*{c};{b}*{c}"),
            ));
        }
        let domain = Domain { variables: "xyz", ..ring };
        let powers: Vec<_> = (1..=6).map(|count| format!("{}^{count}", domain.sparse(rng, 5, 2))).collect();
        rows.push(Problem::new(Operation::Squarefree, domain, "multiplicities 1 to 6, 3 variables", powers.join("*")));
    }
    rows
}
