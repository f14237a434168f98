//! Reading an expression that may divide by polynomials.

use core::ops::Range;

use super::evaluate::{UNBALANCED, locate};
use super::{Op, Parsed, Syntax, join, limits};
use crate::context::Buf;
use crate::error::Result;

/// What is done to quotients. Each step takes the last one or two that have been made, and leaves its own.
pub(crate) enum Arithmetic {
    Negate,
    Invert,
    Power(u64),
    Add,
    Multiply,
}

/// A stack of quotients.
pub(crate) trait Quotients {
    /// Puts the polynomial in these nodes below this many others.
    fn insert(&mut self, nodes: Range<usize>, below: usize) -> Parsed<()>;

    fn apply(&mut self, step: Arithmetic) -> Result<()>;
}

/// A subexpression that waits for its operator.
#[derive(Clone, Copy)]
struct Pending {
    start: usize,
    has_variable: bool,
    /// Whether it is on the stack. Otherwise it is a polynomial, which may still become part of a larger one.
    is_made: bool,
}

/// A subexpression of a quotient of products, and the power to which the whole holds it.
pub(crate) struct QuotientBase {
    pub nodes: Range<usize>,
    pub exponent: u64,
    pub is_below: bool,
    /// Where a sign stands that divides by it, so that it must not be zero.
    pub divides: Option<usize>,
}

impl<'c> Syntax<'c, '_> {
    /// The expression as a quotient of products of powers, and whether its sign is minus.
    pub fn quotient_bases(&self, nodes: Range<usize>) -> Parsed<(Buf<'c, QuotientBase>, bool)> {
        let (mut bases, mut negative, mut end) = (Buf::new(self.core), false, nodes.end);
        let mut waiting = Buf::from_slice(self.core, &[(1u64, false, None)])?;
        while let Some(own @ (exponent, is_below, divides)) = waiting.pop() {
            let (op, at) = (self.nodes[end - 1].op, self.nodes[end - 1].at as usize);
            let inverse = (exponent, !is_below, Some(at));
            match op {
                Op::Multiply => waiting.extend_from_slice(&[own; 2])?,
                Op::Divide => waiting.extend_from_slice(&[own, inverse])?,
                Op::Invert => waiting.push(inverse)?,
                Op::Negate => waiting.push(own).map(|()| negative ^= exponent % 2 == 1)?,
                Op::Power(high, low) if join(high, low) > 0 => {
                    let product = exponent.checked_mul(join(high, low)).filter(|&total| total <= limits::EXPONENT);
                    waiting.push((
                        product.ok_or_else(|| limits::large_exponent(self.core).at(at))?,
                        is_below,
                        divides,
                    ))?;
                }
                _ => {
                    let start = self.start_of(end);
                    bases.push(QuotientBase { nodes: start..end, exponent, is_below, divides })?;
                    end = start + 1;
                }
            }
            end -= 1;
        }
        Ok((bases, negative))
    }

    /// Leaves the expression in these nodes on the stack. Each largest part that is a polynomial is expanded whole.
    pub fn as_quotient(&self, nodes: Range<usize>, stack: &mut dyn Quotients) -> Parsed<()> {
        let mut waiting = Buf::<Pending>::new(self.core);
        for index in nodes.clone() {
            let (op, at) = (self.nodes[index].op, self.nodes[index].at as usize);
            let first = waiting.len().checked_sub(op.operands()).ok_or(UNBALANCED)?;
            let operands = &waiting[first..];
            let divides = op == Op::Invert || (op == Op::Divide && operands[1].has_variable);
            let own = Pending {
                start: operands.first().map_or(index, |operand| operand.start),
                has_variable: matches!(op, Op::Variable(_)) || operands.iter().any(|operand| operand.has_variable),
                is_made: divides || operands.iter().any(|operand| operand.is_made),
            };
            if own.is_made {
                self.core.poll()?;
                for (place, operand) in operands.iter().enumerate().filter(|(_, operand)| !operand.is_made) {
                    let next = operands.get(place + 1);
                    let end = next.map_or(index, |next| next.start);
                    stack.insert(operand.start..end, next.is_some_and(|next| next.is_made).into())?;
                }
                let steps = match op {
                    Op::Negate => [Some(Arithmetic::Negate), None],
                    Op::Invert => [Some(Arithmetic::Invert), None],
                    Op::Power(high, low) => [Some(Arithmetic::Power(join(high, low))), None],
                    Op::Add => [Some(Arithmetic::Add), None],
                    Op::Subtract => [Some(Arithmetic::Negate), Some(Arithmetic::Add)],
                    Op::Divide => [Some(Arithmetic::Invert), Some(Arithmetic::Multiply)],
                    _ => [Some(Arithmetic::Multiply), None],
                };
                steps
                    .into_iter()
                    .flatten()
                    .try_for_each(|step| stack.apply(step))
                    .map_err(|fault| locate(fault, at))?;
            }
            waiting.truncate(first);
            waiting.push(own)?;
        }
        if waiting.iter().all(|whole| whole.is_made) { Ok(()) } else { stack.insert(nodes, 0) }
    }
}
