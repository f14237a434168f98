//! Extension fields with a modulus that is checked, or chosen.

mod embedding;
#[cfg(all(test, feature = "alloc"))]
mod tests;

use crate::arith::nat::bit_length;
use crate::context::{Buf, Core, LARGE, Shared};
use crate::error::Result;
use crate::field::extension::{self, Base, MAX_BINARY_DEGREE, Quotient};
use crate::ring::{Dense, Kernel, Span};

pub(crate) use embedding::Embedding;

/// The largest degree of an extension in characteristic 2, and in any other.
const MAX_DEGREE: [usize; 2] = [4096, 512];

/// The most that the degree times the bits of the characteristic may be.
const MAX_BITS: usize = 16384;

/// The field `base`[a] / (modulus), for a modulus over `base` with any leading coefficient. It fails with
/// `NotAField` unless `base` is a field and the modulus is irreducible. A modulus of degree 1 gives `base` itself.
pub(crate) fn extension<'c>(
    core: &'c Core,
    base: Shared<'c, dyn Kernel + 'c>,
    modulus: Span,
) -> Result<Shared<'c, dyn Kernel + 'c>> {
    let modulus = modulus.part(0..base.significant(modulus));
    let degree = modulus.len.saturating_sub(1);
    check_degree(core, &*base, degree)?;
    if degree == 1 {
        return Ok(base);
    }
    let (mut inverse, mut monic) = (zeros(core, &*base, 1)?, zeros(core, &*base, modulus.len)?);
    base.copy(inverse.all_mut(), modulus.skip(degree));
    base.invert(core, inverse.all_mut())?;
    base.add_scaled(core, monic.all_mut(), modulus, inverse.all())?;
    if let Some(factor) = least_factor_degree(core, &*base, &monic)? {
        let reducible = fault!(NotAField, "the extension modulus is reducible: it has a factor of degree {}");
        return Err(core.fail(reducible, [factor as u64, 0]));
    }
    if base.characteristic() == [2] && base.shape().degree == 1 && degree <= MAX_BINARY_DEGREE {
        let tail = (0..degree).rfold(0, |high, at| high << 1 | base.significant(monic.at(at)) as u128);
        return extension::binary(core, degree, tail);
    }
    // A caller's buffer was sized for the general kernel, which this one holds besides.
    if let &[p] = base.characteristic()
        && LARGE
        && !core.memory.is_buffer()
        && base.shape().degree == 1
        && extension::fits_word(p, degree)
    {
        let mut tail = Buf::filled(core, degree, 0)?;
        base.read(core, &mut tail, monic.part(0..degree))?;
        tail.iter_mut().for_each(|residue| *residue = (p - *residue) % p);
        return extension::in_word(core, p, degree, Some(&tail), 0);
    }
    let field = Quotient::new(core, Base::Owned(base), monic.all())?;
    Ok(Shared::new(core, field)?.map(|kernel| kernel as &(dyn Kernel + 'c)))
}

/// The fixed modulus of this degree over a prime field. Among the monic irreducible polynomials, with
/// coefficients from 0 to p - 1, it takes those whose largest coefficient is least, and of them the first when
/// coefficients are compared from the highest power down.
///
/// Over GF(2) that gives a^8 + a^4 + a^3 + a + 1, as in AES, and a^128 + a^7 + a^2 + a + 1, as in GCM.
pub(crate) fn standard_modulus<'c>(core: &'c Core, base: &dyn Kernel, degree: usize) -> Result<Dense<'c>> {
    check_degree(core, base, degree)?;
    if base.shape().degree > 1 {
        return Err(fault!(Unsupported, "only a prime field has standard extension moduli"));
    }
    let width = base.shape().digits;
    let (mut digits, mut modulus) = (Buf::filled(core, (degree + 1) * width, 0)?, zeros(core, base, degree + 1)?);
    digits[degree * width] = 1;
    // Every degree has an irreducible polynomial, so the height stays below p.
    let mut height = 1;
    loop {
        if degree == 1 || (digits[0] != 0 && digits.contains(&height)) {
            base.write(core, modulus.all_mut(), &digits)?;
            if degree == 1 || least_factor_degree(core, base, &modulus)?.is_none() {
                return Ok(modulus);
            }
        }
        let wrapped = digits[..degree * width].iter_mut().step_by(width).all(|digit| {
            *digit = if *digit == height { 0 } else { *digit + 1 };
            *digit == 0
        });
        height += u64::from(wrapped);
    }
}

/// An extension of any finite field, of degree 2 or more, with `embed` and `project` to pass between the two.
/// Its modulus depends only on the field and the degree.
pub(crate) fn enlarge<'c>(core: &'c Core, base: &'c dyn Kernel, degree: usize) -> Result<Quotient<'c>> {
    let degree = degree.max(2);
    check_degree(core, base, degree)?;
    if base.shape().degree == 1 {
        return Quotient::new(core, Base::Borrowed(base), standard_modulus(core, base, degree)?.all());
    }
    let (width, mut random) = (base.shape().digits, crate::context::Random::new(0));
    let (mut digits, mut modulus) = (Buf::filled(core, (degree + 1) * width, 0)?, zeros(core, base, degree + 1)?);
    digits[degree * width] = 1;
    // At least one try in 2 degree succeeds.
    for _ in 0..200 * degree {
        digits[..degree * width].fill_with(|| random.word());
        base.write(core, modulus.all_mut(), &digits)?;
        if least_factor_degree(core, base, &modulus)?.is_none() {
            return Quotient::new(core, Base::Borrowed(base), modulus.all());
        }
    }
    Err(fault!(Undecided, "no irreducible polynomial was found for an extension field"))
}

/// The size of the field is at least 2 to this power.
pub(crate) fn field_bits(kernel: &dyn Kernel) -> u32 {
    let p = kernel.characteristic();
    // In quarters of a bit for a small prime.
    let quarters = if let &[p @ ..65536] = p { p.pow(4).ilog2() as usize } else { 4 * (bit_length(p) - 1) };
    (quarters * kernel.shape().degree / 4) as u32
}

fn zeros<'c>(core: &'c Core, base: &dyn Kernel, len: usize) -> Result<Dense<'c>> {
    Ok(Dense { words: Buf::filled(core, (len * base.shape().bits).div_ceil(64), 0)?, len })
}

