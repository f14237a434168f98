//! Chinese remaindering for any distinct primes of one word.

use crate::arith::int::{Crt, Int, residues};
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;

#[allow(clippy::large_enum_variant, reason = "there is one at a time, on the stack")]
pub(super) enum Combiner<'c> {
    /// For primes of 30 bits, in softly linear time.
    Narrow(Crt<'c>),
    /// In quadratic time, since wider primes are the exception.
    Wide {
        modulus: Int<'c>,
        /// Each prime, the inverse of the others, and that times the scale.
        weights: Buf<'c, (Modulus, u64, u64)>,
    },
}

/// The primes, if all have 30 bits.
fn narrowed<'c>(core: &'c Core, primes: &[u64]) -> Result<Option<Buf<'c, u32>>> {
    let narrow = || Buf::collect(core, primes.iter().map(|&prime| Ok(prime as u32)));
    primes.iter().all(|prime| prime >> 30 == 0).then(narrow).transpose()
}

/// The residue of `value` modulo each prime.
pub(super) fn reduce<'c>(core: &'c Core, value: &Int, primes: &[u64]) -> Result<Buf<'c, u64>> {
    match narrowed(core, primes)?.filter(|_| value.limbs().len() > 2) {
        Some(narrow) => {
            Buf::collect(core, residues(core, core::slice::from_ref(value), &narrow)?.iter().map(|&it| Ok(it.into())))
        }
        None => Buf::collect(core, primes.iter().map(|&prime| Ok(value.residue(&Modulus::new(prime))))),
    }
}

impl<'c> Combiner<'c> {
    /// There is at least one prime.
    pub fn new(core: &'c Core, primes: &[u64]) -> Result<Self> {
        if let Some(narrow) = narrowed(core, primes)? {
            return Crt::new(core, &narrow).map(Self::Narrow);
        }
        let weights = primes.iter().map(|&prime| {
            core.poll()?;
            let own = Modulus::new(prime);
            let others = primes.iter().filter(|&&other| other != prime).fold(1, |all, &p| own.mul(all, own.reduce(p)));
            let inverse = own.invert(others).map_err(|_| fault!(Internal, "a modulus was no prime"))?;
            Ok((own, inverse, inverse))
        });
        let modulus = primes.iter().try_fold(Int::ONE, |all, &prime| all.mul(core, &Int::from_u64(prime)))?;
        Ok(Self::Wide { modulus, weights: Buf::collect(core, weights)? })
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Int<'c> {
        match self {
            Self::Narrow(crt) => crt.modulus(),
            Self::Wide { modulus, .. } => modulus,
        }
    }

    /// From now on, [`combine`](Self::combine) multiplies by this first.
    pub fn set_scale(&mut self, scale: &Int) -> Result<()> {
        match self {
            Self::Narrow(crt) => return crt.set_scale(scale),
            Self::Wide { weights, .. } => {
                weights.iter_mut().for_each(|(own, inverse, weight)| *weight = own.mul(*inverse, scale.residue(own)));
            }
        }
        Ok(())
    }

    /// The integer of least magnitude with these residues, one for each prime.
    #[inline(always)]
    pub fn combine(&mut self, core: &'c Core, residues: impl Iterator<Item = u64>) -> Result<Int<'c>> {
        let (modulus, weights) = match self {
            Self::Narrow(crt) => return crt.combine(residues.map(|residue| residue as u32)),
            Self::Wide { modulus, weights } => (modulus, weights),
        };
        // The sum of digit / prime so far.
        let (mut above, mut below) = (Int::ZERO, Int::ONE);
        for ((own, _, weight), residue) in weights.iter().zip(residues) {
            let (prime, digit) = (Int::from_u64(own.n), Int::from_u64(own.mul(residue, *weight)));
            (above, below) = (above.mul(core, &prime)?.add(core, &below.mul(core, &digit)?)?, below.mul(core, &prime)?);
        }
        let value = above.modulo(core, modulus)?;
        if value.shifted_up(core, 1)? > *modulus { value.sub(core, modulus) } else { Ok(value) }
    }
}
