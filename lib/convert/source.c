/* Hands a file to its format's reader, then applies the edits that keep its triangles. */
#include "convert/source.h"

#include "base/file.h"
#include "formats/foreign.h"
#include "model/edit.h"

bool source_open(Job *job, const char *path, SourceFile *source) {
    job->subject = path;
    *source = (SourceFile){.path = path};
    if (!file_read(job, job->arena, path, LIMIT_FILE_BYTES, &source->bytes)) {
        return false;
    }
    source->format = format_detect(source->bytes, path);
    const ForeignFormat *foreign = source->format ? NULL : foreign_detect(source->bytes, path);
    return !foreign || job_fail(job, path, "it is %s, which MBJ does not read; %s",
                                foreign->description, foreign->advice);
}

void source_assume_format(SourceFile *source, const InputFormat *expected) {
    const InputFormat *named = format_from_extension(source->path);
    if (!expected && format_can(named, IS_SOURCE) && !named->skips_unknown_lines) {
        expected = named;
    }
    if (!source->format) {
        source->format = expected;
    }
}

static IdRanges ranges_of(const Value *value) {
    return (IdRanges){value->items, value->item_count};
}

static bool read_asset(Job *job, const Settings *settings, SourceFile *source) {
    ReadOptions options = {
        .search = source->search,
        .skins = settings->of[OPTION_SKIN].items,
        .skin_count = settings->of[OPTION_SKIN].item_count,
        .weapon = settings->of[OPTION_WEAPON].text,
        .clips = settings->of[OPTION_CLIPS].text,
        .fps = (float)settings->of[OPTION_FPS].number,
        .no_textures =
            is_given(settings, OPTION_NO_TEXTURES) || is_given(settings, OPTION_ANIMATIONS_ONLY),
        .level = {.sfx_path = settings->of[OPTION_SFX].text,
                  .no_sounds = is_given(settings, OPTION_NO_SOUNDS),
                  .objects = ranges_of(&settings->of[OPTION_OBJECT]),
                  .statics = ranges_of(&settings->of[OPTION_STATIC]),
                  .rooms = ranges_of(&settings->of[OPTION_ROOM])},
    };
    options.search.texture_dirs = settings->of[OPTION_TEXTURE_DIR].items;
    options.search.texture_dir_count = settings->of[OPTION_TEXTURE_DIR].item_count;
    if (!source->format) {
        return job_fail(job, source->path, "byte 0: not the start of an %s file",
                        format_list_sources(job->arena));
    }
    if (!format_can(source->format, IS_SOURCE)) {
        return job_fail(job, source->path, "it is %s already", source->format->description);
    }
    return source->format->read(job, source->path, source->bytes, &options, &source->asset);
}

/* A level's empty rooms are its reader's to mention. */
static void warn_of_empty_models(Job *job, const Asset *asset) {
    for (uint32_t m = 0; m < asset->model_count && !asset->level; m++) {
        if (asset->models[m].lods[0].triangle_count == 0) {
            job_warn(job, asset->source, "model \"%s\" has no triangles", asset->models[m].name);
        }
    }
}

static bool edit_asset(Job *job, const Settings *settings, Asset *asset) {
    const Value *clips = &settings->of[OPTION_ONLY_CLIPS];
    if (clips->text && !asset_keep_clips(job, asset, clips->items, clips->item_count)) {
        return false;
    }
    if (is_given(settings, OPTION_NO_TEXTURES)) {
        asset_drop_textures(job, asset);
    }
    if (is_given(settings, OPTION_FPS)) {
        asset_set_fps(asset, (float)settings->of[OPTION_FPS].number);
    }
    if (is_given(settings, OPTION_SCALE)) {
        asset_scale(asset, (float)settings->of[OPTION_SCALE].number);
    }
    if ((is_given(settings, OPTION_FPS) || is_given(settings, OPTION_SCALE)) &&
        !asset_check(job, asset)) {
        return false;
    }
    if (is_given(settings, OPTION_ANIMATIONS_ONLY)) {
        return asset_drop_meshes(job, asset);
    }
    warn_of_empty_models(job, asset);
    return true;
}

bool source_read(Job *job, const Settings *settings, SourceFile *source) {
    Asset *asset = &source->asset;
    if (!read_asset(job, settings, source) || !edit_asset(job, settings, asset)) {
        return false;
    }
    uint32_t most_influences = (uint32_t)settings->of[OPTION_MAX_INFLUENCES].number;
    source->models = ARENA_NEW(job->arena, SourceModel, asset->model_count);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        Model *model = &asset->models[m];
        source->models[m].triangle_count = model->lods[0].triangle_count;
        if (most_influences > 0 && model->kind == MODEL_SKINNED) {
            source->models[m].influence_error = model_limit_influences(job, model, most_influences);
        }
    }
    return true;
}
