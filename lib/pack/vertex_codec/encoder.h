/* The steps of the vertex animation codec. runtime/key.c is its other half. */
#ifndef PACK_VERTEX_CODEC_ENCODER_H
#define PACK_VERTEX_CODEC_ENCODER_H

#include "mbj_private.h"
#include "pack/encoded.h"

enum { MOST_CANDIDATES = 40 };

typedef struct {
    uint32_t frame; /* of the source */
    bool continues;
    int32_t centre[3]; /* boxes of 2^MBJ_BOX_SHIFT steps from the grid's origin */
} Keyframe;

typedef struct {
    uint32_t source;
    bool is_twin; /* it moves exactly as its first candidate does */
    uint32_t candidate_count;
    uint16_t candidates[MOST_CANDIDATES]; /* earlier points that it may be predicted from */

    uint32_t tap_count;
    mbj_predictor predictor;
} CodedPoint;

/* A residual as it is written: a symbol, and what picks among the symbol's vectors. */
typedef struct {
    uint8_t symbol;
    uint8_t pick;       /* of a near residual; the parity of a far one */
    uint16_t fields[3]; /* of a far residual */
} Residual;

typedef struct {
    Encoded *encoded;
    Keyframe *keys;
    uint32_t key_count;
    CodedPoint *points;
    uint32_t point_count;
    double radius; /* how far a decoded point may be from the source's, in steps */
    int32_t step;  /* of the lattice */

    /* Both are by point, then by key. */
    int16_t (*decoded)[3];
    Residual *residuals;
} VertexEncoder;

/* Sets `points` and their candidates, coarsest level of detail first. */
void order_points(VertexEncoder *encoder);

/* Picks the few candidates whose weighted mean is nearest to the target. `samples` has a row of
 * `length` values per candidate: how far it is from the target. `noise` is the squared error,
 * summed over a row, that costs nothing. Returns how many taps; `taps` index the candidates. */
uint32_t fit_taps(const double *samples, uint32_t candidate_count, uint32_t length, double noise,
                  uint32_t taps[MBJ_MAX_TAPS], int16_t weights[MBJ_MAX_TAPS]);

enum { NEAR_REACH = MBJ_NEAR_REACH, NEAR_SIDE = 2 * NEAR_REACH + 1 };

/* 1 + each short vector's place in the runtime's list, or 0. */
typedef struct {
    uint8_t places[NEAR_SIDE][NEAR_SIDE][NEAR_SIDE];
} Lattice;

void lattice_init(Lattice *lattice);

/* The cheapest lattice vector within `radius` of `wanted`, both in lattice steps. The radius must
 * be at least sqrt(5) / 2. */
Residual lattice_round(const Lattice *lattice, const double wanted[3], double radius,
                       int32_t vector[3]);

/* Bits that follow a symbol. */
uint32_t residual_bits(uint32_t symbol);

/* Sets each point's predictor, and all decoded positions and residuals. */
void predict_points(VertexEncoder *encoder);

typedef struct {
    uint32_t frequencies[MBJ_SYMBOL_COUNT];
    uint32_t firsts[MBJ_SYMBOL_COUNT]; /* into `states` */
    uint8_t states[MBJ_STATE_COUNT];   /* each symbol's, ascending */
} Context;

/* Groups points with like statistics, setting their contexts. Returns how many there are. */
uint32_t choose_contexts(VertexEncoder *encoder, Context contexts[MBJ_MAX_CONTEXTS]);

void write_keyframes(VertexEncoder *encoder);

#endif
