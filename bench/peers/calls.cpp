// Races polykern's C++ values, and so its C calls, against FLINT on small operands and plain arithmetic. Each call makes
// its result and frees it.
#define NO_MAIN
#include "../../examples/back_end.cpp"

#include <gmp.h>

#include <flint/fmpq_poly.h>
#include <flint/fmpz_mpoly_q.h>
#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>

#include <cstdlib>

#include "problem.hpp"

using polykern::Polynomial;

// Mirrors `row` in src/calls.rs. Each contender runs its work `count` times.
struct Contender {
    void (*work)(void *data, size_t count);
    void *data;
};
using Row = void (*)(void *driver, const char *label, Contender ours, Contender theirs);

namespace {
struct Racer {
    Row row;
    void *driver;

    template <class Work> static Contender contender(Work &work) {
        return {[](void *data, size_t count) { while (count--) (*static_cast<Work *>(data))(); }, &work};
    }

    template <class Ours, class Theirs> void operator()(const std::string &label, Ours ours, Theirs theirs) const {
        row(driver, label.c_str(), contender(ours), contender(theirs));
    }
};

// A polynomial over Z in FLINT, from ours.
struct Sparse {
    fmpz_mpoly_t poly;
    const fmpz_mpoly_ctx_struct *space;

    explicit Sparse(const fmpz_mpoly_ctx_struct *space) : space(space) { fmpz_mpoly_init(poly, space); }
    Sparse(const fmpz_mpoly_ctx_struct *space, const Polynomial &f) : Sparse(space) {
        const auto names = f.ring().names();
        std::vector<const char *> texts;
        for (const auto &name : names) texts.push_back(name.c_str());
        if (fmpz_mpoly_set_str_pretty(poly, f.text().c_str(), texts.data(), space)) std::abort();
    }
    Sparse(const Sparse &) = delete;
    ~Sparse() { fmpz_mpoly_clear(poly, space); }
};

// FLINT's rational functions, as values for `solve`.
fmpz_mpoly_ctx_t five;

struct Quotient {
    std::shared_ptr<fmpz_mpoly_q_struct> value;

