//! Small fields and prepared divisors, and how the calls on them take the caller's arrays.

use core::ffi::c_void;
use core::ptr;

use super::boundary::{Handle, clear, enter, free, own, view};
use super::{pk_context, pk_status};
use crate::arith::short::{Modulus16, Modulus32};
use crate::array::{Arrays, DivisorOptions, Prepared};
use crate::context::Core;
use crate::error::{Fault, Result};
use crate::field::small::{SharedKernel, binary, logs, prime};

/// A finite field whose elements are the integers from 0 up, for the pk_element_* and pk_array_* calls.
///
/// An element is a uint8_t, uint16_t, uint32_t or uint64_t, as the name of the constructor says, and each `void *` of
/// those calls is an array of them. In GF(2^k), bit i is the coefficient of a^i. A polynomial starts with its constant
/// term, and may be padded with zeros. An output is padded to its room; one that is too short is PK_BUFFER_TOO_SMALL.
/// A number that is no element, a misaligned array, and an output that overlaps another array are
/// PK_INVALID_ARGUMENT. A call that fails or is cancelled may have overwritten its outputs, even one that is also an
/// operand, such as the register of pk_divisor_feed. The methods are quadratic: long polynomials belong in a pk_poly.
pub struct pk_field(());
/// A divisor that is prepared for many remainders. It is also a systematic encoder, and a CRC.
pub struct pk_divisor(());

/// A divisor's data starts with its highest element or byte, as most messages do. Remainders start with their lowest.
pub const PK_DIVISOR_FALLING: u32 = 1;
/// For a reflected CRC: data and remainders both have their highest coefficient in bit 0 of byte 0.
pub const PK_DIVISOR_REFLECTED: u32 = 2;

const NULL: Fault = fault!(InvalidArgument, "an argument is NULL");
const FOREIGN: Fault = fault!(Mismatch, "a handle belongs to another context");

pub(super) struct HeldField {
    core: &'static Core,
    kernel: SharedKernel<'static>,
}

impl Handle for pk_field {
    type Value = HeldField;
}

impl Handle for pk_divisor {
    type Value = Prepared<'static>;
}

/// An argument that points to the caller's memory.
#[derive(Clone, Copy)]
pub(super) struct Array {
    start: *mut u8,
    /// In items on entry, and in bytes once it is checked.
    len: usize,
    /// The bytes of an item, or 0 for an element of the field.
    item: u8,
    role: Access,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Input,
    Output,
    Update,
}

impl Array {
    pub fn input(start: *const c_void, len: usize) -> Self {
        Self { start: start.cast_mut().cast(), len, item: 0, role: Access::Input }
    }

    pub fn output(start: *mut c_void, len: usize) -> Self {
        Self { role: Access::Output, ..Self::input(start, len) }
    }

    pub fn update(start: *mut c_void, len: usize) -> Self {
        Self { role: Access::Update, ..Self::input(start, len) }
    }

    /// An output of integers that are not elements.
    pub fn of<T>(start: *mut T, len: usize) -> Self {
        Self { item: size_of::<T>() as u8, ..Self::output(start.cast(), len) }
    }

    /// # Safety
    /// [`check`] has passed it.
    pub unsafe fn get<'a>(self) -> &'a [u8] {
        // SAFETY: the header's contract, and the checks.
        unsafe { core::slice::from_raw_parts(self.start, self.len) }
    }

    /// # Safety
    /// [`check`] has passed it, it is no input, and this is its only use.
    pub unsafe fn get_mut<'a>(self) -> &'a mut [u8] {
        // SAFETY: the header's contract, and the checks, by which nothing else overlaps it.
        unsafe { core::slice::from_raw_parts_mut(self.start, self.len) }
    }

    /// # Safety
    /// As for [`get_mut`](Self::get_mut), and it was made by [`of`](Self::of) for one `T`.
    pub unsafe fn put<T>(self, value: T) {
        // SAFETY: the caller's promise.
        unsafe { self.start.cast::<T>().write_unaligned(value) }
    }
}

