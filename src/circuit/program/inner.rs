//! The program for an inner component.
//!
//! If f = g(h) then f(x + t v) = g(h(x + t v)) for any direction v. As a polynomial in t its top coefficients are
//! programs in x, and the r-th root of their series ends in a multiple of h(x), plus a constant. No step needs
//! points or divides by anything but r, so any field will do, as long as the top form of f is not zero at v.
//! Where a small field has no such v, each value is a vector of coordinates in an extension.

use crate::circuit::builder::{Builder, ONE, Wire, Wires, ZERO};
use crate::circuit::scalars::Dyn;
use crate::circuit::{GateKind, Graph};
use crate::context::{Buf, Random};
use crate::error::Result;

/// The directions tried in each extension.
const TRIES: usize = 8;

/// Series whose terms are vectors of `width` wires, one term after another.
struct Series<'a, 'c, P> {
    builder: Builder<'a, 'c, P>,
    width: usize,
    /// Minus the modulus of the extension, without its leading term.
    tail: Wires<'c>,
}

impl<'a, 'c, P> Series<'a, 'c, P> {
    fn new(field: Dyn<'a, 'c, P>, f: &Graph<'c, P>, modulus: &P) -> Result<Self> {
        let (mut builder, width) = (Builder::new(field, f.design)?, field.degree(modulus) as usize);
        let tail = builder.each(0..width, |this, at| this.constant(field.neg(&field.coefficient(modulus, at)?)?))?;
        Ok(Self { builder, width, tail })
    }

    /// Term k of a b.
    fn term(&mut self, a: &[Wire], b: &[Wire], k: usize) -> Result<Wires<'c>> {
        let (width, terms) =
            (self.width, (k + 1).saturating_sub(b.len() / self.width)..(a.len() / self.width).min(k + 1));
        let mut sum = self.builder.each(0..2 * width - 1, |this, power| {
            let places = (power + 1).saturating_sub(width)..width.min(power + 1);
            this.dot(
                terms
                    .clone()
                    .flat_map(|i| places.clone().map(move |at| (a[i * width + at], b[(k - i) * width + power - at]))),
            )
        })?;
        for (top, at) in (width..2 * width - 1).rev().flat_map(|top| (0..width).map(move |at| (top, at))) {
            let carried = self.builder.mul(sum[top], self.tail[at])?;
            sum[top - width + at] = self.builder.binary(GateKind::Add, sum[top - width + at], carried)?;
        }
        sum.truncate(width);
        Ok(sum)
    }

    fn product(&mut self, a: &[Wire], b: &[Wire], len: usize) -> Result<Wires<'c>> {
        let mut out = Buf::new(self.builder.core);
        (0..len).try_for_each(|k| out.extend_from_slice(&self.term(a, b, k)?)).map(|()| out)
    }

    /// The top `len` coefficients of f(x + t v), from that of the bound on its degree down.
    fn along(&mut self, f: &Graph<'c, P>, direction: &[P], len: usize) -> Result<Wires<'c>> {
        let (field, core, width) = (self.builder.field, self.builder.core, self.width);
        let (degrees, mut all) = (f.degrees(core)?, Buf::<Wires>::new(core));
        for (wire, value) in direction.iter().chain(f.constants.iter()).enumerate() {
            let mut series = self.builder.each(0..width, |this, at| this.constant(field.coefficient(value, at)?))?;
            if wire < direction.len() {
                series.push(wire as Wire)?;
                series.resize(2 * width, ZERO)?;
            }
            all.push(series)?;
        }
        for (gate, &degree) in f.gates.iter().zip(&degrees[f.first_gate()..]) {
            let ([a, b, _], len) = (gate.wires.map(|wire| wire as usize), len.min(degree as usize + 1));
            let aligned = |wire: usize, at: usize| {
                at.checked_sub((degree - degrees[wire]) as usize * width)
                    .and_then(|at| all[wire].get(at))
                    .copied()
                    .unwrap_or(ZERO)
            };
            let series = match gate.op {
                GateKind::Mul => self.product(&all[a], &all[b], len)?,
                op => self.builder.each(0..len * width, |this, at| this.binary(op, aligned(a, at), aligned(b, at)))?,
            };
            all.push(series)?;
        }
        Buf::from_slice(core, &all[f.output()])
    }

    /// The last term of the r-th root of a series that starts with 1.
    ///
    /// Term k of the root's r-th power is r times term k of the root, plus what the terms before it give.
    fn root_term(&mut self, series: &[Wire], r: u64) -> Result<Wires<'c>> {
        let (field, core, width) = (self.builder.field, self.builder.core, self.width);
        // The root, then each power on the way to the r-th: whether it is a square, and its exponent as a wire.
        let (mut powers, mut exponent) = (Buf::new(core), 1);
        let mut record = |is_square: bool, exponent: u64| {
            let start = self.builder.each(0..width, |_, at| Ok(if at == 0 { ONE } else { ZERO }))?;
            powers.push((start, is_square, self.builder.constant(field.integer(exponent)?)?))
        };
        record(false, 1)?;
        for bit in (0..r.ilog2()).rev() {
            record(true, 2 * exponent)?;
            exponent = r >> bit;
            if exponent % 2 == 1 {
                record(false, exponent)?;
            }
        }
        let (last, mut found) = (powers.len() - 1, Buf::new(core));
        let inverse = self.builder.binary(GateKind::Div, ONE, powers[last].2)?;
        for k in 1..series.len() / width {
            powers[0].0.resize((k + 1) * width, ZERO)?;
            for index in 1..=last {
                let term =
                    self.term(&powers[index - 1].0, &powers[if powers[index].1 { index - 1 } else { 0 }].0, k)?;
                powers[index].0.extend_from_slice(&term)?;
            }
            found = self.builder.each(k * width..(k + 1) * width, |this, at| {
                let missing = this.binary(GateKind::Sub, series[at], powers[last].0[at])?;
                this.mul(missing, inverse)
            })?;
            for (power, _, exponent) in powers.iter_mut() {
                for (wire, &found) in power[k * width..].iter_mut().zip(found.iter()) {
                    let share = self.builder.mul(found, *exponent)?;
                    *wire = self.builder.binary(GateKind::Add, *wire, share)?;
                }
            }
        }
        Ok(found)
    }

    fn finish(self, outputs: Wires<'c>) -> Result<Graph<'c, P>> {
        let core = self.builder.core;
        self.builder.finish(Buf::collect(core, [Ok(outputs)])?, None)
    }
}

