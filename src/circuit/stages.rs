//! Series roots, inverses and Taylor digits in logarithmic depth.
//!
//! Each is a polynomial in its operands. It is evaluated at fixed points, where powers are cheap, and the wanted
//! coefficients are interpolated. Evaluation and interpolation are each one tree of sums.

use super::GateKind;
use super::builder::{Builder, ONE, Wire, Wires, ZERO};
use super::scalars::Dyn;
use crate::context::Buf;
use crate::error::Result;

/// How many points a stage takes, and about how many wires it makes for each.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub points: u128,
    pub wires: u128,
}

impl Cost {
    pub fn of_root(len: usize) -> Self {
        Self { points: (len as u128).saturating_sub(1).pow(2) + 1, wires: 9 * len as u128 }
    }

    pub fn of_inverse(n: usize, s: usize) -> Self {
        let (n, s) = (n as u128, s as u128);
        Self { points: n * s + 1, wires: 3 * (n + s) + 2 * u128::from(n.max(1).ilog2()) }
    }

    pub fn of_digits(n: usize, s: usize, low: usize) -> Self {
        let (n, r) = (n as u128, (n / s) as u128);
        Self { points: n * (r + 1) + 1, wires: 5 * n + (3 * low as u128 + 2) * r }
    }
}

/// The product of the x - point.
fn vanishing<P>(field: Dyn<P>, points: &[P]) -> Result<P> {
    field.core().poll()?;
    if let [point] = points {
        return field.assemble(&[field.neg(point)?, field.one()?]);
    }
    let (left, right) = points.split_at(points.len() / 2);
    field.mul(&vanishing(field, left)?, &vanishing(field, right)?)
}

