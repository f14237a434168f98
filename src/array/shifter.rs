//! A shift register with feedback that is linear over GF(2), driven a byte at a time from a table.
//!
//! The register's n bytes are the top of 4w, which are dealt round its w words like cards: byte i is in word i mod w.
//! So a shift by a byte renames the words, and moves the bits of only one. Up to 8 words stay in the processor.

use crate::context::{Buf, Core};
use crate::error::Result;

/// Some bytes, the index of the highest, and the step from one to the next, which is 1 or -1.
type Stream<'a> = (&'a [u8], usize, usize);

pub(super) struct Shifter<'c> {
    /// The feedback for each value of the top byte, or for each value of its low and then of its high nibble.
    table: Buf<'c, u32>,
    words: usize,
    run: fn(&mut [u32], &[u32], Stream),
}

/// The words of a register of this many bytes.
pub(super) const fn words(bytes: usize) -> usize {
    match bytes.div_ceil(4) {
        0 => 1,
        3 => 4,
        5..8 => 8,
        words => words,
    }
}

/// The bytes of the table for a register of this many.
pub(crate) const fn table_bytes(bytes: usize, is_by_bytes: bool) -> usize {
    words(bytes).saturating_mul(4 * if is_by_bytes { 256 } else { 32 })
}

impl<'c> Shifter<'c> {
    /// With no feedback yet.
    pub fn new(core: &'c Core, bytes: usize, is_by_bytes: bool) -> Result<Self> {
        fn choose<const BY_BYTES: bool>(words: usize) -> fn(&mut [u32], &[u32], Stream) {
            match words {
                1 => run_short::<1, BY_BYTES>,
                2 => run_short::<2, BY_BYTES>,
                4 => run_short::<4, BY_BYTES>,
                8 => run_short::<8, BY_BYTES>,
                _ => run_long::<BY_BYTES>,
            }
        }
        let run = if is_by_bytes { choose::<true>(words(bytes)) } else { choose::<false>(words(bytes)) };
        Ok(Self { table: Buf::filled(core, table_bytes(bytes, is_by_bytes) / 4, 0)?, words: words(bytes), run })
    }

    /// Adds these bytes, lowest first, to the register whenever this bit is shifted out.
    pub fn add_feedback(&mut self, bit: u32, feedback: &[u8]) {
        let is_by_bytes = self.table.len() == 256 * self.words;
        for index in 0..if is_by_bytes { 256 } else { 32 } {
            let top = if is_by_bytes || index < 16 { index } else { (index - 16) << 4 };
            if top >> bit & 1 == 1 {
                deal(&mut self.table[index * self.words..][..self.words], feedback);
            }
        }
    }

    /// Shifts `register`, whose lowest byte is first, once for each byte of `data`, which is added to the byte that
    /// leaves. `words` is zeroed room for the register.
    pub fn feed(
        &self,
        core: &Core,
        register: &mut [u8],
        words: &mut [u32],
        data: &[u8],
        is_falling: bool,
    ) -> Result<()> {
        let (words, mut rest) = (&mut words[..self.words], data);
        deal(words, register);
        while !rest.is_empty() {
            core.poll()?;
            let len = rest.len().min(4096);
            let (part, stream);
            if is_falling {
                (part, rest) = rest.split_at(len);
                stream = (part, 0, 1);
            } else {
                (rest, part) = rest.split_at(rest.len() - len);
                stream = (part, len - 1, usize::MAX);
            }
            (self.run)(words, &self.table, stream);
        }
        register.fill(0);
        gather(register, words);
        Ok(())
    }

    /// Adds the feedback for this top byte to a register.
    pub fn add_row(&self, register: &mut [u8], top: u8) {
        let top = usize::from(top);
        let rows = [top % 16, if self.table.len() == 256 * self.words { top / 16 * 16 } else { 16 + top / 16 }];
        rows.into_iter().for_each(|row| gather(register, &self.table[row * self.words..][..self.words]));
    }
}

/// The word and the shift of each byte of a register, from the highest.
#[inline(always)]
fn seats(words: usize) -> impl Iterator<Item = (usize, u32)> {
    let (mut word, mut shift) = (0, 32);
    core::iter::repeat_with(move || {
        (word, shift) = if word == 0 { (words - 1, shift - 8) } else { (word - 1, shift) };
        (word, shift)
    })
}

/// Adds bytes, lowest first, to the top of a register.
#[inline(never)]
fn deal(words: &mut [u32], bytes: &[u8]) {
    for (&byte, (word, shift)) in bytes.iter().rev().zip(seats(words.len())) {
        words[word] ^= u32::from(byte) << shift;
    }
}

/// Adds the top of a register to bytes.
#[inline(never)]
fn gather(bytes: &mut [u8], words: &[u32]) {
    for (byte, (word, shift)) in bytes.iter_mut().rev().zip(seats(words.len())) {
        *byte ^= (words[word] >> shift) as u8;
    }
}

fn run_short<const W: usize, const BY_BYTES: bool>(words: &mut [u32], table: &[u32], (data, mut at, step): Stream) {
    let (rows, Some(words)) = (&table.as_chunks::<W>().0[..if BY_BYTES { 256 } else { 32 }], words.first_chunk_mut())
    else {
        return;
    };
    let mut state: [u32; W] = *words;
    while let Some(&byte) = data.get(at) {
        let top = (state[W - 1] >> 24) as usize ^ usize::from(byte);
        let feedback =
            |word: usize| if BY_BYTES { rows[top][word] } else { rows[top % 16][word] ^ rows[16 + top / 16][word] };
        let wrapped = state[W - 1] << 8;
        // Written out, since a build for size would keep the loop.
        macro_rules! shift {
            ($($word:literal)*) => {$(
                if $word < W {
                    state[$word % W] = state[($word - 1) % W] ^ feedback($word % W);
                }
            )*};
        }
        shift!(7 6 5 4 3 2 1);
        state[0] = wrapped ^ feedback(0);
        at = at.wrapping_add(step);
    }
    *words = state;
}

fn run_long<const BY_BYTES: bool>(words: &mut [u32], table: &[u32], (data, mut at, step): Stream) {
    let len = words.len();
    while let Some(&byte) = data.get(at) {
        let top = (words[len - 1] >> 24) as usize ^ usize::from(byte);
        let row = |index: usize| &table[index * len..][..len];
        let (low, high) = if BY_BYTES { (row(top), row(0)) } else { (row(top % 16), row(16 + top / 16)) };
        let mut carried = words[len - 1] << 8;
        for index in 0..len {
            let feedback = if BY_BYTES { low[index] } else { low[index] ^ high[index] };
            carried = core::mem::replace(&mut words[index], carried ^ feedback);
        }
        at = at.wrapping_add(step);
    }
}
