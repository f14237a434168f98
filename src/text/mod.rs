//! Syntax alone: text becomes a flat postfix program, with no ring in sight.
//!
//! Nothing here recurses, and the time is linear in the text. What could be read in two ways is refused.

mod cells;
mod doubts;
mod estimate;
mod evaluate;
mod exponent;
mod infix;
mod layout;
mod lexer;
pub(crate) mod limits;
mod lists;
mod masks;
mod names;
mod natural;
mod number;
mod quotient;
mod rows;
mod wrappers;

use core::ops::Range;

use crate::context::{Buf, Core};
use crate::error::Fault;

pub(crate) use estimate::Estimate;
pub(crate) use evaluate::Algebra;
#[cfg(feature = "alloc")]
pub(crate) use evaluate::NO_IMAGINARY;
#[cfg(feature = "alloc")]
pub(crate) use lexer::refuse_floor_division;
pub(crate) use names::{is_name, is_variable, natural_order, spelling};
pub(crate) use natural::parse_natural;
pub(crate) use number::Number;
pub(crate) use quotient::{Arithmetic, Quotients};

/// How a text is written. Lists and masks are polynomials in `x`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `3x^2 + 1`, as typed, or pasted from an algebra system or from LaTeX.
    #[default]
    Infix,
    /// Singular's short form, in which `x2y` is `x^2*y`.
    Singular,
    /// FLINT's `3  1 5 1`: the length, an optional modulus, and the coefficients from the lowest.
    Flint,
    /// NTL's `[1 5 1]`, from the lowest coefficient. Also its `0x701` over GF(2), and its lists of lists over an extension.
    Ntl,
    /// A list of coefficients from the highest.
    HighFirst,
    /// A list of coefficients from the lowest.
    LowFirst,
    /// A hexadecimal mask of every term over GF(2).
    Hex,
    /// A CRC constant of this width: a mask without the top term.
    Crc(u32),
    /// A CRC constant of this width, with its bits reversed.
    CrcReflected(u32),
    /// Koopman's notation: a mask without the constant term.
    Koopman,
    /// What PARI/GP prints and reads: infix text with `2.0 E-5` and `Pol([1, 2, 1])`.
    Pari,
}

impl Format {
    /// Whether the format, and not the text, names the variable.
    pub(crate) fn is_list(self) -> bool {
        !matches!(self, Self::Infix | Self::Singular | Self::Pari)
    }
}

/// A fault, and the byte of the text that it is about.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Located {
    pub fault: Fault,
    pub at: Option<usize>,
}

impl From<Fault> for Located {
    fn from(fault: Fault) -> Self {
        Self { fault, at: None }
    }
}

impl Fault {
    pub(crate) fn at(self, at: usize) -> Located {
        Located { fault: self, at: Some(at) }
    }
}

pub(crate) type Parsed<T> = Result<T, Located>;

/// One step of a postfix program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Op {
    /// The literal of this many bytes at the node's position.
    Number(u32),
    /// A small number that the format implies.
    Implied(bool),
    Variable(u32),
    Imaginary,
    Negate,
    /// What a negative exponent adds after its power.
    Invert,
    /// The high and low halves of the exponent, which keeps a node small.
    Power(u32, u32),
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Op {
    fn power(exponent: u64) -> Self {
        Self::Power((exponent >> 32) as u32, exponent as u32)
    }

    fn operands(self) -> usize {
        match self {
            Self::Number(_) | Self::Implied(_) | Self::Variable(_) | Self::Imaginary => 0,
            Self::Negate | Self::Invert | Self::Power(..) => 1,
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide => 2,
        }
    }
}

fn join(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

#[derive(Clone, Copy)]
struct Node {
    op: Op,
    at: u32,
}

/// A variable, and where it first stands.
#[derive(Clone, Copy)]
pub(crate) struct Name<'t> {
    pub text: &'t str,
    pub at: usize,
}

