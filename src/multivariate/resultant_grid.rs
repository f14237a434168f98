//! Resultants with parameters, from their values on a grid (Collins 1971).
//!
//! Each value is Sylvester's determinant for the full degrees, so no point and no prime is unlucky. The grid and the
//! primes follow from bounds, so nothing is left to certify.

use super::geometric::Progression;
use crate::arith::eliminate::{LEFT_OUT, LOCKSTEP_DEGREE, resultants};
use crate::arith::int::{Crt, Int, residues};
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core, Random, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::field::word::known_kernel;
use crate::modular::{UNLUCKY, of_residues};
use crate::rational::resultant::{log_norm, primes_for};
use crate::ring::integers::{packed, unpack};
use crate::ring::{Column, Dense, Effort, Image, Outcome, Solver, Verdict};
use crate::sparse::{Exponents, FiniteColumns, Space, Sparse, largest, vector, volume};
use crate::text::limits;

/// The most values of coefficients that are held at once, unless one parameter alone has more.
const BLOCK: usize = 1 << 17;

/// At least a sixth of a field's elements will do as the ratio of the points.
const RATIOS: usize = 400;

/// The plan for operands whose degrees m and n in the main variable have m >= n >= 1.
pub(super) struct ResultantGrid<'a> {
    operands: [&'a Sparse<'a>; 2],
    variable: usize,
    degrees: [usize; 2],
    /// The degree of each parameter in the operands, and a bound on it in the resultant. The main variable has 0.
    given: Exponents<'a>,
    bounds: Exponents<'a>,
    /// Over Z, a bound on the logarithm of the coefficients.
    log: Option<f64>,
}

/// Bounds the degree of a parameter. Each term of the resultant has the weight m n in the powers of the main variable,
/// so for any w it is at most w m n + n max(e - w i) + m max(e - w j) over the terms of the operands. That is convex.
fn degree_bound(operands: [&Sparse; 2], variable: usize, parameter: usize) -> u64 {
    const STEPS: i128 = 64;
    let [m, n] = operands.map(|a| i128::from(a.degree(variable)));
    let top = |a: &Sparse, w: i128| {
        let terms = a.exponents(parameter).zip(a.exponents(variable));
        terms.map(|(e, i)| STEPS * i128::from(e) - w * i128::from(i)).max().unwrap_or(0)
    };
    let bound = |w: i128| w * m * n + n * top(operands[0], w) + m * top(operands[1], w);
    let (mut best, mut least) = (0, bound(0));
    for mut step in [-1, 1] {
        // Doubles the step while that gains, and then halves it.
        let mut is_rising = true;
        while step != 0 {
            let tried = bound(best + step);
            if tried < least && tried >= 0 {
                (best, least) = (best + step, tried);
            } else {
                is_rising = false;
            }
            step = if is_rising { 2 * step } else { step / 2 };
        }
    }
    (least / STEPS) as u64
}

/// Bounds the logarithm of the resultant's coefficients, where the operands have these. Each row of the matrix gives the
/// 2-norm of the 1-norms of its entries (Goldstein and Graham 1974).
fn log_bound(core: &Core, operands: [&Sparse; 2], terms: [&[Int]; 2], variable: usize) -> Result<f64> {
    let (degrees, mut log) = (operands.map(|a| a.degree(variable)), 0.0);
    for side in 0..2 {
        let mut sums = Buf::collect(core, (0..=degrees[side]).map(|_| Ok(Int::ZERO)))?;
        for (at, (term, power)) in terms[side].iter().zip(operands[side].exponents(variable)).enumerate() {
            core.pace(at)?;
            sums[power as usize].add_product(core, term, &Int::ONE.with_sign(term.is_negative()))?;
        }
        log += degrees[1 - side] as f64 * log_norm(&sums);
    }
    Ok(log)
}

