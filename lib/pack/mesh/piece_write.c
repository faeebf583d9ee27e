/* Writes the stream that runtime/piece.c reads. It is walked twice: first to find the best order
 * or width for each kind of value, then to write. */
#include "pack/mesh/mesh.h"

#include "base/intern.h"
#include "mbj_bits.h"

#include <stdlib.h>
#include <string.h>

enum { ORDER_COUNT = 1 << MBJ_PIECE_PARAMETER_BITS, USUAL_ORDER = 3 };

typedef struct {
    const Encoded *encoded;
    const Piece *piece;
    EncodedPiece *out;
    int32_t (*values)[PIECE_VALUES];
    uint32_t *twins; /* 1 + the latest earlier vertex with the same position, or 0 */

    BitWriter bits;
    uint32_t orders[MBJ_PIECE_PARAMETERS];
    uint64_t costs[MBJ_PIECE_PARAMETERS][ORDER_COUNT];

    bool *is_written;
    uint32_t *last_uses; /* 1 + the vertex's latest index in this level of detail, or 0 */
    uint32_t written_count;
    uint32_t index_count;
    uint32_t run;
    uint32_t neighbours[3];
} PieceWriter;

static void put_code(PieceWriter *writer, uint32_t parameter, uint32_t value) {
    bits_put_code(&writer->bits, value, writer->orders[parameter]);
    for (uint32_t order = 0; order < ORDER_COUNT; order++) {
        writer->costs[parameter][order] += code_length(value, order);
    }
}

static void put_old_vertex(PieceWriter *writer, uint32_t parameter, uint32_t vertex) {
    uint32_t count = writer->piece->vertex_count;
    uint32_t back = writer->index_count + 1 - writer->last_uses[vertex];
    uint64_t scaled = back >> USUAL_ORDER;
    if (writer->last_uses[vertex] != 0 && scaled * scaled < count) {
        put_code(writer, parameter, back);
    } else {
        put_code(writer, parameter, 0);
        bits_put_below(&writer->bits, vertex, count);
    }
}

/* Writes a width in unary, counted from its parameter. Returns it, or the parameter if more. */
static uint32_t put_width(PieceWriter *writer, uint32_t parameter, uint32_t needed,
                          uint32_t field_count) {
    for (uint32_t least = 0; least < ORDER_COUNT; least++) {
        uint32_t width = needed > least ? needed : least;
        writer->costs[parameter][least] += width - least + field_count * width;
    }
    uint32_t least = writer->orders[parameter];
    uint32_t zeros = needed > least ? needed - least : 0;
    bits_put(&writer->bits, 1U << zeros, zeros + 1);
    return least + zeros;
}

static void put_predicted(PieceWriter *writer, uint32_t parameter, uint32_t vertex, uint32_t first,
                          uint32_t end) {
    if (writer->written_count == 0) {
        return;
    }
    const uint32_t *near = writer->neighbours;
    int16_t steps[PIECE_VALUES]; /* the reader's sums wrap at 16 bits too */
    uint32_t all_bits = 0;
    for (uint32_t i = first; i < end; i++) {
        int32_t predicted =
            writer->values[near[0]][i] + writer->values[near[1]][i] - writer->values[near[2]][i];
        steps[i] =
            (int16_t)((writer->values[vertex][i] - predicted) / (int32_t)writer->out->step[i]);
        all_bits |= zigzag(steps[i]);
    }
    uint32_t width = put_width(writer, parameter, mbj_bit_length(all_bits), end - first);
    for (uint32_t i = first; i < end; i++) {
        bits_put(&writer->bits, (uint32_t)steps[i] + (1U << width) / 2, width);
    }
}

/* Returns the earlier vertex that this one is most like. */
static uint32_t put_position(PieceWriter *writer, uint32_t vertex, bool by_edge) {
    const PackVertex *vertices = writer->piece->vertices;
    bool is_twin = writer->twins[vertex] != 0;
    uint32_t like = is_twin ? writer->twins[vertex] - 1 : writer->neighbours[0];
    bits_put(&writer->bits, is_twin, 1);
    if (is_twin) {
        put_old_vertex(writer, MBJ_ORDER_TWIN, like);
    } else {
        put_predicted(writer, MBJ_WIDTH_POSITION + by_edge, vertex, 0, 3);
    }
    if (writer->encoded->normal_mode == MBJ_NORMALS_TABLE) {
        bool is_same = is_twin && vertices[like].normal == vertices[vertex].normal;
        bits_put(&writer->bits, is_same, is_twin);
        bits_put(&writer->bits, vertices[vertex].normal, is_same ? 0 : 8);
    }
    return like;
}

static uint32_t byte_difference(int difference) {
    return zigzag(((difference + 128) & UINT8_MAX) - 128);
}