    static Quotient zero() {
        Quotient made{{new fmpz_mpoly_q_struct, [](auto *q) { fmpz_mpoly_q_clear(q, five), delete q; }}};
        fmpz_mpoly_q_init(made.value.get(), five);
        return made;
    }
    template <class Join> Quotient join(Join join, const Quotient &other) const {
        Quotient made = zero();
        join(made.value.get(), value.get(), other.value.get(), five);
        return made;
    }
    bool is_zero() const { return fmpz_mpoly_q_is_zero(value.get(), five); }
    Quotient operator-(const Quotient &other) const { return join(fmpz_mpoly_q_sub, other); }
    Quotient operator*(const Quotient &other) const { return join(fmpz_mpoly_q_mul, other); }
    Quotient operator/(const Quotient &other) const { return join(fmpz_mpoly_q_div, other); }
};

// Degree 3, 7 and 40, where each operand is a product with a common factor.
void one_variable(const polykern::Context &context, const Racer &race) {
    const uint64_t p = 1000003;
    const auto integers = context.integers({"x"}), rationals = context.rationals({"x"}), residues = context.zp(p, {"x"});
    for (auto [degree, bits] : {std::pair{3, 4}, {7, 12}, {40, 28}}) {
        const auto draw = [&, bits = bits](int degree) {
            Polynomial f = integers(1 + std::rand() % (1 << bits));
            while (degree--) f = f * integers.variable("x") + (std::rand() % (2 << bits) - (1 << bits));
            return f;
        };
        const auto common = draw(degree / 2), f = common * draw(degree - degree / 2), g = common * draw(degree - degree / 2);
        fmpz_poly_t z[3];
        fmpq_poly_t q[2];
        nmod_poly_t n[2];
        for (int i = 0; i < 3; i++) {
            const Polynomial &own = i == 0 ? f : i == 1 ? g : common;
            fmpz_poly_init(z[i]);
            each_term(own.text().c_str(), [&](slong power, slong, const fmpz *c) { fmpz_poly_set_coeff_fmpz(z[i], power, c); });
        }
        for (int i = 0; i < 2; i++) {
            fmpq_poly_init(q[i]), fmpq_poly_set_fmpz_poly(q[i], z[i]), fmpq_poly_scalar_div_ui(q[i], q[i], 10 + 5 * i);
            nmod_poly_init(n[i], p), fmpz_poly_get_nmod_poly(n[i], z[i]);
        }
        const std::string size = ", degree " + std::to_string(degree);
#define ONE(label, ours, type, init, ...) \
    race(label + size, [&] { ours; }, [&] { type##_t r; init; __VA_ARGS__; type##_clear(r); })
#define THREE(ring, f, g, type, init, x)                                 \
    ONE("sum over " ring, f + g, type, init, type##_add(r, x[0], x[1]));     \
    ONE("product over " ring, f * g, type, init, type##_mul(r, x[0], x[1])); \
    ONE("gcd over " ring, gcd(f, g), type, init, type##_gcd(r, x[0], x[1]))
        const auto fq = rationals(f) / 10, gq = rationals(g) / 15, fn = residues(f), gn = residues(g);
        THREE("Z", f, g, fmpz_poly, fmpz_poly_init(r), z);
        THREE("Q", fq, gq, fmpq_poly, fmpq_poly_init(r), q);
        THREE("Z_1000003", fn, gn, nmod_poly, nmod_poly_init_mod(r, n[0]->mod), n);
        ONE("exact quotient over Z", div_exact(f, common), fmpz_poly, fmpz_poly_init(r), fmpz_poly_divides(r, z[0], z[2]));
        for (auto &poly : z) fmpz_poly_clear(poly);
        for (int i = 0; i < 2; i++) fmpq_poly_clear(q[i]), nmod_poly_clear(n[i]);
    }
}

void several_variables(const polykern::Context &context, const Racer &race) {
    const auto ring = context.integers({"a", "b", "c", "d", "e"});
#define SPARSE(label, ours, ...) race(label, [&] { ours; }, [&] { Sparse r(five); __VA_ARGS__; })
    for (auto [size, left, right] : {std::tuple{", monomials", "12 a^3 b c", "18 a b^2 e"},
                                     {", coprime", "a*b - c + 2", "a + c*d - 3e"},
                                     {", 6 terms", "(a - 2b) (a + c + 1)", "(a - 2b) (b*c - d + 3)"},
                                     {", 40 terms", "(a + b + c + 1)^2 (a*d - e + b - 5)", "(a + b + c + 1)^2 (c - d*e + 2a + b)"}}) {
        const auto f = ring.parse(left), g = ring.parse(right);
        const Sparse x(five, f), y(five, g);
        SPARSE(std::string("copy") + size, Polynomial{f}, fmpz_mpoly_set(r.poly, x.poly, five));
        SPARSE(std::string("sum") + size, f + g, fmpz_mpoly_add(r.poly, x.poly, y.poly, five));
        SPARSE(std::string("product") + size, f * g, fmpz_mpoly_mul(r.poly, x.poly, y.poly, five));
        SPARSE(std::string("gcd") + size, gcd(f, g), fmpz_mpoly_gcd(r.poly, x.poly, y.poly, five));
    }
    for (auto [base, exponent] : {std::pair{"2a - b + 3", 150}, {"a*b + b*c + c*a + a + 1", 30}}) {
        const auto f = ring.parse(base);
        const Sparse x(five, f);
        const int k = exponent;
        SPARSE("(" + f.text() + ")^" + std::to_string(k), pow(f, k), fmpz_mpoly_pow_ui(r.poly, x.poly, k, five));
    }
    for (auto [name, left, right] : {std::tuple{", Fateman's at 20", "(1 + a + b + c + d)^20", "(1 + a + b + c + d)^20 + 1"},
                                     {", Monagan and Pearce's at 10", "(1 + a + b + 2c^2 + 3d^3 + 5e^5)^10",
                                      "(1 + e + d + 2c^2 + 3b^3 + 5a^5)^10"}}) {
        const auto f = ring.parse(left), g = ring.parse(right), h = f * g;
        Sparse x(five, f), y(five, g), z(five);
        fmpz_mpoly_mul(z.poly, x.poly, y.poly, five);
        SPARSE(std::string("product") + name, f * g, fmpz_mpoly_mul(r.poly, x.poly, y.poly, five));
        SPARSE(std::string("exact quotient") + name, div_exact(h, g), fmpz_mpoly_divides(r.poly, z.poly, y.poly, five));
    }
    const auto apart = [](size_t i, size_t j) { return i > j ? i - j : j - i; };
    const auto own = matrix([&](size_t i, size_t j) { return Expression{ring.variable(ring.names()[apart(i, j)])}; });
    const auto own_unit = matrix([&](size_t i, size_t j) { return Expression{ring(i == j)}; });
    const auto with = [](auto set) {
        return matrix([=](size_t i, size_t j) { auto q = Quotient::zero(); return set(q.value.get(), i, j), q; });
    };
    const auto other = with([=](auto *q, size_t i, size_t j) { fmpz_mpoly_q_gen(q, apart(i, j), five); });
    const auto other_unit = with([](auto *q, size_t i, size_t j) { fmpz_mpoly_q_set_si(q, i == j, five); });
    race("inverse of the matrix of examples/back_end.cpp", [&] { solve(own, own_unit); }, [&] { solve(other, other_unit); });
}
} // namespace

extern "C" void race_calls(Row row, void *driver, unsigned seed) {
    const polykern::Context context;
    std::srand(seed);
    fmpz_mpoly_ctx_init(five, 5, ORD_LEX);
    one_variable(context, {row, driver});
    several_variables(context, {row, driver});
}
