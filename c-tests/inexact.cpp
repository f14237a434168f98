// The C++ functions for inexact coefficients, each on a case whose answer is known.
#include "check.h"
#include <polykern.hpp>

using namespace polykern;

static bool is_near(std::complex<double> found, std::complex<double> expected) { return std::abs(found - expected) < 1e-5; }

int main() {
    Context context;
    const Tolerance six = Tolerance::digits(6);
    // (x + 2) and (x - 1/3)^2 (x + 2).
    const Inexact n(context, std::vector<double>{2, 1}), d(context, "x^3 + 1.33333x^2 - 1.22222x + 0.222222");
    const FitItem root = roots(d, six).items().back();
    CHECK(is_near(root.number, 1.0 / 3) && root.power == 2 && root.radius > 0 && root.radius < 1e-4);
    CHECK(is_near(root.poly.terms()[0].coefficient, -1.0 / 3) && root.poly.terms()[1].exponents[0] == 1);
    const Fit common = gcd(n, d, six);
    CHECK(is_near(common.head().terms()[0].coefficient, 2) && common.backward_error() <= common.tolerance());
    CHECK(!common.is_contested() && !common.distorts() && common.condition() < common.forward_bound() / common.tolerance());
    CHECK(squarefree(d, six).items().size() == 2 && cancel(n, d, six).items()[0].power == -2);
    CHECK(is_near(apart(n, d, six).items().back().number, 1) && apart(n, d, six).head().terms().empty());
    const auto lines = factor(Inexact(context, "x^2 + 1.0000001y^2"), Tolerance::norm(1e-9)).items();
    CHECK(lines.size() == 2 && is_near(lines[0].poly.terms()[0].coefficient, {0, -1}));
    CHECK(lines[0].poly.terms()[0].coefficient.real() == 0);
    CHECK(Inexact(context, "1.5, 2", 0, PK_FORMAT_LOW_FIRST).terms()[0].coefficient == 1.5);
    try {
        Inexact(context, "1.5 2\n3 4", 0, PK_FORMAT_LOW_FIRST);
        CHECK(!"a second row passed");
    } catch (const Error &error) {
        CHECK(strstr(error.what(), "second row"));
    }
    CHECK(plot(d, six).find("multiplicity 2") != std::string::npos && plot(n, d, six).find("<title>cancelled -") != std::string::npos);
    return 0;
}
