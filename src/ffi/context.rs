//! Contexts and their options.

use core::cell::{Cell, UnsafeCell};
use core::ffi::{c_char, c_void};
use core::ptr::{NonNull, null_mut};

use super::boundary::{enter, refusal};
use super::status::{PK_INVALID_ARGUMENT, PK_OK, PK_OUT_OF_MEMORY};
use super::traps::Traps;
use super::{pk_context, pk_status};
use crate::context::{Cancel, Host};
use crate::{Backend, Context, Error};

/// The most bytes in use at one time, or 0, the default, for no limit.
pub const PK_OPTION_MEMORY_LIMIT: i32 = 1;
/// The seed of the random choices, which change the time and never an exact answer.
pub const PK_OPTION_SEED: i32 = 2;
/// One of the PK_BACKEND constants, for the rings made from then on.
pub const PK_OPTION_BACKEND: i32 = 3;
/// How many of the system's threads large work may use, from 1 to 256. It needs a build with `std`.
pub const PK_OPTION_THREADS: i32 = 4;

/// The best instruction set that the processor has.
pub const PK_BACKEND_AUTO: u32 = 0;
/// Plain code for any processor.
pub const PK_BACKEND_PORTABLE: u32 = 1;
/// x86-64 with AVX2.
pub const PK_BACKEND_AVX2: u32 = 2;
/// x86-64 with AVX-512.
pub const PK_BACKEND_AVX512: u32 = 3;
/// AArch64 with NEON.
pub const PK_BACKEND_NEON: u32 = 4;

/// Returns memory aligned to 8 bytes, or NULL.
pub type pk_allocate_fn = Option<unsafe extern "C" fn(data: *mut c_void, bytes: usize) -> *mut c_void>;
/// Takes back a block, with the size that it was asked for.
pub type pk_release_fn = Option<unsafe extern "C" fn(data: *mut c_void, block: *mut c_void, bytes: usize)>;
/// Returns nonzero to stop the work. It must not call polykern with the same context.
pub type pk_cancel_fn = Option<unsafe extern "C" fn(data: *mut c_void) -> i32>;
/// Gets a few words, in a static string. It must not call polykern with the same context.
#[cfg(feature = "alloc")]
pub type pk_progress_fn = Option<unsafe extern "C" fn(data: *mut c_void, stage: *const c_char)>;

const MESSAGE_BYTES: usize = 128;

/// What a `pk_context` points to.
pub(super) struct State {
    pub context: Context<'static>,
    pub error: Cell<Option<Error>>,
    pub offset: Cell<Option<usize>>,
    pub traps: Traps,
    message: UnsafeCell<[u8; MESSAGE_BYTES]>,
    /// The allocator that holds this state, unless a buffer does.
    host: Option<Host>,
}

impl State {
    /// # Safety
    /// `ctx` is null or a live context.
    pub(super) unsafe fn of(ctx: *const pk_context) -> Option<&'static Self> {
        // SAFETY: the caller's promise.
        unsafe { ctx.cast::<Self>().as_ref() }
    }

    /// # Safety
    /// `out` and `place` must be writable and aligned.
    unsafe fn start(
        out: *mut *mut pk_context,
        place: *mut Self,
        context: Context<'static>,
        host: Option<Host>,
    ) -> pk_status {
        let (error, offset, message) = (Cell::new(None), Cell::new(None), UnsafeCell::new([0; MESSAGE_BYTES]));
        // SAFETY: the caller's promise.
        unsafe {
            place.write(Self { context, error, offset, traps: Traps::default(), message, host });
            out.write(place.cast());
        }
        PK_OK
    }
}

fn backend(value: u64) -> Result<Backend, Error> {
    match u32::try_from(value) {
        Ok(PK_BACKEND_AUTO) => Ok(Backend::Auto),
        Ok(PK_BACKEND_PORTABLE) => Ok(Backend::Portable),
        Ok(PK_BACKEND_AVX2) => Ok(Backend::Avx2),
        Ok(PK_BACKEND_AVX512) => Ok(Backend::Avx512),
        Ok(PK_BACKEND_NEON) => Ok(Backend::Neon),
        _ => Err(refusal(fault!(InvalidArgument, "there is no such backend"))),
    }
}

fn set_option(context: &Context, key: i32, value: u64) -> Result<(), Error> {
    match key {
        PK_OPTION_MEMORY_LIMIT => context.set_memory_limit(usize::try_from(value).ok().filter(|&bytes| bytes > 0)),
        #[cfg(feature = "std")]
        PK_OPTION_THREADS => context.set_threads(value.try_into().unwrap_or(0))?,
        #[cfg(not(feature = "std"))]
        PK_OPTION_THREADS => return Err(refusal(fault!(Unsupported, "this build has no threads of its own"))),
        PK_OPTION_SEED => context.set_seed(value),
        PK_OPTION_BACKEND => context.set_backend(backend(value)?)?,
        _ => return Err(refusal(fault!(InvalidArgument, "there is no such option"))),
    }
    Ok(())
}

/// A context on the heap. The caller owns `*out`.
/// Statuses: PK_UNSUPPORTED in a build with no heap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_new(out: *mut *mut pk_context) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        #[cfg(feature = "alloc")]
        return pk_context_new_with_allocator(out, Some(Host::GLOBAL.allocate), Some(Host::GLOBAL.release), null_mut());
        #[cfg(not(feature = "alloc"))]
        NonNull::new(out).map_or(PK_INVALID_ARGUMENT, |out| {
            out.write(null_mut());
            super::status::PK_UNSUPPORTED
        })
    }
}

