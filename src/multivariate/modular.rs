//! Solving over large finite fields, and bringing the answer back: down to a small field, or up to Z.

use super::evaluate::{Trial, joint_degrees};
use crate::arith::int::{Int, Primes};
use crate::arith::limbs::bit_length;
use crate::arith::modular::Modulus;
use crate::arith::primes::is_prime;
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::{Fault, Result};
use crate::field::{Poly, extension, word};
use crate::sparse::{Space, Sparse, largest, vector};
use crate::structure::rings::enlarge;

/// The failures in a row after which we give up. Each is rare, and the fields grow with them.
const ATTEMPTS: u32 = 40;

pub(super) const UNLUCKY: Fault = fault!(Undecided, "every random point was unlucky; try another seed");

/// The answer over one field.
pub(super) struct Image<'c> {
    /// An unlucky prime or point has a lower rank than a lucky one.
    pub rank: i64,
    /// What the parts mean. All lucky images have the same.
    pub tags: Buf<'c, u64>,
    /// Monic polynomials.
    pub parts: Buf<'c, Sparse<'c>>,
}

/// Solves a problem for images of the inputs that keep all their terms. None means bad luck.
pub(super) type Problem<'a, 'c> = &'a dyn Fn(&mut Trial<'_, 'c>, &[&Sparse<'c>]) -> Result<Option<Image<'c>>>;

/// Says whether normal parts with these tags are the answer, and keeps it if so.
pub(super) type Certify<'a, 'c> = &'a mut dyn FnMut(&[u64], Buf<'c, Sparse<'c>>) -> Result<bool>;

/// The size of the field is at least 2 to this power.
pub(super) fn field_bits(field: Field) -> u32 {
    let (p, degree) = (field.kernel.characteristic(), field.kernel.shape().degree);
    // In quarters of a bit for a small prime.
    let quarters = if let &[p @ ..65536] = p { p.pow(4).ilog2() as usize } else { 4 * (bit_length(p) - 1) };
    (quarters * degree / 4) as u32
}

/// Solves the problem until an answer is certified.
pub(super) fn solve<'c>(
    space: Space<'c, '_>,
    inputs: &[&Sparse<'c>],
    problem: Problem<'_, 'c>,
    certify: Certify<'_, 'c>,
) -> Result<()> {
    let (degree, mut random) = (largest(&joint_degrees(space, inputs)?), space.core.random());
    let bits = (degree.max(1).ilog2() + 7).clamp(12, 56);
    let Some(field) = space.field else { return over_integers(space, inputs, bits, problem, certify) };
    for failures in 0..ATTEMPTS {
        let bits = bits + 6 * (failures / 2).min(10);
        let image = if field_bits(field) >= bits {
            problem(&mut Trial { space, field, random: &mut random, failures }, inputs)?
        } else {
            in_extension(&mut Trial { space, field, random: &mut random, failures }, bits, inputs, problem)?
        };
        if let Some(Image { tags, parts, .. }) = image
            && certify(&tags, parts)?
        {
            return Ok(());
        }
    }
    Err(UNLUCKY)
}

