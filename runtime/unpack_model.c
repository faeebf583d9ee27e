/* Fills the parts of a model that has patches: decodes each, and welds its corners to vertices. */
#include "mbj_patch.h"

/* What a corner gives one side of its face, but for its position. */
typedef struct corner_values {
    uint32_t uv, color, normal; /* the bytes of each, as the model's arrays hold them */
    uint16_t cycle;
} corner_values;

typedef struct model_filler {
    mbj_loaded *loaded;
    mbj_bits list;
    mbj_span chunk;
    mbj_patch *patch;
    uint32_t offset;     /* of the patch that is decoded, or 0 */
    uint32_t faces_left; /* to look at, which bounds the time that a damaged file takes */
    mbj_placement placement;
    uint32_t layer, slot, shift;
    uint32_t origin[3];
    mbj_joint_box *box;
} model_filler;

/* Returns 0 for a model without patches. Room that no valid file needs reads as none. */
static int open_piece_list(const mbj_file *file, int index, mbj_bits *list,
                           mbj_patch_counts *room) {
    const uint8_t *record = mbj_record(file, MBJ_CHUNK_MODELS, MBJ_MODEL_BYTES, index);
    if (!record || record[MBJ_MODEL_GEOMETRY_CODEC_AT] != MBJ_CODEC_PATCHES) {
        return 0;
    }
    mbj_span chunk = mbj_chunk(file, MBJ_CHUNK_GEOMETRY);
    uint32_t offset = mbj_u32(record + MBJ_MODEL_GEOMETRY_AT);
    mbj_start_bits(list, &chunk, offset);
    mbj_start_bits(list, &chunk, offset - mbj_read_number(list));
    room->points = mbj_read_number(list);
    room->faces = mbj_read_number(list);
    room->tiles = mbj_read_number(list);
    if (room->faces > MBJ_MAX_PATCH_FACES || room->points > MBJ_QUAD * room->faces ||
        room->tiles > room->faces) {
        mbj_clear(room, sizeof *room);
    }
    return 1;
}

size_t mbj_unpack_model_work_bytes(const mbj_file *file, int index) {
    mbj_bits list;
    mbj_patch_counts room;
    mbj_layout layout = {NULL, 0};
    if (open_piece_list(file, index, &list, &room)) {
        mbj_lay_out_patch(&layout, &room);
    }
    return layout.used;
}

static void get_corner_values(const model_filler *filler, uint32_t number, int is_back,
                              corner_values *values) {
    const mbj_patch *patch = filler->patch;
    const mbj_corner *corner = &patch->corners[number];
    const mbj_tile *tile = &patch->tiles[patch->faces[number / MBJ_QUAD].tile];
    uint32_t in_tile = mbj_tile_corner(patch, number);
    uint16_t uv[2];
    uint8_t color[MBJ_LANES];
    int8_t normal[MBJ_LANES] = {0, 0, 0, 0};
    for (int axis = 0; axis < 2; axis++) {
        uv[axis] = (uint16_t)(tile->values[axis][in_tile] -
                              (uint32_t)filler->placement.part->uv_origin[axis]);
    }
    for (int channel = 0; channel < MBJ_LANES; channel++) {
        color[channel] =
            (uint8_t)(corner->color[channel] << (channel < 3 ? patch->grid[MBJ_COLOR_GRID] : 0));
    }
    const uint32_t all_signs = 7U * MBJ_OCTANT_NORMALS;
    mbj_table_normal(corner->normal ^ (is_back ? all_signs : 0), normal);
    mbj_copy(&values->uv, uv, sizeof uv);
    mbj_copy(&values->color, color, sizeof color);
    mbj_copy(&values->normal, normal, sizeof normal);
    values->cycle = tile->values[MBJ_TILE_CYCLE][in_tile];
}

/* Whether a vertex's four bytes in an array are those of `value`. An array may be missing. */
static int holds_word(const void *array, uint32_t vertex, uint32_t value) {
    uint32_t held = value;
    if (array) {
        mbj_copy(&held, (const uint8_t *)array + sizeof held * vertex, sizeof held);
    }
    return held == value;
}

static void put_word(const void *array, uint32_t vertex, uint32_t value) {
    if (array) {
        mbj_copy(MBJ_WRITABLE(uint8_t, array) + sizeof value * vertex, &value, sizeof value);
    }
}