/// A context on the host's allocator, whose functions get `data` and must serve any thread. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_new_with_allocator(
    out: *mut *mut pk_context,
    allocate: pk_allocate_fn,
    release: pk_release_fn,
    data: *mut c_void,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        if out.is_null() {
            return PK_INVALID_ARGUMENT;
        }
        out.write(null_mut());
        let (Some(allocate), Some(release)) = (allocate, release) else { return PK_INVALID_ARGUMENT };
        let (host, place) = (Host { allocate, release, data }, allocate(data, size_of::<State>()));
        if place.is_null() {
            return PK_OUT_OF_MEMORY;
        }
        State::start(out, place.cast(), Context::with_host(host), Some(host))
    }
}

/// A context that lives in, and takes every byte from, the caller's memory, which may have any alignment. The memory
/// must stay in place and untouched until pk_context_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_init(out: *mut *mut pk_context, memory: *mut c_void, bytes: usize) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        if out.is_null() {
            return PK_INVALID_ARGUMENT;
        }
        out.write(null_mut());
        let Some(memory) = NonNull::new(memory.cast::<u8>()) else { return PK_INVALID_ARGUMENT };
        let padding = memory.addr().get().wrapping_neg() % align_of::<State>();
        let Some(rest) = bytes.checked_sub(padding + size_of::<State>()) else { return PK_OUT_OF_MEMORY };
        let place = memory.add(padding).cast::<State>();
        State::start(out, place.as_ptr(), Context::with_raw_buffer(place.add(1).cast(), rest), None)
    }
}

/// Frees the context, which may be NULL, and all of its handles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_free(ctx: *mut pk_context) {
    // SAFETY: the header's contract.
    unsafe {
        let Some(state) = State::of(ctx) else { return };
        let (host, reach) = (state.host, state.context.core.memory.reach());
        ctx.cast::<State>().drop_in_place();
        if let Some(reach) = reach {
            // The host may read its buffer again, and a memory checker would flag the padding of our values.
            ctx.cast::<u8>().write_bytes(0, reach.saturating_sub(ctx.addr()).max(size_of::<State>()));
        }
        if let Some(host) = host {
            (host.release)(host.data, ctx.cast(), size_of::<State>());
        }
    }
}

/// Sets one of the PK_OPTION constants.
/// Statuses: PK_UNSUPPORTED for a backend that the processor lacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_set_option(ctx: *mut pk_context, key: i32, value: u64) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { enter(ctx, |call| set_option(&call.context, key, value)) }
}

/// Long work calls `stop(data)` often, from any of its threads, and ends with PK_CANCELLED once it returns nonzero.
/// NULL removes the callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_set_cancel(
    ctx: *mut pk_context,
    stop: pk_cancel_fn,
    data: *mut c_void,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |state| {
            state.context.core.set_cancel(stop.map(|call| Cancel { call, data }));
            Ok(())
        })
    }
}

/// Long work, such as factoring, calls `report(data, stage)` on the calling thread as it enters each stage. The words are
/// for people, and may change. NULL removes the callback.
#[cfg(feature = "alloc")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_set_progress(
    ctx: *mut pk_context,
    report: pk_progress_fn,
    data: *mut c_void,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |state| {
            state.context.core.set_progress(report.map(|call| crate::context::Progress { call, data }));
            Ok(())
        })
    }
}

/// The cause of the failure of the latest call that returned a status, or "" if it succeeded. The context owns the
/// text, which lasts until its next use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_error(ctx: *mut pk_context) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe {
        let Some(state) = State::of(ctx) else { return c"the context is NULL".as_ptr() };
        let message = &mut *state.message.get();
        message.fill(0);
        let mut places = message[..MESSAGE_BYTES - 1].iter_mut();
        if let Some(error) = state.error.get() {
            error
                .render(&state.context.core.numbers.get(), &mut |byte| places.next().map_or((), |place| *place = byte));
        }
        message.as_ptr().cast()
    }
}

/// The byte of a text that the latest failure is about, or SIZE_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_error_offset(ctx: *const pk_context) -> usize {
    // SAFETY: the header's contract.
    unsafe { State::of(ctx).and_then(|state| state.offset.get()).unwrap_or(usize::MAX) }
}

/// The bytes that handles and cached tables hold now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_bytes_in_use(ctx: *const pk_context) -> usize {
    // SAFETY: the header's contract.
    unsafe { State::of(ctx).map_or(0, |state| state.context.bytes_in_use()) }
}

/// The most bytes that were in use at one time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_peak_bytes(ctx: *const pk_context) -> usize {
    // SAFETY: the header's contract.
    unsafe { State::of(ctx).map_or(0, |state| state.context.peak_bytes()) }
}

/// Starts the count of pk_context_peak_bytes again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_reset_peak(ctx: *mut pk_context) {
    // SAFETY: the header's contract.
    unsafe { State::of(ctx).map_or((), |state| state.context.reset_peak()) }
}

/// Gives back the cached tables and spare blocks that make later calls faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_trim(ctx: *mut pk_context) {
    // SAFETY: the header's contract.
    unsafe { State::of(ctx).map_or((), |state| state.context.trim()) }
}
