//! Running a program in any algebra, and reading it as a product of powers.

use core::ops::Range;

use super::{Located, Number, Op, Parsed, Syntax, join, limits};
use crate::context::Buf;
use crate::error::{Fault, Result, Status};

pub(crate) const NO_IMAGINARY: Fault =
    fault!(Syntax, "I is the imaginary unit, which this ring lacks; if it is a variable, rename it");

/// What a kind of value must supply to be read from text. Operands come by value, so that a long sum can
/// grow in place.
pub(crate) trait Algebra {
    type Value;

    fn number(&self, number: Number) -> Result<Self::Value>;
    /// The index is into `Syntax::variables`.
    fn variable(&self, index: usize) -> Result<Self::Value>;
    fn negate(&self, a: Self::Value) -> Result<Self::Value>;
    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn multiply(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn divide(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn power(&self, a: Self::Value, exponent: u64) -> Result<Self::Value>;

    fn imaginary(&self) -> Result<Self::Value> {
        Err(NO_IMAGINARY)
    }
}

/// A subexpression of a product, and the power to which the product holds it.
pub(crate) struct PowerOf {
    pub nodes: Range<usize>,
    pub exponent: u64,
    /// Where its `/` stands, if it is a divisor.
    pub divides: Option<usize>,
}

pub(super) const UNBALANCED: Fault = fault!(Internal, "a postfix program is unbalanced");

impl<'c> Syntax<'c, '_> {
    /// The value of the expression in these nodes.
    pub fn evaluate<A: Algebra>(&self, nodes: Range<usize>, algebra: &A) -> Parsed<A::Value> {
        // The top of the stack stays outside it, so that a lone number allocates nothing.
        let mut below: Buf<A::Value> = Buf::new(self.core);
        let mut top = None;
        for (index, &node) in self.nodes[nodes].iter().enumerate() {
            if index % 1024 == 1023 {
                self.core.poll()?;
            }
            let mut left = || below.pop().ok_or(UNBALANCED);
            let value = match (node.op, top.take()) {
                (Op::Negate, Some(a)) => algebra.negate(a),
                (Op::Invert, _) => Err(super::exponent::NEGATIVE),
                (Op::Power(high, low), Some(a)) => algebra.power(a, join(high, low)),
                (Op::Add, Some(b)) => algebra.add(left()?, b),
                (Op::Subtract, Some(b)) => algebra.negate(b).and_then(|b| algebra.add(left()?, b)),
                (Op::Multiply, Some(b)) => algebra.multiply(left()?, b),
                (Op::Divide, Some(b)) => algebra.divide(left()?, b),
                (leaf, previous) => {
                    previous.map_or(Ok(()), |value| below.push(value))?;
                    match leaf {
                        Op::Number(len) => algebra.number(self.number(node, len)),
                        Op::Implied(one) => algebra.number(Number::new(if one { "1" } else { "0" })),
                        Op::Variable(index) => algebra.variable(index as usize),
                        Op::Imaginary => algebra.imaginary(),
                        _ => Err(UNBALANCED),
                    }
                }
            };
            top = Some(value.map_err(|fault| locate(fault, node.at as usize))?);
        }
        Ok(top.ok_or(UNBALANCED)?)
    }

    /// Whether `I` stands anywhere in the text.
    pub fn has_imaginary(&self) -> bool {
        self.nodes.iter().any(|node| node.op == Op::Imaginary)
    }

    /// Whether the expression holds a division.
    pub fn divides(&self, nodes: Range<usize>) -> bool {
        self.nodes[nodes].iter().any(|node| node.op == Op::Divide)
    }

    /// The expression as a product of powers, and whether its sign is minus.
    pub fn bases(&self, nodes: Range<usize>) -> Parsed<(Buf<'c, PowerOf>, bool)> {
        let (mut bases, mut negative) = (Buf::new(self.core), false);
        let mut exponents = Buf::from_slice(self.core, &[1u64])?;
        let mut end = nodes.end;
        while let Some(exponent) = exponents.pop() {
            let (op, at) = (self.nodes[end - 1].op, self.nodes[end - 1].at as usize);
            match op {
                Op::Multiply => exponents.extend_from_slice(&[exponent; 2])?,
                Op::Negate => {
                    negative ^= exponent % 2 == 1;
                    exponents.push(exponent)?;
                }
                Op::Power(high, low) if join(high, low) > 0 => {
                    let product = exponent.checked_mul(join(high, low)).filter(|&total| total <= limits::EXPONENT);
                    exponents.push(product.ok_or_else(|| limits::large_exponent(self.core).at(at))?)?;
                }
                _ => {
                    let divides = (op == Op::Divide).then_some(at);
                    if divides.is_some() {
                        end -= 1;
                        exponents.push(exponent)?;
                    }
                    let start = self.start_of(end);
                    bases.push(PowerOf { nodes: start..end, exponent, divides })?;
                    end = start + 1;
                }
            }
            end -= 1;
        }
        Ok((bases, negative))
    }
}

/// Running out of memory or time is no fault of the place where it happened.
pub(super) fn locate(fault: Fault, at: usize) -> Located {
    if fault.is(Status::OutOfMemory) || fault.is(Status::Cancelled) { fault.into() } else { fault.at(at) }
}
