//! Results as text and as JSON.

use polykern::{Context, Error, Factors, Poly};
use serde_json::{Value, json};

use super::{Expense, Job};
use crate::failure::{Failure, note};
use crate::options::{BACKENDS, Options};

/// A result for programs, which is an object, and for people, on one line.
pub struct Answer {
    pub json: Value,
    pub text: String,
}

impl Answer {
    /// Adds to the `warning` of the object.
    pub fn warn(&mut self, warning: &str) {
        let earlier = self.json["warning"].as_str().map(|earlier| format!("{earlier}. Also, "));
        self.json["warning"] = (earlier.unwrap_or_default() + warning).into();
    }
}

impl Job<'_, '_> {
    /// A name that neither the input nor the generator has.
    fn fresh_name(&self) -> String {
        let letters = "tuvws".chars().map(String::from).chain((1..).map(|index| format!("t{index}")));
        let in_modulus = |name: &String| self.options.ext.as_ref().is_some_and(|modulus| modulus.contains(name));
        letters.into_iter().find(|name| !self.variables.contains(name) && !in_modulus(name)).unwrap_or_default()
    }

    /// The polynomial in the input's variables. Where those are several, an outer component gets a new one.
    pub fn show(&self, poly: &Poly) -> Result<String, Failure> {
        let fresh = (poly.ring().variables() < self.variables.len()).then(|| self.fresh_name());
        let variables: Vec<_> = fresh.iter().chain(&self.variables).map(String::as_str).collect();
        Ok(written(poly, &variables)?)
    }

    pub fn show_all<'p>(&self, polys: impl IntoIterator<Item = &'p Poly<'p>>) -> Result<Vec<String>, Failure> {
        polys.into_iter().map(|poly| self.show(poly)).collect()
    }

    /// `{"poly": P}`.
    pub fn poly_answer(&self, poly: &Poly) -> Result<Answer, Failure> {
        let text = self.show(poly)?;
        Ok(Answer { json: json!({ "poly": text }), text })
    }

    /// `{"unit": C, "factors": [..]}`.
    pub fn factors_answer(&self, factors: &Factors) -> Result<Answer, Failure> {
        let unit = self.show(factors.unit())?;
        let (mut list, mut terms) = (Vec::new(), Vec::new());
        let is_alone = unit == "1" && factors.len() == 1;
        for (poly, multiplicity) in factors.iter() {
            let poly = self.show(poly)?;
            terms.push(match multiplicity {
                1 if is_alone => poly.clone(),
                1 => bracketed(&poly),
                _ => format!("{}^{multiplicity}", bracketed(&poly)),
            });
            list.push(json!({ "poly": poly, "multiplicity": multiplicity }));
        }
        if terms.is_empty() || unit != "1" {
            terms.insert(0, if unit.contains(' ') && !terms.is_empty() { bracketed(&unit) } else { unit.clone() });
        }
        Ok(Answer { json: json!({ "unit": unit, "factors": list }), text: terms.join(" * ") })
    }
}

pub fn bracketed(poly: &str) -> String {
    if poly.contains([' ', '*', '^']) { format!("({poly})") } else { poly.to_owned() }
}

pub fn written(poly: &Poly, variables: &[&str]) -> Result<String, Error> {
    let mut text = String::new();
    poly.write_text(variables, &mut |piece| text.push_str(piece)).map(|()| text)
}

/// The line to print for an answer that cost this much.
pub fn finished(context: &Context, options: &Options, answer: Answer, cost: Expense) -> String {
    let Answer { mut json, text } = answer;
    if options.stats {
        let (seconds, peak_bytes) = (cost.setup + cost.work, cost.peak_bytes);
        let backend = BACKENDS.iter().find(|(_, it)| *it == context.backend()).map_or("", |(name, _)| name);
        json["stats"] =
            json!({ "seconds": seconds, "peak_bytes": peak_bytes, "backend": backend, "setup_seconds": cost.setup });
        if !options.json {
            note(&format!("{seconds:.6} s, {peak_bytes} bytes at the peak, backend {backend}"));
        }
    }
    if options.json { serde_json::to_string(&json).unwrap_or_default() } else { text }
}
