#include "cli/extract.h"

#include "base/path.h"
#include "image/file.h"
#include "model/level.h"

static void add_numbered(Job *job, Outputs *outputs, const char *folder, const char *stem,
                         uint32_t number, const char *extension, Bytes bytes) {
    const char *name = arena_printf(job->arena, "%s_%u%s", stem, number, extension);
    outputs_add(job, outputs, path_join(job->arena, folder, name), bytes);
}

bool extract_textures(Job *job, Outputs *outputs, const char *folder, const Asset *asset,
                      Buffer *summary) {
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        job_progress(job, "writing textures", t, asset->texture_count);
        add_numbered(job, outputs, folder, "texture", t, ".png",
                     image_to_png(job->arena, &asset->textures[t].image));
    }
    buffer_printf(summary, "PNG files: %u\n", asset->texture_count);
    return folder_create(job, folder);
}

uint32_t extract_sounds(Job *job, Outputs *outputs, const char *folder, const Asset *asset) {
    uint32_t count = 0;
    for (uint32_t s = 0; s < asset->level->sample_count; s++) {
        if (asset->level->samples[s].size > 0) {
            add_numbered(job, outputs, folder, "sample", s, ".wav", asset->level->samples[s]);
            count++;
        }
    }
    if (count == 0) {
        job_warn(job, asset->source, "there are no samples to write; see --sfx");
    }
    return count;
}
