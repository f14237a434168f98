/* polykern_gmp.h passes integers and rationals in and out. */
#include "../check.h"
#include <polykern_gmp.h>

int main(void) {
    static const char *const texts[] = {"-1/3", "0", "36893488147419103233/2"};
    pk_context *ctx;
    pk_ring *integers, *rationals, *seven;
    pk_poly *f, *g;
    mpq_t given[3], back[3];
    mpz_t whole[3];
    size_t len = 2;
    OK(pk_context_new(&ctx));
    CHECK(!pk_ring_integers(ctx, &integers) && !pk_ring_rationals(ctx, &rationals) && !pk_ring_zp(ctx, &seven, 7));
    for (size_t i = 0; i < 3; i++) mpq_inits(given[i], back[i], NULL), mpz_init(whole[i]), mpq_set_str(given[i], texts[i], 10);

    CHECK(pk_poly_from_mpq(ctx, &f, rationals, given[0], 3) == PK_OK && prints(ctx, f, "36893488147419103233/2*x^2 - 1/3"));
    CHECK(pk_poly_to_mpq(ctx, back[0], &len, f) == PK_BUFFER_TOO_SMALL && len == 3);
    OK(pk_poly_to_mpq(ctx, back[0], &len, f));
    for (size_t i = 0; i < 3; i++) CHECK(mpq_equal(given[i], back[i]));
    CHECK(pk_poly_to_mpz(ctx, whole[0], &len, f) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_from_mpq(ctx, &g, integers, given[0], 3) == PK_INVALID_ARGUMENT && !g);
    CHECK(pk_poly_from_mpq(ctx, &g, seven, given[0], 1) == PK_OK && prints(ctx, g, "2"));

    pk_ring *two, *bytes, *plane;
    CHECK(!pk_ring_gf2(ctx, &two) && !pk_ring_gf(ctx, &bytes, two, 8));
    CHECK(!pk_ring_with_names(ctx, &plane, rationals, (const char *[]){"x", "y"}, 2));
    mpq_set_ui(back[0], 1, 3);
    CHECK(pk_poly_from_mpq(ctx, &g, bytes, back[0], 1) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_from_mpq(ctx, &g, two, back[0], 1) == PK_OK && prints(ctx, g, "1"));
    CHECK(pk_poly_from_mpq(ctx, &g, plane, given[2], 1) == PK_OK && prints(ctx, g, "36893488147419103233/2"));
    CHECK(pk_poly_to_mpq(ctx, back[0], &len, g) == PK_OK && len == 1 && mpq_equal(given[2], back[0]));
    CHECK(pk_poly_to_mpq(ctx, back[0], &len, parse(ctx, plane, "y")) == PK_UNSUPPORTED);

    len = 3;
    f = parse(ctx, integers, "5 - 2^200 x^2");
    OK(pk_poly_to_mpz(ctx, whole[0], &len, f));
    CHECK(!mpz_cmp_ui(whole[0], 5) && !mpz_sgn(whole[1]) && mpz_sgn(whole[2]) < 0 && mpz_sizeinbase(whole[2], 2) == 201);
    CHECK(pk_poly_from_mpz(ctx, &g, integers, whole[0], 3) == PK_OK && pk_poly_equal(f, g));
    CHECK(pk_poly_from_mpz(ctx, &g, integers, NULL, 0) == PK_OK && pk_poly_to_mpz(ctx, whole[0], &len, g) == PK_OK && len == 0);
    CHECK(pk_poly_from_mpz(ctx, &g, integers, NULL, 1) == PK_INVALID_ARGUMENT);
    CHECK(pk_poly_to_mpz(ctx, whole[0], NULL, f) == PK_INVALID_ARGUMENT);

    for (size_t i = 0; i < 3; i++) mpq_clears(given[i], back[i], NULL), mpz_clear(whole[i]);
    pk_context_free(ctx);
    return 0;
}
