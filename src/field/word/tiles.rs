//! A schoolbook product cut into strips of outputs, each of which a vector kernel sums in its registers.

/// A product goes through tiles of this many outputs by this many terms.
pub(super) const TILE: usize = 128;

/// The most outputs in a strip.
const MAX_STRIP: usize = 32;

pub(super) trait Strips<Word: Copy + Default>: Copy {
    /// The outputs in a strip.
    const STRIP: usize;

    /// A term, ready to multiply many rows.
    type Weight: Copy + Default;

    fn weigh(self, a: Word) -> Self::Weight;

    /// out += the sum of each weight times the start of its row. `out` is at most a strip, each row is at least
    /// one, and there is at most a tile of them.
    fn add_strip<'r>(self, out: &mut [Word], terms: impl Iterator<Item = (&'r Self::Weight, &'r [Word])>)
    where
        Self::Weight: 'r,
        Word: 'r;

    /// Readies the first terms of `a` in `room`.
    #[inline(always)]
    fn weigh_all<'w>(self, room: &'w mut [Self::Weight; TILE], a: &[Word]) -> &'w [Self::Weight] {
        for (weight, &a) in room.iter_mut().zip(a) {
            *weight = self.weigh(a);
        }
        &room[..a.len().min(TILE)]
    }

    /// `Rows::add_rows` for at most a tile of rows, but for the outputs past the last whole strip. Returns those.
    #[inline(always)]
    fn add_row_strips<'o>(self, out: &'o mut [Word], rows: &[Word], stride: usize, weights: &[Word]) -> &'o mut [Word] {
        let mut room = [Self::Weight::default(); TILE];
        let (weights, mut strips) = (self.weigh_all(&mut room, weights), out.chunks_exact_mut(Self::STRIP));
        for (index, out) in strips.by_ref().enumerate() {
            self.add_strip(out, weights.iter().zip(rows[Self::STRIP * index..].chunks(stride)));
        }
        strips.into_remainder()
    }

    /// `Rows::add_product`.
    #[inline(always)]
    fn add_tiles(self, out: &mut [Word], a: &[Word], b: &[Word], from: usize) {
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let (mut room, mut window) = ([Self::Weight::default(); TILE], [Word::default(); 2 * TILE + MAX_STRIP]);
        let mut is_clean = true;
        for (column, a) in a.chunks(TILE).enumerate() {
            let a = self.weigh_all(&mut room, a);
            for (row, out) in out.chunks_mut(TILE).enumerate() {
                // window_k is b_(first + k), and zero where b has no such term.
                let first = (from + row * TILE + 1) as isize - (column * TILE + a.len()) as isize;
                let window = &mut window[..a.len() + out.len() + Self::STRIP];
                let start = (-first).clamp(0, window.len() as isize) as usize;
                let b = &b[first.clamp(0, b.len() as isize) as usize..];
                let b = &b[..b.len().min(window.len() - start)];
                if b.is_empty() {
                    continue;
                }
                if !core::mem::take(&mut is_clean) {
                    window[..start].fill(Word::default());
                    window[start + b.len()..].fill(Word::default());
                }
                window[start..start + b.len()].copy_from_slice(b);
                for (index, out) in out.chunks_mut(Self::STRIP).enumerate() {
                    // Leave out the terms of `a` that meet only zeros.
                    let place = Self::STRIP * index;
                    let low = start.saturating_sub(place + out.len() - 1);
                    let high = (start + b.len()).saturating_sub(place).min(a.len());
                    if low < high {
                        let terms = a[a.len() - high..a.len() - low].iter().rev();
                        self.add_strip(out, terms.zip(window[place + low..].windows(Self::STRIP)));
                    }
                }
            }
        }
    }
}
