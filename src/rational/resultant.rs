//! Resultants over Z: modulo enough primes for Hadamard's bound, or by minors or subresultants where the degrees are low.

use super::int_poly::gather;
use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::eliminate::{LEFT_OUT, LOCKSTEP_DEGREE, resultants};
use crate::arith::int::{Crt, Int, Primes, residues};
use crate::arith::modular::gcd;
use crate::arith::nat;
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::field::word::known_kernel;
use crate::modular::of_residues;
use crate::ring::{PolyRing, Univariate};
use crate::structure::eliminate::{Eliminate, Work, resultant};
use crate::text::limits;

/// About the most residues of the operands that one task holds.
const BATCH: usize = 1 << 22;

/// A bound on log2 of the 2-norm of integers that are not all zero.
pub(crate) fn log_norm(terms: &[Int]) -> f64 {
    let (cut, mut top) = (terms.iter().map(Int::bits).max().unwrap_or(0).saturating_sub(50), [0]);
    let squares = terms.iter().map(|term| {
        nat::read_bits(&mut top, term.limbs(), cut);
        let size = (top[0] + u64::from(cut > 0)) as f64;
        size * size
    });
    // The margin is far above the rounding errors of 2^28 terms.
    cut as f64 + libm::log2(squares.sum()) / 2.0 + 1e-6
}

/// Primes that fix an integer whose magnitude has at most this logarithm. One past the limit is refused.
pub(crate) fn primes_for(core: &Core, log: f64) -> Result<Buf<'_, u32>> {
    limits::check_size(core, 0, 1, log as u64)?;
    // In 256ths of a bit, with one bit for the sign and one for rounding. The logarithm lies above its chord.
    let (mut supply, mut primes, mut left) = (Primes::new(), Buf::new(core), (256.0 * (log + 2.0)) as i64);
    while left > 0 {
        core.pace(primes.len())?;
        let prime = supply.take()?;
        left -= 28 * 256 + i64::from(prime >> 21);
        primes.push(prime)?;
    }
    Ok(primes)
}

/// The resultant modulo each prime of a batch.
struct Images<'a> {
    operands: [&'a IntPoly<'a>; 2],
    primes: &'a [u32],
    batch: usize,
}

impl Task for Images<'_> {
    type Output<'w> = Buf<'w, u32>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Buf<'w, u32>> {
        let (primes, [f, g]) = (self.primes.chunks(self.batch).nth(index).unwrap_or_default(), self.operands);
        let images = [residues(core, f.terms(), primes)?, residues(core, g.terms(), primes)?];
        let image =
            |side: usize, at: usize| &images[side][at * self.operands[side].len()..][..self.operands[side].len()];
        let mut values = Buf::filled(core, primes.len(), LEFT_OUT)?;
        if g.degree() <= LOCKSTEP_DEGREE {
            let mut columns = Buf::filled(core, (f.len() + g.len()) * primes.len(), 0)?;
            for at in 0..primes.len() {
                core.pace(at)?;
                let places = columns[at..].iter_mut().step_by(primes.len());
                places.zip(image(0, at).iter().chain(image(1, at))).for_each(|(place, &residue)| *place = residue);
            }
            let rows = Buf::collect(core, columns.chunks(primes.len()).map(Ok))?;
            resultants(core, &mut values, &rows, f.degree(), primes)?;
        }
        for (at, value) in values.iter_mut().enumerate().filter(|(_, value)| **value == LEFT_OUT) {
            let kernel = known_kernel(core, primes[at].into(), true)?;
            let field = Field::new(core, &*kernel);
            let (a, b) =
                (field.trimmed(of_residues(field, image(0, at))?), field.trimmed(of_residues(field, image(1, at))?));
            let found = field.resultant_for([&a, &b], [f.degree(), g.degree()])?;
            *value = found.all().units::<u32>(1).first().copied().unwrap_or(0);
        }
        Ok(values)
    }
}

