//! The family of Z and Q. Both compute in Q\[x\], and a result over Z is then checked to be whole.

use super::family::{Family, IntegerSink};
use super::poly::Repr;
use super::print::Printer;
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::dense::Gcd;
use crate::error::Result;
use crate::rational::{IntPoly, RatioPoly, Rationals};
use crate::structure::Factors;
use crate::text::{Number, limits};

fn whole<'c>(core: &'c Core, terms: Buf<'c, Int<'c>>) -> Result<RatioPoly<'c>> {
    RatioPoly::new(core, IntPoly::new(terms), Int::ONE)
}

/// Polls now and then, in a loop over coefficients that may each take next to no time.
fn pace(core: &Core, index: usize) -> Result<()> {
    if index % 4096 == 4095 { core.poll() } else { Ok(()) }
}

fn put_magnitude(core: &Core, number: &Int, printer: &mut Printer) -> Result<()> {
    if number.limbs().len() <= 1 {
        return printer.natural(number.limbs());
    }
    let mut digits = Buf::new(core);
    number.write_decimal(core, &mut digits)?;
    printer.put(str::from_utf8(&digits).unwrap_or_default());
    Ok(())
}

impl<'c> Family<'c> for Rationals<'c> {
    fn wrap(poly: RatioPoly<'c>) -> Repr<'c> {
        Repr::Rational(poly)
    }

    fn unwrap<'p>(repr: &'p Repr<'c>) -> Option<&'p RatioPoly<'c>> {
        if let Repr::Rational(poly) = repr { Some(poly) } else { None }
    }

    fn require_gcds(&self) -> Result<()> {
        Ok(())
    }

    fn fixed_bits(&self) -> Option<u64> {
        None
    }

    fn growth(&self, a: &RatioPoly<'c>) -> u64 {
        let terms = a.numerator().terms().iter().filter(|term| !term.is_zero()).count();
        (a.numerator().bits().max(a.denominator().bits()) - 1) as u64 + u64::from(terms.max(1).ilog2())
    }

    fn constant(&self, negative: bool, limbs: &[u64]) -> Result<RatioPoly<'c>> {
        RatioPoly::new(self.core, IntPoly::constant(self.core, Int::from_limbs(self.core, negative, limbs)?)?, Int::ONE)
    }

    fn literal(&self, number: Number) -> Result<RatioPoly<'c>> {
        let (core, mut words) = (self.core, number.words());
        let value = match (words.next(), words.next()) {
            (Some((word, _)), None) => Int::from_u64(word),
            _ => Int::from_decimal(core, &Buf::collect(core, number.digits().map(|digit| Ok(b'0' + digit)))?)?,
        };
        let scale = || Int::from_u64(10).pow(core, number.scale.unsigned_abs());
        let (numerator, denominator) = match number.scale {
            0 => (value, Int::ONE),
            1.. => (value.mul(core, &scale()?)?, Int::ONE),
            _ => (value, scale()?),
        };
        RatioPoly::new(core, IntPoly::constant(core, numerator)?, denominator)
    }

    fn generator(&self) -> Result<RatioPoly<'c>> {
        Err(fault!(InvalidArgument, "the ring has no generator"))
    }

    fn of_integers(&self, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<RatioPoly<'c>> {
        let terms = (0..len).map(|index| pace(self.core, index).map(|()| Int::from_i128(coefficient(index))));
        whole(self.core, Buf::collect(self.core, terms)?)
    }

    fn each_integer(&self, a: &RatioPoly<'c>, sink: IntegerSink) -> Result<()> {
        if !a.is_integral() {
            return Err(fault!(InvalidArgument, "a coefficient is not whole; take the fraction apart first"));
        }
        let mut terms = a.numerator().terms().iter().enumerate();
        terms.try_for_each(|(index, term)| {
            pace(self.core, index).and_then(|()| sink(index, term.is_negative(), term.limbs()))
        })
    }

    fn fraction(&self, a: &RatioPoly<'c>) -> Result<[RatioPoly<'c>; 2]> {
        let numerator = RatioPoly::new(self.core, a.numerator().copy(self.core)?, Int::ONE)?;
        Ok([numerator, self.constant(false, a.denominator().limbs())?])
    }

    fn sum_shifted(&self, parts: &[(RatioPoly<'c>, usize)]) -> Result<RatioPoly<'c>> {
        let (core, mut common) = (self.core, Int::ONE);
        let len = parts.iter().map(|(part, shift)| part.len() + shift).max().unwrap_or(0);
        limits::check_size(core, 0, len as u64, 8 * size_of::<Int>() as u64)?;
        let stored = parts.iter().map(|(part, _)| part.len() as u64).sum::<u64>().min(len as u64);
        for (part, _) in parts.iter().filter(|(part, _)| !part.is_integral()) {
            core.poll()?;
            common = common.mul(core, &part.denominator().div(core, &common.gcd(core, part.denominator())?)?)?;
            limits::check_size(core, 0, stored, common.bits() as u64)?;
        }
        let mut sum = Buf::collect(core, (0..len).map(|index| pace(core, index).map(|()| Int::ZERO)))?;
        for (part, shift) in parts {
            core.poll()?;
            let factor = common.div(core, part.denominator())?;
            for (index, (place, term)) in sum[*shift..].iter_mut().zip(part.numerator().terms()).enumerate() {
                pace(core, index)?;
                let term = term.mul(core, &factor)?;
                *place = if place.is_zero() { term } else { place.add(core, &term)? };
            }
        }
        RatioPoly::new(core, IntPoly::new(sum), common)
    }

    fn negate(&self, a: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        a.copy(self.core).map(RatioPoly::negated)
    }

    fn div_rem(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<(RatioPoly<'c>, RatioPoly<'c>)> {
        a.divide(self.core, b)
    }

    fn div_constant(&self, a: &RatioPoly<'c>, c: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        if c.is_zero() {
            return Err(fault!(DivisionByZero, "the denominator is zero"));
        }
        a.scaled(self.core, &Ratio::ONE.div(self.core, &c.lead(self.core)?)?)
    }

    fn power(&self, a: &RatioPoly<'c>, exponent: u64) -> Result<RatioPoly<'c>> {
        a.pow(self.core, exponent)
    }

    fn substitute(&self, g: &RatioPoly<'c>, h: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        g.compose(self.core, h)
    }

    fn taylor_digits(&self, f: &RatioPoly<'c>, h: &RatioPoly<'c>) -> Result<Buf<'c, RatioPoly<'c>>> {
        f.taylor(self.core, h)
    }

    fn whole_gcd(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        // The cofactors are what certifies the gcd.
        self.gcd_with_cofactors(a, b).map(|found| found.gcd)
    }

    fn whole_gcd_with_cofactors(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<Gcd<RatioPoly<'c>>> {
        self.gcd_with_cofactors(a, b)
    }

    fn whole_lcm(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        self.lcm(a, b)
    }

    fn squarefree(&self, f: &RatioPoly<'c>) -> Result<Factors<'c, RatioPoly<'c>>> {
        Rationals::squarefree(*self, f)
    }

    fn is_squarefree(&self, f: &RatioPoly<'c>) -> Result<bool> {
        Rationals::is_squarefree(*self, f)
    }

    fn root(&self, f: &RatioPoly<'c>, k: u64) -> Result<Option<RatioPoly<'c>>> {
        Rationals::root(*self, f, k)
    }

    fn print(&self, a: &RatioPoly<'c>, printer: &mut Printer) -> Result<()> {
        for power in (0..a.len()).rev() {
            if a.numerator().at(power).is_zero() {
                pace(self.core, power)?;
                continue;
            }
            self.core.poll()?;
            let (numerator, denominator) = a.coefficient(self.core, power)?.into_parts();
            printer.sign(numerator.is_negative());
            let is_shown = power == 0 || !numerator.is_unit() || !denominator.is_one();
            if is_shown {
                put_magnitude(self.core, &numerator, printer)?;
            }
            if !denominator.is_one() {
                printer.put("/");
                put_magnitude(self.core, &denominator, printer)?;
            }
            printer.monomial(is_shown, power);
        }
        Ok(())
    }
}