static void put_color(PieceWriter *writer, uint32_t vertex, uint32_t like) {
    static const uint8_t black[4] = {0};
    const uint8_t *color = writer->piece->vertices[vertex].color;
    const uint8_t *base = writer->written_count ? writer->piece->vertices[like].color : black;
    bool differs = memcmp(color, base, sizeof black) != 0;
    bits_put(&writer->bits, differs, 1);
    if (differs) {
        int green = color[1] - base[1];
        put_code(writer, MBJ_ORDER_GREEN, byte_difference(green));
        put_code(writer, MBJ_ORDER_RED_BLUE, byte_difference(color[0] - base[0] - green));
        put_code(writer, MBJ_ORDER_RED_BLUE, byte_difference(color[2] - base[2] - green));
        bits_put_code(&writer->bits, byte_difference(color[3] - base[3]), 0);
    }
}

static void put_new_vertex(PieceWriter *writer, uint32_t vertex, bool by_edge) {
    const Encoded *encoded = writer->encoded;
    const Piece *piece = writer->piece;
    const FixedPoint *point = &encoded->points[piece->vertices[vertex].point];
    bool changes_run = piece->vertex_runs[vertex] != writer->run;
    writer->run = piece->vertex_runs[vertex];
    bits_put(&writer->bits, changes_run, piece->run_count > 1);
    if (changes_run) {
        bits_put_below(&writer->bits, writer->run, piece->run_count);
    }

    uint32_t like = writer->neighbours[0];
    if (encoded->model->kind == MODEL_VERTEX) {
        bits_put_below(&writer->bits, point->coded_point, encoded->point_count);
    } else {
        like = put_position(writer, vertex, by_edge);
    }
    put_predicted(writer, MBJ_WIDTH_UV + by_edge, vertex, 3, PIECE_VALUES);
    if (encoded->flags & MBJ_HAS_COLORS) {
        put_color(writer, vertex, like);
    }
    for (uint32_t i = 1; i < point->influence_count; i++) {
        uint32_t width = encoded->weight_bits;
        bits_put(&writer->bits, (uint32_t)point->weights[i] >> (MBJ_WEIGHT_BITS - width), width);
    }
    if (encoded->flags & MBJ_HAS_UV_CYCLES) {
        bits_put_code(&writer->bits, piece->vertices[vertex].uv_cycle, 0);
    }
    writer->is_written[vertex] = true;
    writer->written_count++;
}

/* `faces` starts with the level of detail's first. */
static void put_face(PieceWriter *writer, const PackFace *faces, const PackFace *face) {
    bool by_edge = face->edge_back > 0;
    bool is_far = face->edge_back >= MBJ_FAR_EDGE;
    bits_put(&writer->bits, is_far ? MBJ_FAR_EDGE : face->edge_back, MBJ_EDGE_BITS);
    if (is_far) {
        put_code(writer, MBJ_ORDER_EDGE, face->edge_back - MBJ_FAR_EDGE);
    }
    if (by_edge) {
        uint32_t shared = writer->index_count - face->edge_back;
        writer->neighbours[0] = face->vertices[0];
        writer->neighbours[1] = face->vertices[1];
        writer->neighbours[2] = faces[shared / 3].vertices[(shared + 2) % 3];
    }
    for (int c = 0; c < 3; c++) {
        uint32_t vertex = face->vertices[c];
        if (!by_edge || c == 2) {
            bits_put(&writer->bits, !writer->is_written[vertex], 1);
            if (writer->is_written[vertex]) {
                put_old_vertex(writer, MBJ_ORDER_REUSE, vertex);
            } else {
                put_new_vertex(writer, vertex, by_edge);
            }
            writer->neighbours[0] = writer->neighbours[1] = writer->neighbours[2] = vertex;
        }
        writer->last_uses[vertex] = ++writer->index_count;
    }
}

static void put_runs(PieceWriter *writer) {
    const Encoded *encoded = writer->encoded;
    uint32_t lod_count = encoded->model->lod_count;
    bits_put_number(&writer->bits, writer->piece->run_count);
    for (uint32_t r = 0; r < writer->piece->run_count; r++) {
        const Run *run = &writer->piece->runs[r];
        bits_put_number(&writer->bits, run->count);
        bits_put_below(&writer->bits, lod_count - 1 - run->key.finer_lods, lod_count);
        if (encoded->flags & MBJ_HAS_WEIGHTS) {
            bits_put_below(&writer->bits, run->key.influence_count - 1U, MAX_INFLUENCES);
        }
        uint32_t least_slot = writer->out->first_slot;
        for (uint32_t i = 0; i < run->key.influence_count; i++) {
            bits_put_code(&writer->bits, run->key.slots[i] - least_slot, 1);
            least_slot = run->key.slots[i] + 1U;
        }
    }
}

