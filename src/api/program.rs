//! Polynomials given as straight-line programs (von zur Gathen 1990, section 5).

use super::circuit::{AnyGraph, on_graph, on_scalars};
use super::{Chain, Circuit, Ring, TextError};
use crate::Error;
use crate::circuit::export::Out;
use crate::circuit::program::{self, Decomposed, Symbols};
use crate::notation::Notation;
use crate::ring::PolyRing;
use crate::text::Number;

/// A polynomial in any number of variables, as steps that are never expanded.
///
/// ```
/// use polykern::{Context, Program, Ring};
///
/// let context = Context::new();
/// let ring = Ring::zp(&context, 1_000_003)?;
/// let f = Program::parse(&ring, "u = (x + 1)*(y + 2) \n f = u^3*z^3 + u*z", None)?;
/// let (outer, inner) = f.decompose()?;
/// assert_eq!(outer.components()[0].degree(), Some(3));
/// assert!(inner.is_some());
/// # Ok::<(), polykern::Error>(())
/// ```
#[derive(Debug)]
pub struct Program<'c>(Circuit<'c>);

impl<'c> Program<'c> {
    /// The most probability that [`decompose`](Self::decompose) is wrong, over the choice of seed: 2^-64.
    pub const ERROR_BOUND: f64 = 1.0 / (1u128 << program::ERROR_BITS) as f64;

    /// Reads one `name = expression` a line, of which the last is the value. An expression holds integers, names,
    /// brackets, `+ - *`, `/` by a constant, and `^` with a literal exponent.
    ///
    /// The variables are the names that no line defines, with `x2` before `x10`. If they are given, any other
    /// undefined name is refused.
    pub fn parse(ring: &Ring<'c>, text: &str, variables: Option<&[&str]>) -> Result<Self, TextError> {
        let ring = ring.for_circuits()?;
        let graph = on_scalars!(ring, field => {
            let generator =
                ring.generator_name().map(|name| ring.attempt(|| Ok((name, field.generator()?)))).transpose()?;
            let symbols = Symbols {
                literal: &|digits| field.literal(Number::new(digits)),
                growth: &|value| field.growth(value),
                generator: generator.as_ref().map(|(name, value)| (*name, value)),
                variables,
            };
            program::read(field, text, &symbols).map(AnyGraph::from)
        });
        Ok(Self(Circuit { graph: graph.map_err(|fault| TextError::new(ring.core(), fault))?, ring }))
    }

    /// The names of the variables, in the order in which the [`circuit`](Self::circuit) takes their values.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let (finite, rational) = match &self.0.graph {
            AnyGraph::Finite(graph) => (Some(graph.names()), None),
            AnyGraph::Rational(graph) => (None, Some(graph.names())),
        };
        finite.into_iter().flatten().chain(rational.into_iter().flatten())
    }

    /// The program as a circuit, to evaluate, save or export.
    pub fn circuit(&self) -> &Circuit<'c> {
        &self.0
    }

    /// The components of a complete decomposition but the innermost, and the innermost as a program, which is not
    /// normalised. A program with no tame decomposition has neither.
    ///
    /// This answer alone is probabilistic: see [`ERROR_BOUND`](Self::ERROR_BOUND).
    pub fn decompose(&self) -> Result<(Chain<'c>, Option<Self>), Error> {
        let ring = &self.0.ring;
        on_graph!(self.0, |field, graph| {
            let Decomposed { outer, inner } = program::decompose(field, graph)?;
            let chain = Chain { components: ring.wrap_all(outer.components)?, complete: outer.complete };
            Ok((chain, inner.map(|graph| Self(Circuit { ring: ring.clone(), graph: graph.into() }))))
        })
    }

    /// Hands `out` text that [`parse`](Self::parse) reads back.
    pub fn write_text(&self, out: &mut dyn FnMut(&str)) -> Result<(), Error> {
        let ring = &self.0.ring;
        on_graph!(self.0, |field, graph| {
            let reserved = ring.generator_name().unwrap_or_default();
            graph.write_program(ring.core(), reserved, &|value, out| ring.show(field, value, out), &mut Out(out))
        })
    }
}
