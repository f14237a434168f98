//! What every C entry does with its pointers.
//!
//! Each unsafe function here relies on the header's contract: a pointer is null or valid for its stated use.

use core::ffi::{CStr, c_char};
use core::mem::offset_of;
use core::ptr::{self, NonNull, null, null_mut};

use super::context::State;
use super::status::{PK_INVALID_ARGUMENT, PK_OK};
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::context::{Buf, Core};
use crate::error::Fault;
use crate::ring::Basic;
use crate::{Error, Poly, Ring};

type Result<T> = core::result::Result<T, Error>;

pub(super) const NULL: Error = refusal(fault!(InvalidArgument, "an argument is NULL"));
pub(super) const SHORT: Error = refusal(fault!(BufferTooSmall, "the output array is too short"));

pub(super) const fn refusal(fault: Fault) -> Error {
    Error::new(fault, [0; 2])
}

/// An opaque C type. A pointer to one is a pointer to its value.
pub(super) trait Handle: Sized {
    type Value: 'static;

    /// A handle that the caller owns.
    fn own(state: &'static State, value: Self::Value) -> Result<*mut Self> {
        state.boxed(value)
    }

    /// Frees a handle from `own`, if it belongs to this context.
    unsafe fn free(core: &Core, handle: *mut Self) {
        let owned = handle.cast::<Owned<Self::Value>>();
        // SAFETY: by the contract the handle came from `own`. Its value is dropped before its block is freed.
        unsafe {
            if ptr::eq((*owned).tail.core, core) {
                (&raw mut (*owned).value).drop_in_place();
                drop((&raw const (*owned).tail).read());
            }
        }
    }
}

/// Rings and polynomials are counted references, and a handle to one needs no block of its own.
macro_rules! counted_handles {
    ($($handle:ident: $value:ident),*) => {$(
        impl Handle for $handle {
            type Value = $value<'static>;

            #[inline]
            fn own(_: &'static State, value: Self::Value) -> Result<*mut Self> {
                Ok(value.0.leak().cast())
            }

            #[inline]
            unsafe fn free(core: &Core, handle: *mut Self) {
                // SAFETY: the handle points to a value, which is transparent over the reference that `own` leaked.
                let value = unsafe { handle.cast::<Self::Value>().read() };
                if !ptr::eq(value.0.core(), core) {
                    core::mem::forget(value);
                }
            }
        }
    )*};
}

counted_handles!(pk_ring: Ring, pk_poly: Poly);

/// A handle that can be an operand, and so must know its context.
pub(super) trait Operand: Handle {
    fn core(value: &Self::Value) -> &Core;
}

impl Operand for pk_ring {
    fn core<'a>(ring: &'a Ring<'static>) -> &'a Core {
        ring.core()
    }
}

impl Operand for pk_poly {
    fn core<'a>(poly: &'a Poly<'static>) -> &'a Core {
        poly.0.core()
    }
}

/// A value that the C caller owns, inside the block that it keeps alive.
#[repr(C)]
struct Owned<T> {
    value: T,
    tail: Tail,
}

struct Tail {
    core: &'static Core,
    _block: Buf<'static, u64>,
}

impl State {
    /// The value of an operand, which must belong to this context.
    pub(super) unsafe fn get<H: Operand>(&self, handle: *const H) -> Result<&'static H::Value> {
        // SAFETY: the contract.
        let value = unsafe { view(handle) }.ok_or(NULL)?;
        let foreign = refusal(fault!(Mismatch, "a handle belongs to another context"));
        if ptr::eq(H::core(value), &self.context.core) { Ok(value) } else { Err(foreign) }
    }

    /// The values of an array of operands.
    pub(super) unsafe fn get_all(
        &self,
        handles: *const *const pk_poly,
        count: usize,
    ) -> Result<Buf<'_, &'static Poly<'static>>> {
        let (core, mut polys) = (&self.context.core, Buf::new(&self.context.core));
        // SAFETY: the contract.
        unsafe {
            slice(handles, count)?
                .iter()
                .try_for_each(|&f| polys.push(self.get(f)?).map_err(|fault| core.error(fault)))?
        };
        Ok(polys)
    }

    fn boxed<H: Handle>(&'static self, value: H::Value) -> Result<*mut H> {
        own(&self.context.core, value).map_err(|fault| self.context.core.error(fault))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn record(&self, outcome: Result<()>) -> pk_status {
        let Err(error) = outcome else {
            self.error.set(None);
            return PK_OK;
        };
        self.error.set(Some(error));
        error.status() as pk_status
    }
}

