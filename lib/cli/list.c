/* A model is listed clip by clip, and a level model by model. */
#include "cli/list.h"

#include "base/text.h"
#include "model/level.h"
#include "model/pose.h"

void list_clip(Buffer *out, const Clip *clip) {
    buffer_printf(out, "  clip    %-20s %5d to %5lld  %5u frames at %g fps%s\n", clip->name,
                  clip->first_frame, (long long)clip->first_frame + clip->frame_count - 1,
                  clip->frame_count, (double)clip->fps, clip->loops ? ", loops" : "");
}

static void list_model(Buffer *out, Arena *scratch, const Model *model) {
    buffer_printf(out, "%s: %u triangles, %u vertices, %u joints, size %.4g\n", model->name,
                  model->lods[0].triangle_count, model->point_count, model->joint_count,
                  (double)model_size(scratch, model));
    for (uint32_t c = 0; c < model->clip_count; c++) {
        list_clip(out, &model->clips[c]);
    }
    for (uint32_t p = 0; p < model->part_count; p++) {
        buffer_printf(out, "  part    %s\n", model->parts[p].name);
    }
    for (uint32_t s = 0; s < model->skin_count; s++) {
        buffer_printf(out, "  skin    %s\n", model->skins[s].name);
    }
}

static void list_level(Buffer *out, const Asset *asset) {
    const Level *level = asset->level;
    buffer_printf(out,
                  "%s: %u rooms, %u portals, %u statics, %u entities, %u animations,\n"
                  "%u sprites, %u texture pages, %u sounds, %u samples\n",
                  level->origin, level->room_count, level->portal_count, level->static_count,
                  level->entity_count, level->animation_count, asset->sprite_count,
                  asset->texture_count, level->sound_count, level->sample_count);
    for (uint32_t i = 0; i < asset->model_count; i++) {
        const Model *model = &asset->models[i];
        buffer_printf(out, "  %-12s %6u triangles", model->name, model->lods[0].triangle_count);
        if (model->kind == MODEL_SKINNED) {
            buffer_printf(out, " %4u joints %4u clips", model->joint_count, model->clip_count);
        }
        buffer_printf(out, "\n");
    }
}

void list_source(Buffer *out, Arena *scratch, const SourceFile *source) {
    const Asset *asset = &source->asset;
    buffer_printf(out, "%s is %s\n", text_printable(out->arena, source->path),
                  source->format->description);
    if (asset->level) {
        list_level(out, asset);
        return;
    }
    for (uint32_t m = 0; m < asset->model_count; m++) {
        list_model(out, scratch, &asset->models[m]);
    }
    for (uint32_t i = 0; i < asset->texture_count; i++) {
        const Texture *t = &asset->textures[i];
        buffer_printf(out, "texture %s: %ux%u\n", t->name, t->image.width, t->image.height);
    }
}
