//! All the roots at once, by Aberth's iteration (1973) from Bini's starting points (1996): first in doubles, many roots
//! side by side, and then in double-double.

use super::kernels::isa;
use super::number::{Complex, Precise, exact_sum_of_products, modulus, reciprocal};
use super::values::{Side, Values, horner};
use crate::arith::simd::with_lanes;
use crate::context::{Buf, Core};
use crate::error::Result;

const ROUGH_SWEEPS: usize = 80;
const FINE_SWEEPS: usize = 200;
/// The points that are evaluated together, and the partial sums of a repulsion. No instruction set changes the order of a sum.
const WAYS: usize = 8;

/// Points on a circle for each edge of the Newton polygon. Neither end of `sizes` is zero.
fn start<'c>(core: &'c Core, sizes: &[f64]) -> Result<Buf<'c, Complex>> {
    let heights = Buf::collect(core, sizes.iter().map(|&size| Ok(libm::log2(size))))?;
    let (mut roots, mut from) = (Buf::new(core), 0);
    while from + 1 < sizes.len() {
        core.poll()?;
        let slope = |to: &usize| (heights[*to] - heights[from]) / (to - from) as f64;
        let to = (from + 1..sizes.len()).max_by(|a, b| slope(a).total_cmp(&slope(b))).unwrap_or(from + 1);
        for k in 0..to - from {
            let turns = (k as f64 + 0.3) / (to - from) as f64 + 0.381_966 * from as f64;
            roots.push(Precise::polar(libm::exp2(-slope(&to)), turns).narrow())?;
        }
        from = to;
    }
    Ok(roots)
}

/// At each point: the value, the derivative, and the sum of the moduli of the terms.
#[inline(always)]
fn evaluate(side: &Side, points: &[Complex; WAYS]) -> [(Complex, Complex, f64); WAYS] {
    let (x, y, r) = (points.map(|z| z.re), points.map(|z| z.im), points.map(modulus));
    let [mut a, mut b, mut c, mut d, mut sum] = [[0.0; WAYS]; 5];
    for (&Complex { re, im }, &size) in side.doubles.iter().zip(side.scales.iter()).rev() {
        for k in 0..WAYS {
            (c[k], d[k]) = (c[k] * x[k] - d[k] * y[k] + a[k], c[k] * y[k] + d[k] * x[k] + b[k]);
            (a[k], b[k]) = (a[k] * x[k] - b[k] * y[k] + re, a[k] * y[k] + b[k] * x[k] + im);
            sum[k] = sum[k] * r[k] + size;
        }
    }
    core::array::from_fn(|k| (Complex::new(a[k], b[k]), Complex::new(c[k], d[k]), sum[k]))
}

/// The value at each point, as accurate as in double-double: a second polynomial holds every rounding error of Horner's rule.
/// The lowest coefficient is first.
#[inline(always)]
fn compensated(values: &[Precise], points: &[Complex; WAYS]) -> [Complex; WAYS] {
    let (x, y) = (points.map(|z| z.re), points.map(|z| z.im));
    let [mut a, mut b, mut c, mut d] = [[0.0; WAYS]; 4];
    for &value in values.iter().rev() {
        let (high, low) = (value.narrow(), value.distance_from(value.rounded()));
        for k in 0..WAYS {
            let (re, re_error) = exact_sum_of_products([a[k], x[k]], [b[k], -y[k]], high.re);
            let (im, im_error) = exact_sum_of_products([a[k], y[k]], [b[k], x[k]], high.im);
            (c[k], d[k]) =
                (c[k] * x[k] - d[k] * y[k] + (re_error + low.re), c[k] * y[k] + d[k] * x[k] + (im_error + low.im));
            (a[k], b[k]) = (re, im);
        }
    }
    core::array::from_fn(|k| Complex::new(a[k] + c[k], b[k] + d[k]))
}

/// The sum of 1/(z - w) over the points w that differ from z.
#[inline(always)]
fn repulsion(re: &[f64], im: &[f64], z: Complex) -> Complex {
    let scale = 1.0 / z.l1_norm();
    let term = |re: f64, im: f64| {
        let (x, y) = ((z.re - re) * scale, (z.im - im) * scale);
        let weight = 1.0 / (x * x + y * y + f64::MIN_POSITIVE);
        (x * weight, y * weight)
    };
    let ((runs, re), (others, im)) = (re.as_chunks::<WAYS>(), im.as_chunks::<WAYS>());
    let [mut a, mut b] = [[0.0; WAYS]; 2];
    for (run, other) in runs.iter().zip(others) {
        for k in 0..WAYS {
            let (x, y) = term(run[k], other[k]);
            (a[k], b[k]) = (a[k] + x, b[k] + y);
        }
    }
    let parts = a.into_iter().zip(b).chain(re.iter().zip(im).map(|(&re, &im)| term(re, im)));
    parts.map(|(x, y)| Complex::new(x, -y)).sum::<Complex>() * scale
}

