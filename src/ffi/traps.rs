//! Floating-point traps, which a host may have unmasked. Even exact products go through doubles, so they are masked
//! for each call, and for each task that runs on a host's thread.

use core::cell::Cell;
use core::ffi::c_void;

use crate::context::{Body, ParallelFor};

/// Whether this target has traps to mask. Where it has none, nothing here takes any code or room.
pub(super) const POSSIBLE: bool = cfg!(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
));

/// The thread's control register: MXCSR or FPCR.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Control(u64);

impl Control {
    #[inline]
    fn get() -> Self {
        #[allow(unused_mut, reason = "a target may have no such register")]
        let mut word = 0u64;
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        {
            let mut half = 0u32;
            // SAFETY: it writes the four bytes of `half`.
            unsafe { core::arch::asm!("stmxcsr [{}]", in(reg) &raw mut half, options(nostack, preserves_flags)) };
            word |= u64::from(half);
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        // SAFETY: it only reads the register.
        unsafe {
            core::arch::asm!("mrs {}, fpcr", inout(reg) word, options(nostack, preserves_flags))
        };
        Self(word)
    }

    #[cold]
    fn set(self) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the value came from this register, and differs at most in its masks.
        unsafe {
            core::arch::asm!("ldmxcsr [{}]", in(reg) &(self.0 as u32), options(nostack))
        };
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        // SAFETY: the value came from this register, and differs at most in its traps.
        unsafe {
            core::arch::asm!("msr fpcr, {}", in(reg) self.0, options(nostack))
        };
    }

    /// MXCSR has a bit that masks each trap, and FPCR one that enables it.
    fn masked(self) -> Self {
        Self(if cfg!(target_arch = "x86_64") { self.0 | 0x1f80 } else { self.0 & !0x9f00 })
    }

    /// Masks every trap, and returns what the host had. The work that follows must be behind a call that is not
    /// inlined, since the compiler may move arithmetic across this.
    #[inline]
    pub fn mask() -> Self {
        let host = Self::get();
        if host != host.masked() {
            host.masked().set();
        }
        host
    }

    /// Undoes the `mask` that returned this.
    #[inline]
    pub fn restore(self) {
        if self != self.masked() {
            self.set();
        }
    }
}

/// What a context keeps of its host: the register at the start of this call, and the parallel-for.
#[derive(Default)]
pub(super) struct Traps([Cell<(Control, Option<ParallelFor>)>; POSSIBLE as usize]);

impl Traps {
    /// As [`Control::mask`], at the start of a call.
    #[inline]
    pub fn mask(&self) -> Control {
        let host = Control::mask();
        self.0.iter().for_each(|kept| kept.set((host, kept.get().1)));
        host
    }

    /// A parallel-for that masks traps in each task. The host's own code runs with its own traps, which the threads
    /// that it starts there inherit.
    pub fn around(&'static self, pool: ParallelFor) -> ParallelFor {
        unsafe extern "C" fn task(work: *mut c_void, index: usize) {
            let host = Control::mask();
            // SAFETY: `work` is the pair below, which outlasts the host's call.
            unsafe {
                let (body, argument) = *work.cast::<(Body, *mut c_void)>();
                body(argument, index);
            }
            host.restore();
        }
        unsafe extern "C" fn call(kept: *mut c_void, count: usize, body: Body, argument: *mut c_void) {
            // SAFETY: `kept` is the context's cell below.
            let (host, Some(pool)) = unsafe { &*kept.cast::<Cell<(Control, Option<ParallelFor>)>>() }.get() else {
                return;
            };
            let mut work = (body, argument);
            host.restore();
            // SAFETY: the host's promise about its parallel-for. `task` is as safe as `body`.
            unsafe { (pool.call)(pool.data, count, task, (&raw mut work).cast()) };
            Control::mask();
        }
        let Some(kept) = self.0.first() else { return pool };
        kept.set((kept.get().0, Some(pool)));
        ParallelFor { call, data: core::ptr::from_ref(kept).cast_mut().cast(), ..pool }
    }
}
