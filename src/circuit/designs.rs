//! The circuit of each design, put together from the stages.

use super::builder::{Builder, ONE, Wire, Wires, ZERO, too_large};
use super::scalars::Dyn;
use super::stages::Cost;
use super::{Design, Gate, GateKind, Graph, MAX_WIRES};
use crate::context::Buf;
use crate::error::Result;

/// The most bytes that the constants of one circuit may take.
const MAX_CONSTANT_BYTES: u128 = 1 << 31;

type Outputs<'c> = Buf<'c, Wires<'c>>;

fn divisors(n: usize) -> impl Iterator<Item = usize> + Clone {
    (1..=n).filter(move |&d| n.is_multiple_of(d))
}

/// Hands over the cost of each stage.
fn each_cost(design: Design, add: &mut dyn FnMut(Cost)) {
    let mut split = |n: usize, s: usize, parts: &mut dyn Iterator<Item = usize>| {
        [Cost::of_root(s), Cost::of_inverse(n, s - 1)]
            .into_iter()
            .chain(parts.map(|m| Cost::of_digits(m, s, 1)))
            .for_each(&mut *add);
    };
    match design {
        Design::Outer { degree, outer } => split(degree, degree / outer, &mut [degree].into_iter()),
        Design::Complete { degree: n } => {
            divisors(n)
                .filter(|&s| s > 1 && s < n)
                .for_each(|s| split(n, s, &mut divisors(n).filter(|&m| m > s && m % s == 0)));
        }
        Design::Root { degree, .. } => add(Cost::of_root(degree + 1)),
        Design::Taylor { degree, base } => {
            [Cost::of_inverse(degree, base), Cost::of_digits(degree, base, base)].into_iter().for_each(add)
        }
        Design::Program { .. } => {}
    }
}

/// Refuses a design that is malformed, wild or too large. Returns how many nonzero points it takes.
fn check<P>(field: Dyn<P>, design: Design) -> Result<u64> {
    let core = field.core();
    let (degree, other, inverted) = match design {
        Design::Outer { degree, outer } if degree.is_multiple_of(outer) => (degree, outer, outer),
        Design::Outer { .. } => return Err(fault!(InvalidArgument, "the outer degree must divide the degree")),
        Design::Complete { degree } => (degree, 1, degree),
        Design::Root { degree, order } => (degree, order.min(1), order),
        Design::Taylor { degree, base } => (degree, base, 1),
        Design::Program { .. } => return Err(fault!(InvalidArgument, "a program's circuit is made from its text")),
    };
    if degree == 0 || other == 0 {
        return Err(fault!(InvalidArgument, "the degrees and the order of a circuit must be at least 1"));
    }
    if !field.is_tame(inverted as u64) {
        return Err(core.fail(fault!(Wild, "the case is wild: the characteristic divides {}"), [inverted as u64, 0]));
    }
    if degree.max(other) > 1 << 20 {
        return Err(too_large(core));
    }
    let (mut points, mut wires) = (degree as u128 + 1, 8 * degree as u128);
    each_cost(design, &mut |cost| (points, wires) = (points.max(cost.points), wires + cost.points * cost.wires));
    if wires > MAX_WIRES as u128 {
        return Err(too_large(core));
    }
    // About a quarter of the wires are constants. Gates are held twice while they are sorted.
    let constants = wires / 4 * field.element_bytes(points as usize) as u128;
    if constants > MAX_CONSTANT_BYTES {
        return Err(core.fail(
            fault!(Limit, "the circuit's constants are past the limit of {} bytes"),
            [MAX_CONSTANT_BYTES as u64, 0],
        ));
    }
    if wires * size_of::<Gate>() as u128 > core.memory.room() as u128 {
        // This fails, with the message that names the memory limit.
        Buf::<Gate>::with_capacity(core, wires as usize)?;
    }
    Ok(points as u64)
}

pub(crate) fn build<'c, P>(field: Dyn<'_, 'c, P>, design: Design) -> Result<Graph<'c, P>> {
    let (modulus, mut built) = (field.modulus_for(check(field, design)?.ilog2() + 1)?, None);
    field.extended(modulus.as_ref(), &mut |tower| {
        let mut builder = Builder::new(tower.big, design)?;
        let inputs = builder.each(0..design.inputs(), |_, wire| Ok(wire as Wire))?;
        let outputs = match design {
            Design::Outer { outer, .. } => builder.with_outer(&inputs, outer)?,
            Design::Root { order, .. } => Buf::collect(builder.core, [builder.root(&inputs, order as u64)])?,
            Design::Taylor { degree, .. } => builder.taylor(&inputs[..=degree], &inputs[degree + 1..])?,
            _ => builder.complete(&inputs)?,
        };
        built = Some(builder.finish(outputs, tower.modulus.map(|modulus| field.copy(modulus)).transpose()?)?);
        Ok(())
    })?;
    built.ok_or(fault!(Internal, "a circuit was not built"))
}

/// The candidates for f = g(h) with one outer degree, and whether they are right.
struct Guess<'c> {
    g: Wires<'c>,
    h: Wires<'c>,
    inverse: Wires<'c>,
    holds: Wire,
}

