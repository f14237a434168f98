//! A shift register with feedback that is linear over GF(2), driven a byte at a time from a table.
//!
//! The register's n bytes are the top of 4w, which are dealt round its w words like cards: byte i is in word i mod w.
//! So a shift by a byte renames the words, and moves the bits of only one. Up to 8 words stay in the processor.

use core::cell::RefCell;

use bytemuck::must_cast_slice_mut;

use crate::context::{Buf, Core};
use crate::error::Result;

/// Some bytes, the index of the highest, and the step from one to the next, which is 1 or -1.
type Stream<'a> = (&'a [u8], usize, usize);

pub(super) struct Shifter<'c> {
    /// The register, and then the feedback for each value of its top byte, or of that byte's low and high nibble.
    room: RefCell<Buf<'c, u64>>,
    words: usize,
    run: fn(&mut [u32], &[u32], Stream),
}

/// The words of a register of this many bytes.
const fn words(bytes: usize) -> usize {
    match bytes.div_ceil(4) {
        0 => 1,
        3 => 4,
        5..8 => 8,
        words => words,
    }
}

/// The bytes of a register of this many, with its table.
pub(crate) const fn table_bytes(bytes: usize, is_by_bytes: bool) -> usize {
    words(bytes).saturating_mul(4 * if is_by_bytes { 257 } else { 33 })
}

impl<'c> Shifter<'c> {
    /// `multiple(c, i)` is byte i of c times the divisor, whose top byte has the index `bytes`. For a table of nibbles
    /// that byte must be c.
    #[inline(always)]
    pub fn new<const BY_BYTES: bool>(core: &'c Core, bytes: usize, multiple: impl Fn(u8, usize) -> u8) -> Result<Self> {
        let words = words(bytes);
        let run = match words {
            1 => run_short::<1, BY_BYTES>,
            2 => run_short::<2, BY_BYTES>,
            4 => run_short::<4, BY_BYTES>,
            8 => run_short::<8, BY_BYTES>,
            _ => run_long::<BY_BYTES>,
        };
        let mut room = Buf::zeroed(core, table_bytes(bytes, BY_BYTES))?;
        let rows = must_cast_slice_mut::<u64, u32>(&mut room);
        for index in 0..if BY_BYTES { 256 } else { 32 } {
            let c = if BY_BYTES || index < 16 { index } else { index << 4 } as u8;
            let row = 1 + if BY_BYTES { multiple(c, bytes).into() } else { index };
            for (at, (word, shift)) in (0..bytes).rev().zip(seats(words)) {
                rows[row * words + word] |= u32::from(multiple(c, at)) << shift;
            }
        }
        Ok(Self { room: RefCell::new(room), words, run })
    }

    /// Shifts the register once for each byte of `data`, which is added to the byte that leaves, and then adds it to
    /// `r`, whose lowest byte is first. The register starts as zero or, with `takes_r`, by emptying `r`.
    pub fn shift(&self, core: &Core, r: &mut [u8], mut data: &[u8], is_falling: bool, takes_r: bool) -> Result<()> {
        let mut room = self.room.borrow_mut();
        let (words, table) = must_cast_slice_mut::<u64, u32>(&mut room).split_at_mut(self.words);
        words.fill(0);
        if takes_r {
            for (byte, (word, shift)) in r.iter_mut().rev().zip(seats(self.words)) {
                words[word] |= u32::from(core::mem::take(byte)) << shift;
            }
        }
        while !data.is_empty() {
            core.poll()?;
            let part = highest(&mut data, 4096, is_falling);
            (self.run)(words, table, if is_falling { (part, 0, 1) } else { (part, part.len() - 1, usize::MAX) });
        }
        for (byte, (word, shift)) in r.iter_mut().rev().zip(seats(self.words)) {
            *byte ^= (words[word] >> shift) as u8;
        }
        Ok(())
    }
}

/// Takes the highest bytes off some data, up to `most` of them.
#[inline(never)]
pub(super) fn highest<'a>(data: &mut &'a [u8], most: usize, is_falling: bool) -> &'a [u8] {
    let len = data.len().min(most);
    let (first, second) = data.split_at(if is_falling { len } else { data.len() - len });
    let part;
    (part, *data) = if is_falling { (first, second) } else { (second, first) };
    part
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
