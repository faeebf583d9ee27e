/* Hands a file to its format's reader, then applies the edits that keep its triangles. */
#include "convert/source.h"

#include "base/file.h"
#include "base/path.h"
#include "formats/tr/tr.h"
#include "model/edit.h"

const FormatNames format_table[FORMAT_MBJ + 1] = {
    [FORMAT_UNKNOWN] = {"unknown", "of no known format", NULL},
    [FORMAT_MD2] = {"md2", "an MD2 model", "md2conv"},
    [FORMAT_MS3D] = {"ms3d", "a MilkShape model", "ms3dconv"},
    [FORMAT_MS3D_ASCII] = {"ms3d-ascii", "a MilkShape ASCII model", "ms3dconv"},
    [FORMAT_OBJ] = {"obj", "an OBJ model", "mbjtool convert"},
    [FORMAT_TR_LEVEL] = {"tr", "a Tomb Raider level", "trextract"},
    [FORMAT_MBJ] = {"mbj", "an MBJ file", "mbjtool info, render or export"},
};

SourceFormat format_from_extension(const char *path) {
    static const struct {
        const char *extension;
        SourceFormat format;
    } known[] = {
        {".md2", FORMAT_MD2},      {".ms3d", FORMAT_MS3D},    {".obj", FORMAT_OBJ},
        {".phd", FORMAT_TR_LEVEL}, {".tub", FORMAT_TR_LEVEL}, {".tr2", FORMAT_TR_LEVEL},
        {".tr4", FORMAT_TR_LEVEL}, {".trc", FORMAT_TR_LEVEL}, {".mbj", FORMAT_MBJ},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (path_has_extension(path, known[i].extension)) {
            return known[i].format;
        }
    }
    return FORMAT_UNKNOWN;
}

bool source_open(Job *job, const char *path, SourceFile *source) {
    job->subject = path;
    *source = (SourceFile){.path = path};
    if (!file_read(job, job->arena, path, LIMIT_FILE_BYTES, &source->bytes)) {
        return false;
    }
    source->format = format_detect(source->bytes, path);
    return true;
}

void source_assume_format(SourceFile *source, unsigned formats) {
    if (source->format != FORMAT_UNKNOWN) {
        return;
    }
    if (formats == FOR_SOURCES) {
        /* The OBJ reader passes over lines that it does not know, so it would take anything. */
        formats = 1U << format_from_extension(source->path) & (FOR_SOURCES & ~FOR_OBJ);
    }
    while (formats && !(formats & 1U << source->format)) {
        source->format++;
    }
}

static TrSelection selection_of(const Value *value) {
    return (TrSelection){value->items, value->item_count};
}

static bool read_level(Job *job, const Settings *settings, SourceFile *source) {
    TrOptions options = {
        .sfx_path = settings->of[OPTION_SFX].text,
        .no_sounds = is_given(settings, OPTION_NO_SOUNDS),
        .objects = selection_of(&settings->of[OPTION_OBJECT]),
        .statics = selection_of(&settings->of[OPTION_STATIC]),
        .rooms = selection_of(&settings->of[OPTION_ROOM]),
    };
    return tr_read(job, source->path, source->bytes, &options, &source->asset);
}

static bool read_asset(Job *job, const Settings *settings, SourceFile *source) {
    ReadOptions options = {
        .search.texture_dirs = settings->of[OPTION_TEXTURE_DIR].items,
        .search.texture_dir_count = settings->of[OPTION_TEXTURE_DIR].item_count,
        .skins = settings->of[OPTION_SKIN].items,
        .skin_count = settings->of[OPTION_SKIN].item_count,
        .search.folders = source->folders,
        .weapon = settings->of[OPTION_WEAPON].text,
        .clips = settings->of[OPTION_CLIPS].text,
        .fps = (float)settings->of[OPTION_FPS].number,
        .no_textures =
            is_given(settings, OPTION_NO_TEXTURES) || is_given(settings, OPTION_ANIMATIONS_ONLY),
    };
    switch (source->format) {
    case FORMAT_MD2:
        return md2_read(job, source->path, source->bytes, &options, &source->asset);
    case FORMAT_MS3D:
    case FORMAT_MS3D_ASCII:
        return ms3d_read(job, source->path, source->bytes, &options, &source->asset);
    case FORMAT_OBJ:
        return obj_read(job, source->path, source->bytes, &options, &source->asset);
    case FORMAT_TR_LEVEL:
        return read_level(job, settings, source) && asset_check(job, &source->asset);
    case FORMAT_MBJ:
        return job_fail(job, source->path, "it is an MBJ file already");
    default:
        return job_fail(job, source->path,
                        "byte 0: not the start of an MD2, MilkShape, OBJ or Tomb Raider file");
    }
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
