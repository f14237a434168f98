//! Another Rust static library, with its own copy of the standard library, its allocator and its unwinding.

#[unsafe(no_mangle)]
pub extern "C" fn second_sum(count: u32) -> u32 {
    let unwound = std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err();
    if unwound { (1..=count).collect::<Vec<_>>().iter().sum() } else { 0 }
}
