//! A structure that operands are thought to have: each is its own cofactor times powers of shared factors.
//!
//! A gcd, a square-free factorization, a set of roots and a cancelled fraction are all of this form, so one
//! Jacobian (Zeng and Dayton 2004, equation 12) and one refinement serve them all.

use super::matrix::{LeastSquares, ShiftMatrix};
use super::monomial::Monomial;
use super::number::Precise;
use super::poly::FloatPoly;
use super::tolerance::Tolerance;
use crate::context::Buf;
use crate::error::Result;

/// One operand or two.
pub(super) type Targets<'a, 'c> = &'a [&'a FloatPoly<'c>];

pub(crate) struct FittedFactor<'c> {
    pub poly: FloatPoly<'c>,
    /// Its multiplicity in each operand.
    pub powers: [u32; 2],
    /// For a linear factor in one variable, how far its root may lie from the true one.
    pub radius: f64,
}

impl FittedFactor<'_> {
    pub fn copy(&self) -> Result<Self> {
        Ok(Self { poly: self.poly.copy()?, ..*self })
    }
}

pub(crate) struct Model<'c> {
    /// First the cofactor of each operand, then the shared factors.
    pub factors: Buf<'c, FittedFactor<'c>>,
    pub operands: usize,
    /// The inverse of the least singular value of the Jacobian, with each operand and factor scaled to norm 1.
    pub condition: f64,
    /// Whether another structure lies about as near.
    pub contested: bool,
}

/// Which coefficients a refinement may move.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Free {
    /// All but the largest of each shared factor, which fixes its scale as the paper's vector r does.
    All,
    /// Those of one shared factor of power 1, which is a linear problem.
    Shared,
}

/// A factorised Jacobian.
pub(super) struct Linear<'c> {
    pub solver: LeastSquares<'c>,
    /// The factor and the term of each unknown.
    pub unknowns: Buf<'c, (usize, usize)>,
    /// Of each row.
    pub weights: Buf<'c, f64>,
}

/// Extra weight on the error in a monomial of an operand.
pub(super) type Emphasis<'a> = &'a dyn Fn(usize, Monomial) -> f64;

impl<'c> Model<'c> {
    /// With one or two cofactors, and no shared factor yet.
    pub fn new(first: FloatPoly<'c>, second: Option<FloatPoly<'c>>) -> Result<Self> {
        let mut model = Self { factors: Buf::new(first.space.core), operands: 1, condition: 1.0, contested: false };
        model.push(first, [1, 0])?;
        if let Some(second) = second {
            model.push(second, [0, 1])?;
            model.operands = 2;
        }
        Ok(model)
    }

    /// One operand as its own only factor.
    pub fn whole(f: &FloatPoly<'c>) -> Result<Self> {
        let mut model = Self::new(FloatPoly::one(f.space)?, None)?;
        model.push(f.copy()?, [1, 0]).map(|()| model)
    }

    pub fn push(&mut self, poly: FloatPoly<'c>, powers: [u32; 2]) -> Result<()> {
        self.factors.push(FittedFactor { poly, powers, radius: 0.0 })
    }

    pub fn copy(&self) -> Result<Self> {
        let copies = self.factors.iter().map(FittedFactor::copy);
        Ok(Self { factors: Buf::collect(self.factors[0].poly.space.core, copies)?, ..*self })
    }

    pub fn shared(&self) -> &[FittedFactor<'c>] {
        &self.factors[self.operands..]
    }

