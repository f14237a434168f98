//! Composition, and its inverse: the Taylor expansion in powers of a polynomial. Both halve the problem.

use super::Field;
use super::divide::Divisor;
use crate::context::{Buf, Core, OUT_OF_MEMORY, Task};
use crate::error::Result;
use crate::field::{Kernel, Poly, Span};

/// Up to this many powers of h are combined directly, which is cheaper than four rounds of products.
const DIRECT_POWERS: usize = 16;

/// Up to this many digits are found by one division each.
const DIRECT_DIGITS: usize = 4;

/// Takes each digit in turn, and returns false to stop.
type Sink<'a, 'c> = &'a mut dyn FnMut(Poly<'c>) -> Result<bool>;

/// From this degree, threads share a composition.
const THREADED: usize = 1 << 15;

/// The equal parts of an outer polynomial, each composed on its own.
struct Parts<'a> {
    kernel: &'a dyn Kernel,
    g: Span<'a>,
    h: &'a Poly<'a>,
    block: usize,
    blocks: usize,
}

impl Task for Parts<'_> {
    type Output<'w> = [Poly<'w>; 2];

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<[Poly<'w>; 2]> {
        let g = self.g.skip(index * self.block * self.blocks);
        Field::new(core, self.kernel).compose_blocks(g, self.h, self.block, self.blocks)
    }
}

