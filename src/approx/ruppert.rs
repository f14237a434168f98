//! The closed forms (g_1 dx_1 + .. + g_n dx_n)/f, with each g_i of lower degree than a square-free f.
//!
//! They are the combinations of df_j/f_j over the irreducible factors f_j (Ruppert 1999), and the null space of a matrix
//! that is linear in f. Noise in f leaves as many small singular values (Gao, Kaltofen, May, Yang and Zhi 2004).

use super::kernels::length;
use super::linear::Triangle;
use super::matrix::ShiftMatrix;
use super::monomial::Monomial;
use super::number::{Complex, Precise};
use super::poly::FloatPoly;
use crate::context::{Buf, Core};
use crate::error::Result;

const ROUNDS: usize = 6;
/// The products that reflections may take.
const AFFORDABLE: u64 = 1 << 30;

/// The least singular vectors of a matrix, one after another.
struct NullSpace<'c> {
    core: &'c Core,
    factor: Triangle<'c>,
    /// No singular value is seen below this.
    floor: f64,
    width: usize,
    /// Orthonormal. For a complex matrix each is followed by i times itself.
    found: Buf<'c, Buf<'c, f64>>,
}

impl<'c> NullSpace<'c> {
    /// The columns have norms near 1. The normal equations suit so tall and sparse a matrix, but only reflections part the
    /// null space from singular values below 10^-7.
    fn new(core: &'c Core, matrix: &ShiftMatrix<'c>, is_careful: bool) -> Result<Option<Self>> {
        if is_careful && (matrix.columns() as u64).pow(2) * matrix.height() as u64 <= AFFORDABLE {
            let (floor, found) = (1e-14, Buf::new(core));
            return Ok(Some(Self { core, factor: matrix.householder(floor)?, floor, width: matrix.width, found }));
        }
        for floor in [1e-7, 1e-6, 1e-5] {
            if let Some(factor) = matrix.cholesky(floor * floor, 0.1 * floor)? {
                return Ok(Some(Self { core, factor, floor, width: matrix.width, found: Buf::new(core) }));
            }
        }
        Ok(None)
    }

    /// The next vector and its singular value, by inverse iteration away from those before it.
    fn next(&mut self, random: &mut crate::context::Random) -> Result<(Buf<'c, Complex>, f64)> {
        let mut x = Buf::collect(self.core, (0..self.factor.len()).map(|_| Ok(super::uniform(random) - 0.5)))?;
        let mut growth = 1.0;
        for round in 0..=ROUNDS {
            self.core.poll()?;
            if round > 0 {
                self.factor.solve_transposed(&mut x, 0);
                self.factor.solve(&mut x);
            }
            for other in self.found.iter().chain(self.found.iter()) {
                let share: f64 = x.iter().zip(other.iter()).map(|(a, b)| a * b).sum();
                x.iter_mut().zip(other.iter()).for_each(|(a, b)| *a -= share * b);
            }
            growth = length(self.core, &x);
            x.iter_mut().for_each(|entry| *entry /= growth);
        }
        let entries = x.chunks(self.width).map(|parts| Ok(Complex::new(parts[0], parts.get(1).map_or(0.0, |im| *im))));
        let vector = Buf::collect(self.core, entries)?;
        self.found.push(x)?;
        if self.width == 2 {
            self.found.push(Buf::collect(self.core, vector.iter().flat_map(|z| [Ok(-z.im), Ok(z.re)]))?)?;
        }
        Ok((vector, 1.0 / libm::sqrt(growth)))
    }
}

pub(super) struct Forms<'a, 'c> {
    f: &'a FloatPoly<'c>,
    /// A variable x_i, and a monomial of x_i g_i.
    unknowns: Buf<'c, (usize, Monomial)>,
    /// The coefficients of each form that is nearly closed, the best first.
    pub basis: Buf<'c, Buf<'c, Complex>>,
    /// How many of them are as nearly closed as typical noise leaves a form.
    pub likely: usize,
    is_careful: bool,
}

