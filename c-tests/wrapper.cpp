// polykern.hpp frees what it owns, through moves and exceptions.
#include "check.h"
#include <polykern.hpp>

template <class Work> static pk_status thrown_by(Work work) {
    try {
        work();
    } catch (const polykern::Error &error) {
        return *error.what() ? error.status() : -1;
    }
    return PK_OK;
}

int main() {
    static unsigned char memory[8192];
    polykern::Context first(memory, sizeof memory);
    polykern::Context context = std::move(first);
    {
        auto ring = context.make(pk_ring_zp, 101);
        auto f = context.make(pk_poly_from_text, ring, "x^3 + 2");
        auto g = context.make(pk_poly_from_text, ring, "x + 1");
        polykern::Poly quotient, remainder;
        for (int round = 0; round < 2; round++)
            context.call(pk_poly_div_rem, context.out(quotient), context.out(remainder), f, g);
        CHECK(context.text(quotient) == "x^2 + 100*x + 1" && context.text(remainder) == "1");
        // An output may be an operand too, and keeps its value until the call is over.
        context.call(pk_poly_mul, context.out(g), g, g);
        CHECK(pk_poly_add(context.get(), context.out(g), g, f) == PK_OK && context.text(g) == "x^3 + x^2 + 2*x + 3");
        context.call(pk_poly_copy, context.out(g), ring, g);
        context.call(pk_root, context.out(g), g, 2);
        pk_poly **later = context.out(remainder);
        CHECK(!g && !remainder && pk_poly_neg(context.get(), later, f) == PK_OK && remainder);
        g = std::move(f);
        CHECK(!f && context.text(g) == "x^3 + 2");
        const char *names[] = {"t"};
        auto named = context.make(pk_ring_with_names, ring, names, 1);
        CHECK(context.text(context.make(pk_poly_pow, context.make(pk_ring_variable, named, "t"), 2)) == "t^2");
        CHECK(thrown_by([&] { context.make(pk_poly_from_text, named, "x"); }) == PK_MISMATCH);
        CHECK(!context.make(pk_root, g, 3));
        CHECK(thrown_by([&] { context.make(pk_poly_from_text, ring, "x +"); }) == PK_SYNTAX);
        CHECK(thrown_by([&] { context.make(pk_poly_pow, g, 100000); }) == PK_OUT_OF_MEMORY);
        CHECK(thrown_by([&] { context.text(nullptr); }) == PK_INVALID_ARGUMENT);

        const uint8_t x_plus_2[] = {2, 1}, x_squared[] = {0, 0, 1};
        uint8_t rest = 0;
        bool divides = true;
        polykern::Divisor divisor = context.make(pk_divisor_new, context.make(pk_field_binary8, 8, 0x11d), x_plus_2, 2, 0);
        context.call(pk_divisor_remainder, &rest, 1, &divides, divisor, x_squared, 3);
        CHECK(rest == 4 && !divides);
    }
    pk_context_trim(context.get());
    CHECK(pk_context_bytes_in_use(context.get()) == 0);
    unsigned char tiny[8];
    CHECK(thrown_by([&] { polykern::Context(tiny, sizeof tiny); }) == PK_OUT_OF_MEMORY);
    CHECK(thrown_by([] { polykern::Context(nullptr, nullptr, nullptr); }) == PK_INVALID_ARGUMENT);
    return 0;
}
