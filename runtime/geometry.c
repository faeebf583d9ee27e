/* A model's outline: its levels of detail, skins and parts, and the pieces that fill each part. */
#include "mbj_private.h"

enum { LEAST_UV_EXPONENT = -30, MOST_UV_EXPONENT = 0 };

/* How much of each of the model's arrays is filled. */
typedef struct outline {
    mbj_bits bits;
    mbj_placement placement;
    uint32_t vertex_count, index_count, slot_count;
} outline;

static uint32_t next_number(outline *reader) {
    return mbj_read_number(&reader->bits);
}

static int read_skins(mbj_loaded *loaded, outline *reader) {
    for (int s = 0; s < loaded->model.skin_count; s++) {
        mbj_skin_entry *skin = &loaded->skins[s];
        skin->name = mbj_string(&loaded->file, next_number(reader));
        skin->texture = (int)next_number(reader);
        if ((uint32_t)skin->texture >= (uint32_t)loaded->file.texture_count) {
            return 0;
        }
    }
    return 1;
}

static int read_part_joints(mbj_loaded *loaded, outline *reader, mbj_part *part) {
    uint32_t count = next_number(reader);
    if (count > MBJ_MAX_PART_JOINTS || count > loaded->slot_count - reader->slot_count) {
        return 0;
    }
    part->joint_count = (int)count;
    part->joints = count ? loaded->slots + reader->slot_count : NULL;
    for (uint32_t joint = 0; count > 0; count--, joint++) {
        joint += next_number(reader);
        if (joint >= (uint32_t)loaded->model.palette_count) {
            return 0;
        }
        loaded->slots[reader->slot_count++] = (uint16_t)joint;
    }
    return 1;
}

static int read_part_ranges(mbj_loaded *loaded, outline *reader, mbj_range *ranges) {
    for (int lod = 0; lod < loaded->model.lod_count; lod++) {
        uint32_t triangles = next_number(reader);
        if (triangles > (loaded->model.index_count - reader->index_count) / 3) {
            return 0;
        }
        ranges[lod].first = reader->index_count;
        ranges[lod].count = 3 * triangles;
        reader->index_count += 3 * triangles;
        reader->placement.unfilled[lod] = ranges[lod];
        MBJ_WRITABLE(mbj_lod, loaded->model.lods)[lod].triangle_count += triangles;
    }
    return 1;
}

static int read_pieces(mbj_loaded *loaded, outline *reader) {
    if (MBJ_ALL_KINDS && loaded->has_patches) {
        return 1;
    }
    for (uint32_t count = next_number(reader); count > 0; count--) {
        if (!mbj_place_piece(loaded, &reader->bits, &reader->placement)) {
            return 0;
        }
    }
    return mbj_is_part_full(loaded, &reader->placement);
}

static int read_part(mbj_loaded *loaded, outline *reader, mbj_part *part, mbj_range *ranges) {
    part->name = mbj_string(&loaded->file, next_number(reader));
    part->material = (int)next_number(reader);
    part->uv_exponent = mbj_read_signed_number(&reader->bits);
    part->uv_origin[0] = mbj_read_signed_number(&reader->bits);
    part->uv_origin[1] = mbj_read_signed_number(&reader->bits);
    part->vertices.first = reader->vertex_count;
    part->index_ranges = ranges;
    reader->placement.part = part;
    if ((uint32_t)part->material >= (uint32_t)loaded->file.material_count ||
        part->uv_exponent < LEAST_UV_EXPONENT || part->uv_exponent > MOST_UV_EXPONENT ||
        (!mbj_has_keys(&loaded->model) && !read_part_joints(loaded, reader, part)) ||
        !read_part_ranges(loaded, reader, ranges) || !read_pieces(loaded, reader)) {
        return 0;
    }
    reader->vertex_count += part->vertices.count;
    return 1;
}

static int read_lods(mbj_loaded *loaded, outline *reader) {
    for (int lod = 0; lod < loaded->model.lod_count; lod++) {
        MBJ_WRITABLE(mbj_lod, loaded->model.lods)[lod].error = next_number(reader);
        uint32_t unused_points = next_number(reader);
        if (unused_points > loaded->point_count) {
            return 0;
        }
        loaded->lod_points[lod] = (uint16_t)(loaded->point_count - unused_points);
    }
    return 1;
}

void mbj_start_geometry(mbj_bits *bits, const mbj_loaded *loaded, uint32_t offset) {
    mbj_span chunk = mbj_chunk(&loaded->file, MBJ_CHUNK_GEOMETRY);
    mbj_start_bits(bits, &chunk, offset);
}

int mbj_load_geometry(mbj_loaded *loaded, uint32_t offset) {
    outline reader;
    mbj_clear(&reader, sizeof reader);
    mbj_start_geometry(&reader.bits, loaded, offset);
    int has_patches = MBJ_ALL_KINDS && loaded->has_patches;
    if (has_patches) {
        next_number(&reader); /* where its pieces are listed, for mbj_unpack_model() */
    }

    for (int axis = 0; axis < 3; axis++) {
        loaded->rest.origin[axis] = mbj_read_signed_number(&reader.bits);
    }
    if (!read_lods(loaded, &reader) || !read_skins(loaded, &reader) ||
        (!mbj_has_keys(&loaded->model) && !mbj_load_joints(loaded, &reader.bits))) {
        return 0;
    }
    mbj_part *parts = MBJ_WRITABLE(mbj_part, loaded->model.parts);
    for (int p = 0; p < loaded->model.part_count; p++) {
        if (!read_part(loaded, &reader, &parts[p], loaded->ranges + p * loaded->model.lod_count)) {
            return 0;
        }
    }
    if (mbj_overran(&reader.bits) || reader.index_count != loaded->model.index_count ||
        (!has_patches && (reader.vertex_count != loaded->model.vertex_count ||
                          reader.placement.run_count != loaded->run_count))) {
        return 0;
    }
    if (MBJ_ALL_KINDS && loaded->normal_sums && loaded->normal_mode == MBJ_NORMALS_DERIVE) {
        mbj_derive_normals(loaded, &loaded->rest, loaded->normal_sums);
        mbj_spread_points(loaded, &loaded->rest, loaded->normal_sums, 1);
    }
    return 1;
}
