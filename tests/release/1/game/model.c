/* What a model holds before it is posed. All of it is stored exactly, so all must match exactly. */
#include "game.h"

static void state_part(const mbj_model *model, int index) {
    const mbj_part *part = &model->parts[index];
    fact(" part %s material %d vertices %u %u uv %d %d %d joints %d crc %08x", part->name,
         part->material, RANGE(part->vertices), part->uv_origin[0], part->uv_origin[1],
         part->uv_exponent, part->joint_count, crc_of_shorts(part->joints, part->joint_count));
    for (int lod = 0; lod < model->lod_count; lod++) {
        mbj_range range = part->index_ranges[lod];
        fact("  indices %u crc %08x", range.count,
             crc_of_shorts(model->indices + range.first, range.count));
    }
    for (int skin = 0; skin < model->skin_count; skin++) {
        fact("  wears %d", mbj_part_texture(model, index, skin));
    }
}

static void state_vertices(const mbj_model *model) {
    size_t count = model->vertex_count;
    fact(" uvs %08x colors %08x weights %08x", crc_of_shorts(model->uvs, 2 * count),
         crc_of_bytes(model->colors, model->colors ? 4 * count : 0),
         crc_of_shorts((const uint16_t *)model->weights, model->weights ? 4 * count : 0));
    for (size_t v = 0; model->weights && v < count; v++) {
        const int16_t *weights = model->weights + 4 * v;
        REQUIRE(weights[0] + weights[1] + weights[2] + weights[3] == MBJ_WEIGHT_ONE);
    }
    uint16_t *uvs = allocate(2 * count * sizeof *uvs);
    if (mbj_animate_uvs(model, 3, uvs)) {
        fact(" uvs at step 3 %08x", crc_of_shorts(uvs, 2 * count));
    }
}

static void state_clip(const mbj_model *model, int index) {
    static const mbj_repeat repeats[] = {MBJ_AS_STORED, MBJ_LOOP, MBJ_ONCE};
    mbj_clip clip;
    REQUIRE(mbj_get_clip(model, index, &clip) == MBJ_OK);
    REQUIRE(mbj_find_clip(model, clip.name) == index);
    fact(" clip %s first %d frames %u fps %u loops %d", clip.name, clip.first_frame,
         clip.frame_count, clip.fps, clip.loops);
    double frames[3];
    for (int i = 0; i < 3; i++) {
        frames[i] = (double)mbj_clip_frame(model, index, 7777, repeats[i]) / MBJ_ONE;
    }
    fact_near("  after 7777 ms", frames, 3, 0.001);
}

static void state_lods(const mbj_model *model) {
    REQUIRE(model->lod_count <= MBJ_MAX_LODS);
    for (int i = 0; i < model->lod_count; i++) {
        const mbj_lod *lod = &model->lods[i];
        fact(" lod triangles %u vertices %u error %u", lod->triangle_count, lod->vertex_count,
             lod->error);
    }
    fact(" picks %d near and %d far", mbj_pick_lod(model, model->size, 60 * MBJ_ONE, 480, MBJ_ONE),
         mbj_pick_lod(model, INT32_MAX, 60 * MBJ_ONE, 480, 4 * MBJ_ONE));
}

void state_model(const mbj_model *model) {
    mbj_kind kind = model->kind;
    fact("model %s kind %d exponent %d size %u tolerance %u normals %d", model->name, kind,
         model->exponent, model->size, model->tolerance, model->has_normals);
    fact(" vertices %u indices %u joints %d", model->vertex_count, model->index_count,
         model->joint_count);
    REQUIRE((model->rest == NULL) == (kind == MBJ_VERTEX_ANIMATED));
    state_lods(model);
    for (int i = 0; i < model->skin_count; i++) {
        fact(" skin %s", mbj_skin_name(model, i));
        REQUIRE(mbj_find_skin(model, mbj_skin_name(model, i)) == i);
    }
    for (int i = 0; i < model->part_count; i++) {
        state_part(model, i);
    }
    state_vertices(model);
    for (int i = 0; i < model->clip_count; i++) {
        state_clip(model, i);
    }
}
