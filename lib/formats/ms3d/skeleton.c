/* Joints, keys and weights, as MilkShape's own viewer understands them. */
#include "formats/ms3d/file.h"

#include "base/names.h"

#include <stdlib.h>
#include <string.h>

/* A name means the first joint that has it. */
static int32_t *find_parents(Arena *arena, const Ms3dFile *file) {
    Interner names = {.arena = arena};
    for (uint32_t j = file->joint_count; j-- > 0;) {
        const char *name = file->joints[j].name;
        uint32_t entry = intern(&names, name, strlen(name), NULL);
        names.entries[entry].value = j;
    }
    int32_t *parents = ARENA_NEW(arena, int32_t, file->joint_count);
    for (uint32_t j = 0; j < file->joint_count; j++) {
        const char *name = file->joints[j].parent_name;
        const Interned *entry = name[0] ? intern_find(&names, name, strlen(name)) : NULL;
        parents[j] = entry ? (int32_t)entry->value : NONE;
    }
    return parents;
}

/* Each joint's number in the model: the file's order, but with ancestors moved up where they come
 * late. The joint that closes a cycle becomes a root. */
static uint16_t *order_parents_first(Job *job, const Ms3dFile *file, int32_t *parents) {
    enum { UNSEEN, WAITING, PLACED };
    uint8_t *states = ARENA_NEW(job->scratch, uint8_t, file->joint_count);
    int32_t *waiting = ARENA_NEW(job->scratch, int32_t, file->joint_count);
    uint16_t *numbers = ARENA_NEW(job->scratch, uint16_t, file->joint_count);
    uint16_t placed = 0;
    for (int32_t start = 0; start < (int32_t)file->joint_count; start++) {
        size_t depth = 0;
        for (int32_t j = start; j != NONE && states[j] == UNSEEN; j = parents[j]) {
            states[j] = WAITING;
            waiting[depth++] = j;
            if (parents[j] != NONE && states[parents[j]] == WAITING) {
                job_warn(job, file->path, "joint \"%s\" is its own ancestor, so it becomes a root",
                         name_from_text(job->scratch, file->joints[j].name));
                parents[j] = NONE;
            }
        }
        while (depth-- > 0) {
            states[waiting[depth]] = PLACED;
            numbers[waiting[depth]] = placed++;
        }
    }
    return numbers;
}

/* About the fixed X axis first, then Y, then Z. */
static Quat from_angles(Vec3 angles) {
    Quat x_then_y = quat_mul(quat_about_axis(1, angles.y), quat_about_axis(0, angles.x));
    return quat_normalize(quat_mul(quat_about_axis(2, angles.z), x_then_y));
}

