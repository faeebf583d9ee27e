#include "whole_file.h"

#include "report/report.h"
#include "texture/alpha.h"

static bool convert(Job *job, void *context) {
    WholeFile *file = context;
    SourceFile *source = &file->conversion.source;
    Settings settings = {0};
    settings_set(job->arena, &settings, file->option, file->value);
    file->conversion.output = ""; /* nothing is written */
    Json report;
    if (!source_open(job, file->path, source) || !source_read(job, &settings, source) ||
        !conversion_pack(job, &settings, &file->conversion) ||
        !report_full(job, &file->conversion, &report)) {
        return false;
    }
    file->report = report.node;
    return true;
}

static void free_job(void *job) {
    job_free(job);
}

/* In a job of its own, so that the report counts only the files that it reads. */
bool whole_file_convert(Job *job, WholeFile *file) {
    Job *own = ARENA_NEW(job->scratch, Job, 1);
    job_init(own);
    arena_adopt(job->scratch, own, free_job);
    bool is_converted = job_run(own, convert, file);
    job->error = own->error;
    return is_converted;
}

Image whole_file_image(Arena *arena, const WholeFile *file, uint32_t texture) {
    const StoredImage *stored = &file->conversion.source.asset.textures[texture].stored;
    Image image = {stored->width, stored->height,
                   ARENA_COPY(arena, uint8_t, stored->bytes.data, stored->bytes.size)};
    alpha_make_solid(&image);
    return image;
}
