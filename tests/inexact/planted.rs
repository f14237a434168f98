//! Polynomials with planted roots or factors, in doubles. `bench/` shares this file.

use polykern::{Context, Error, Inexact, InexactRoots};

use super::paper::{Terms, expand, noise};

/// A root and its multiplicity.
pub type Root = ([f64; 2], u64);

/// The product, expanded in double-double and rounded, with no memory of its brackets.
pub fn expanded<'c>(context: &'c Context, source: &str) -> Result<Inexact<'c>, Error> {
    let f = Inexact::parse(context, source)?;
    let (exponents, values): (Vec<Vec<u32>>, Vec<_>) = f.terms().map(|(at, value)| (at.collect(), value)).unzip();
    Inexact::from_terms(context, f.variables(), &exponents.concat(), &values)
}

/// The real polynomial with these roots and their conjugates, given in tenths, and all its roots.
pub fn with_roots<'c>(context: &'c Context, tenths: &[([i32; 2], u64)]) -> Result<(Inexact<'c>, Vec<Root>), Error> {
    let bracket = |&([re, im], times): &([i32; 2], u64)| match im {
        0 => format!("(x - ({re})/10)^{times}"),
        _ => format!("(x^2 - ({re})/5 x + {}/100)^{times}", re * re + im * im),
    };
    let mut roots: Vec<_> = tenths.iter().flat_map(|&([re, im], m)| [([re, im], m), ([re, -im], m)]).collect();
    roots.dedup();
    let roots = roots.into_iter().map(|(root, times)| (root.map(|part| f64::from(part) / 10.0), times)).collect();
    Ok((expanded(context, &tenths.iter().map(bracket).collect::<String>())?, roots))
}

/// The example of Zeng (2005), whose degree is 20 times the multiplicity.
pub fn zeng(times: u64) -> Vec<([i32; 2], u64)> {
    let upper = [[-10, 3], [-9, 4], [-7, 7], [-4, 9], [0, 11], [9, 4], [6, 6], [4, 9], [0, 8], [12, 0], [10, 0]];
    upper.map(|root| (root, times)).into()
}

/// The greatest relative error of a root, which is infinite if the multiplicities are wrong.
pub fn root_error(found: &InexactRoots, planted: &[Root]) -> f64 {
    let error = |&([re, im], times): &Root| {
        let alike = found.roots().filter(|root| root.1 == times);
        alike.map(|(root, _)| (root[0] - re).hypot(root[1] - im) / re.hypot(im)).fold(f64::INFINITY, f64::min)
    };
    if found.roots().len() == planted.len() { planted.iter().map(error).fold(0.0, f64::max) } else { f64::INFINITY }
}

/// The coefficients of the square of 1 + x + .. + x^`count`, which has this many double roots.
pub fn double_roots(count: u32) -> Vec<f64> {
    (0..=2 * count).map(|power| f64::from(power.min(2 * count - power) + 1)).collect()
}

fn norm(f: &Terms) -> f64 {
    f.values().map(|value| value * value).sum::<f64>().sqrt()
}

/// Dense random factors of these degrees in the variables of `sum`, and their product with noise of this relative norm.
pub fn noisy_product(sum: &str, degrees: &[u32], size: f64, seed: u64) -> (Vec<Terms>, Terms) {
    let mut random = noise(seed);
    let dense = |degree: &u32| {
        let [mut factor] = expand(&format!("(1 + {sum})^{degree}"));
        factor.values_mut().for_each(|value| *value = (1.0 + 4.0 * random().abs()).copysign(random()));
        factor
    };
    let factors: Vec<_> = degrees.iter().map(dense).collect();
    let mut product = factors[1..].iter().fold(factors[0].clone(), |product, factor| {
        let mut next = Terms::new();
        for ((left, a), (right, b)) in product.iter().flat_map(|a| factor.iter().map(move |b| (a, b))) {
            *next.entry(left.iter().zip(right).map(|(i, j)| i + j).collect()).or_default() += a * b;
        }
        next
    });
    let moves: Terms = product.keys().map(|at| (at.clone(), random())).collect();
    let scale = size * norm(&product) / norm(&moves);
    product.values_mut().zip(moves.values()).for_each(|(value, change)| *value += scale * change);
    (factors, product)
}

/// The greatest distance from a planted factor to the nearest multiple of a found one, relatively.
pub fn factor_error(found: &[Terms], planted: &[Terms]) -> f64 {
    let sine = |a: &Terms, b: &Terms| {
        let at = |f: &Terms, place| f.get(place).copied().unwrap_or(0.0);
        let scale = a.iter().map(|(place, value)| value * at(b, place)).sum::<f64>() / norm(a).powi(2);
        let places = a.keys().chain(b.keys());
        norm(&places.map(|place| (place.clone(), scale * at(a, place) - at(b, place))).collect()) / norm(b)
    };
    let nearest = |b| found.iter().map(|a| sine(a, b)).fold(f64::INFINITY, f64::min);
    if found.len() == planted.len() { planted.iter().map(nearest).fold(0.0, f64::max) } else { f64::INFINITY }
}
