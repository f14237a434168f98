// Writes a polynomial modulo 101 as g(h), and composes the two again.
#include <iostream>
#include <polykern.hpp>

int main() try {
    polykern::Context context;
    auto ring = context.make(pk_ring_zp, 101);
    auto f = context.make(pk_poly_from_text, ring, "x^6 + 2x^4 + x^2 + 5");
    auto chain = context.make(pk_decompose, f);
    const pk_poly *g = pk_chain_poly(chain, 0), *h = pk_chain_poly(chain, 1);
    std::cout << "g = " << context.text(g) << "\nh = " << context.text(h) << '\n';
    return pk_poly_equal(context.make(pk_compose, g, h), f) ? 0 : 1;
} catch (const polykern::Error &error) {
    std::cerr << error.what() << '\n';
    return error.status();
}
