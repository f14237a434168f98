//! Resultants, discriminants and subresultants in a variable, which is known by its index. In a ring of one variable
//! that is 0.

use super::{Poly, Polys};
use crate::Error;
use crate::ring::PolyRing;
use crate::structure::eliminate;

impl<'c> Poly<'c> {
    /// The determinant of Sylvester's matrix in one variable, with the rows of this polynomial first. It is 0 if an
    /// operand is, and else 1 if both lack the variable.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?.with_names(&["x", "y"])?;
    /// let (circle, line) = (ring.parse("x^2 + y^2 - 1")?, ring.parse("x - y")?);
    /// assert_eq!(circle.resultant(&line, 0)?.to_string(), "2*y^2 - 1");
    /// assert_eq!(circle.discriminant(1)?.to_string(), "-4*x^2 + 4");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self, variable: usize) -> Result<Self, Error> {
        self.check_variable(variable)?;
        on_ring!(self.home(), polys => {
            let (ring, [f, g]) = self.beside(other)?;
            polys.require_gcds()?;
            ring.wrap(eliminate::resultant(polys, f, g, variable)?)
        })
    }

    /// The discriminant in one variable: l^(2n - 2) times the product of the squared differences of the roots, for the
    /// degree n and the leading coefficient l. It is 0 if the polynomial lacks the variable.
    pub fn discriminant(&self, variable: usize) -> Result<Self, Error> {
        let slope = self.partial_derivative(variable)?;
        on_ring!(self.home(), polys => {
            polys.require_gcds()?;
            self.home().wrap(eliminate::discriminant(polys, self.inner()?, slope.inner()?, variable)?)
        })
    }

    /// The subresultant remainder sequence in one variable, by falling degree: the operands, with the one of higher
    /// degree first, and then the subresultant S_(d-1) of those, for the degree d of the polynomial before. Zeros are left
    /// out. The last is a gcd, times a factor that lacks the variable.
    pub fn subresultants(&self, other: &Self, variable: usize) -> Result<Polys<'c>, Error> {
        self.check_variable(variable)?;
        on_ring!(self.home(), polys => {
            let (ring, [f, g]) = self.beside(other)?;
            polys.require_gcds()?;
            ring.wrap_all(eliminate::subresultants(polys, f, g, variable)?).map(Polys)
        })
    }
}
