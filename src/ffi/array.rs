//! Calls on elements and on the caller's arrays. The header states their contract at `pk_field`.

use core::ffi::c_void;

use bytemuck::cast_slice_mut;

use super::field::{Array, pk_field, run};
use super::{pk_context, pk_status};

/// a + b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_element_add(
    ctx: *mut pk_context,
    out: *mut u64,
    field: *const pk_field,
    a: u64,
    b: u64,
) -> pk_status {
    let arrays = [Array::of(out, 1)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out]| field.add_elements(a, b).map(|c| out.put(c))) }
}

/// a - b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_element_sub(
    ctx: *mut pk_context,
    out: *mut u64,
    field: *const pk_field,
    a: u64,
    b: u64,
) -> pk_status {
    let arrays = [Array::of(out, 1)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out]| field.sub_elements(a, b).map(|c| out.put(c))) }
}

/// a b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_element_mul(
    ctx: *mut pk_context,
    out: *mut u64,
    field: *const pk_field,
    a: u64,
    b: u64,
) -> pk_status {
    let arrays = [Array::of(out, 1)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out]| field.mul_elements(a, b).map(|c| out.put(c))) }
}

/// a / b.
/// Statuses: PK_DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_element_div(
    ctx: *mut pk_context,
    out: *mut u64,
    field: *const pk_field,
    a: u64,
    b: u64,
) -> pk_status {
    let arrays = [Array::of(out, 1)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out]| field.div_elements(a, b).map(|c| out.put(c))) }
}

/// a to a power of either sign, where 0^0 is 1.
/// Statuses: PK_DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_element_pow(
    ctx: *mut pk_context,
    out: *mut u64,
    field: *const pk_field,
    a: u64,
    exponent: i64,
) -> pk_status {
    let arrays = [Array::of(out, 1)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out]| field.pow_element(a, exponent).map(|c| out.put(c))) }
}

/// out[i] += c a[i].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_add_scaled(
    ctx: *mut pk_context,
    out: *mut c_void,
    field: *const pk_field,
    a: *const c_void,
    len: usize,
    c: u64,
) -> pk_status {
    let arrays = [Array::update(out, len), Array::input(a, len)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out, a]| field.add_scaled(out.get_mut(), a.get(), c)) }
}

/// out[i] *= a[i].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_mul_each(
    ctx: *mut pk_context,
    out: *mut c_void,
    field: *const pk_field,
    a: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::update(out, len), Array::input(a, len)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out, a]| field.mul_each(out.get_mut(), a.get())) }
}

/// out[i] /= a[i].
/// Statuses: PK_DIVISION_BY_ZERO, after which nothing has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_div_each(
    ctx: *mut pk_context,
    out: *mut c_void,
    field: *const pk_field,
    a: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::update(out, len), Array::input(a, len)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out, a]| field.div_each(out.get_mut(), a.get())) }
}

/// out[i] = first ratio^i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_powers(
    ctx: *mut pk_context,
    out: *mut c_void,
    len: usize,
    field: *const pk_field,
    first: u64,
    ratio: u64,
) -> pk_status {
    let arrays = [Array::output(out, len)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out]| field.powers(out.get_mut(), first, ratio)) }
}

/// The least out[i] with base^out[i] = a[i]. Without tables, the time grows with the largest.
/// Statuses: PK_LIMIT if one is not below `limit`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_logs(
    ctx: *mut pk_context,
    out: *mut usize,
    field: *const pk_field,
    a: *const c_void,
    len: usize,
    base: u64,
    limit: usize,
) -> pk_status {
    let arrays = [Array::of(out, len), Array::input(a, len)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, a]| field.logs(cast_slice_mut(out.get_mut()), a.get(), base, limit))
    }
}

/// The length of a polynomial without its padding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_len(
    ctx: *mut pk_context,
    out: *mut usize,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::of(out, 1), Array::input(f, len)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, f]| field.operand(f.get()).map(|f| out.put(f.len() / field.width)))
    }
}

/// The product modulo x^room.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_mul(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    field: *const pk_field,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    b_len: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::input(a, a_len), Array::input(b, b_len)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out, a, b]| field.mul(out.get_mut(), a.get(), b.get())) }
}

/// The quotient and the remainder. An output with no room is not wanted, and is never too short.
/// Statuses: PK_DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_div_rem(
    ctx: *mut pk_context,
    q: *mut c_void,
    q_room: usize,
    r: *mut c_void,
    r_room: usize,
    field: *const pk_field,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    b_len: usize,
) -> pk_status {
    let arrays = [Array::output(q, q_room), Array::output(r, r_room), Array::input(a, a_len), Array::input(b, b_len)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [q, r, a, b]| {
            field.div_rem(q.get_mut(), r.get_mut(), a.get(), b.get()).map(drop)
        })
    }
}

/// The derivative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_derivative(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::input(f, len)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out, f]| field.derivative(out.get_mut(), f.get()).map(drop)) }
}

/// The product of x - r over these roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_with_roots(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    field: *const pk_field,
    roots: *const c_void,
    count: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::input(roots, count)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out, roots]| field.with_roots(out.get_mut(), roots.get())) }
}

