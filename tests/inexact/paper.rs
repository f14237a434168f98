//! The examples of Zeng and Dayton (2004, section 7) with the figures of their tables. `bench/` shares this file.

use std::collections::BTreeMap;

use polykern::{Context, Error, Evidence, Format, Inexact, InexactAlgorithm, Text, Tolerance};

/// Real coefficients, by exponents.
pub type Terms = BTreeMap<Vec<u32>, f64>;

/// A gcd problem with its answer.
pub struct Case {
    pub label: String,
    /// Whether it is small enough for the test suite.
    pub quick: bool,
    pub operands: [Terms; 2],
    pub gcd: Terms,
    pub tolerance: f64,
    /// The paper's backward error, forward error and seconds, or NaN where it has none.
    pub paper: [f64; 3],
}

/// A sequence in (-1, 1) that the seed fixes.
pub fn noise(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }
}

pub fn terms(f: &Inexact) -> Terms {
    f.terms().map(|(exponents, [re, _])| (exponents.collect(), re)).collect()
}

pub fn poly<'c>(context: &'c Context, f: &Terms) -> Result<Inexact<'c>, Error> {
    let (exponents, values): (Vec<_>, Vec<_>) = f.iter().map(|(at, &value)| (at.clone(), [value, 0.0])).unzip();
    Inexact::from_terms(context, exponents[0].len(), &exponents.concat(), &values)
}

/// Expands expressions that share their variables.
pub fn expand<const N: usize>(source: &str) -> [Terms; N] {
    let context = Context::new();
    let text = Text::parse(&context, source, Format::Infix).unwrap();
    std::array::from_fn(|index| terms(&text.inexact(index).unwrap()))
}

fn norm(f: &Terms) -> f64 {
    f.values().map(|value| value * value).sum::<f64>().sqrt()
}

/// |uv - f| / |f|, with the rounding errors of the products and sums carried along.
pub fn residual(u: &Terms, v: &Terms, f: &Terms) -> f64 {
    let mut sums: BTreeMap<_, _> = f.iter().map(|(at, value)| (at.clone(), (-value, 0.0))).collect();
    for ((left, a), (right, b)) in u.iter().flat_map(|left| v.iter().map(move |right| (left, right))) {
        let (sum, lost) = sums.entry(left.iter().zip(right).map(|(i, j)| i + j).collect()).or_default();
        let (product, before) = (a * b, *sum);
        *sum += product;
        let part = *sum - before;
        *lost += a.mul_add(*b, -product) + (before - (*sum - part)) + (product - part);
    }
    norm(&sums.into_iter().map(|(at, (sum, lost))| (at, sum + lost)).collect()) / norm(f)
}

/// The relative distance from `expected` to the nearest multiple of `found`.
pub fn forward_error(found: &Terms, expected: &Terms) -> f64 {
    let mut rest = expected.clone();
    // A second projection removes the rounding error of the first.
    for _ in 0..2 {
        let share = found.iter().map(|(at, a)| a * rest.get(at).unwrap_or(&0.0)).sum::<f64>() / norm(found).powi(2);
        for (at, a) in found {
            let entry = rest.entry(at.clone()).or_default();
            *entry = a.mul_add(-share, *entry);
        }
    }
    norm(&rest) / norm(expected)
}

/// Moves `count` coefficients by up to `size`, and returns the relative change.
fn perturb(f: &mut Terms, count: usize, size: f64, random: &mut impl FnMut() -> f64) -> f64 {
    let before = f.clone();
    for _ in 0..count {
        let index = (random().abs() * f.len() as f64) as usize;
        f.values_mut().skip(index).take(1).for_each(|value| *value += size * random());
    }
    norm(&f.iter().map(|(at, value)| (at.clone(), value - before[at])).collect()) / norm(&before)
}

fn case(label: String, quick: bool, source: &str, tolerance: f64, paper: [f64; 3]) -> Case {
    let [p, q, gcd] = expand(source);
    Case { label, quick, operands: [p, q], gcd, tolerance, paper }
}

fn many_variables(k: usize) -> String {
    let sum = (1..=k).map(|index| format!("x{index}")).collect::<Vec<_>>().join(" + ");
    let u = format!("(x0 + {sum} + 1)^2");
    format!("{u} * (x0 - ({sum}) - 2)^2; {u} * (x0 + {sum} + 2)^2; {u}")
}