impl<'a, 'c> Forms<'a, 'c> {
    /// For relative errors in `f` of this size.
    pub fn new(f: &'a FloatPoly<'c>, noise: f64, is_careful: bool) -> Result<Self> {
        let (space, degrees, total) = (f.space, f.degrees(), f.total_degree());
        let mut forms = Self { f, unknowns: Buf::new(space.core), basis: Buf::new(space.core), likely: 0, is_careful };
        let (mut matrix, scale) = (ShiftMatrix::new(space.core, f.is_real())?, 1.0 / (f.norm() * f64::from(total)));
        for &(monomial, _) in FloatPoly::unknown(space, &degrees, total)?.terms.iter() {
            for own in (0..space.variables).filter(|&own| space.exponent(monomial, own) > 0) {
                // The equation of x_i and x_j is multiplied by both, so each term of f keeps its place.
                let part = |other: usize| {
                    let (mut part, sign) = (f.copy()?, if own < other { scale } else { -scale });
                    let power = |monomial| f64::from(space.exponent(monomial, other));
                    part.update(|at, value| (value.narrow() * (sign * (power(monomial) - power(at)))).into());
                    Ok((own.min(other) * space.variables + own.max(other), part))
                };
                let others = (0..space.variables).filter(|&other| other != own && degrees[other] > 0);
                push(&mut matrix, monomial, &Buf::collect(space.core, others.map(part))?, space.core)?;
                forms.unknowns.push((own, monomial))?;
            }
        }
        let Some(mut null) = NullSpace::new(space.core, &matrix, is_careful)? else { return Ok(forms) };
        // As for a Sylvester matrix, a change in f adds at most its size times the 1-norm of a vector to the image.
        let bound = 1.5 * noise * libm::sqrt(forms.unknowns.len() as f64) + 3.0 * null.floor;
        let mut random = space.core.random();
        while forms.basis.len() < total as usize {
            let (vector, value) = null.next(&mut random)?;
            if value.is_nan() || value > bound {
                break;
            }
            forms.likely += usize::from(value <= 0.05 * noise + 3.0 * null.floor);
            forms.basis.push(vector)?;
        }
        Ok(forms)
    }

    /// The numerator of a form, along a direction.
    pub fn along(&self, form: &[Complex], direction: &[f64]) -> Result<FloatPoly<'c>> {
        let space = self.f.space;
        let term = |(&(own, at), value): (&(usize, Monomial), &Complex)| {
            (at.over(space.power(own, 1)), Precise::from(value * direction[own]))
        };
        FloatPoly::new(space, &mut self.unknowns.iter().zip(form).map(term))
    }

    /// The h of this total degree for which the form is dh/h: the null vector of g_i h = f ∂h/∂x_i.
    pub fn factor(&self, form: &[Complex], degree: u32) -> Result<Option<FloatPoly<'c>>> {
        let (f, space, degrees) = (self.f, self.f.space, self.f.degrees());
        let numerator = |own: usize| {
            let terms = self.unknowns.iter().zip(form).filter(|(unknown, _)| unknown.0 == own);
            Ok((own, FloatPoly::new(space, &mut terms.map(|(unknown, &value)| (unknown.1, value.into())))?))
        };
        let numerators = Buf::collect(space.core, (0..space.variables).filter(|&own| degrees[own] > 0).map(numerator))?;
        let mut matrix = ShiftMatrix::new(space.core, f.is_real() && form.iter().all(|value| value.im == 0.0))?;
        let mut factor = FloatPoly::unknown(space, &degrees, degree)?;
        for &(monomial, _) in factor.terms.iter() {
            let part = |(own, numerator): &(usize, FloatPoly<'c>)| {
                let mut multiple = f.copy()?;
                multiple.scale(Precise::real(space.exponent(monomial, *own).into()));
                let mut part = numerator.minus(&multiple)?;
                part.scale(Precise::real(1.0 / (f.norm() * f64::from(degree))));
                Ok((*own, part))
            };
            push(&mut matrix, monomial, &Buf::collect(space.core, numerators.iter().map(part))?, space.core)?;
        }
        let Some(mut null) = NullSpace::new(space.core, &matrix, self.is_careful)? else { return Ok(None) };
        let (vector, _) = null.next(&mut space.core.random())?;
        factor.terms.iter_mut().zip(vector.iter()).for_each(|(term, &value)| term.1 = value.into());
        Ok(Some(factor))
    }
}

fn push(matrix: &mut ShiftMatrix, shift: Monomial, parts: &[(usize, FloatPoly)], core: &Core) -> Result<()> {
    matrix.push(shift, &Buf::collect(core, parts.iter().map(|(equation, part)| Ok((*equation, part))))?)
}
