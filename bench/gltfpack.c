#include "gltfpack.h"

#include "base/buffer.h"
#include "base/path.h"
#include "external.h"
#include "model/pose.h"

#include <stdlib.h>
#include <string.h>

static const char SCRIPT[] = SOURCE_DIR "/bench/gltf/measure.js";

static void put_pose(Buffer *poses, Poser *poser, const bool *is_drawn, Moment moment) {
    const Vec3 *points = poser_pose(poser, moment);
    for (uint32_t p = 0; p < poser->model->point_count; p++) {
        for (int axis = 0; axis < 3 && is_drawn[p]; axis++) {
            buffer_f32(poses, vec3_axis(points[p], axis));
        }
    }
}

/* The script describes the two files. Half frames are left out, in gltfpack's favour: to follow
 * MilkShape's curves there, it would need more keys than a usual exporter writes. */
static bool write_exact_poses(Job *job, const Model *model, const char *folder) {
    const bool *is_drawn = model_drawn_points(job->scratch, model);
    Poser poser = poser_create(job->scratch, model);
    Buffer clips = {.arena = job->scratch}, poses = {.arena = job->scratch};
    for (const Clip *clip = model->clips; clip < model->clips + model->clip_count; clip++) {
        buffer_printf(&clips, "%u\t%.9g\t%s\n", clip->frame_count, clip->fps, clip->name);
        for (uint32_t frame = 0; frame < clip->frame_count; frame++) {
            Moment moment = {(int32_t)clip->timeline, (float)clip->first_frame + (float)frame};
            put_pose(&poses, &poser, is_drawn, moment);
        }
    }
    OutputFile files[] = {{path_join(job->scratch, folder, "clips.tsv"), buffer_bytes(&clips)},
                          {path_join(job->scratch, folder, "poses"), buffer_bytes(&poses)}};
    return files_write(job, files, COUNT_OF(files));
}

static bool search(Job *job, const char *folder, const char *input, double tolerance,
                   FileSize *size) {
    const char *const words[] = {
        "node", SCRIPT, folder, input, arena_printf(job->scratch, "%.9g", tolerance), NULL};
    Run run;
    if (!external_run(job, words, &run)) {
        return false;
    }
    size->bytes = strtod(run.output, &run.output);
    size->deflated_bytes = strtod(run.output, NULL);
    return true;
}

bool gltfpack_sizes(Job *job, const Subject *subject, double tolerance, GltfpackSizes *sizes) {
    Model model = external_model(subject);
    bool is_gltf = strcmp(subject->source.format->name, "gltf") == 0;
    FileSize exported, source = {NAN, NAN};
    const char *folder;
    if (!external_prepare(job, subject, &folder) || !write_exact_poses(job, &model, folder) ||
        !search(job, folder, path_join(job->scratch, folder, "in.glb"), tolerance, &exported) ||
        (is_gltf && !search(job, folder, subject->source.path, tolerance, &source))) {
        return false;
    }
    FileSize least = {fmin(exported.bytes, source.bytes),
                      fmin(exported.deflated_bytes, source.deflated_bytes)};
    *sizes = (GltfpackSizes){exported, source, least};
    return true;
}