impl<'c, P> Builder<'_, 'c, P> {
    /// The values of some polynomials at a point.
    pub fn at_point<const N: usize>(&mut self, point: &P, polys: [&[Wire]; N]) -> Result<[Wire; N]> {
        let base = self.constant(self.field.copy(point)?)?;
        let powers = self.powers(base, polys.iter().map(|poly| poly.len()).max().unwrap_or(0))?;
        let mut values = [ZERO; N];
        for (value, poly) in values.iter_mut().zip(polys) {
            *value = self.dot(poly.iter().copied().zip(powers.iter().copied()))?;
        }
        Ok(values)
    }

    /// For each (j, k) that is wanted, coefficient k of polynomial j. `values` gives the values of them all at a
    /// point, and their degrees are below the number of points.
    fn interpolate(
        &mut self,
        cost: Cost,
        wanted: &[(usize, usize)],
        values: &dyn Fn(&mut Self, &P) -> Result<Wires<'c>>,
    ) -> Result<Wires<'c>> {
        let (field, core, count) = (self.field, self.core, cost.points as usize);
        let points = Buf::collect(core, (1..=count as u64).map(|index| field.element(index)))?;
        let all = vanishing(field, &points)?;
        let slopes = field.values(&field.derivative(&all)?, &Buf::collect(core, points.iter().map(Ok))?)?;
        let top = wanted.iter().map(|&(_, k)| k + 1).max().unwrap_or(0);
        let all = Buf::collect(core, (0..top).map(|k| field.coefficient(&all, k)))?;
        let mut terms = Buf::filled(core, wanted.len() * count, ZERO)?;
        for (index, (point, slope)) in points.iter().zip(slopes.iter()).enumerate() {
            // The low terms of `all` / (x - point), which over `slope` is this point's Lagrange polynomial.
            let (inverse, weight) =
                (field.divide_exact(&field.one()?, point)?, field.divide_exact(&field.one()?, slope)?);
            let mut quotient = Buf::<P>::with_capacity(core, top)?;
            for term in all.iter() {
                let rest = quotient.last().map_or_else(|| field.neg(term), |last| field.sub(last, term))?;
                quotient.push(field.mul(&rest, &inverse)?)?;
            }
            let values = values(self, point)?;
            for (row, &(j, k)) in wanted.iter().enumerate() {
                let constant = self.constant(field.mul(&quotient[k], &weight)?)?;
                terms[row * count + index] = self.mul(values[j], constant)?;
            }
        }
        self.each(terms.chunks(count), |this, row| this.tree(GateKind::Add, row))
    }

    /// The series 1 + `tail` x + ..., where `values` gives it from the value u of x `tail`.
    fn series(
        &mut self,
        cost: Cost,
        tail: &[Wire],
        len: usize,
        values: &dyn Fn(&mut Self, Wire) -> Result<Wire>,
    ) -> Result<Wires<'c>> {
        let (core, mut shifted) = (self.core, Buf::from_slice(self.core, tail)?);
        shifted.insert(0, ZERO)?;
        let wanted = Buf::collect(core, (1..len).map(|k| Ok((0, k))))?;
        let mut series = match tail.iter().all(|&wire| wire == ZERO) {
            true => Buf::filled(core, wanted.len(), ZERO)?,
            false => self.interpolate(cost, &wanted, &|this, point| {
                let [u] = this.at_point(point, [&shifted])?;
                Buf::filled(core, 1, values(this, u)?)
            })?,
        };
        series.insert(0, ONE)?;
        Ok(series)
    }

    /// The r-th root of a series that starts with 1, to as many terms, by the binomial series (Lemma 3.1).
    pub fn root(&mut self, series: &[Wire], r: u64) -> Result<Wires<'c>> {
        let (len, binomials) = (series.len(), self.field.binomials(r, series.len())?);
        let binomials = self.each(0..len, |this, i| this.constant(this.field.coefficient(&binomials, i)?))?;
        self.series(Cost::of_root(len), &series[1..], len, &|this, u| {
            let powers = this.powers(u, len)?;
            this.dot(powers.iter().copied().zip(binomials.iter().copied()).skip(1))
        })
    }

    /// 1 / (the reverse of a monic h) to n + 1 terms, by the geometric series.
    pub fn reversed_inverse(&mut self, h: &[Wire], n: usize) -> Result<Wires<'c>> {
        let tail = Buf::collect(self.core, h.iter().rev().skip(1).map(|&wire| Ok(wire)))?;
        let used = tail.iter().rposition(|&wire| wire != ZERO).map_or(0, |last| last + 1);
        self.series(Cost::of_inverse(n, used), &tail[..used], n + 1, &|this, u| {
            // The sum of the first m powers of v, built up by the bits of m while v is squared.
            let (mut power, mut block, mut sum) = (this.binary(GateKind::Sub, ZERO, u)?, ONE, ZERO);
            for bit in 0..=(n + 1).ilog2() {
                if (n + 1) >> bit & 1 == 1 {
                    let shifted = this.mul(sum, power)?;
                    sum = this.binary(GateKind::Add, block, shifted)?;
                }
                let factor = this.binary(GateKind::Add, ONE, power)?;
                (block, power) = (this.mul(block, factor)?, this.mul(power, power)?);
            }
            Ok(sum)
        })
    }

    /// The lowest `low` coefficients of each quotient of f by a power of h, which has degree s. `inverse` is
    /// [`reversed_inverse`](Self::reversed_inverse) of h, to at least as many terms as f has.
    pub fn quotients(&mut self, f: &[Wire], inverse: &[Wire], s: usize, low: usize) -> Result<Wires<'c>> {
        let (core, n) = (self.core, f.len() - 1);
        let reversed = Buf::collect(core, f.iter().rev().map(|&wire| Ok(wire)))?;
        // The reverse of quotient i is the start of the reverse of f times the inverse to the power i.
        let places = (1..=n / s).flat_map(|i| (0..low).map(move |k| (i, (n - i * s).checked_sub(k))));
        let wanted = Buf::collect(core, places.clone().filter_map(|(i, k)| Some(Ok((i, k?)))))?;
        let mut found = self
            .interpolate(Cost::of_digits(n, s, low), &wanted, &|this, point| {
                let [value, base] = this.at_point(point, [&reversed, &inverse[..=n]])?;
                let powers = this.powers(base, n / s + 1)?;
                this.each(powers.iter(), |this, &power| this.mul(value, power))
            })?
            .into_iter();
        let first = (0..low).map(|k| f.get(k).copied());
        Buf::collect(
            core,
            first.chain(places.map(|(_, k)| k.and_then(|_| found.next()))).map(|wire| Ok(wire.unwrap_or(ZERO))),
        )
    }
}