/// The expressions of one text, which share their variables.
pub(crate) struct Syntax<'c, 't> {
    core: &'c Core,
    text: &'t str,
    nodes: Buf<'c, Node>,
    /// The nodes of each expression.
    pub operands: Buf<'c, Range<usize>>,
    /// In natural order.
    pub variables: Buf<'c, Name<'t>>,
    /// The decimal digits of the modulus that the text names, and their position.
    pub modulus: Option<(&'t str, usize)>,
    /// Whether a number has a decimal point or a negative power of ten.
    pub has_decimals: bool,
    /// The polynomial that the text names as a modulus, and its position.
    pub extension: Option<(&'t str, usize)>,
    /// Whether each expression is a bare list of one entry, so that all may be one row of a spreadsheet.
    pub is_row: bool,
    /// The first place of each kind of doubt.
    doubts: [Option<u32>; doubts::KINDS],
}

impl<'c, 't> Syntax<'c, 't> {
    /// Reads expressions that `;` separates, or with `is_one` a list whose entries it does. The `known` names count as
    /// standing alone in the text, and the generator is among them.
    pub fn parse(
        core: &'c Core,
        text: &'t str,
        (format, is_one): (Format, bool),
        known: &[&'t str],
        generator: Option<&'t str>,
    ) -> Parsed<Self> {
        let mut program = Self::empty(core, text)?;
        match format {
            Format::Infix => infix::parse(&mut program, lexer::Dialect::Plain, known)?,
            Format::Singular => infix::parse(&mut program, lexer::Dialect::Singular, known)?,
            Format::Pari => infix::parse(&mut program, lexer::Dialect::Pari, known)?,
            _ => lists::parse(&mut program, format, generator, is_one)?,
        }
        if program.operands.is_empty() {
            return Err(fault!(Syntax, "the input is empty").into());
        }
        Ok(program)
    }

    fn empty(core: &'c Core, text: &'t str) -> Parsed<Self> {
        if text.len() > limits::TEXT_BYTES {
            return Err(limits::long_text(core).into());
        }
        let (nodes, operands, variables) = (Buf::new(core), Buf::new(core), Buf::new(core));
        let (modulus, extension, doubts) = (None, None, [None; doubts::KINDS]);
        Ok(Self {
            core,
            text,
            nodes,
            operands,
            variables,
            modulus,
            has_decimals: false,
            extension,
            is_row: false,
            doubts,
        })
    }

    pub fn source(&self) -> &'t str {
        self.text
    }

    /// The index of the variable with this name.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        names::find(&self.variables, name).ok()
    }

    /// The most digits that any number is written with, after its leading zeros.
    #[cfg(feature = "alloc")]
    pub fn significant_digits(&self) -> usize {
        let counts = self.nodes.iter().filter_map(|node| {
            let Op::Number(len) = node.op else { return None };
            let mantissa = self.text[node.at as usize..][..len as usize].split(number::MARKS).next()?;
            Some(mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count())
        });
        counts.max().unwrap_or(0)
    }

    /// Without zeros at either end: the most digits of any number, and the fewest of a decimal that has three or more. The
    /// first is 0 if all are written as whole numbers.
    #[cfg(feature = "alloc")]
    pub fn rounded_digits(&self) -> [usize; 2] {
        let counts = self.nodes.iter().filter_map(|&node| {
            let Op::Number(len) = node.op else { return None };
            let number = self.number(node, len);
            let places = number.digits().skip_while(|&digit| digit == 0).zip(1..).filter(|digit| digit.0 > 0);
            Some((places.last()?.1, number.scale))
        });
        let most = counts.clone().map(|count| count.0).max().filter(|_| counts.clone().any(|count| count.1 != 0));
        let fewest = counts.filter(|&(digits, scale)| scale < 0 && digits >= 3).map(|count| count.0).min();
        [most.unwrap_or(0), fewest.unwrap_or(usize::MAX)]
    }

    /// The position of the first number among these nodes that is not written as 0 or 1.
    pub fn first_beyond_bit(&self, nodes: Range<usize>) -> Option<usize> {
        let is_bit = |at: usize, len: u32| matches!(self.text[at..][..len as usize].trim_start_matches('0'), "" | "1");
        let mut places = self.nodes[nodes].iter().map(|node| (node.op, node.at as usize));
        places.find(|&(op, at)| matches!(op, Op::Number(len) if !is_bit(at, len))).map(|(_, at)| at)
    }

    fn emit(&mut self, op: Op, at: usize) -> Parsed<()> {
        if self.nodes.len().is_multiple_of(1 << 14) {
            self.core.poll()?;
        }
        Ok(self.nodes.push(Node { op, at: at as u32 })?)
    }

    fn emit_number(&mut self, at: usize, len: usize) -> Parsed<()> {
        self.has_decimals |= self.text[at..at + len].contains(['.', '-']);
        self.emit(Op::Number(len as u32), at)
    }

    /// Multiplies the last value by a power of a variable, and applies `op` to the sum before it and that term.
    fn add_term(&mut self, op: Op, variable: u32, power: usize, at: usize) -> Parsed<()> {
        [Op::Variable(variable), Op::power(power as u64), Op::Multiply, op]
            .into_iter()
            .try_for_each(|op| self.emit(op, at))
    }

    fn number(&self, node: Node, len: u32) -> Number<'t> {
        Number::new(&self.text[node.at as usize..][..len as usize])
    }

    /// Ends the expression that the nodes since the last one make.
    fn end_operand(&mut self) -> Parsed<()> {
        let start = self.operands.last().map_or(0, |last| last.end);
        Ok(self.operands.push(start..self.nodes.len())?)
    }

    fn set_modulus(&mut self, digits: &'t str, at: usize) -> Parsed<()> {
        match self.modulus.get_or_insert((digits, at)) {
            (first, _) if first.trim_start_matches('0') == digits.trim_start_matches('0') => Ok(()),
            _ => Err(fault!(Mismatch, "this modulus conflicts with an earlier one").at(at)),
        }
    }

    /// Where the subexpression that ends just before the node `end` starts.
    fn start_of(&self, end: usize) -> usize {
        let (mut start, mut wanted) = (end, 1);
        while wanted > 0 {
            start -= 1;
            wanted = wanted - 1 + self.nodes[start].op.operands();
        }
        start
    }
}
