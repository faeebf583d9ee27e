#include "subject.h"

#include "base/path.h"
#include "base/text.h"
#include "batch/find.h"

#include <stdio.h>

bool subject_is(const Subject *subject, unsigned capabilities) {
    const InputFormat *format = subject->source.format;
    if (!format) {
        return capabilities == GENERATED;
    }
    return (format->capabilities & capabilities) != 0 &&
           (capabilities != HOLDS_WEIGHTS || subject_model(subject)->kind == MODEL_SKINNED);
}

static bool load(Job *job, Subject *subject) {
    const char *path = subject->source.asset.source;
    return unpack_open(job, path, subject->packed.file, &subject->file) &&
           (subject->source.asset.level ||
            unpack_load_model(job, job->arena, path, &subject->file, 0, &subject->loaded));
}

bool subject_pack(Job *job, const PackOptions *options, Subject *subject) {
    return pack_asset(job, &subject->source.asset, options, &subject->packed) && load(job, subject);
}

static bool check_plays(Job *job, const SourceFile *source) {
    if (source->asset.level) {
        return true;
    }
    const Model *model = &source->asset.models[0];
    if (model->lods[0].triangle_count == 0) {
        return job_fail(job, source->path, "it has no triangles");
    }
    for (uint32_t c = 0; c < model->clip_count && model->kind != MODEL_STATIC; c++) {
        if (model->clips[c].frame_count > 1) {
            return true;
        }
    }
    return job_fail(job, source->path, "it has no animation");
}

bool subject_convert(Job *job, const Subject *subject, Settings settings, Subject *converted) {
    const SourceFile *source = &subject->source;
    if (!is_given(&settings, OPTION_TEXTURE_FORMAT)) {
        settings_set(job->arena, &settings, OPTION_NO_TEXTURES, "");
    }
    settings_set(job->arena, &settings, OPTION_NO_SOUNDS, "");
    settings_keep_format(&settings, source->format);
    Conversion conversion = {
        .source = {.path = source->path, .format = source->format, .bytes = source->bytes}};
    if (!source_read(job, &settings, &conversion.source) || !check_plays(job, &conversion.source) ||
        !conversion_pack(job, &settings, &conversion)) {
        return false;
    }
    *converted =
        (Subject){.name = subject->name, .source = conversion.source, .packed = conversion.packed};
    return load(job, converted);
}

/* With its folder, since many models are called tris.md2. */
static const char *name_of(Arena *arena, const char *path) {
    const char *folder = path_name(path_folder(arena, path));
    return text_printable(arena, path_join(arena, folder, path_name(path)));
}

static bool add_file(Job *job, const char *path, unsigned capabilities, Subjects *subjects) {
    ArenaMark mark = arena_mark(job->arena);
    Subject subject = {.name = name_of(job->arena, path)};
    if (!source_open(job, path, &subject.source)) {
        return false;
    }
    const InputFormat *format = subject.source.format;
    if (format && (format->capabilities & capabilities) != 0 &&
        subject_convert(job, &subject, (Settings){0}, &subject)) {
        *ARENA_PUSH(job->arena, subjects->items, subjects->count) = subject;
        return true;
    }
    if (job->error.code != ERROR_NONE) {
        fprintf(stderr, "left out %s\n", job->error.text);
        job_clear_error(job);
    }
    arena_rewind(job->arena, mark);
    return true;
}

bool subjects_add(Job *job, const char *path, unsigned capabilities, Subjects *subjects) {
    FoundFiles found = {0};
    if (!find_path(job, path, &found)) {
        return false;
    }
    for (size_t i = 0; i < found.count; i++) {
        if (!add_file(job, found.files[i].path, capabilities, subjects)) {
            return false;
        }
    }
    return true;
}
