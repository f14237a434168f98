//! Cofactors from the null vectors of Sylvester matrices (Zeng and Dayton 2004, sections 2, 4.4 and 5.2).
//!
//! If p = uv and q = uw, then qv - pw = 0. The columns of v and w join one QR factorisation by rising total
//! degree, so the first null vector belongs to the gcd of highest total degree. No monomial past that degree
//! or past the partial degrees gets a column, which is the restriction of supports of section 5.4.

use super::linear::Qr;
use super::matrix::ShiftMatrix;
use super::monomial::{Degrees, Monomial};
use super::number::Precise;
use super::poly::FloatPoly;
use crate::context::Buf;
use crate::error::Result;

/// How much more than `f` its derivative may be in error, relatively.
pub(super) fn amplification(f: &FloatPoly, slope: &FloatPoly) -> f64 {
    (f64::from(f.total_degree()) * f.norm() / slope.norm()).max(1.0)
}

pub(super) struct Sylvester<'c> {
    /// q and -p, each of norm 1: what multiplies v, and what multiplies w.
    multipliers: [FloatPoly<'c>; 2],
    norms: [f64; 2],
    bounds: [Degrees; 2],
    totals: [u32; 2],
    /// The total degrees of v and w that have columns are those below these.
    filled: [u32; 2],
    /// The cofactor and the monomial of each unknown.
    unknowns: Buf<'c, (usize, Monomial)>,
    matrix: ShiftMatrix<'c>,
    qr: Qr<'c>,
}

impl<'c> Sylvester<'c> {
    /// For a gcd with at least these partial degrees, which neither operand is short of.
    pub fn new(p: &FloatPoly<'c>, q: &FloatPoly<'c>, least: &Degrees) -> Result<Self> {
        let (core, norms) = (p.space.core, [p.norm(), q.norm()]);
        let mut multipliers = [q.copy()?, p.copy()?];
        multipliers[0].scale(Precise::real(1.0 / norms[1]));
        multipliers[1].scale(Precise::real(-1.0 / norms[0]));
        let bounds = [p, q].map(FloatPoly::degrees).map(|degrees| core::array::from_fn(|k| degrees[k] - least[k]));
        let (totals, matrix) =
            ([p, q].map(FloatPoly::total_degree), ShiftMatrix::new(core, p.is_real() && q.is_real())?);
        Ok(Self {
            multipliers,
            norms,
            bounds,
            totals,
            filled: [0; 2],
            unknowns: Buf::new(core),
            matrix,
            qr: Qr::new(core),
        })
    }

    /// The cofactors of a gcd of this total degree, unless the least singular value rules it out. The degrees
    /// of successive calls must fall.
    pub fn cofactors(&mut self, degree: u32, tolerance: f64) -> Result<Option<[FloatPoly<'c>; 2]>> {
        let space = self.multipliers[0].space;
        for side in 0..2 {
            let (mut layers, end) = (Buf::new(space.core), self.totals[side] - degree + 1);
            (self.filled[side]..end).try_for_each(|total| space.layer(&self.bounds[side], total, &mut layers))?;
            self.filled[side] = end;
            for &monomial in layers.iter() {
                self.matrix.push(monomial, &[(0, &self.multipliers[side])])?;
                self.unknowns.push((side, monomial))?;
            }
        }
        self.matrix.update(&mut self.qr)?;
        // A change d in an operand adds at most |d| times the 1-norm of the null vector to its image.
        let bound = (tolerance + 4.0 * f64::EPSILON) * libm::sqrt(self.unknowns.len() as f64);
        let (r, mut vector) = (&self.qr.r, self.qr.r.random_vector()?);
        if r.least_singular(&mut vector, &[], 2)? > 30.0 * bound || r.least_singular(&mut vector, &[], 4)? > 1.5 * bound
        {
            return Ok(None);
        }
        self.split(&vector).map(Some)
    }

    fn split(&self, vector: &[f64]) -> Result<[FloatPoly<'c>; 2]> {
        let cofactor = |side: usize| {
            let own = self.unknowns.iter().enumerate().filter(|(_, unknown)| unknown.0 == side);
            let scale = Precise::real(self.norms[side]);
            let mut terms = own.map(|(index, unknown)| (unknown.1, self.matrix.read(vector, index) * scale));
            FloatPoly::new(self.multipliers[0].space, &mut terms)
        };
        Ok([cofactor(0)?, cofactor(1)?])
    }

    /// The cofactors of the last degree again, with every row given an equal say. Graded coefficients need that,
    /// since the small ones are lost in the 2-norm. The sizes of the unknowns come from the round before.
    pub fn graded_cofactors(&self) -> Result<[FloatPoly<'c>; 2]> {
        let core = self.multipliers[0].space.core;
        let mut sizes = Buf::filled(core, self.unknowns.len(), 1.0)?;
        let mut vector = Buf::new(core);
        for _ in 0..3 {
            let (mut matrix, mut qr) = (ShiftMatrix::new(core, self.matrix.width == 1)?, Qr::new(core));
            self.unknowns.iter().try_for_each(|&(side, shift)| matrix.push(shift, &[(0, &self.multipliers[side])]))?;
            matrix.equilibrate(&sizes)?;
            let norms = matrix.normalise()?;
            matrix.update(&mut qr)?;
            vector = qr.r.random_vector()?;
            qr.r.least_singular(&mut vector, &[], 4)?;
            // The floor keeps an unknown that is zero from giving a row all the weight.
            for (index, size) in sizes.iter_mut().enumerate() {
                *size = (matrix.read(&vector, index).abs() + 1e-6) / norms[index * matrix.width];
            }
            vector.iter_mut().zip(norms.iter()).for_each(|(entry, norm)| *entry /= norm);
        }
        self.split(&vector)
    }
}
