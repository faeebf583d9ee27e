/* What a model's timeline is known to be from a file's outline, before any key is kept. */
#include "formats/ms3d/file.h"

#include "base/names.h"

void ms3d_note_key(Ms3dJoint *joint, const Ms3dKey *key) {
    joint->has_bad_key |= !(fabs(key->frame) <= LIMIT_FRAME_NUMBER) || !vec3_is_finite(key->value);
    if (!joint->has_keys || key->frame < joint->first_frame) {
        joint->first_frame = key->frame;
    }
    if (!joint->has_keys || key->frame > joint->last_frame) {
        joint->last_frame = key->frame;
    }
    joint->has_keys = true;
}

static bool refuse_joint(Job *job, const Ms3dFile *file, uint32_t index, const char *fault) {
    return job_fail(job, file->path, "joint %u (\"%s\"): %s", index,
                    name_from_text(job->scratch, file->joints[index].name), fault);
}

static bool check_joints(Job *job, const Ms3dFile *file) {
    if (!isfinite(file->fps)) {
        return job_fail(job, file->path, "timeline: the frame rate is NaN or infinite");
    }
    for (uint32_t j = 0; j < file->joint_count; j++) {
        const Ms3dJoint *joint = &file->joints[j];
        if (!vec3_is_finite(joint->angles) || !vec3_is_finite(joint->position)) {
            return refuse_joint(job, file, j, "its bind pose is NaN or infinite");
        }
        if (joint->has_bad_key) {
            return refuse_joint(job, file, j, "a key is NaN, infinite or beyond frame 4194304");
        }
    }
    return true;
}

static bool add_clip_of_all_keys(Job *job, const Ms3dFile *file, Model *model) {
    double first = INFINITY;
    double last = -INFINITY;
    for (uint32_t j = 0; j < file->joint_count; j++) {
        const Ms3dJoint *joint = &file->joints[j];
        if (joint->has_keys) {
            /* rint() takes a half to the even frame. */
            first = fmin(first, rint(joint->first_frame));
            last = fmax(last, rint(joint->last_frame));
        }
        if (last - first >= LIMIT_FRAMES) {
            const char *fault = arena_printf(
                job->scratch,
                "with its keys the timeline runs from frame %d to %d; the limit is %d frames",
                (int32_t)first, (int32_t)last, LIMIT_FRAMES);
            return refuse_joint(job, file, j, fault);
        }
    }
    if (first <= last) {
        *ARENA_PUSH(job->arena, model->clips, model->clip_count) =
            (Clip){.name = "all",
                   .first_frame = (int32_t)first,
                   .frame_count = (uint32_t)(last - first) + 1,
                   .fps = file->fps};
    }
    return true;
}

bool ms3d_build_timeline(Job *job, const Ms3dFile *outline, Model *model) {
    model->kind = MODEL_SKINNED;
    model->joint_count = outline->joint_count;
    model->timeline_count = 1;
    return check_joints(job, outline) && add_clip_of_all_keys(job, outline, model);
}
