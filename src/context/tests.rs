use core::mem::MaybeUninit;
use std::string::ToString;
use std::vec::Vec;

use super::*;

/// Random allocations and frees, each filled with its own mark.
fn churn(core: &Core, largest: u64) {
    let mut random = Random::new(7);
    let mut live: Vec<(u8, Buf<u8>)> = Vec::new();
    for round in 0..4000 {
        if random.below(2) == 0 && !live.is_empty() {
            let (mark, block) = live.swap_remove(random.below(live.len() as u64) as usize);
            assert!(block.iter().all(|&byte| byte == mark));
        } else if let Ok(block) = Buf::filled(core, 1 + random.below(largest) as usize, round as u8) {
            live.push((round as u8, block));
        }
    }
}

#[test]
fn a_buffer_is_whole_again_after_any_order_of_frees() {
    let mut buffer = [MaybeUninit::uninit(); 5000];
    let context = Context::with_buffer(&mut buffer[3..]);
    churn(&context.core, 300);
    assert_eq!(context.bytes_in_use(), 0);
    assert!(Buf::filled(&context.core, 4960, 0u8).is_ok());
    let fault = Buf::filled(&context.core, 5000, 0u8).unwrap_err();
    assert!(context.core.error(fault).to_string().contains("buffer is too small"));
}

#[test]
fn the_heap_keeps_to_its_limit_and_names_it() {
    let context = Context::new();
    context.set_memory_limit(Some(100_000));
    churn(&context.core, 20_000);
    assert!((50_000..=100_000).contains(&context.peak_bytes()));
    assert_eq!(context.bytes_in_use(), 0);
    for len in [20_000, usize::MAX] {
        let fault = Buf::filled(&context.core, len, 0u64).unwrap_err();
        assert!(context.core.error(fault).to_string().contains("limit of 100000 bytes"));
    }
}

#[test]
fn tables_are_kept_until_their_memory_is_needed() {
    let context = Context::new();
    context.set_memory_limit(Some(8000));
    let table = context.core.table(1, 1000, &|words| words.fill(5)).unwrap();
    assert!(Buf::filled(&context.core, 6000, 0u8).is_err());
    drop(table);
    assert_eq!(context.core.table(1, 10, &|_| unreachable!()).unwrap()[999], 5);
    assert!(Buf::filled(&context.core, 6000, 0u8).is_ok());
    assert_eq!(context.bytes_in_use(), 0);
}

#[test]
fn what_is_not_written_to_a_blank_is_zero() {
    let context = Context::new();
    drop(Buf::filled(&context.core, 13, u64::MAX));
    let fill = |index: usize, blank: &mut Blank| (0..=index).for_each(|_| blank.cursor().push(&[7u64, 8]));
    assert_eq!(*Buf::from_blanks(&context.core, 1, [2, 2, 3], &fill).unwrap(), [0, 7, 0, 0, 8, 0, 0, 7, 7, 0, 8, 8, 0]);
}

#[test]
fn containers_drop_what_they_hold() {
    let context = Context::new();
    let core = &context.core;
    let mut lists = Buf::collect(core, (1..9).map(|len| Buf::filled(core, len, 1u32))).unwrap();
    let first = lists.pop().unwrap();
    lists.insert(2, first).unwrap();
    assert_eq!(lists.into_iter().take(4).map(|list| list.len()).collect::<Vec<_>>(), [1, 2, 8, 3]);
    let whole = Shared::new(core, Buf::filled(core, 3, 9u8).unwrap()).unwrap();
    let part = whole.share(core).map(|buf| &buf[1..]);
    drop(whole);
    assert_eq!(*part, [9, 9]);
    drop(part);
    assert_eq!(context.bytes_in_use(), 0);
}
