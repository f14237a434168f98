//! Arithmetic circuits of logarithmic depth (von zur Gathen 1990, section 3).

use core::ops::Deref;

use super::dispatch::OTHER_RING;
use super::poly::Stored;
use super::{Poly, Polys, Ring};
use crate::circuit::export::Out;
use crate::circuit::file::{CORRUPT, Reader, Writer};
use crate::circuit::{self, Design};
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::rational::RatioPoly;
use crate::ring::PolyRing;
use crate::{Context, Error};

/// A graph of gates with fan-in two, in levels: add, subtract, multiply, divide, test for zero, and select.
///
/// ```
/// use polykern::{Circuit, Context, Design, Ring};
///
/// let context = Context::new();
/// let ring = Ring::zp(&context, 101)?;
/// let circuit = Circuit::build(&ring, Design::Outer { degree: 6, outer: 2 })?;
/// let results = circuit.evaluate(&[&ring.parse("(x^3 + x)^2 + 5")?, &ring.parse("x^6 + x")?])?;
/// assert_eq!(format!("{:?} {:?}", &*results[0], &*results[1]), "[x^2 + 5, x^3 + x] []");
/// # Ok::<(), polykern::Error>(())
/// ```
pub struct Circuit<'c> {
    pub(super) ring: Ring<'c>,
    pub(super) graph: AnyGraph<'c>,
}

pub(super) enum AnyGraph<'c> {
    Finite(circuit::Graph<'c, crate::ring::Dense<'c>>),
    Rational(circuit::Graph<'c, RatioPoly<'c>>),
}

impl<'c> From<circuit::Graph<'c, crate::ring::Dense<'c>>> for AnyGraph<'c> {
    fn from(graph: circuit::Graph<'c, crate::ring::Dense<'c>>) -> Self {
        Self::Finite(graph)
    }
}

impl<'c> From<circuit::Graph<'c, RatioPoly<'c>>> for AnyGraph<'c> {
    fn from(graph: circuit::Graph<'c, RatioPoly<'c>>) -> Self {
        Self::Rational(graph)
    }
}

/// Evaluates `$body` with the field and the graph of a circuit.
macro_rules! on_graph {
    ($circuit:expr, |$field:ident, $graph:ident| $body:expr) => {
        $circuit.ring.attempt(|| match &$circuit.graph {
            $crate::api::circuit::AnyGraph::Finite($graph) => {
                let $field = &$circuit.ring.finite()?;
                $body
            }
            $crate::api::circuit::AnyGraph::Rational($graph) => {
                let $field = &$crate::rational::Rationals { core: $circuit.ring.core() };
                $body
            }
        })
    };
}
pub(super) use on_graph;

/// Evaluates `$body` with the field of a ring from [`Ring::for_circuits`]. Only these two have graphs, so no other ring
/// costs a copy of the circuits.
macro_rules! on_scalars {
    ($ring:expr, $field:ident => $body:expr) => {
        if let Ok($field) = &$ring.finite() {
            $body
        } else {
            let $field = &$crate::rational::Rationals { core: $ring.core() };
            $body
        }
    };
}
pub(super) use on_scalars;

/// The results of a circuit for each run of operands, which is read as a slice.
#[derive(Debug)]
pub struct Results<'c>(Buf<'c, Polys<'c>>);

impl<'c> Deref for Results<'c> {
    type Target = [Polys<'c>];

    fn deref(&self) -> &[Polys<'c>] {
        &self.0
    }
}

impl<'c> Ring<'c> {
    /// These coefficients in one variable if they are a field, and Q for Z.
    pub(super) fn for_circuits(&self) -> Result<Self, Error> {
        let ring = if self.variables() > 1 { self.base() } else { self };
        if ring.algebraic().is_ok() {
            return ring.attempt(|| Err(fault!(Unsupported, "circuits and programs need a finite field or Q")));
        }
        on_univariate!(ring, polys => polys.require_gcds().and_then(|()| ring.with_fractions()))
    }

    /// Hands the text of a constant to `out`.
    pub(super) fn show<R: PolyRing<'c, Poly: Stored<'c>>>(
        &self,
        polys: &R,
        value: &R::Poly,
        out: &mut dyn FnMut(&str),
    ) -> Inner<()> {
        self.wrap(polys.copy(value)?)?.write_text(&[], out).map_err(|error| error.fault())
    }
}

impl<'c> Circuit<'c> {
    /// The circuit of a design over a field, or over Q for Z. A small field works through an extension.
    pub fn build(ring: &Ring<'c>, design: Design) -> Result<Self, Error> {
        let ring = ring.for_circuits()?;
        Ok(Self {
            graph: ring.attempt(|| on_scalars!(ring, field => circuit::build(field, design).map(AnyGraph::from)))?,
            ring,
        })
    }

    /// The ring of its operands and results.
    pub fn ring(&self) -> &Ring<'c> {
        &self.ring
    }

    fn facts(&self) -> (Design, usize, usize) {
        match &self.graph {
            AnyGraph::Finite(graph) => (graph.design, graph.gate_count(), graph.depth()),
            AnyGraph::Rational(graph) => (graph.design, graph.gate_count(), graph.depth()),
        }
    }

