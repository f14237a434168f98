//! Circuits as self-contained C, and as graphs for Graphviz.

use core::fmt::{self, Display, Write};

use super::{GateKind, Graph};
use crate::arith::nat::{self, bit_length};
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::Dense;

/// The gates in one C function. Compilers are slow on much longer ones.
const GATES_PER_FUNCTION: usize = 500;

const NAMES: [&str; 6] = ["ADD", "SUB", "MUL", "DIV", "IS_ZERO", "SELECT"];

/// Text on its way to a sink that cannot fail.
pub(crate) struct Out<'a>(pub &'a mut dyn FnMut(&str));

impl Write for Out<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        (self.0)(piece);
        Ok(())
    }
}

impl Out<'_> {
    /// Lets `write!` go without a result.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) {
        _ = fmt::write(self, arguments);
    }
}

/// A name that can neither end a string or a comment nor start an escape, in either language.
struct Safe<'a>(&'a str);

impl Display for Safe<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|sign| match sign.is_alphanumeric() || sign == '_' {
            true => out.write_char(sign),
            false => write!(out, "(U+{:04X})", u32::from(sign)),
        })
    }
}

/// Hands each piece of the text of a constant to a sink.
pub(crate) type Show<'a, P> = &'a dyn Fn(&P, &mut dyn FnMut(&str)) -> Result<()>;

impl<P> Graph<'_, P> {
    /// Constants of an extension are not labelled with their values.
    pub fn write_graph(&self, core: &Core, show: Show<P>, out: &mut Out) -> Result<()> {
        let (inputs, mut names) = (self.design.inputs(), self.names());
        writeln!(out, "digraph circuit {{");
        for wire in 0..inputs {
            match names.next() {
                Some(name) => writeln!(out, "w{wire} [shape=box label=\"{}\"];", Safe(name)),
                None => writeln!(out, "w{wire} [shape=box label=\"input {wire}\"];"),
            }
        }
        for (value, wire) in self.constants.iter().zip(inputs..) {
            core.poll()?;
            write!(out, "w{wire} [shape=plaintext label=\"");
            if self.modulus.is_some() {
                write!(out, "constant")
            } else {
                show(value, out.0)?
            }
            writeln!(out, "\"];");
        }
        for (gate, wire) in self.gates.iter().zip(self.first_gate()..) {
            core.poll()?;
            write!(out, "w{wire} [label=\"{}\"];", NAMES[gate.op as usize]);
            for (place, from) in gate.operands().iter().enumerate() {
                write!(out, " w{from} -> w{wire}");
                if matches!(gate.op, GateKind::Add | GateKind::Mul) {
                    write!(out, ";")
                } else {
                    write!(out, " [label={}];", place + 1)
                }
            }
            writeln!(out);
        }
        for (result, wires) in self.outputs.iter().enumerate() {
            for (power, wire) in wires.iter().enumerate() {
                writeln!(
                    out,
                    "r{result}_{power} [shape=box label=\"result {result}, term {power}\"]; w{wire} -> r{result}_{power};"
                );
            }
        }
        writeln!(out, "}}");
        Ok(())
    }
}

/// Writes the words of 32 bits of each residue in `digits`, which holds whole elements of a field of this degree.
fn write_residues(p: &[u64], degree: usize, digits: &[u64], out: &mut Out) {
    let (is_packed, words) = (p == [2], bit_length(p).div_ceil(32));
    for element in digits.chunks(if is_packed { degree.div_ceil(64) } else { degree * p.len() }) {
        for (index, word) in (0..degree).flat_map(|index| (0..words).map(move |word| (index, word))) {
            let value = if is_packed {
                nat::bit(element, index).into()
            } else {
                (element[index * p.len() + word / 2] >> (word % 2 * 32)) as u32
            };
            write!(out, "{value}u,");
        }
    }
}

