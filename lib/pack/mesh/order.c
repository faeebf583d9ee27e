/* Orders a piece: triangles for the vertex cache, and vertices into runs, by first use. */
#include "pack/mesh/mesh.h"

#include "base/intern.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ORDERED_FACES = 256 }; /* at one vertex */

/* Copies out the piece's own vertices, so that nothing later depends on the rest of the model. */
static void gather_vertices(Arena *arena, PartMesh mesh, uint32_t *numbers, Piece *piece) {
    piece->faces = ARENA_COPY(arena, PackFace, mesh.faces, mesh.face_count);
    piece->face_count = mesh.face_count;
    for (uint32_t i = 0; i < 3 * mesh.face_count; i++) {
        uint32_t *vertex = &piece->faces[i / 3].vertices[i % 3];
        if (numbers[*vertex] == 0) {
            *ARENA_PUSH(arena, piece->vertices, piece->vertex_count) = mesh.vertices[*vertex];
            numbers[*vertex] = piece->vertex_count;
        }
        *vertex = numbers[*vertex] - 1;
    }
    for (uint32_t i = 0; i < 3 * mesh.face_count; i++) {
        numbers[mesh.faces[i / 3].vertices[i % 3]] = 0;
    }
}

/* meshoptimizer's time grows with the square of the faces at a vertex, so those around a crowded
 * one go last, in the source's order. Returns how many come before them. */
static uint32_t set_aside_crowded(Arena *arena, PackFace *faces, uint32_t count,
                                  uint32_t vertex_count) {
    uint32_t *face_counts = ARENA_NEW(arena, uint32_t, vertex_count);
    for (uint32_t i = 0; i < 3 * count; i++) {
        face_counts[faces[i / 3].vertices[i % 3]]++;
    }
    PackFace *crowded = NULL;
    uint32_t kept = 0, crowded_count = 0;
    for (uint32_t f = 0; f < count; f++) {
        bool is_crowded = false;
        for (int c = 0; c < 3; c++) {
            is_crowded |= face_counts[faces[f].vertices[c]] > MOST_ORDERED_FACES;
        }
        if (is_crowded) {
            *ARENA_PUSH(arena, crowded, crowded_count) = faces[f];
        } else {
            faces[kept++] = faces[f];
        }
    }
    for (uint32_t f = 0; f < crowded_count; f++) {
        faces[kept + f] = crowded[f];
    }
    return kept;
}

/* meshoptimizer returns indices alone, so each face is found again by them. Faces with the same
 * indices wait in a list. */
static void order_for_cache(Arena *arena, PackFace *faces, uint32_t count, uint32_t vertex_count) {
    unsigned *indices = ARENA_NEW(arena, unsigned, 3 * (size_t)count);
    uint32_t *next_alike = ARENA_NEW(arena, uint32_t, count);
    const PackFace *before = ARENA_COPY(arena, PackFace, faces, count);
    Interner by_indices = {.arena = arena};
    for (uint32_t f = count; f-- > 0;) {
        memcpy(indices + 3 * f, faces[f].vertices, sizeof faces[f].vertices);
        uint32_t number = intern(&by_indices, faces[f].vertices, sizeof faces[f].vertices, NULL);
        next_alike[f] = by_indices.entries[number].value;
        by_indices.entries[number].value = f;
    }
    unsigned *ordered = ARENA_NEW(arena, unsigned, 3 * (size_t)count);
    /* meshoptimizer throws if it cannot have its few words for each vertex and index. */
    arena_expect(arena, (vertex_count + 3 * (size_t)count) * 4 * sizeof(unsigned));
    meshopt_optimizeVertexCacheStrip(ordered, indices, 3 * (size_t)count, vertex_count);
    for (uint32_t f = 0; f < count; f++) {
        Interned *entry = intern_find(&by_indices, ordered + 3 * f, sizeof faces[f].vertices);
        faces[f] = before[entry->value];
        entry->value = next_alike[entry->value];
    }
}

static RunKey run_key(const Encoded *encoded, const EncodedPart *part, const PackVertex *vertex,
                      uint32_t coarsest_lod) {
    const FixedPoint *point = &encoded->points[vertex->point];
    RunKey key = {.finer_lods = (uint8_t)(encoded->model->lod_count - 1 - coarsest_lod),
                  .influence_count = (uint8_t)point->influence_count};
    for (uint32_t i = 0, slot = 0; i < point->influence_count; i++) {
        while (part->joints[slot] != point->joints[i]) {
            slot++;
        }
        key.slots[i] = (uint8_t)slot;
    }
    return key;
}