impl<'a> ResultantGrid<'a> {
    /// None if the ring has no finite images of this kind, or the arrays would be past a limit.
    pub fn new(space: Space<'a, '_>, operands: [&'a Sparse<'a>; 2], variable: usize) -> Result<Option<Self>> {
        let mut given = super::evaluate::joint_degrees(space, &operands)?;
        let is_served = space.ring.holds_integers() || space.ring.fixed_bits().is_some();
        if !is_served || volume(&given) > limits::TERMS {
            return Ok(None);
        }
        given[variable] = 0;
        let bound = |parameter: usize| {
            space
                .core
                .poll()
                .map(|()| if given[parameter] > 0 { degree_bound(operands, variable, parameter) } else { 0 })
        };
        let bounds = Buf::collect(space.core, (0..space.vars).map(bound))?;
        let degrees @ [m, n] = operands.map(|a| a.degree(variable) as usize);
        let terms = |side: usize| unpack(space.core, &operands[side].column);
        let log = || log_bound(space.core, operands, [&terms(0)?, &terms(1)?], variable);
        let log = space.ring.holds_integers().then(log).transpose()?;
        let bits = space.ring.fixed_bits().unwrap_or(log.unwrap_or(0.0) as u64);
        let line = (largest(&bounds) + 1).saturating_mul((m + n) as u64);
        let fits = volume(&bounds).max(line) <= limits::TERMS
            && bits <= limits::COEFFICIENT_BITS
            && volume(&bounds) * bits / 8 <= limits::POLY_BYTES;
        Ok(fits.then_some(Self { operands, variable, degrees, given, bounds, log }))
    }

    /// The parameters that occur, each as its coefficients in the operands and its points.
    fn axes(&self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        let pairs = self.given.iter().zip(self.bounds.iter()).filter(|(given, _)| **given > 0);
        pairs.map(|(given, bound)| [*given as usize + 1, *bound as usize + 1])
    }

    /// About the nanoseconds for one field: a prime on vector lanes, or any other with elements of so many words.
    fn cost_in(&self, words: Option<f64>) -> f64 {
        let ([m, n], axes) = (self.degrees.map(|degree| degree as f64), self.axes().count() as f64);
        let point = match words {
            None => 0.1 * m * n + 2.0 * (m + n) + 8.0 * axes,
            Some(words) => words * words * (m * n + 100.0 * n + 20.0 * m + 400.0),
        };
        volume(&self.bounds) as f64 * point + 8000.0 * axes + 60.0 * largest(&self.bounds) as f64
    }

    fn cost_over_integers(&self, log: f64) -> f64 {
        self.cost_in(None) * (1.0 + log / 29.0)
    }

    /// The time in the field itself or an extension, and by way of Z if it seems to be a prime field with few points.
    fn finite_costs(&self, space: Space) -> [f64; 2] {
        let (bits, p) = (space.ring.fixed_bits().unwrap_or(0), space.characteristic());
        if bits == 32 && p > 2 * largest(&self.bounds) + 2 && p >> 31 == 0 {
            return [self.cost_in(None), f64::INFINITY];
        }
        let size = |side: usize| libm::log2(p as f64 * self.operands[side].len() as f64) - 2.0;
        let log = self.degrees[1] as f64 * size(0) + self.degrees[0] as f64 * size(1);
        let lifted = if bits == 32 || bits == 1 { self.cost_over_integers(log.max(0.0)) } else { f64::INFINITY };
        [self.cost_in(Some(bits.div_ceil(64) as f64)), lifted]
    }

    /// About the time in nanoseconds.
    pub fn cost(&self, space: Space) -> f64 {
        let finite = || self.finite_costs(space).into_iter().fold(f64::INFINITY, f64::min);
        self.log.map_or_else(finite, |log| self.cost_over_integers(log))
    }

