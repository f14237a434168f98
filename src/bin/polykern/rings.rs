//! The ring that the options, or the text itself, ask for.

use polykern::{Context, Format, Natural, Poly, Ring, Status, Text};

use crate::failure::Failure;
use crate::job::written;
use crate::options::Options;

/// The integers modulo `modulus`.
fn modular<'c>(context: &'c Context, modulus: &Natural, needs_field: bool) -> Result<Ring<'c>, Failure> {
    Ok(match modulus.limbs() {
        [2] => Ring::gf2(context),
        limbs if needs_field => Ring::zp_limbs(context, limbs),
        limbs => Ring::zn_limbs(context, limbs),
    }?)
}

/// The ring of `--mod` and `--ext`, if they are given.
pub fn of_options<'c>(context: &'c Context, options: &Options, needs_field: bool) -> Result<Option<Ring<'c>>, Failure> {
    let Some(text) = options.modulus.as_deref() else {
        let field = options.ext.as_deref().map(|text| number_field(context, text, Format::Infix));
        return field.transpose().map_err(|failure| failure.about("--ext"));
    };
    let base = Natural::parse(context, text)
        .map_err(|error| Failure::in_text(error, text, false))
        .and_then(|modulus| modular(context, &modulus, needs_field || options.ext.is_some()))
        .map_err(|failure| failure.about("--mod"))?;
    let Some(text) = options.ext.as_deref() else { return Ok(Some(base)) };
    extension(&base, text, Format::Infix).map(Some).map_err(|failure| failure.about("--ext"))
}

/// The ring that the text names, over the `base` of the options if they give one.
pub fn of_text<'c>(
    context: &'c Context,
    text: &Text,
    modulus: Option<Natural>,
    base: Option<&Ring<'c>>,
    (options, needs_field): (&Options, bool),
) -> Result<Ring<'c>, Failure> {
    let named = text.extension().filter(|_| options.ext.is_none() && !options.is_inexact());
    let own =
        modulus.filter(|_| base.is_none()).map(|modulus| modular(context, &modulus, needs_field || named.is_some()));
    match (own.transpose()?.or(base.cloned()), named) {
        (Some(base), None) => Ok(base),
        (Some(base), Some(source)) => extension(&base, source, options.format).map_err(|failure| failure.about("Mod")),
        (None, Some(source)) => number_field(context, source, options.format).map_err(|failure| failure.about("Mod")),
        (None, None) if text.has_imaginary() && !options.is_inexact() => Ok(Ring::gaussian_rationals(context)?),
        (None, None) => Ok(Ring::rationals(context)?),
    }
}

fn extension<'c>(base: &Ring<'c>, source: &str, format: Format) -> Result<Ring<'c>, Failure> {
    let (modulus, generator) = defining(base, source, format)?;
    Ok(Ring::extension(&modulus, &generator)?)
}

fn number_field<'c>(context: &'c Context, source: &str, format: Format) -> Result<Ring<'c>, Failure> {
    // To the parser I is no variable, so another letter stands in for it.
    let is_imaginary = Text::parse(context, source, format)
        .is_ok_and(|text| text.has_imaginary() && text.variables().next().is_none());
    let renamed = if is_imaginary { source.replace('I', "i") } else { source.into() };
    let (modulus, name) = defining(&Ring::rationals(context)?, &renamed, format)?;
    let generator = if is_imaginary { "I" } else { &name };
    match Ring::number_field(&modulus, generator) {
        Err(error) if error.status() == Status::NotAField => {
            let factors = modulus.factor()?;
            let least = factors.iter().map(|(factor, _)| factor).min_by_key(|factor| factor.degree());
            let factor = written(least.unwrap_or(&modulus), &[generator])?;
            Err(Failure::usage(format!("the extension modulus is reducible: it has the factor {factor}")))
        }
        field => Ok(field?),
    }
}

/// The modulus of an extension, and the name of its variable.
fn defining<'c>(base: &Ring<'c>, source: &str, format: Format) -> Result<(Poly<'c>, String), Failure> {
    let located = |error| Failure::in_text(error, source, false);
    let text = Text::parse_in(base, source, format).map_err(located)?;
    let (1, Some(generator)) = (text.count(), text.variables().next()) else {
        return Err(Failure::usage("expected one polynomial in the generator, such as a^2 + 1"));
    };
    Ok((text.poly(0, base).map_err(located)?, generator.to_string()))
}
