//! Work runs side by side, and its results do not depend on the number of threads.

#![cfg(feature = "std")]

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use polykern::{Context, DecomposeAlgorithm, Error, GcdAlgorithm, Ring};

type Constructor = for<'c> fn(&'c Context) -> Result<Ring<'c>, Error>;

const RINGS: [Constructor; 3] =
    [|context| Ring::rationals(context), |context| Ring::zp(context, 101), |context| Ring::zp(context, (1 << 61) - 1)];

/// Runs a check over each ring with 1, 2 and 3 threads. It passes a function that says whether another thread has
/// worked since it was last asked, and whether there are any.
fn with_threads(check: impl Fn(&Ring, &dyn Fn() -> bool, bool)) {
    let (own, shared) = (std::thread::current().id(), AtomicBool::new(false));
    let watch = || {
        shared.fetch_or(std::thread::current().id() != own, Relaxed);
        false
    };
    for (constructor, threads) in RINGS.into_iter().flat_map(|ring| [1, 2, 3].map(|threads| (ring, threads))) {
        let context = Context::new();
        context.set_cancel(&watch);
        context.set_threads(threads).unwrap();
        check(&constructor(&context).unwrap(), &|| shared.swap(false, Relaxed), threads > 1);
    }
}

#[test]
fn the_points_of_a_gcd_run_side_by_side() {
    with_threads(|ring, was_shared, has_threads| {
        let [common, left, right] = ["(x + y + z + 1)^11 + x*y", "(x - y + z + 2)^11 + z", "(x + 2y - z + 3)^11 + 5"]
            .map(|text| ring.parse(text).unwrap());
        let (f, g) = (common.mul(&left).unwrap(), common.mul(&right).unwrap());
        for method in [GcdAlgorithm::Brown, GcdAlgorithm::Sparse] {
            was_shared();
            let (gcd, cofactors) = f.gcd_with(&g, method).unwrap();
            assert!(gcd == common && cofactors.iter().eq([&left, &right]), "{method:?} over {ring:?}");
            assert_eq!(was_shared(), has_threads, "{method:?} over {ring:?}");
        }
        assert_eq!(f.gcd_with(&g, GcdAlgorithm::Ez).unwrap().0, common);
        let factors = f.mul(&common).unwrap().squarefree().unwrap();
        assert!(factors.iter().eq([(&left, 1), (&common, 2)]), "over {ring:?}");
    });
}

#[test]
fn outer_degrees_in_several_variables_run_side_by_side() {
    with_threads(|ring, was_shared, has_threads| {
        for (text, components) in [
            ("((x*y + z)^3 + x*y + z)^4 + 1", 4),
            ("(x + 2y)^6 + 5", 3),
            ("((x^2 + x*y + y^2 + x + y)^2 + 3)^3", 3),
            ("x^6*y^12 + x^3*y^6", 3),
            ("x^6*y^6 + x", 1),
        ] {
            let f = ring.parse(text).unwrap();
            was_shared();
            let chain = f.decompose_with(DecomposeAlgorithm::Parallel).unwrap();
            assert_eq!((was_shared(), chain.components().len()), (has_threads, components), "{text} over {ring:?}");
            assert_eq!(chain, f.decompose().unwrap(), "{text} over {ring:?}");
        }
    });
}

#[test]
fn the_rounds_of_a_long_composition_run_side_by_side() {
    for (p, threads) in [65521, 998244353, u64::MAX - 58].into_iter().flat_map(|p| [(p, 1), (p, 2), (p, 3)]) {
        let context = Context::new();
        context.set_threads(threads).unwrap();
        let ring = Ring::zp(&context, p).unwrap();
        // Every round's products are just past a power of two.
        let [g, h] = ["(x + 3)^101 + x", "x (x + 5)^646 + x^2"].map(|text| ring.parse(text).unwrap());
        let f = ring.parse("(x (x + 5)^646 + x^2 + 3)^101 + x (x + 5)^646 + x^2").unwrap();
        assert!(g.compose(&h).unwrap() == f, "modulo {p} on {threads}");
        assert!(f.decompose().unwrap().components().iter().eq([&g, &h]), "modulo {p} on {threads}");
    }
}
