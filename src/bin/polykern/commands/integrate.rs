//! `integrate`.

use serde_json::json;

use super::{Command, only_auto};
use crate::job::{Answer, written};

pub const INTEGRATE: Command = Command {
    name: "integrate",
    about: "Integrate N/D, or one rational expression, over Q, with logarithms and arctangents",
    example: r#"polykern integrate "1/(x^3 + 1)""#,
    needs_field: false,
    arguments: || vec![only_auto()],
    run: |job| {
        let [n, d] = job.quotient()?;
        let integral = job.compute(|| n.integrate(&d))?;
        let x = job.variables().first().copied().unwrap_or("x");
        let (c, mut logs, mut text) = (if x == "c" { "t" } else { "c" }, Vec::new(), String::new());
        if !job.options.json {
            integral.write_text(&[x], &mut |piece| text.push_str(piece))?;
            return Ok(Answer { json: json!({}), text });
        }
        for entry in integral.logarithms() {
            logs.push(
                json!({ "where": written(entry.minimal(), &[c])?, "argument": written(entry.argument(), &[x, c])? }),
            );
        }
        let rational = job.show_all([integral.rational().numerator(), integral.rational().denominator()])?;
        Ok(Answer { json: json!({ "rational": rational, "logs": logs }), text })
    },
};
