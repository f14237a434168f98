//! Which names are variables, and which are products of variables, such as `xy` beside `x` and `y`.

use core::cmp::Ordering;

use super::lexer::{Lexeme, Lexer, Token, run};
use super::{Name, Parsed, Syntax, limits, wrappers};
use crate::context::Buf;
use crate::error::Fault;

pub(super) fn is_letter(sign: char) -> bool {
    // Raised letters and Roman numerals are alphabetic too.
    let modifier = matches!(sign, '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2071}' | '\u{207f}');
    sign == '_' || (sign.is_alphabetic() && !sign.is_numeric() && !modifier)
}

/// The length of the name that starts `text`, with a LaTeX subscript if it has one.
pub(super) fn name_len(text: &str) -> usize {
    let len = run(text, |sign| is_letter(sign) || matches!(sign, '0'..='9' | '\u{2080}'..='\u{2089}'));
    let Some(inside) = text[len..].strip_prefix('{').filter(|_| text[..len].ends_with('_')) else { return len };
    let index = run(inside, |sign| sign.is_ascii_alphanumeric());
    if index > 0 && inside[index..].starts_with('}') { len + index + 2 } else { len }
}

/// Whether the parser reads `text` as one name.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(is_letter) && name_len(text) == text.len() && text.len() <= limits::NAME_BYTES && text != "I"
}

/// Why this word is no variable, if it is not.
fn reserved(text: &str) -> Option<Fault> {
    match text {
        "nan" | "NaN" | "inf" | "Inf" | "Infinity" | "oo" | "zoo" => {
            Some(fault!(Syntax, "a coefficient must be a finite number"))
        }
        "mod" => Some(fault!(Syntax, "mod is no variable; give the modulus with the ring")),
        "sin" | "cos" | "tan" | "exp" | "log" | "sqrt" => Some(fault!(Syntax, "a function is not a polynomial")),
        _ => None,
    }
}

/// Whether `text` is a name that a variable may have.
pub(crate) fn is_variable(text: &str) -> bool {
    is_name(text) && reserved(text).is_none()
}

/// The characters of a name without LaTeX's marks, so that `\theta_{1}` is `theta_1`.
pub(crate) fn spelling(name: &str) -> impl Iterator<Item = char> + Clone {
    name.chars().filter(|sign| !matches!(sign, '\\' | '{' | '}'))
}

/// The order in which `x2` comes before `x10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> impl Iterator<Item = (usize, char)> {
        let mut signs = spelling(name);
        core::iter::from_fn(move || {
            let digits = signs.clone().take_while(char::is_ascii_digit).count();
            signs.next().map(|sign| (if digits > 0 { digits } else { usize::MAX }, sign))
        })
    }
    if a == b { Ordering::Equal } else { key(a).cmp(key(b)) }
}

pub(super) fn find(names: &[Name], text: &str) -> Result<usize, usize> {
    names.binary_search_by(|name| natural_order(name.text, text))
}

/// The longest variable that starts `text`: its index and its length.
pub(super) fn first_piece(names: &[Name], text: &str) -> Option<(usize, usize)> {
    (1..=text.len()).rev().find_map(|len| Some((find(names, text.get(..len)?).ok()?, len)))
}

/// Whether `text` is two or more shorter names in a row.
fn is_product(names: &[Name], text: &str) -> bool {
    let mut rest = text;
    let mut window = text.char_indices().next_back().map_or("", |(last, _)| &text[..last]);
    while let Some((_, len)) = first_piece(names, window) {
        rest = &rest[len..];
        window = rest;
    }
    rest.is_empty()
}

/// Fills `program.variables`. A name counts once it stands somewhere with no bracket after it.
pub(super) fn collect<'t>(program: &mut Syntax<'_, 't>, mut lexer: Lexer<'t>, known: &[&'t str]) -> Parsed<()> {
    let core = program.core;
    let mut names = Buf::new(core);
    let mut add = |name: Name<'t>| match find(&names, name.text) {
        Ok(_) => Ok(()),
        Err(_) if names.len() == limits::VARIABLES => Err(limits::many_variables(core).at(name.at)),
        Err(place) => Ok(names.insert(place, name)?),
    };
    known.iter().try_for_each(|&text| add(Name { text, at: 0 }))?;
    // Inside the list of a Pol, the brackets that are open. A comma outside them only separates entries.
    let (mut previous, mut depth): (Option<Token>, Option<usize>) = (None, None);
    wrappers::skip_head(&mut lexer)?;
    for count in 0usize.. {
        if count.is_multiple_of(1 << 14) {
            core.poll()?;
        }
        let token = lexer.next()?;
        if let Some(Token { kind: Lexeme::Name, text, at, .. }) = previous.replace(token) {
            if text.len() > limits::NAME_BYTES {
                return Err(limits::long_name(core).at(at));
            }
            reserved(text).map_or(Ok(()), |fault| Err(fault.at(at)))?;
            if token.kind != Lexeme::Open(b')') && text != "I" {
                add(Name { text, at })?;
            }
        }
        match token.kind {
            Lexeme::End => break,
            Lexeme::Semicolon => _ = wrappers::skip_head(&mut lexer)?,
            Lexeme::Name if depth.is_none() && wrappers::starts_list(token, lexer) => {
                add(wrappers::open_list(&mut lexer)?.1)?;
                (previous, depth) = (None, Some(0));
            }
            Lexeme::Open(_) => depth = depth.map(|depth| depth + 1),
            Lexeme::Close(_) => depth = depth.and_then(|depth| depth.checked_sub(1)),
            Lexeme::Comma if depth == Some(0) => {}
            Lexeme::Comma => wrappers::skip_arguments(&mut lexer),
            _ => {}
        }
    }
    // Shorter names are settled first, so that a product is made of variables alone.
    names.sort_unstable_by_key(|name| name.text.len());
    for &name in names.iter() {
        core.poll()?;
        if known.contains(&name.text) || !is_product(&program.variables, name.text) {
            let (Ok(place) | Err(place)) = find(&program.variables, name.text);
            program.variables.insert(place, name)?;
        }
    }
    Ok(())
}
