//! Tables of roots of unity, cached in the context and dropped before memory runs out.

use core::cell::Cell;
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

use super::{Core, LARGE, Memory, OUT_OF_MEMORY};
use crate::error::Result;

type NextTable = Option<NonNull<TableHead>>;

/// Stands `HEAD` bytes before its words.
struct TableHead {
    next: Cell<NextTable>,
    key: u32,
    len: usize,
    users: Cell<usize>,
}

/// A whole cache line, which keeps the words aligned as the block is.
const HEAD: usize = 64;

#[derive(Default)]
pub(super) struct Tables {
    first: Cell<NextTable>,
}

impl Tables {
    /// Frees the tables that nothing is using.
    pub fn evict(&self, memory: &Memory) {
        if LARGE {
            self.evict_where(memory, |_| true);
        }
    }

    fn evict_where(&self, memory: &Memory, chosen: impl Fn(u32) -> bool) {
        let mut link = &self.first;
        while let Some(block) = link.get() {
            // SAFETY: a linked entry is live, and one with no users is unlinked before it is freed.
            unsafe {
                let entry = block.as_ref();
                if entry.users.get() == 0 && chosen(entry.key) {
                    link.set(entry.next.get());
                    memory.give(block.cast(), HEAD + 4 * entry.len);
                } else {
                    link = &entry.next;
                }
            }
        }
    }

    fn find(&self, key: u32, len: usize) -> NextTable {
        let mut link = self.first.get();
        loop {
            // SAFETY: a linked entry is live.
            let entry = unsafe { link?.as_ref() };
            if entry.key == key && entry.len >= len {
                return link;
            }
            link = entry.next.get();
        }
    }
}

/// A cached table, which stays while this does.
pub(crate) struct RootTable<'c>(NonNull<TableHead>, PhantomData<&'c Core>);

// SAFETY: a shared `RootTable` only reads words that nothing writes.
unsafe impl Sync for RootTable<'_> {}

impl Core {
    /// The table for `key`, with at least `len` words. `fill` writes one of exactly `len` if none is cached.
    pub fn table(&self, key: u32, len: usize, fill: &dyn Fn(&mut [u32])) -> Result<RootTable<'_>> {
        let tables = &self.memory.tables;
        if let Some(found) = tables.find(key, len) {
            // SAFETY: a linked entry is live.
            let users = unsafe { &found.as_ref().users };
            users.set(users.get() + 1);
            return Ok(RootTable(found, PhantomData));
        }
        tables.evict_where(&self.memory, |other| other == key);
        let (block, _) = self.memory.take(len.checked_mul(4).ok_or(OUT_OF_MEMORY)?.saturating_add(HEAD))?;
        // SAFETY: the block holds the entry and `len` words, which are cleared before they are lent.
        unsafe {
            let words = block.add(HEAD).cast::<u32>();
            words.write_bytes(0, len);
            fill(core::slice::from_raw_parts_mut(words.as_ptr(), len));
            block.cast().write(TableHead { next: tables.first.clone(), key, len, users: Cell::new(1) });
        }
        tables.first.set(Some(block.cast()));
        Ok(RootTable(block.cast(), PhantomData))
    }
}

impl Deref for RootTable<'_> {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        // SAFETY: the entry has a user, so it and its words are live.
        unsafe { core::slice::from_raw_parts(self.0.byte_add(HEAD).cast().as_ptr(), (*self.0.as_ptr()).len) }
    }
}

impl Drop for RootTable<'_> {
    fn drop(&mut self) {
        // SAFETY: the entry has a user, so it is live.
        let users = unsafe { &self.0.as_ref().users };
        users.set(users.get() - 1);
    }
}
