//! A binary heap in a [`Buf`], with the greatest key on top.

use crate::context::Buf;
use crate::error::Result;

pub(super) fn push<T: Copy, K: Ord>(heap: &mut Buf<T>, item: T, key: impl Fn(T) -> K) -> Result<()> {
    let mut at = heap.len();
    heap.push(item)?;
    while at > 0 && key(heap[(at - 1) / 2]) < key(item) {
        heap.swap(at, (at - 1) / 2);
        at = (at - 1) / 2;
    }
    Ok(())
}

/// The heap is not empty.
pub(super) fn pop<T: Copy, K: Ord>(heap: &mut Buf<T>, key: impl Fn(T) -> K) -> T {
    let (top, len, mut at) = (heap[0], heap.len() - 1, 0);
    heap.swap(0, len);
    heap.truncate(len);
    while let Some(child) = (2 * at + 1..len.min(2 * at + 3)).max_by_key(|&child| key(heap[child]))
        && key(heap[child]) > key(heap[at])
    {
        heap.swap(at, child);
        at = child;
    }
    top
}
