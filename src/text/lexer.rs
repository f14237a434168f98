//! Tokens, with the spellings of Unicode and LaTeX folded into the plain ones.

use super::number::{Exponents, continuation, literal_len};
use super::{Parsed, names};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Plain,
    /// Names are single letters, and digits after one are its exponent.
    Singular,
    /// As `Plain`, with a space before a power of ten, and the lists of `Pol`.
    Pari,
    /// As `Plain`, with hexadecimal literals.
    Modulus,
}

impl Dialect {
    fn exponents(self) -> Exponents {
        match self {
            Self::Singular => Exponents::Singular,
            Self::Pari => Exponents::Pari,
            Self::Plain | Self::Modulus => Exponents::Plain,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    Number,
    Name,
    /// An exponent that needs no `^`. Saturated.
    Raised(u64, bool),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    /// Each bracket holds the byte that closes it.
    Open(u8),
    Close(u8),
    Fraction,
    Comma,
    Equals,
    Defines,
    Semicolon,
    Quote,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: Lexeme,
    pub text: &'t str,
    pub at: usize,
    /// Whether a line break with no backslash comes before it.
    pub starts_line: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'t> {
    text: &'t str,
    pub at: usize,
    dialect: Dialect,
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau \
                     upsilon phi chi psi omega";

pub(super) fn is_minus(sign: char) -> bool {
    matches!(sign, '-' | '\u{2010}'..='\u{2014}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}')
}

pub(super) fn superscript(sign: char) -> Option<u64> {
    match sign {
        '\u{b9}' => Some(1),
        '\u{b2}' | '\u{b3}' => Some(sign as u64 - 0xb0),
        '\u{2070}' | '\u{2074}'..='\u{2079}' => Some(sign as u64 - 0x2070),
        _ => None,
    }
}

/// The length of the run of characters that starts `text` and passes `test`.
pub(super) fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|sign| !test(sign)).unwrap_or(text.len())
}

/// In Python, a//2 is a quotient, and to drop the rest of the line would misread it. A token ends at `at`.
pub(crate) fn refuse_floor_division(text: &str, at: usize) -> Parsed<()> {
    let Some(comment) = text[at..].trim_start_matches(' ').strip_prefix("//") else { return Ok(()) };
    let is_divisor = text[at..].starts_with("//(")
        || comment.trim_start_matches(' ').starts_with(|sign: char| sign.is_ascii_digit());
    if is_divisor && at > 0 && !text[..at].ends_with(';') {
        return Err(fault!(Syntax, "// starts a comment; write / to divide, or # for a comment").at(at));
    }
    Ok(())
}

fn raised(digits: impl Iterator<Item = u64>, is_negative: bool) -> Lexeme {
    Lexeme::Raised(digits.fold(0, |value: u64, digit| value.saturating_mul(10).saturating_add(digit)), is_negative)
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, dialect: Dialect) -> Self {
        Self { text, at: 0, dialect }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Whether only spaces come before this place in its line.
    pub fn starts_line(&self) -> bool {
        let before = self.text[..self.at].trim_end_matches([' ', '\t', '\u{feff}']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    /// Passes white space, comments and LaTeX's layout. Says whether a line ended.
    pub fn skip_blanks(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b' ' | b'\t' | b'$', ..] => 1,
                [b'\n' | b'\r', ..] => {
                    line_ended = true;
                    1
                }
                [b'#', ..] | [b'/', b'/', ..] => run(rest, |sign| !matches!(sign, '\n' | '\r')),
                [b'\\', b',' | b';' | b'!' | b' ' | b'(' | b')' | b'[' | b']', ..] => 2,
                bytes @ [b'\\', ..] => match &rest[1..1 + run(&rest[1..], |sign| sign.is_ascii_alphabetic())] {
                    word @ ("left" | "right" | "displaystyle" | "quad") => 1 + word.len(),
                    _ if continuation(bytes) > 0 => continuation(bytes),
                    _ => return line_ended,
                },
                [] | [b'!'..=b'~', ..] => return line_ended,
                _ => match rest.chars().next() {
                    Some(sign) if sign.is_whitespace() || matches!(sign, '\u{feff}' | '\u{200b}') => {
                        line_ended |= matches!(sign, '\u{85}' | '\u{2028}' | '\u{2029}');
                        sign.len_utf8()
                    }
                    _ => return line_ended,
                },
            };
        }
    }

