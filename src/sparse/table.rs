//! A hash table that numbers keys in the order of their arrival.

use crate::context::{Buf, Core};
use crate::error::Result;
use crate::text::limits;

const EMPTY: u32 = u32::MAX;

/// Open addressing, at most a quarter full, so that a probe seldom meets another key.
pub(crate) struct Table<'c> {
    core: &'c Core,
    words: usize,
    /// The key of each slot.
    pub keys: Buf<'c, u64>,
    cells: Buf<'c, u32>,
    /// Drawn from the seed, so that no fixed input collides under every seed.
    multiplier: u64,
}

impl<'c> Table<'c> {
    pub fn new(core: &'c Core, words: usize) -> Self {
        Self { core, words, keys: Buf::new(core), cells: Buf::new(core), multiplier: core.random().word() | 1 }
    }

    pub fn len(&self) -> usize {
        self.keys.len() / self.words
    }

    #[inline]
    pub fn key(&self, slot: u32) -> &[u64] {
        &self.keys[slot as usize * self.words..][..self.words]
    }

    /// The cell that holds this key, or else the empty one where it belongs.
    #[inline(always)]
    fn probe(&self, words: usize, key: impl Iterator<Item = u64> + Clone) -> usize {
        let hash = key.clone().fold(0, |hash, word| {
            let wide = u128::from(hash ^ word) * u128::from(self.multiplier);
            ((wide >> 64) as u64 ^ wide as u64).wrapping_mul(self.multiplier)
        });
        let mut cell = (hash >> (64 - self.cells.len().trailing_zeros())) as usize;
        while self.cells[cell] != EMPTY {
            if self.keys[self.cells[cell] as usize * words..][..words].iter().copied().eq(key.clone()) {
                break;
            }
            cell = (cell + 1) & (self.cells.len() - 1);
        }
        cell
    }

    /// Makes room for `more` keys.
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        let needed = self.len() + more;
        if 4 * needed < self.cells.len() {
            return Ok(());
        }
        limits::check_terms(self.core, needed as u64, self.words, 0)?;
        self.cells = Buf::filled(self.core, (4 * needed + 4).next_power_of_two(), EMPTY)?;
        for slot in 0..self.len() as u32 {
            if slot % 65536 == 65535 {
                self.core.poll()?;
            }
            let cell = self.probe(self.words, self.key(slot).iter().copied());
            self.cells[cell] = slot;
        }
        Ok(())
    }

    /// The slot of the sum of `offset` and each of the keys. Sums not seen before get the next slots.
    pub fn enter(&mut self, offset: &[u64], keys: &[u64], slots: &mut [u32]) -> Result<()> {
        self.reserve(slots.len())?;
        match self.words {
            1 => self.enter_as(1, offset, keys, slots),
            words => self.enter_as(words, offset, keys, slots),
        }
    }

    #[inline(always)]
    fn enter_as(&mut self, words: usize, offset: &[u64], keys: &[u64], slots: &mut [u32]) -> Result<()> {
        for (slot, key) in slots.iter_mut().zip(keys.chunks_exact(words)) {
            let mut sum = key.iter().zip(&offset[..words]).map(|(a, b)| a + b);
            let cell = self.probe(words, sum.clone());
            if self.cells[cell] == EMPTY {
                self.cells[cell] = (self.keys.len() / words) as u32;
                sum.try_for_each(|word| self.keys.push(word))?;
            }
            *slot = self.cells[cell];
        }
        Ok(())
    }

    /// The slot of a key of one word, in a table that is not empty.
    #[inline]
    pub fn find(&self, key: u64) -> Option<u32> {
        Some(self.cells[self.probe(1, core::iter::once(key))]).filter(|&slot| slot != EMPTY)
    }
}