/// Makes each array fit to be a slice. The inputs come last. An output is cleared, since C may leave it uninitialised.
unsafe fn check(arrays: &mut [Array], width: usize) -> Result<()> {
    for index in (0..arrays.len()).rev() {
        let Some((array, later)) = arrays[index..].split_first_mut() else { break };
        let (item, start) = (if array.item == 0 { width } else { array.item.into() }, array.start.addr());
        if array.len == 0 {
            array.start = ptr::dangling_mut::<u64>().cast();
            continue;
        }
        array.len = array.len.saturating_mul(item);
        if start == 0 {
            return Err(NULL);
        }
        if start & (item - 1) != 0 || array.len > isize::MAX as usize {
            return Err(fault!(InvalidArgument, "an array is misaligned, or longer than memory"));
        }
        let overlaps = |other: &Array| {
            let distance = other.start.addr().wrapping_sub(start);
            other.len > 0 && (distance < array.len || distance.wrapping_neg() < other.len)
        };
        if array.role != Access::Input && later.iter().any(overlaps) {
            return Err(fault!(InvalidArgument, "an output overlaps another array"));
        }
    }
    for array in arrays.iter().filter(|array| array.role == Access::Output) {
        // SAFETY: the header's contract, and the checks.
        unsafe { array.start.write_bytes(0, array.len) }
    }
    Ok(())
}

/// Runs `work` on the field, once the arrays are checked.
#[inline(always)]
pub(super) unsafe fn run<const N: usize>(
    ctx: *mut pk_context,
    field: *const pk_field,
    mut arrays: [Array; N],
    work: impl Fn(&Arrays, &[Array; N]) -> Result<()>,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { attempt(ctx, &mut move |core| work(&open(core, field, &mut arrays)?, &arrays)) }
}

#[inline(never)]
unsafe fn open(core: &'static Core, field: *const pk_field, arrays: &mut [Array]) -> Result<Arrays<'static>> {
    // SAFETY: the header's contract.
    unsafe {
        let field = Arrays::new(core, &**held(core, field)?);
        check(arrays, field.width).map(|()| field)
    }
}

/// A closure. Behind `dyn FnMut` it would be compiled twice, since that table also has `call_once`.
trait Errand {
    fn run(&mut self, core: &'static Core) -> Result<()>;
}

impl<F: FnMut(&'static Core) -> Result<()>> Errand for F {
    fn run(&mut self, core: &'static Core) -> Result<()> {
        self(core)
    }
}

/// [`enter`], compiled once.
#[inline(never)]
unsafe fn attempt(ctx: *mut pk_context, errand: &mut dyn Errand) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { enter(ctx, |state| errand.run(&state.context.core).map_err(|fault| state.context.core.error(fault))) }
}

/// Stores a new handle in `out`, or null on failure.
#[inline(always)]
unsafe fn make<H: Handle>(
    ctx: *mut pk_context,
    out: *mut *mut H,
    work: impl Fn(&'static Core) -> Result<H::Value>,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        clear(&[out]);
        attempt(ctx, &mut move |core| {
            ptr::NonNull::new(out).ok_or(NULL)?.write(own(core, work(core)?)?);
            Ok(())
        })
    }
}

unsafe fn held(core: &Core, field: *const pk_field) -> Result<&'static SharedKernel<'static>> {
    // SAFETY: the header's contract.
    let field = unsafe { view(field) }.ok_or(NULL)?;
    if ptr::eq(field.core, core) { Ok(&field.kernel) } else { Err(FOREIGN) }
}

#[inline(always)]
unsafe fn make_field(
    ctx: *mut pk_context,
    out: *mut *mut pk_field,
    kernel: impl Fn(&'static Core) -> Result<SharedKernel<'static>>,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, move |core| kernel(core).map(|kernel| HeldField { core, kernel })) }
}

/// GF(2^degree) on uint8_t, for a degree from 1 to 8. Bit i of `modulus` is its coefficient of a^i, and the top one
/// may be left out. Each constructor links only its own arithmetic. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD for a reducible modulus.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_binary8(
    ctx: *mut pk_context,
    out: *mut *mut pk_field,
    degree: u32,
    modulus: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| binary::kernel::<u8, u32>(core, degree, modulus)) }
}

/// As pk_field_binary8, on uint16_t, for a degree up to 16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_binary16(
    ctx: *mut pk_context,
    out: *mut *mut pk_field,
    degree: u32,
    modulus: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| binary::kernel::<u16, u32>(core, degree, modulus)) }
}

/// As pk_field_binary8, on uint32_t, for a degree up to 32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_binary32(
    ctx: *mut pk_context,
    out: *mut *mut pk_field,
    degree: u32,
    modulus: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| binary::kernel::<u32, u32>(core, degree, modulus)) }
}

/// As pk_field_binary8, on uint64_t, for a degree up to 64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_binary64(
    ctx: *mut pk_context,
    out: *mut *mut pk_field,
    degree: u32,
    modulus: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| binary::kernel::<u64, u64>(core, degree, modulus)) }
}

/// As pk_field_binary8, and faster, with 768 bytes of tables in the context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_binary8_logs(
    ctx: *mut pk_context,
    out: *mut *mut pk_field,
    degree: u32,
    modulus: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| logs::kernel::<u8>(core, degree, modulus)) }
}

