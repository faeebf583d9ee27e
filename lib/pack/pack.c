/* Encodes every model, writes the file and verifies it. The codecs' estimates of their error leave
 * out a little rounding, so a model that turns out just over its tolerance is encoded again with a
 * lower aim. */
#include "pack/pack.h"

#include "base/progress.h"
#include "pack/level.h"
#include "pack/mesh/uvs.h"
#include "pack/normals.h"
#include "pack/patch/patches.h"
#include "pack/records.h"
#include "pack/verify.h"

#define VERTEX_TOLERANCE 0.005F
#define OTHER_TOLERANCE 0.002F
/* The source's own poses are in single precision; this keeps clear of their rounding. */
#define SAFETY 0.999F
/* Microseconds, of which encoding and verifying each take about half. */
#define WORK_PER_TRIANGLE 4.0
#define WORK_PER_POINT_FRAME 0.1
#define WORK_PER_JOINT_FRAME 2.0
enum {
    MOST_ATTEMPTS = 6,
    MOST_REFITS = 3,  /* of single takes, which spare the others an attempt */
    LEAST_GROWTH = 8, /* from the rest pose to the largest, of a model that starts as a speck */
};

/* The search for one model's encoding. */
typedef struct {
    float size, tolerance;
    int attempt, refits;
    bool is_kept; /* verified */
} Goal;

typedef struct {
    Job *job;
    const Asset *asset;
    const PackOptions *options;
    Arena *kept; /* lasts until the file is done */
    Goal *goals;
    Encoded *models;
    Packed *packed;
} Packer;

static float farthest_point(const Model *model) {
    float farthest = 0;
    for (size_t p = 0; p < (size_t)model->point_count * model->frame_count; p++) {
        farthest = max_float(farthest, largest_axis(model->points[p]));
    }
    return farthest;
}

static float choose_tolerance(const Model *model, float size, const PackOptions *options) {
    float tolerance = size * (model->kind == MODEL_VERTEX ? VERTEX_TOLERANCE : OTHER_TOLERANCE);
    tolerance = max_float(tolerance, model->precision.least_tolerance);
    if (options->tolerance > 0) {
        tolerance = options->tolerance * (options->is_tolerance_share ? size : 1);
    } else if (model->precision.fixed_tolerance > 0) {
        tolerance = model->precision.fixed_tolerance;
    }
    /* A share of no size at all stands for "as near as single precision can tell". */
    return tolerance > 0 ? tolerance : 1e-4F * max_float(farthest_point(model), 1);
}

/* What a reader could not keep comes out of the tolerance, if that leaves the codecs half. */
static float spent_in_reading(const Model *model, float tolerance) {
    return model->precision.reading_error <= tolerance / 2 ? model->precision.reading_error : 0;
}

static void warn_of_reading_error(const Packer *packer, const Model *model, const Goal *goal) {
    float error = model->precision.reading_error;
    if (error > spent_in_reading(model, goal->tolerance) && !packer->options->is_trial) {
        job_warn(packer->job, packer->asset->source,
                 "model \"%s\": as read, it lies up to %.2g%% of its size from the source, which "
                 "comes on top of the tolerance",
                 model->name, 100 * error / goal->size);
    }
}

/* A model that grows from a speck needs a grid wide enough for its largest pose, and that is too
 * coarse for a share of the speck. False if the tolerance is out of reach for another reason. */
static bool take_largest_size(const Packer *packer, uint32_t index) {
    const Model *model = &packer->asset->models[index];
    Goal *goal = &packer->goals[index];
    float size = model_largest_size(packer->job->scratch, model);
    float tolerance = choose_tolerance(model, size, packer->options);
    if (size < LEAST_GROWTH * goal->size || tolerance <= goal->tolerance) {
        return false;
    }
    if (!packer->options->is_trial) {
        job_warn(packer->job, packer->asset->source,
                 "model \"%s\": it grows from a speck of %.3g, so its size and tolerance are those "
                 "of its largest pose, of %.3g",
                 model->name, goal->size, size);
    }
    *goal = (Goal){.size = size, .tolerance = tolerance};
    return true;
}

static int8_t *find_point_lods(Arena *arena, const Model *model) {
    int8_t *lods = ARENA_NEW(arena, int8_t, model->point_count);
    for (uint32_t p = 0; p < model->point_count; p++) {
        lods[p] = NONE;
    }
    for (uint32_t lod = 0; lod < model->lod_count; lod++) {
        for (uint32_t i = 0; i < 3 * model->lods[lod].triangle_count; i++) {
            lods[model->lods[lod].triangles[i / 3].corners[i % 3].point] = (int8_t)lod;
        }
    }
    return lods;
}

