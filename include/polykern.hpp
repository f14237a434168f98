// polykern for C++17. Polynomials are values, and every status other than PK_OK is thrown as a polykern::Error.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     polykern::Context context;
//     auto ring = context.rationals({"x", "y"});
//     auto x = ring.variable("x"), y = ring.variable("y");
//     for (auto [factor, multiplicity] : squarefree(pow(x + y, 2) * (x - 1))) std::cout << factor << '\n';
//
// A context must outlive its values, and it and they serve one thread at a time.

#ifndef POLYKERN_HPP
#define POLYKERN_HPP

#include "polykern/compositions.hpp" // wild and rational decompositions
#include "polykern/elimination.hpp"  // resultants, integrals and real roots
#include "polykern/handles.hpp"      // Context, Error, and owners for every handle of polykern.h
#include "polykern/inexact.hpp"      // gcds, roots and factors in doubles
#include "polykern/number_fields.hpp" // Q(a) and Q(i)
#include "polykern/operations.hpp"   // a function for each operation
#include "polykern/values.hpp"       // PolynomialRing, Polynomial and RationalFunction

#endif