/// As pk_field_binary16, and faster, with 4 bytes of tables in the context for each element of the field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_binary16_logs(
    ctx: *mut pk_context,
    out: *mut *mut pk_field,
    degree: u32,
    modulus: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| logs::kernel::<u16>(core, degree, modulus)) }
}

/// The integers modulo a prime below 2^16, on uint16_t. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD for a composite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_prime16(ctx: *mut pk_context, out: *mut *mut pk_field, p: u32) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| prime::kernel::<Modulus16>(core, p)) }
}

/// As pk_field_prime16, on uint32_t, for a prime below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_prime32(ctx: *mut pk_context, out: *mut *mut pk_field, p: u32) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_field(ctx, out, move |core| prime::kernel::<Modulus32>(core, p)) }
}

/// Frees the handle, which may be NULL. One from another context is left alone. Its divisors stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_field_free(ctx: *mut pk_context, handle: *mut pk_field) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

fn options(flags: u32) -> Result<DivisorOptions> {
    let mut options = DivisorOptions::new();
    if flags & PK_DIVISOR_FALLING != 0 {
        options = options.falling();
    }
    if flags & PK_DIVISOR_REFLECTED != 0 {
        options = options.reflected();
    }
    if flags < 2 * PK_DIVISOR_REFLECTED { Ok(options) } else { Err(fault!(InvalidArgument, "there is no such flag")) }
}

/// Prepares a divisor g of positive degree n, whose remainders have n elements. Over uint8_t it has a table of 32 rows.
/// `flags` is 0 or a sum of PK_DIVISOR constants. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_divisor_new(
    ctx: *mut pk_context,
    out: *mut *mut pk_divisor,
    field: *const pk_field,
    g: *const c_void,
    len: usize,
    flags: u32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, move |core| {
            let (kernel, mut g) = (held(core, field)?, [Array::input(g, len)]);
            check(&mut g, kernel.facts().width)?;
            Prepared::new(core, kernel, g[0].get(), options(flags)?)
        })
    }
}

/// Prepares a divisor g over GF(2), of positive degree n. In it, in its data and in its remainders, bit j of byte i is
/// the coefficient of x^(8i + j), and lengths count bytes. Its top term may be left out. Its remainders take n / 8
/// bytes, rounded up, and its table has 256 rows. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_divisor_of_bits(
    ctx: *mut pk_context,
    out: *mut *mut pk_divisor,
    degree: usize,
    g: *const u8,
    len: usize,
    flags: u32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, move |core| {
            let mut g = [Array::input(g.cast(), len)];
            check(&mut g, 1)?;
            Prepared::of_bits(core, degree, g[0].get(), options(flags)?)
        })
    }
}

/// As [`run`], on a divisor.
unsafe fn divide<const N: usize>(
    ctx: *mut pk_context,
    divisor: *const pk_divisor,
    mut arrays: [Array; N],
    work: impl Fn(&Prepared, &[Array; N]) -> Result<()>,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        attempt(ctx, &mut move |core: &'static Core| match view(divisor) {
            None => Err(NULL),
            Some(divisor) if !ptr::eq(divisor.core, core) => Err(FOREIGN),
            Some(divisor) => check(&mut arrays, divisor.width).and_then(|()| work(divisor, &arrays)),
        })
    }
}

/// out = a modulo g, which needs room for a whole remainder. `*is_zero` says whether g divides a.
/// Statuses: PK_UNSUPPORTED for a reflected divisor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_divisor_remainder(
    ctx: *mut pk_context,
    out: *mut c_void,
    room: usize,
    is_zero: *mut bool,
    divisor: *const pk_divisor,
    a: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::output(out, room), Array::of(is_zero, 1), Array::input(a, len)];
    // SAFETY: the header's contract.
    unsafe {
        divide(ctx, divisor, arrays, |divisor, [out, is_zero, a]| {
            divisor.remainder(out.get_mut(), a.get()).map(|answer| is_zero.put(answer))
        })
    }
}

/// r = r x^m + a x^n modulo g, where `a` has m coefficients and `r` is as long as a remainder. From r = 0 that is the
/// CRC of `a`, or minus its check symbols. A long message may come in parts, the highest first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_divisor_feed(
    ctx: *mut pk_context,
    r: *mut c_void,
    r_len: usize,
    divisor: *const pk_divisor,
    a: *const c_void,
    len: usize,
) -> pk_status {
    let arrays = [Array::update(r, r_len), Array::input(a, len)];
    // SAFETY: the header's contract.
    unsafe { divide(ctx, divisor, arrays, |divisor, [r, a]| divisor.feed(r.get_mut(), a.get())) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_divisor_free(ctx: *mut pk_context, handle: *mut pk_divisor) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
