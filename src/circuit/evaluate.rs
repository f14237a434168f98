//! Polynomials in, polynomials out: the operands are checked and embedded, and the gates run level by level.

use super::scalars::Dyn;
use super::{Design, Gate, Graph};
use crate::context::Buf;
use crate::error::{Fault, Result};

pub(super) const BY_ZERO: Fault = fault!(DivisionByZero, "a gate divides by zero");

impl<'c, P> Graph<'c, P> {
    /// Each run of gates of one level and operation, with the wire of its first.
    pub(super) fn runs(&self) -> impl Iterator<Item = (usize, &[Gate])> {
        let starts = [0].into_iter().chain(self.levels.iter().copied());
        let levels = starts.zip(self.levels.iter()).map(|(start, &end)| &self.gates[start as usize..end as usize]);
        levels.flat_map(|level| level.chunk_by(|a, b| a.op == b.op)).scan(self.first_gate(), |wire, run| {
            *wire += run.len();
            Some((*wire - run.len(), run))
        })
    }

    pub(super) fn output_wires(&self) -> impl Iterator<Item = usize> {
        self.outputs.iter().flat_map(|wires| wires.iter()).map(|&wire| wire as usize)
    }

    /// Refuses an operand that the circuit does not take in this place.
    fn check(&self, field: Dyn<'_, 'c, P>, place: usize, len: usize, operand: &P) -> Result<()> {
        let is_one = |index: usize| {
            Ok::<_, Fault>(field.is_zero(&field.sub(&field.coefficient(operand, index)?, &field.one()?)?))
        };
        let (degree, wanted) = (field.degree(operand), len as u64 - 1);
        let is_exact = matches!(
            (self.design, place),
            (Design::Outer { .. } | Design::Complete { .. }, _) | (Design::Taylor { .. }, 1)
        );
        if degree > wanted || (is_exact && degree < wanted) {
            let wrong = fault!(InvalidArgument, "the input has degree {}, and the circuit is for degree {}");
            return Err(field.core().fail(wrong, [degree, wanted]));
        }
        match (self.design, place) {
            (Design::Root { .. }, _) if !is_one(0)? => {
                Err(fault!(InvalidArgument, "the series must have constant term 1"))
            }
            (Design::Taylor { .. }, 1) if !is_one(len - 1)? => Err(fault!(InvalidArgument, "the base must be monic")),
            _ => Ok(()),
        }
    }

    /// The results for each run of operands. A decomposition that does not exist has none.
    pub fn evaluate(&self, field: Dyn<'_, 'c, P>, operands: &[&P]) -> Result<Buf<'c, Buf<'c, P>>> {
        let (core, arity) = (field.core(), self.design.operands().count());
        if !operands.len().is_multiple_of(arity) {
            let wrong = fault!(InvalidArgument, "the circuit takes its operands {} at a time, and was given {}");
            return Err(core.fail(wrong, [arity as u64, operands.len() as u64]));
        }
        let (runs, mut results) = (operands.len().checked_div(arity).unwrap_or(1), Buf::new(core));
        field.extended(self.modulus.as_ref(), &mut |tower| {
            let mut inputs = Buf::new(core);
            for ((place, len), operand) in self.design.operands().enumerate().cycle().zip(operands) {
                self.check(field, place, len, operand)?;
                let operand = (tower.embed)(operand)?;
                (0..len).try_for_each(|index| inputs.push(tower.big.coefficient(&operand, index)?))?;
            }
            let values = tower.big.run(self, &inputs, runs)?;
            let mut rest = &values[..];
            for _ in 0..runs {
                let mut polys = Buf::new(core);
                for wires in self.outputs.iter() {
                    let poly =
                        (tower.project)(&tower.big.assemble(rest.split_off(..wires.len()).unwrap_or_default())?)?;
                    let poly = poly.ok_or(fault!(InvalidArgument, "the circuit gives a value outside its field"))?;
                    if !(field.is_zero(&poly) && matches!(self.design, Design::Outer { .. } | Design::Complete { .. }))
                    {
                        polys.push(poly)?;
                    }
                }
                results.push(polys)?;
            }
            Ok(())
        })?;
        Ok(results)
    }
}