/// A handle that the caller owns.
pub(super) fn own<H: Handle>(core: &'static Core, value: H::Value) -> core::result::Result<*mut H, Fault> {
    const { assert!(align_of::<Owned<H::Value>>() <= 8) };
    let place = place_for(core, offset_of!(Owned<H::Value>, tail))?;
    // SAFETY: the value comes first, in a block that is large enough and aligned.
    unsafe { place.cast::<H::Value>().write(value) };
    Ok(place.as_ptr().cast())
}

/// An [`Owned`] whose tail is at this offset, and whose value is yet to be written.
#[inline(never)]
fn place_for(core: &'static Core, offset: usize) -> core::result::Result<NonNull<u64>, Fault> {
    let mut block = Buf::zeroed(core, offset + size_of::<Tail>())?;
    let place = NonNull::from(&mut *block).cast::<u64>();
    // SAFETY: the block is large enough and aligned, and moving a `Buf` leaves its words in place.
    unsafe { place.byte_add(offset).cast().write(Tail { core, _block: block }) };
    Ok(place)
}

pub(super) unsafe fn view<H: Handle>(handle: *const H) -> Option<&'static H::Value> {
    // SAFETY: the contract.
    unsafe { handle.cast::<H::Value>().as_ref() }
}

/// A handle to a value that another handle owns.
pub(super) fn lend<H: Handle>(value: Option<&H::Value>) -> *const H {
    value.map_or(null(), |value| ptr::from_ref(value).cast())
}

pub(super) unsafe fn free<H: Handle>(ctx: *mut pk_context, handle: *mut H) {
    // SAFETY: the contract.
    unsafe {
        if let Some(state) = State::of(ctx).filter(|_| !handle.is_null()) {
            H::free(&state.context.core, handle);
        }
    }
}

/// Runs `work`, and turns its outcome into a status.
pub(super) unsafe fn enter(ctx: *mut pk_context, work: impl FnOnce(&'static State) -> Result<()>) -> pk_status {
    // SAFETY: the contract.
    let Some(state) = (unsafe { State::of(ctx) }) else { return PK_INVALID_ARGUMENT };
    state.offset.set(None);
    if !(cfg!(feature = "std") || super::traps::POSSIBLE) {
        return state.record(work(state));
    }
    let mut work = Some(work);
    shielded(state, &mut || work.take().map_or(Ok(()), |work| work(state)))
}

/// Turns unwinding into an error.
#[inline(always)]
fn caught<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    #[cfg(feature = "std")]
    return std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
        .unwrap_or(Err(refusal(fault!(Internal, "polykern met a fault of its own"))));
    #[cfg(not(feature = "std"))]
    work()
}

/// Runs `work` with floating-point traps masked, and catches unwinding.
#[inline(never)]
fn shielded(state: &State, work: &mut dyn FnMut() -> Result<()>) -> pk_status {
    let host = state.traps.mask();
    let status = state.record(caught(work));
    host.restore();
    status
}

