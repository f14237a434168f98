"""Round trips through other systems. `scripts/test systems` installs them and runs this."""

import csv
import io
import json
import os
import random
import re
import subprocess
import sys
import tempfile

import numpy
import sympy

RANDOM = random.Random(1)
ROUNDS = range(25)
INEXACT = ["--digits", "15"]
failures = checks = 0


def run(words, text=""):
    return subprocess.run(words, input=text, capture_output=True, text=True, check=True, timeout=600).stdout


def ours(options, text):
    """What we make of a text: its expansion, or in doubles its gcd with itself and a cofactor."""
    words = ["gcd", *options] if "--digits" in options else ["expand", *options]
    text = f"{text}\n;\n{text}" if "--digits" in options else text
    done = subprocess.run([os.environ["POLYKERN"], *words, "--json"], input=text, capture_output=True, text=True)
    answer = json.loads(done.stdout or "{}")
    if done.returncode or "column" in answer.get("warning", ""):
        return f"refused or doubted: {done.stderr}"
    return answer.get("poly") or f"({answer['gcd']})*({answer['cofactors'][0]})"


def is_near(found, expected, share):
    if found.startswith("refused"):
        return False
    found, expected = (sympy.Poly(text.replace("^", "**"), sympy.Symbol("x")).all_coeffs() for text in (found, expected))
    top = max(abs(value) for value in expected)
    return len(found) == len(expected) and all(abs(a - b) <= share * top for a, b in zip(found, expected))


def check(system, printed, options, expected, share=1e-12):
    global checks, failures
    found = ours(options, printed)
    checks += 1
    if not (is_near(found, expected, share) if "--digits" in options else found == expected):
        failures += 1
        print(f"{system} {options}\n  printed  {printed}\n  we read  {found}\n  expected {expected}")


def integer():
    return RANDOM.choice([-1, 1]) * RANDOM.getrandbits(RANDOM.choice([2, 8, 90]))


def real():
    return RANDOM.choice([-1, 1]) * RANDOM.uniform(1, 10) * 10.0 ** RANDOM.choice([0, 0, 2, -5, 21, -21])


def draw(options, coefficient, names="x"):
    """A polynomial that is not constant, as we print it."""
    monomials = ["*".join(f"{name}^{RANDOM.randrange(5)}" for name in names) for _ in range(RANDOM.randint(1, 6))]
    return ours(options, " + ".join([f"({coefficient()})*{monomial}" for monomial in monomials] + ["x^7"]))


def fraction():
    return f"{integer()}/{RANDOM.choice([1, 3, 20])}"


def element():
    return f"{integer()} + {integer()}*a"


def gaussian():
    return f"{fraction()} + {integer()}*I"


def complex_double():
    return f"{real()!r} + {real()!r}*I"


def pari():
    rings = [([], fraction, "xy", "{}"), ([], gaussian, "x", "{}"), (["--mod", "101"], fraction, "xy", "Mod(1, 101)*({})"),
             (["--ext", "a^3 - 2"], element, "x", "Mod(1, a^3 - 2)*({})"),
             (["--mod", "3", "--ext", "a^2 + 1"], element, "x", "Mod(Mod(1, 3), Mod(1, 3)*(a^2 + 1))*({})"),
             (INEXACT, real, "x", "{}"), (INEXACT, complex_double, "x", "{}")]
    for options, coefficient, names, form in rings:
        polys = [draw(options, coefficient, names) for _ in ROUNDS]
        lines = run(["gp", "-q", "-f"], "y; a;\n" + "".join(f"print({form.format(f)})\n" for f in polys)).splitlines()
        for f, printed in zip(polys, lines, strict=True):
            check("PARI/GP", printed, ["--format", "pari", *(options if options == INEXACT else [])], f)


def singular():
    rings = [([], fraction, "xy", "0", "", 0), (["--mod", "32003"], fraction, "xy", "32003", "", 0),
             (["--ext", "a^3 - 2"], element, "x", "(0, a)", "minpoly = a3 - 2;", 0),
             (["--mod", "3", "--ext", "a^2 + 1"], element, "x", "(3, a)", "minpoly = a2 + 1;", 0),
             (INEXACT, real, "x", "real", "", 2e-3), (INEXACT, real, "x", "(real, 60)", "", 1e-12)]
    for options, coefficient, names, field, more, share in rings:
        polys = [draw(options, coefficient, names) for _ in ROUNDS]
        script = f"ring r = {field}, ({', '.join(names)}), lp; {more}\n" + "".join(f"print(poly({f}));\n" for f in polys)
        script = re.sub(r"(\d)e(\d)", r"\1e+\2", script)  # Singular needs a sign in every power of ten.
        for f, printed in zip(polys, run(["Singular", "-q", "--no-warn"], script + "quit;\n").splitlines(), strict=True):
            check("Singular", printed, ["--format", "singular", *options], f, share)


