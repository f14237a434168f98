//! Runs the C harnesses of `c-tests/`, and keeps the committed header current.

#![cfg(feature = "c-tests")]
#![allow(unsafe_code)]

use polykern as _;

macro_rules! harnesses {
    ($($library:literal: $main:ident,)*) => {$(
        #[test]
        fn $main() {
            #[link(name = $library, kind = "static")]
            unsafe extern "C" {
                safe fn $main() -> core::ffi::c_int;
            }
            assert_eq!($main(), 0, "the harness names the line that failed");
        }
    )*};
}

harnesses! {
    "harness_operations": operations_main,
    "harness_rings": rings_main,
    "harness_applications": applications_main,
    "harness_inexact": inexact_main,
    "harness_circuits": circuits_main,
    "harness_compositions": compositions_main,
    "harness_several": several_main,
    "harness_number_fields": number_fields_main,
    "harness_elimination": elimination_main,
    "harness_faults": faults_main,
    "harness_traps": traps_main,
    "harness_bound": bound_main,
    "harness_arrays": arrays_main,
    "harness_fuzz": fuzz_main,
}

#[test]
fn the_committed_header_is_current() {
    let fresh = concat!(env!("OUT_DIR"), "/polykern.h");
    let same = std::fs::read_to_string(fresh).unwrap().lines().eq(include_str!("../include/polykern.h").lines());
    assert!(same, "the header is stale; run: cp {fresh} include/");
}