/// A program with some outputs. If f, of degree n, is g(h) with deg g = r, then each is a constant plus a multiple
/// of h, and not all are constant.
pub(super) fn candidates<'c, P>(
    field: Dyn<'_, 'c, P>,
    f: &Graph<'c, P>,
    n: u64,
    r: u64,
    random: &mut Random,
) -> Result<Graph<'c, P>> {
    let (core, inputs) = (field.core(), f.design.inputs());
    let skipped = (f.degrees(core)?[f.output()] - n) as usize;
    // The last extension has over 4 n elements, so there each direction fails with probability below 1/4.
    for (width, _) in (1..=n.ilog2() as usize + 16).flat_map(|width| (0..TRIES).map(move |round| (width, round))) {
        let width = if field.log_size().is_some() { width } else { 1 };
        let modulus =
            if width > 1 { field.irreducible(width)? } else { field.assemble(&[field.integer(0)?, field.one()?])? };
        let mut draw = || field.assemble(&Buf::collect(core, (0..width).map(|_| field.draw(random, n.ilog2() + 3)))?);
        let direction = Buf::collect(core, (0..inputs).map(|_| draw()))?;
        // The leading coefficient does not depend on x, so its value at 0 is all of it.
        let mut probe = Series::new(field, f, &modulus)?;
        let top = probe.along(f, &direction, skipped + 1)?;
        let origin = Buf::collect(core, (0..inputs).map(|_| field.integer(0)))?;
        let lead = probe.finish(Buf::from_slice(core, &top[skipped * width..][..width])?)?;
        let lead = field.assemble(&lead.interpret(field, &|value| field.copy(value), &origin)?)?;
        if field.is_zero(&lead) {
            continue;
        }
        let (inverse, mut series) = (field.inverse_modulo(&lead, &modulus)?, Series::new(field, f, &modulus)?);
        let inverse = series.builder.each(0..width, |this, at| this.constant(field.coefficient(&inverse, at)?))?;
        let len = (n / r) as usize + 1;
        let top = series.along(f, &direction, skipped + len)?;
        let monic = series.product(&top[skipped * width..], &inverse, len)?;
        let outputs = series.root_term(&monic, r)?;
        return series.finish(outputs);
    }
    Err(fault!(Undecided, "no direction was found along which the program keeps its degree"))
}
