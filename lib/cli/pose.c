/* mbjtool pose: plays one frame through the runtime, and prints its output unchanged. */
#include "cli/command.h"

#include "base/name_list.h"
#include "base/outputs.h"
#include "base/path.h"
#include "pack/unpack.h"

#include <string.h>

static bool find_model(Job *job, const char *path, const mbj_file *file, const char *name,
                       int *index) {
    *index = name ? mbj_find_model(file, name) : 0;
    if (*index != MBJ_NONE && *index < file->model_count) {
        return true;
    }
    Buffer names = {.arena = job->arena};
    for (int m = 0; m < file->model_count; m++) {
        name_list_add(&names, mbj_model_name(file, m));
    }
    return name ? job_fail(job, path, "there is no model \"%s\"; the file has %s", name,
                           name_list_text(&names))
                : job_fail(job, path, "the file has no models");
}

static bool load_model(Job *job, const char *path, const char *name, LoadedModel *loaded) {
    mbj_file *file = ARENA_NEW(job->arena, mbj_file, 1);
    int index;
    return open_mbj(job, path, file) && find_model(job, path, file, name, &index) &&
           unpack_load_model(job, job->arena, path, file, index, loaded);
}

static bool find_clip(Job *job, const char *path, const mbj_model *model, const Settings *settings,
                      int *index) {
    const char *name = settings->of[OPTION_CLIP].text;
    double frame = settings->of[OPTION_FRAME].number;
    mbj_clip clip;
    *index = name ? mbj_find_clip(model, name) : MBJ_NONE;
    if (mbj_get_clip(model, *index, &clip) == MBJ_OK) {
        if (frame >= clip.frame_count) {
            job_warn(job, path, "frame %g is past the end of \"%s\", which has %u", frame, name,
                     clip.frame_count);
        }
        return true;
    }
    if (!name) {
        if (frame > 0) {
            job_warn(job, path, "without --clip, --frame does nothing: this is the rest pose");
        }
        return true;
    }
    Buffer names = {.arena = job->arena};
    for (int c = 0; mbj_get_clip(model, c, &clip) == MBJ_OK; c++) {
        name_list_add(&names, clip.name);
    }
    return job_fail(job, path, "model \"%s\" has no clip \"%s\"; it has %s", model->name, name,
                    name_list_text(&names));
}

static uint32_t chosen_frame(const Settings *settings) {
    return (uint32_t)llround(settings->of[OPTION_FRAME].number * MBJ_ONE);
}

static int16_t *match_joints(Job *job, const char *path, const mbj_model *source,
                             const mbj_model *target) {
    int16_t *map = ARENA_NEW(job->arena, int16_t, (size_t)source->joint_count);
    int missing_count = mbj_match_joints(source, target, map);
    if (missing_count > 0) {
        Buffer names = {.arena = job->arena};
        for (int j = 0; j < source->joint_count; j++) {
            if (map[j] == MBJ_NONE) {
                name_list_add(&names, mbj_joint_name(source, j));
            }
        }
        job_warn(job, path, "model \"%s\" lacks %d of its %d joints: %s", target->name,
                 missing_count, source->joint_count, name_list_text(&names));
    }
    return map;
}

static bool play_borrowed_clip(Job *job, const char *path, const Settings *settings, int lod,
                               const LoadedModel *loaded) {
    const char *lender_path = settings->of[OPTION_ANIMATIONS].text;
    LoadedModel lender;
    int clip;
    if (!load_model(job, lender_path, NULL, &lender) ||
        !find_clip(job, lender_path, lender.model, settings, &clip)) {
        return false;
    }
    const mbj_model *source = lender.model;
    const mbj_model *target = loaded->model;
    if (source->kind != MBJ_SKINNED || target->kind != MBJ_SKINNED) {
        return job_fail(job, source->kind != MBJ_SKINNED ? lender_path : path,
                        "--animations needs a skeleton, and this model has none");
    }
    mbj_transform *sampled = ARENA_NEW(job->arena, mbj_transform, (size_t)source->joint_count);
    mbj_transform *joints = ARENA_NEW(job->arena, mbj_transform, (size_t)target->joint_count);
    mbj_matrix *palette = ARENA_NEW(job->arena, mbj_matrix, (size_t)target->palette_count);
    mbj_sample_joints(source, clip, chosen_frame(settings), sampled);
    mbj_retarget_joints(source, sampled, match_joints(job, lender_path, source, target), target,
                        joints);
    mbj_joint_matrices(target, joints, palette);
    mbj_joint_palette(target, palette, palette);
    mbj_skin_vertices(target, palette, lod, loaded->pose);
    return true;
}