/// Stores a plain value in `out`.
pub(super) unsafe fn answer<T>(
    ctx: *mut pk_context,
    out: *mut T,
    work: impl FnOnce(&'static State) -> Result<T>,
) -> pk_status {
    // SAFETY: the contract.
    unsafe {
        enter(ctx, |state| {
            NonNull::new(out).ok_or(NULL)?.write(work(state)?);
            Ok(())
        })
    }
}

/// Stores a new handle in `out`, or null on failure.
pub(super) unsafe fn make<H: Handle>(
    ctx: *mut pk_context,
    out: *mut *mut H,
    work: impl FnOnce(&'static State) -> Result<H::Value>,
) -> pk_status {
    // SAFETY: the contract.
    unsafe {
        clear(&[out]);
        answer(ctx, out, |state| H::own(state, work(state)?))
    }
}

/// As [`make`]. The short way uses no floating point, so it leaves the traps alone: reading them costs as much as a sum.
/// The operation comes as a type, so that each entry has a guard against unwinding that is compiled for it.
#[inline(always)]
pub(super) unsafe fn make_basic(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    operation: impl Fn() -> Basic,
    [f, g]: [*const pk_poly; 2],
) -> pk_status {
    // SAFETY: the contract.
    unsafe {
        #[cfg(feature = "alloc")]
        if let (Some(state), Some(out), Some(f), Some(g)) = (State::of(ctx), NonNull::new(out), view(f), view(g))
            && ptr::eq(f.0.core(), &state.context.core)
            && let Some(result) = caught(
                #[inline(always)]
                || f.short(operation(), g).map_err(|fault| f.0.core().error(fault)),
            )
            .transpose()
        {
            state.offset.set(None);
            out.write(null_mut());
            return state.record(result.map(|poly| out.write(poly.0.leak().cast())));
        }
        make(ctx, out, |call| call.get(f)?.general(operation(), call.get(g)?))
    }
}

/// Stores a new handle in each of `outs`, or null in all of them. Of several, the caller may leave any out.
pub(super) unsafe fn make_all<H: Handle, const N: usize>(
    ctx: *mut pk_context,
    outs: [*mut *mut H; N],
    work: impl FnOnce(&'static State) -> Result<Option<[H::Value; N]>>,
) -> pk_status {
    // SAFETY: the contract. Handles are freed only if this call made them.
    unsafe {
        clear(&outs);
        enter(ctx, |state| {
            if N == 1 && outs.contains(&null_mut()) {
                return Err(NULL);
            }
            let done =
                work(state)?.into_iter().flatten().zip(outs).try_for_each(|(value, out)| store(state, out, value));
            done.inspect_err(|_| outs.iter().for_each(|&out| take_back(ctx, out)))
        })
    }
}

/// Stores a new handle in one of several outputs, unless the caller has left that one out.
pub(super) unsafe fn store<H: Handle>(state: &'static State, out: *mut *mut H, value: H::Value) -> Result<()> {
    // SAFETY: the contract.
    NonNull::new(out).map_or(Ok(()), |out| H::own(state, value).map(|handle| unsafe { out.write(handle) }))
}

/// Undoes [`store`], for an output that was cleared before it.
pub(super) unsafe fn take_back<H: Handle>(ctx: *mut pk_context, out: *mut *mut H) {
    // SAFETY: the contract. The handle is null, or this call made it.
    NonNull::new(out).into_iter().for_each(|out| unsafe { free(ctx, out.replace(null_mut())) });
}

pub(super) unsafe fn clear<H>(outs: &[*mut *mut H]) {
    // SAFETY: the contract.
    outs.iter().filter(|out| !out.is_null()).for_each(|out| unsafe { out.write(null_mut()) });
}

/// The start of an array. An empty one may be null.
fn array<T>(start: *mut T, len: usize) -> Result<*mut T> {
    match len {
        0 => Ok(ptr::dangling_mut()),
        _ if start.is_null() => Err(NULL),
        _ if start.is_aligned() && len <= isize::MAX as usize / size_of::<T>() => Ok(start),
        _ => Err(refusal(fault!(InvalidArgument, "an array is misaligned, or longer than memory"))),
    }
}

pub(super) unsafe fn slice<'a, T>(start: *const T, len: usize) -> Result<&'a [T]> {
    // SAFETY: the contract, and the checks of `array`.
    array(start.cast_mut(), len).map(|start| unsafe { core::slice::from_raw_parts(start, len) })
}

/// An output array of integers, which is cleared, since C may leave it uninitialised.
pub(super) unsafe fn slice_mut<'a, T: bytemuck::Pod>(start: *mut T, len: usize) -> Result<&'a mut [T]> {
    let start = array(start, len)?;
    // SAFETY: the contract, and the checks of `array`. Zero is a value of `T`.
    unsafe {
        start.write_bytes(0, len);
        Ok(core::slice::from_raw_parts_mut(start, len))
    }
}

pub(super) unsafe fn text<'a>(start: *const c_char) -> Result<&'a str> {
    // SAFETY: the contract.
    let bytes = unsafe { CStr::from_ptr(NonNull::new(start.cast_mut()).ok_or(NULL)?.as_ptr()) };
    bytes.to_str().map_err(|_| refusal(fault!(Syntax, "the text is not UTF-8")))
}

/// The first `needed` places of an array whose room is in `len`, which is then set to `needed`.
pub(super) unsafe fn room<'a, T: bytemuck::Pod>(out: *mut T, len: *mut usize, needed: usize) -> Result<&'a mut [T]> {
    // SAFETY: the contract.
    unsafe { if NonNull::new(len).ok_or(NULL)?.replace(needed) < needed { Err(SHORT) } else { slice_mut(out, needed) } }
}

pub(super) unsafe fn write_out(out: *mut u64, len: *mut usize, words: &[u64]) -> Result<()> {
    // SAFETY: the contract.
    unsafe { room(out, len, words.len()) }.map(|out| out.copy_from_slice(words))
}

/// Has `write` put the `needed` items of a polynomial into the caller's array.
pub(super) unsafe fn fill<T: bytemuck::Pod>(
    ctx: *mut pk_context,
    out: *mut T,
    len: *mut usize,
    f: *const pk_poly,
    needed: impl FnOnce(&Poly<'static>) -> usize,
    write: impl FnOnce(&Poly<'static>, &mut [T]) -> Result<usize>,
) -> pk_status {
    // SAFETY: the contract.
    unsafe { enter(ctx, |state| state.get(f).and_then(|f| write(f, room(out, len, needed(f))?)).map(drop)) }
}