    /// The resultants of coefficients that are vectors, or empty for zero.
    fn at_points<'w>(&self, field: Field<'w, '_>, values: &[Dense], count: usize) -> Result<Dense<'w>> {
        let (core, [m, n], prime) = (field.core, self.degrees, field.small_characteristic());
        let (mut out, zeros) = (field.zeros(count)?, field.zeros(count)?);
        let rows = Buf::collect(core, values.iter().map(|row| Ok(if row.len == 0 { &zeros } else { row })))?;
        let in_lanes = field.kernel.shape().degree == 1 && (3..1 << 31).contains(&prime) && n <= LOCKSTEP_DEGREE;
        if in_lanes {
            let rows = Buf::collect(core, rows.iter().map(|row| Ok(row.all().units::<u32>(1))))?;
            resultants(core, out.all_mut().units(1), &rows, m, &[prime as u32])?;
        }
        for point in 0..count {
            if in_lanes && out.all().units::<u32>(1)[point] != LEFT_OUT {
                continue;
            }
            core.poll()?;
            let image = |rows: &[&Dense]| {
                let mut image = field.zeros(rows.len())?;
                rows.iter().zip(0..).for_each(|(row, at)| field.kernel.copy(image.part_mut(at..at + 1), row.at(point)));
                Ok(field.trimmed(image))
            };
            let value = field.resultant_for([&image(&rows[..=m])?, &image(&rows[m + 1..])?], [m, n])?;
            field.kernel.copy(out.part_mut(point..point + 1), field.vector(value.all(), 1)?.all());
        }
        Ok(out)
    }

    /// The values on these axes, for coefficients that are dense arrays in them, or empty for zero.
    fn values<'w>(&self, field: Field<'w, '_>, axes: &[(Progression, usize)], arrays: &[Dense]) -> Result<Dense<'w>> {
        let count: usize = axes.iter().map(|(points, _)| points.count).product();
        if let [(points, len), rest @ ..] = axes
            && !rest.is_empty()
            && count.saturating_mul(arrays.len()) > BLOCK
        {
            let mut out = field.zero();
            for index in 0..points.count {
                let part = self.values(field, rest, &points.at_point(index, arrays, *len)?)?;
                vector::append(field, &mut out, part.all())?;
            }
            return Ok(out);
        }
        let evaluated = |array: &Dense| {
            let mut axes = axes.iter().rev();
            axes.try_fold(field.copy(array)?, |array, (points, len)| points.along(&array, *len, Progression::evaluate))
        };
        self.at_points(field, &Buf::collect(field.core, arrays.iter().map(evaluated))?, count)
    }

    /// The resultant as a dense array, for these coefficients of the operands.
    fn solve<'w>(&self, field: Field<'w, '_>, columns: [&Dense; 2], random: &mut Random) -> Result<Dense<'w>> {
        let (core, total) = (field.core, volume(&self.bounds) as usize);
        let mut arrays = Buf::collect(core, (0..self.degrees[0] + self.degrees[1] + 2).map(|_| Ok(field.zero())))?;
        for ((a, column), first) in self.operands.into_iter().zip(columns).zip([0, self.degrees[0] + 1]) {
            let places =
                Space { core, ring: &FiniteColumns(field.kernel), vars: self.given.len() }.places(a, &self.given)?;
            for (term, (power, &place)) in a.exponents(self.variable).zip(places.iter()).enumerate() {
                let (array, place) = (&mut arrays[first + power as usize], place as usize);
                if array.len == 0 {
                    *array = field.zeros(volume(&self.given) as usize)?;
                }
                field.kernel.copy(array.part_mut(place..place + 1), column.at(term));
            }
        }
        let mut axis = |[len, count]: [usize; 2]| {
            for _ in 0..RATIOS {
                let q = field.random(1, random)?;
                if !q.is_zero()
                    && let Some(points) = Progression::new(field, &q, count, len, total / count)?
                {
                    return Ok((points, len));
                }
            }
            Err(UNLUCKY)
        };
        let axes = Buf::collect(core, self.axes().map(&mut axis))?;
        let values = self.values(field, &axes, &arrays)?;
        axes.iter()
            .rev()
            .try_fold(values, |array, (points, _)| points.along(&array, points.count, Progression::interpolate))
    }

    /// Hands on each entry of the dense array over Z, for these coefficients of the operands.
    fn over_integers(&self, core: &Core, terms: [&[Int]; 2], take: &mut dyn FnMut(&Int) -> Result<()>) -> Result<()> {
        let primes = primes_for(core, log_bound(core, self.operands, terms, self.variable)?)?;
        let tables = [residues(core, terms[0], &primes)?, residues(core, terms[1], &primes)?];
        let (residues, mut images) = ([&*tables[0], &*tables[1]], Buf::new(core));
        core.map(primes.len(), &ModPrimes { grid: self, primes: &primes, residues }, &mut |_, image| {
            images.push(image.copy(core)?)
        })?;
        let rows = Buf::collect(core, images.iter().map(|image| Ok(image.all().units::<u32>(1))))?;
        let mut crt = Crt::new(core, &primes)?;
        (0..rows[0].len()).try_for_each(|at| {
            core.pace(at)?;
            let column = rows.iter().map(|row| row[at]);
            take(&if column.clone().all(|residue| residue == 0) { Int::ZERO } else { crt.combine(column)? })
        })
    }

