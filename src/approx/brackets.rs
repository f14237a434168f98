//! Operands that were typed as products. The tolerance then belongs to the numbers in each bracket.
//!
//! So each bracket is taken apart on its own, and two share a factor only if their own gcd has it. The expansion, whose
//! roots may be far more sensitive, only measures the answer.

use super::discs::join_conjugates;
use super::evidence::Evidence;
use super::model::Model;
use super::monomial::Monomial;
use super::number::Precise;
use super::poly::FloatPoly;
use super::roots::all_roots;
use super::scaling::OUT_OF_RANGE;
use super::solve::{self, Depth, Solved};
use super::squarefree::InexactAlgorithm;
use super::tolerance::Tolerance;
use super::values::Values;
use crate::context::Buf;
use crate::error::Result;

/// A nonconstant base, and its exponent.
pub(crate) type Bracket<'c> = (FloatPoly<'c>, u32);

/// A polynomial, and the brackets that it was typed as, if any.
#[derive(Clone, Copy)]
pub(crate) struct Operand<'a, 'c> {
    pub whole: &'a FloatPoly<'c>,
    pub brackets: &'a [Bracket<'c>],
}

/// A monic square-free factor of some bracket.
struct Piece<'c> {
    poly: FloatPoly<'c>,
    powers: [u32; 2],
    /// What the tolerance of the brackets has grown to in it.
    tolerance: Tolerance,
    /// In one variable, its values and its roots.
    outline: Option<(Values<'c>, Buf<'c, Precise>)>,
}

impl<'c> Piece<'c> {
    fn new(mut poly: FloatPoly<'c>, powers: [u32; 2], tolerance: Tolerance) -> Result<Self> {
        let lead = poly.lead().1;
        poly.update(|_, value| (value / lead).rounded());
        let outline = || Ok((Values::of(&poly, tolerance)?, all_roots(&poly, true)?.0));
        Ok(Self { outline: (poly.space.variables == 1).then(outline).transpose()?, poly, powers, tolerance })
    }

    /// False only where no root of this is anywhere near being one of the other.
    fn may_divide(&self, other: &Self, size: f64) -> bool {
        let (Some((_, roots)), Some((values, _))) = (&self.outline, &other.outline) else { return true };
        roots.iter().any(|root| values.level(root.narrow(), true) <= (1e3 * size).max(libm::sqrt(size)))
    }
}

/// Coprime pieces whose powers make the operands.
pub(super) struct Pieces<'a, 'c> {
    operands: &'a [Operand<'a, 'c>],
    pieces: Buf<'c, Piece<'c>>,
    /// The worst of each step so far.
    evidence: Evidence,
}

impl<'a, 'c> Pieces<'a, 'c> {
    /// None where the operands are to be taken whole. None of them is zero.
    pub fn new(
        operands: &'a [Operand<'a, 'c>],
        tolerance: Tolerance,
        method: InexactAlgorithm,
    ) -> Result<Option<Self>> {
        if !tolerance.each || operands.iter().all(|operand| operand.brackets.is_empty()) {
            return Ok(None);
        }
        let pieces = Buf::new(operands[0].whole.space.core);
        let mut all = Self { operands, pieces, evidence: Evidence::exact(tolerance) };
        for (side, operand) in operands.iter().enumerate() {
            let whole = operand.brackets.is_empty().then_some((operand.whole, 1));
            for (base, exponent) in operand.brackets.iter().map(|(base, exponent)| (base, *exponent)).chain(whole) {
                let (model, evidence) = solve::factors(base, tolerance, Depth::Squarefree(method))?;
                let grown = all.note(evidence, tolerance, model.shared_degree() < base.total_degree());
                for factor in model.factors.into_iter().skip(1) {
                    let powers = core::array::from_fn(|k| if k == side { exponent * factor.powers[0] } else { 0 });
                    all.insert(Piece::new(factor.poly, powers, grown)?)?;
                }
            }
        }
        Ok(Some(all))
    }

    /// Takes in the evidence of a step, and returns the tolerance of its factors.
    fn note(&mut self, evidence: Evidence, tolerance: Tolerance, splits: bool) -> Tolerance {
        self.evidence.condition = self.evidence.condition.max(evidence.condition);
        self.evidence.forward_bound = self.evidence.forward_bound.max(evidence.forward_bound);
        self.evidence.contested |= evidence.contested;
        let grown = if splits { (self.evidence.tolerance * evidence.condition).min(1e-3) } else { 0.0 };
        Tolerance { size: grown.max(tolerance.size), ..tolerance }
    }

