#include "subject.h"

#include "base/path.h"
#include "base/text.h"
#include "batch/find.h"

#include <stdio.h>

bool subject_load(Job *job, Subject *subject) {
    const char *path = subject->source.asset.source;
    return unpack_open(job, path, subject->packed.file, &subject->file) &&
           (subject->source.asset.level ||
            unpack_load_model(job, job->arena, path, &subject->file, 0, &subject->loaded));
}

bool subject_pack(Job *job, const PackOptions *options, Subject *subject) {
    return pack_asset(job, &subject->source.asset, options, &subject->packed) &&
           subject_load(job, subject);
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

bool subject_convert(Job *job, Subject *subject) {
    Settings settings = {0};
    if (subject->texture_format) {
        settings_set(job->arena, &settings, OPTION_TEXTURE_FORMAT, subject->texture_format);
    } else {
        settings_set(job->arena, &settings, OPTION_NO_TEXTURES, "");
    }
    settings_set(job->arena, &settings, OPTION_NO_SOUNDS, "");
    if (subject->lods) {
        settings_set(job->arena, &settings, OPTION_LODS, subject->lods);
    }
    settings_keep_format(&settings, subject->source.format);
    Conversion conversion = {.source = subject->source};
    if (!source_read(job, &settings, &conversion.source) || !check_plays(job, &conversion.source) ||
        !conversion_pack(job, &settings, &conversion)) {
        return false;
    }
    subject->source = conversion.source;
    subject->packed = conversion.packed;
    return subject_load(job, subject);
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
    if (subject_is(&subject, capabilities) && subject_convert(job, &subject)) {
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
