//! Lists of coefficients and bit masks, as sums of monomials in x.

use super::lexer::{Dialect, Lexer, is_minus, run};
use super::number::literal_len;
use super::{Format, Name, Op, Parsed, Syntax};
use crate::context::Buf;

pub(super) fn parse(program: &mut Syntax, format: Format) -> Parsed<()> {
    program.variables.push(Name { text: "x", at: 0 })?;
    let mut lexer = Lexer::new(program.text, Dialect::Plain);
    loop {
        while eat(&mut lexer, ';') {}
        if lexer.rest().is_empty() {
            return Ok(());
        }
        program.emit(Op::Implied(false), lexer.at)?;
        match format {
            Format::Flint | Format::Ntl | Format::HighFirst | Format::LowFirst => list(program, &mut lexer, format)?,
            _ => mask(program, &mut lexer, format)?,
        }
        program.end_operand()?;
        if !eat(&mut lexer, ';') && !lexer.rest().is_empty() {
            return Err(fault!(Syntax, "expected the end of the polynomial; put ; between polynomials").at(lexer.at));
        }
    }
}

/// Passes blanks, and then `sign` if it is next.
fn eat(lexer: &mut Lexer, sign: char) -> bool {
    lexer.skip_blanks();
    let found = lexer.rest().starts_with(sign);
    lexer.at += usize::from(found);
    found
}

/// Multiplies the last value by x^power, and applies `op` to the sum before it and that term.
fn add_term(program: &mut Syntax, op: Op, power: usize, at: usize) -> Parsed<()> {
    [Op::Variable(0), Op::power(power as u64), Op::Multiply, op].into_iter().try_for_each(|op| program.emit(op, at))
}

/// A coefficient: its sign, and the position and lengths of its numerator and denominator.
#[derive(Clone, Copy)]
struct Cell {
    negative: bool,
    at: usize,
    len: usize,
    below: usize,
}

fn entry(lexer: &mut Lexer) -> Parsed<Cell> {
    let sign = lexer.rest().chars().next().filter(|&sign| sign == '+' || is_minus(sign));
    lexer.at += sign.map_or(0, char::len_utf8);
    let (at, bytes) = (lexer.at, lexer.rest().as_bytes());
    let len = literal_len(bytes, true);
    if len == 0 {
        return Err(fault!(Syntax, "expected a coefficient").at(at));
    }
    let below = if bytes.get(len) == Some(&b'/') { literal_len(&bytes[len + 1..], true) } else { 0 };
    lexer.at += len + below + usize::from(below > 0);
    Ok(Cell { negative: sign.is_some_and(is_minus), at, len, below })
}

fn list(program: &mut Syntax, lexer: &mut Lexer, format: Format) -> Parsed<()> {
    let start = lexer.at;
    let closer = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find(|pair| eat(lexer, pair.0)).map(|pair| pair.1);
    let (mut entries, mut commas) = (Buf::new(program.core), None);
    loop {
        let (end, comma) = (lexer.at, !entries.is_empty() && eat(lexer, ','));
        lexer.skip_blanks();
        if closer.map_or(lexer.rest().is_empty() || lexer.rest().starts_with(';'), |closer| eat(lexer, closer)) {
            break;
        }
        if lexer.rest().is_empty() {
            return Err(fault!(Syntax, "this bracket is never closed").at(start));
        }
        if !entries.is_empty() && lexer.at == end {
            return Err(fault!(Syntax, "expected a comma or a space after the coefficient").at(end));
        }
        // With both, "1,5 2,5" could hold decimal commas.
        if !entries.is_empty() && *commas.get_or_insert(comma) != comma {
            return Err(fault!(Syntax, "separate all coefficients by commas or none, and use a decimal point").at(end));
        }
        if entries.len().is_multiple_of(1 << 14) {
            program.core.poll()?;
        }
        entries.push(entry(lexer)?)?;
    }
    let entries = if format == Format::Flint { after_flint_header(program, &entries, start)? } else { &entries };
    for (index, &Cell { negative, at, len, below }) in entries.iter().enumerate() {
        program.emit_number(at, len)?;
        if below > 0 {
            program.emit_number(at + len + 1, below)?;
            program.emit(Op::Divide, at + len)?;
        }
        let power = if format == Format::HighFirst { entries.len() - 1 - index } else { index };
        add_term(program, if negative { Op::Subtract } else { Op::Add }, power, at)?;
    }
    Ok(())
}

/// FLINT writes the length, the modulus if there is one, and then two spaces.
fn after_flint_header<'e>(program: &mut Syntax, entries: &'e [Cell], at: usize) -> Parsed<&'e [Cell]> {
    let text = program.text;
    let whole = |index: usize| {
        let entry = entries.get(index).filter(|entry| !entry.negative && entry.below == 0)?;
        Some(&text[entry.at..][..entry.len]).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let wrong = fault!(Syntax, "the first number must be the count of the coefficients").at(at);
    let header = whole(0).and_then(|len| entries.len().checked_sub(len.parse().ok()?)).ok_or(wrong)?;
    let gap = entries.iter().take(2).position(|entry| text[entry.at + entry.len..].starts_with("  "));
    if !matches!(header, 1 | 2) || gap.is_some_and(|gap| gap + 1 != header) {
        return Err(wrong);
    }
    if header == 2 {
        program.set_modulus(whole(1).ok_or(wrong)?, entries[1].at)?;
    }
    Ok(&entries[header..])
}

fn mask(program: &mut Syntax, lexer: &mut Lexer, format: Format) -> Parsed<()> {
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
    let mut add = |power| program.emit(Op::Implied(true), at).and_then(|()| add_term(program, Op::Add, power, at));
    for (index, digit) in digits.chars().rev().filter_map(|sign| sign.to_digit(16)).enumerate() {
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
