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

/// A monic factor of some bracket.
struct Piece<'c> {
    poly: FloatPoly<'c>,
    powers: [u32; 2],
    /// What the tolerance of the brackets has grown to in it.
    tolerance: Tolerance,
    /// Whether it is a whole bracket.
    is_typed: bool,
    /// In one variable, its values and its roots.
    outline: Option<(Values<'c>, Buf<'c, Precise>)>,
}

impl<'c> Piece<'c> {
    fn new(mut poly: FloatPoly<'c>, powers: [u32; 2], tolerance: Tolerance) -> Result<Self> {
        let lead = poly.lead().1;
        poly.update(|_, value| (value / lead).rounded());
        let outline = || Ok((Values::of(&poly, tolerance)?, all_roots(&poly, true)?.0));
        Ok(Self {
            outline: (poly.space.variables == 1).then(outline).transpose()?,
            poly,
            powers,
            tolerance,
            is_typed: false,
        })
    }

    /// The power that both operands have.
    fn common(&self) -> u32 {
        self.powers[0].min(self.powers[1])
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
        let (mut first, repeats) = Self::of_bases(operands, tolerance, method, false)?;
        if operands.len() == 1 || !repeats {
            return Ok(Some(first));
        }
        // Roots that one bracket merges on its own may be, each of them, roots of the other operand.
        let (second, _) = Self::of_bases(operands, tolerance, method, true)?;
        let common =
            |all: &Self| all.pieces.iter().map(|piece| piece.common() * piece.poly.total_degree()).sum::<u32>();
        if common(&second) > common(&first) {
            first = second;
        }
        Ok(Some(first))
    }

    /// Also says whether a factor repeats within a bracket. With `crosses`, the gcds across the operands come before that.
    fn of_bases(
        operands: &'a [Operand<'a, 'c>],
        tolerance: Tolerance,
        method: InexactAlgorithm,
        crosses: bool,
    ) -> Result<(Self, bool)> {
        let (core, mut repeats) = (operands[0].whole.space.core, false);
        let mut all = Self { operands, pieces: Buf::new(core), evidence: Evidence::exact(tolerance) };
        for (side, operand) in operands.iter().enumerate() {
            let whole = (operand.brackets.is_empty() && !operand.whole.is_constant()).then_some((operand.whole, 1));
            for (base, exponent) in operand.brackets.iter().map(|(base, exponent)| (base, *exponent)).chain(whole) {
                let powers = core::array::from_fn(|k| if k == side { exponent } else { 0 });
                let piece = Piece { is_typed: true, ..Piece::new(base.copy()?, powers, tolerance)? };
                if crosses && side == 1 { all.insert(piece, true) } else { all.pieces.push(piece) }?;
            }
        }
        for base in core::mem::replace(&mut all.pieces, Buf::new(core)).into_iter() {
            let (model, evidence) = solve::factors(&base.poly, base.tolerance, Depth::Squarefree(method))?;
            let splits = model.shared_degree() < base.poly.total_degree();
            let grown = all.note(evidence, base.tolerance, splits);
            repeats |= splits;
            for factor in model.factors.into_iter().skip(1) {
                let piece = Piece::new(factor.poly, base.powers.map(|power| power * factor.powers[0]), grown)?;
                all.insert(Piece { is_typed: base.is_typed && !splits, ..piece }, false)?;
            }
        }
        Ok((all, repeats))
    }

    /// Takes in the evidence of a step, and returns the tolerance of its factors.
    fn note(&mut self, evidence: Evidence, tolerance: Tolerance, splits: bool) -> Tolerance {
        self.evidence.condition = self.evidence.condition.max(evidence.condition);
        self.evidence.forward_bound = self.evidence.forward_bound.max(evidence.forward_bound);
        self.evidence.contested |= evidence.contested;
        let grown = if splits { (self.evidence.tolerance * evidence.condition).min(1e-3) } else { 0.0 };
        Tolerance { size: grown.max(tolerance.size), ..tolerance }
    }

