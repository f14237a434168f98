// Every function of the C++ values, each on a case whose answer is known.
#include "check.h"
#include <map>
#include <polykern.hpp>
#include <sstream>
#include <unordered_set>

using namespace polykern;

template <class Work> static pk_status thrown_by(Work work) {
    try {
        work();
    } catch (const Error &error) {
        return *error.what() ? error.status() : -1;
    }
    return PK_OK;
}

// A temporary gives no handle, which would dangle.
template <class T, class = void> constexpr bool gives_handle = false;
template <class T> constexpr bool gives_handle<T, std::void_t<decltype(std::declval<T>().get())>> = true;
static_assert(gives_handle<Polynomial &> && !gives_handle<Polynomial> && !gives_handle<RationalFunction>);
static_assert(!std::is_convertible_v<Polynomial, const pk_poly *> && std::is_nothrow_copy_constructible_v<Polynomial>);

static int as_values(const Context &context) {
    auto ring = context.rationals({"x", "y"});
    auto x = ring.variable("x"), y = ring.variable("y"), f = x;
    f *= f, f -= y * y, f += 1;
    CHECK(f == (x - y) * (x + y) + 1 && x.text() == "x" && -f + f == 0 && 2 * x / 4 == ring.parse("x/2") && x != y);
    CHECK(ring(UINT64_MAX).text() == "18446744073709551615" && context.gf(2, 8)(2) == 0 && f.ring() == ring);
    CHECK((x < y) != (y < x) && (std::map<Polynomial, int>{{x, 1}, {y, 2}, {x + 0, 3}}.size() == 2));
    CHECK((std::unordered_set<Polynomial>{f, x, (f + x) - x}.size() == 2));
    RationalFunction r = 1 / x - 1 / y;
    CHECK(r * x * y == y - x && pow(r, -1) == x * y / (y - x) && r / r == 1 && (-r + r).is_zero() && 2 - r != r);
    std::stringstream stream;
    stream << f << '\n' << r << "\nz\n";
    Polynomial g = x;
    RationalFunction s = x;
    CHECK(stream >> g >> s && g == f && s == r && !(stream >> g) && g == f);
    CHECK(thrown_by([&] { x + Polynomial(); }) == PK_INVALID_ARGUMENT && thrown_by([&] { Polynomial() + x; }) > 0);
    CHECK(thrown_by([&] { x / Polynomial(); }) == PK_INVALID_ARGUMENT && thrown_by([&] { pow(x, -1); }) > 0);
    CHECK(thrown_by([&] { r / 0; }) == PK_DIVISION_BY_ZERO && thrown_by([&] { degree(f, "z"); }) == PK_MISMATCH);
    CHECK(0 == +f - f && 1 != r && (g /= 2) * 2 == f && (g %= f) == 0 && substitute(f, {{x, 3}, {"y", -1}}) == 9);
    CHECK(derivative(r, y) == 1 / (y * y) && substitute(r, {{x, 2 * y}}) == -1 / (2 * y) && ring(r) == r);
    std::ostringstream shown;
    shown << squarefree(3 * f * f * x);
    CHECK(ring.parse(shown.str()) == 3 * f * f * x && evaluate(context.zp(7).parse("x^2"), 3) == 2);
    auto seven = context.zp(7, {"y", "t", "x"});
    CHECK(seven(x / 2 + y).text() == "y + 4*x" && ring.lift(seven(x / 2)) == -3 * x && seven.names()[1] == "t");
    return 0;
}

static int in_a_variable(const Context &context) {
    auto ring = context.integers({"x", "y"});
    auto x = ring.variable("x"), y = ring.variable("y"), f = 2 * pow(x, 3) * y + 4 * x * y * y + 6 * x;
    CHECK(degree(f) == 4 && degree(f, y) == 2 && degree(ring(0), "x") == -1 && term_count(f) == 3);
    CHECK(leading_coefficient(f) == 2 * y && coefficient(f, 1, 2) == 4 * x && coefficients(f, y)[0] == 6 * x);
    CHECK(derivative(f, y) == 2 * pow(x, 3) + 8 * x * y && content(f, y).content == 2 * x);
    CHECK(pseudo_remainder(x * x + 1, x * y - 2, x) == y * y + 4 && substitute(x - y, {{x, y}, {y, x}}) == y - x);
    auto [quotient, remainder] = div_rem(x * x + 1, x - y);
    CHECK(quotient == x + y && remainder == y * y + 1 && f % x == 0);
    CHECK(is_divisible_by(f, 2 * x) && !div_exact(f, 4 * x) && *div_exact(f, f) == 1);
    CHECK(gcd(f, 4 * x * y) == 2 * x && lcm(2 * x, x * y) == 2 * x * y && cofactors(f, 4 * x * y).right == 2 * y);
    CHECK(basis(ring, {x * x - y * y, pow(x + y, 2)}).exponents[1][1] == 2);
    return 0;
}

