//! Square-free decomposition, in every characteristic.

mod adaptive;
pub(crate) mod passes;

use super::root;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Factor, Factored, Gcd, PolyRing};
use passes::Pass;

/// A method of square-free decomposition, from Yun (1976). It changes the time, never the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SquarefreeAlgorithm {
    /// The fastest for the ring.
    #[default]
    Auto,
    /// Algorithm (c).
    Yun,
    /// Algorithm (b).
    Musser,
    /// Algorithm (a).
    TobeyHorowitz,
    /// Algorithm (d), which lifts the factors of one univariate image. In one variable it is (b).
    EzMusser,
    /// Algorithm (e), likewise. In one variable it is (c).
    EzYun,
}

impl SquarefreeAlgorithm {
    /// Its pass in one variable. `Auto` leaves the way to the ring.
    pub(crate) fn pass<'c, D: PolyRing<'c>>(self) -> Option<Method<'c, D>> {
        match self {
            Self::Auto => None,
            Self::Yun | Self::EzYun => Some(passes::yun),
            Self::Musser | Self::EzMusser => Some(passes::musser),
            Self::TobeyHorowitz => Some(passes::tobey_horowitz),
        }
    }
}

/// A ring's fastest ways to repeated factors.
pub(crate) trait Squarefree<'c>: PolyRing<'c> + Sized {
    /// One normal factor for each multiplicity, rising. Zero has the unit 0 and no factors.
    fn squarefree(&self, f: &Self::Poly) -> Result<Factored<'c, Self::Poly>>;

    /// Zero is not square-free, and other constants are.
    fn is_squarefree(&self, f: &Self::Poly) -> Result<bool>;

    /// A polynomial whose k-th power is f, if there is one. k is not zero.
    fn root(&self, f: &Self::Poly, k: u64) -> Result<Option<Self::Poly>>;

    fn squarefree_by(&self, f: &Self::Poly, algorithm: SquarefreeAlgorithm) -> Result<Factored<'c, Self::Poly>> {
        let Some(pass) = algorithm.pass() else { return self.squarefree(f) };
        self.require_gcds().and_then(|()| decompose(self, f, pass))
    }
}

impl<'c> Squarefree<'c> for Field<'c, '_> {
    fn squarefree(&self, f: &Dense<'c>) -> Result<Factored<'c, Dense<'c>>> {
        auto(*self, f)
    }

    /// A finite field is perfect, so this is gcd(f, f') = 1.
    fn is_squarefree(&self, f: &Dense<'c>) -> Result<bool> {
        self.or_lean(|field| Ok(field.gcd(f, &field.derivative(f)?)?.len == 1))
    }

    fn root(&self, f: &Dense<'c>, k: u64) -> Result<Option<Dense<'c>>> {
        root::root(*self, f, k)
    }
}

/// One of the functions in [`passes`]. The caller names it, so that firmware links only the one that it uses.
pub(crate) type Method<'c, D> = fn(&D, &<D as PolyRing<'c>>::Poly) -> Result<Pass<'c, <D as PolyRing<'c>>::Poly>>;

/// One normal factor for each multiplicity, rising. Zero has the unit 0 and no factors.
pub(crate) fn decompose<'c, D: PolyRing<'c>>(d: &D, f: &D::Poly, pass: Method<'c, D>) -> Result<Factored<'c, D::Poly>> {
    let mut factors = Buf::new(d.core());
    if d.is_constant(f) {
        return Ok(Factored { unit: d.copy(f)?, factors });
    }
    let (unit, mut f) = d.normalize(f)?;
    // Each round divides the degree by the characteristic.
    let mut weight = 1;
    loop {
        let Pass { factors: found, rest } = pass(d, &f)?;
        if weight == 1 {
            factors = found;
        } else {
            merge(d, &mut factors, found, weight)?;
        }
        if d.is_constant(&rest) {
            return Ok(Factored { unit, factors });
        }
        (f, weight) = (d.pth_root(&rest)?, weight * d.characteristic());
    }
}

/// The square-free form of a product of powers, merged by halves so that many small bases take nearly linear time.
/// The unit is 1 unless it is asked for, since its power may be past a limit.
pub(crate) fn of_product<'c, D: Squarefree<'c>>(
    d: &D,
    powers: &[(&D::Poly, u64)],
    algorithm: SquarefreeAlgorithm,
    with_unit: bool,
) -> Result<Factored<'c, D::Poly>> {
    d.require_gcds()?;
    d.core().poll()?;
    let mut form = Factored { unit: d.one()?, factors: Buf::new(d.core()) };
    let (more, weight) = match powers {
        [] => return Ok(form),
        &[(base, exponent)] => (d.squarefree_by(base, algorithm)?, exponent),
        _ => {
            let (low, high) = powers.split_at(powers.len() / 2);
            form = of_product(d, low, algorithm, with_unit)?;
            (of_product(d, high, algorithm, with_unit)?, 1)
        }
    };
    if with_unit {
        form.unit = d.mul(&form.unit, &d.checked_pow(&more.unit, weight)?)?;
    }
    merge(d, &mut form.factors, more.factors, weight)?;
    if d.is_zero(&form.unit) {
        form.factors.truncate(0);
    }
    Ok(form)
}

