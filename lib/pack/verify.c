#include "pack/verify.h"

#include "base/intern.h"
#include "pack/clip_cover.h"
#include "pack/key_frames.h"
#include "pack/unpack.h"

#include <stdlib.h>
#include <string.h>

enum { BIN_COUNT = 1000 }; /* over the tolerance, for the percentile */

/* In tolerances. Smooth motion strays a little past one between the moments that were fitted. */
#define LOST_KEY_ERROR 2.0

/* A vertex of the file, and a source point that it stands for. */
typedef struct {
    uint32_t point, vertex;
} Pairing;

typedef struct {
    const Encoded *encoded;
    LoadedModel loaded;
    Poser poser;
    Pairing *pairings;
    uint32_t pairing_count;
    mbj_transform *joints;
    mbj_matrix *matrices;
    double worst;
    double bins_per_length;
    uint64_t bins[BIN_COUNT + 1];
    uint64_t total;
} Verifier;

static bool uv_is_kept(const mbj_model *model, uint32_t part, uint32_t vertex, Uv wanted,
                       float tolerance) {
    const mbj_part *packed = &model->parts[part];
    const double values[2] = {wanted.u, wanted.v};
    for (uint32_t axis = 0; axis < 2; axis++) {
        double steps = (double)packed->uv_origin[axis] + model->uvs[2 * vertex + axis];
        if (fabs(ldexp(steps, packed->uv_exponent) - values[axis]) > tolerance) {
            return false;
        }
    }
    return true;
}