static uint32_t choose_animation_codec(const Model *model) {
    if (model->kind != MODEL_SKINNED || model->clip_count == 0) {
        return MBJ_CODEC_FIRST;
    }
    if (model_has_scale(model)) {
        return MBJ_CODEC_SCALED_TRACKS;
    }
    return model->precision.allows_any_codec ? MBJ_CODEC_TRACKS : MBJ_CODEC_FIRST;
}

static bool encode_model(const Packer *packer, uint32_t index) {
    /* Each attempt's share of the tolerance to aim at. */
    static const float cautions[MOST_ATTEMPTS] = {1, 0.97F, 0.92F, 0.8F, 0.6F, 0.3F};
    Goal *goal = &packer->goals[index];
    const PackOptions *options = packer->options;
    const Model *model = fit_uvs(packer->job, packer->kept, packer->asset,
                                 &packer->asset->models[index], !options->is_trial);
    Encoded *encoded = &packer->models[index];
    *encoded = (Encoded){
        .job = packer->job, .arena = packer->kept, .asset = packer->asset, .model = model};
    encoded->size = goal->size;
    encoded->tolerance = goal->tolerance;
    encoded->aim = (goal->tolerance - spent_in_reading(model, goal->tolerance)) * SAFETY *
                   cautions[goal->attempt++];
    encoded->max_joints = options->max_joints ? options->max_joints : MOST_PART_JOINTS;
    encoded->animation_codec = choose_animation_codec(model);
    encoded->points = ARENA_NEW(packer->kept, FixedPoint, model->point_count);
    encoded->point_lods = find_point_lods(packer->kept, model);
    encoded->clips = ARENA_NEW(packer->kept, EncodedClip, model->clip_count);
    if (model->kind != MODEL_VERTEX) {
        quantize_rest_pose(encoded);
    }
    encoded->normal_mode = choose_normal_mode(encoded, options->normals);
    if (model->kind == MODEL_VERTEX) {
        encode_vertex_animation(encoded);
    }
    if (!encode_mesh(encoded)) {
        return false;
    }
    if (model->kind == MODEL_SKINNED) {
        encode_takes(encoded);
    }
    return true;
}

/* `mesh_tables` is empty unless a model has patches. */
static Bytes write_file(const Packer *packer, Bytes mesh_tables, Arena *arena) {
    Writer *writer = ARENA_NEW(packer->job->scratch, Writer, 1);
    writer->arena = packer->job->scratch;
    if (mesh_tables.size > 0) {
        writer_share(writer, MBJ_CHUNK_GEOMETRY, mesh_tables);
    }
    for (uint32_t m = 0; m < packer->asset->model_count; m++) {
        write_model(writer, &packer->models[m], m);
    }
    write_materials(writer, packer->asset);
    pack_level(writer, packer->asset);
    return writer_finish(writer, arena);
}

static bool is_kept(const PackedModel *measured) {
    return measured->max_error <= measured->tolerance * SAFETY;
}

/* The largest error that verification may find. */
static float bound_of(const Packer *packer, uint32_t index) {
    float tolerance = packer->goals[index].tolerance;
    return tolerance * SAFETY - spent_in_reading(packer->models[index].model, tolerance);
}

static bool try_refitting(const Packer *packer, uint32_t index) {
    Goal *goal = &packer->goals[index];
    return goal->attempt > 0 && goal->refits++ < MOST_REFITS &&
           refit_takes(&packer->models[index], bound_of(packer, index));
}

static double model_work(const Model *model) {
    double frame_count = 0;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        frame_count += model->clips[c].frame_count;
    }
    return WORK_PER_TRIANGLE * model->lods[0].triangle_count +
           frame_count * (WORK_PER_POINT_FRAME * model->point_count +
                          WORK_PER_JOINT_FRAME * model->joint_count);
}

double pack_work(const Asset *asset) {
    double work = 0;
    for (uint32_t m = 0; m < asset->model_count; m++) {
        work += model_work(&asset->models[m]);
    }
    return work;
}

