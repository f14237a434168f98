//! What a resultant needs to know of Euclid's steps, gathered as they run.

use super::euclid::Follower;
use super::rows::Rows;
use super::scalar::WordRing;
use crate::arith::simd::MAX_LANES;

/// The products of `Kernel::tallied_euclid`.
pub(super) struct WordTally<R: WordRing> {
    /// u, v, and w R.
    products: [R::Word; 3],
    /// R^2 times the constant that a usual step brings beside its first weight.
    constant: R::Word,
    /// R^3, which makes up for two reductions.
    cube: R::Word,
    hidden: usize,
}

impl<R: WordRing> WordTally<R> {
    #[inline(always)]
    pub fn new<V: Rows<R::Word>>(ring: &R, rows: V, products: &[R::Word], hidden: usize) -> Self {
        // A step on a = 1 and b = 0 shows the constant.
        let (zero, one) = (R::Word::default(), R::word(1));
        let (mut probe, zeros) = ([one; MAX_LANES], [zero; MAX_LANES]);
        rows.step(&mut probe[..V::CHUNK], &zeros[..V::CHUNK], &rows.weigh_step([one, zero, zero]));
        let (constant, cube) = (ring.raise(ring.raise(probe[0])), ring.raise(ring.raise(ring.raise(one))));
        Self { products: [products[0], products[1], ring.raise(products[2])], constant, cube, hidden }
    }

    pub fn products(&self, ring: &R) -> [R::Word; 3] {
        let [u, v, w] = self.products;
        [u, v, ring.sum([[w, R::word(1)]])]
    }

    /// The factor of u, times R.
    #[inline(always)]
    fn both(&self, ring: &R, leads: [R::Word; 2]) -> R::Word {
        ring.sum([[ring.sum([leads]), self.cube]])
    }
}

impl<R: WordRing> Follower<R> for WordTally<R> {
    #[inline(always)]
    fn usual(&mut self, ring: &R, leads: [R::Word; 2]) {
        let ([u, v, w], c) = (self.products, ring.sum([[ring.sum([[leads[1]; 2]]), self.constant]]));
        self.products = [ring.sum([[u, self.both(ring, leads)]]), ring.sum([[v, w]]), ring.sum([[w, c]])];
    }

    fn plain(&mut self, ring: &R, leads: [R::Word; 2], degree: usize, fall: usize) {
        let ([mut u, mut v, w], both, degree) = (self.products, self.both(ring, leads), degree + self.hidden);
        (0..fall).for_each(|_| (u, v) = (ring.sum([[u, both]]), ring.sum([[v, w]])));
        self.products = [if degree & (degree - fall) & 1 == 1 { ring.neg(u) } else { u }, v, w];
    }
}
