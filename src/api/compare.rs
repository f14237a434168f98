//! Equality, order and hashes, none of which allocates or fails.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::Poly;

/// In a ring with no names, two whose texts disagree about a variable differ. But a variable is printed as x, y, z or
/// x1, and that stands for a name of any other kind. Keys of a map should come from a ring with names.
impl PartialEq for Poly<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.is(&other.0) || (self.home() == other.home() && self.repr() == other.repr() && self.means_same(other))
    }
}

impl Eq for Poly<'_> {}

/// An order for sorting and searching, with no algebraic meaning. It is total wherever texts agree about their variables,
/// as they do in a ring with names.
impl Ord for Poly<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_names = || {
            let [own, others] = [self, other].map(Self::spoken);
            if self.means_same(other) { Ordering::Equal } else { own.cmp(others) }
        };
        self.home().compare(other.home()).then_with(|| self.repr().cmp(other.repr())).then_with(by_names)
    }
}

impl PartialOrd for Poly<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Of the terms alone. It may change from one release to the next.
impl Hash for Poly<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.repr().hash(state);
    }
}
