//! Inner products, norms and reflectors. The only module that calls `faer`.
//!
//! `faer` needs atomic exchange, which a Cortex-M0 lacks, so such targets get the plain twins.

#[cfg(not(target_has_atomic = "ptr"))]
pub(super) use portable::{dot, length, reflector};
#[cfg(target_has_atomic = "ptr")]
pub(super) use tuned::{dot, length, reflector};

#[cfg(target_has_atomic = "ptr")]
mod tuned {
    use faer::linalg::householder::make_householder_in_place;
    use faer::linalg::matmul::dot::inner_prod;
    use faer::{ColMut, ColRef, Conj, RowRef};

    /// Over the common length.
    pub fn dot(a: &[f64], b: &[f64]) -> f64 {
        let len = a.len().min(b.len());
        inner_prod(RowRef::from_slice(&a[..len]), Conj::No, ColRef::from_slice(&b[..len]), Conj::No)
    }

    pub fn length(a: &[f64]) -> f64 {
        ColRef::from_slice(a).norm_l2()
    }

    /// Finds the reflection I - vvᵀ/τ that clears `tail`, where v starts with 1. Leaves the image in `head` and the
    /// rest of v in `tail`, and returns τ.
    pub fn reflector(head: &mut f64, tail: &mut [f64]) -> f64 {
        make_householder_in_place(head, ColMut::from_slice_mut(tail)).tau
    }
}

#[cfg(any(test, not(target_has_atomic = "ptr")))]
mod portable {
    pub fn dot(a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| a * b).sum()
    }

    pub fn length(a: &[f64]) -> f64 {
        crate::approx::poly::norm(a.iter().copied())
    }

    pub fn reflector(head: &mut f64, tail: &mut [f64]) -> f64 {
        let rest = length(tail);
        if rest < f64::MIN_POSITIVE {
            return f64::INFINITY;
        }
        let size = libm::copysign(libm::hypot(*head, rest), *head);
        let pivot = core::mem::replace(head, -size) + size;
        tail.iter_mut().for_each(|entry| *entry /= pivot);
        0.5 * (1.0 + (rest / pivot) * (rest / pivot))
    }
}

#[cfg(test)]
#[test]
fn the_twins_agree() {
    let mut random = crate::context::Random::new(1);
    let agree = |a: f64, b: f64| a == b || (a - b).abs() < 1e-13;
    for len in 0..40 {
        let mut a: [f64; 40] = core::array::from_fn(|_| super::uniform(&mut random) - 0.5);
        assert!(agree(dot(&a[..len], &a[1..]), portable::dot(&a[..len], &a[1..])));
        assert!(agree(length(&a[..len]), portable::length(&a[..len])));
        let (mut b, mut heads) = (a, [a[39]; 2]);
        assert!(agree(reflector(&mut heads[0], &mut a[..len]), portable::reflector(&mut heads[1], &mut b[..len])));
        assert!(agree(heads[0], heads[1]) && a.iter().zip(b).all(|(&a, b)| agree(a, b)));
    }
}