/// The roots, each as near as the rounding of doubles shows. `f` weighs each coefficient, and neither end of it is zero.
pub(super) fn rough<'c>(f: &Values<'c>) -> Result<Buf<'c, Complex>> {
    let (core, mut roots) = (f.core, start(f.core, &f.sides[0].scales)?);
    let degree = f.degree() as f64;
    let mut re = Buf::collect(core, roots.iter().map(|z| Ok(z.re)))?;
    let mut im = Buf::collect(core, roots.iter().map(|z| Ok(z.im)))?;
    let (mut rests, mut moving) = (Buf::filled(core, roots.len(), false)?, Buf::new(core));
    for is_outside in [false, true].into_iter().cycle().take(2 * ROUGH_SWEEPS) {
        moving.truncate(0);
        let mut here = (0..roots.len()).filter(|&k| !rests[k] && (roots[k].norm_sqr() > 1.0) == is_outside);
        here.try_for_each(|k| moving.push(k))?;
        for group in moving.chunks(WAYS) {
            core.poll()?;
            let point = |k: usize| if is_outside { reciprocal(roots[k]) } else { roots[k] };
            let points = core::array::from_fn(|lane| point(group[lane % group.len()]));
            let found = with_lanes!(isa(core), |_l| evaluate(&f.sides[usize::from(is_outside)], &points));
            for ((&k, point), (value, slope, sum)) in group.iter().zip(points).zip(found) {
                let ratio = slope * reciprocal(value);
                let ratio = if is_outside { point * (degree - point * ratio) } else { ratio };
                let step = reciprocal(ratio - with_lanes!(isa(core), |_l| repulsion(&re, &im, roots[k])));
                rests[k] = modulus(value) <= 2.0 * f64::EPSILON * sum || !(roots[k] - step).is_finite();
                if !rests[k] {
                    roots[k] -= step;
                    (re[k], im[k]) = (roots[k].re, roots[k].im);
                    rests[k] = modulus(step) <= 4.0 * f64::EPSILON * modulus(roots[k]);
                }
            }
        }
        if !rests.contains(&false) {
            break;
        }
    }
    Ok(roots)
}

/// f'/f at `z`, or none where the value is lost in the rounding.
fn logarithmic_derivative(f: &Values, z: Precise) -> Option<Complex> {
    let (side, point, is_outside) = f.side(z);
    let (value, slope) = horner(side.values.iter().rev(), point);
    let ratio = slope / value;
    let ratio = if is_outside { point * (Precise::real(f.degree() as f64) - point * ratio) } else { ratio };
    (ratio.is_finite() && value.abs() > 1e-31 * f.reach(side, point.abs())).then(|| ratio.narrow())
}

/// One step of Newton's iteration, which is all that a root needs if it is well conditioned. Its move becomes 0.
fn settle(f: &Values, roots: &mut [Precise], moves: &mut [f64]) -> Result<()> {
    let [re, im] = [0, 1].map(|part| Buf::collect(f.core, roots.iter().map(|z| Ok(z.parts()[part]))));
    let (re, im) = (re?, im?);
    for (side, is_outside) in f.sides.iter().zip([false, true]) {
        let here = (0..roots.len()).filter(|&k| (re[k] * re[k] + im[k] * im[k] > 1.0) == is_outside);
        for group in Buf::collect(f.core, here.map(Ok))?.chunks(WAYS) {
            f.core.poll()?;
            let point = |k: usize| if is_outside { reciprocal(roots[k].narrow()) } else { roots[k].narrow() };
            let points = core::array::from_fn(|lane| point(group[lane % group.len()]));
            let found = with_lanes!(isa(f.core), |_l| (evaluate(side, &points), compensated(&side.values, &points)));
            for (lane, &k) in group.iter().enumerate() {
                let ((_, slope, sum), point, z) = (found.0[lane], points[lane], roots[k].narrow());
                let crowding = modulus(z * with_lanes!(isa(f.core), |_l| repulsion(&re, &im, z)));
                let (step, condition) = (found.1[lane] * reciprocal(slope), sum / modulus(slope * point));
                if modulus(step) * (condition + crowding) <= 1e-11 * modulus(point) && condition < 1e3 {
                    let better = Precise::from(point) - step.into();
                    (roots[k], moves[k]) = (if is_outside { Precise::ONE / better } else { better }, 0.0);
                }
            }
        }
    }
    Ok(())
}

/// As [`rough`], in double-double, and whether every root came to rest.
pub(super) fn fine<'c>(f: &Values<'c>) -> Result<(Buf<'c, Precise>, bool)> {
    let mut roots = rough(f)?.try_map(|z| Ok(Precise::from(z)))?;
    // The last relative correction of each root, or 0 once the next could not reach a double.
    let mut moves = Buf::filled(f.core, roots.len(), 1.0)?;
    settle(f, &mut roots, &mut moves)?;
    for _ in 0..FINE_SWEEPS {
        for index in 0..roots.len() {
            if moves[index] <= 1e-18 {
                continue;
            }
            f.core.poll()?;
            let z = roots[index];
            let others = roots.iter().filter(|&&other| other != z);
            let repulsion: Complex = others.map(|&other| reciprocal(z.distance_from(other))).sum();
            let step = logarithmic_derivative(f, z).map(|ratio| reciprocal(ratio - repulsion)).unwrap_or_default();
            roots[index] = z - step.into();
            let share = modulus(step) / z.abs();
            moves[index] = if share <= 1e-14 && modulus(step * repulsion) <= 1e-10 { 0.0 } else { share };
        }
        if !moves.iter().any(|&size| size > 1e-18) {
            break;
        }
    }
    let rests = moves.iter().all(|&size| size <= 1e-8);
    Ok((roots, rests))
}