/// Multiplies a square-free form by another one raised to `weight`, without expanding either.
pub(crate) fn merge<'c, D: PolyRing<'c>>(
    d: &D,
    list: &mut Buf<'c, Factor<D::Poly>>,
    mut more: Buf<'c, Factor<D::Poly>>,
    weight: u64,
) -> Result<()> {
    const TOO_LARGE: crate::error::Fault = fault!(Limit, "a multiplicity is past the limit of 2^64 - 1");
    let mut old = core::mem::replace(list, Buf::new(d.core()));
    while let Some(Factor { mut poly, multiplicity }) = more.pop() {
        let multiplicity = multiplicity.checked_mul(weight).ok_or(TOO_LARGE)?;
        for other in old.iter_mut() {
            if d.is_constant(&poly) || d.is_constant(&other.poly) {
                continue;
            }
            let Gcd { gcd, left, right } = d.gcd(&poly, &other.poly)?;
            (poly, other.poly) = (left, right);
            insert(d, list, gcd, multiplicity.checked_add(other.multiplicity).ok_or(TOO_LARGE)?)?;
        }
        insert(d, list, poly, multiplicity)?;
    }
    while let Some(Factor { poly, multiplicity }) = old.pop() {
        insert(d, list, poly, multiplicity)?;
    }
    Ok(())
}

/// Adds a factor that is coprime to all in the list, keeping one for each multiplicity, rising.
pub(crate) fn insert<'c, D: PolyRing<'c>>(
    d: &D,
    list: &mut Buf<'c, Factor<D::Poly>>,
    poly: D::Poly,
    multiplicity: u64,
) -> Result<()> {
    if d.is_constant(&poly) {
        return Ok(());
    }
    let place = list.iter().rposition(|factor| factor.multiplicity < multiplicity).map_or(0, |before| before + 1);
    match list.get_mut(place) {
        Some(same) if same.multiplicity == multiplicity => d.mul(&same.poly, &poly).map(|product| same.poly = product),
        _ => list.insert(place, Factor { poly, multiplicity }),
    }
}

/// The product of the factors, each taken once.
pub(crate) fn radical<'c, D: PolyRing<'c>>(d: &D, factors: &[Factor<D::Poly>]) -> Result<D::Poly> {
    match factors {
        [] => d.one(),
        [only] => d.copy(&only.poly),
        _ => {
            let (low, high) = factors.split_at(factors.len() / 2);
            d.mul(&radical(d, low)?, &radical(d, high)?)
        }
    }
}

/// The fastest way over a finite field, after taking out a power of x and any stride.
pub(crate) fn auto<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<Factored<'c, Dense<'c>>> {
    field.require_field()?;
    #[cfg(feature = "alloc")]
    if let Some(factors) = field.kernel.short_squarefree(field.core, f)? {
        return Ok(Factored { unit: field.vector(f.lead(), 1)?, factors });
    }
    field.or_lean(|field| {
        if !field.is_fast() || f.is_constant() {
            return decompose(&field, f, passes::yun);
        }
        let power = field.valuation(f.all());
        let (rest, p) = (f.all().skip(power), field.small_characteristic());
        // Where p divides the stride, inflating a square-free factor gives a p-th power.
        let mut stride = field.stride(rest).max(1);
        while p > 0 && (stride as u64).is_multiple_of(p) {
            stride /= p as usize;
        }
        if (power, stride) == (0, 1) {
            return decompose(&field, f, adaptive::pass);
        }
        let mut form = decompose(&field, &field.deflate(rest, stride)?, adaptive::pass)?;
        for factor in form.factors.iter_mut() {
            factor.poly = field.inflate(&factor.poly, stride)?;
        }
        if power > 0 {
            insert(&field, &mut form.factors, field.monomial(1)?, power as u64)?;
        }
        Ok(form)
    })
}
