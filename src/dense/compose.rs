//! Composition, and its inverse: the Taylor expansion in powers of a polynomial. Both halve the problem.

use super::Field;
use super::divide::ReadyDivisor;
use super::product::wrapping_size;
use crate::context::{Buf, OUT_OF_MEMORY};
use crate::error::Result;
use crate::ring::{Dense, Span, SpanMut};

/// Up to this many powers of h are combined directly, which is cheaper than four rounds of products.
const DIRECT_POWERS: usize = 16;

/// Up to this many digits are found by one division each.
const DIRECT_DIGITS: usize = 4;

/// Takes each digit in turn, and returns false to stop.
type DigitSink<'a, 'c> = &'a mut dyn FnMut(Dense<'c>) -> Result<bool>;

/// From this many coefficients in all, threads share a round of a composition.
const THREADED: usize = 1 << 13;

impl<'c> Field<'c, '_> {
    /// g(h).
    pub fn compose(self, g: &Dense, h: &Dense) -> Result<Dense<'c>> {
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
        let mut powers = self.powers_to(h, block)?;
        let mut power = powers.pop().unwrap_or_else(|| self.zero());
        let mut parts = Buf::collect(self.core, (0..count).map(|_| self.zeros((block - 1) * h.degree() + 1)))?;
        let jobs = parts.iter_mut().enumerate().map(|(index, part)| Ok((part.all_mut(), g.all().skip(index * block))));
        self.each_part(Buf::collect(self.core, jobs)?, &|field, mut out, weights| {
            powers.iter().zip(0..weights.len).try_for_each(|(power, at)| {
                field.core.poll()?;
                field.kernel.add_scaled(field.core, out.part(0..power.len), power.all(), weights.part(at..at + 1))
            })
        })?;
        drop(powers);
        while parts.len() > 1 {
            (parts, power) = self.join_pairs(parts, &power)?;
        }
        Ok(self.trimmed(parts.pop().unwrap_or_else(|| self.zero())))
    }

    /// 1, h, ..., h^`last`, as vectors of their full lengths, since over Z/n a power can lose its top.
    fn powers_to(self, h: &Dense, last: usize) -> Result<Buf<'c, Dense<'c>>> {
        let mut powers = Buf::collect(self.core, (0..=last).map(|index| self.zeros(index * h.degree() + 1)))?;
        self.kernel.copy(powers[0].all_mut(), self.one()?.all());
        self.kernel.copy(powers[1].all_mut(), h.all());
        let (mut known, threads) = (2, if last * h.len < THREADED { 1 } else { self.core.threads() });
        while known <= last {
            // One power for each thread.
            let ((low, high), step) = (powers.split_at_mut(known), threads.min(known - 1));
            let jobs = high.iter_mut().zip(&low[known - step..]).map(|(out, a)| Ok((out.all_mut(), a.all())));
            self.each_part(Buf::collect(self.core, jobs)?, &|field, out, a| {
                field.add_product(out, a, low[step].all(), 0)
            })?;
            known += step;
        }
        Ok(powers)
    }

    /// Runs `work` on each vector with its operand, side by side if they are long enough to repay it.
    fn each_part(
        self,
        mut jobs: Buf<(SpanMut, Span)>,
        work: &(dyn Fn(Field, SpanMut, Span) -> Result<()> + Sync),
    ) -> Result<()> {
        let (kernel, len) = (self.kernel, jobs.iter().map(|(out, _)| out.len).sum::<usize>());
        if len < THREADED {
            return jobs.into_iter().try_for_each(|(out, a)| work(self, out, a));
        }
        self.core.share(&mut jobs, &|core, (out, a)| work(Field::new(core, kernel), out.part(0..usize::MAX), *a))
    }

    /// low + high `power` for each two neighbours, as vectors, and the square of `power` if they need it.
    fn join_pairs(self, mut parts: Buf<'c, Dense<'c>>, power: &Dense) -> Result<(Buf<'c, Dense<'c>>, Dense<'c>)> {
        let (whole, is_last) = (2 * power.len - 1, parts.len() == 2);
        let shares = !is_last && power.len >= self.cutoffs().transform;
        let cyclic = if shares { self.cyclic(wrapping_size(whole, whole), &[[power.len; 2]])? } else { None };
        let shared = cyclic.as_ref().map(|cyclic| Ok((cyclic.plan(), cyclic.forward(power.all())?))).transpose()?;
        let mut jobs = Buf::with_capacity(self.core, parts.len() / 2)?;
        for [low, high] in parts.as_chunks_mut().0 {
            self.trim(high);
            self.resize(low, low.len.max(high.len + power.degree()))?;
            jobs.push((low.all_mut(), high.all()))?;
        }
        let add_times_power = |field: Field, out: SpanMut, a: Span| match shared
            .as_ref()
            .and_then(|(plan, spectrum)| Some((field.cyclic_on(plan)?, spectrum)))
        {
            Some((cyclic, spectrum)) => cyclic.add_product(out, [a, power.all()], Some(spectrum), 0),
            None => field.add_product(out, a, power.all(), 0),
        };
        self.each_part(jobs, &add_times_power)?;
        let mut square = self.zeros(if is_last { 0 } else { whole })?;
        add_times_power(self, square.all_mut(), power.all())?;
        Ok((Buf::collect(self.core, parts.into_iter().step_by(2).map(Ok))?, square))
    }

    /// The digits of f in base h, lowest first: f is the sum of digit i times h^i. Zero has none.
    pub fn taylor(self, f: &Dense, h: &Dense) -> Result<Buf<'c, Dense<'c>>> {
        let mut digits = Buf::new(self.core);
        self.each_digit(f, h, &mut |digit| digits.push(digit).map(|()| true))?;
        Ok(digits)
    }

    /// Hands the digits of f in base h to `sink`, lowest first. False if it stopped them.
    pub fn each_digit(self, f: &Dense, h: &Dense, sink: DigitSink<'_, 'c>) -> Result<bool> {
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
        let room = |power: &Dense| power.len.min(f.len - power.degree());
        let divisors = Buf::collect(self.core, powers.iter().map(|power| self.divisor(power.all(), room(power))))?;
        self.digits_by_halves(f.all(), &divisors, count, sink)
    }

    fn digits_in_turn(self, f: Span, h: &ReadyDivisor, count: usize, sink: DigitSink<'_, 'c>) -> Result<bool> {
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

    fn digits_by_halves(self, f: Span, powers: &[ReadyDivisor], count: usize, sink: DigitSink<'_, 'c>) -> Result<bool> {
        if count <= DIRECT_DIGITS {
            return self.digits_in_turn(f, &powers[0], count, sink);
        }
        let level = (count - 1).ilog2();
        let (high, low) = self.divide_by(f, &powers[level as usize])?;
        Ok(self.digits_by_halves(low.all(), powers, 1 << level, sink)?
            && self.digits_by_halves(high.all(), powers, count - (1 << level), sink)?)
    }
}
