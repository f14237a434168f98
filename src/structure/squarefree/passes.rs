//! The three algorithms of Yun (1976, section 2), each as one pass over a normal polynomial.
//!
//! In characteristic p a pass cannot see a p-th power. It reports what it found, and what is left.

use crate::context::Buf;
use crate::error::{Lend, Result};
use crate::ring::Gcd;
use crate::ring::{Factor, PolyRing};

/// f is `rest` times the product of the factors, and the derivative of `rest` is zero.
pub(crate) struct Pass<'c, P> {
    /// Square-free and coprime, with rising multiplicities.
    pub factors: Buf<'c, Factor<P>>,
    pub rest: P,
}

pub(super) fn record<'c, D: PolyRing<'c>>(
    d: &D,
    found: &mut Buf<Factor<D::Poly>>,
    poly: D::Poly,
    multiplicity: u64,
) -> Result<()> {
    d.core().poll()?;
    if d.is_constant(&poly) { Ok(()) } else { found.push(Factor { poly, multiplicity }) }
}

/// Algorithm (a): the chain of gcds of each polynomial with its derivative.
pub(crate) fn tobey_horowitz<'c, D: PolyRing<'c>>(d: &D, f: &D::Poly) -> Result<Pass<'c, D::Poly>> {
    let Gcd { gcd: mut rest, left: mut layer, .. } = d.gcd(f, &d.derivative(f)?)?;
    let (mut factors, mut multiplicity) = (Buf::new(d.core()), 1);
    while !d.is_constant(&layer) {
        let Gcd { gcd, left, .. } = d.gcd(&rest, &d.derivative(&rest)?)?;
        record(d, &mut factors, d.divide_exact(&layer, &left)?, multiplicity)?;
        (rest, layer, multiplicity) = (gcd, left, multiplicity + 1);
    }
    Ok(Pass { factors, rest })
}

/// Algorithm (b): peels the radical off gcd(f, f'), once for each multiplicity.
pub(crate) fn musser<'c, D: PolyRing<'c>>(d: &D, f: &D::Poly) -> Result<Pass<'c, D::Poly>> {
    let Gcd { gcd: mut rest, left: mut layer, .. } = d.gcd(f, &d.derivative(f)?)?;
    let (mut factors, mut multiplicity) = (Buf::new(d.core()), 1);
    while !d.is_constant(&layer) {
        let Gcd { gcd, left, right } = d.gcd(&layer, &rest)?;
        record(d, &mut factors, left, multiplicity)?;
        (layer, rest, multiplicity) = (gcd, right, multiplicity + 1);
    }
    Ok(Pass { factors, rest })
}

/// Algorithm (c): after the first gcd, no operand is larger than the radical.
pub(crate) fn yun<'c, D: PolyRing<'c>>(d: &D, f: &D::Poly) -> Result<Pass<'c, D::Poly>> {
    let Gcd { gcd: mut rest, left: mut layer, right: mut slope } = d.gcd(f, d.derivative(f).lend()?)?;
    let (mut factors, mut multiplicity, mut seen) = (Buf::new(d.core()), 1, 0);
    while !d.is_constant(&layer) {
        d.core().poll()?;
        seen += d.degree(&layer);
        slope = d.sub(&slope, d.derivative(&layer).lend()?)?;
        let Gcd { gcd, left, right } = d.gcd(&layer, &slope)?;
        super::insert(d, &mut factors, gcd, multiplicity)?;
        (layer, slope, multiplicity) = (left, right, multiplicity + 1);
    }
    if seen == d.degree(f) {
        rest = d.one()?;
    } else {
        // The multiplicities are right only modulo p, and gcd(f, f') holds all but one of each.
        for Factor { poly, multiplicity } in factors.iter().filter(|factor| factor.multiplicity > 1) {
            rest = d.divide_exact(&rest, d.pow(poly, multiplicity - 1).lend()?)?;
        }
    }
    Ok(Pass { factors, rest })
}