    /// The product for an operand, with one copy of the factor `without` left out.
    pub fn product(&self, operand: usize, without: Option<usize>) -> Result<FloatPoly<'c>> {
        let powers = self.factors.iter().enumerate();
        let powers = powers.map(|(index, f)| (&f.poly, f.powers[operand] - u32::from(without == Some(index))));
        FloatPoly::product(self.factors[0].poly.space, powers)
    }

    /// The degree of the product of the shared factors, each taken once.
    pub fn shared_degree(&self) -> u32 {
        self.shared().iter().map(|factor| factor.poly.total_degree()).sum()
    }

    /// The degree in one variable of the shared factors of the first operand, with their multiplicities.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.shared().iter().map(|factor| factor.powers[0] * factor.poly.degrees()[variable]).sum()
    }

    /// The multiplicities and the degree of each shared factor.
    pub fn shape(&self) -> impl Iterator<Item = ([u32; 2], u32)> {
        self.shared().iter().map(|factor| (factor.powers, factor.poly.total_degree()))
    }

    /// Multiplies the shared factor of these multiplicities by `poly`. The factors rise by multiplicity.
    pub fn include(&mut self, poly: FloatPoly<'c>, powers: [u32; 2]) -> Result<()> {
        let start = self.operands;
        match self.shared().binary_search_by_key(&powers, |factor| factor.powers) {
            Ok(index) => self.factors[start + index].poly = poly.times(&self.factors[start + index].poly)?,
            Err(index) => self.factors.insert(start + index, FittedFactor { poly, powers, radius: 0.0 })?,
        }
        Ok(())
    }

    /// Divides a shared factor by one of its coefficients, and makes up for it in the cofactors.
    pub fn normalise(&mut self, index: usize, term: usize) {
        let FittedFactor { poly, powers, .. } = &mut self.factors[index];
        let (value, powers) = (poly.terms[term].1, *powers);
        poly.update(|_, coefficient| coefficient / value);
        poly.terms[term].1 = Precise::ONE;
        for (cofactor, power) in self.factors[..self.operands].iter_mut().zip(powers) {
            (0..power).for_each(|_| cofactor.poly.scale(value));
        }
    }

    /// Sets a constant cofactor so that the product matches the largest coefficient of the operand.
    pub fn match_unit(&mut self, operand: usize, target: &FloatPoly<'c>) -> Result<()> {
        let (monomial, value) = target.terms[target.largest()];
        let ratio = value / self.product(operand, None)?.coefficient(monomial);
        self.factors[operand].poly.scale(ratio);
        Ok(())
    }

    /// The derivative of an operand's product by a factor. `whole` keeps that product between calls.
    fn partial(&self, operand: usize, index: usize, whole: &mut Option<FloatPoly<'c>>) -> Result<FloatPoly<'c>> {
        let FittedFactor { poly, powers, .. } = &self.factors[index];
        let is_linear = poly.space.variables == 1 && poly.total_degree() == 1 && poly.lead().1 == Precise::ONE;
        let mut partial = if powers[operand] == 0 {
            FloatPoly::zero(poly.space)
        } else if is_linear && self.shared().len() > 2 {
            // Among many roots, a division for each is far cheaper than a product for each.
            let product = whole.take().map_or_else(|| self.product(operand, None), Ok)?;
            whole.insert(product).deflate(-poly.coefficient(Monomial::ONE))?
        } else {
            self.product(operand, Some(index))?
        };
        partial.scale(Precise::real(powers[operand].into()));
        Ok(partial)
    }

    pub(super) fn linearise(
        &self,
        targets: Targets<'_, 'c>,
        tolerance: Tolerance,
        free: Free,
        emphasis: Emphasis,
    ) -> Result<Linear<'c>> {
        let core = targets[0].space.core;
        let real = targets.iter().all(|target| target.is_real()) && self.factors.iter().all(|f| f.poly.is_real());
        let (mut matrix, mut unknowns) = (ShiftMatrix::new(core, real)?, Buf::new(core));
        // With the longer factors first, the normal equations are a band with a narrow border.
        let size = |factors: &[FittedFactor]| factors.iter().map(|factor| factor.poly.terms.len()).sum::<usize>();
        let start = if size(self.shared()) >= size(&self.factors[..self.operands]) { self.operands } else { 0 };
        let mut wholes = [None, None];
        for index in (start..self.factors.len()).chain(0..start) {
            let (poly, is_shared) = (&self.factors[index].poly, index >= self.operands);
            if free == Free::Shared && !is_shared {
                continue;
            }
            let fixed = (free == Free::All && is_shared).then(|| poly.largest());
            let partials = [self.partial(0, index, &mut wholes[0])?, self.partial(1, index, &mut wholes[1])?];
            for term in (0..poly.terms.len()).filter(|&term| Some(term) != fixed) {
                matrix.push(poly.terms[term].0, &[(0, &partials[0]), (1, &partials[1])])?;
                unknowns.push((index, term))?;
            }
        }
        let norms = [targets[0].norm(), targets[targets.len() - 1].norm()];
        let weight = |&(operand, monomial): &(usize, Monomial)| {
            Ok(emphasis(operand, monomial) / tolerance.scale(targets[operand], norms[operand], monomial))
        };
        let weights = Buf::collect(core, matrix.rows.keys.iter().map(weight))?;
        matrix.weigh(&weights);
        Ok(Linear { solver: LeastSquares::new(matrix)?, unknowns, weights })
    }

    /// Sets the condition number (definition 2) from the Jacobian at this point.
    pub(super) fn measure(&mut self, linear: &Linear<'c>) -> Result<()> {
        let (solver, core) = (&linear.solver, self.factors[0].poly.space.core);
        let sizes = Buf::collect(core, self.factors.iter().map(|factor| Ok(factor.poly.norm())))?;
        let size = |column: usize| sizes[linear.unknowns[column / solver.matrix.width].0];
        let scales = Buf::collect(core, solver.norms.iter().enumerate().map(|(column, norm)| Ok(norm * size(column))))?;
        let least = solver.triangle().least_singular(&mut solver.triangle().random_vector()?, &scales, 6)?;
        self.condition = (1.0 / least).min(f64::MAX);
        Ok(())
    }

    /// As [`Self::measure`], for a structure that needs no refinement.
    pub(super) fn measured(mut self, targets: Targets<'_, 'c>, tolerance: Tolerance) -> Result<Self> {
        self.measure(&self.linearise(targets, tolerance, Free::All, &|_, _| 1.0)?)?;
        Ok(self)
    }
}
