// Runs one problem on FLINT, through the type that FLINT itself picks for the ring.
#include "problem.hpp"

// A few of these declare functions outside their own guards for C++.
extern "C" {
#include <gmp.h>

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_mpoly.h>
#include <flint/fmpz_mod_mpoly_factor.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fq_default.h>
#include <flint/fq_default_poly.h>
#include <flint/fq_default_poly_factor.h>
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_mpoly.h>
#include <flint/fq_nmod_mpoly_factor.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
}

#include <algorithm>

#if !FLINT_HAVE_FFT_SMALL
#error "FLINT was built without its vector FFT, and would be an unfair rival"
#endif

namespace {

void report(const Request &request, char *text, long multiplicity) {
    request.answer(request.driver, text, multiplicity);
    flint_free(text);
}

void over_integers(const Request &request) {
    fmpz_poly_t f[2], out, cofactor;
    for (auto *poly : {f[0], f[1], out, cofactor}) fmpz_poly_init(poly);
    Finally clear{[&] { for (auto *poly : {f[0], f[1], out, cofactor}) fmpz_poly_clear(poly); }};
    for (int side : {0, 1}) {
        each_term(request.operands[side], [&](slong i, slong, fmpz *c) { fmpz_poly_set_coeff_fmpz(f[side], i, c); });
    }
    if (request.is("sqf") || request.is("factor") || request.is("roots")) {
        const auto split = request.is("sqf") ? fmpz_poly_factor_squarefree : fmpz_poly_factor;
        fmpz_poly_factor_t factors;
        fmpz_poly_factor_init(factors);
        request.time([&] {
            fmpz_poly_factor_clear(factors);
            fmpz_poly_factor_init(factors);
            split(factors, f[0]);
        });
        for (slong i = 0; request.answer && i < factors->num; i++) {
            if (request.is("roots") && factors->p[i].length > 2) continue;
            report(request, fmpz_poly_get_str_pretty(factors->p + i, "x"), factors->exp[i]);
        }
        return fmpz_poly_factor_clear(factors);
    }
    if (request.is("compose")) {
        request.time([&] { fmpz_poly_compose(out, f[0], f[1]); });
    } else if (request.is("gcd")) {
        request.time([&] {
            fmpz_poly_gcd(out, f[0], f[1]);
            for (auto *operand : f) fmpz_poly_divexact(cofactor, operand, out);
        });
    }
    if (request.answer) report(request, fmpz_poly_get_str_pretty(out, "x"), 1);
}

void make_field(fq_default_ctx_t field, const fmpz_t p, const char *extension) {
    if (!*extension) return fq_default_ctx_init(field, p, 1, "a");
    fmpz_mod_ctx_t base;
    fmpz_mod_poly_t modulus;
    fmpz_mod_ctx_init(base, p);
    fmpz_mod_poly_init(modulus, base);
    each_term(extension, [&](slong, slong j, fmpz *c) { fmpz_mod_poly_set_coeff_fmpz(modulus, j, c, base); });
    fq_default_ctx_init_modulus(field, modulus, base, "a");
    fmpz_mod_poly_clear(modulus, base);
    fmpz_mod_ctx_clear(base);
}

void read(fq_default_poly_t f, const char *text, const fq_default_ctx_t field) {
    fq_default_t c;
    fmpz_poly_t residue;
    fq_default_init(c, field);
    fmpz_poly_init(residue);
    slong place = -1;
    auto flush = [&] {
        if (place < 0) return;
        if (fq_default_ctx_degree(field) == 1) fq_default_set_fmpz(c, residue->coeffs, field);
        else fq_default_set_fmpz_poly(c, residue, field);
        fq_default_poly_set_coeff(f, place, c, field);
        fmpz_poly_zero(residue);
    };
    each_term(text, [&](slong i, slong j, fmpz *value) {
        if (i != place) flush();
        place = i;
        fmpz_poly_set_coeff_fmpz(residue, j, value);
    });
    flush();
    fmpz_poly_clear(residue);
    fq_default_clear(c, field);
}

void over_field(const Request &request, const fmpz_t p) {
    fq_default_ctx_t field;
    make_field(field, p, request.extension);
    fq_default_poly_t f[2], out, cofactor;
    fq_default_t unit;
    fq_default_init(unit, field);
    for (auto *poly : {f[0], f[1], out, cofactor}) fq_default_poly_init(poly, field);
    Finally clear{[&] {
        for (auto *poly : {f[0], f[1], out, cofactor}) fq_default_poly_clear(poly, field);
        fq_default_clear(unit, field);
        fq_default_ctx_clear(field);
    }};
    for (int side : {0, 1}) read(f[side], request.operands[side], field);
    if (request.is("compose")) {
        request.time([&] { fq_default_poly_compose(out, f[0], f[1], field); });
    } else if (request.is("gcd")) {
        request.time([&] {
            fq_default_poly_gcd(out, f[0], f[1], field);
            for (auto *operand : f) {
                if (fq_default_ctx_type(field) == FQ_DEFAULT_NMOD) nmod_poly_divexact(cofactor->nmod, operand->nmod, out->nmod);
                else fq_default_poly_divides(cofactor, operand, out, field);
            }
        });
    } else {
        fq_default_poly_make_monic(f[0], f[0], field);
        bool is_sqf = request.is("sqf"), is_roots = request.is("roots");
        fq_default_poly_factor_t factors;
        fq_default_poly_factor_init(factors, field);
        request.time([&] {
            fq_default_poly_factor_clear(factors, field);
            fq_default_poly_factor_init(factors, field);
            if (is_sqf) fq_default_poly_factor_squarefree(factors, f[0], field);
            else if (is_roots) fq_default_poly_roots(factors, f[0], 1, field);
            else fq_default_poly_factor(factors, unit, f[0], field);
        });
        for (slong i = 0; request.answer && i < fq_default_poly_factor_length(factors, field); i++) {
            fq_default_poly_factor_get_poly(out, factors, i, field);
            report(request, fq_default_poly_get_str_pretty(out, "x", field), fq_default_poly_factor_exp(factors, i, field));
        }
        return fq_default_poly_factor_clear(factors, field);
    }
    if (request.answer) report(request, fq_default_poly_get_str_pretty(out, "x", field), 1);
}

// The sparse types differ only in their prefix and in how a context is made.
#define IN_SEVERAL_VARIABLES(T, ...)                                                                     \
    {                                                                                                    \
        T##_ctx_t context;                                                                               \
        T##_ctx_init(context, slong(names.size()), __VA_ARGS__);                                         \
        T##_t f[5];                                                                                      \
        for (auto *poly : f) T##_init(poly, context);                                                    \
        for (int side : {0, 1}) {                                                                        \
            if (T##_set_str_pretty(f[side], request.operands[side], names.data(), context)) std::abort(); \
        }                                                                                                \
        if (request.is("gcd")) {                                                                         \
            request.time([&] { T##_gcd_cofactors(f[2], f[3], f[4], f[0], f[1], context); });             \
            if (request.answer) report(request, T##_get_str_pretty(f[2], names.data(), context), 1);     \
        } else if (request.is("sqf") || request.is("factor")) {                                          \
            T##_factor_t factors;                                                                        \
            T##_factor_init(factors, context);                                                           \
            request.time([&] {                                                                           \
                T##_factor_clear(factors, context);                                                      \
                T##_factor_init(factors, context);                                                       \
                (request.is("sqf") ? T##_factor_squarefree : T##_factor)(factors, f[0], context);        \
            });                                                                                          \
            for (slong i = 0; request.answer && i < factors->num; i++) {                                 \
                char *text = T##_get_str_pretty(factors->poly + i, names.data(), context);               \
                report(request, text, fmpz_get_si(factors->exp + i));                                    \
            }                                                                                            \
            T##_factor_clear(factors, context);                                                          \
        }                                                                                                \
        for (auto *poly : f) T##_clear(poly, context);                                                   \
        T##_ctx_clear(context);                                                                          \
    }

void in_several_variables(const Request &request, const fmpz_t p) {
    std::vector<std::string> letters;
    for (char letter : std::string(request.variables)) letters.emplace_back(1, letter);
    std::vector<const char *> names;
    for (auto &letter : letters) names.push_back(letter.c_str());
    if (fmpz_is_zero(p)) IN_SEVERAL_VARIABLES(fmpz_mpoly, ORD_LEX)
    else if (!fmpz_abs_fits_ui(p)) IN_SEVERAL_VARIABLES(fmpz_mod_mpoly, ORD_LEX, p)
    else if (!*request.extension) IN_SEVERAL_VARIABLES(nmod_mpoly, ORD_LEX, fmpz_get_ui(p))
    else {
        nmod_poly_t modulus;
        fq_nmod_ctx_t field;
        nmod_poly_init(modulus, fmpz_get_ui(p));
        each_term(request.extension, [&](slong, slong j, fmpz *c) { nmod_poly_set_coeff_ui(modulus, j, fmpz_get_ui(c)); });
        fq_nmod_ctx_init_modulus(field, modulus, "a");
        IN_SEVERAL_VARIABLES(fq_nmod_mpoly, ORD_LEX, field)
        fq_nmod_ctx_clear(field);
        nmod_poly_clear(modulus);
    }
}

// Counts what FLINT holds. Each block is preceded by its size.
size_t held, most;
constexpr size_t HEAD = 64;

void *counted(char *block, size_t offset, size_t bytes) {
    reinterpret_cast<size_t *>(block + offset)[-1] = bytes;
    reinterpret_cast<size_t *>(block + offset)[-2] = offset;
    most = std::max(most, held += bytes);
    return block + offset;
}

void *take_aligned(size_t alignment, size_t bytes) {
    size_t offset = std::max(alignment, HEAD);
    return counted(static_cast<char *>(std::aligned_alloc(offset, (bytes / offset + 2) * offset)), offset, bytes);
}

void give(void *place) {
    if (!place) return;
    held -= static_cast<size_t *>(place)[-1];
    std::free(static_cast<char *>(place) - static_cast<size_t *>(place)[-2]);
}

void *take(size_t bytes) { return take_aligned(HEAD, bytes); }

void *take_zeros(size_t count, size_t each) {
    return counted(static_cast<char *>(std::calloc(count * each + HEAD, 1)), HEAD, count * each);
}

void *retake(void *place, size_t bytes) {
    if (!place) return take(bytes);
    held -= static_cast<size_t *>(place)[-1];
    return counted(static_cast<char *>(std::realloc(static_cast<char *>(place) - HEAD, bytes + HEAD)), HEAD, bytes);
}

} // namespace

extern "C" void flint_run(const Request *request) {
    fmpz_t p;
    fmpz_init(p);
    fmpz_set_str(p, request->modulus, 10);
    if (request->variables[1]) in_several_variables(*request, p);
    else if (fmpz_is_zero(p)) over_integers(*request);
    else over_field(*request, p);
    fmpz_clear(p);
}

// Must come before any other use of FLINT in the process.
extern "C" void flint_count_memory() {
    __flint_set_all_memory_functions(take, take_zeros, retake, give, take_aligned, give);
    // The limbs of FLINT's long integers are GMP's.
    mp_set_memory_functions(take, [](void *place, size_t, size_t bytes) { return retake(place, bytes); },
                            [](void *place, size_t) { give(place); });
}

// The most bytes held since the last call, beyond what was held then.
extern "C" size_t flint_peak_growth() {
    static size_t base;
    size_t growth = most - base;
    most = base = held;
    return growth;
}