static int compare_pairings(const void *left, const void *right) {
    const Pairing *a = left;
    const Pairing *b = right;
    if (a->point != b->point) {
        return a->point < b->point ? -1 : 1;
    }
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

/* Follows the runtime's own indices, so that a wrong index shows as a misplaced corner. */
static bool pair_vertices(Verifier *verifier, Arena *arena) {
    const Encoded *encoded = verifier->encoded;
    const mbj_model *model = verifier->loaded.model;
    Interner seen = {.arena = arena};
    for (uint32_t p = 0; p < encoded->part_count; p++) {
        const EncodedPart *part = &encoded->parts[p];
        for (int lod = 0; lod < model->lod_count; lod++) {
            const mbj_range *range = &model->parts[p].index_ranges[lod];
            for (uint32_t i = 0; i < range->count; i++) {
                const Corner *corner = part->corners[lod][i];
                uint32_t vertex = model->parts[p].vertices.first + model->indices[range->first + i];
                if (!uv_is_kept(model, p, vertex, corner->uv, part->uv_tolerance)) {
                    return job_fail(encoded->job, encoded->asset->source,
                                    "model \"%s\", vertex %u: its UV did not survive packing",
                                    model->name, corner->point);
                }
                Pairing pairing = {corner->point, vertex};
                if (intern(&seen, &pairing, sizeof pairing, NULL) == verifier->pairing_count) {
                    *ARENA_PUSH(arena, verifier->pairings, verifier->pairing_count) = pairing;
                }
            }
        }
    }
    if (verifier->pairing_count > 0) {
        qsort(verifier->pairings, verifier->pairing_count, sizeof(Pairing), compare_pairings);
    }
    return true;
}

static void record(Verifier *verifier, const double got[3], Vec3 wanted, uint32_t count) {
    double x = got[0] - wanted.x, y = got[1] - wanted.y, z = got[2] - wanted.z;
    double error = sqrt(x * x + y * y + z * z);
    double bin = error * verifier->bins_per_length;
    verifier->worst = error > verifier->worst ? error : verifier->worst;
    verifier->bins[bin < BIN_COUNT ? (int)bin : BIN_COUNT] += count;
    verifier->total += count;
}

static void measure_vertices(Verifier *verifier, int clip, uint32_t frame, Moment moment) {
    const Grid *grid = &verifier->encoded->grid;
    const Vec3 *exact = poser_pose(&verifier->poser, moment);
    mbj_pose *pose = verifier->loaded.pose;
    mbj_play(verifier->loaded.player, clip, frame, 0, pose);
    const Pairing *end = verifier->pairings + verifier->pairing_count;
    for (const Pairing *first = verifier->pairings, *next = first; first < end; first = next) {
        /* The vertices of one point are measured as one while they agree, as they should. */
        const int16_t *position = pose->positions + 4 * first->vertex;
        do {
            next++;
        } while (next < end && next->point == first->point &&
                 memcmp(pose->positions + 4 * next->vertex, position, 4 * sizeof *position) == 0);
        double got[3];
        for (int axis = 0; axis < 3; axis++) {
            got[axis] = pose->origin[axis] * grid->unit + position[axis] * grid->step;
        }
        record(verifier, got, exact[first->point], (uint32_t)(next - first));
    }
}

/* Without a mesh, the joints are all that can be measured. */
static void measure_joints(Verifier *verifier, int clip, uint32_t frame, Moment moment) {
    const mbj_model *model = verifier->loaded.model;
    poser_move_joints(&verifier->poser, moment);
    mbj_play_joints(verifier->loaded.player, clip, frame, verifier->joints);
    mbj_joint_matrices(model, verifier->joints, verifier->matrices);
    for (int j = 0; j < model->joint_count; j++) {
        double got[3];
        for (int axis = 0; axis < 3; axis++) {
            got[axis] = verifier->matrices[j].m[axis][3] * verifier->encoded->grid.unit;
        }
        record(verifier, got, verifier->poser.globals[j].translation, 1);
    }
}

static void measure(Verifier *verifier, int clip, uint32_t frame, Moment moment) {
    if (verifier->pairing_count > 0) {
        measure_vertices(verifier, clip, frame, moment);
    } else {
        measure_joints(verifier, clip, frame, moment);
    }
}

/* Returns the error at that frame of the source alone. */
static double measure_at(Verifier *verifier, const Clip *clip, float frame) {
    double worst_before = verifier->worst;
    verifier->worst = 0;
    measure(verifier, (int)(clip - verifier->encoded->model->clips),
            (uint32_t)llround(((double)frame - clip->first_frame) * MBJ_ONE),
            (Moment){(int32_t)clip->timeline, frame});
    double error = verifier->worst;
    verifier->worst = fmax(error, worst_before);
    return error;
}

/* Every whole and half frame is played once, by the first clip that has it. */
static void measure_clips(Verifier *verifier, Arena *arena, EncodedClip *results) {
    const Model *model = verifier->encoded->model;
    uint32_t steps = model->precision.whole_frames_only ? 1 : 2;
    const ClipCover *covers = cover_clips(arena, model, steps);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        job_progress(verifier->encoded->job, "verifying", c, 2 * (size_t)model->clip_count);
        const Clip *clip = covers[c].clip;
        double worst = 0;
        for (uint32_t step = covers[c].first; step < covers[c].end; step++) {
            float frame = (float)clip->first_frame + (float)step / (float)steps;
            worst = fmax(worst, measure_at(verifier, clip, frame));
        }
        results[clip - model->clips].error = (float)worst;
    }
}

static double percentile_99(const Verifier *verifier) {
    uint64_t above = 0;
    int bin = BIN_COUNT;
    while (bin > 0 && (above += verifier->bins[bin]) <= verifier->total / 100) {
        bin--;
    }
    return fmin(verifier->worst, (bin + 1.0) * verifier->encoded->tolerance / BIN_COUNT);
}

static bool start_verifier(Verifier *verifier, const Encoded *encoded, const mbj_file *file,
                           int index) {
    Job *job = encoded->job;
    *verifier = (Verifier){.encoded = encoded, .poser = poser_create(job->scratch, encoded->model)};
    verifier->joints = ARENA_NEW(job->scratch, mbj_transform, encoded->model->joint_count);
    verifier->matrices = ARENA_NEW(job->scratch, mbj_matrix, encoded->model->joint_count);
    verifier->bins_per_length = BIN_COUNT / (double)encoded->tolerance;
    return unpack_load_model(job, job->scratch, encoded->asset->source, file, index,
                             &verifier->loaded) &&
           pair_vertices(verifier, job->scratch);
}

