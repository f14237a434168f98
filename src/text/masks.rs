//! Hexadecimal masks of the terms of a polynomial over GF(2).

use super::lexer::{Lexer, run};
use super::{Format, Op, Parsed, Syntax};

/// Adds the terms to the last value, as powers of this variable.
pub(super) fn mask(program: &mut Syntax, lexer: &mut Lexer, format: Format, variable: u32) -> Parsed<()> {
    let at = lexer.at;
    program.set_modulus("2", at)?;
    lexer.at += if matches!(lexer.rest().as_bytes(), [b'0', b'x' | b'X', ..]) { 2 } else { 0 };
    let digits = &lexer.rest()[..run(lexer.rest(), |sign| sign.is_ascii_hexdigit() || sign == '_')];
    if !digits.starts_with(|sign: char| sign.is_ascii_hexdigit()) {
        return Err(fault!(Syntax, "expected a hexadecimal number").at(lexer.at));
    }
    if lexer.at == at && digits.starts_with("0b") {
        return Err(fault!(Syntax, "this could be binary; write a mask in hexadecimal, after 0x").at(at));
    }
    lexer.at += digits.len();
    // The suffix of a C constant.
    lexer.at += run(lexer.rest(), |sign| matches!(sign, 'u' | 'U' | 'l' | 'L'));
    let core = program.core;
    let mut add =
        |power| program.emit(Op::Implied(true), at).and_then(|()| program.add_term(Op::Add, variable, power, at));
    let nibbles = digits.chars().filter_map(|sign| sign.to_digit(16));
    let count = nibbles.clone().count();
    for (place, digit) in nibbles.enumerate() {
        // NTL writes the lowest digit first.
        let index = if format == Format::Ntl { place } else { count - 1 - place };
        for bit in (0..4).filter(|bit| digit >> bit & 1 == 1).map(|bit| 4 * index + bit) {
            add(match format {
                Format::Crc(width) | Format::CrcReflected(width) if bit >= width as usize => {
                    let fault = fault!(Syntax, "the constant has more than {} bits; a full mask has the format hex");
                    return Err(core.fail(fault, [width.into(), 0]).at(at));
                }
                Format::CrcReflected(width) => width as usize - 1 - bit,
                Format::Koopman => bit + 1,
                _ => bit,
            })?;
        }
    }
    match format {
        Format::Crc(width) | Format::CrcReflected(width) => add(width as usize),
        Format::Koopman => add(0),
        _ => Ok(()),
    }
}