    /// Splits off what `new` shares with each piece, or with `across` each that belongs to the first operand alone.
    fn insert(&mut self, mut new: Piece<'c>, across: bool) -> Result<()> {
        for index in 0..self.pieces.len() {
            new.poly.space.core.poll()?;
            let old = &self.pieces[index];
            // The last digit of a number may be a tenth of the tolerance, and two brackets of a product were typed apart.
            let is_twin = old.is_typed && new.is_typed && old.powers.map(|k| k == 0) == new.powers.map(|k| k == 0);
            let size = old.tolerance.size.max(new.tolerance.size);
            let tolerance =
                Tolerance { size: if is_twin { (0.1 * size).max(size.min(1e-15)) } else { size }, ..new.tolerance };
            if (across && old.powers[1] > 0) || (!old.may_divide(&new, size) && !new.may_divide(old, size)) {
                continue;
            }
            let ((model, evidence), powers) = (solve::gcd(&old.poly, &new.poly, tolerance)?, old.powers);
            let part = |index: usize| model.factors[index].poly.copy();
            if model.shared()[0].poly.is_constant() {
                self.evidence.contested |= evidence.contested;
                continue;
            }
            self.evidence.contested |= is_twin && evidence.backward_error > 1e-14;
            let grown = self.note(evidence, Tolerance { size, ..tolerance }, true);
            let is_typed = is_twin && part(0)?.is_constant() && part(1)?.is_constant();
            self.pieces[index] =
                Piece { is_typed, ..Piece::new(part(2)?, [0, 1].map(|k| powers[k] + new.powers[k]), grown)? };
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
        for factor in model.factors.iter_mut() {
            if self.operands.iter().all(|operand| operand.whole.is_real()) {
                factor.poly.drop_imaginary_dust();
            }
            factor.poly.round();
        }
        for (side, operand) in self.operands.iter().enumerate() {
            let error = operand.whole.minus(&model.product(side, None)?)?.norm() / operand.whole.norm();
            if !error.is_finite() {
                return Err(OUT_OF_RANGE);
            }
            evidence.backward_error = evidence.backward_error.max(error);
        }
        model.condition = evidence.condition;
        Ok((model, evidence))
    }

    /// The part that both operands have, and the rest as a factor for each multiplicity in each.
    pub fn cancelled(&self) -> Result<Solved<'c>> {
        let mut model = self.units()?;
        for piece in self.pieces.iter() {
            let common = piece.common();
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
        for side in 0..2 {
            let rest = self.pieces.iter().map(|piece| (&piece.poly, piece.powers[side] - piece.common()));
            model.factors[side].poly = model.factors[side].poly.times(&FloatPoly::product(space, rest)?)?;
        }
        model
            .push(FloatPoly::product(space, self.pieces.iter().map(|piece| (&piece.poly, piece.common())))?, [1, 1])?;
        self.finish(model)
    }

    /// The factors of each piece.
    pub fn factors(mut self, depth: Depth) -> Result<Solved<'c>> {
        if let Depth::Squarefree(_) = depth {
            return self.cancelled();
        }
        let (mut model, whole) = (self.units()?, self.operands[0].whole);
        for piece in core::mem::replace(&mut self.pieces, Buf::new(whole.space.core)).iter() {
            let depth = if whole.is_real() || whole.space.variables > 1 { depth } else { Depth::Linear };
            let (parts, evidence) = solve::parts(&piece.poly, piece.tolerance, depth)?;
            self.note(evidence, piece.tolerance, false);
            for mut factor in parts.factors.into_iter().skip(1) {
                factor.powers = piece.powers.map(|power| power * factor.powers[0]);
                model.factors.push(factor)?;
            }
        }
        // Complex brackets may have a real product.
        let joins = depth == Depth::Irreducible && whole.is_real() && whole.space.variables == 1;
        self.finish(if joins { join_conjugates(model)? } else { model })
    }
}
