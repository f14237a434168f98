//! `substitute`.

use std::borrow::Cow;

use super::{Command, only_auto};
use crate::failure::Failure;

pub const SUBSTITUTE: Command = Command {
    name: "substitute",
    about: "Put each P in place of its variable in F, all at once; the operands are F and then x=P",
    example: r#"polykern substitute "x^2 + y" "x=y + 1" y=3"#,
    needs_field: false,
    arguments: || vec![only_auto()],
    run: |job| {
        let polys = job.all_polys(None)?;
        let Some((f, pairs)) = polys.split_first().filter(|(_, pairs)| !pairs.is_empty()) else { return Err(form()) };
        let value = |pair: &'_ [_]| match pair {
            [name, _] => job.variable(&job.show(name)?),
            _ => Err(form()),
        };
        let values: Result<Vec<_>, Failure> = pairs.chunks(2).map(|pair| Ok((value(pair)?, &pair[1]))).collect();
        let values = values?;
        job.poly_answer(&job.compute(|| f.substitute(&values))?)
    },
};

fn form() -> Failure {
    Failure::usage("expected a polynomial, and then operands such as x=P, one for each variable to replace")
}

/// The text that a command parses. For `substitute`, each `x=P` becomes the two operands `x;P`, which moves no byte.
pub fn operands<'a>(command: &Command, source: &'a str) -> Result<Cow<'a, str>, Failure> {
    if command.name != SUBSTITUTE.name {
        return Ok(source.into());
    }
    let (mut pieces, mut has_begun) = (Vec::new(), false);
    for piece in source.split(';') {
        let is_blank = piece.trim().is_empty();
        pieces.push(match piece.split_once('=') {
            _ if is_blank || !has_begun => piece.to_owned(),
            Some((name, value)) if !name.trim().is_empty() && !value.trim().is_empty() && !value.contains('=') => {
                format!("{name};{value}")
            }
            _ => return Err(form()),
        });
        has_begun |= !is_blank;
    }
    Ok(pieces.join(";").into())
}
