//! What NumPy, MATLAB and spreadsheets print round the numbers of a list.

use super::cells::{Part, cell};
use super::lexer::{Dialect, Lexeme, Lexer, run};
use super::{Format, Parsed, wrappers};

/// The rest of the line.
pub(super) fn line<'t>(lexer: &Lexer<'t>) -> &'t str {
    &lexer.rest()[..run(lexer.rest(), |sign| !matches!(sign, '\n' | '\r'))]
}

/// Passes blanks, and then `sign` if it is next.
pub(super) fn eat(lexer: &mut Lexer, sign: char) -> bool {
    lexer.skip_blanks();
    let found = lexer.rest().starts_with(sign);
    lexer.at += usize::from(found);
    found
}

/// Passes blanks, and the lines of a spreadsheet that hold nothing but separators. Returns those lines.
pub(super) fn skip_empty_rows<'t>(lexer: &mut Lexer<'t>, mut starts_line: bool) -> &'t str {
    starts_line |= lexer.skip_blanks();
    let (rest, mut passed) = (lexer.rest(), 0);
    loop {
        let len = run(lexer.rest(), |sign| matches!(sign, ',' | '"' | ' ' | '\t'));
        if !starts_line || len == 0 || !matches!(lexer.rest().as_bytes().get(len), None | Some(b'\n' | b'\r')) {
            return &rest[..passed];
        }
        lexer.at += len;
        passed = rest.len() - lexer.rest().len();
        lexer.skip_blanks();
    }
}

/// Passes MATLAB's heading of the next part of a long row.
pub(super) fn skip_columns(lexer: &mut Lexer) -> bool {
    let heads = ["Columns ", "Column "].iter().any(|word| lexer.rest().starts_with(word));
    let ends = heads
        && line(lexer).split(' ').all(|word| {
            let is_count = word.trim_end_matches(':').bytes().all(|byte| byte.is_ascii_digit());
            is_count || matches!(word, "Columns" | "Column" | "through" | "and")
        });
    if ends {
        lexer.at += line(lexer).len();
        lexer.skip_blanks();
    }
    ends
}

fn is_number(word: &str) -> bool {
    let mut lexer = Lexer::new(word.trim(), Dialect::Plain);
    (cell(&mut lexer).is_ok() && lexer.rest().is_empty()) || word.trim_matches([' ', '"']).parse::<f64>().is_ok()
}

/// Whether the line is a title or the names of columns: it starts with a letter, and no field or run of words is numbers.
fn is_title(line: &str) -> bool {
    // The constant's column may be headed x^0 or 1.
    let names = line.strip_suffix('1').filter(|_| line.contains('^')).unwrap_or(line);
    line.trim_start_matches(['"', char::REPLACEMENT_CHARACTER]).starts_with(char::is_alphabetic)
        && !line.starts_with("np.")
        && line.split_whitespace().rev().take(2).filter(|word| is_number(word)).count() < 2
        && !names.split([',', ';', '\t', ':']).any(is_number)
}

/// Whether a title above a column could be an entry of it.
fn is_odd(title: &str, generator: Option<&str>) -> bool {
    let name = title.trim_matches([' ', '"']);
    let is_entry =
        Some(name) == generator || ["na", "none", "null", "pi"].iter().any(|word| name.eq_ignore_ascii_case(word));
    is_entry || title.contains(['^', '+', '*', '(', '/']) || title.split([' ', '.']).any(is_number)
}

/// What stands before the first number.
#[derive(Default)]
pub(super) struct Opening<'t> {
    /// The name of the call that wraps the list, such as `array`.
    pub call: Option<&'t str>,
    /// MATLAB's common factor.
    pub factor: Option<Part>,
    /// The first title that could be an entry.
    pub odd_title: Option<usize>,
}

fn call<'t>(lexer: &mut Lexer<'t>) -> Option<&'t str> {
    let path = &lexer.rest()[..run(lexer.rest(), |sign| sign.is_ascii_alphanumeric() || sign == '.')];
    let name = path.rsplit('.').next().filter(|name| matches!(*name, "array" | "poly1d" | "Polynomial"))?;
    lexer.rest()[path.len()..].starts_with('(').then(|| lexer.at += path.len() + 1).map(|()| name)
}

/// Passes `p =` or `%1 =`.
fn skip_head(lexer: &mut Lexer) -> bool {
    let (mut ahead, mut zero) = (*lexer, *lexer);
    // In a list, `p = 0` is no equation.
    if wrappers::skip_head(&mut ahead).is_err() && zero.take(Lexeme::Name).and(zero.take(Lexeme::Equals)).is_some() {
        ahead = zero;
    }
    !lexer.rest().starts_with("sep=") && core::mem::replace(lexer, ahead).at < ahead.at
}

/// Passes titles, `p =`, `array(` and a common factor.
pub(super) fn opening<'t>(lexer: &mut Lexer<'t>, format: Format, generator: Option<&str>) -> Parsed<Opening<'t>> {
    let mut odd_title = None;
    loop {
        skip_empty_rows(lexer, true);
        let at = lexer.at;
        if skip_head(lexer) {
            continue;
        } else if let Some(name) = call(lexer) {
            if [("poly1d", Format::LowFirst), ("Polynomial", Format::HighFirst)].contains(&(name, format)) {
                return Err(fault!(Syntax, "NumPy's poly1d is high-first, and its Polynomial is low-first").at(at));
            }
            return Ok(Opening { call: Some(name), factor: None, odd_title });
        } else if lexer.starts_line()
            && !skip_columns(&mut { *lexer })
            && is_title(line(lexer))
            && !lexer.rest()[line(lexer).len()..].trim_start().is_empty()
        {
            odd_title = odd_title.or(is_odd(line(lexer), generator).then_some(at));
            lexer.at += line(lexer).len();
            while eat(lexer, ';') {}
        } else {
            let mut ahead = *lexer;
            let factor = cell(&mut ahead).ok().filter(|cell| cell.imaginary.is_none() && eat(&mut ahead, '*'));
            let factor = factor.and_then(|cell| cell.real).filter(|_| ahead.skip_blanks());
            if factor.is_some() {
                *lexer = ahead;
            }
            return Ok(Opening { call: None, factor, odd_title });
        }
    }
}

/// Passes the other arguments of the call, which must not change its meaning, and its closing bracket.
pub(super) fn close_call(lexer: &mut Lexer) -> Parsed<()> {
    let (at, rest) = (lexer.at, lexer.rest());
    wrappers::skip_arguments(lexer);
    let arguments = &rest[..lexer.at - at];
    let interval = |name: &str| {
        let inside = arguments.split_once(name).map_or("[-1.,1.", |(_, after)| after.split(']').next().unwrap_or(""));
        inside.bytes().filter(|byte| !byte.is_ascii_whitespace())
    };
    let first = arguments.trim_start_matches([',', ' ', '\n', '\r']);
    let is_known =
        first.is_empty() || ["dtype=", "shape=", "symbol=", "domain="].iter().any(|name| first.starts_with(name));
    if !is_known || interval("domain=").ne(interval("window=")) {
        return Err(fault!(Syntax, "with these arguments the list may be roots, or for a mapped variable").at(at));
    }
    if eat(lexer, ')') { Ok(()) } else { Err(fault!(Syntax, "this bracket is never closed").at(at)) }
}
