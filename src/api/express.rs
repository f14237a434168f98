//! A polynomial in terms of two others.

use super::Poly;
use crate::Error;
use crate::sparse::Columnar;
use crate::structure::express::{Folded, express};

impl<'c> Poly<'c> {
    /// The g with g(`h1`, `h2`) equal to this polynomial, if there is one. Of all such g it has the least degree in its
    /// second variable, or none in the first if `h1` is a constant.
    ///
    /// The operands have one variable, over a field. Those of g are called u and v, or s and t if the field's generator
    /// has one of those names. Over Z, g belongs to Q.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::rationals(&context)?;
    /// let (x, square) = (ring.parse("x")?, ring.parse("x^2")?);
    /// assert_eq!(x.express(&square, &ring.parse("x^4 + x")?)?.unwrap().to_string(), "-u^2 + v");
    /// assert_eq!(x.express(&square, &ring.parse("x^3")?)?, None);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn express(&self, h1: &Self, h2: &Self) -> Result<Option<Self>, Error> {
        let home = self.home();
        let names = if matches!(home.generator_name(), Some("u" | "v")) { ["s", "t"] } else { ["u", "v"] };
        let plane = home.attempt(|| home.with_fractions())?.with_names(&names)?;
        on_univariate!(home, polys => {
            home.meet(&[self, h1, h2])?;
            let Some(Folded { poly, stride }) = express(polys, self.inner()?, [h1.inner()?, h2.inner()?])? else {
                return Ok(None);
            };
            let (column, denominator) = polys.to_column(&poly)?;
            let degrees = [column.len / stride, stride - 1].map(|degree| degree as u64);
            plane.on_several(|several| plane.wrap(several.space.over(several.space.of_array(&column, &degrees)?, &denominator)?)).map(Some)
        })
    }
}
