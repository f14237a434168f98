//! The order of a polynomial: the least e for which it divides x^e - 1 (Lidl and Niederreiter 1997, section 3.1).

use super::distinct_degrees;
use crate::arith::factoring::{Factorer, power_less_one};
use crate::arith::nat::{self, Nat, bit_length};
use crate::context::Buf;
use crate::dense::{Field, Modulo};
use crate::error::Result;
use crate::ring::Dense;
use crate::structure::squarefree;

/// The most bits of a q^n - 1 that is worked with.
const MAX_BITS: usize = 16384;

/// The products of limbs that the search for factors gets: first a few, as a small order needs only small primes.
const EFFORTS: [usize; 2] = [1 << 22, 1 << 31];

pub(crate) struct Period<'c> {
    /// None where x divides the polynomial.
    pub order: Option<Nat<'c>>,
    pub irreducible: bool,
    /// Irreducible of degree n over GF(q), and of order q^n - 1.
    pub primitive: bool,
}

/// `hints` are any numbers that help to factor q^n - 1, such as its prime factors. None is taken on trust.
pub(crate) fn order<'c>(field: Field<'c, '_>, f: &Dense<'c>, hints: &[&[u64]]) -> Result<Period<'c>> {
    let (core, p, parts) = (field.core, field.kernel.characteristic(), distinct_degrees(field, f)?);
    let irreducible = matches!(&*parts, [part] if part.degree == f.degree());
    if field.is_zero(f.at(0)) {
        return Ok(Period { order: None, irreducible, primitive: false });
    }
    let (mut order, mut primitive, mut primes) = (Buf::filled(core, 1, 1)?, false, Factorer::new(core, hints));
    for part in parts.iter() {
        let n = part.degree * field.kernel.shape().degree;
        if n.saturating_mul(bit_length(p) - 1) > MAX_BITS {
            let limit = fault!(Limit, "the order needs the factors of q^{} - 1, which is past the limit of {} bits");
            return Err(core.fail(limit, [part.degree as u64, MAX_BITS as u64]));
        }
        let group = power_less_one(core, p, n)?;
        let more = field.or_lean(|field| {
            let ring = Modulo::new(field, &part.poly)?;
            ring.pow(&ring.reduce(field.monomial(1)?.all())?, &order)
        })?;
        let mut found = None;
        for effort in EFFORTS {
            if found.is_none() {
                primes.learn_power_less_one(p, n, effort)?;
                found =
                    field.or_lean(|field| element_order(&Modulo::new(field, &part.poly)?, &more, &group, &primes))?;
            }
        }
        let Some(found) = found else {
            let hard =
                fault!(Undecided, "the order needs the prime factors of q^{} - 1, which were not found: supply them");
            return Err(core.fail(hard, [part.degree as u64, 0]));
        };
        primitive = irreducible && found == group;
        order = nat::product(core, &order, &found)?;
    }
    // Repeated factors multiply the order by the least power of p that reaches their multiplicity.
    let mut most = squarefree::auto(field, f)?.factors.last().map_or(1, |factor| factor.multiplicity);
    while most > 1 {
        order = nat::product(core, &order, p)?;
        most = if let [p] = p { most.div_ceil(*p) } else { 1 };
    }
    Ok(Period { order: Some(order), irreducible, primitive })
}

/// The order of `a`, which divides `group`. None if it has a prime factor that is not known.
fn element_order<'c>(
    ring: &Modulo<'_, 'c, '_>,
    a: &Dense,
    group: &[u64],
    primes: &Factorer,
) -> Result<Option<Nat<'c>>> {
    let (core, kills) = (ring.field.core, |exponent: &[u64]| ring.field.is_one(&ring.pow(a, exponent)?));
    let mut order = nat::div_rem(core, group, &primes.unknown_part(group)?)?.0;
    if !kills(&order)? {
        return Ok(None);
    }
    for prime in primes.known.iter() {
        while let (smaller, rest) = nat::div_rem(core, &order, prime)?
            && rest.is_empty()
            && kills(&smaller)?
        {
            order = smaller;
        }
    }
    Ok(Some(order))
}
