//! One entry of a list: a real or complex number, as programs and spreadsheets write it.

use super::lexer::{Lexer, is_minus, run};
use super::number::{Exponents, literal_len};
use super::{Op, Parsed, Syntax};

/// A signed number: the position and lengths of its numerator and denominator. With no numerator it is 1.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub negative: bool,
    pub at: u32,
    pub len: u32,
    pub below: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub real: Option<Part>,
    pub imaginary: Option<Part>,
    /// Whether a space comes before the sign of the imaginary part and none after, as if it were an entry of its own.
    pub is_padded: bool,
}

fn pass(lexer: &mut Lexer, word: &str) -> bool {
    let found = lexer.rest().starts_with(word);
    lexer.at += if found { word.len() } else { 0 };
    found
}

fn pass_spaces(lexer: &mut Lexer) -> bool {
    let len = run(lexer.rest(), |sign| sign == ' ');
    lexer.at += len;
    len > 0
}

/// Whether it is a minus sign, if there is a sign.
fn sign(lexer: &mut Lexer) -> Option<bool> {
    let sign = lexer.rest().chars().next().filter(|&sign| sign == '+' || is_minus(sign))?;
    lexer.at += sign.len_utf8();
    Some(sign != '+')
}

/// A number after its sign, and the letter of the imaginary unit if one follows.
fn part(lexer: &mut Lexer, negative: bool) -> Option<(Part, Option<u8>)> {
    let (at, bytes) = (lexer.at as u32, lexer.rest().as_bytes());
    let len = literal_len(bytes, Exponents::Fortran);
    let below =
        if len > 0 && bytes.get(len) == Some(&b'/') { literal_len(&bytes[len + 1..], Exponents::Plain) } else { 0 };
    let end = len + below + usize::from(below > 0);
    let star = usize::from(len > 0 && bytes.get(end) == Some(&b'*'));
    let unit = match bytes[end + star..] {
        [b'i' | b'j' | b'I' | b'J', next, ..] if next.is_ascii_alphanumeric() => None,
        [unit @ (b'i' | b'j' | b'I' | b'J'), ..] => Some(unit),
        _ => None,
    };
    lexer.at += end + if unit.is_some() { star + 1 } else { 0 };
    (len > 0 || unit.is_some()).then_some((Part { negative, at, len: len as u32, below: below as u32 }, unit))
}

fn number(lexer: &mut Lexer) -> Parsed<Cell> {
    let (start, negative) = (lexer.rest(), sign(lexer) == Some(true));
    let Some((first, unit)) = part(lexer, negative) else {
        let word = |word: &str| lexer.rest().get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word));
        let fault = match lexer.rest().as_bytes() {
            [b'.', b'.', b'.', ..] => fault!(Syntax, "the list was cut short where it was printed; print all of it"),
            [b',' | b'"', ..] => fault!(Syntax, "this field is empty; write 0 for a coefficient of zero"),
            _ if word("nan") || word("inf") => fault!(Syntax, "a coefficient must be a finite number"),
            _ => fault!(Syntax, "expected a coefficient"),
        };
        return Err(fault.at(lexer.at));
    };
    if unit.is_some() {
        return Ok(Cell { real: None, imaginary: Some(first), is_padded: false });
    }
    let (has_point, mut ahead) = (start[..start.len() - lexer.rest().len()].contains('.'), *lexer);
    let (before, negative, after) = (pass_spaces(&mut ahead), sign(&mut ahead), pass_spaces(&mut ahead));
    let is_padded = before && !after;
    // NumPy pads the real part of 1. +2.j, but to MATLAB 1 +2i is two entries.
    let joins = |&(_, unit): &(Part, Option<u8>)| unit.is_some() && (!is_padded || (has_point && unit == Some(b'j')));
    let imaginary = negative.and_then(|negative| part(&mut ahead, negative)).filter(joins).map(|(second, _)| second);
    if imaginary.is_some() {
        *lexer = ahead;
    }
    Ok(Cell { real: Some(first), imaginary, is_padded: is_padded && imaginary.is_some() })
}

/// A number, which may stand in quotes, in brackets, or in the name of a NumPy type.
pub(super) fn cell(lexer: &mut Lexer) -> Parsed<Cell> {
    let is_quoted = pass(lexer, "\"");
    if is_quoted {
        pass_spaces(lexer);
    }
    let (at, is_named) = (lexer.at, pass(lexer, "np."));
    if is_named {
        lexer.at += run(lexer.rest(), |sign| sign.is_ascii_alphanumeric());
    }
    let is_bracketed = pass(lexer, "(");
    let cell = number(lexer)?;
    if is_bracketed && !is_named && cell.imaginary.is_none() {
        return Err(fault!(Syntax, "these brackets could mean a minus sign; write the number without them").at(at));
    }
    if is_quoted {
        pass_spaces(lexer);
    }
    if is_quoted && lexer.rest().starts_with(',') {
        let fault =
            fault!(Syntax, "this comma could mark decimals or thousands; save the numbers with a decimal point");
        return Err(fault.at(lexer.at));
    } else if (is_bracketed && !pass(lexer, ")")) || (is_quoted && !pass(lexer, "\"")) {
        return Err(fault!(Syntax, "expected the end of the quotes or brackets round this coefficient").at(lexer.at));
    }
    Ok(cell)
}

impl Part {
    pub fn text<'t>(self, program: &Syntax<'_, 't>) -> &'t str {
        &program.text[self.at as usize..][..self.len as usize]
    }

    pub fn emit(self, program: &mut Syntax) -> Parsed<()> {
        let (at, len) = (self.at as usize, self.len as usize);
        if len == 0 { program.emit(Op::Implied(true), at) } else { program.emit_number(at, len) }?;
        if self.below > 0 {
            program.emit_number(at + len + 1, self.below as usize)?;
            program.emit(Op::Divide, at + len)?;
        }
        if self.negative { program.emit(Op::Negate, at) } else { Ok(()) }
    }
}

impl Cell {
    /// An imaginary part of zero is left out, so that real rings can read it.
    pub fn emit(self, program: &mut Syntax, at: usize) -> Parsed<()> {
        self.real.map_or(Ok(()), |real| real.emit(program))?;
        let is_zero =
            |part: &Part| part.len > 0 && super::Number::new(part.text(program)).digits().all(|digit| digit == 0);
        let Some(imaginary) = self.imaginary.filter(|part| self.real.is_none() || !is_zero(part)) else {
            return Ok(());
        };
        imaginary.emit(program)?;
        program.emit(Op::Imaginary, at)?;
        program.emit(Op::Multiply, at)?;
        if self.real.is_some() { program.emit(Op::Add, at) } else { Ok(()) }
    }
}