static int compare_keys(const void *left, const void *right) {
    const Ms3dKey *a = left;
    const Ms3dKey *b = right;
    if (a->frame != b->frame) {
        return a->frame < b->frame ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

static void sort_keys(Job *job, const char *path, Ms3dChannel *channel) {
    bool is_sorted = true;
    for (uint32_t k = 1; k < channel->count; k++) {
        channel->keys[k].order = k;
        is_sorted &= channel->keys[k - 1].frame <= channel->keys[k].frame;
    }
    if (!is_sorted) {
        job_warn(job, path, "some keys are out of order, and have been sorted by time");
        qsort(channel->keys, channel->count, sizeof *channel->keys, compare_keys);
    }
}

/* At both ends the viewer wraps the index but not the time, so the divisor there is negative. */
static Vec3 slope_at(const Ms3dChannel *channel, uint32_t k) {
    const Ms3dKey *before = &channel->keys[(k + channel->count - 1) % channel->count];
    const Ms3dKey *after = &channel->keys[(k + 1) % channel->count];
    double frames = after->frame - before->frame;
    if (channel->count < 3 || frames == 0) {
        return (Vec3){0, 0, 0};
    }
    return vec3_scale(vec3_sub(after->value, before->value), (float)(1 / frames));
}

static Track make_track(Arena *arena, const Ms3dJoint *joint) {
    Track track = {.rotation_count = joint->rotations.count,
                   .translation_count = joint->positions.count,
                   .is_curved = true};
    track.rotations = ARENA_NEW(arena, RotationKey, track.rotation_count);
    track.translations = ARENA_NEW(arena, TranslationKey, track.translation_count);
    for (uint32_t k = 0; k < track.rotation_count; k++) {
        const Ms3dKey *key = &joint->rotations.keys[k];
        track.rotations[k] = (RotationKey){(float)key->frame, from_angles(key->value)};
    }
    for (uint32_t k = 0; k < track.translation_count; k++) {
        const Ms3dKey *key = &joint->positions.keys[k];
        track.translations[k] =
            (TranslationKey){(float)key->frame, key->value, slope_at(&joint->positions, k)};
    }
    return track;
}

typedef struct {
    int32_t joint; /* in the file's numbering */
    int32_t weight;
} Slot;

static int compare_slots(const void *left, const void *right) {
    const Slot *a = left;
    const Slot *b = right;
    return a->weight != b->weight ? b->weight - a->weight : a->joint - b->joint;
}

/* Takes slots up to the first that is empty, and merges those of one joint. Returns their count. */
static uint32_t gather_slots(const Ms3dVertex *vertex, uint32_t joint_count, Slot *slots) {
    uint32_t count = 0;
    int32_t rest = MS3D_FULL_WEIGHT;
    for (int s = 0; s < MS3D_SLOTS; s++) {
        int32_t weight = s < MS3D_SLOTS - 1 ? vertex->weights[s] : rest;
        if (weight <= 0 || (uint32_t)vertex->joints[s] >= joint_count) {
            break;
        }
        rest -= weight;
        uint32_t same = 0;
        while (same < count && slots[same].joint != vertex->joints[s]) {
            same++;
        }
        count += same == count;
        slots[same] = (Slot){vertex->joints[s], slots[same].weight + weight};
    }
    if (count == 0 && (uint32_t)vertex->joints[0] < joint_count) {
        slots[count++] = (Slot){vertex->joints[0], MS3D_FULL_WEIGHT};
    }
    return count;
}

static Influence make_influence(const Ms3dVertex *vertex, uint32_t joint_count,
                                const uint16_t *numbers) {
    Slot slots[MS3D_SLOTS] = {{0}};
    Influence influence = {.count = gather_slots(vertex, joint_count, slots)};
    qsort(slots, influence.count, sizeof *slots, compare_slots);
    int32_t total = 0;
    for (uint32_t i = 0; i < influence.count; i++) {
        total += slots[i].weight;
    }
    for (uint32_t i = 0; i < influence.count; i++) {
        influence.joints[i] = numbers[slots[i].joint];
        influence.weights[i] = (float)slots[i].weight / (float)total;
    }
    return influence;
}

void ms3d_build_skeleton(Job *job, Ms3dFile *file, Model *model) {
    int32_t *parents = find_parents(job->scratch, file);
    const uint16_t *numbers = order_parents_first(job, file, parents);
    model->joints = ARENA_NEW(job->arena, Joint, file->joint_count);
    model->timelines = ARENA_NEW(job->arena, Timeline, 1);
    model->timelines[0].tracks = ARENA_NEW(job->arena, Track, file->joint_count);
    for (uint32_t j = 0; j < file->joint_count; j++) {
        Ms3dJoint *joint = &file->joints[j];
        model->joints[numbers[j]] = (Joint){name_from_text(job->arena, joint->name),
                                            parents[j] == NONE ? NONE : numbers[parents[j]],
                                            {from_angles(joint->angles), joint->position}};
        sort_keys(job, file->path, &joint->rotations);
        sort_keys(job, file->path, &joint->positions);
        model->timelines[0].tracks[numbers[j]] = make_track(job->arena, joint);
    }
    model->influences = ARENA_NEW(job->arena, Influence, file->vertex_count);
    for (uint32_t v = 0; v < file->vertex_count; v++) {
        model->influences[v] = make_influence(&file->vertices[v], file->joint_count, numbers);
    }
}