typedef struct {
    RunKey key;
    uint32_t first_use;
    uint32_t vertex;
} Placed;

static int compare_placed(const void *left, const void *right) {
    const Placed *a = left;
    const Placed *b = right;
    int by_key = memcmp(&a->key, &b->key, sizeof a->key);
    return by_key ? by_key : (a->first_use > b->first_use) - (a->first_use < b->first_use);
}

static void number_by_runs(const Encoded *encoded, const EncodedPart *part, Piece *piece) {
    Arena *arena = encoded->job->scratch;
    Placed *placed = ARENA_NEW(arena, Placed, piece->vertex_count);
    uint32_t *coarsest_lods = ARENA_NEW(arena, uint32_t, piece->vertex_count);
    for (uint32_t i = 3 * piece->face_count; i-- > 0;) {
        const PackFace *face = &piece->faces[i / 3];
        uint32_t v = face->vertices[i % 3];
        placed[v].first_use = i;
        coarsest_lods[v] = face->lod > coarsest_lods[v] ? face->lod : coarsest_lods[v];
    }
    for (uint32_t v = 0; v < piece->vertex_count; v++) {
        placed[v].vertex = v;
        placed[v].key = run_key(encoded, part, &piece->vertices[v], coarsest_lods[v]);
    }
    qsort(placed, piece->vertex_count, sizeof *placed, compare_placed);

    const PackVertex *before = piece->vertices;
    uint32_t *new_numbers = ARENA_NEW(arena, uint32_t, piece->vertex_count);
    piece->vertices = ARENA_NEW(arena, PackVertex, piece->vertex_count);
    piece->vertex_runs = ARENA_NEW(arena, uint32_t, piece->vertex_count);
    for (uint32_t v = 0; v < piece->vertex_count; v++) {
        if (v == 0 || memcmp(&placed[v].key, &placed[v - 1].key, sizeof(RunKey)) != 0) {
            ARENA_PUSH(arena, piece->runs, piece->run_count)->key = placed[v].key;
        }
        piece->runs[piece->run_count - 1].count++;
        piece->vertex_runs[v] = piece->run_count - 1;
        piece->vertices[v] = before[placed[v].vertex];
        new_numbers[placed[v].vertex] = v;
    }
    for (uint32_t i = 0; i < 3 * piece->face_count; i++) {
        uint32_t *vertex = &piece->faces[i / 3].vertices[i % 3];
        *vertex = new_numbers[*vertex];
    }
}

/* Turns each face so that it starts with the most recent edge that it shares, if any. */
static void turn_faces(Arena *arena, PackFace *faces, uint32_t count) {
    Interner edges = {.arena = arena};
    for (uint32_t f = 0; f < count; f++) {
        PackFace face = faces[f];
        uint32_t latest = 0;
        for (uint32_t c = 0; c < 3; c++) {
            uint32_t reversed[2] = {face.vertices[(c + 1) % 3], face.vertices[c]};
            const Interned *shared = intern_find(&edges, reversed, sizeof reversed);
            if (shared && shared->value > latest) {
                latest = shared->value;
                faces[f].first_corner = c;
            }
        }
        faces[f].edge_back = latest ? 3 * f + 1 - latest : 0;
        for (uint32_t c = 0; c < 3; c++) {
            faces[f].vertices[c] = face.vertices[(faces[f].first_corner + c) % 3];
        }
        for (uint32_t c = 0; c < 3; c++) {
            uint32_t edge[2] = {faces[f].vertices[c], faces[f].vertices[(c + 1) % 3]};
            uint32_t number = intern(&edges, edge, sizeof edge, NULL);
            edges.entries[number].value = 3 * f + c + 1;
        }
    }
}

Piece order_piece(const Encoded *encoded, const EncodedPart *part, PartMesh faces,
                  uint32_t *numbers) {
    Arena *arena = encoded->job->scratch;
    Piece piece = {0};
    gather_vertices(arena, faces, numbers, &piece);
    for (uint32_t first = 0, end = 0; first < piece.face_count; first = end) {
        while (end < piece.face_count && piece.faces[end].lod == piece.faces[first].lod) {
            end++;
        }
        ArenaMark mark = arena_mark(arena);
        PackFace *lod_faces = piece.faces + first;
        uint32_t ordered = set_aside_crowded(arena, lod_faces, end - first, piece.vertex_count);
        order_for_cache(arena, lod_faces, ordered, piece.vertex_count);
        turn_faces(arena, lod_faces, end - first);
        arena_rewind(arena, mark);
    }
    number_by_runs(encoded, part, &piece);
    return piece;
}
