//! Values that may go to another thread along with their context.

use super::Buf;

/// What would be `Send` but for the context that it borrows. [`movable`] implements it for a struct or an enum.
///
/// # Safety
/// Every part of the value must be `Send`, or be memory from a context.
pub(crate) unsafe trait Movable {}

// SAFETY: its block is a context's, and its items may move.
unsafe impl<T: Movable> Movable for Buf<'_, T> {}
// SAFETY: it holds nothing else.
unsafe impl<T: Movable> Movable for Option<T> {}
// SAFETY: it holds nothing else.
unsafe impl<A: Movable, B: Movable> Movable for (A, B) {}
// SAFETY: it holds nothing else.
unsafe impl<T: Movable, const N: usize> Movable for [T; N] {}
// SAFETY: it is `Send`.
unsafe impl<T: Sync + ?Sized> Movable for &T {}
// SAFETY: it is `Send`.
unsafe impl<T: Send + ?Sized> Movable for &mut T {}

/// `movable!(Pair<'_>: Pair { left, right })` compiles only if it names every variant and field, and each field is
/// [`Movable`]. `movable!(Name, Other)` does only for types that are `Send`.
macro_rules! movable {
    ($type:ty: $($variant:path { $($field:tt),* }),+) => {
        // SAFETY: the function below checks every part.
        #[allow(unsafe_code)]
        unsafe impl $crate::context::Movable for $type {}
        #[allow(irrefutable_let_patterns, reason = "a struct has one variant")]
        const _: fn(&$type) = |value| match value {
            $($variant { $($field: _),* } => {
                $(if let $variant { $field: part, .. } = value {
                    let _: &dyn $crate::context::Movable = part;
                })*
            })+
        };
    };
    ($($type:ty),+) => {$(
        // SAFETY: it is `Send`.
        #[allow(unsafe_code)]
        unsafe impl $crate::context::Movable for $type where $type: Send {}
    )+};
}
pub(crate) use movable;

movable!(bool, u8, u32, u64, usize, i32, i64);
