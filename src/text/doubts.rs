//! Readings that stand, although the writer may have meant something else.

use super::lexer::{is_minus, run};
use super::{Located, Op, Syntax};
use crate::error::Fault;

#[derive(Clone, Copy)]
pub(super) enum Doubt {
    Exponent,
    Row,
    Empty,
    Comma,
    Group,
    Title,
    FailedCell,
}

const CAUSES: [Fault; KINDS] = [
    fault!(Syntax, "this letter is read as a variable, and not as an exponent; write a power of ten as in 1.5e-2"),
    fault!(Syntax, "this second row is read as more coefficients of one polynomial; put ; between polynomials"),
    fault!(Syntax, "an empty field here is skipped; write 0 for a coefficient of zero"),
    fault!(Syntax, "this comma is read as a separator, and ; ends a polynomial; for decimals write a point"),
    fault!(
        Syntax,
        "this blank is read as a separator; if it groups digits or parts a mixed number, write that as one word"
    ),
    fault!(Syntax, "this line is skipped as a title; if it is a coefficient, write it as a number"),
    fault!(Syntax, "a cell here holds a spreadsheet's error, which is skipped as a comment"),
];

pub(super) const KINDS: usize = Doubt::FailedCell as usize + 1;

/// The place of the first `#N/A`, `#DIV/0!` or their like, in any language.
pub(super) fn failed_cell(text: &str) -> Option<usize> {
    let is_error = |after: &str| {
        let word = &after[..run(after, |sign| sign.is_uppercase() || "/0_!?¡¿".contains(sign))];
        word.len() > 1 && (word.contains(['/', '!', '?']) || matches!(word, "NV" | "NB"))
    };
    text.match_indices('#').map(|(at, _)| at).find(|at| is_error(&text[at + 1..]))
}

/// Whether the two entries from `start` to `end` look like one field of a row such as `1,5;3;1,5`.
pub(super) fn is_decimal_comma(text: &str, start: usize, end: usize) -> bool {
    let field = text[start..end].trim_end_matches(' ');
    let is_in_row =
        text[..start].trim_end_matches(' ').ends_with(';') || (text[end..].starts_with(';') && !field.ends_with('\n'));
    let is_number = |(whole, rest): (&str, &str)| {
        !whole.contains('.') && rest.starts_with(|sign: char| sign.is_ascii_digit()) && !rest.contains('.')
    };
    is_in_row && field.split_once(',').is_some_and(is_number)
}

/// Where an exponent of another system starts in what follows a number, such as Fortran's `D+02`.
fn foreign_exponent(number: &str, after: &str) -> Option<usize> {
    let (rest, has_point) = (after.strip_prefix(' ').unwrap_or(after), number.contains('.'));
    let (mut signs, is_spaced) = (rest.chars(), rest.len() < after.len());
    let letter = signs.next()?;
    let digits = signs.as_str().trim_start_matches(|sign| sign == '+' || is_minus(sign));
    let is_likely = match letter {
        'D' | 'd' | 'Q' => has_point || digits.starts_with('0'),
        // Without a space this is Singular's e, or a minus sign from a word processor.
        'E' | 'e' => has_point || (!is_spaced && digits.len() < signs.as_str().len()),
        'b' | 'f' => has_point && !is_spaced && !signs.as_str().starts_with('+'),
        _ => false,
    };
    (is_likely && digits.starts_with(|sign: char| sign.is_ascii_digit())).then_some(usize::from(is_spaced))
}

impl Syntax<'_, '_> {
    /// Keeps the first of each kind.
    pub(super) fn doubt(&mut self, doubt: Doubt, at: usize) {
        self.doubts[doubt as usize].get_or_insert(at as u32);
    }

    /// Looks at what follows the number that was read last.
    pub(super) fn doubt_exponent(&mut self) {
        if let Some(&super::Node { op: Op::Number(len), at }) = self.nodes.last() {
            let (number, after) = self.text[at as usize..].split_at(len as usize);
            foreign_exponent(number, after)
                .into_iter()
                .for_each(|gap| self.doubt(Doubt::Exponent, (at + len) as usize + gap));
        }
    }

    pub fn doubts(&self) -> impl Iterator<Item = Located> + use<> {
        CAUSES.into_iter().zip(self.doubts).filter_map(|(cause, at)| Some(cause.at(at? as usize)))
    }
}