/// One attempt in an extension with at least 2^`bits` elements.
fn in_extension<'c>(
    trial: &mut Trial<'_, 'c>,
    bits: u32,
    inputs: &[&Sparse<'c>],
    problem: Problem<'_, 'c>,
) -> Result<Option<Image<'c>>> {
    type Map<'a, 'c, T> = &'a dyn Fn(&Poly) -> Result<T>;
    let (base, small, core) = (trial.space, trial.field, trial.field.core);
    let mut attempt = |field: Field<'c, '_>, embed: Map<'_, 'c, Poly<'c>>, project: Map<'_, 'c, Option<Poly<'c>>>| {
        let space = Space { core, field: Some(field), vars: base.vars };
        let embedded = inputs.iter().map(|a| space.with_column(a, space.finite_column(embed(&a.column.finite)?)));
        let embedded = Buf::collect(core, embedded)?;
        let mut trial = Trial { space, field, random: trial.random, failures: trial.failures };
        let Some(mut image) = problem(&mut trial, &Buf::collect(core, embedded.iter().map(Ok))?)? else {
            return Ok(None);
        };
        for part in image.parts.iter_mut() {
            let Some(column) = project(&part.column.finite)? else { return Ok(None) };
            part.column.finite = column;
        }
        Ok(Some(image))
    };
    if small.small_characteristic() == 2 && small.kernel.shape().degree == 1 {
        // Every coefficient over GF(2) is 1, and these extensions have carry-less kernels.
        let kernel = if bits <= 64 { extension::binary(core, 64, 0x1b) } else { extension::binary(core, 128, 0x87) }?;
        let large = Field::new(core, &*kernel);
        let ones = |field: Field<'c, '_>, len: usize| vector::gather(field, field.one()?.all(), (0..len).map(|_| 0));
        let project = |a: &Poly| (*a.words == *ones(large, a.len)?.words).then(|| ones(small, a.len)).transpose();
        return attempt(large, &|a| ones(large, a.len), &project);
    }
    let kernel = enlarge(core, small.kernel, bits.div_ceil(field_bits(small)) as usize)?;
    attempt(Field::new(core, &kernel), &|a| kernel.embed(core, a.all()), &|a| kernel.project(core, a.all()))
}

/// The numerator modulo the field's prime, where terms may vanish.
pub(super) fn reduce<'c>(space: Space<'c, '_>, field: Field<'c, '_>, a: &Sparse) -> Result<Sparse<'c>> {
    let (modulus, mut residues) = (Modulus::new(field.small_characteristic()), Buf::filled(space.core, a.len(), 0)?);
    for (residues, entries) in residues.chunks_mut(1024).zip(a.column.whole.chunks(1024)) {
        space.core.poll()?;
        for (residue, entry) in residues.iter_mut().zip(entries) {
            let size =
                if let &[word] = entry.limbs() { modulus.reduce(word) } else { modulus.reduce_limbs(entry.limbs()) };
            *residue = core::hint::select_unpredictable(entry.is_negative(), modulus.neg(size), size);
        }
    }
    let mut column = field.zeros(a.len())?;
    field.kernel.write(space.core, column.all_mut(), &residues)?;
    space.without_zeros(Sparse::new(a.layout, Buf::from_slice(space.core, &a.keys)?, space.finite_column(column)))
}

/// The images so far, combined by Chinese remaindering.
struct Lift<'c> {
    image: Image<'c>,
    modulus: Int<'c>,
    primes: usize,
}

impl<'c> Lift<'c> {
    /// Makes the parts agree with these as well, modulo their prime.
    fn include(&mut self, whole: Space<'c, '_>, trial: &Trial<'_, 'c>, parts: &[Sparse]) -> Result<()> {
        let (core, space, field) = (whole.core, trial.space, trial.field);
        let prime = Modulus::new(field.small_characteristic());
        let inverse = space.invert(&space.integer(self.modulus.residue(&prime))?)?;
        for (known, part) in self.image.parts.iter_mut().zip(parts) {
            let digit = if known.is_zero() { None } else { Some(space.sub(part, &reduce(space, field, known)?)?) };
            let digit = space.scale(digit.as_ref().unwrap_or(part), &inverse)?;
            let digits = field.digits(digit.column.finite.all())?;
            let column = whole.integers(digit.len(), |at| Int::from_u64(digits[at]).mul(core, &self.modulus))?;
            let change = Sparse::new(digit.layout, digit.keys, column);
            *known = if known.is_zero() { change } else { whole.add(known, &change)? };
        }
        (self.modulus, self.primes) = (self.modulus.mul(core, &Int::from_u64(prime.n))?, self.primes + 1);
        Ok(())
    }

