//! Lists of coefficients, as sums of monomials in x.

use super::cells::{Cell, cell};
use super::doubts::{self, Doubt};
use super::layout::{self, eat};
use super::lexer::{Dialect, Lexer};
use super::masks::mask;
use super::{Format, Name, Op, Parsed, Syntax, names};
use crate::context::Buf;

/// NumPy breaks a line only when it is far longer than this.
const SHORT_LINE: usize = 40;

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
    let generator = generator.filter(|_| format == Format::Ntl).and_then(|text| {
        let place = names::find(&program.variables, text).err()?;
        Some((place, Name { text, at: 0 }))
    });
    generator.map_or(Ok(()), |(place, name)| program.variables.insert(place, name))?;
    let (generator, x) = (generator.map(|(place, _)| place as u32), u32::from(matches!(generator, Some((0, _)))));
    program.is_row = is_plain;
    loop {
        while eat(&mut lexer, ';') {}
        if lexer.rest().is_empty() {
            return Ok(());
        }
        program.emit(Op::Implied(false), lexer.at)?;
        match format {
            Format::Ntl => ntl(program, &mut lexer, x, generator)?,
            Format::Flint | Format::HighFirst | Format::LowFirst => list(program, &mut lexer, format, x, is_one)?,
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
fn ntl(program: &mut Syntax, lexer: &mut Lexer, variable: u32, generator: Option<u32>) -> Parsed<()> {
    let is_mask = |lexer: &Lexer| matches!(lexer.rest().as_bytes(), [b'0', b'x' | b'X', ..]);
    let flat = |program: &mut Syntax, lexer: &mut Lexer, variable| match is_mask(lexer) {
        true => mask(program, lexer, Format::Ntl, variable),
        false => list(program, lexer, Format::Ntl, variable, false),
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

/// How the entries of one list have been laid out so far.
#[derive(Default)]
struct Shape {
    has_commas: Option<bool>,
    has_tabs: bool,
    /// The entries of the current line, and where it starts.
    row: (usize, usize),
    /// The first break between lines that nothing marks as a continuation, and whether any line has several entries.
    first_break: Option<usize>,
    is_wide: bool,
}

/// The entries up to the `closer`, or without one up to a `;` or the end.
fn entries<'c>(
    program: &mut Syntax<'c, '_>,
    lexer: &mut Lexer,
    closer: Option<char>,
    is_plain: bool,
    is_one: bool,
) -> Parsed<Buf<'c, (Cell, u32)>> {
    let (start, mut entries) = (lexer.at, Buf::<(Cell, u32)>::new(program.core));
    let mut shape = Shape { row: (0, start), ..Shape::default() };
    loop {
        let end = lexer.at;
        if is_plain && closer.is_none() {
            layout::skip_empty_rows(lexer, false);
        }
        let mut separators = 0;
        while !entries.is_empty() && (eat(lexer, ',') || (is_plain && (is_one || closer.is_some()) && eat(lexer, ';')))
        {
            separators += 1;
        }
        lexer.skip_blanks();
        let gap = &program.text[end..lexer.at];
        let is_continued = is_plain && layout::skip_columns(lexer);
        let (same_line, at) = (&gap[..gap.find(['\n', '\r']).unwrap_or(gap.len())], lexer.at);
        if doubts::hides_failed_cell(gap) {
            program.doubt(Doubt::FailedCell, end);
        }
        if closer.map_or(lexer.rest().is_empty() || lexer.rest().starts_with(';'), |closer| eat(lexer, closer)) {
            let trails = same_line.contains(',')
                || (is_one && same_line.contains(';'))
                || (shape.has_tabs && same_line.ends_with('\t'));
            if is_plain && closer.is_none() && trails {
                program.doubt(Doubt::Empty, end);
            }
            break;
        } else if lexer.rest().is_empty() {
            return Err(fault!(Syntax, "this bracket is never closed").at(start.saturating_sub(1)));
        } else if !entries.is_empty() {
            if gap.is_empty() {
                return Err(fault!(Syntax, "expected a comma or a space after the coefficient").at(end));
            } else if separators > 1 {
                return Err(fault!(Syntax, "a field here is empty; write 0 for a coefficient of zero").at(end));
            }
            let (breaks, has_commas) = (same_line.len() < gap.len(), separators > 0);
            // With both, "1,5 2,5" could hold decimal commas.
            if *shape.has_commas.get_or_insert(has_commas) != has_commas {
                return Err(match breaks && !has_commas {
                    true => fault!(
                        Syntax,
                        "this is a second row, or the comma before it marks decimals; put ; between polynomials"
                    )
                    .at(at),
                    false => {
                        fault!(Syntax, "separate all coefficients by commas or none, and use a decimal point").at(end)
                    }
                });
            } else if is_plain && !has_commas && !breaks && gap.contains("\t\t") {
                program.doubt(Doubt::Empty, end);
            } else if is_plain && closer.is_some() && gap.contains(';') && shape.is_wide && shape.row.0 > 1 {
                return Err(fault!(Syntax, "this is a second row; give each polynomial brackets of its own").at(at));
            }
            shape.has_tabs |= !breaks && gap.contains('\t');
            if breaks && !has_commas && !is_continued && (closer.is_none() || end - shape.row.1 < SHORT_LINE) {
                shape.first_break.get_or_insert(at);
            }
            if breaks || gap.contains(';') {
                shape.row = (0, at);
            }
        }
        if entries.len().is_multiple_of(1 << 14) {
            program.core.poll()?;
        }
        shape.row.0 += 1;
        shape.is_wide |= shape.row.0 > 1;
        entries.push((cell(lexer)?, at as u32))?;
    }
    if let Some(at) = shape.first_break.filter(|_| is_plain && shape.is_wide) {
        program.doubt(Doubt::Row, at);
    }
    let is_whole = |entry: &(Cell, u32)| entry.0.real.is_some() && entry.0.imaginary.is_some();
    match entries.iter().find(|entry| entry.0.is_padded && shape.has_commas == Some(false)) {
        Some(entry) if !entries.iter().all(is_whole) => {
            Err(fault!(Syntax, "this could be one complex number or two; put commas between entries")
                .at(entry.1 as usize))
        }
        _ => Ok(entries),
    }
}

/// Adds the terms to the last value, as powers of this variable.
fn list(program: &mut Syntax, lexer: &mut Lexer, format: Format, variable: u32, is_one: bool) -> Parsed<()> {
    let is_plain = matches!(format, Format::HighFirst | Format::LowFirst);
    let opening = if is_plain { layout::opening(lexer, format)? } else { layout::Opening { call: None, factor: None } };
    // Python puts a complex number in brackets, but a lone one is a list too.
    let (start, is_cell) =
        (lexer.at, lexer.rest().starts_with('(') && cell(&mut { *lexer }).is_ok_and(|it| it.imaginary.is_some()));
    let closer = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find(|pair| !is_cell && eat(lexer, pair.0));
    let is_matrix = is_plain && closer.is_some() && eat(lexer, '[');
    let entries = entries(program, lexer, closer.map(|pair| pair.1), is_plain, is_one)?;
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
