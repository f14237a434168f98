//! The ring that the options, or the text itself, ask for.

use polykern::{Context, Format, Natural, Ring, Text};

use crate::failure::Failure;
use crate::options::Options;

/// The integers modulo `modulus`.
pub fn modular<'c>(context: &'c Context, modulus: &Natural, needs_field: bool) -> Result<Ring<'c>, Failure> {
    Ok(match modulus.limbs() {
        [2] => Ring::gf2(context),
        limbs if needs_field => Ring::zp_limbs(context, limbs),
        limbs => Ring::zn_limbs(context, limbs),
    }?)
}

/// The ring of `--mod` and `--ext`, if they are given.
pub fn of_options<'c>(context: &'c Context, options: &Options, needs_field: bool) -> Result<Option<Ring<'c>>, Failure> {
    let Some(text) = options.modulus.as_deref() else { return Ok(None) };
    let base = Natural::parse(context, text)
        .map_err(|error| Failure::in_text(error, text, false))
        .and_then(|modulus| modular(context, &modulus, needs_field || options.ext.is_some()))
        .map_err(|failure| failure.about("--mod"))?;
    let Some(text) = options.ext.as_deref() else { return Ok(Some(base)) };
    extension(&base, text).map(Some).map_err(|failure| failure.about("--ext"))
}

fn extension<'c>(base: &Ring<'c>, source: &str) -> Result<Ring<'c>, Failure> {
    let located = |error| Failure::in_text(error, source, false);
    let text = Text::parse_in(base, source, Format::Infix).map_err(located)?;
    let (1, Some(generator)) = (text.count(), text.variables().next()) else {
        return Err(Failure::usage("expected one polynomial in the generator, such as a^2 + 1"));
    };
    Ok(Ring::extension(&text.poly(0, base).map_err(located)?, &generator.to_string())?)
}