    /// Over a prime field of one word, as the image of a resultant over Z.
    fn lifted<'w>(&self, field: Field<'w, '_>, columns: [&Dense; 2]) -> Result<Dense<'w>> {
        let (core, modulus) = (field.core, Modulus::new(field.small_characteristic()));
        let lift = |side: usize| {
            let least = |digit: u64| Int::from_u64(digit.min(modulus.n - digit)).with_sign(2 * digit > modulus.n);
            Buf::collect(core, field.digits(columns[side].all())?.iter().map(|&digit| Ok(least(digit))))
        };
        let mut digits = Buf::with_capacity(core, volume(&self.bounds) as usize)?;
        self.over_integers(core, [&lift(0)?, &lift(1)?], &mut |entry| digits.push(entry.residue(&modulus)))?;
        field.of_digits(&digits)
    }

    /// By way of Z or of an extension, if the field has too few points.
    fn over_finite<'c>(&self, space: Space<'c, '_>) -> Result<Column<'c>> {
        let ([direct, lifted], mut found) = (self.finite_costs(space), None);
        let solver: Solver = &|attempt, columns| {
            let (field, columns) = (Field::new(attempt.core, attempt.kernel), [&columns[0], &columns[1]]);
            let array = match attempt.effort.bits {
                0 if field.kernel.shape().degree > 1 => return Ok(Outcome::Unfit),
                0 => self.lifted(field, columns),
                _ => self.solve(field, columns, &mut Random::new(attempt.effort.seed)),
            };
            Ok(Outcome::Solved(Image {
                rank: 0,
                tags: Buf::new(field.core),
                parts: Buf::collect(field.core, [array])?,
            }))
        };
        space.ring.with_reduction(space.core, &self.operands.map(|a| &a.column), &mut |source| {
            for bits in [0, (largest(&self.bounds) + 1).ilog2() + 1].into_iter().skip(usize::from(direct <= lifted)) {
                let (effort, mut is_solved) =
                    (Effort { bits, ample: bits, failures: 0, seed: space.core.random().word() }, false);
                source.attempt(solver, effort, &mut |outcome| {
                    is_solved = matches!(outcome, Outcome::Solved(_));
                    Ok(Verdict::Replace)
                })?;
                if is_solved {
                    return source.candidate(0, &Int::ONE).map(|array| found = array);
                }
            }
            Ok(())
        })?;
        found.ok_or(fault!(Internal, "a resultant lay outside its field"))
    }

    pub fn resultant<'c>(&self, space: Space<'c, '_>) -> Result<Sparse<'c>> {
        let (core, terms) = (space.core, |side: usize| unpack(space.core, &self.operands[side].column));
        let array = match self.log {
            None => self.over_finite(space)?,
            Some(_) => packed(core, volume(&self.bounds) as usize, |out| {
                self.over_integers(core, [&terms(0)?, &terms(1)?], &mut |entry| out.int(entry))
            })?,
        };
        space.of_array(&array, &self.bounds)
    }
}

/// The dense array modulo each prime.
struct ModPrimes<'a> {
    grid: &'a ResultantGrid<'a>,
    primes: &'a [u32],
    residues: [&'a [u32]; 2],
}

impl Task for ModPrimes<'_> {
    type Output<'w> = Dense<'w>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Dense<'w>> {
        let kernel = known_kernel(core, self.primes[index].into(), true)?;
        let field = Field::new(core, &*kernel);
        let column = |side: usize| {
            let len = self.grid.operands[side].len();
            of_residues(field, &self.residues[side][index * len..][..len])
        };
        self.grid.solve(field, [&column(0)?, &column(1)?], &mut core.random())
    }
}