    pub fn peek(&self) -> Parsed<Token<'t>> {
        { *self }.next()
    }

    /// Takes the next token if it is of this kind.
    pub fn take(&mut self, kind: Lexeme) -> Option<Token<'t>> {
        let mut ahead = *self;
        let token = ahead.next().ok().filter(|token| token.kind == kind)?;
        *self = ahead;
        Some(token)
    }

    pub fn next(&mut self) -> Parsed<Token<'t>> {
        let before = self.at;
        let starts_line = self.skip_blanks();
        let (at, rest) = (self.at, self.rest());
        if at > before {
            refuse_floor_division(self.text, before)?;
        }
        let (kind, len) = self.classify(rest).map_err(|fault| fault.at(at))?;
        self.at += len;
        Ok(Token { kind, text: &rest[..len], at, starts_line })
    }

    fn classify(&self, rest: &str) -> crate::error::Result<(Lexeme, usize)> {
        let Some(first) = rest.chars().next() else { return Ok((Lexeme::End, 0)) };
        let kind = match first {
            '0'..='9' | '.' => return self.number(rest),
            '*' if rest.starts_with("**") => return Ok((Lexeme::Caret, 2)),
            ':' | '=' if rest[1..].starts_with('=') => {
                return Ok((if first == ':' { Lexeme::Defines } else { Lexeme::Equals }, 2));
            }
            '\\' => return command(rest),
            '+' | '\u{ff0b}' => Lexeme::Plus,
            '*' | '\u{b7}' | '\u{d7}' | '\u{22c5}' | '\u{2217}' | '\u{2219}' | '\u{2062}' => Lexeme::Times,
            '/' | '\u{f7}' | '\u{2044}' | '\u{2215}' => Lexeme::Over,
            '^' | '\u{2c6}' => Lexeme::Caret,
            '(' => Lexeme::Open(b')'),
            '{' => Lexeme::Open(b'}'),
            ')' | '}' => Lexeme::Close(first as u8),
            ',' => Lexeme::Comma,
            '=' => Lexeme::Equals,
            ';' => Lexeme::Semicolon,
            '\'' | '"' => Lexeme::Quote,
            '[' if self.dialect == Dialect::Pari => Lexeme::Open(b']'),
            ']' if self.dialect == Dialect::Pari => Lexeme::Close(b']'),
            '[' | ']' => {
                return Err(fault!(Syntax, "a list needs its format stated, such as high-first, low-first or pari"));
            }
            _ if is_minus(first) => Lexeme::Minus,
            _ if rest.strip_prefix('\u{207b}').unwrap_or(rest).starts_with(|sign| superscript(sign).is_some()) => {
                let start = if superscript(first).is_some() { 0 } else { first.len_utf8() };
                let len = start + run(&rest[start..], |sign| superscript(sign).is_some());
                return Ok((raised(rest[start..len].chars().filter_map(superscript), start > 0), len));
            }
            _ if names::is_letter(first) && self.dialect == Dialect::Singular => Lexeme::Name,
            _ if names::is_letter(first) => return Ok((Lexeme::Name, names::name_len(rest))),
            _ => return Err(fault!(Syntax, "this character has no meaning in a polynomial")),
        };
        Ok((kind, first.len_utf8()))
    }

    fn number(&self, rest: &str) -> crate::error::Result<(Lexeme, usize)> {
        if self.dialect == Dialect::Singular && self.text[..self.at].ends_with(names::is_letter) {
            let len = run(rest, |sign| sign.is_ascii_digit());
            if len > 0 {
                return Ok((raised(rest[..len].bytes().map(|digit| u64::from(digit - b'0')), false), len));
            }
        }
        match (rest.as_bytes(), self.dialect) {
            ([b'0', b'x' | b'X', digit, ..], Dialect::Modulus) if digit.is_ascii_hexdigit() => {
                Ok((Lexeme::Number, 2 + run(&rest[2..], |sign| sign.is_ascii_hexdigit())))
            }
            ([b'0', b'x' | b'X' | b'b', digit, ..], Dialect::Plain | Dialect::Pari) if digit.is_ascii_hexdigit() => {
                Err(fault!(Syntax, "a bit mask needs its format stated: hex, crc, crc-reflected or koopman"))
            }
            (bytes, dialect) => match literal_len(bytes, dialect.exponents()) {
                0 => Err(fault!(Syntax, "a point must belong to a number; write * for a product")),
                len => match bytes[len..] {
                    [b'_', b'0'..=b'9', ..] => Err(fault!(Syntax, "write the digits of a number without _")),
                    [b'*', b'^', ..] => Err(fault!(Syntax, "write this exponent as in 1.5e-2, and not with *^")),
                    // PARI prints 1.0 E-5.
                    [b' ', b'E', b'0'..=b'9', ..] | [b' ', b'E', b'-', b'0'..=b'9', ..]
                        if bytes[..len].contains(&b'.') =>
                    {
                        Err(fault!(
                            Syntax,
                            "the E after this number could be a variable; remove the space, or use the format pari"
                        ))
                    }
                    _ => Ok((Lexeme::Number, len)),
                },
            },
        }
    }
}

/// The LaTeX command that starts `rest`.
fn command(rest: &str) -> crate::error::Result<(Lexeme, usize)> {
    let word = &rest[1..1 + run(&rest[1..], |sign| sign.is_ascii_alphabetic())];
    match word {
        "cdot" | "times" => Ok((Lexeme::Times, 1 + word.len())),
        "frac" | "dfrac" | "tfrac" => Ok((Lexeme::Fraction, 1 + word.len())),
        _ if GREEK.split(' ').any(|letter| letter == word) => Ok((Lexeme::Name, 1 + names::name_len(&rest[1..]))),
        _ => Err(fault!(Syntax, "this backslash starts no LaTeX command that a polynomial can hold")),
    }
}
