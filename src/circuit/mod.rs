//! Arithmetic circuits: decomposition in logarithmic depth (von zur Gathen 1990, section 3), and polynomials that
//! are given as straight-line programs (section 5).

mod builder;
mod designs;
mod evaluate;
pub(crate) mod export;
pub(crate) mod file;
mod finite;
pub(crate) mod program;
mod rational;
mod scalars;
mod stages;

use crate::context::Buf;

pub(crate) use designs::build;
pub(crate) use scalars::Scalars;

/// The most wires of one circuit.
const MAX_WIRES: usize = 1 << 26;

/// The numbers are those of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GateKind {
    Add = 0,
    Sub = 1,
    Mul = 2,
    Div = 3,
    /// 1 if the operand is 0, and otherwise 0.
    IsZero = 4,
    /// The second operand if the first is not 0, and otherwise the third.
    Select = 5,
}

impl GateKind {
    const ALL: [Self; 6] = [Self::Add, Self::Sub, Self::Mul, Self::Div, Self::IsZero, Self::Select];

    fn arity(self) -> usize {
        match self {
            Self::IsZero => 1,
            Self::Select => 3,
            _ => 2,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Gate {
    op: GateKind,
    wires: [u32; 3],
}

impl Gate {
    fn operands(&self) -> &[u32] {
        &self.wires[..self.op.arity()]
    }
}

/// What a circuit computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Design {
    /// From f, the g and h with f = g(h), or nothing (Theorem 3.3 of von zur Gathen 1990).
    Outer {
        /// The degree of f.
        degree: usize,
        /// The degree of g.
        outer: usize,
    },
    /// From f, the components of its first complete decomposition (Proposition 3.4).
    Complete {
        /// The degree of f, which the characteristic must not divide.
        degree: usize,
    },
    /// From f with constant term 1, the first `degree` + 1 terms of a root of the series f (Lemma 3.1).
    Root {
        /// The degree of f.
        degree: usize,
        /// The order of the root.
        order: usize,
    },
    /// From f and a monic base, the digits of f in powers of the base.
    Taylor {
        /// The degree of f.
        degree: usize,
        /// The degree of the base.
        base: usize,
    },
    /// From a constant for each variable, the value of a straight-line program.
    Program {
        /// The number of variables.
        variables: usize,
    },
}

impl Design {
    /// The number of coefficients of each operand.
    pub(crate) fn operands(self) -> impl Iterator<Item = usize> + Clone {
        let (first, count, second) = match self {
            Self::Outer { degree, .. } | Self::Complete { degree } | Self::Root { degree, .. } => (degree, 1, None),
            Self::Taylor { degree, base } => (degree, 1, Some(base)),
            Self::Program { variables } => (0, variables, None),
        };
        core::iter::repeat_n(first, count).chain(second).map(|degree| degree.saturating_add(1))
    }

    fn inputs(self) -> usize {
        if let Self::Program { variables } = self { variables } else { self.operands().fold(0, usize::saturating_add) }
    }
}

/// Wires are numbered: the inputs, the constants, then the gates. A gate reads only wires of earlier levels.
pub(crate) struct Graph<'c, P> {
    pub design: Design,
    /// The modulus of the extension in which the circuit works, if its field has too few points.
    modulus: Option<P>,
    constants: Buf<'c, P>,
    /// By level, and in a level by operation.
    gates: Buf<'c, Gate>,
    /// Where each level of `gates` ends.
    levels: Buf<'c, u32>,
    /// The wires of the coefficients of each result.
    outputs: Buf<'c, Buf<'c, u32>>,
    /// The names of a program's variables, each followed by a space.
    names: Buf<'c, u8>,
}

impl<P> Graph<'_, P> {
    pub fn gate_count(&self) -> usize {
        self.gates.len()
    }

    /// The gates on a longest path.
    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        str::from_utf8(&self.names).unwrap_or_default().split_terminator(' ')
    }

    fn first_gate(&self) -> usize {
        self.design.inputs() + self.constants.len()
    }
}