/* 1 + the vertex, within the part, that another corner at the point has made of these values. */
static uint32_t find_vertex(const model_filler *filler, const mbj_point *point,
                            const corner_values *values) {
    const mbj_loaded *loaded = filler->loaded;
    const mbj_corner *corners = filler->patch->corners;
    for (uint32_t at = point->last_corner; at; at = corners[at].earlier) {
        for (int side = 0; side < 2 && corners[at].vertices[side]; side++) {
            uint32_t vertex =
                filler->placement.part->vertices.first + corners[at].vertices[side] - 1;
            if (holds_word(loaded->model.uvs, vertex, values->uv) &&
                holds_word(loaded->model.colors, vertex, values->color) &&
                holds_word(loaded->rest.normals, vertex, values->normal) &&
                (!loaded->uv_cycles || loaded->uv_cycles[vertex] == values->cycle)) {
                return corners[at].vertices[side];
            }
        }
    }
    return 0;
}

/* Likewise 1 + a vertex, or 0 if there is no room for it. */
static uint32_t weld_corner(model_filler *filler, uint32_t corner, int is_back) {
    mbj_loaded *loaded = filler->loaded;
    mbj_range *vertices = &filler->placement.part->vertices;
    const mbj_point *point = &filler->patch->points[filler->patch->corners[corner].point];
    corner_values values;
    get_corner_values(filler, corner, is_back, &values);
    uint32_t found = find_vertex(filler, point, &values);
    uint32_t vertex = vertices->first + vertices->count;
    if (found || vertices->count == MBJ_MAX_PART_VERTICES || vertex == loaded->model.vertex_count) {
        return found;
    }
    int16_t *position = loaded->rest.positions + MBJ_LANES * vertex;
    for (int axis = 0; axis < 3; axis++) {
        position[axis] =
            (int16_t)(filler->origin[axis] + ((uint32_t)point->position[axis] << filler->shift));
    }
    mbj_grow_joint_box(filler->box, position);
    put_word(loaded->model.uvs, vertex, values.uv);
    put_word(loaded->model.colors, vertex, values.color);
    put_word(loaded->rest.normals, vertex, values.normal);
    if (loaded->uv_cycles) {
        loaded->uv_cycles[vertex] = values.cycle;
    }
    return ++vertices->count;
}

static int put_side(model_filler *filler, uint32_t number, int is_back) {
    mbj_patch *patch = filler->patch;
    const mbj_face *face = &patch->faces[number];
    mbj_range *unfilled = &filler->placement.unfilled[face->lod];
    uint16_t *indices = MBJ_WRITABLE(uint16_t, filler->loaded->model.indices);
    for (uint32_t i = 0; i < 3U * (face->corner_count - 2U); i++, unfilled->count--) {
        uint32_t steps = i % 3 ? i / 3 + i % 3 : 0; /* a fan */
        steps = is_back ? face->corner_count - steps : steps;
        uint32_t corner =
            mbj_corner_after(patch, MBJ_QUAD * number, face->first + face->split + steps);
        uint16_t *vertex = &patch->corners[corner].vertices[is_back];
        *vertex = *vertex ? *vertex : (uint16_t)weld_corner(filler, corner, is_back);
        if (!*vertex || unfilled->count == 0) {
            return 0;
        }
        indices[unfilled->first++] = (uint16_t)(*vertex - 1);
    }
    return 1;
}

/* The vertices that a level of detail adds to the coarser ones' are one run. */
static int put_lod(model_filler *filler, int lod) {
    mbj_loaded *loaded = filler->loaded;
    const mbj_patch *patch = filler->patch;
    const mbj_part *part = filler->placement.part;
    uint32_t before = part->vertices.count;
    for (uint32_t number = 1; number <= patch->counts.faces; number++) {
        const mbj_face *face = &patch->faces[number];
        int is_wanted = face->lod == lod && patch->tiles[face->tile].layer == filler->layer;
        for (int is_back = 0; is_wanted && is_back <= face->has_back; is_back++) {
            if (!put_side(filler, number, is_back)) {
                return 0;
            }
        }
    }
    uint32_t count = part->vertices.count - before;
    if (count == 0 || filler->placement.run_count == loaded->run_count) {
        return count == 0;
    }
    mbj_run *run = &loaded->runs[filler->placement.run_count++];
    run->first = part->vertices.first + before;
    run->count = (uint16_t)count;
    run->coarsest_lod = (uint8_t)lod;
    run->influence_count = loaded->model.kind == MBJ_SKINNED;
    run->slots[0] = (uint8_t)filler->slot;
    run->joints[0] = (uint16_t)(filler->box - loaded->joint_boxes);
    for (; lod >= 0; lod--) {
        MBJ_WRITABLE(mbj_lod, loaded->model.lods)[lod].vertex_count += count;
    }
    return 1;
}