impl<'c> Graph<'c, Dense<'c>> {
    /// `defining` is the modulus of `field` over its prime field, as residues, if it is an extension.
    pub fn write_c(&self, field: Field<'c, '_>, defining: &[u64], out: &mut Out) -> Result<()> {
        let (core, p, base) = (field.core, field.kernel.characteristic(), field.kernel.shape().degree);
        let (limbs, degree) = (bit_length(p).div_ceil(32), base * self.modulus.as_ref().map_or(1, Dense::degree));
        let (inputs, outputs, wires) =
            (self.design.inputs(), self.output_wires().count(), self.first_gate() + self.gates.len());
        writeln!(out, "/* An arithmetic circuit from polykern, for {:?}.", self.design);
        writeln!(
            out,
            " *\n * An element is IO_WORDS words: its residues from the lowest, each as LIMBS words from the lowest. `in` holds"
        );
        writeln!(out, " * the coefficients of each operand from the constant term up, and `out` those of each result.");
        self.outputs
            .iter()
            .enumerate()
            .for_each(|(index, wires)| writeln!(out, " * Result {index} has {} coefficients.", wires.len()));
        self.names()
            .enumerate()
            .for_each(|(index, name)| writeln!(out, " * Input {index} is the variable {}.", Safe(name)));
        writeln!(out, " * polykern_circuit returns 0, or 1 if a gate divides by zero. `wires` is scratch. */");
        writeln!(out, "#define LIMBS {limbs}\n#define IO_WORDS {}\n#define WORDS {}", limbs * base, limbs * degree);
        writeln!(out, "#define INPUTS {inputs}\n#define OUTPUTS {outputs}\n#define WIRES {wires}");
        writeln!(out, "#define MULTIPLY multiply{}", usize::from(base > 1) + usize::from(degree > base));
        NAMES.iter().enumerate().for_each(|(number, name)| writeln!(out, "#define {name} {number}"));
        let mut inverse = nat::power(core, p, degree)?;
        nat::sub_word(&mut inverse, 2);
        let halves = |limbs: &[u64], count: usize, out: &mut Out| {
            (0..count).for_each(|at| write!(out, "{}u,", (limbs[at / 2] >> (at % 2 * 32)) as u32))
        };
        for (index, piece) in include_str!("field.c.txt").split('@').enumerate() {
            match index {
                1 => halves(&inverse, 2 * inverse.len(), out),
                2 => halves(p, limbs, out),
                3 => self.write_extensions(field, defining, out)?,
                _ => {}
            }
            write!(
                out,
                "{}",
                if index == 0 { piece } else { piece.trim_start_matches(|sign: char| sign.is_ascii_uppercase()) }
            );
        }
        // A last entry keeps each array from being empty.
        writeln!(out, "\nstatic const uint32_t constants[] = {{");
        let width = if p == [2] { degree.div_ceil(64) } else { degree * p.len() };
        super::Scalars::extended(&field, self.modulus.as_ref(), &mut |tower| {
            self.constants.iter().try_for_each(|value| {
                core.poll()?;
                let mut digits = tower.big.words_of(value)?;
                digits.resize(width, 0)?;
                write_residues(p, degree, &digits, out);
                writeln!(out);
                Ok(())
            })
        })?;
        write!(out, "0}};\nstatic const uint32_t outputs[] = {{");
        self.output_wires().for_each(|wire| write!(out, "{wire},"));
        writeln!(out, "0}};");
        self.write_gates(core, out)
    }

    fn write_extensions(&self, field: Field, defining: &[u64], out: &mut Out) -> Result<()> {
        let (p, base) = (field.kernel.characteristic(), field.kernel.shape().degree);
        let above =
            self.modulus.as_ref().map(|modulus| field.digits(modulus.all()).map(|digits| (digits, modulus.degree())));
        let below = (base > 1).then(|| Buf::from_slice(field.core, defining).map(|digits| (digits, base)));
        let mut degree = 1;
        for (level, step) in below.into_iter().chain(above).enumerate() {
            let (digits, step) = step?;
            write!(out, "static const uint32_t modulus{level}[] = {{");
            write_residues(p, degree, &digits, out);
            writeln!(
                out,
                "}};\nEXTENSION(multiply{}, multiply{level}, {step}, ({degree} * LIMBS), modulus{level})",
                level + 1
            );
            degree *= step;
        }
        Ok(())
    }

    fn write_gates(&self, core: &Core, out: &mut Out) -> Result<()> {
        let parts = self.gates.chunks(GATES_PER_FUNCTION);
        for (part, gates) in parts.clone().enumerate() {
            core.poll()?;
            writeln!(out, "\nstatic int part{part}(element *w) {{\n    int failed = 0;");
            for (gate, wire) in gates.iter().zip(self.first_gate() + part * GATES_PER_FUNCTION..) {
                let [a, b, c] = gate.wires;
                writeln!(out, "    failed |= gate(w, {}, {wire}, {a}, {b}, {c});", NAMES[gate.op as usize]);
            }
            writeln!(out, "    return failed;\n}}");
        }
        let head = "int polykern_circuit(uint32_t *out, const uint32_t *in, element wires[WIRES])";
        writeln!(
            out,
            "\n{head};\n{head} {{\n    int failed = 0;\n    (void)gate;\n    memset(wires, 0, WIRES * sizeof *wires);"
        );
        writeln!(
            out,
            "    for (size_t i = 0; i != INPUTS; i++) memcpy(wires[i], in + i * IO_WORDS, IO_WORDS * sizeof *in);"
        );
        writeln!(
            out,
            "    for (size_t i = 0; i + 1 < sizeof constants / sizeof *in; i++) wires[INPUTS + i / WORDS][i % WORDS] = constants[i];"
        );
        (0..parts.len()).for_each(|part| writeln!(out, "    failed |= part{part}(wires);"));
        writeln!(
            out,
            "    for (size_t i = 0; i != OUTPUTS; i++) memcpy(out + i * IO_WORDS, wires[outputs[i]], IO_WORDS * sizeof *out);"
        );
        writeln!(out, "    return failed;\n}}");
        Ok(())
    }
}
