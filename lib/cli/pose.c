/* mbjtool pose: plays one frame through the runtime, and prints its output unchanged. */
#include "cli/command.h"

#include "base/name_list.h"
#include "base/outputs.h"
#include "base/path.h"
#include "pack/unpack.h"
#include "preview/outline.h"

#include <string.h>

/* Without a name, the first. */
static bool load_model(Job *job, const char *path, const char *name, LoadedModel *loaded) {
    mbj_file *file = ARENA_NEW(job->arena, mbj_file, 1);
    int index = 0;
    if (!open_mbj(job, path, file) ||
        (name && !outline_find_model(job, path, file, name, &index))) {
        return false;
    }
    return (file->model_count > 0 || job_fail(job, path, "the file has no models")) &&
           unpack_load_model(job, job->arena, path, file, index, loaded);
}

static bool choose_pose(Job *job, const char *path, const mbj_model *model, Selection selection,
                        SelectedPose *pose) {
    ModelOutline outline = outline_of(job->arena, model);
    return select_pose(job, path, &outline, 1, &selection, pose);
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

static bool play_borrowed_clip(Job *job, const char *path, const char *lender_path,
                               Selection selection, const LoadedModel *loaded) {
    Selection borrowed = {.clip = selection.clip, .frame = selection.frame};
    LoadedModel lender;
    SelectedPose pose;
    if (!choose_pose(job, path, loaded->model, (Selection){.lod = selection.lod}, &pose) ||
        !load_model(job, lender_path, NULL, &lender) ||
        !choose_pose(job, lender_path, lender.model, borrowed, &pose)) {
        return false;
    }
    const mbj_model *source = lender.model;
    const mbj_model *target = loaded->model;
    if (source->kind != MBJ_SKINNED || target->kind != MBJ_SKINNED) {
        return job_fail(job, source->kind != MBJ_SKINNED ? lender_path : path,
                        "--animations needs a skeleton, and this model has none");
    }
    if (source->has_scale && !target->has_scale) {
        job_warn(job, lender_path,
                 "its clips scale joints, which the model's own do not, so the scale is left out");
    }
    mbj_transform *sampled = ARENA_NEW(job->arena, mbj_transform, (size_t)source->joint_count);
    mbj_transform *joints = ARENA_NEW(job->arena, mbj_transform, (size_t)target->joint_count);
    mbj_matrix *palette = ARENA_NEW(job->arena, mbj_matrix, (size_t)target->palette_count);
    mbj_sample_joints(source, pose.clip, selected_frame(&pose), sampled);
    mbj_retarget_joints(source, sampled, match_joints(job, lender_path, source, target), target,
                        joints);
    mbj_build_palette(target, joints, palette);
    mbj_skin_vertices(target, palette, (int)selection.lod, loaded->pose);
    return true;
}

static bool play(Job *job, const char *path, const Settings *settings, const LoadedModel *loaded) {
    Selection selection = settings_selection(settings);
    if (is_given(settings, OPTION_ANIMATIONS)) {
        return play_borrowed_clip(job, path, settings->of[OPTION_ANIMATIONS].text, selection,
                                  loaded);
    }
    SelectedPose pose;
    if (!choose_pose(job, path, loaded->model, selection, &pose)) {
        return false;
    }
    int clip = pose.clip == NONE ? mbj_rest_clip(loaded->model) : pose.clip;
    mbj_play(loaded->player, clip, selected_frame(&pose), (int)selection.lod, loaded->pose);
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
