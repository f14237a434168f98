//! `express`.

use serde_json::json;

use super::{Command, only_auto};
use crate::job::{Answer, written};

pub const EXPRESS: Command = Command {
    name: "express",
    about: "Find the G in u and v with F = G(H1, H2)",
    example: r#"polykern express "x^6 + x^5" "x^2" "x^3""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f, h1, h2] = job.polys()?;
        let g = job.compute(|| f.express(&h1, &h2))?.map(|g| written(&g, &[])).transpose()?;
        Ok(Answer { json: json!({ "poly": g }), text: g.unwrap_or_else(|| "none".into()) })
    },
};