fn check_degree(core: &Core, base: &dyn Kernel, degree: usize) -> Result<()> {
    let p = base.characteristic();
    let most = MAX_DEGREE[usize::from(p != [2])].min(MAX_BITS / bit_length(p)) / base.shape().degree;
    if !base.shape().is_field {
        Err(fault!(NotAField, "an extension field needs a prime modulus, and this one is composite"))
    } else if degree == 0 {
        Err(fault!(InvalidArgument, "the modulus of an extension must not be a constant"))
    } else if degree > most {
        let limit = fault!(Limit, "the extension has degree {}, and the limit over this field is {}");
        Err(core.fail(limit, [degree as u64, most as u64]))
    } else {
        Ok(())
    }
}

/// The least degree of a proper factor of a monic polynomial of degree 2 or more. Over GF(q) it is the least i
/// for which a^(q^i) - a shares a factor with it (Ben-Or 1981), so most reducible ones are found early.
fn least_factor_degree(core: &Core, base: &dyn Kernel, monic: &Dense) -> Result<Option<usize>> {
    let ring = Quotient::new(core, Base::Borrowed(base), monic.all())?;
    let (generator, mut power) = (ring.generator(core)?, ring.generator(core)?);
    for degree in 1..=monic.degree() / 2 {
        ring.frobenius(core, power.all_mut(), base.shape().degree)?;
        ring.sub(power.all_mut(), generator.all());
        if ring.is_zero_divisor(core, power.all())? {
            return Ok(Some(degree));
        }
        ring.add(power.all_mut(), generator.all());
    }
    Ok(None)
}