impl<'c, P> Builder<'_, 'c, P> {
    fn taylor(&mut self, f: &[Wire], h: &[Wire]) -> Result<Outputs<'c>> {
        let (core, s, inverse) = (self.core, h.len() - 1, self.reversed_inverse(h, f.len() - 1)?);
        let quotients = self.quotients(f, &inverse, s, s)?;
        // Digit i is quotient i less h times the next.
        let digit = |i: usize| {
            let next = quotients.get((i + 1) * s..(i + 2) * s).unwrap_or_default();
            self.each(0..s, |this, k| {
                let carried = this.dot(next.iter().copied().zip(h[..=k].iter().copied().rev()))?;
                this.binary(GateKind::Sub, quotients[i * s + k], carried)
            })
        };
        Buf::collect(core, (0..quotients.len() / s).map(digit))
    }

    fn trial(&mut self, f: &[Wire], r: usize) -> Result<Guess<'c>> {
        let (n, s) = (f.len() - 1, (f.len() - 1) / r);
        let top =
            self.each(0..s, |this, k| if k == 0 { Ok(ONE) } else { this.binary(GateKind::Div, f[n - k], f[n]) })?;
        let mut h = self.root(&top, r as u64)?;
        h.push(ZERO)?;
        h.reverse();
        // As h(0) = 0, the constant terms of the digits are those of the quotients.
        let inverse = self.reversed_inverse(&h, n)?;
        let g = self.quotients(f, &inverse, s, 1)?;
        let agreements = self.each(1..=n as u64 + 1, |this, index| {
            let [wanted, inner] = this.at_point(&this.field.element(index)?, [f, &h])?;
            let powers = this.powers(inner, r + 1)?;
            let found = this.dot(g.iter().copied().zip(powers.iter().copied()))?;
            let difference = this.binary(GateKind::Sub, wanted, found)?;
            this.gate(GateKind::IsZero, [difference; 3])
        })?;
        Ok(Guess { holds: self.tree(GateKind::Mul, &agreements)?, g, h, inverse })
    }

    /// g and h, or two zeros.
    fn with_outer(&mut self, f: &[Wire], r: usize) -> Result<Outputs<'c>> {
        let Guess { g, h, holds, .. } = self.trial(f, r)?;
        Buf::collect(
            self.core,
            [g, h].map(|poly| self.each(poly.iter(), |this, &wire| this.gate(GateKind::Select, [holds, wire, ZERO]))),
        )
    }

    /// The components from the outermost, then zeros.
    ///
    /// All outer degrees are tried at once. Each that holds leads to the least multiple that holds, and the
    /// components lie between the stops on the way from 1 to n.
    fn complete(&mut self, f: &[Wire]) -> Result<Outputs<'c>> {
        let (core, n) = (self.core, f.len() - 1);
        let stops = Buf::collect(core, divisors(n).map(Ok))?;
        let (count, last) = (stops.len(), stops.len() - 1);
        let trials = Buf::collect(
            core,
            (0..count).map(|at| (at > 0 && at < last).then(|| self.trial(f, stops[at])).transpose()),
        )?;
        let holds = |at: usize| trials[at].as_ref().map_or(ONE, |trial| trial.holds);
        let leads = |from: usize, to: usize| from < to && stops[to].is_multiple_of(stops[from]);
        let steps = self.each(0..count * count, |this, pair| {
            let (from, to) = (pair / count, pair % count);
            if !leads(from, to) {
                return Ok(ZERO);
            }
            let mut conditions = this
                .each((0..to).filter(|&at| leads(from, at)), |this, at| this.gate(GateKind::IsZero, [holds(at); 3]))?;
            conditions.push(holds(to))?;
            this.tree(GateKind::Mul, &conditions)
        })?;
        // Row t says at which stop the way is after t steps. Squaring `steps` doubles the rows that are known.
        let mut ways = self.each(0..count, |_, at| Ok(if at == 0 { ONE } else { ZERO }))?;
        let mut leap = Buf::from_slice(core, &steps)?;
        while ways.len() / count < n.ilog2() as usize {
            let further = self.matrix_product(&ways, &leap, count)?;
            ways.extend_from_slice(&further)?;
            leap = self.matrix_product(&leap, &leap, count)?;
        }
        let mut links = Buf::new(core);
        for (from, to) in
            (0..count * count).map(|pair| (pair / count, pair % count)).filter(|&(from, to)| leads(from, to))
        {
            let outer = trials[from].as_ref().map_or(f, |trial| &trial.h);
            links.push((
                from,
                to,
                match &trials[to] {
                    None => Buf::from_slice(core, outer)?,
                    Some(trial) if from == 0 => Buf::from_slice(core, &trial.g)?,
                    Some(trial) => self.quotients(outer, &trial.inverse, n / stops[to], 1)?,
                },
            ))?;
        }
        if links.is_empty() {
            return Buf::collect(core, [Buf::from_slice(core, f)]);
        }
        let component = |way: &[Wire]| {
            let taken =
                self.each(links.iter(), |this, &(from, to, _)| this.mul(way[from], steps[from * count + to]))?;
            self.each(0..=n, |this, k| {
                let terms = links
                    .iter()
                    .zip(taken.iter())
                    .filter_map(|((.., poly), &is_taken)| Some([is_taken, *poly.get(k)?, ZERO]));
                let terms = this.each(terms, |this, wires| this.gate(GateKind::Select, wires))?;
                this.tree(GateKind::Add, &terms)
            })
        };
        Buf::collect(core, ways.chunks(count).filter(|way| way[..last].iter().any(|&wire| wire != ZERO)).map(component))
    }

    /// `a` has any number of rows, and `b` is square.
    fn matrix_product(&mut self, a: &[Wire], b: &[Wire], size: usize) -> Result<Wires<'c>> {
        self.each(0..a.len(), |this, at| {
            this.dot((0..size).map(|k| (a[at / size * size + k], b[k * size + at % size])))
        })
    }
}
