//! The text of a program: one `name = expression` a line. Every product is written out, so no name has two readings.

use crate::circuit::builder::{Builder, ONE, Wire, ZERO};
use crate::circuit::scalars::Dyn;
use crate::circuit::{Design, GateKind, Graph};
use crate::context::Buf;
use crate::error::{Fault, Result};
use crate::text::{Located, Parsed, limits, natural_order, refuse_floor_division};

/// The most bits of a rational constant that a program works out.
const MAX_BITS: u64 = 1 << 20;

/// What the ring and the caller supply.
pub(crate) struct Symbols<'a, P> {
    /// The constant with these decimal digits.
    pub literal: &'a dyn Fn(&str) -> Result<P>,
    /// About the bits that a product gains from this constant.
    pub growth: &'a dyn Fn(&P) -> u64,
    /// The name and the value of an extension's generator.
    pub generator: Option<(&'a str, &'a P)>,
    /// If given, any other name that no line defines is refused.
    pub variables: Option<&'a [&'a str]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Atom<'t> {
    Name(&'t str),
    Number(&'t str),
    Sign(char),
    End,
}

/// The tokens of a text with their places, and an `End` after each line.
fn tokens(text: &str) -> impl Iterator<Item = (Atom<'_>, usize)> {
    let (mut rest, mut is_over) = (text.trim_start_matches('\u{feff}'), false);
    core::iter::from_fn(move || {
        rest = rest.trim_start_matches(|sign: char| sign.is_whitespace() && !matches!(sign, '\n' | '\r'));
        let (at, run) = (text.len() - rest.len(), |keeps: fn(char) -> bool| {
            &rest[..rest.find(|sign| !keeps(sign)).unwrap_or(rest.len())]
        });
        let is_comment = rest.starts_with('#') || rest.starts_with("//");
        let (token, len) = match rest.chars().next() {
            None if core::mem::replace(&mut is_over, true) => return None,
            None => (Atom::End, 0),
            Some(_) if is_comment => (Atom::End, run(|sign| !matches!(sign, '\n' | '\r')).len()),
            Some('\n' | '\r' | ';') => (Atom::End, 1),
            Some('*') if rest.starts_with("**") => (Atom::Sign('^'), 2),
            Some('0'..='9') => {
                Some(run(|sign| sign.is_ascii_digit())).map(|digits| (Atom::Number(digits), digits.len()))?
            }
            Some(sign) if sign.is_alphabetic() || sign == '_' => {
                let name = run(|sign| sign.is_alphabetic() || sign.is_ascii_digit() || sign == '_');
                (Atom::Name(name), name.len())
            }
            Some(sign) => (Atom::Sign(sign), sign.len_utf8()),
        };
        rest = &rest[len..];
        Some((token, at))
    })
}

struct LineReader<'a, 'c, 't, P> {
    builder: Builder<'a, 'c, P>,
    symbols: &'a Symbols<'a, P>,
    /// Sorted, each with its wire once it has one.
    names: Buf<'c, (&'t str, Option<Wire>)>,
    values: Buf<'c, Wire>,
    /// The operators that wait, with `~` for a leading minus.
    waiting: Buf<'c, (char, usize)>,
}

fn rank(sign: char) -> u8 {
    match sign {
        '+' | '-' => 1,
        '*' | '/' => 2,
        '~' => 3,
        _ => 0,
    }
}

const MALFORMED: Fault = fault!(Syntax, "expected a number, a name or a bracket");

impl<'t, P> LineReader<'_, '_, 't, P> {
    fn mul(&mut self, a: Wire, b: Wire) -> Result<Wire> {
        let bits = |wire| self.builder.value(wire).map_or(0, self.symbols.growth);
        if bits(a) + bits(b) > MAX_BITS {
            return Err(self
                .builder
                .core
                .fail(fault!(Limit, "a constant is past the limit of {} bits"), [MAX_BITS, 0]));
        }
        self.builder.mul(a, b)
    }

    fn power(&mut self, base: Wire, exponent: u64) -> Result<Wire> {
        (0..u64::BITS - exponent.leading_zeros()).try_rfold(ONE, |power, bit| {
            let square = self.mul(power, power)?;
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { Ok(square) }
        })
    }

    /// Applies the waiting operators of at least this rank.
    fn settle(&mut self, least: u8) -> Parsed<()> {
        while let Some(&(sign, at)) = self.waiting.last().filter(|&&(sign, _)| rank(sign) >= least) {
            self.waiting.pop();
            let b = self.values.pop().unwrap_or(ZERO);
            let a = if sign == '~' { ZERO } else { self.values.pop().unwrap_or(ZERO) };
            let value = match sign {
                '+' => self.builder.binary(GateKind::Add, a, b),
                '*' => self.mul(a, b),
                '/' if self.builder.value(b).is_none() => {
                    Err(fault!(Syntax, "a program may divide only by a constant"))
                }
                '/' => self.builder.binary(GateKind::Div, ONE, b).and_then(|inverse| self.mul(a, inverse)),
                _ => self.builder.binary(GateKind::Sub, a, b),
            };
            self.values.push(value.map_err(|fault| fault.at(at))?)?;
        }
        Ok(())
    }

    fn place(&self, name: &str) -> usize {
        self.names.partition_point(|&(other, _)| other < name)
    }

