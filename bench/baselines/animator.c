/* Keys are evenly spaced and have the bind pose folded in, so that playing needs no search and no
 * trigonometry. Half frames have keys because the tolerance holds there. */
#include "baselines/animator.h"

#include "model/pose.h"

enum { KEYS_PER_FRAME = 2 };

/* The rotation need not be of unit length. */
static inline Matrix matrix_from(Quat q, Vec3 translation) {
    float twice = 2 / quat_dot(q, q);
    float xx = q.x * q.x * twice, yy = q.y * q.y * twice, zz = q.z * q.z * twice;
    float xy = q.x * q.y * twice, xz = q.x * q.z * twice, yz = q.y * q.z * twice;
    float wx = q.w * q.x * twice, wy = q.w * q.y * twice, wz = q.w * q.z * twice;
    return (Matrix){{{1 - yy - zz, xy + wz, xz - wy},
                     {xy - wz, 1 - xx - zz, yz + wx},
                     {xz + wy, yz - wx, 1 - xx - yy},
                     {translation.x, translation.y, translation.z}}};
}

static inline Matrix blend(const Rigid *from, const Rigid *to, float share) {
    Quat a = from->rotation, b = to->rotation;
    Quat rotation = {a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share,
                     a.z + (b.z - a.z) * share, a.w + (b.w - a.w) * share};
    return matrix_from(rotation, vec3_lerp(from->translation, to->translation, share));
}

/* b acts first. */
static inline void multiply(const Matrix *restrict a, const Matrix *restrict b,
                            Matrix *restrict out) {
    for (int k = 0; k < LANES; k++) {
        out->columns[0][k] = matrix_turn(a, b->columns[0], k);
        out->columns[1][k] = matrix_turn(a, b->columns[1], k);
        out->columns[2][k] = matrix_turn(a, b->columns[2], k);
        out->columns[TRANSLATION][k] =
            matrix_turn(a, b->columns[TRANSLATION], k) + a->columns[TRANSLATION][k];
    }
}

void animator_play(const Animator *animator, const Clip *clip, float frame) {
    const Model *model = animator->model;
    float place = ((float)(clip->first_frame - animator->first_frame) + frame) * KEYS_PER_FRAME;
    uint32_t key = (uint32_t)place;
    const Rigid *from = animator->keys + (size_t)key * model->joint_count;
    const Rigid *to = from + model->joint_count;
    for (uint32_t j = 0; j < model->joint_count; j++) {
        Matrix local = blend(&from[j], &to[j], place - (float)key);
        int32_t parent = model->joints[j].parent;
        if (parent == NONE) {
            animator->globals[j] = local;
        } else {
            multiply(&animator->globals[parent], &local, &animator->globals[j]);
        }
        multiply(&animator->globals[j], &animator->inverse_binds[j], &animator->palette[j]);
    }
}

static const Rigid *keys_before(AnimatorMoment moment, float *share) {
    const Animator *animator = moment.animator;
    float place =
        ((float)(moment.clip->first_frame - animator->first_frame) + moment.frame) * KEYS_PER_FRAME;
    *share = place - (float)(uint32_t)place;
    return animator->keys + (size_t)(uint32_t)place * animator->model->joint_count;
}

/* `sign` turns the second rotation to the first's side. Nothing is normalized until the end. */
static inline Rigid mix(const Rigid *from, const Rigid *to, float share, float sign) {
    Quat a = from->rotation, b = to->rotation;
    float keep = 1 - share, take = share * sign;
    return (Rigid){{a.x * keep + b.x * take, a.y * keep + b.y * take, a.z * keep + b.z * take,
                    a.w * keep + b.w * take},
                   vec3_lerp(from->translation, to->translation, share)};
}

void animator_fade(AnimatorMoment first, AnimatorMoment second, float share) {
    const Animator *animator = first.animator;
    uint32_t count = animator->model->joint_count;
    float first_share, second_share;
    const Rigid *first_keys = keys_before(first, &first_share);
    const Rigid *second_keys = keys_before(second, &second_share);
    for (uint32_t j = 0; j < count; j++) {
        Rigid a = mix(&first_keys[j], &first_keys[count + j], first_share, 1);
        Rigid b = mix(&second_keys[j], &second_keys[count + j], second_share, 1);
        Rigid both = mix(&a, &b, share, copysignf(1, quat_dot(a.rotation, b.rotation)));
        Matrix local = matrix_from(both.rotation, both.translation);
        int32_t parent = animator->model->joints[j].parent;
        if (parent == NONE) {
            animator->globals[j] = local;
        } else {
            multiply(&animator->globals[parent], &local, &animator->globals[j]);
        }
        multiply(&animator->globals[j], &animator->inverse_binds[j], &animator->palette[j]);
    }
}

/* Each rotation lies on the same side as the one before, so that blends take the shorter arc. */
static void bake_joint(Animator *animator, uint32_t joint, size_t key_count) {
    const Model *model = animator->model;
    Quat before = QUAT_IDENTITY;
    for (size_t k = 0; k < key_count; k++) {
        float frame = (float)animator->first_frame + (float)k / KEYS_PER_FRAME;
        Rigid motion = track_sample(&model->timelines[0].tracks[joint], frame);
        Rigid key = rigid_mul(model->joints[joint].bind, motion);
        Quat q = key.rotation;
        key.rotation = quat_dot(q, before) < 0 ? (Quat){-q.x, -q.y, -q.z, -q.w} : q;
        before = key.rotation;
        animator->keys[k * model->joint_count + joint] = key;
    }
}

Animator *animator_create(Arena *arena, const Model *model) {
    uint32_t span_count, joint_count = model->joint_count;
    const FrameSpan *spans = model_spans(arena, model, &span_count);
    /* One more follows the last frame's, for it to blend toward. */
    size_t key_count = (size_t)(spans[span_count - 1].last - spans[0].first) * KEYS_PER_FRAME + 2;
    Animator *animator = ARENA_NEW(arena, Animator, 1);
    *animator = (Animator){
        .model = model,
        .first_frame = spans[0].first,
        .keys = ARENA_NEW(arena, Rigid, key_count * joint_count),
        .inverse_binds = ARENA_NEW(arena, Matrix, joint_count),
        .globals = ARENA_NEW(arena, Matrix, joint_count),
        .palette = ARENA_NEW(arena, Matrix, joint_count + 1),
        .model_bytes = joint_count * (key_count * sizeof(Rigid) + sizeof(Matrix)),
    };
    const Rigid *inverse_binds = poser_create(arena, model).inverse_binds;
    for (uint32_t j = 0; j < joint_count; j++) {
        bake_joint(animator, j, key_count);
        animator->inverse_binds[j] =
            matrix_from(inverse_binds[j].rotation, inverse_binds[j].translation);
    }
    animator->palette[joint_count] = matrix_from(QUAT_IDENTITY, (Vec3){0, 0, 0});
    return animator;
}