static bool play(Job *job, const char *path, const Settings *settings, const LoadedModel *loaded) {
    const mbj_model *model = loaded->model;
    int lod = (int)settings->of[OPTION_LOD].number;
    if (lod >= model->lod_count) {
        return job_fail(job, path, "model \"%s\" has no level of detail %d; it has 0 to %d",
                        model->name, lod, model->lod_count - 1);
    }
    if (is_given(settings, OPTION_ANIMATIONS)) {
        return play_borrowed_clip(job, path, settings, lod, loaded);
    }
    int clip;
    if (!find_clip(job, path, model, settings, &clip)) {
        return false;
    }
    mbj_play(loaded->player, clip, chosen_frame(settings), lod, loaded->pose);
    return true;
}

/* Nine digits tell every float apart, even far from a level's origin. */
static void print_vertex(Buffer *out, const mbj_pose *pose, const mbj_part *part, uint32_t vertex) {
    Vec3 position = unpack_position(pose, vertex);
    buffer_printf(out, "v %.9g %.9g %.9g\n", position.x, position.y, position.z);
    if (pose->model->uvs) {
        Uv uv = unpack_uv(pose->model, part, vertex);
        buffer_printf(out, "vt %.9g %.9g\n", uv.u, 1.0 - uv.v);
    }
    if (pose->normals) {
        Vec3 normal = unpack_normal(pose, vertex);
        buffer_printf(out, "vn %.5f %.5f %.5f\n", normal.x, normal.y, normal.z);
    }
}

static void print_corner(Buffer *out, const mbj_pose *pose, uint32_t number) {
    buffer_printf(out, " %u", number);
    if (pose->model->uvs) {
        buffer_printf(out, "/%u", number);
    }
    if (pose->normals) {
        buffer_printf(out, pose->model->uvs ? "/%u" : "//%u", number);
    }
}

/* Only the vertices that this level of detail draws are posed, so only those are printed. */
static void print_part(Buffer *out, const mbj_pose *pose, const mbj_part *part, uint32_t *printed) {
    mbj_range range = part->index_ranges[pose->lod];
    if (range.count == 0) {
        return;
    }
    const uint16_t *indices = pose->model->indices + range.first;
    uint32_t *numbers = ARENA_NEW(out->arena, uint32_t, part->vertices.count);
    buffer_printf(out, "g %s\n", path_safe_name(out->arena, part->name));
    for (uint32_t i = 0; i < range.count; i++) {
        if (numbers[indices[i]] == 0) {
            numbers[indices[i]] = ++*printed;
            print_vertex(out, pose, part, part->vertices.first + indices[i]);
        }
    }
    for (uint32_t i = 0; i < range.count; i++) {
        buffer_printf(out, "%s", i % 3 == 0 ? "f" : "");
        print_corner(out, pose, numbers[indices[i]]);
        buffer_printf(out, "%s", i % 3 == 2 ? "\n" : "");
    }
}

bool run_pose(Job *job, Invocation *invocation) {
    const Settings *settings = &invocation->settings;
    const char *path = invocation->operands[0];
    const char *output;
    if (is_given(settings, OPTION_ANIMATIONS) && !is_given(settings, OPTION_CLIP)) {
        return job_fail_usage(job, "--animations needs --clip");
    }
    LoadedModel loaded;
    if (!require_output(job, settings, "OUT.obj", &output) ||
        !load_model(job, path, settings->of[OPTION_MODEL].text, &loaded) ||
        !play(job, path, settings, &loaded)) {
        return false;
    }
    Buffer text = {.arena = job->arena};
    uint32_t printed = 0;
    for (int p = 0; p < loaded.model->part_count && !loaded.pose->is_hidden; p++) {
        print_part(&text, loaded.pose, &loaded.model->parts[p], &printed);
    }
    Outputs outputs = {0};
    outputs_add(job, &outputs, output, buffer_bytes(&text));
    return outputs_write(job, &outputs);
}
