//! Complete factoring over Z, and in several variables.

use fastrand::Rng;
use polykern::{Context, Ring};

use crate::Outcome;
use crate::patterns::determinant;
use crate::problem::{Domain, Operation, Problem, extension, integers, modulo};

/// The product of x plus all the signed sums of the square roots of so many primes.
pub fn swinnerton_dyer(count: usize) -> Outcome<String> {
    let context = Context::new();
    let ring = Ring::integers(&context)?.with_names(&["x", "y"])?;
    let (mut f, step) = (ring.parse("x")?, ring.parse("x + y")?);
    for prime in &[2, 3, 5, 7, 11, 13, 17, 19][..count] {
        f = f.substitute(&[(0, &step)])?.resultant(&ring.parse(&format!("y^2 - {prime}"))?, 1)?;
    }
    Ok(format!("({f})"))
}

/// The polynomial whose roots are the sums of a root of each.
fn sums_of_roots(f: &str, g: &str) -> Outcome<String> {
    let context = Context::new();
    let ring = Ring::integers(&context)?.with_names(&["x", "y"])?;
    Ok(ring.parse(&f.replace('x', "(x - y)"))?.resultant(&ring.parse(&g.replace('x', "y"))?, 1)?.to_string())
}

pub fn rows(seed: u64) -> Outcome<Vec<Problem>> {
    let (rng, mut rows) = (&mut Rng::with_seed(seed), Vec::new());
    let mut row = |domain, label: &str, f: String| rows.push(Problem::new(Operation::Factor, domain, label, f));
    for (degree, bits) in [(3, 8), (20, 64), (300, 30), (30, 3000)] {
        let domain = integers(bits);
        row(domain, &format!("three of degree {degree}"), [(); 3].map(|()| domain.dense(rng, degree)).join("*"));
    }
    let (z, [five, six, seven, eight]) = (integers(8), [5, 6, 7, 8].map(swinnerton_dyer));
    row(z, "irreducible, degree 1000", z.dense(rng, 1000));
    row(z, "200 linear factors", [(); 200].map(|()| integers(16).dense(rng, 1)).join("*"));
    row(z, "Swinnerton-Dyer, degree 256", eight?);
    row(
        z,
        "Swinnerton-Dyer, degrees 32, 64 and 128, shifted apart",
        [five?.replace('x', "(x+1)"), six?.replace('x', "(x-2)"), seven?].join("*"),
    );
    row(z, "sums of the roots of x¹⁶ + 1 and x¹⁵ - x - 1", sums_of_roots("x^16 + 1", "x^15 - x - 1")?);
    row(z, "sums of two roots of x¹⁸ - x - 1", sums_of_roots("x^18 - x - 1", "x^18 - x - 1")?);
    row(z, "(x - 1)⁴⁸⁰ - 1", "(x - 1)^480 - 1".into());
    row(z, "(x³ - x + 1)⁶⁰ - 2⁶⁰", "(x^3 - x + 1)^60 - 2^60".into());
    for (kind, variables) in [("Toeplitz", "rstuvwxyz"), ("circulant", "stuvwxyz")] {
        let (order, names) = (variables.len(), variables.as_bytes());
        let entry = |i: usize, j: usize| {
            names[if kind == "Toeplitz" { i.abs_diff(j) } else { (order + i - j) % order }] as char
        };
        let entries: Vec<Vec<_>> = (0..order).map(|i| (0..order).map(|j| entry(i, j).to_string()).collect()).collect();
        row(
            Domain { variables, ..z },
            &format!("{kind} determinant of order {order}"),
            determinant(&entries, &Vec::from_iter(0..order)),
        );
    }
    for ring in [z, modulo("2^31 - 1"), modulo("2"), extension("3", "a^2 + 2*a + 2")] {
        let f = "(1 + w + x + y + z)^10";
        if ring.modulus.len() > 1 || ring.bits > 0 {
            row(Domain { variables: "wxyz", ..ring }, "two dense, 4 variables", format!("({f} + x) ({f} + y)"));
        }
        for (variables, terms, degree) in [("xy", 200, 20), ("uvwxyz", 12, 3)] {
            let domain = Domain { variables, ..ring };
            row(
                domain,
                &format!("three, {} variables", variables.len()),
                [(); 3].map(|()| domain.sparse(rng, terms, degree)).join("*"),
            );
        }
    }
    Ok(rows)
}