    /// What it computes.
    pub fn design(&self) -> Design {
        self.facts().0
    }

    /// The number of operands in one run.
    pub fn arity(&self) -> usize {
        self.design().operands().count()
    }

    /// The number of gates, without inputs and constants.
    pub fn gates(&self) -> usize {
        self.facts().1
    }

    /// The number of gates on a longest path.
    pub fn depth(&self) -> usize {
        self.facts().2
    }

    /// The circuit's ring, with the name that the operands of a run give its variable.
    fn ring_for(&self, run: &[&Poly<'c>]) -> Inner<Ring<'c>> {
        let spoken = self.ring.spoken_by(run)?;
        let named = run.iter().map(|f| f.ring()).find(|ring| ring.own_names().is_some());
        match (self.ring.own_names(), named) {
            (Some(own), _) if spoken.iter().all(str::is_empty) || spoken == *own => Ok(self.ring.clone()),
            (Some(_), _) => Err(super::variables::DISAGREE),
            (None, Some(named)) => named.over(self.ring.base().clone()),
            (None, None) => self.ring.twin(spoken),
        }
    }

    /// The results for each run of [`arity`](Self::arity) operands. A decomposition that does not exist has none.
    ///
    /// Over a finite field the runs go through together, across vector lanes. Each level is shared among the
    /// context's threads.
    pub fn evaluate(&self, operands: &[&Poly<'c>]) -> Result<Results<'c>, Error> {
        let (ring, core) = (&self.ring, self.ring.core());
        on_graph!(self, |field, graph| {
            // Q also takes operands over Z.
            let fits = |f: &Poly| {
                f.home().base() == ring.base() || (ring.characteristic().is_empty() && f.home().is_like(ring))
            };
            let inputs =
                Buf::collect(core, operands.iter().map(|f| if fits(f) { f.inner() } else { Err(OTHER_RING) }))?;
            let homes = Buf::collect(core, operands.chunks(self.arity().max(1)).map(|run| self.ring_for(run)))?;
            let results = graph.evaluate(field, &inputs)?.into_iter().enumerate().map(|(run, polys)| {
                let ring = homes.get(run).unwrap_or(ring);
                match self.design() {
                    Design::Outer { .. } | Design::Complete { .. } => ring.wrap_components(polys),
                    _ => ring.wrap_all(polys),
                }
            });
            Buf::collect(core, results.map(|polys| polys.map(Polys))).map(Results)
        })
    }

    /// Hands the circuit and its ring to `out`, in a versioned format that does not depend on the processor.
    pub fn save(&self, out: &mut dyn FnMut(&[u8])) -> Result<(), Error> {
        on_graph!(self, |field, graph| {
            let mut writer = Writer::new(self.ring.core())?;
            writer.words(self.ring.characteristic())?;
            writer.words(self.ring.defining_digits())?;
            writer.text(self.ring.generator_name().unwrap_or_default().as_bytes())?;
            graph.save(field, &mut writer)?;
            writer.finish().map(|bytes| out(&bytes))
        })
    }

    /// Reads what [`save`](Self::save) wrote, in this release or an earlier one.
    pub fn load(context: &'c Context<'_>, bytes: &[u8]) -> Result<Self, Error> {
        let head = Reader::new(&context.core, bytes)
            .and_then(|mut from| Ok((from.words()?, from.words()?, from.text()?, from)));
        let (p, mut digits, generator, from) = head.map_err(|fault| context.core.error(fault))?;
        let mut ring = match *p {
            [] => Ring::rationals(context),
            [2] => Ring::gf2(context),
            _ => Ring::zp_limbs(context, &p),
        }?;
        if !digits.is_empty() {
            ring.attempt(|| digits.resize(digits.len().checked_next_multiple_of(p.len()).ok_or(CORRUPT)?, 0))?;
            ring = Ring::extension(&Poly::from_words(&ring, &digits)?, generator)?;
        }
        Ok(Self {
            graph: ring
                .attempt(|| on_scalars!(ring, field => circuit::Graph::load(field, from).map(AnyGraph::from)))?,
            ring,
        })
    }

    /// Hands `out` a self-contained C99 file with one statement for each gate. The field must be finite.
    pub fn write_c(&self, out: &mut dyn FnMut(&str)) -> Result<(), Error> {
        self.ring.attempt(|| match &self.graph {
            AnyGraph::Finite(graph) => graph.write_c(self.ring.finite()?, self.ring.defining_digits(), &mut Out(out)),
            AnyGraph::Rational(_) => {
                Err(fault!(Unsupported, "C has no exact rational numbers: build the circuit modulo a prime"))
            }
        })
    }

    /// Hands `out` the graph in Graphviz's language.
    pub fn write_dot(&self, out: &mut dyn FnMut(&str)) -> Result<(), Error> {
        on_graph!(self, |field, graph| {
            graph.write_graph(self.ring.core(), &|value, out| self.ring.show(field, value, out), &mut Out(out))
        })
    }
}

impl core::fmt::Debug for Circuit<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        out.debug_struct("Circuit")
            .field("design", &self.design())
            .field("gates", &self.gates())
            .finish_non_exhaustive()
    }
}
