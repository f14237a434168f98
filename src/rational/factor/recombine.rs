//! From the factors modulo a prime to those over Z, in polynomial time. Lifting starts far below Mignotte's bound.

use super::List;
use super::derivatives::{Derivatives, bound, hull};
use super::hensel::Lifting;
use super::knapsack::Knapsack;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::IntPoly;

/// The most factors modulo the best prime that are recombined.
const MOST_FACTORS: usize = 2048;

/// A coefficient is fed only if the modulus is so many bits longer than its bound.
const SPARE: usize = 8;

/// After so many coefficients that say nothing new, the classes are taken to be right.
const PATIENCE: usize = 3;

/// The product, by a balanced tree.
pub(super) fn product<'c>(core: &'c Core, factors: &[IntPoly<'c>]) -> Result<IntPoly<'c>> {
    let (low, high) = factors.split_at(factors.len() / 2);
    if low.is_empty() { high[0].copy(core) } else { product(core, low)?.mul(core, &product(core, high)?) }
}

/// The true factors, if they are the products of these classes. The last is found by the division that proves them.
fn assemble<'c>(
    core: &'c Core,
    lifting: &Lifting<'_, 'c>,
    f: &IntPoly<'c>,
    classes: &[Buf<usize>],
) -> Result<Option<List<'c>>> {
    let mut factors = Buf::with_capacity(core, classes.len())?;
    for class in classes[..classes.len() - 1].iter().rev() {
        let Some(factor) = lifting.candidate(class)? else { return Ok(None) };
        factors.push(factor)?;
    }
    f.divide_exact(core, &product(core, &factors)?)?.map(|last| factors.push(last).map(|()| factors)).transpose()
}

/// The irreducible factors of a primitive f, whose constant term the prime does not divide. Each true factor is a union of
/// the lattice's classes, so a class that is a factor is irreducible.
pub(super) fn recombine<'c>(core: &'c Core, f: &IntPoly<'c>, mut lifting: Lifting<'_, 'c>) -> Result<List<'c>> {
    let (count, degree, hull) = (lifting.factors.len(), f.degree(), hull(core, f)?);
    if count > MOST_FACTORS {
        let limit =
            fault!(Limit, "the polynomial has {} factors modulo each prime that was tried, and the limit is {}");
        return Err(core.fail(limit, [count as u64, MOST_FACTORS as u64]));
    }
    let mut knapsack = Knapsack::new(core, count)?;
    let least = bound(f, hull[1].min(hull[degree - 1])) + 2 * SPARE;
    let mut bits = lifting.rounded(least + 2 * count).max(least);
    // At this precision a vector that is no sum of true factors is long (Belabas, van Hoeij, Klüners and Steel 2009).
    let enough = (8 * degree).saturating_mul(degree + f.bits() + 64);
    while bits / 2 < enough {
        lifting.raise(bits)?;
        let (reached, mut tried, mut quiet, mut guess) = (lifting.precision.modulus.bits(), 0, 0, 0);
        // Until the modulus is as long as f, classes that fail more likely lack bits than data.
        let (ample, is_short) = (f.bits() + 3 * SPARE, reached < f.bits() + 2 * SPARE);
        let mut derivatives = Derivatives::new(core, &lifting, &hull, if is_short { 3 * count } else { degree });
        while let Some(coefficient) = derivatives.next(SPARE)? {
            let rank = knapsack.rank();
            let agreed = knapsack.feed(&coefficient, &lifting.precision.modulus)?;
            if knapsack.rank() == 1 {
                return Buf::collect(core, [f.copy(core)]);
            }
            quiet = if knapsack.rank() == rank { quiet + 1 } else { 0 };
            if agreed == 0 {
                quiet = 0;
            } else if is_short && tried == knapsack.rank() && quiet > PATIENCE {
                break;
            }
            if tried != knapsack.rank()
                && let Some(mut classes) = knapsack.classes()?
            {
                let degree_of =
                    |class: &Buf<usize>| class.iter().map(|&at| lifting.factors[at].len() - 1).sum::<usize>();
                classes.sort_unstable_by_key(degree_of);
                let [.., second, _] = &classes[..] else { return Buf::collect(core, [f.copy(core)]) };
                if let Some(factors) = assemble(core, &lifting, f, &classes)? {
                    return Ok(factors);
                }
                // A factor with its share of the roots has about its share of the bits.
                let share = (f.bits() - f.lead().bits()) * degree_of(second) / degree;
                (tried, guess) = (knapsack.rank(), f.lead().bits() + share + share / 8 + 3 * SPARE);
            }
        }
        bits = match tried == knapsack.rank() {
            true if guess > reached + reached / 8 => guess,
            true if is_short => ample.min(2 * reached),
            _ => 2 * reached,
        };
    }
    Err(fault!(Undecided, "the lattice did not separate the factors"))
}
