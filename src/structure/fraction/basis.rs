//! The coarsest square-free, pairwise coprime basis of several polynomials.

use crate::context::Buf;
use crate::error::Result;
use crate::ring::Gcd;
use crate::ring::{Factor, Factored, PolyRing};

/// A normal polynomial, and its exponent in each operand.
pub(crate) struct BasisElement<'c, P> {
    pub poly: P,
    pub exponents: Buf<'c, u64>,
}

/// Each operand is its unit times a product of powers of the elements. No two elements have the same exponents,
/// and they stand in the lexicographic order of those.
pub(crate) struct CoprimeBasis<'c, P> {
    pub units: Buf<'c, P>,
    pub elements: Buf<'c, BasisElement<'c, P>>,
}

/// From the square-free decomposition of each operand.
pub(crate) fn basis<'c, D: PolyRing<'c>>(
    d: &D,
    operands: Buf<'c, Factored<'c, D::Poly>>,
) -> Result<CoprimeBasis<'c, D::Poly>> {
    let (core, count) = (d.core(), operands.len());
    let (mut units, mut elements) = (Buf::new(core), Buf::<BasisElement<D::Poly>>::new(core));
    for (operand, Factored { unit, factors }) in operands.into_iter().enumerate() {
        units.push(unit)?;
        // Elements split off by one factor of this operand are coprime to its others.
        let earlier = elements.len();
        for Factor { mut poly, multiplicity } in factors {
            for index in 0..earlier {
                core.poll()?;
                let element = &mut elements[index];
                if d.is_constant(&poly) || element.exponents[operand] > 0 {
                    continue;
                }
                let Gcd { gcd, left, right } = d.gcd(&poly, &element.poly)?;
                poly = left;
                if d.is_constant(&right) {
                    element.exponents[operand] = multiplicity;
                } else if !d.is_constant(&gcd) {
                    let mut exponents = Buf::from_slice(core, &element.exponents)?;
                    (element.poly, exponents[operand]) = (right, multiplicity);
                    elements.push(BasisElement { poly: gcd, exponents })?;
                }
            }
            if !d.is_constant(&poly) {
                let mut exponents = Buf::filled(core, count, 0)?;
                exponents[operand] = multiplicity;
                elements.push(BasisElement { poly, exponents })?;
            }
        }
    }
    elements.sort_unstable_by(|a, b| a.exponents.cmp(&b.exponents));
    Ok(CoprimeBasis { units, elements })
}
