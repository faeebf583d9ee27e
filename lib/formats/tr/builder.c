/* Stored faces run clockwise, so each becomes a fan of reversed triangles from its first corner. */
#include "formats/tr/builder.h"

#include "formats/tr/materials.h"

enum { DOUBLE_SIDED = 0x8000, EFFECT_ADDITIVE = 1 };

typedef struct {
    uint32_t vertices[TR_FACE_CORNERS];
    TrFaceMaterial material;
} DecodedFace;

TrBuilder tr_start_model(TrReader *reader, const char *kind, uint32_t number) {
    reader->place = (TrPlace){kind, number};
    Model model = {.name = arena_printf(reader->job->arena, "%s_%u", kind, number),
                   .precision = {.fixed_tolerance = 0.5F, .grid = 1},
                   .frame_count = 1,
                   .lod_count = 1};
    return (TrBuilder){.reader = reader, .mark = arena_mark(reader->job->scratch), .model = model};
}

void tr_add_vertex(TrBuilder *builder, TrVertex vertex) {
    *ARENA_PUSH(builder->reader->job->scratch, builder->vertices, builder->vertex_count) = vertex;
}

static uint32_t part_of(TrBuilder *builder, int32_t material) {
    Model *model = &builder->model;
    uint32_t *part = &builder->reader->materials->parts[2 * material + builder->is_unlit];
    if (*part >= model->part_count || model->parts[*part].material != material ||
        model->parts[*part].is_unlit != builder->is_unlit) {
        *part = model->part_count;
        *ARENA_PUSH(builder->reader->job->scratch, model->parts, model->part_count) =
            (Part){builder->reader->asset->materials[material].name, material, builder->is_unlit};
    }
    return *part;
}

/* `order` picks three of the face's corners. The back of a face turns its normals round. */
static void add_triangle(TrBuilder *builder, const DecodedFace *face, const uint32_t order[3],
                         bool is_back) {
    Triangle triangle = {.part = part_of(builder, face->material.index), .piece = builder->piece};
    const TrVertex *vertices[3];
    for (int c = 0; c < 3; c++) {
        vertices[c] = &builder->vertices[face->vertices[order[c]]];
    }
    Vec3 flat =
        triangle_normal(vertices[0]->position, vertices[1]->position, vertices[2]->position);
    if (!(vec3_dot(flat, flat) > 0)) {
        flat = (Vec3){0, 1, 0};
    }
    for (int c = 0; c < 3; c++) {
        Vec3 normal =
            is_back ? vec3_sub((Vec3){0, 0, 0}, vertices[c]->normal) : vertices[c]->normal;
        LevelColor color = vertices[c]->color;
        triangle.corners[c] = (Corner){.point = face->vertices[order[c]],
                                       .uv = face->material.uvs[order[c]],
                                       .normal = vec3_dot(normal, normal) > 0 ? normal : flat,
                                       .color = {color.r, color.g, color.b, 255},
                                       .uv_cycle = face->material.cycles[order[c]]};
    }
    Lod *lod = &builder->model.lods[0];
    *ARENA_PUSH(builder->reader->job->scratch, lod->triangles, lod->triangle_count) = triangle;
}

/* False if one of them is missing. */
static bool read_corners(const TrFaces *faces, Cursor *record, uint32_t corner_count,
                         DecodedFace *face) {
    for (uint32_t c = 0; c < corner_count; c++) {
        uint32_t vertex = cursor_u16(record);
        if (vertex >= faces->vertex_count) {
            return false;
        }
        face->vertices[c] = faces->first_vertex + vertex;
    }
    return true;
}

static bool has_back(uint32_t word, bool is_plain) {
    return !is_plain && word & DOUBLE_SIDED;
}

static void add_face(TrBuilder *builder, const TrFaces *faces, Cursor record, uint32_t corner_count,
                     bool is_plain) {
    TrReader *reader = builder->reader;
    DecodedFace face;
    if (!read_corners(faces, &record, corner_count, &face)) {
        tr_note_defect(reader, DEFECT_FACE_VERTEX);
        return;
    }
    uint32_t word = cursor_u16(&record);
    uint32_t effects = cursor_u16(&record); /* zero where the record has none */
    face.material = is_plain
                        ? tr_plain_material(reader, reader->game->face_color(reader->file, word))
                        : tr_textured_material(reader, word & reader->game->texture_mask,
                                               corner_count, effects & EFFECT_ADDITIVE);
    for (uint32_t c = 1; c + 1 < corner_count; c++) {
        add_triangle(builder, &face, (uint32_t[]){0, c + 1, c}, false);
    }
    for (uint32_t c = 1; c + 1 < corner_count && has_back(word, is_plain); c++) {
        add_triangle(builder, &face, (uint32_t[]){0, c, c + 1}, true);
    }
}

void tr_add_faces(TrBuilder *builder, const TrFaces *faces, bool is_plain) {
    for (uint32_t f = 0; f < faces->quads.count; f++) {
        add_face(builder, faces, tr_record(&faces->quads, f), 4, is_plain);
    }
    for (uint32_t f = 0; f < faces->triangles.count; f++) {
        add_face(builder, faces, tr_record(&faces->triangles, f), 3, is_plain);
    }
}

static uint64_t count_list(const TrFaces *faces, const TrBlock *list, uint32_t corner_count,
                           bool is_plain) {
    uint64_t count = 0;
    for (uint32_t f = 0; f < list->count; f++) {
        Cursor record = tr_record(list, f);
        DecodedFace face;
        if (read_corners(faces, &record, corner_count, &face)) {
            count += (corner_count - 2) * (has_back(cursor_u16(&record), is_plain) ? 2 : 1);
        } else {
            count++;
        }
    }
    return count;
}

uint64_t tr_count_triangles(const TrFaces *faces, bool is_plain) {
    return count_list(faces, &faces->quads, 4, is_plain) +
           count_list(faces, &faces->triangles, 3, is_plain);
}

static bool is_whole(Vec3 v) {
    return v.x == floorf(v.x) && v.y == floorf(v.y) && v.z == floorf(v.z);
}

int32_t tr_finish_model(TrBuilder *builder) {
    Job *job = builder->reader->job;
    Model *model = &builder->model;
    bool is_skinned = model->kind == MODEL_SKINNED;
    model->point_count = builder->vertex_count;
    model->points = ARENA_NEW(job->arena, Vec3, model->point_count);
    model->influences = is_skinned ? ARENA_NEW(job->arena, Influence, model->point_count) : NULL;
    for (uint32_t p = 0; p < model->point_count; p++) {
        model->points[p] = builder->vertices[p].position;
        if (!is_whole(model->points[p])) {
            model->precision.grid = 0;
        }
        if (is_skinned) {
            model->influences[p] = builder->vertices[p].influence;
        }
    }
    Lod *lod = &model->lods[0];
    lod->triangles = ARENA_COPY(job->arena, Triangle, lod->triangles, lod->triangle_count);
    model->parts = ARENA_COPY(job->arena, Part, model->parts, model->part_count);
    arena_rewind(job->scratch, builder->mark);

    Asset *asset = builder->reader->asset;
    *ARENA_PUSH(job->arena, asset->models, asset->model_count) = *model;
    return (int32_t)asset->model_count - 1;
}