/* A patch's positions count from its joint, so that models can share it. */
static int find_patch_origin(model_filler *filler) {
    const mbj_loaded *loaded = filler->loaded;
    const mbj_part *part = filler->placement.part;
    int joint = 0;
    if (loaded->model.kind == MBJ_SKINNED) {
        if (filler->slot >= (uint32_t)part->joint_count) {
            return 0;
        }
        joint = part->joints[filler->slot];
    }
    filler->box = &loaded->joint_boxes[joint];
    for (int axis = 0; axis < 3; axis++) {
        uint32_t sum = 0U - (uint32_t)loaded->rest.origin[axis];
        for (int j = joint; mbj_is_index(j, loaded->model.joint_count);
             j = loaded->joints[j].parent) {
            sum += (uint32_t)loaded->joints[j].translation[axis];
        }
        filler->origin[axis] = sum >> loaded->rest.shift;
    }
    return 1;
}

static int place_patch(model_filler *filler) {
    mbj_patch *patch = filler->patch;
    uint32_t step = (uint32_t)mbj_read_signed_number(&filler->list);
    filler->offset += step;
    filler->slot += 1 + (uint32_t)mbj_read_signed_number(&filler->list);
    filler->layer = mbj_read_code(&filler->list, 0);
    filler->shift = mbj_read(&filler->list, MBJ_PATCH_SHIFT_BITS);
    if ((step && !mbj_decode_patch(patch, &filler->chunk, filler->offset)) ||
        patch->counts.faces > filler->faces_left || !find_patch_origin(filler)) {
        return 0;
    }
    filler->faces_left -= patch->counts.faces;
    for (uint32_t c = MBJ_QUAD; c < MBJ_QUAD * (patch->counts.faces + 1); c++) {
        patch->corners[c].vertices[0] = patch->corners[c].vertices[1] = 0;
    }
    uint32_t runs_before = filler->placement.run_count;
    for (int lod = filler->loaded->model.lod_count; lod-- > 0;) {
        if (!put_lod(filler, lod)) {
            return 0;
        }
    }
    return filler->placement.run_count > runs_before;
}

static int fill_parts(model_filler *filler) {
    mbj_loaded *loaded = filler->loaded;
    mbj_placement *placement = &filler->placement;
    uint32_t vertex_count = 0;
    for (int p = 0; p < loaded->model.part_count; p++) {
        mbj_part *part = placement->part = MBJ_WRITABLE(mbj_part, loaded->model.parts) + p;
        part->vertices.first = vertex_count;
        mbj_copy(placement->unfilled, part->index_ranges,
                 (size_t)loaded->model.lod_count * sizeof(mbj_range));
        filler->slot = UINT32_MAX;
        for (uint32_t count = mbj_read_number(&filler->list); count > 0; count--) {
            if (mbj_read(&filler->list, 1) ? !place_patch(filler)
                                           : !mbj_place_piece(loaded, &filler->list, placement)) {
                return 0;
            }
        }
        if (!mbj_is_part_full(loaded, placement)) {
            return 0;
        }
        vertex_count += part->vertices.count;
    }
    return !mbj_overran(&filler->list) && vertex_count == loaded->model.vertex_count &&
           placement->run_count == loaded->run_count;
}

/* Out of line, to keep its frame off the stack of mbj_load_model(). */
MBJ_NEVER_INLINE mbj_result fill_model(mbj_loaded *loaded, int index, void *work,
                                       size_t work_bytes) {
    model_filler filler;
    mbj_patch_counts room = {0, 0, 0};
    mbj_layout layout;
    mbj_clear(&filler, sizeof filler);
    open_piece_list(&loaded->file, index, &filler.list, &room);
    if (!mbj_claim(&layout, work, work_bytes, mbj_unpack_model_work_bytes(&loaded->file, index))) {
        return MBJ_ERROR_MEMORY;
    }
    mbj_patch *patch = filler.patch = mbj_lay_out_patch(&layout, &room);
    patch->has_colors = loaded->model.colors != NULL;
    patch->has_normals = loaded->model.has_normals;
    patch->has_cycles = loaded->uv_cycles != NULL;
    filler.loaded = loaded;
    filler.chunk = mbj_chunk(&loaded->file, MBJ_CHUNK_GEOMETRY);
    filler.faces_left = loaded->model.index_count / 3 * MBJ_MAX_LAYERS;
    mbj_read_mesh_tables(&filler.chunk, &patch->tables);
    if (!fill_parts(&filler)) {
        return MBJ_ERROR_DAMAGED;
    }
    mbj_find_unused_joints(loaded);
    return MBJ_OK;
}

mbj_result mbj_unpack_model(const mbj_file *file, int index, void *memory, size_t bytes, void *work,
                            size_t work_bytes, const mbj_model **model) {
    mbj_result result = mbj_load_model(file, index, memory, bytes, model);
    if (MBJ_ALL_KINDS && result == MBJ_ERROR_PACKED) {
        mbj_loaded *loaded = (mbj_loaded *)memory;
        result = fill_model(loaded, index, work, work_bytes);
        *model = result == MBJ_OK ? &loaded->model : NULL;
    }
    return result;
}