/* The source keys that the file misses. */
typedef struct {
    uint32_t count;
    double error; /* of the worst, which the next two name */
    const Clip *clip;
    float frame;
} LostKeys;

/* Takes the keys up to `end` off the list, and measures those after `start`. */
static void measure_keys(Verifier *verifier, const Clip *clip, float start, float end,
                         KeyFrames *keys, LostKeys *lost) {
    for (; keys->count > 0 && keys->frames[0] < end; keys->frames++, keys->count--) {
        float frame = keys->frames[0];
        double error = frame > start ? measure_at(verifier, clip, frame) : 0;
        if (error > LOST_KEY_ERROR * verifier->encoded->tolerance) {
            lost->count++;
            if (error > lost->error) {
                *lost = (LostKeys){lost->count, error, clip, frame};
            }
        }
    }
}

/* Measures halfway between the moments of measure_clips(), and at each key that lies between. */
static LostKeys measure_between(Verifier *verifier, Arena *arena) {
    const Model *model = verifier->encoded->model;
    uint32_t steps = model->precision.whole_frames_only ? 1 : 2;
    const ClipCover *covers = cover_clips(arena, model, steps);
    KeyFrames *keys = key_frames_between_steps(arena, model, steps);
    LostKeys lost = {0};
    for (const ClipCover *cover = covers; cover < covers + model->clip_count; cover++) {
        job_progress(verifier->encoded->job, "verifying",
                     model->clip_count + (size_t)(cover - covers), 2 * (size_t)model->clip_count);
        const Clip *clip = cover->clip;
        for (uint32_t step = cover->first ? cover->first : 1; step < cover->end; step++) {
            float end = (float)clip->first_frame + (float)step / (float)steps;
            float start = end - 1 / (float)steps;
            if (model->kind == MODEL_SKINNED) {
                measure_keys(verifier, clip, start, end, &keys[clip->timeline], &lost);
            }
            measure_at(verifier, clip, (start + end) / 2);
        }
    }
    return lost;
}

static void warn_of_lost_keys(const Encoded *encoded, LostKeys lost) {
    bool is_share = encoded->size > 0;
    job_warn(encoded->job, encoded->asset->source,
             "model \"%s\": keys between half frames are lost at %u %s; the worst is frame %g, in "
             "clip \"%s\", where a vertex is off by %.3g%s; move keys to whole or half frames",
             encoded->model->name, lost.count, lost.count == 1 ? "moment" : "moments", lost.frame,
             lost.clip->name, is_share ? 100 * lost.error / encoded->size : lost.error,
             is_share ? "% of the size" : "");
}

bool verify_model(Encoded *encoded, const mbj_file *file, int index, float final_error,
                  PackedModel *measured) {
    Arena *scratch = encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    bool moves = encoded->model->kind != MODEL_STATIC;
    Verifier verifier;
    bool is_whole = start_verifier(&verifier, encoded, file, index);
    if (is_whole) {
        measure(&verifier, MBJ_NONE, 0, MOMENT_REST);
        if (moves) {
            measure_clips(&verifier, scratch, encoded->clips);
        }
        const LoadedModel *loaded = &verifier.loaded;
        *measured = (PackedModel){.size = encoded->size,
                                  .tolerance = encoded->tolerance,
                                  .max_error = (float)verifier.worst,
                                  .p99_error = (float)percentile_99(&verifier),
                                  .work_bytes = loaded->model_bytes + loaded->player_bytes +
                                                loaded->pose_bytes};
        if (moves && measured->max_error <= final_error) {
            LostKeys lost = measure_between(&verifier, scratch);
            if (lost.clip) {
                warn_of_lost_keys(encoded, lost);
            }
        }
        measured->any_time_error = (float)verifier.worst;
    }
    arena_rewind(scratch, mark);
    return is_whole;
}
