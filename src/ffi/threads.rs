//! Threads.

use core::ffi::c_void;

use super::boundary::{enter, refusal};
use super::{pk_context, pk_status};
use crate::context::{MAX_THREADS, ParallelFor};

/// Must call `body(argument, i)` once for each i below `count`, on any threads, and return when all have ended.
pub type pk_parallel_for_fn = Option<
    unsafe extern "C" fn(
        data: *mut c_void,
        count: usize,
        body: unsafe extern "C" fn(*mut c_void, usize),
        argument: *mut c_void,
    ),
>;

/// Lets large work run side by side through the host's own threads, of which it then uses up to `threads`, from 1 to
/// 256. The context's allocator must be callable from them. No result depends on this. NULL removes the callback, and
/// PK_OPTION_THREADS replaces it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_context_set_parallel_for(
    ctx: *mut pk_context,
    call: pk_parallel_for_fn,
    data: *mut c_void,
    threads: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |state| {
            if call.is_some() && !(1..=MAX_THREADS).contains(&threads) {
                return Err(refusal(fault!(InvalidArgument, "the number of threads must be from 1 to 256")));
            }
            let pool = call.filter(|_| threads > 1).map(|call| ParallelFor { call, data, threads });
            state.context.core.set_parallel_for(pool.map(|pool| state.traps.around(pool)));
            Ok(())
        })
    }
}