    fn insert(&mut self, mut new: Piece<'c>) -> Result<()> {
        for index in 0..self.pieces.len() {
            new.poly.space.core.poll()?;
            let old = &self.pieces[index];
            let tolerance = Tolerance { size: old.tolerance.size.max(new.tolerance.size), ..new.tolerance };
            if !old.may_divide(&new, tolerance.size) && !new.may_divide(old, tolerance.size) {
                continue;
            }
            let ((model, evidence), powers) = (solve::gcd(&old.poly, &new.poly, tolerance)?, old.powers);
            let part = |index: usize| model.factors[index].poly.copy();
            if model.shared()[0].poly.is_constant() {
                self.evidence.contested |= evidence.contested;
                continue;
            }
            let grown = self.note(evidence, tolerance, true);
            self.pieces[index] = Piece::new(part(2)?, [0, 1].map(|k| powers[k] + new.powers[k]), grown)?;
            if !part(0)?.is_constant() {
                self.pieces.push(Piece::new(part(0)?, powers, grown)?)?;
            }
            if part(1)?.is_constant() {
                return Ok(());
            }
            new = Piece::new(part(1)?, new.powers, grown)?;
        }
        self.pieces.push(new)
    }

    /// The leading coefficient of each operand, and no shared factor yet.
    fn units(&self) -> Result<Model<'c>> {
        let unit =
            |operand: &Operand<'_, 'c>| FloatPoly::term(operand.whole.space, Monomial::ONE, operand.whole.lead().1);
        Model::new(unit(&self.operands[0])?, self.operands.get(1).map(unit).transpose()?)
    }

    /// Rounds a model, and measures it against the expansions.
    fn finish(&self, mut model: Model<'c>) -> Result<Solved<'c>> {
        let mut evidence = self.evidence;
        model.factors.iter_mut().for_each(|factor| factor.poly.round());
        for (side, operand) in self.operands.iter().enumerate() {
            let error = operand.whole.minus(&model.product(side, None)?)?.norm() / operand.whole.norm();
            if !error.is_finite() {
                return Err(OUT_OF_RANGE);
            }
            evidence.backward_error = evidence.backward_error.max(error);
        }
        evidence.tolerance = evidence.tolerance.max(evidence.backward_error);
        model.condition = evidence.condition;
        Ok((model, evidence))
    }

    /// The part that both operands have, and the rest as a factor for each multiplicity in each.
    pub fn cancelled(&self) -> Result<Solved<'c>> {
        let mut model = self.units()?;
        for piece in self.pieces.iter() {
            let common = piece.powers[0].min(piece.powers[1]);
            for powers in [[common; 2], piece.powers.map(|power| power - common)] {
                if powers != [0; 2] {
                    model.include(piece.poly.copy()?, powers)?;
                }
            }
        }
        self.finish(model)
    }

    /// Two cofactors and the gcd.
    pub fn gcd(&self) -> Result<Solved<'c>> {
        let (mut model, space) = (self.units()?, self.operands[0].whole.space);
        let common = |piece: &Piece| piece.powers[0].min(piece.powers[1]);
        for side in 0..2 {
            let rest = self.pieces.iter().map(|piece| (&piece.poly, piece.powers[side] - common(piece)));
            model.factors[side].poly = model.factors[side].poly.times(&FloatPoly::product(space, rest)?)?;
        }
        model.push(FloatPoly::product(space, self.pieces.iter().map(|piece| (&piece.poly, common(piece))))?, [1, 1])?;
        self.finish(model)
    }

    /// The factors of one operand.
    pub fn factors(mut self, depth: Depth) -> Result<Solved<'c>> {
        if let Depth::Squarefree(_) = depth {
            return self.cancelled();
        }
        let (mut model, whole) = (self.units()?, self.operands[0].whole);
        for piece in core::mem::replace(&mut self.pieces, Buf::new(whole.space.core)).iter() {
            // The multiplicities are settled, so in one variable the grown tolerance only widens the discs.
            let size = if whole.space.variables == 1 { self.evidence.tolerance } else { piece.tolerance.size };
            let depth = if whole.is_real() || whole.space.variables > 1 { depth } else { Depth::Linear };
            let (parts, evidence) = solve::factors(&piece.poly, Tolerance { size, ..piece.tolerance }, depth)?;
            self.note(evidence, piece.tolerance, false);
            for mut factor in parts.factors.into_iter().skip(1) {
                factor.powers[0] *= piece.powers[0];
                factor.radius *= piece.tolerance.size / size;
                model.factors.push(factor)?;
            }
        }
        // Complex brackets may have a real product.
        let joins = depth == Depth::Irreducible && whole.is_real() && whole.space.variables == 1;
        self.finish(if joins { join_conjugates(model)? } else { model })
    }
}