/* Measures the models whose goals are not yet kept. */
static bool verify_pending(const Packer *packer, Progress *progress) {
    Job *job = packer->job;
    ArenaMark mark = arena_mark(job->scratch);
    Bytes bytes = write_file(packer, (Bytes){0}, job->scratch);
    mbj_file file;
    mbj_result opened = mbj_open(&file, bytes.data, bytes.size);
    bool succeeded = opened == MBJ_OK || job_fail(job, packer->asset->source,
                                                  "the packed file is %s", mbj_result_text(opened));
    for (uint32_t m = 0; m < packer->asset->model_count && succeeded; m++) {
        if (!packer->goals[m].is_kept) {
            PackedModel *measured = &packer->packed->models[m];
            progress_attempt(progress, "verifying", model_work(&packer->asset->models[m]));
            float spent = spent_in_reading(packer->models[m].model, packer->goals[m].tolerance);
            float final_error = packer->options->is_trial ? -1 : bound_of(packer, m);
            succeeded = verify_model(&packer->models[m], &file, (int)m, final_error, measured);
            measured->max_error += spent;
            measured->any_time_error += spent;
            packer->models[m].max_error = measured->max_error;
            packer->goals[m].is_kept = is_kept(measured);
        }
    }
    arena_rewind(job->scratch, mark);
    return succeeded;
}

static bool refuse_tolerance(const Packer *packer, uint32_t index) {
    const PackedModel *measured = &packer->packed->models[index];
    return job_fail(packer->job, packer->asset->source,
                    "model \"%s\": 16-bit positions cannot keep a tolerance of %.3g; the error "
                    "stays near %.3g, so try --tolerance %.2g",
                    packer->asset->models[index].name, measured->tolerance, measured->max_error,
                    2 * measured->max_error);
}

static bool encode_and_verify(const Packer *packer) {
    uint32_t count = packer->asset->model_count;
    for (uint32_t m = 0; m < count; m++) {
        const Model *model = &packer->asset->models[m];
        float size = model_size(packer->job->scratch, model);
        packer->goals[m] =
            (Goal){.size = size, .tolerance = choose_tolerance(model, size, packer->options)};
        warn_of_reading_error(packer, model, &packer->goals[m]);
    }
    Progress progress = progress_begin(packer->job, 2 * pack_work(packer->asset));
    for (;;) {
        bool is_done = true;
        for (uint32_t m = 0; m < count; m++) {
            if (packer->goals[m].is_kept) {
                continue;
            }
            if (packer->goals[m].attempt == MOST_ATTEMPTS && !take_largest_size(packer, m)) {
                return refuse_tolerance(packer, m);
            }
            is_done = false;
            progress_attempt(&progress, "packing", model_work(&packer->asset->models[m]));
            if (!try_refitting(packer, m) && !encode_model(packer, m)) {
                return false;
            }
        }
        if (is_done || !verify_pending(packer, &progress)) {
            return is_done;
        }
    }
}

/* Only the stated errors differ from the file that was verified. Patches lose nothing, so a file
 * with them must give that file's very triangles. */
static Bytes write_final_file(const Packer *packer) {
    Job *job = packer->job;
    if (!packer->options->is_compact || !packer->asset->level) {
        return write_file(packer, (Bytes){0}, job->arena);
    }
    Bytes plain = write_file(packer, (Bytes){0}, job->scratch);
    Bytes tables = encode_patches(job, packer->kept, packer->models, packer->asset->model_count);
    Bytes coded = write_file(packer, tables, job->scratch);
    bool is_better =
        coded.size < plain.size && verify_same_meshes(job, packer->asset->source, plain, coded);
    Bytes file = is_better ? coded : plain;
    return (Bytes){arena_copy(job->arena, file.data, file.size, 1), file.size};
}

static void free_arena(void *arena) {
    arena_free(arena);
}

bool pack_asset(Job *job, const Asset *asset, const PackOptions *options, Packed *packed) {
    ArenaMark mark = arena_mark(job->scratch);
    Packer packer = {job, asset, options, ARENA_NEW(job->scratch, Arena, 1), .packed = packed};
    packer.kept->budget = &job->budget;
    arena_adopt(job->scratch, packer.kept, free_arena);
    packer.goals = ARENA_NEW(packer.kept, Goal, asset->model_count);
    packer.models = ARENA_NEW(packer.kept, Encoded, asset->model_count);
    packed->models = ARENA_NEW(job->arena, PackedModel, asset->model_count);
    bool succeeded = encode_and_verify(&packer);
    if (succeeded) {
        packed->file = write_final_file(&packer);
    }
    arena_rewind(job->scratch, mark);
    return succeeded;
}
