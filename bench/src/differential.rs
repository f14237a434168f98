//! Our answers against FLINT's.

use std::collections::BTreeMap;

use fastrand::Rng;
use polykern::{Context, Poly, Ring};

use crate::Outcome;
use crate::peers::Peer;
use crate::problem::{Domain, Operation, Problem, extension, integers, modulo};
use crate::rows::BINARY_FIELDS;

const CASES: usize = 1_000_000;

/// Whether FLINT's answer is ours, up to the order, the grouping and the signs of factors.
pub fn agrees(problem: &Problem, ring: &Ring, operands: &[Poly]) -> Outcome<bool> {
    is_answer(problem, ring, operands, Peer::Flint.run(problem, operands, None)?.answer)
}

/// As [`agrees`], for an answer at hand.
pub fn is_answer(problem: &Problem, ring: &Ring, operands: &[Poly], answer: Vec<(String, u64)>) -> Outcome<bool> {
    let (domain, f) = (problem.domain, &operands[0]);
    let mut theirs = Vec::new();
    for (text, count) in answer {
        theirs.extend(domain.read(ring, &text)?.into_iter().map(|poly| (poly, count)));
    }
    let listed = |list: &mut dyn Iterator<Item = (&Poly, u64)>| -> Outcome<Vec<(u64, String)>> {
        let mut list = list.map(|(poly, count)| Ok((count, domain.write(poly)?))).collect::<Outcome<Vec<_>>>()?;
        list.sort();
        Ok(list)
    };
    Ok(match problem.operation {
        Operation::Gcd => {
            let (gcd, cofactors) = f.gcd_with_cofactors(&operands[1])?;
            gcd == theirs[0].0 && gcd.mul(&cofactors[0])? == *f && gcd.mul(&cofactors[1])? == operands[1]
        }
        Operation::Decompose => {
            // Over Z the components belong to Q, so they are compared as text.
            let chain = theirs[0].0.decompose()?;
            let x = chain.components()[0].ring().parse("x")?;
            let again = chain.components().iter().try_fold(x, |g, h| g.compose(h))?;
            domain.write(&again)? == domain.write(&theirs[0].0)?
                && (chain.components().len() > 1 || !chain.is_complete())
        }
        Operation::Squarefree => {
            let mut merged: BTreeMap<u64, Poly> = BTreeMap::new();
            for (poly, count) in theirs {
                let product = merged.remove(&count).map_or_else(|| poly.try_clone(), |other| other.mul(&poly))?;
                merged.insert(count, product);
            }
            listed(&mut f.squarefree()?.iter())? == listed(&mut merged.iter().map(|(&count, poly)| (poly, count)))?
        }
        Operation::Factor => {
            listed(&mut f.factor()?.iter())? == listed(&mut theirs.iter().map(|(poly, count)| (poly, *count)))?
        }
        Operation::Roots => {
            // Over Z the roots belong to Q.
            let field = f.roots()?.unit().ring().clone();
            let root = |linear: &Poly| {
                field
                    .parse(&format!("-({})/({})", linear.coefficient(0)?, linear.coefficient(1)?))
                    .map_err(polykern::Error::from)
            };
            let theirs = theirs.iter().map(|(poly, count)| Ok((root(poly)?, *count))).collect::<Outcome<Vec<_>>>()?;
            listed(&mut f.roots()?.iter())? == listed(&mut theirs.iter().map(|(poly, count)| (poly, *count)))?
        }
    })
}

fn draw(domain: Domain, rng: &mut Rng) -> Problem {
    let is_sparse = domain.variables.len() > 1;
    let operation = [Operation::Squarefree, Operation::Gcd, Operation::Factor, Operation::Decompose, Operation::Roots]
        [rng.usize(..if is_sparse { 3 } else { 5 })];
    let mut part = |least: usize, most: usize| {
        let (degree, count) = (rng.usize(least..=3), rng.usize(1..=most));
        let base = if is_sparse { domain.sparse(rng, 1 + degree, 2) } else { domain.dense(rng, degree) };
        format!("{base}^{count}")
    };
    let most = if is_sparse { 3 } else { 6 };
    let operands = match operation {
        Operation::Decompose => format!("{};{}", part(2, 2), part(2, 2)),
        Operation::Gcd => format!("{0}*{1};{0}*{2}", part(0, 2), part(0, 2), part(0, 2)),
        _ => format!("{}*{}*{}", part(1, most), part(0, most), part(0, 1)),
    };
    Problem::new(operation, domain, "", operands)
}

pub fn run(seed: u64) -> Outcome {
    let primes = [
        "2",
        "3",
        "5",
        "65521",
        "998244353",
        "2^31 - 1",
        "2^32 - 5",
        "2^61 - 1",
        "2^64 - 59",
        "2^127 - 1",
        "2^255 - 19",
    ];
    let mut domains: Vec<_> = primes.map(modulo).into_iter().chain([2, 8, 100, 1000].map(integers)).collect();
    domains.extend([extension("2", "a^2 + a + 1"), extension("3", "a^2 + 1"), extension("65519", "a^2 + 1")]);
    domains.extend(BINARY_FIELDS);
    for ring in
        [integers(4), integers(300), modulo("2"), modulo("3"), modulo("2^61 - 1"), extension("2", "a^2 + a + 1")]
    {
        domains.extend(["xy", "wxyz"].map(|variables| Domain { variables, ..ring }));
    }
    // Factoring over the large fields is slow, so they get a small share.
    let share = |domain: &Domain| match (domain.modulus, domain.extension.len()) {
        _ if domain.bits > 100 => Some(4000),
        ("2^127 - 1" | "2^255 - 19", _) => Some(4000),
        _ if BINARY_FIELDS[1..].iter().any(|slow| slow.extension == domain.extension) => Some(300),
        (_, 1..) => Some(10_000),
        _ => None,
    };
    let (fixed, others) =
        (domains.iter().filter_map(share).sum::<usize>(), domains.iter().filter(|it| share(it).is_none()).count());
    let (rng, each) = (&mut Rng::with_seed(seed), (CASES - fixed).div_ceil(others));
    let mut done = 0;
    for domain in domains {
        let context = Context::new();
        let (ring, end) = (domain.ring(&context)?, done + share(&domain).unwrap_or(each));
        while done < end {
            let problem = draw(domain, rng);
            let operands = domain.read(&ring, &problem.operands)?;
            if operands.iter().all(|poly| poly.degree().is_some()) {
                let verdict =
                    agrees(&problem, &ring, &operands).map_err(|error| format!("{error}, on {}", problem.operands))?;
                if !verdict {
                    return Err(format!("a mismatch over {} on {}", domain.name(), problem.operands).into());
                }
                done += 1;
            }
        }
        println!("{done} cases agree, through {} in {}", domain.name(), domain.variables);
    }
    crate::elimination::differential(seed)?;
    crate::number_fields::differential(seed)
}
