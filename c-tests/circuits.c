/* Circuits, programs, and a parallel-for of the host's own. */
#include "check.h"

typedef struct {
    char bytes[1 << 16];
    size_t len;
} Sink;

static void keep(void *data, const uint8_t *bytes, size_t len) {
    Sink *sink = data;
    if (sink->len + len < sizeof sink->bytes) memcpy(sink->bytes + sink->len, bytes, len);
    sink->len += len;
}

/* Any order will do, so this goes backwards. It counts its calls. */
static void backwards(void *data, size_t count, void (*body)(void *, size_t), void *argument) {
    ++*(size_t *)data;
    while (count-- > 0) body(argument, count);
}

static int circuits(pk_context *ctx, const pk_ring *ring) {
    static Sink file, graph;
    pk_circuit *built, *loaded;
    pk_results *results;
    pk_chain *chain;
    size_t calls = 0;
    const pk_poly *operands[] = {parse(ctx, ring, "(x^3 + x)^2 + 5"), parse(ctx, ring, "x^6 + x")};
    OK(pk_circuit_build(ctx, &built, ring, PK_DESIGN_OUTER, 6, 2));
    OK(pk_circuit_export(ctx, keep, &file, built, PK_EXPORT_FILE));
    CHECK(file.len < sizeof file.bytes);
    CHECK(pk_circuit_load(ctx, &loaded, (uint8_t *)file.bytes, file.len - 1) == PK_SYNTAX && !loaded);
    OK(pk_circuit_load(ctx, &loaded, (uint8_t *)file.bytes, file.len));
    CHECK(pk_circuit_gates(loaded) == pk_circuit_gates(built) && pk_circuit_depth(loaded) > 10 && pk_circuit_arity(loaded) == 1);
    OK(pk_circuit_evaluate(ctx, &results, loaded, operands, 2));
    CHECK(prints(ctx, pk_polys_poly(pk_results_polys(results, 0), 1), "x^3 + x"));
    CHECK(pk_results_len(results) == 2 && pk_polys_len(pk_results_polys(results, 1)) == 0 && !pk_results_polys(results, 2));
    OK(pk_circuit_export(ctx, keep, &graph, loaded, PK_EXPORT_DOT));
    CHECK(!strncmp(graph.bytes, "digraph", 7));
    pk_results_free(ctx, results);
    pk_circuit_free(ctx, built);

    OK(pk_context_set_parallel_for(ctx, backwards, &calls, 4));
    CHECK(pk_decompose_with(ctx, &chain, operands[0], PK_ALGORITHM_YUN) == PK_INVALID_ARGUMENT);
    OK(pk_decompose_with(ctx, &chain, operands[0], PK_ALGORITHM_PARALLEL));
    CHECK(calls == 1 && prints(ctx, pk_chain_poly(chain, 0), "x^2 + 5"));
    operands[0] = parse(ctx, pk_circuit_ring(loaded), "(x^8 + x)^8");
    OK(pk_circuit_build(ctx, &built, ring, PK_DESIGN_OUTER, 64, 8));
    OK(pk_circuit_evaluate(ctx, &results, built, operands, 1));
    CHECK(calls > 1 && prints(ctx, pk_polys_poly(pk_results_polys(results, 0), 1), "x^8 + x"));
    CHECK(pk_context_set_option(ctx, PK_OPTION_THREADS, 0) == PK_INVALID_ARGUMENT);
    OK(pk_context_set_option(ctx, PK_OPTION_THREADS, 1));
    return 0;
}

static int programs(pk_context *ctx, const pk_ring *ring) {
    static Sink text;
    pk_program *f, *inner;
    pk_chain *outer;
    CHECK(pk_program_from_text(ctx, &f, ring, "f = f + 1") == PK_SYNTAX && pk_context_error_offset(ctx) == 4);
    OK(pk_program_from_text(ctx, &f, ring, "u = x*y + 1\nf = u^3 + u"));
    OK(pk_program_decompose(ctx, &outer, &inner, f));
    CHECK(pk_chain_len(outer) == 1 && pk_poly_len(pk_chain_poly(outer, 0)) == 4);
    CHECK(pk_circuit_arity(pk_program_circuit(inner)) == 2);
    char name[4];
    size_t len = sizeof name;
    OK(pk_program_variable(ctx, name, &len, inner, 1));
    CHECK(len == 2 && !strcmp(name, "y") && pk_program_variable(ctx, name, &len, inner, 2) == PK_INVALID_ARGUMENT);
    CHECK(pk_context_peak_bytes(ctx) > pk_context_bytes_in_use(ctx));
    pk_context_reset_peak(ctx);
    CHECK(pk_context_peak_bytes(ctx) == pk_context_bytes_in_use(ctx));
    OK(pk_program_to_text(ctx, keep, &text, inner));
    pk_program_free(ctx, f);
    OK(pk_program_from_text(ctx, &f, ring, text.bytes));
    OK(pk_program_decompose(ctx, &outer, &inner, f));
    CHECK(pk_chain_len(outer) == 0 && !inner);
    return 0;
}

int main(void) {
    pk_context *ctx;
    pk_ring *ring;
    OK(pk_context_new(&ctx));
    int failed = pk_ring_zp(ctx, &ring, 65521) || circuits(ctx, ring) || programs(ctx, ring);
    pk_context_free(ctx);
    return failed;
}