impl<'c> Rationals<'c> {
    /// The resultant, if one division leaves a remainder of degree below 2, as in the discriminant of x^n + a x + b.
    fn by_short_remainder(self, f: &IntPoly<'c>, g: &IntPoly<'c>) -> Result<Option<Int<'c>>> {
        let (core, m, n, divisor) = (self.core, f.degree(), g.degree(), RatioPoly::from(g.copy(self.core)?));
        let rest = self.remainder(&f.copy(core)?.into(), &divisor)?;
        if rest.degree() > 1 {
            return Ok(None);
        }
        // Res(g, f) = lc(g)^(m - k) Res(g, rest), where the rest has degree k.
        let found = resultant(&self, &divisor, &rest, 0)?;
        let above = found.numerator().at(0).mul(core, &g.lead().pow(core, (m - rest.degree()) as u64)?)?;
        let value = above.div(core, found.denominator())?;
        Ok(Some(if m & n & 1 == 1 { value.negated() } else { value }))
    }

    /// For primitive operands, whose degrees m and n have m >= n >= 1.
    fn primitive_resultant(self, f: IntPoly<'c>, g: IntPoly<'c>) -> Result<Int<'c>> {
        let (core, m, n) = (self.core, f.degree(), g.degree());
        let log = n as f64 * log_norm(f.terms()) + m as f64 * log_norm(g.terms());
        limits::check_size(core, 0, 1, log as u64)?;
        if n == 1 {
            let root = IntPoly::constant(core, g.at(0).copy(core)?.negated())?;
            let value = f.compose(core, &root, g.at(1))?.at(0).copy(core)?;
            return Ok(if m % 2 == 1 { value.negated() } else { value });
        }
        if n > 64
            && m - n <= 2
            && f.weight() + g.weight() <= 16
            && f.bits().max(g.bits()) <= 64
            && let Some(value) = self.by_short_remainder(&f, &g)?
        {
            return Ok(value);
        }
        // A few products of long integers beat a tree of primes.
        let (work, length) = (Work::new(&self, 0), log / (n * n) as f64);
        if m <= 5 && length > 100.0 || m == 6 && length > 400.0 {
            return work.by_minors(&f.into(), &g.into())?.numerator().at(0).copy(core);
        }
        if n <= 8 && length > 400.0 && (m <= 4 * n || n <= 3 && m <= 400) {
            return work.resultant(&f.into(), &g.into())?.numerator().at(0).copy(core);
        }
        let (primes, operands) = (primes_for(core, log)?, [&f, &g]);
        let mut values = Buf::with_capacity(core, primes.len())?;
        // Where there are many primes, a first one shows whether a common factor is worth looking for.
        if primes.len() > 256 {
            let first = Images { operands, primes: &primes, batch: 1 }.run(core, 0)?;
            if first[0] == 0 && !self.is_constant(&self.gcd_alone(&f.copy(core)?.into(), &g.copy(core)?.into())?) {
                return Ok(Int::ZERO);
            }
        }
        let threads = if primes.len().saturating_mul(m).saturating_mul(n) >> 20 == 0 { 1 } else { core.threads() };
        // Long coefficients are reduced by a tree, which needs about as many primes at once as they have words.
        let most = (BATCH / (m + n)).max(f.bits().max(g.bits()) / 32);
        let batch = primes.len().div_ceil(threads).min(most.max(1)).next_multiple_of(16);
        let images = Images { operands, primes: &primes, batch };
        core.map(primes.len().div_ceil(batch), &images, &mut |_, found| values.extend_from_slice(&found))?;
        Crt::new(core, &primes)?.combine(values.iter().copied())
    }
}

impl<'c> Eliminate<'c> for Rationals<'c> {
    fn eliminate(&self, f: &RatioPoly<'c>, g: &RatioPoly<'c>, _: usize) -> Result<RatioPoly<'c>> {
        let (core, [f, g]) = (self.core, [f, g].map(RatioPoly::numerator));
        // Res(a F(x^k), b G(x^k)) = a^n b^m Res(F, G)^k.
        let powers = [f, g].into_iter().flat_map(|a| (0..a.len()).filter(|&power| !a.at(power).is_zero()));
        let stride = powers.fold(0, |stride, power| if stride == 1 { 1 } else { gcd(power as u64, stride) });
        let deflated =
            |a: &IntPoly| gather(core, a.terms().iter().step_by(stride as usize).map(|term| term.copy(core)));
        let ((a, first), (b, second)) = (deflated(f)?.split_content(core)?, deflated(g)?.split_content(core)?);
        let (found, mut value) = (self.primitive_resultant(first, second)?, Int::ONE);
        for (base, exponent) in [(found, stride), (a, g.degree() as u64), (b, f.degree() as u64)] {
            limits::check_size(core, 0, 1, (base.bits().saturating_sub(1) as u64).saturating_mul(exponent))?;
            value = value.mul(core, &base.pow(core, exponent)?)?;
        }
        IntPoly::constant(core, value).map(RatioPoly::from)
    }

    fn divide_whole(&self, a: &RatioPoly<'c>, c: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        Ok(a.numerator().copy(self.core)?.divided(self.core, c.numerator().lead())?.into())
    }
}
