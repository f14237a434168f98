// The C++ functions for resultants, real roots and integrals, each on a case whose answer is known.
#include "check.h"
#include <polykern.hpp>

using namespace polykern;

int main() {
    Context context;
    auto plane = context.rationals({"x", "y"}), line = context.rationals({"t"});
    auto x = plane.variable("x"), y = plane.variable("y"), t = line.variable("t");
    CHECK(resultant(x * x + y * y - 1, x - y, x) == 2 * y * y - 1 && discriminant(x * x + y, "x") == -4 * y);
    CHECK(subresultants(pow(t, 3) - 2 * t + 1, 3 * t * t - 2).back() == -5);
    auto roots = real_roots((t * t - 2) * pow(2 * t - 1, 3), 3);
    CHECK(roots.size() == 3 && roots[0].decimal == "-1.414" && roots[1].multiplicity == 3 && 2 * roots[1].low == 1);
    CHECK(count_real_roots(t * t - 2, line(0)) == 1 && real_roots(t * t - 2, 1, {}, line(0)).size() == 1);
    auto integral = integrate(1 + 1 / (t * t + 1));
    CHECK(integral.text == "t + atan(t)" && integral.rational == t && integral.logarithms[0].argument.text() == "t + 2*c");
    return 0;
}
