#include "mbj_inspect.h"
#include "mbj_private.h"

mbj_key_layout mbj_inspect_keys(const mbj_model *model) {
    const mbj_loaded *loaded = mbj_inside(model);
    mbj_key_layout layout = {loaded->vertex_codec.key_count, loaded->point_count, loaded->points};
    return layout;
}

mbj_clip_place mbj_inspect_clip(const mbj_model *model, int clip) {
    const uint8_t *record = mbj_clip_record(model, clip);
    mbj_clip_place place = {mbj_u32(record + MBJ_CLIP_TAKE_AT),
                            mbj_u16(record + MBJ_CLIP_START_AT)};
    return place;
}

int mbj_inspect_skin_texture(const mbj_model *model, int skin) {
    return mbj_inside(model)->skins[skin].texture;
}

int mbj_inspect_may_step(const mbj_model *model) {
    return mbj_inside(model)->animation_codec != MBJ_CODEC_FIRST;
}
