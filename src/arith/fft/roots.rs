//! The table of roots of unity.
//!
//! Block 1 is the residue modulo x^(size/2) - i, and the halves of block j are blocks 2j and 2j + 1. A block
//! modulo x^(4m) - w^4 has w, w^2 and w^3 in the table, whatever the size.

use super::ComplexLanes;
use crate::arith::simd::doubles::{Doubles, MAX_DOUBLES, ROUNDER};

/// The blocks of a group have their real parts of w side by side, then their imaginary parts, and so on.
pub(super) const GROUP: usize = MAX_DOUBLES;

/// The series of sin(2 π t) / t and of (cos(2 π t) - 1) / t^2, in t^2. Each has a short head apart, whose products
/// are exact.
const SINE: (f64, [f64; 9]) = (
    6.283185310661793,
    [
        -3.4822062782016664e-9,
        -41.34170224039976,
        81.60524927607506,
        -76.70585975306139,
        42.058693944897655,
        -15.09464257682299,
        3.819952584848282,
        -0.7181223017785006,
        0.10422916220813984,
    ],
);
const COSINE: (f64, [f64; 9]) = (
    -19.75,
    [
        0.010791197821282763,
        64.9393940226683,
        -85.45681720669373,
        60.24464137187666,
        -26.4262567833744,
        7.903536371318469,
        -1.714390711088672,
        0.28200596845579123,
        -0.03638284114254567,
    ],
);

/// The angle of a block's w, in turns.
fn turns(block: usize) -> f64 {
    let (block, level) = (block.max(1) as u32, block.max(1).ilog2());
    let reversed = (block ^ 1 << level).reverse_bits() >> 4;
    f64::from(reversed + (1 << (26 - level))) / f64::from(1 << 30)
}

#[inline(always)]
fn rounded<L: Doubles>(l: L, a: L::D) -> L::D {
    l.sub(l.add(a, l.splat(ROUNDER)), l.splat(ROUNDER))
}

#[inline(always)]
fn series<L: Doubles>(l: L, terms: &[f64; 9], square: L::D) -> L::D {
    let mut sum = l.splat(terms[8]);
    for &term in terms[..8].iter().rev() {
        sum = l.add_mul(l.splat(term), sum, square);
    }
    sum
}

/// The root at this angle, which has at most 20 bits.
#[inline(always)]
fn root<L: Doubles>(l: L, turns: L::D) -> ComplexLanes<L> {
    let turns = l.sub(turns, rounded(l, turns));
    let quarters = rounded(l, l.mul(turns, l.splat(4.0)));
    let t = l.sub_mul(turns, quarters, l.splat(0.25));
    let (square, one) = (l.mul(t, t), l.splat(1.0));
    let sin = l.add_mul(l.mul(t, l.splat(SINE.0)), t, series(l, &SINE.1, square));
    let cos = l.add_mul(l.add_mul(one, square, l.splat(COSINE.0)), square, series(l, &COSINE.1, square));
    // Turn by i to the power of the quarters, which run from -2 to 2.
    let re = l.sub(one, l.of_bits(l.and(l.to_bits(quarters), l.word(u64::MAX >> 1))));
    let im = l.mul(quarters, l.add(re, one));
    [l.sub_mul(l.mul(cos, re), sin, im), l.add_mul(l.mul(cos, im), sin, re)]
}

#[inline(always)]
pub(super) fn fill<L: Doubles>(l: L, table: &mut [f64]) {
    // Past the first group, the angles within a group lie alike.
    let first: [f64; GROUP] = core::array::from_fn(turns);
    let within: [f64; GROUP] = core::array::from_fn(|lane| turns(GROUP + lane) - turns(GROUP));
    for (group, table) in table.chunks_exact_mut(6 * GROUP).enumerate() {
        let (start, angles) = if group == 0 { (0.0, &first) } else { (turns(GROUP * group), &within) };
        for lane in (0..GROUP).step_by(L::N) {
            let angles = l.add(l.splat(start), l.load(&angles[lane..]));
            for power in 0..3 {
                let [re, im] = root(l, l.mul(angles, l.splat(power as f64 + 1.0)));
                l.store(&mut table[2 * power * GROUP + lane..], re);
                l.store(&mut table[(2 * power + 1) * GROUP + lane..], im);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::fft::{MAX_SIZE, ROOT_ERROR};
    use crate::arith::simd::{Isa, with_lanes};

    /// The cosine and sine times 2^61, from their series in integers.
    fn exact(turns: f64) -> [i128; 2] {
        let angle = (((turns - turns.round()) * f64::from(1 << 20)) as i128 * 28976077832308491370) >> 21;
        let (mut sum, mut term) = ([0, 0], [1i128 << 61, 0]);
        for k in 1..40 {
            sum = [sum[0] + term[0], sum[1] + term[1]];
            term = [-term[1], term[0]].map(|part| ((part * angle) >> 61) / k);
        }
        sum
    }

    #[test]
    fn every_root_is_as_near_as_the_bound_assumes() {
        for isa in Isa::all() {
            let mut table = std::vec![0.0; 3 * MAX_SIZE / 2];
            with_lanes!(isa, |lanes| fill(lanes, &mut table));
            let mut worst = 0f64;
            for (block, power) in (1..MAX_SIZE / 4).flat_map(|block| (0..3).map(move |power| (block, power))) {
                let wanted = exact(turns(block) * (power + 1) as f64);
                let got = |part: usize| table[(block / GROUP * 6 + 2 * power + part) * GROUP + block % GROUP];
                let [re, im] = [0, 1].map(|part| ((got(part) * 2f64.powi(61)) as i128 - wanted[part]) as f64 / 256.0);
                worst = worst.max(re.hypot(im));
            }
            // The reference is itself good to a twentieth of the unit.
            assert!(worst + 0.05 < ROOT_ERROR, "{isa:?} {worst}");
        }
    }
}
