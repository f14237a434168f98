// Runs one problem on NTL, through its fastest type for the ring.
#include "problem.hpp"

#include <NTL/GF2EXFactoring.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include <type_traits>

using namespace NTL;

namespace {

template <class Poly> Poly read(const char *text) {
    Poly f;
    each_term(text, [&](slong i, slong j, fmpz *value) {
        if constexpr (std::is_same_v<Poly, GF2EX>) {
            SetCoeff(f, i, coeff(f, i) + conv<GF2E>(GF2X(INIT_MONO, j)));
        } else {
            char *digits = fmpz_get_str(nullptr, 10, value);
            SetCoeff(f, i, conv<typename Poly::coeff_type>(conv<ZZ>(digits)));
            flint_free(digits);
        }
    });
    return f;
}

template <class Poly> void run(const Request &request) {
    Poly f = read<Poly>(request.operands[0]), g = read<Poly>(request.operands[1]), common, cofactor;
    if (request.is("gcd")) {
        return request.time([&] {
            GCD(common, f, g);
            div(cofactor, f, common);
            div(cofactor, g, common);
        });
    }
    // NTL wants its operand primitive or monic, and is not charged for making it so.
    if constexpr (std::is_same_v<Poly, ZZX>) {
        f = PrimitivePart(f);
        if (request.is("factor")) request.time([&] {
            ZZ content;
            vec_pair_ZZX_long factors;
            factor(content, factors, f);
        });
    } else {
        f /= LeadCoeff(f);
        if (request.is("factor")) request.time([&] { CanZass(f); });
        if constexpr (!std::is_same_v<Poly, GF2X>) {
            using Modulus = typename Poly::modulus_type;
            // FindRoots takes only a product of distinct linear factors, which x^q - x picks out.
            if (request.is("roots")) request.time([&] {
                ZZ size;
                if constexpr (std::is_same_v<Poly, GF2EX>) size = GF2E::cardinality();
                else size = conv<ZZ>(Poly::coeff_type::modulus());
                for (auto &factor : SquareFreeDecomp(f)) {
                    FindRoots(GCD(factor.a, PowerXMod(size, Modulus(factor.a)) - Poly(INIT_MONO, 1)));
                }
            });
        }
    }
    if (request.is("sqf")) request.time([&] { SquareFreeDecomp(f); });
}

} // namespace

extern "C" void ntl_run(const Request *request) {
    ZZ p = conv<ZZ>(request->modulus);
    if (request->variables[1]) return;
    if (p == 0) return run<ZZX>(*request);
    if (*request->extension) {
        if (p != 2) return;
        GF2X modulus;
        each_term(request->extension, [&](slong, slong j, fmpz *) { SetCoeff(modulus, j); });
        GF2E::init(modulus);
        return run<GF2EX>(*request);
    }
    if (p == 2) return run<GF2X>(*request);
    if (p >= NTL_SP_BOUND) {
        ZZ_p::init(p);
        return run<ZZ_pX>(*request);
    }
    // A prime with roots of unity needs only one transform, if NTL is told so.
    if (p % (1L << 20) == 1) zz_p::UserFFTInit(conv<long>(p));
    else zz_p::init(conv<long>(p));
    run<zz_pX>(*request);
}
