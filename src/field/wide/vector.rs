//! Schoolbook products and Euclid's steps on eight residues at a time.

use super::Accelerator;
use super::fused::skipped;
use super::window::{Pace, ProductWindow, terms};
use crate::arith::nat::trimmed;
use crate::arith::residues::Residues;
use crate::arith::residues::ifma::{Ifma, IfmaModulus, LANES, MAX_TERMS, Octet, array, unrolled};
use crate::context::{Backend, Buf, Core, Shared};
use crate::error::Result;
use crate::ring::Dense;

/// None unless the modulus is odd, it has at most 8 limbs, and the processor and the backend allow IFMA.
pub(super) fn accelerator<'c>(core: &'c Core, m: &Residues) -> Result<Option<Shared<'c, dyn Accelerator>>> {
    fn share<const L: usize, const K: usize>(core: &Core, isa: Ifma) -> Result<Shared<'_, dyn Accelerator>> {
        Ok(Shared::new(core, Width::<L, K>(isa))?.map(|width| width as &(dyn Accelerator + 'static)))
    }
    // A caller's buffer is spared the scratch, so that its bound holds on every processor.
    let allowed =
        m.inverse != 0 && !core.memory.is_buffer() && matches!(core.backend.get(), Backend::Auto | Backend::Avx512);
    let Some(isa) = Ifma::detect().filter(|_| allowed) else { return Ok(None) };
    let made = match m.limbs {
        2 => share::<2, 3>(core, isa),
        3 => share::<3, 4>(core, isa),
        4 => share::<4, 5>(core, isa),
        5 => share::<5, 7>(core, isa),
        6 => share::<6, 8>(core, isa),
        7 => share::<7, 9>(core, isa),
        8 => share::<8, 10>(core, isa),
        _ => return Ok(None),
    };
    made.map(Some)
}

struct Width<const L: usize, const K: usize>(Ifma);

impl<const L: usize, const K: usize> Accelerator for Width<L, K> {
    fn add_product(&self, core: &Core, m: &Residues, window: ProductWindow) -> Result<()> {
        self.0.enter(
            #[inline(always)]
            || product(core, &IfmaModulus::<L, K>::new(self.0, m), window),
        )
    }

    fn steps(&self, core: &Core, m: &Residues, pairs: &mut [[Dense; 2]], stop: usize, exact: bool) -> Result<()> {
        self.0.enter(
            #[inline(always)]
            || steps(core, &IfmaModulus::<L, K>::new(self.0, m), pairs, stop, exact),
        )
    }
}

/// A polynomial with a row of words for each digit. Coefficient i stands at `LANES + i`, with zeros all round.
struct Planes<'c, const L: usize, const K: usize> {
    isa: Ifma,
    words: Buf<'c, u64>,
    stride: usize,
    len: usize,
}

impl<'c, const L: usize, const K: usize> Planes<'c, L, K> {
    /// With room for `capacity` coefficients.
    #[inline(never)]
    fn new(core: &'c Core, m: &IfmaModulus<L, K>, run: &[u64], capacity: usize) -> Result<Self> {
        // An odd number of cache lines keeps the rows from competing for a set.
        let stride = LANES * ((capacity.div_ceil(LANES) + 2) | 1);
        let mut planes = Self { isa: m.isa, words: Buf::filled(core, K * stride, 0)?, stride, len: run.len() / L };
        m.isa.enter(
            #[inline(always)]
            || {
                for (block, part) in run.chunks(LANES * L).enumerate() {
                    planes.store(LANES * (block + 1), m.unpack(part));
                }
            },
        );
        Ok(planes)
    }

    #[inline(always)]
    fn load(&self, at: usize) -> [Octet; K] {
        array!(K, self.isa.splat(0), |digit| self.isa.load(&self.words[digit * self.stride + at..]))
    }

    #[inline(always)]
    fn splat(&self, at: usize) -> [Octet; K] {
        array!(K, self.isa.splat(0), |digit| self.isa.splat(self.words[digit * self.stride + at]))
    }

    #[inline(always)]
    fn store(&mut self, at: usize, digits: [Octet; K]) {
        for (digit, vector) in digits.into_iter().enumerate() {
            vector.store(&mut self.words[digit * self.stride + at..]);
        }
    }

    /// Whether the last coefficient, which is below 2 n, may be zero. The lowest digit nearly always rules it out.
    #[inline(always)]
    fn may_end_in_zero(&self, lowest_of_n: u64) -> bool {
        [0, lowest_of_n].contains(&self.words[LANES + self.len - 1])
    }
}