impl<'c> Field<'c, '_> {
    /// g(h).
    pub fn compose(self, g: &Poly, h: &Poly) -> Result<Poly<'c>> {
        g.degree().checked_mul(h.degree()).ok_or(OUT_OF_MEMORY)?;
        if !self.is_fast() || g.len <= 3 || h.is_constant() {
            return (0..g.len).try_rfold(self.zero(), |sum, index| {
                self.core.poll()?;
                let mut sum = self.mul(&sum, h)?;
                self.add_to(&mut sum, g.at(index))?;
                Ok(sum)
            });
        }
        // Blocks of equal length, a power of two in number, so that every round is balanced.
        let count = g.len.div_ceil(DIRECT_POWERS).next_power_of_two().max(2);
        let block = g.len.div_ceil(count);
        let shares = (1 << self.core.threads().ilog2()).min(count / 2);
        if shares == 1 || g.degree() * h.degree() < THREADED {
            let [whole, _] = self.compose_blocks(g.all(), h, block, count)?;
            return Ok(whole);
        }
        let (mut parts, mut power) = (Buf::new(self.core), self.zero());
        self.core.map(
            shares,
            &Parts { kernel: self.kernel, g: g.all(), h, block, blocks: count / shares },
            &mut |index, [part, last]| {
                if index == 0 {
                    power = self.copy(&last)?;
                }
                parts.push(self.copy(&part)?)
            },
        )?;
        let [whole, _] = self.join_all(parts, self.mul(&power, &power)?)?;
        Ok(whole)
    }

    /// g(h) for the first `count` blocks of g, where `count` is a power of two from 2. With it comes the power of
    /// h that spans half of them.
    fn compose_blocks(self, g: Span, h: &Poly, block: usize, count: usize) -> Result<[Poly<'c>; 2]> {
        let mut parts = Buf::collect(self.core, (0..count).map(|_| self.zeros((block - 1) * h.degree() + 1)))?;
        let mut power = self.one()?;
        for offset in 0..block {
            for (part, index) in parts.iter_mut().zip((offset..g.len).step_by(block)) {
                self.core.poll()?;
                self.kernel.add_scaled(
                    self.core,
                    part.part_mut(0..power.len),
                    power.all(),
                    g.part(index..index + 1),
                )?;
            }
            power = self.mul(&power, h)?;
        }
        parts.iter_mut().for_each(|part| self.trim(part));
        self.join_all(parts, power)
    }

    /// The sum of part i times `power`^i, and the last square of `power` that it took.
    fn join_all(self, mut parts: Buf<'c, Poly<'c>>, mut power: Poly<'c>) -> Result<[Poly<'c>; 2]> {
        loop {
            parts = self.join_pairs(parts, &power)?;
            if parts.len() == 1 {
                return Ok([parts.pop().unwrap_or_else(|| self.zero()), power]);
            }
            power = self.mul(&power, &power)?;
        }
    }

    /// low + high `power`, for each two neighbours.
    fn join_pairs(self, parts: Buf<'c, Poly<'c>>, power: &Poly) -> Result<Buf<'c, Poly<'c>>> {
        let whole = power.len + parts.iter().map(|part| part.len).max().unwrap_or(0);
        // A shared spectrum saves a third of the transforms, unless single products can take a smaller size.
        let shares = parts.len() > 2 && 16 * whole > 9 * whole.next_power_of_two();
        let cyclic = if shares && power.len >= self.cutoffs().transform { self.cyclic(whole, 1)? } else { None };
        let spectrum = cyclic.as_ref().map(|cyclic| cyclic.forward(power.all())).transpose()?;
        let (mut joined, mut parts) = (Buf::with_capacity(self.core, parts.len() / 2)?, parts.into_iter());
        while let (Some(mut low), Some(high)) = (parts.next(), parts.next()) {
            let len = low.len.max(high.len + power.degree());
            self.resize(&mut low, len)?;
            match cyclic.as_ref().zip(spectrum.as_ref()) {
                Some((cyclic, power)) => {
                    cyclic.add_products(low.all_mut(), &[[&cyclic.forward(high.all())?, power]], 0)?;
                }
                None => self.add_product(low.all_mut(), high.all(), power.all(), 0)?,
            }
            joined.push(self.trimmed(low))?;
        }
        Ok(joined)
    }

    /// The digits of f in base h, lowest first: f is the sum of digit i times h^i. Zero has none.
    pub fn taylor(self, f: &Poly, h: &Poly) -> Result<Buf<'c, Poly<'c>>> {
        let mut digits = Buf::new(self.core);
        self.each_digit(f, h, &mut |digit| digits.push(digit).map(|()| true))?;
        Ok(digits)
    }

    /// Hands the digits of f in base h to `sink`, lowest first. False if it stopped them.
    pub fn each_digit(self, f: &Poly, h: &Poly, sink: Sink<'_, 'c>) -> Result<bool> {
        if h.is_constant() {
            return Err(fault!(InvalidArgument, "the base of a Taylor expansion must not be a constant"));
        }
        let count = f.len.div_ceil(h.degree());
        if !self.is_fast() || count <= DIRECT_DIGITS {
            return self.digits_in_turn(f.all(), &self.divisor(h.all(), f.len)?, count, sink);
        }
        // h, h^2, h^4, and so on.
        let mut powers = Buf::new(self.core);
        powers.push(self.copy(h)?)?;
        while 1 << powers.len() < count {
            let last = &powers[powers.len() - 1];
            powers.push(self.mul(last, last)?)?;
        }
        let room = |power: &Poly| power.len.min(f.len - power.degree());
        let divisors = Buf::collect(self.core, powers.iter().map(|power| self.divisor(power.all(), room(power))))?;
        self.digits_by_halves(f.all(), &divisors, count, sink)
    }

    fn digits_in_turn(self, f: Span, h: &Divisor, count: usize, sink: Sink<'_, 'c>) -> Result<bool> {
        let mut rest = self.poly(f)?;
        for _ in 0..count {
            let digit;
            (rest, digit) = self.divide_by(rest.all(), h)?;
            if !sink(digit)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn digits_by_halves(self, f: Span, powers: &[Divisor], count: usize, sink: Sink<'_, 'c>) -> Result<bool> {
        if count <= DIRECT_DIGITS {
            return self.digits_in_turn(f, &powers[0], count, sink);
        }
        let level = (count - 1).ilog2();
        let (high, low) = self.divide_by(f, &powers[level as usize])?;
        Ok(self.digits_by_halves(low.all(), powers, 1 << level, sink)?
            && self.digits_by_halves(high.all(), powers, count - (1 << level), sink)?)
    }
}
