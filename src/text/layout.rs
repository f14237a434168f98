//! What NumPy, MATLAB and spreadsheets print round the numbers of a list.

use super::cells::{Part, cell};
use super::lexer::{Dialect, Lexer, run};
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

/// Passes blanks, and the lines of a spreadsheet that hold nothing but separators.
pub(super) fn skip_empty_rows(lexer: &mut Lexer, mut starts_line: bool) {
    loop {
        starts_line |= lexer.skip_blanks();
        let len = run(lexer.rest(), |sign| matches!(sign, ',' | '"' | ' ' | '\t'));
        if !starts_line || len == 0 || !matches!(lexer.rest().as_bytes().get(len), None | Some(b'\n' | b'\r')) {
            return;
        }
        lexer.at += len;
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

/// Whether the line is a title or the names of columns: it starts with a letter, and no field or run of words is numbers.
fn is_title(line: &str) -> bool {
    let is_number = |word: &str| {
        let mut lexer = Lexer::new(word.trim(), Dialect::Plain);
        (cell(&mut lexer).is_ok() && lexer.rest().is_empty()) || word.trim_matches([' ', '"']).parse::<f64>().is_ok()
    };
    line.trim_start_matches('"').starts_with(char::is_alphabetic)
        && !line.starts_with("np.")
        && line.split_whitespace().rev().take(2).filter(|word| is_number(word)).count() < 2
        && !line.split([',', ';', '\t', ':']).any(is_number)
}

/// What stands before the first number.
pub(super) struct Opening<'t> {
    /// The name of the call that wraps the list, such as `array`.
    pub call: Option<&'t str>,
    /// MATLAB's common factor.
    pub factor: Option<Part>,
}

fn call<'t>(lexer: &mut Lexer<'t>) -> Option<&'t str> {
    let path = &lexer.rest()[..run(lexer.rest(), |sign| sign.is_ascii_alphanumeric() || sign == '.')];
    let name = path.rsplit('.').next().filter(|name| matches!(*name, "array" | "poly1d" | "Polynomial"))?;
    lexer.rest()[path.len()..].starts_with('(').then(|| lexer.at += path.len() + 1).map(|()| name)
}

/// Passes titles, `p =`, `array(` and a common factor.
pub(super) fn opening<'t>(lexer: &mut Lexer<'t>, format: Format) -> Parsed<Opening<'t>> {
    loop {
        skip_empty_rows(lexer, true);
        let (mut ahead, at) = (*lexer, lexer.at);
        if !lexer.rest().starts_with("sep=") && wrappers::skip_head(&mut ahead).is_ok() && ahead.at > at {
            *lexer = ahead;
        } else if let Some(name) = call(lexer) {
            if [("poly1d", Format::LowFirst), ("Polynomial", Format::HighFirst)].contains(&(name, format)) {
                return Err(fault!(Syntax, "NumPy's poly1d is high-first, and its Polynomial is low-first").at(at));
            }
            return Ok(Opening { call: Some(name), factor: None });
        } else if lexer.starts_line()
            && !lexer.rest().starts_with("Column ")
            && !lexer.rest().starts_with("Columns 1 ")
            && is_title(line(lexer))
            && !lexer.rest()[line(lexer).len()..].trim_start().is_empty()
        {
            lexer.at += line(lexer).len();
            while eat(lexer, ';') {}
        } else {
            let mut ahead = *lexer;
            let factor = cell(&mut ahead).ok().filter(|cell| cell.imaginary.is_none() && eat(&mut ahead, '*'));
            let factor = factor.and_then(|cell| cell.real).filter(|_| ahead.skip_blanks());
            if factor.is_some() {
                *lexer = ahead;
            }
            return Ok(Opening { call: None, factor });
        }
    }
}

/// Passes the other arguments of the call, and its closing bracket.
pub(super) fn close_call(lexer: &mut Lexer) -> Parsed<()> {
    let (at, rest) = (lexer.at, lexer.rest());
    wrappers::skip_arguments(lexer);
    let interval = |name: &str| {
        let (_, after) = rest[..lexer.at - at].split_once(name)?;
        Some(after.split(']').next()?.bytes().filter(|byte| !byte.is_ascii_whitespace()))
    };
    if interval("domain=").zip(interval("window=")).is_some_and(|(domain, window)| domain.ne(window)) {
        return Err(
            fault!(Syntax, "these coefficients are for a mapped variable; print the result of convert()").at(at)
        );
    }
    if eat(lexer, ')') { Ok(()) } else { Err(fault!(Syntax, "this bracket is never closed").at(at)) }
}
