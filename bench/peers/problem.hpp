// A problem as the driver hands it to a peer, and its text read into integer coefficients.
#pragma once

#include <gmp.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>

#include <cstdlib>
#include <string>
#include <vector>

// Mirrors `Request` in src/peers.rs.
struct Request {
    const char *operation;   // sqf, gcd, factor, roots or compose
    const char *modulus;     // in decimal, and 0 for Z
    const char *extension;   // the field's modulus as a polynomial in a, or empty
    const char *variables;   // one letter each
    const char *operands[2]; // infix
    // Calls work(data) as often as the driver wants. A peer that lacks the operation never calls it.
    void (*measure)(void *driver, void (*work)(void *), void *data);
    // If not null, takes each polynomial of the answer with its multiplicity.
    void (*answer)(void *driver, const char *poly, long multiplicity);
    void *driver;

    bool is(const std::string &name) const { return name == operation; }

    template <class Work> void time(Work work) const {
        measure(driver, [](void *data) { (*static_cast<Work *>(data))(); }, &work);
    }
};

// Owns a FLINT value until the end of the scope.
template <class Clear> struct Finally {
    Clear clear;
    ~Finally() { clear(); }
};
template <class Clear> Finally(Clear) -> Finally<Clear>;

// Calls term(i, j, c) for each term c x^i a^j of the text, highest first.
template <class Term> void each_term(const char *text, Term term) {
    const char *names[] = {"x", "a"};
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_t poly;
    fmpz_mpoly_ctx_init(context, 2, ORD_LEX);
    fmpz_mpoly_init(poly, context);
    if (fmpz_mpoly_set_str_pretty(poly, text, names, context) != 0) std::abort();
    for (slong index = 0; index < poly->length; index++) {
        slong exponents[2];
        fmpz_mpoly_get_term_exp_si(exponents, poly, index, context);
        term(exponents[0], exponents[1], poly->coeffs + index);
    }
    fmpz_mpoly_clear(poly, context);
    fmpz_mpoly_ctx_clear(context);
}