    /// The normal polynomial with small coefficients of which `a` is the monic image, if there seems to be one.
    fn reconstruct(&self, space: Space<'c, '_>, a: &Sparse) -> Result<Option<Sparse<'c>>> {
        const MARGIN: usize = 6;
        let (core, modulus, mut denominator) = (space.core, &self.modulus, Int::ONE);
        let (half, word) = (modulus.shifted_down(core, 1)?, modulus.to_u64().map(Modulus::new));
        let balanced = |entry: &Int, denominator: &Int| {
            let residue = match (word, entry.to_u64(), denominator.to_u64()) {
                (Some(word), Some(entry), Some(by)) => Int::from_u64(word.mul(entry, by)),
                _ => entry.mul(core, denominator)?.modulo(core, modulus)?,
            };
            if residue > half { residue.sub(core, modulus) } else { Ok(residue) }
        };
        for entry in a.column.whole.iter() {
            core.poll()?;
            let residue = balanced(entry, &denominator)?;
            if residue.bits() + MARGIN + 4 > modulus.bits() {
                let Some((_, more)) = residue.modulo(core, modulus)?.reconstruct(core, modulus, MARGIN)? else {
                    return Ok(None);
                };
                denominator = denominator.mul(core, &more)?;
                if denominator.bits() + MARGIN > modulus.bits() {
                    return Ok(None);
                }
            }
        }
        let column = space.integers(a.len(), |at| balanced(&a.column.whole[at], &denominator))?;
        let whole = space.without_zeros(space.with_column(a, column)?)?;
        (!whole.is_zero()).then(|| Ok(space.normalize(&whole)?.1)).transpose()
    }
}

fn over_integers<'c>(
    whole: Space<'c, '_>,
    inputs: &[&Sparse<'c>],
    bits: u32,
    problem: Problem<'_, 'c>,
    certify: Certify<'_, 'c>,
) -> Result<()> {
    let (core, mut narrow, mut wide) = (whole.core, Primes::new(), (1 << 62) + 1);
    let (mut random, mut failures, mut lift): (Random, _, Option<Lift>) = (core.random(), 0, None);
    // A wrong image spoils all that it is combined with, so a lift that outgrows the inputs starts again.
    let mut patience = 2 * inputs.iter().map(|a| a.column.bits()).max().unwrap_or(0) + 128;
    while failures < ATTEMPTS {
        let prime = if bits < 29 && failures < 2 {
            narrow.take()?.into()
        } else {
            wide = (1..wide).rev().find(|&candidate| is_prime(candidate)).ok_or(UNLUCKY)?;
            wide
        };
        let kernel = word::known_kernel(core, prime, true)?;
        let field = Field::new(core, &*kernel);
        let space = Space { core, field: Some(field), vars: whole.vars };
        let reduced = Buf::collect(core, inputs.iter().map(|a| reduce(space, field, a)))?;
        if reduced.iter().zip(inputs).any(|(image, a)| image.len() < a.len()) {
            continue;
        }
        let mut trial = Trial { space, field, random: &mut random, failures };
        let Some(Image { rank, tags, parts }) = problem(&mut trial, &Buf::collect(core, reduced.iter().map(Ok))?)?
        else {
            failures += 1;
            continue;
        };
        failures = failures.min(ATTEMPTS / 4);
        let mut known = match lift.take() {
            Some(known) if known.image.rank > rank => {
                lift = Some(known);
                continue;
            }
            Some(known) if known.image.rank == rank && known.image.tags == tags => known,
            _ => {
                let parts = Buf::collect(core, parts.iter().map(|_| Ok(whole.zero())))?;
                Lift { image: Image { rank, tags, parts }, modulus: Int::ONE, primes: 0 }
            }
        };
        known.include(whole, &trial, &parts)?;
        let is_last = known.modulus.bits() > patience;
        if is_last || known.primes.is_multiple_of(1 << known.primes.ilog2().saturating_sub(2)) {
            let mut parts = Buf::new(core);
            for part in known.image.parts.iter() {
                let Some(part) = known.reconstruct(whole, part)? else { break };
                parts.push(part)?;
            }
            if parts.len() == known.image.parts.len() && certify(&known.image.tags, parts)? {
                return Ok(());
            }
        }
        if is_last { patience *= 2 } else { lift = Some(known) }
    }
    Err(UNLUCKY)
}