/// Examples 1 to 5.
pub fn gcd_cases(seed: u64) -> Vec<Case> {
    let (mut cases, mut random) = (Vec::new(), noise(seed));
    for (k, paper) in
        [(1, [4e-16, 8e-16, 0.062]), (4, [8e-16, 2e-15, 0.766]), (7, [2e-15, 1e-14, 9.86]), (10, [5e-15, 3e-14, 179.2])]
    {
        cases.push(case(format!("1, k = {k}"), k <= 7, &many_variables(k), 1e-10, paper));
    }
    let (f, g) = ("(x - y*z + 1)", "(x - y + 3*z)");
    for (j, k, paper) in [
        (1, 3, [3e-16, 4e-16, 0.296]),
        (3, 5, [5e-16, 7e-16, 1.485]),
        (5, 8, [9e-16, 2e-15, 19.72]),
        (6, 12, [3e-14, 2e-13, 183.3]),
    ] {
        let source = format!("{f}^{j} * {g}^{k}; {f}^{k} * {g}^{j}; ({f} * {g})^{j}");
        cases.push(case(format!("2, ({j}, {k})"), j <= 3, &source, 1e-12, paper));
    }
    for (n, paper) in [(10, [2e-15, 1e-15, 0.406]), (20, [2e-15, 1e-15, 2.53]), (40, [1e-14, 1e-15, 48.7])] {
        let term = |index| format!("({:?})*x^{}*y^{}", random(), index / (n + 1), index % (n + 1));
        let u = (0..(n + 1) * (n + 1)).map(term).collect::<Vec<_>>().join(" + ");
        let source = format!("({u}) * (1 + x + y + x*y); ({u}) * (1 - x + y - x*y + y^2); {u}");
        cases.push(case(format!("3, n = {n}"), n <= 20, &source, 1e-10, paper));
    }
    // The paper prints y^2 for y in the first factor, with which nothing would be ill-conditioned.
    for (k, tight, loose) in
        [(3, [5e-16, 2e-14], [7e-3, 3e-4]), (6, [5e-16, 3e-11], [8e-6, 6e-8]), (9, [5e-16, 4e-9], [8e-9, 6e-11])]
    {
        let (u, v, size) = ("(x*y + y + 2)", "(2*x^3 - 2*x*y + 3*y^2)", 0.1f64.powi(k));
        let pair = format!("{u} * ({u} + x/10^{k}) * (1 + {v}); {u} * ({u} - x/10^{k}) * (1 - {v})");
        cases.push(case(
            format!("4, k = {k}, tight"),
            true,
            &format!("{pair}; {u}"),
            size / 1e3,
            [tight[0], tight[1], f64::NAN],
        ));
        cases.push(case(
            format!("4, k = {k}, loose"),
            true,
            &format!("{pair}; {u}^2"),
            size * 3.0,
            [loose[0], loose[1], f64::NAN],
        ));
    }
    for (j, [backward, forward]) in [(2, [1e-7, 3e-9]), (5, [1e-4, 1e-6]), (7, [2e-2, 1e-4]), (8, [f64::NAN; 2])] {
        let mut case = case(format!("5, j = {j}"), true, &many_variables(3), 0.0, [backward, forward, f64::NAN]);
        let moves = case.operands.iter_mut().map(|f| perturb(f, 5, 9.0 * 10f64.powi(j - 10), &mut random));
        case.tolerance = 2.0 * moves.fold(0.0, f64::max);
        cases.push(case);
    }
    cases
}

impl Case {
    /// The evidence, the backward and forward errors as they are measured here, and the seconds.
    pub fn solve(&self, context: &Context) -> Result<(Evidence, f64, f64, f64), Error> {
        let [p, q] = [poly(context, &self.operands[0])?, poly(context, &self.operands[1])?];
        let start = std::time::Instant::now();
        let found = p.gcd(&q, Tolerance::norm(self.tolerance)?)?;
        let (seconds, u) = (start.elapsed().as_secs_f64(), terms(found.gcd()));
        let errors = found.cofactors().into_iter().zip(&self.operands).map(|(v, f)| residual(&u, &terms(v), f));
        Ok((found.evidence(), errors.fold(0.0, f64::max), forward_error(&u, &self.gcd), seconds))
    }
}

/// Example 6: the multiplicity of each factor found, and its forward error. The least in table 6 is 3.4e-8.
pub fn squarefree_errors(context: &Context, algorithm: InexactAlgorithm, seed: u64) -> Result<Vec<(i64, f64)>, Error> {
    let (a, b, c) = ("(x^3 - y^3 - 3*x*y^2 + 2)", "((x^3 + 1) * (y^2 - 2))", "(x^2 + x*y - y^2 + 1)");
    let [mut f, planted @ ..] = expand::<4>(&format!("{a} * {b}^3 * {c}^4; {a}; {b}; {c}"));
    perturb(&mut f, 10, 5e-8, &mut noise(seed));
    let factors = poly(context, &f)?.squarefree_with(Tolerance::norm(1e-9)?, algorithm)?;
    Ok(factors.iter().zip(&planted).map(|((h, power), planted)| (power, forward_error(&terms(h), planted))).collect())
}