static void put_piece(PieceWriter *writer) {
    const Piece *piece = writer->piece;
    memset(writer->is_written, 0, piece->vertex_count * sizeof *writer->is_written);
    writer->written_count = writer->run = 0;
    for (int i = 0; i < MBJ_PIECE_PARAMETERS; i++) {
        bits_put(&writer->bits, writer->orders[i], MBJ_PIECE_PARAMETER_BITS);
    }
    put_runs(writer);
    const PackFace *faces = piece->faces;
    for (uint32_t lod = 0; lod < writer->encoded->model->lod_count; lod++) {
        uint32_t count = 0;
        while (faces + count < piece->faces + piece->face_count && faces[count].lod == lod) {
            count++;
        }
        bits_put_number(&writer->bits, count);
        memset(writer->last_uses, 0, piece->vertex_count * sizeof *writer->last_uses);
        writer->index_count = 0;
        for (uint32_t f = 0; f < count; f++) {
            put_face(writer, faces, &faces[f]);
        }
        faces += count;
    }
}

/* Leaves what depends on the piece's place out of its stream, so that equal pieces share one. */
static void find_placement(PieceWriter *writer, const EncodedPart *part) {
    const Piece *piece = writer->piece;
    EncodedPiece *out = writer->out;
    for (uint32_t v = 0; v < piece->vertex_count; v++) {
        const PackVertex *vertex = &piece->vertices[v];
        for (int axis = 0; axis < 3; axis++) {
            writer->values[v][axis] = writer->encoded->points[vertex->point].position[axis];
        }
        writer->values[v][3] = vertex->uv[0] - part->uv_origin[0];
        writer->values[v][4] = vertex->uv[1] - part->uv_origin[1];
    }
    for (int i = 0; i < PIECE_VALUES; i++) {
        int32_t start = writer->values[piece->faces[0].vertices[0]][i];
        for (uint32_t v = 0; v < piece->vertex_count; v++) {
            uint32_t distance = (uint32_t)abs(writer->values[v][i] - start);
            out->step[i] = greatest_common_divisor(distance, out->step[i]);
        }
        out->start[i] = (uint16_t)start;
        out->step[i] += out->step[i] == 0;
    }
    out->first_slot = UINT8_MAX;
    for (const Run *run = piece->runs; run < piece->runs + piece->run_count; run++) {
        out->first_slot = run->key.slots[0] < out->first_slot ? run->key.slots[0] : out->first_slot;
    }
}

static void find_twins(PieceWriter *writer, Arena *arena) {
    const Piece *piece = writer->piece;
    Interner positions = {.arena = arena};
    for (uint32_t i = 0; i < 3 * piece->face_count; i++) {
        uint32_t v = piece->faces[i / 3].vertices[i % 3];
        if (!writer->is_written[v]) {
            uint32_t number = intern(&positions, writer->values[v], 3 * sizeof(int32_t), NULL);
            writer->twins[v] = positions.entries[number].value;
            positions.entries[number].value = v + 1;
            writer->is_written[v] = true;
        }
    }
}

static void choose_orders(PieceWriter *writer) {
    put_piece(writer);
    for (int i = 0; i < MBJ_PIECE_PARAMETERS; i++) {
        for (uint32_t order = 1; order < ORDER_COUNT; order++) {
            if (writer->costs[i][order] < writer->costs[i][writer->orders[i]]) {
                writer->orders[i] = order;
            }
        }
    }
    bool has_weights = writer->encoded->flags & MBJ_HAS_WEIGHTS;
    writer->orders[MBJ_PIECE_WEIGHT_BITS] = has_weights ? writer->encoded->weight_bits : 0;
}

void write_piece(Encoded *encoded, const Piece *piece, EncodedPart *part) {
    Arena *scratch = encoded->job->scratch;
    PieceWriter writer = {.encoded = encoded, .piece = piece};
    writer.out = ARENA_PUSH(encoded->arena, part->pieces, part->piece_count);
    writer.out->source_piece = piece->faces[0].source->piece;
    writer.values = arena_alloc(scratch, piece->vertex_count, sizeof *writer.values);
    writer.twins = ARENA_NEW(scratch, uint32_t, piece->vertex_count);
    writer.is_written = ARENA_NEW(scratch, bool, piece->vertex_count);
    writer.last_uses = ARENA_NEW(scratch, uint32_t, piece->vertex_count);
    find_placement(&writer, part);
    find_twins(&writer, scratch);
    choose_orders(&writer);

    writer.bits = (BitWriter){.bytes = {.arena = scratch}};
    put_piece(&writer);
    Bytes stream = buffer_bytes(&writer.bits.bytes);
    writer.out->stream =
        (Bytes){arena_copy(encoded->arena, stream.data, stream.size, 1), stream.size};
}
