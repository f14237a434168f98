//! Small operands and plain arithmetic through the C ABI. `peers/calls.cpp` has the rows.

use std::ffi::{CStr, c_char, c_uint, c_void};

use crate::Outcome;
use crate::timing::{in_turns, least_seconds, shown};

/// Mirrors `peers/calls.cpp`.
#[repr(C)]
#[derive(Clone, Copy)]
struct Contender {
    work: unsafe extern "C" fn(*mut c_void, usize),
    data: *mut c_void,
}

type Row = unsafe extern "C" fn(*mut c_void, *const c_char, Contender, Contender);

unsafe extern "C" {
    fn race_calls(row: Row, driver: *mut c_void, seed: c_uint);
}

impl Contender {
    /// The seconds of one call, from runs that are long enough for the clock.
    fn seconds(self) -> f64 {
        // SAFETY: the adapter pairs `work` with `data`, and both outlast the row.
        let time = |count: usize, budget| least_seconds(budget, || unsafe { (self.work)(self.data, count) });
        let count = (1e-4 / time(1, 0.0)).ceil().min(1e4) as usize;
        time(count, 0.02) / count as f64
    }
}

unsafe extern "C" fn row(ratios: *mut c_void, label: *const c_char, ours: Contender, theirs: Contender) {
    let Ok([ours, theirs]) = in_turns(4, 3.0, || Ok([ours.seconds(), theirs.seconds()])) else { return };
    // SAFETY: `ratios` is the list in `run`, and the label is a C string.
    let (ratios, label) = unsafe { (&mut *ratios.cast::<Vec<f64>>(), CStr::from_ptr(label).to_string_lossy()) };
    println!("| {label} | {} | {} | {:.2} |", shown(ours), shown(theirs), theirs / ours);
    ratios.push(theirs / ours);
}

pub fn run(seed: u64) -> Outcome {
    println!("| call | polykern | FLINT | ratio |\n| --- | --: | --: | --: |");
    let mut ratios = Vec::<f64>::new();
    // SAFETY: `row` gets this list back, which nothing else borrows meanwhile.
    unsafe { race_calls(row, (&raw mut ratios).cast(), seed as c_uint) };
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("\nGeometric mean {mean:.2}, least {:.2}.", ratios.iter().copied().fold(f64::INFINITY, f64::min));
    Ok(())
}
