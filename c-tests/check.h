/* What the harnesses share. Each is a program that exits with 0, or prints the expectation that failed. */
#ifndef CHECK_H
#define CHECK_H

#include <polykern.h>
#include <stdio.h>
#include <string.h>

#define CHECK(condition)                                                    \
    do {                                                                    \
        if (!(condition)) {                                                 \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); \
            return 1;                                                       \
        }                                                                   \
    } while (0)
#define OK(call) CHECK((call) == PK_OK)
#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* The polynomial, or NULL. The context frees it in the end. */
static inline pk_poly *parse(pk_context *ctx, const pk_ring *ring, const char *text) {
    pk_poly *f;
    pk_poly_from_text(ctx, &f, ring, text);
    return f;
}

static inline bool prints(pk_context *ctx, const pk_poly *f, const char *expected) {
    char text[256];
    size_t len = sizeof text;
    return pk_poly_to_text(ctx, text, &len, f) == PK_OK && len == strlen(expected) + 1 && !strcmp(text, expected);
}

#endif