    /// Reads up to the end of the line.
    fn expression(&mut self, tokens: &mut dyn Iterator<Item = (Atom<'t>, usize)>) -> Parsed<Wire> {
        let (mut wants_value, mut is_power) = (true, false);
        while let Some((token, at)) = tokens.next() {
            let was_power = core::mem::take(&mut is_power);
            let value = match (token, wants_value) {
                (Atom::Number(digits), true) => {
                    (self.symbols.literal)(digits).and_then(|value| self.builder.constant(value))
                }
                (Atom::Name(name), true) => self.names[self.place(name)]
                    .1
                    .ok_or(fault!(Syntax, "this name is undefined: it is no variable, and no earlier line defines it")),
                (Atom::Sign('+'), true) => continue,
                (Atom::Sign(sign @ ('(' | '-')), true) => {
                    self.waiting.push((if sign == '-' { '~' } else { sign }, at))?;
                    continue;
                }
                (_, true) => Err(MALFORMED),
                (Atom::Sign('^'), _) if !was_power => {
                    let exponent =
                        if let Some((Atom::Number(digits), _)) = tokens.next() { digits.parse().ok() } else { None };
                    let (base, unfit) =
                        (self.values.pop().unwrap_or(ZERO), fault!(Syntax, "an exponent must be a literal below 2^64"));
                    is_power = true;
                    exponent.ok_or(unfit).and_then(|exponent| self.power(base, exponent))
                }
                (Atom::Sign(sign @ ('+' | '-' | '*' | '/')), _) => {
                    self.settle(rank(sign))?;
                    self.waiting.push((sign, at))?;
                    wants_value = true;
                    continue;
                }
                (Atom::Sign(')') | Atom::End, _) => {
                    self.settle(1)?;
                    match (token, self.waiting.pop()) {
                        (Atom::End, None) => return Ok(self.values.pop().unwrap_or(ZERO)),
                        (Atom::End, Some((_, open))) => {
                            return Err(fault!(Syntax, "this bracket is never closed").at(open));
                        }
                        (_, None) => Err(fault!(Syntax, "this bracket closes none")),
                        _ => continue,
                    }
                }
                _ => Err(fault!(Syntax, "expected an operator; a program writes each product with *")),
            };
            self.values.push(value.map_err(|fault| fault.at(at))?)?;
            wants_value = false;
        }
        Err(MALFORMED.into())
    }
}

/// The circuit of the last line. Its variables are the names that no line defines, in natural order, unless
/// the caller lists them.
pub(crate) fn read<'c, P>(field: Dyn<'_, 'c, P>, text: &str, symbols: &Symbols<P>) -> Parsed<Graph<'c, P>> {
    let core = field.core();
    if text.len() > limits::TEXT_BYTES {
        return Err(limits::long_text(core).into());
    }
    // Each name, and whether no line defines it.
    let (mut seen, mut starts_line) = (Buf::new(core), true);
    for (token, at) in tokens(text) {
        core.poll()?;
        match token {
            Atom::Name(name) => seen.push((name, !starts_line))?,
            Atom::End if !starts_line => refuse_floor_division(text, at)?,
            _ => {}
        }
        starts_line = token == Atom::End;
    }
    let listed = symbols.variables.unwrap_or_default();
    listed
        .iter()
        .copied()
        .chain(symbols.generator.map(|(name, _)| name))
        .try_for_each(|name| seen.push((name, true)))?;
    seen.sort_unstable();
    let distinct = seen.chunk_by(|a, b| a.0 == b.0).map(|same| same[0]);
    let is_generator = |name: &str| symbols.generator.is_some_and(|(generator, _)| generator == name);
    let free =
        distinct.clone().filter(|&(name, is_free)| is_free && !is_generator(name) && symbols.variables.is_none());
    let mut variables = Buf::collect(core, free.map(|(name, _)| Ok(name)))?;
    if variables.contains(&"I") {
        let at = tokens(text).find(|&(token, _)| token == Atom::Name("I")).map_or(0, |(_, at)| at);
        return Err(fault!(Syntax, "a program is exact, and cannot hold the imaginary unit I").at(at));
    }
    if variables.iter().any(|name| name.len() > limits::NAME_BYTES) {
        return Err(limits::long_name(core).into());
    }
    variables.sort_unstable_by(|a, b| natural_order(a, b));
    variables.extend_from_slice(listed)?;
    let mut reader = LineReader {
        builder: Builder::new(field, Design::Program { variables: variables.len() })?,
        symbols,
        names: Buf::collect(core, distinct.map(|(name, _)| Ok((name, None))))?,
        values: Buf::new(core),
        waiting: Buf::new(core),
    };
    let generator = symbols
        .generator
        .map(|(name, value)| Ok::<_, Fault>((name, reader.builder.constant(field.copy(value)?)?)))
        .transpose()?;
    let mut names = Buf::new(core);
    for (name, wire) in variables.iter().copied().zip(0..).chain(generator) {
        let place = reader.place(name);
        if reader.names[place].1.replace(wire).is_some() || tokens(name).next() != Some((Atom::Name(name), 0)) {
            return Err(fault!(InvalidArgument, "the variables must be distinct names").into());
        }
    }
    variables.iter().try_for_each(|name| names.extend_from_slice(name.as_bytes()).and_then(|()| names.push(b' ')))?;
    let (mut tokens, mut last) = (tokens(text), None);
    while let Some((token, at)) = tokens.find(|&(token, _)| token != Atom::End) {
        core.poll()?;
        let (Atom::Name(name), Some((Atom::Sign('='), _))) = (token, tokens.next()) else {
            return Err(fault!(Syntax, "a line of a program starts with a name and =").at(at));
        };
        if is_generator(name) {
            return Err(fault!(Syntax, "this is the name of the field's generator").at(at));
        }
        let place = reader.place(name);
        last = Some(reader.expression(&mut tokens)?);
        reader.names[place].1 = last;
    }
    let last = last.ok_or(Located::from(fault!(Syntax, "the program is empty")))?;
    Ok(Graph { names, ..reader.builder.finish(Buf::collect(core, [Buf::filled(core, 1, last)])?, None)? })
}
