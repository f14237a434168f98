// A resultant in the first variable on FLINT, over Z or a prime of one word.
#include "problem.hpp"

#include <flint/nmod_mpoly.h>
#include <flint/nmod_poly.h>

namespace {

// FLINT's dense types are far faster in one variable, so those are timed there.
void dense(const Request &request, fmpz_mpoly_t *f, const fmpz_mpoly_ctx_t context) {
    fmpz_poly_t g[2];
    fmpz_t value;
    fmpz_init(value);
    for (int side : {0, 1}) fmpz_poly_init(g[side]), fmpz_mpoly_get_fmpz_poly(g[side], f[side], 0, context);
    request.time([&] { fmpz_poly_resultant(value, g[0], g[1]); });
    fmpz_mpoly_set_fmpz(f[2], value, context);
    fmpz_poly_clear(g[0]), fmpz_poly_clear(g[1]), fmpz_clear(value);
}

void dense(const Request &request, nmod_mpoly_t *f, const nmod_mpoly_ctx_t context) {
    nmod_poly_t g[2];
    ulong value = 0;
    for (int side : {0, 1}) {
        nmod_poly_init(g[side], context->mod.n);
        for (slong i = 0; i < f[side]->length; i++) {
            nmod_poly_set_coeff_ui(g[side], nmod_mpoly_get_term_var_exp_si(f[side], i, 0, context), f[side]->coeffs[i]);
        }
    }
    request.time([&] { value = nmod_poly_resultant(g[0], g[1]); });
    nmod_mpoly_set_ui(f[2], value, context);
    nmod_poly_clear(g[0]), nmod_poly_clear(g[1]);
}

} // namespace

#define RESULTANT(T, ...)                                                                                 \
    {                                                                                                     \
        T##_ctx_t context;                                                                                \
        T##_ctx_init(context, slong(names.size()), __VA_ARGS__);                                          \
        T##_t f[3];                                                                                       \
        for (auto &poly : f) T##_init(poly, context);                                                     \
        for (int side : {0, 1}) {                                                                         \
            if (T##_set_str_pretty(f[side], request.operands[side], names.data(), context)) std::abort(); \
        }                                                                                                 \
        if (names.size() == 1) dense(request, f, context);                                                \
        else request.time([&] { T##_resultant(f[2], f[0], f[1], 0, context); });                          \
        char *text = T##_get_str_pretty(f[2], names.data(), context);                                     \
        if (request.answer) request.answer(request.driver, text, 1);                                      \
        flint_free(text);                                                                                 \
        for (auto &poly : f) T##_clear(poly, context);                                                    \
        T##_ctx_clear(context);                                                                           \
    }

extern "C" void flint_resultant(const Request *request_at) {
    const Request &request = *request_at;
    std::vector<std::string> letters;
    std::vector<const char *> names;
    for (const char *letter = request.variables; *letter; letter++) letters.emplace_back(1, *letter);
    for (const auto &letter : letters) names.push_back(letter.c_str());
    const ulong p = std::stoul(request.modulus);
    if (p == 0) RESULTANT(fmpz_mpoly, ORD_LEX)
    else RESULTANT(nmod_mpoly, ORD_LEX, p)
}