/// out[i] = f(points[i]).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_evaluate(
    ctx: *mut pk_context,
    out: *mut c_void,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
    points: *const c_void,
    count: usize,
) -> pk_status {
    let arrays = [Array::output(out, count), Array::input(f, len), Array::input(points, count)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, f, points]| field.evaluate(out.get_mut(), f.get(), points.get()))
    }
}

/// out[i] = f(first ratio^i).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_evaluate_powers(
    ctx: *mut pk_context,
    out: *mut c_void,
    count: usize,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
    first: u64,
    ratio: u64,
) -> pk_status {
    let arrays = [Array::output(out, count), Array::input(f, len)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, f]| field.evaluate_powers(out.get_mut(), f.get(), first, ratio))
    }
}

/// The polynomial of least degree with these values at these points.
/// Statuses: PK_DIVISION_BY_ZERO if a point comes twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_interpolate(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    field: *const pk_field,
    points: *const c_void,
    values: *const c_void,
    count: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::input(points, count), Array::input(values, count)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, points, values]| {
            field.interpolate(out.get_mut(), points.get(), values.get()).map(drop)
        })
    }
}

/// The shortest c, with c[0] = 1, for which the sum of c[j] terms[i - j] is 0 wherever those terms are given. For
/// syndromes that is the error locator. It has `*order + 1` coefficients, of which the last may be zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_berlekamp_massey(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    order: *mut usize,
    field: *const pk_field,
    terms: *const c_void,
    count: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::of(order, 1), Array::input(terms, count)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, order, terms]| {
            field.berlekamp_massey(out.get_mut(), terms.get()).map(|len| order.put(len / field.width - 1))
        })
    }
}

/// As pk_array_berlekamp_massey, in half the time, for the power sums s_1 to s_2n of a set, given the n odd ones.
/// Statuses: PK_UNSUPPORTED unless the characteristic is 2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_berlekamp_massey_odd(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    order: *mut usize,
    field: *const pk_field,
    odd_sums: *const c_void,
    count: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::of(order, 1), Array::input(odd_sums, count)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, order, sums]| {
            field.berlekamp_massey_odd(out.get_mut(), sums.get()).map(|len| order.put(len / field.width - 1))
        })
    }
}

/// The monic gcd.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_gcd(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    field: *const pk_field,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    b_len: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::input(a, a_len), Array::input(b, b_len)];
    // SAFETY: the header's contract.
    unsafe { run(ctx, field, arrays, move |field, [out, a, b]| field.gcd(out.get_mut(), a.get(), b.get()).map(drop)) }
}

/// r = s a + t b. With `below` at 0, r is the monic gcd. Otherwise r is the first of Euclid's remainders, from b on,
/// whose degree is below it, and t is monic unless it is zero. An output with no room is not wanted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_extended_gcd(
    ctx: *mut pk_context,
    r: *mut c_void,
    r_room: usize,
    s: *mut c_void,
    s_room: usize,
    t: *mut c_void,
    t_room: usize,
    field: *const pk_field,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    b_len: usize,
    below: usize,
) -> pk_status {
    let arrays = [
        Array::output(r, r_room),
        Array::output(s, s_room),
        Array::output(t, t_room),
        Array::input(a, a_len),
        Array::input(b, b_len),
    ];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [r, s, t, a, b]| {
            field.extended_gcd([r.get_mut(), s.get_mut(), t.get_mut()], a.get(), b.get(), below).map(drop)
        })
    }
}

/// Whether no square of positive degree divides f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_is_squarefree(
    ctx: *mut pk_context,
    out: *mut bool,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::of(out, 1), Array::input(f, len)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, f]| field.is_squarefree(f.get()).map(|answer| out.put(answer)))
    }
}

/// The distinct roots of f, which is not zero, rising.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_roots(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    count: *mut usize,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::of(count, 1), Array::input(f, len)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, count, f]| {
            field.roots(out.get_mut(), f.get(), false).map(|len| count.put(len / field.width))
        })
    }
}

/// As pk_array_roots if f has as many as its degree. Otherwise `*count` is 0, and comes sooner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_split(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    count: *mut usize,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::of(count, 1), Array::input(f, len)];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, count, f]| {
            field.roots(out.get_mut(), f.get(), true).map(|len| count.put(len / field.width))
        })
    }
}

/// The monic irreducible factors of f, which is not zero, by degree and then by their coefficients from the highest.
/// They lie side by side in `out`, for which twice the degree of f is room enough. `degrees` and `multiplicities`
/// have room for `most`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_array_factor(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    degrees: *mut usize,
    multiplicities: *mut usize,
    most: usize,
    count: *mut usize,
    field: *const pk_field,
    f: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [
        Array::output(out, room),
        Array::of(degrees, most),
        Array::of(multiplicities, most),
        Array::of(count, 1),
        Array::input(f, len),
    ];
    // SAFETY: the header's contract.
    unsafe {
        run(ctx, field, arrays, move |field, [out, degrees, multiplicities, count, f]| {
            let [degrees, multiplicities] = [degrees, multiplicities].map(|list| cast_slice_mut(list.get_mut()));
            field.factor(out.get_mut(), degrees, multiplicities, f.get()).map(|found| count.put(found))
        })
    }
}