def with_sympy():
    x = sympy.Symbol("x")
    rings = [([], fraction, "xy", {}), ([], gaussian, "x", {}), (["--mod", "101"], integer, "x", {"modulus": 101}),
             (INEXACT, real, "x", {}), (INEXACT, complex_double, "x", {})]
    for options, coefficient, names, domain in rings:
        for f in (draw(options, coefficient, names) for _ in ROUNDS):
            value = sympy.expand(sympy.sympify(f))
            forms = [sympy.Poly(value, x, **domain), sympy.PurePoly(value, **domain)]
            forms += [] if domain else [value, sympy.latex(value, imaginary_unit="I")]
            for printed in forms:
                check("SymPy", str(printed), options if options == INEXACT else [], f)


NTL = r"""
#include <NTL/GF2EX.h>
#include <NTL/ZZX.h>
#include <NTL/ZZ_pEX.h>
#include <iostream>
using namespace NTL;
template <class P> void terms(const P &f, const char *name);
template <class C> void show(const C &c) { std::cout << c; }
void show(const ZZ_pE &c) { terms(rep(c), "a"); }
void show(const GF2E &c) { terms(rep(c), "a"); }
template <class P> void terms(const P &f, const char *name) {
    std::cout << "0";
    for (long k = 0; k <= deg(f); k++) std::cout << " + (", show(coeff(f, k)), std::cout << ")*" << name << '^' << k;
}
template <class P> void row(const char *ring, const P &f) { std::cout << ring << '|' << f << '|', terms(f, "x"), std::cout << '\n'; }
int main() {
    SetSeed(ZZ(1));
    ZZ_p::init(ZZ(103));
    ZZ_pE::init(ZZ_pX(INIT_MONO, 2) + 1);
    GF2E::init(GF2X(INIT_MONO, 7) + GF2X(INIT_MONO, 1) + 1);
    for (long n = 0; n < 25; n++) {
        GF2X::HexOutput = n % 2;
        ZZX f;
        for (long k = 0; k < n; k++) SetCoeff(f, k, RandomBits_ZZ(80) - RandomBits_ZZ(80));
        row("", f), row("--mod 103", random_ZZ_pX(n)), row("--mod 2", random_GF2X(3 * n));
        row("--mod 103 --ext a^2+1", random_ZZ_pEX(n)), row("--mod 2 --ext a^7+a+1", random_GF2EX(n));
    }
}
"""


def ntl():
    with tempfile.TemporaryDirectory() as folder:
        run(["c++", "-x", "c++", "-", "-lntl", "-o", f"{folder}/rows"], NTL)
        for ring, printed, clean in (line.split("|") for line in run([f"{folder}/rows"]).splitlines()):
            check("NTL", printed, ["--format", "ntl", *ring.split()], ours(ring.split(), clean))


def arrays():
    """Short and long lists of real and complex numbers, from the highest, each with its polynomial."""
    for count in ROUNDS:
        scale = 10.0 ** RANDOM.choice([0, 0, 4, -4])
        parts = [[RANDOM.choice([-1, 1]) * RANDOM.randint(4, 80) / 4 for _ in range(2)] for _ in range(2 + count)]
        values = [scale * (complex(*part) if count % 2 else part[0]) for part in parts]
        yield values, " + ".join(f"({z.real!r} + {z.imag!r}*I)*x^{k}" for k, z in enumerate(reversed(values)))


def with_numpy():
    for values, f in arrays():
        array, saved, sheets = numpy.array(values), io.StringIO(), []
        numpy.savetxt(saved, array, header="coefficients")
        for dialect in ({}, {"quoting": csv.QUOTE_ALL}, {"delimiter": "\t"}):
            sheets.append(io.StringIO())
            csv.writer(sheets[-1], **dialect).writerows([[f"a{k}" for k in range(len(values))], values])
        for printed in (array, repr(array), values, list(array), repr(numpy.poly1d(array)), *(it.getvalue() for it in [saved, *sheets])):
            check("NumPy", str(printed), ["--format", "high-first", *INEXACT], f, 1e-7)
        check("NumPy", repr(numpy.polynomial.Polynomial(array[::-1])), ["--format", "low-first", *INEXACT], f, 1e-7)


def octave():
    cases = list(arrays())
    forms = ["p", "p.'", "disp(mat2str(p))", "fixed_point_format(true); p, fixed_point_format(false);"]
    script = "".join(f"p = {values};\n" + "".join(f"{form}\ndisp('@')\n" for form in forms) for values, _ in cases)
    outputs = iter(run(["octave-cli", "-q", "--no-history"], script).split("@"))
    for _, f in cases:
        for _ in forms:
            check("Octave", next(outputs), ["--format", "high-first", *INEXACT], f, 1e-3)


for system in (pari, singular, with_sympy, ntl, with_numpy, octave):
    system()
print(f"{checks - failures} of {checks} round trips hold")
sys.exit(failures > 0)