static int structure(const Context &context) {
    auto ring = context.zp(7, {"t"});
    auto t = ring.variable("t"), f = 3 * pow(t - 1, 2) * (t * t + 1);
    for (const Factors &all : {squarefree(f), factor(f)}) {
        Polynomial product = all.unit;
        for (auto [factor, multiplicity] : all) product *= pow(factor, multiplicity);
        CHECK(product == f && all.size() == 2);
    }
    CHECK(roots(f).size() == 1 && distinct_degrees(radical(f)).size() == 2 && !is_squarefree(f) && is_irreducible(t * t + 1));
    CHECK(*root(pow(t + 1, 2), 2) == t + 1 && !root(f, 2) && order(t * t + 1).order == std::vector<uint64_t>{4});
    CHECK(pow_mod(t, 7, t * t + 1) == -t && evaluate(f, ring(0)) == 3 && values(f, {ring(1), ring(0)})[1] == 3);
    CHECK(taylor(t * t, t + 1).size() == 3 && minimal_polynomial(1 + t + t * t, 3) == t - 1);
    auto [remainder, s, u] = extended_gcd(f, t);
    CHECK(remainder == 1 && s * f + u * t == 1);
    auto g = compose(t * t + 1, pow(t, 3) + t);
    CHECK(decompose(g)[1] == pow(t, 3) + t && decompose(g, 2)->outer == t * t + 1 && !decompose(g + t, 2));
    CHECK(decompose_all(pow(t, 6)).size() == 2 && separate(t * t, t * t).size() == 2 && !separate(t * t, t * t)[0].slope);
    auto x = context.integers({"x"}).variable("x");
    auto r = x + 1 / pow(x - 1, 2);
    CHECK(cancel(r).denominator[0].multiplicity == 2 && apart(r).poly.text() == "x" && apart(r)[0].power == 2);
    CHECK(factor(pow(x, 4) + 4).size() == 2 && is_irreducible(x * x + 4) && apart_complete(1 / (x * x - 1)).size() == 2);
    auto both = context.rationals({"x", "a"});
    auto sum = apart_complete(2 / both.parse("x^2 - a^2"), "x");
    CHECK(sum.size() == 2 && sum.scales[0] == both.variable("a") && sum.poly_scale == 1);
    CHECK(hermite(r).rational == x * x / x.ring()(2) - 1 / (x - 1) && hermite(r).rest == 0);
    return 0;
}

static int compositions(const Context &context) {
    auto t = context.gf(2, 2).parse("x"), f = pow(t, 4) + t;
    CHECK(decompose_wild(f).size() == 2 && decompose_wild(f).is_complete && decompose_wild_all(f).size() == 3);
    CHECK(decompose_wild(f, 2)->inner == t * t + t && !decompose_wild(pow(t, 4) + pow(t, 3), 2));
    CHECK(separate_wild(f, f, 4).size() == 4);
    auto x = context.rationals({"x"}).variable("x");
    auto r = compose(x * x - 2, x + 1 / x);
    CHECK(r == x * x + 1 / (x * x) && decompose(r)[1] == x * x && decompose_all(r).size() == 3);
    CHECK(decompose(r, 2)->size() == 2 && !decompose(r, 3));
    CHECK(express(x, x * x, pow(x, 4) + x)->text() == "-u^2 + v" && !express(x, x * x, pow(x, 3)));
    return 0;
}

static int over_number_fields(const Context &context) {
    auto field = number_field(context.rationals().parse("x^3 - 2"), "r", {"x"});
    auto x = field.variable("x"), r = field.parse("r");
    CHECK(pow(r, 3) == 2 && gcd(pow(x, 3) - 2, r * x * x - 2) == x - r && factor(pow(x, 6) - 4).size() == 4);
    CHECK(coordinate(pow(x + r, 3), 2).text() == "3*x" && (1 / r).text() == "1/2*r^2");
    CHECK(gaussian_rationals(context).parse("(1 + I)^2").text() == "2*I");
    CHECK(thrown_by([&] { number_field(context.integers().parse("x^2 - 4")); }) == PK_NOT_A_FIELD);
    return 0;
}

static int formats() {
    Context context;
    const auto ring = context.rationals({"x"});
    CHECK(ring.parse("array([1., 2., 1.])", PK_FORMAT_HIGH_FIRST) == ring.parse("(x + 1)^2"));
    try {
        ring.parse("1,2,1,", PK_FORMAT_HIGH_FIRST);
    } catch (const Error &error) {
        CHECK(error.status() == PK_SYNTAX && std::string(error.what()).find("empty") != std::string::npos);
        return 0;
    }
    return 1;
}

int main() {
    Context context;
    const size_t before = pk_context_bytes_in_use(context.get());
    CHECK(!formats() && !as_values(context) && !in_a_variable(context) && !structure(context) && !over_number_fields(context) && !compositions(context));
    pk_context_trim(context.get());
    CHECK(pk_context_bytes_in_use(context.get()) == before);
    return 0;
}
