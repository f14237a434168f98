//! Syntax alone: tokens and expression trees, with no ring in sight.
