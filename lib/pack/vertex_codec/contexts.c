/* Clusters points by how their residuals are distributed (k-means, with bits as the distance), and
 * makes an entropy table for each cluster. */
#include "pack/vertex_codec/encoder.h"

#include <string.h>

/* A context costs 512 bytes of work memory, so small models get few. */
enum { SYMBOLS_PER_CONTEXT = 6000, ROUNDS = 6 };

typedef uint32_t Counts[MBJ_SYMBOL_COUNT];

/* Each point has two sets of counts: in keys that start a group, and in the others. */
static Counts *count_symbols(const VertexEncoder *encoder) {
    Counts *counts = arena_alloc(encoder->encoded->job->scratch, 2 * (size_t)encoder->point_count,
                                 sizeof(Counts));
    for (size_t p = 0; p < encoder->point_count; p++) {
        for (size_t k = 0; k < encoder->key_count; k++) {
            uint8_t symbol = encoder->residuals[p * encoder->key_count + k].symbol;
            counts[2 * p + encoder->keys[k].continues][symbol]++;
        }
    }
    return counts;
}

static uint8_t *context_of(VertexEncoder *encoder, uint32_t member) {
    return &encoder->points[member / 2].predictor.contexts[member % 2];
}

/* A first guess, spread over the logarithm of the mean symbol. */
static uint8_t guess_context(const Counts counts, uint32_t context_count) {
    double sum = 0;
    double total = 1e-9;
    for (uint32_t symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
        sum += symbol * counts[symbol];
        total += counts[symbol];
    }
    double place = (log2(sum / total + 0.02) + 4) / 7 * context_count;
    return (uint8_t)fmin(fmax(place, 0), context_count - 1);
}

static void sum_members(VertexEncoder *encoder, Counts *members, Counts sums[MBJ_MAX_CONTEXTS]) {
    memset(sums, 0, MBJ_MAX_CONTEXTS * sizeof(Counts));
    for (uint32_t member = 0; member < 2 * encoder->point_count; member++) {
        for (int symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
            sums[*context_of(encoder, member)][symbol] += members[member][symbol];
        }
    }
}

static double total_of(const Counts counts) {
    double total = 0;
    for (int symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
        total += counts[symbol];
    }
    return total;
}

static void reassign(VertexEncoder *encoder, Counts *members, Counts *sums,
                     uint32_t context_count) {
    const double unseen = 0.01;
    double bits[MBJ_MAX_CONTEXTS][MBJ_SYMBOL_COUNT];
    for (uint32_t c = 0; c < context_count; c++) {
        double total = total_of(sums[c]) + unseen * MBJ_SYMBOL_COUNT;
        for (int symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
            bits[c][symbol] = log2(total / (sums[c][symbol] + unseen));
        }
    }
    for (uint32_t member = 0; member < 2 * encoder->point_count; member++) {
        double least = INFINITY;
        for (uint32_t c = 0; c < context_count; c++) {
            double cost = 0;
            for (int symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
                cost += members[member][symbol] * bits[c][symbol];
            }
            if (cost < least) {
                least = cost;
                *context_of(encoder, member) = (uint8_t)c;
            }
        }
    }
}

/* Every symbol in use gets a state, and each further state goes where it saves the most. */
static void share_states(const Counts counts, uint32_t *frequencies) {
    uint32_t given = 0;
    for (int symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
        frequencies[symbol] = counts[symbol] > 0;
        given += frequencies[symbol];
    }
    for (; given < MBJ_STATE_COUNT; given++) {
        int best = 0;
        for (int symbol = 1; symbol < MBJ_SYMBOL_COUNT; symbol++) {
            if (counts[symbol] / (frequencies[symbol] + 0.5) >
                counts[best] / (frequencies[best] + 0.5)) {
                best = symbol;
            }
        }
        frequencies[best]++;
    }
}

static void build_context(const Counts counts, Context *context) {
    uint8_t symbols[MBJ_STATE_COUNT] = {0};
    uint32_t filled[MBJ_SYMBOL_COUNT] = {0};
    share_states(counts, context->frequencies);
    for (uint32_t symbol = 0, spread = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
        context->firsts[symbol] = spread;
        for (uint32_t i = 0; i < context->frequencies[symbol]; i++, spread++) {
            symbols[spread * MBJ_STATE_SPREAD % MBJ_STATE_COUNT] = (uint8_t)symbol;
        }
    }
    for (uint32_t state = 0; state < MBJ_STATE_COUNT; state++) {
        uint8_t symbol = symbols[state];
        context->states[context->firsts[symbol] + filled[symbol]++] = (uint8_t)state;
    }
}

uint32_t choose_contexts(VertexEncoder *encoder, Context contexts[MBJ_MAX_CONTEXTS]) {
    uint32_t count = 1 + encoder->point_count * encoder->key_count / SYMBOLS_PER_CONTEXT;
    count = count < MBJ_MAX_CONTEXTS ? count : MBJ_MAX_CONTEXTS;
    Counts *members = count_symbols(encoder);
    Counts sums[MBJ_MAX_CONTEXTS];
    for (uint32_t member = 0; member < 2 * encoder->point_count; member++) {
        *context_of(encoder, member) = guess_context(members[member], count);
    }
    sum_members(encoder, members, sums);
    for (int round = 0; round < ROUNDS; round++) {
        reassign(encoder, members, sums, count);
        sum_members(encoder, members, sums);
    }
    for (uint32_t c = 0; c < count; c++) {
        build_context(sums[c], &contexts[c]);
    }
    return count;
}
