/* Inexact coefficients: each operation, the evidence, and bad input. */
#include "check.h"

#include <math.h>

static bool is_near(double value, double expected) { return value - expected < 1e-5 && expected - value < 1e-5; }

static int gcd_in_two_variables(pk_context *ctx) {
    const char *text = "(x + I*y + 0.1)(x - y); (x + I*y + 0.1)(x*y + 3)";
    pk_inexact *f, *g;
    pk_fit *fit;
    uint32_t exponents[6];
    double re[3], im[3];
    size_t len = 0;
    OK(pk_inexact_from_text(ctx, &f, text, 0));
    OK(pk_inexact_from_text(ctx, &g, text, 1));
    OK(pk_inexact_gcd(ctx, &fit, f, g, 1e-10, PK_TOLERANCE_NORM));
    CHECK(pk_inexact_to_terms(ctx, NULL, NULL, NULL, &len, pk_fit_head(fit)) == PK_BUFFER_TOO_SMALL && len == 3);
    OK(pk_inexact_to_terms(ctx, exponents, re, im, &len, pk_fit_head(fit)));
    CHECK(is_near(re[0], 0.1) && is_near(im[1], 1) && re[2] == 1 && exponents[3] == 1 && exponents[4] == 1);
    CHECK(pk_fit_len(fit) == 2 && pk_inexact_variables(pk_fit_poly(fit, 1)) == 2 && !pk_fit_poly(fit, 2));
    CHECK(pk_fit_evidence(fit, PK_EVIDENCE_BACKWARD_ERROR) < 1e-15 && pk_fit_evidence(fit, PK_EVIDENCE_CONDITION) < 100);
    CHECK(pk_fit_evidence(fit, PK_EVIDENCE_TOLERANCE) == (double)1e-10 && isnan(pk_fit_evidence(fit, -1)));
    pk_fit_free(ctx, fit);
    pk_inexact_free(ctx, f);
    pk_inexact_free(ctx, g);
    return 0;
}

static void count_bytes(void *total, const uint8_t *bytes, size_t len) {
    (void)bytes;
    *(size_t *)total += len;
}

static int transfer_function(pk_context *ctx) {
    /* (x + 2) / ((x - 1/3)^2 (x + 2)), to six digits. */
    const double above[] = {2, 1}, below[] = {0.222222, -1.22222, 1.33333, 1};
    pk_inexact *n, *d;
    pk_fit *fit;
    double re, im;
    size_t roots_alone = 0, with_zeros = 0;
    OK(pk_inexact_from_terms(ctx, &n, 1, NULL, above, NULL, LENGTH(above)));
    OK(pk_inexact_from_terms(ctx, &d, 1, NULL, below, NULL, LENGTH(below)));
    OK(pk_inexact_squarefree(ctx, &fit, d, 5e-6, PK_TOLERANCE_NORM, PK_ALGORITHM_ASFF2));
    CHECK(pk_fit_len(fit) == 2 && pk_fit_power(fit, 1) == 2);
    OK(pk_inexact_roots(ctx, &fit, d, 5e-6, PK_TOLERANCE_EACH));
    OK(pk_fit_number(ctx, &re, &im, fit, 1));
    CHECK(is_near(re, 1.0 / 3) && im == 0 && pk_fit_power(fit, 1) == 2);
    CHECK(pk_fit_radius(fit, 1) > 0 && pk_fit_radius(fit, 1) < 1e-4 && pk_fit_evidence(fit, PK_EVIDENCE_CONTESTED) == 0);
    CHECK(pk_fit_number(ctx, &re, &im, fit, 2) == PK_INVALID_ARGUMENT);
    OK(pk_inexact_factor(ctx, &fit, d, 5e-6, PK_TOLERANCE_EACH));
    CHECK(pk_fit_len(fit) == 2 && pk_fit_power(fit, 1) == 2);
    OK(pk_inexact_plot(ctx, count_bytes, &roots_alone, d, NULL, 5e-6, PK_TOLERANCE_EACH));
    OK(pk_inexact_plot(ctx, count_bytes, &with_zeros, n, d, 5e-6, PK_TOLERANCE_EACH));
    CHECK(0 < roots_alone && roots_alone < with_zeros);
    CHECK(pk_inexact_plot(ctx, NULL, NULL, n, d, 5e-6, PK_TOLERANCE_EACH) == PK_INVALID_ARGUMENT);
    OK(pk_inexact_cancel(ctx, &fit, n, d, 5e-6, PK_TOLERANCE_EACH));
    CHECK(pk_fit_len(fit) == 1 && pk_fit_power(fit, 0) == -2);
    OK(pk_inexact_apart(ctx, &fit, n, d, 5e-6, PK_TOLERANCE_EACH));
    OK(pk_fit_number(ctx, &re, &im, fit, pk_fit_len(fit) - 1));
    CHECK(is_near(re, 1) && pk_fit_power(fit, pk_fit_len(fit) - 1) == 2);
    CHECK(pk_inexact_roots(ctx, &fit, d, 0, PK_TOLERANCE_EACH) == PK_INVALID_ARGUMENT && !fit);
    CHECK(pk_inexact_roots(ctx, &fit, d, 1e-6, 2) == PK_INVALID_ARGUMENT);
    CHECK(pk_inexact_roots(ctx, &fit, d, 1e-20, PK_TOLERANCE_NORM) == PK_UNDECIDED);
    CHECK(pk_inexact_gcd(ctx, &fit, n, NULL, 1e-6, PK_TOLERANCE_NORM) == PK_INVALID_ARGUMENT);
    return 0;
}

static int bad_coefficients(pk_context *ctx) {
    const double values[] = {1, NAN};
    const uint32_t huge[] = {UINT32_MAX};
    pk_inexact *f;
    CHECK(pk_inexact_from_terms(ctx, &f, 1, NULL, values, NULL, 2) == PK_INVALID_ARGUMENT && !f);
    CHECK(pk_inexact_from_terms(ctx, &f, 2, NULL, values, NULL, 1) == PK_INVALID_ARGUMENT);
    CHECK(pk_inexact_from_terms(ctx, &f, 1, huge, values, NULL, 1) == PK_LIMIT);
    CHECK(pk_inexact_from_text(ctx, &f, "x + 1", 1) == PK_INVALID_ARGUMENT);
    return 0;
}

int main(void) {
    pk_context *ctx;
    OK(pk_context_new(&ctx));
    int failed = gcd_in_two_variables(ctx) || transfer_function(ctx) || bad_coefficients(ctx);
    pk_context_free(ctx);
    return failed;
}
