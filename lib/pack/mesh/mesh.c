/* Takes each of a model's parts through welding, splitting, ordering and writing. */
#include "pack/mesh/mesh.h"

#include "base/intern.h"
#include "pack/mesh/uvs.h"

#include <stdlib.h>

static int compare_numbers(uint32_t a, uint32_t b) {
    return (a > b) - (a < b);
}

static int compare_faces(const void *left, const void *right) {
    const PackFace *a = left;
    const PackFace *b = right;
    int order = compare_numbers(a->source->part, b->source->part);
    order = order ? order : compare_numbers(a->source->piece, b->source->piece);
    order = order ? order : compare_numbers(a->lod, b->lod);
    return order ? order : (a->source > b->source) - (a->source < b->source);
}

static PackFace *sorted_faces(Encoded *encoded, uint32_t *count) {
    const Model *model = encoded->model;
    size_t total = 0;
    for (uint32_t lod = 0; lod < model->lod_count; lod++) {
        total += model->lods[lod].triangle_count;
    }
    PackFace *faces = ARENA_NEW(encoded->job->scratch, PackFace, total);
    *count = 0;
    for (uint32_t lod = 0; lod < model->lod_count; lod++) {
        for (uint32_t t = 0; t < model->lods[lod].triangle_count; t++) {
            faces[(*count)++] = (PackFace){.source = &model->lods[lod].triangles[t], .lod = lod};
        }
    }
    qsort(faces, *count, sizeof *faces, compare_faces);
    return faces;
}

static uint32_t find_flags(const Encoded *encoded, const PackFace *faces, uint32_t count) {
    uint32_t flags = encoded->model->has_colors ? MBJ_HAS_COLORS : 0;
    for (uint32_t i = 0; i < 3 * count; i++) {
        const Corner *corner = &faces[i / 3].source->corners[i % 3];
        flags |= encoded->points[corner->point].influence_count > 1 ? MBJ_HAS_WEIGHTS : 0;
        flags |= corner->uv_cycle ? MBJ_HAS_UV_CYCLES : 0;
    }
    return flags;
}

static uint32_t *find_first_points(const Encoded *encoded) {
    uint32_t count = encoded->model->point_count;
    uint32_t *first_points = ARENA_NEW(encoded->job->scratch, uint32_t, count);
    ArenaMark mark = arena_mark(encoded->job->scratch);
    Interner seen = {.arena = encoded->job->scratch};
    for (uint32_t p = 0; p < count; p++) {
        bool is_new;
        uint32_t number = intern(&seen, &encoded->points[p], sizeof(FixedPoint), &is_new);
        if (is_new) {
            seen.entries[number].value = p;
        }
        first_points[p] = seen.entries[number].value;
    }
    arena_rewind(encoded->job->scratch, mark);
    return first_points;
}

static void add_piece(Encoded *encoded, PartMesh faces, uint32_t *numbers, EncodedPart *part) {
    ArenaMark mark = arena_mark(encoded->job->scratch);
    Piece piece = order_piece(encoded, part, faces, numbers);
    write_piece(encoded, &piece, part);
    for (const PackFace *face = piece.faces; face < piece.faces + piece.face_count; face++) {
        const Corner **corners = part->corners[face->lod] + 3 * part->triangle_counts[face->lod]++;
        for (uint32_t c = 0; c < 3; c++) {
            corners[c] = &face->source->corners[(face->first_corner + c) % 3];
        }
    }
    encoded->vertex_count += piece.vertex_count;
    encoded->index_count += 3 * piece.face_count;
    encoded->run_count += piece.run_count;
    arena_rewind(encoded->job->scratch, mark);
}

static void add_pieces(Encoded *encoded, PartMesh call, uint32_t *numbers, EncodedPart *part) {
    size_t counts[LIMIT_LODS] = {0};
    for (uint32_t f = 0; f < call.face_count; f++) {
        counts[call.faces[f].lod] += 3;
    }
    for (uint32_t lod = 0; lod < encoded->model->lod_count; lod++) {
        part->corners[lod] = ARENA_NEW(encoded->arena, const Corner *, counts[lod]);
    }
    for (uint32_t first = 0, end = 0; first < call.face_count; first = end) {
        uint32_t piece = call.faces[first].source->piece;
        while (end < call.face_count && call.faces[end].source->piece == piece) {
            end++;
        }
        PartMesh faces = {call.vertices, call.vertex_count, call.faces + first, end - first};
        add_piece(encoded, faces, numbers, part);
    }
}

static bool add_source_part(Encoded *encoded, const uint32_t *first_points,
                            const UvPrecision *precisions, PartMesh mesh) {
    uint32_t source = mesh.faces[0].source->part;
    EncodedPart blank = {.source_part = source,
                         .uv_exponent = precisions[source].exponent,
                         .uv_tolerance = precisions[source].tolerance};
    weld_part(encoded, first_points, blank.uv_exponent, &mesh);
    uint32_t *numbers = ARENA_NEW(encoded->job->scratch, uint32_t, mesh.vertex_count);
    Splitter splitter = splitter_create(encoded->job->scratch, &mesh);
    while (mesh.face_count > 0) {
        EncodedPart *part = ARENA_PUSH(encoded->arena, encoded->parts, encoded->part_count);
        *part = blank;
        PartMesh call = mesh;
        call.face_count = split_part(encoded, &splitter, &mesh, part);
        if (call.face_count == 0) {
            return false;
        }
        add_pieces(encoded, call, numbers, part);
        encoded->slot_count += part->joint_count;
        mesh.faces += call.face_count;
        mesh.face_count -= call.face_count;
    }
    return true;
}

static bool check_counts(const Encoded *encoded) {
    const char *excess = NULL;
    if (encoded->part_count > UINT16_MAX) {
        excess = "65535 parts";
    } else if (encoded->index_count >> MBJ_MAX_ELEMENTS_LOG2) {
        excess = "5592405 triangles over all its levels of detail";
    } else if (encoded->normal_mode == MBJ_NORMALS_DERIVE && encoded->point_count > UINT16_MAX) {
        excess = "65535 vertices, which --normals derive cannot take";
    }
    return !excess || job_fail(encoded->job, encoded->asset->source,
                               "model \"%s\": it has more than %s", encoded->model->name, excess);
}

bool encode_mesh(Encoded *encoded) {
    Arena *scratch = encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    const uint32_t *first_points = find_first_points(encoded);
    const UvPrecision *precisions = choose_uv_precisions(scratch, encoded->asset, encoded->model);
    uint32_t count;
    PackFace *faces = sorted_faces(encoded, &count);
    encoded->flags = find_flags(encoded, faces, count);

    bool succeeded = true;
    for (uint32_t first = 0, end = 0; first < count && succeeded; first = end) {
        while (end < count && faces[end].source->part == faces[first].source->part) {
            end++;
        }
        ArenaMark part_mark = arena_mark(scratch);
        PartMesh mesh = {.faces = faces + first, .face_count = end - first};
        succeeded = add_source_part(encoded, first_points, precisions, mesh);
        arena_rewind(scratch, part_mark);
    }
    /* Here the runtime sums normals by vertex, with twins sharing a sum. */
    if (encoded->model->kind != MODEL_VERTEX && encoded->normal_mode == MBJ_NORMALS_DERIVE) {
        encoded->point_count = encoded->vertex_count;
        for (uint32_t lod = 0; lod < LIMIT_LODS; lod++) {
            encoded->lod_points[lod] = encoded->vertex_count;
        }
    }
    arena_rewind(scratch, mark);
    return succeeded && check_counts(encoded);
}