#[inline(always)]
fn product<const L: usize, const K: usize>(core: &Core, m: &IfmaModulus<L, K>, window: ProductWindow) -> Result<()> {
    let (ProductWindow { out, short, long, from }, mut pace) = (window, Pace::default());
    let (a, b) = (Planes::new(core, m, short.units(L), short.len)?, Planes::new(core, m, long.units(L), long.len)?);
    for (block, to) in out.units(L).chunks_mut(LANES * L).enumerate() {
        let column = from + block * LANES;
        let (terms, mut total) = (terms(column, LANES, a.len, b.len), m.unpack(to));
        pace.spend(core, (terms.len() + 2) * K * K)?;
        for start in terms.clone().step_by(MAX_TERMS) {
            let mut sum = m.empty();
            for term in start..terms.end.min(start + MAX_TERMS) {
                m.add_term(&mut sum, a.splat(LANES + term), b.load(LANES + column - term));
            }
            let part = m.reduce(sum);
            total = m.settle(m.carry(array!(K, part[0], |digit| total[digit].add(part[digit]))));
        }
        m.pack(to, total);
    }
    Ok(())
}

/// The c, q0 and q1 of `Fused::scalars`, each in every lane.
#[inline(always)]
fn scalars<const L: usize, const K: usize>(m: &IfmaModulus<L, K>, [a, b]: &[Planes<L, K>; 2]) -> [[Octet; K]; 3] {
    let (a0, a1) = (a.splat(LANES + a.len - 2), a.splat(LANES + a.len - 1));
    let (b0, b1) = (b.splat(LANES + b.len - 2), b.splat(LANES + b.len - 1));
    let zero = m.isa.splat(0);
    // Lanes 0 to 2 get b1 times b1, -a0 and -a1. Lane 1 gets a1 b0 too.
    let negated = m.carry(array!(K, zero, |j| m.n[j].add(m.n[j]).sub(a0[j].blend(4, a1[j]))));
    let factors = [array!(K, zero, |j| zero.blend(2, a1[j])), array!(K, zero, |j| negated[j].blend(1, b1[j]))];
    let all = m.dot([[&factors[0], &b0], [&factors[1], &b1]]);
    let mut scalars = [all; 3];
    for (lane, scalar) in scalars.iter_mut().enumerate() {
        *scalar = array!(K, zero, |j| zero.blend_lanes(u8::MAX, all[j], &[lane as u64; LANES]));
    }
    scalars
}

/// Two-term steps, from one that is due until the next may be of another kind. Coefficients stay below 2 n, and
/// each step has a further factor that is a power of two.
#[inline(always)]
fn steps<const L: usize, const K: usize>(
    core: &Core,
    m: &IfmaModulus<L, K>,
    pairs: &mut [[Dense; 2]],
    stop: usize,
    exact: bool,
) -> Result<()> {
    let (most, mut pace, mut lowest) = (pairs[0][1].len - stop, Pace::default(), [0; LANES]);
    m.n[0].store(&mut lowest);
    let mut all = Buf::with_capacity(core, pairs.len())?;
    for (index, [a, b]) in pairs.iter().enumerate() {
        let capacity = a.len.max(b.len) + if index == 0 { 0 } else { most };
        all.push([
            Planes::new(core, m, a.all().units(L), capacity)?,
            Planes::new(core, m, b.all().units(L), capacity)?,
        ])?;
    }
    loop {
        let [c, q0, q1] = scalars(m, &all[0]);
        for (index, pair) in all.iter_mut().enumerate() {
            let [a, b] = pair;
            let start = if index == 0 { skipped(a.len, stop, exact) / LANES * LANES } else { 0 };
            a.len = if index == 0 { a.len - 2 } else { a.len.max(b.len + usize::from(b.len > 0)) };
            pace.spend(core, a.len * K * K / 2)?;
            for at in (LANES + start..LANES + a.len).step_by(LANES) {
                let (x, y, below) = (a.load(at), b.load(at), b.load(at - LANES));
                let shifted = array!(K, y[0], |j| y[j].shift_in(below[j]));
                a.store(at, m.dot([[&c, &x], [&q0, &y], [&q1, &shifted]]));
            }
            pair.swap(0, 1);
        }
        if all[0][1].len <= stop.max(1) || all[0][1].may_end_in_zero(lowest[0]) {
            break;
        }
    }
    for (f, planes) in pairs.as_flattened_mut().iter_mut().zip(all.as_flattened()) {
        f.words.resize(L * planes.len, 0)?;
        for (block, to) in f.words.chunks_mut(LANES * L).enumerate() {
            m.pack(to, m.settle(planes.load(LANES * (block + 1))));
        }
        f.len = trimmed(&f.words).len().div_ceil(L);
        f.words.truncate(L * f.len);
    }
    Ok(())
}
