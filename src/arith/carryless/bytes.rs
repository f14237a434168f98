//! Vectors of bytes, and GF(2)-linear maps on them, which is what a product by a constant of GF(2^8) is.

use super::Portable;
use crate::context::Backend;

/// A value proves that the processor has the instructions. They are inlined only inside [`enter`](Self::enter).
pub(crate) trait Bytes: Copy + Sync + 'static {
    type Vector: Copy;
    type Map: Copy + Sync;
    const BYTES: usize;

    /// The map that takes bit i to `images[i]`.
    fn map(images: [u8; 8]) -> Self::Map;
    /// Runs `work`, which should be `#[inline(always)]`, compiled for these instructions.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;
    fn load(self, bytes: &[u8]) -> Self::Vector;
    fn store(self, bytes: &mut [u8], a: Self::Vector);
    /// sum + map(a), in each byte.
    fn add_image(self, sum: Self::Vector, map: &Self::Map, a: Self::Vector) -> Self::Vector;
}

/// Work that is generic over the instructions, for [`dispatch`].
pub(crate) trait WithBytes {
    type Output;
    fn run<B: Bytes>(self, isa: B) -> Self::Output;
}

/// Runs `work` on the best instructions that `backend` allows and the processor has.
pub(crate) fn dispatch<W: WithBytes>(backend: Backend, work: W) -> W::Output {
    match backend {
        #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
        Backend::Auto | Backend::Avx512 | Backend::Avx2 => {
            match (super::x86::Gfni::detect().filter(|_| backend != Backend::Avx2), super::x86::Shuffle::detect()) {
                (Some(isa), _) => work.run(isa),
                (_, Some(isa)) => work.run(isa),
                _ => work.run(Portable),
            }
        }
        #[cfg(all(target_arch = "aarch64", target_endian = "little", not(target_os = "none")))]
        Backend::Auto | Backend::Neon => work.run(super::aarch64::TableLookup),
        _ => work.run(Portable),
    }
}

/// The images of the sixteen low halves of a byte, and of the sixteen high halves.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(target_os = "none")))]
pub(super) fn nibble_tables(images: [u8; 8]) -> [[u8; 16]; 2] {
    let image = |byte: usize| (0..8).fold(0, |sum, bit| sum ^ (images[bit] * (byte >> bit & 1) as u8));
    [0, 4].map(|shift| core::array::from_fn(|nibble| image(nibble << shift)))
}

impl Bytes for Portable {
    type Vector = usize;
    type Map = [u8; 8];
    const BYTES: usize = size_of::<usize>();

    fn map(images: [u8; 8]) -> [u8; 8] {
        images
    }

    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn load(self, bytes: &[u8]) -> usize {
        bytemuck::pod_read_unaligned(&bytes[..Self::BYTES])
    }

    #[inline]
    fn store(self, bytes: &mut [u8], a: usize) {
        bytes[..Self::BYTES].copy_from_slice(&a.to_ne_bytes());
    }

    #[inline]
    fn add_image(self, sum: usize, map: &[u8; 8], a: usize) -> usize {
        (0..8).fold(sum, |sum, bit| sum ^ ((a >> bit & (usize::MAX / 255)) * usize::from(map[bit])))
    }
}
