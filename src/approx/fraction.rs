//! Cancelling the near-common factors of a fraction.

use super::gcd::gcd;
use super::model::Model;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::squarefree::{InexactAlgorithm, squarefree};
use super::tolerance::Tolerance;
use crate::error::Result;

/// Two constant cofactors, the gcd, and the square-free factors of what is left of each operand.
///
/// The cofactors of a gcd are less accurate than the data, so their structure is sought at wider tolerances
/// first. Refining everything at once against the operands decides.
pub(super) fn cancel<'c>(n: &FloatPoly<'c>, d: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Model<'c>> {
    let (triplet, problem) = (gcd(n, d, tolerance)?, Fitting { targets: &[n, d], tolerance });
    let assemble = |inner: Option<Tolerance>| {
        let mut model = Model::new(FloatPoly::one(n.space)?, Some(FloatPoly::one(n.space)?))?;
        model.push(triplet.shared()[0].poly.copy()?, [1, 1])?;
        for (side, powers) in [[1, 0], [0, 1]].into_iter().enumerate() {
            let mut cofactor = triplet.factors[side].poly.copy()?;
            cofactor.trim();
            match inner {
                _ if cofactor.is_constant() => model.factors[side].poly = cofactor,
                None => model.push(cofactor, powers)?,
                Some(inner) => {
                    let mut parts = squarefree(&cofactor, inner, InexactAlgorithm::Auto)?.factors.into_iter();
                    parts.next().into_iter().for_each(|unit| model.factors[side].poly = unit.poly);
                    parts.try_for_each(|part| model.push(part.poly, powers.map(|power| power * part.powers[0])))?;
                }
            }
        }
        Ok(model)
    };
    let growths: &[f64] = if triplet.shared()[0].poly.is_constant() { &[1.0] } else { &[1e6, 1e4, 1e2, 1.0, 1e-2] };
    for size in growths.iter().map(|growth| growth * tolerance.size).filter(|&size| size <= tolerance.size.max(1e-2)) {
        if let Some(model) = problem.confirm(assemble(Some(Tolerance { size, ..tolerance }))?)? {
            return Ok(model);
        }
    }
    assemble(None)?.measured(problem.targets, tolerance)
}
