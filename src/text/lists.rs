//! Lists of coefficients, as sums of monomials in x.

use super::cells::{Cell, cell};
use super::doubts::{self, Doubt};
use super::layout::{self, eat};
use super::lexer::{Dialect, Lexer};
use super::masks::mask;
use super::rows::{Frame, entries};
use super::{Format, Name, Op, Parsed, Syntax, names};

/// With `is_one`, a `;` separates coefficients and not polynomials.
pub(super) fn parse<'t>(
    program: &mut Syntax<'_, 't>,
    format: Format,
    generator: Option<&'t str>,
    is_one: bool,
) -> Parsed<()> {
    program.variables.push(Name { text: "x", at: 0 })?;
    let (mut lexer, is_plain) =
        (Lexer::new(program.text, Dialect::Plain), matches!(format, Format::HighFirst | Format::LowFirst));
    let options = (is_one, generator);
    let generator = generator.filter(|_| format == Format::Ntl).and_then(|text| {
        let place = names::find(&program.variables, text).err()?;
        Some((place, Name { text, at: 0 }))
    });
    generator.map_or(Ok(()), |(place, name)| program.variables.insert(place, name))?;
    let (generator, x) = (generator.map(|(place, _)| place as u32), u32::from(matches!(generator, Some((0, _)))));
    program.is_row = is_plain;
    doubts::failed_cell(program.text)
        .filter(|_| is_plain)
        .into_iter()
        .for_each(|at| program.doubt(Doubt::FailedCell, at));
    loop {
        while eat(&mut lexer, ';') {}
        if lexer.rest().is_empty() {
            return Ok(());
        }
        program.emit(Op::Implied(false), lexer.at)?;
        match format {
            Format::Ntl => ntl(program, &mut lexer, x, generator)?,
            Format::Flint | Format::HighFirst | Format::LowFirst => list(program, &mut lexer, format, x, options)?,
            _ => mask(program, &mut lexer, format, x)?,
        }
        program.end_operand()?;
        if is_plain {
            layout::skip_empty_rows(&mut lexer, false);
        }
        if !eat(&mut lexer, ';') && !lexer.rest().is_empty() {
            return Err(fault!(Syntax, "expected the end of the polynomial; put ; between polynomials").at(lexer.at));
        }
    }
}

/// NTL writes a mask or a list, and over an extension a list of those.
fn ntl<'t>(program: &mut Syntax<'_, 't>, lexer: &mut Lexer<'t>, variable: u32, generator: Option<u32>) -> Parsed<()> {
    let is_mask = |lexer: &Lexer| matches!(lexer.rest().as_bytes(), [b'0', b'x' | b'X', ..]);
    let flat = |program: &mut Syntax<'_, 't>, lexer: &mut Lexer<'t>, variable| match is_mask(lexer) {
        true => mask(program, lexer, Format::Ntl, variable),
        false => list(program, lexer, Format::Ntl, variable, (false, None)),
    };
    let (start, mut inside) = (lexer.at, *lexer);
    if !(eat(&mut inside, '[') && (eat(&mut { inside }, '[') || (inside.skip_blanks(), is_mask(&inside)).1)) {
        return flat(program, lexer, variable);
    }
    let no_field = fault!(Syntax, "a list of lists needs an extension field, whose generator is not x");
    let generator = generator.ok_or(no_field.at(start))?;
    *lexer = inside;
    for power in 0.. {
        if eat(lexer, ']') {
            break;
        } else if !lexer.rest().starts_with('[') && !is_mask(lexer) {
            return Err(fault!(Syntax, "expected a list for this coefficient too, or the closing bracket").at(lexer.at));
        }
        let at = lexer.at;
        program.emit(Op::Implied(false), at)?;
        flat(program, lexer, generator)?;
        program.add_term(Op::Add, variable, power, at)?;
    }
    Ok(())
}

/// Adds the terms to the last value, as powers of this variable.
fn list<'t>(
    program: &mut Syntax<'_, 't>,
    lexer: &mut Lexer<'t>,
    format: Format,
    variable: u32,
    (is_one, generator): (bool, Option<&str>),
) -> Parsed<()> {
    let is_plain = matches!(format, Format::HighFirst | Format::LowFirst);
    let opening = if is_plain { layout::opening(lexer, format, generator)? } else { layout::Opening::default() };
    // Python puts a complex number in brackets, but a lone one is a list too.
    let (start, is_cell) =
        (lexer.at, lexer.rest().starts_with('(') && cell(&mut { *lexer }).is_ok_and(|it| it.imaginary.is_some()));
    let closer = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find(|pair| !is_cell && eat(lexer, pair.0));
    let is_matrix = is_plain && closer.is_some() && eat(lexer, '[');
    let takes_semicolons = is_plain && (is_one || closer.is_some());
    let (entries, shape) =
        entries(program, lexer, Frame { start, closer: closer.map(|pair| pair.1), is_plain, takes_semicolons })?;
    opening.odd_title.filter(|_| !shape.is_wide).into_iter().for_each(|at| program.doubt(Doubt::Title, at));
    if is_matrix && !eat(lexer, ']') {
        return Err(fault!(Syntax, "this is a second row; put ; between polynomials").at(lexer.at));
    } else if opening.call.is_some() {
        layout::close_call(lexer)?;
    } else if entries.is_empty() && closer.is_none() {
        return Err(fault!(Syntax, "expected a coefficient").at(start));
    }
    program.is_row &= closer.is_none() && entries.len() == 1;
    if is_plain && closer.is_none() && entries.len() == 2 && doubts::is_decimal_comma(program.text, start, lexer.at) {
        program.doubt(Doubt::Comma, start);
    }
    let entries = if format == Format::Flint { after_flint_header(program, &entries, start)? } else { &entries };
    for (index, &(cell, at)) in entries.iter().enumerate() {
        cell.emit(program, at as usize)?;
        let power = if format == Format::HighFirst { entries.len() - 1 - index } else { index };
        program.add_term(Op::Add, variable, power, at as usize)?;
    }
    let Some(factor) = opening.factor else { return Ok(()) };
    factor.emit(program)?;
    program.emit(Op::Multiply, start)
}

/// FLINT writes the length, the modulus if there is one, and then two spaces.
fn after_flint_header<'e>(program: &mut Syntax, entries: &'e [(Cell, u32)], at: usize) -> Parsed<&'e [(Cell, u32)]> {
    let whole = |index: usize| {
        let (cell, _) = entries.get(index).filter(|entry| entry.0.imaginary.is_none())?;
        let part = cell.real.filter(|part| !part.negative && part.below == 0)?;
        Some(part.text(program)).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let wrong = fault!(Syntax, "the first number must be the count of the coefficients").at(at);
    let header = whole(0).and_then(|len| entries.len().checked_sub(len.parse().ok()?)).ok_or(wrong)?;
    let is_spaced =
        |cell: &Cell| cell.real.is_some_and(|part| program.text[(part.at + part.len) as usize..].starts_with("  "));
    let gap = entries.iter().take(2).position(|entry| is_spaced(&entry.0));
    if !matches!(header, 1 | 2) || gap.is_some_and(|gap| gap + 1 != header) {
        return Err(wrong);
    }
    if header == 2 {
        let modulus = whole(1).ok_or(wrong)?;
        program.set_modulus(modulus, entries[1].1 as usize)?;
    }
    Ok(&entries[header..])
}
