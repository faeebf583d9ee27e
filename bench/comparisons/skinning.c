/* Skinning alone: positions and normals, from a palette that is ready. */
#include "agreement.h"
#include "baselines/early_skinner.h"
#include "bench.h"
#include "timing.h"
#include "tube.h"

typedef struct {
    const Subject *subject;
    FloatPlayer player;
    const EarlySkinner *early;
    mbj_transform *joints;
    mbj_matrix *palette;
    void (*baseline)(void *skinning); /* the one being checked */
} Skinning;

static void run_ours(void *context) {
    const Skinning *skinning = context;
    const LoadedModel *loaded = &skinning->subject->loaded;
    mbj_skin_vertices(loaded->model, skinning->palette, 0, loaded->pose);
}

static void run_plain(void *context) {
    const Skinning *skinning = context;
    skinner_run(skinning->player.skinner, skinning->player.palette);
}

static void run_early(void *context) {
    const Skinning *skinning = context;
    early_skinner_run(skinning->early, skinning->player.palette);
}

static void pose_both(void *context, int clip, float frame) {
    Skinning *skinning = context;
    const mbj_model *model = skinning->subject->loaded.model;
    mbj_sample_joints(model, clip, (uint32_t)(frame * MBJ_ONE), skinning->joints);
    mbj_build_palette(model, skinning->joints, skinning->palette);
    run_ours(skinning);
    const Clip *source = &subject_model(skinning->subject)->clips[clip];
    animator_play(skinning->player.animators[source->timeline], source, frame);
    skinning->baseline(skinning);
}

static bool check(Job *job, Skinning *skinning, void (*baseline)(void *), Agreement *agreement) {
    skinning->baseline = baseline;
    return check_agreement(job, skinning->subject, &skinning->player, pose_both, skinning,
                           agreement);
}

static double mean_influences(const Skinner *skinner) {
    double sum = 0;
    for (uint32_t v = 0; v < skinner->drawn.count; v++) {
        sum += skinner->influences[v].count;
    }
    return sum / skinner->drawn.count;
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    const mbj_model *model = subject->loaded.model;
    uint32_t palette_count = subject_model(subject)->joint_count + 1;
    Skinning skinning = {.subject = subject,
                         .joints = ARENA_NEW(job->scratch, mbj_transform, palette_count),
                         .palette = ARENA_NEW(job->scratch, mbj_matrix, palette_count)};
    if (!float_player_create(job, subject, &skinning.player)) {
        return false;
    }
    skinning.early = early_skinner_create(job->scratch, skinning.player.skinner, palette_count);
    Agreement agreement;
    if (!check(job, &skinning, run_early, &agreement) ||
        !check(job, &skinning, run_plain, &agreement)) {
        return false;
    }
    Contender sides[] = {
        {run_plain, &skinning, 0}, {run_early, &skinning, 0}, {run_ours, &skinning, 0}};
    race(sides, COUNT_OF(sides));
    double plain = sides[0].seconds, early = sides[1].seconds, ours = sides[2].seconds;
    *figures = (Figures){{model->vertex_count, mean_influences(skinning.player.skinner),
                          MICRO * plain, MICRO * early, MICRO * ours, ours / plain, ours / early,
                          agreement.distance, agreement.degrees}};
    return true;
}

static bool print_table(Job *job, Subjects subjects, unsigned capabilities, const char *heading) {
    Table table = {.heading = heading,
                   .columns = {{.title = "vertices"},
                               {"weights", .decimals = 2},
                               {"float", .decimals = 2},
                               {"early", .decimals = 2},
                               {"mbj", .decimals = 2},
                               {"mbj/float", .decimals = 2},
                               {"mbj/early", .decimals = 2},
                               {"apart %", .decimals = 2},
                               {"degrees", .decimals = 1}}};
    return tabulate(job, subjects, capabilities, measure, &table);
}

bool bench_skinning(const Bench *bench) {
    static const TubeShape shapes[] = {{MODEL_SKINNED, 10, 5, 3, 24},
                                       {MODEL_SKINNED, 25, 6, 6, 24},
                                       {MODEL_SKINNED, 30, 10, 8, 24},
                                       {MODEL_SKINNED, 50, 12, 12, 24}};
    Job *job = bench->job;
    Subjects tubes = {0};
    for (const TubeShape *shape = shapes; shape < shapes + COUNT_OF(shapes); shape++) {
        Subject *tube = ARENA_PUSH(job->arena, tubes.items, tubes.count);
        tube->name = arena_printf(job->arena, "%u triangles, %u joints",
                                  2 * shape->rings * shape->sides, shape->joints);
        if (!tube_create(job, *shape, &tube->source.asset) ||
            !subject_pack(job, &(PackOptions){0}, tube)) {
            return false;
        }
    }
    return print_table(job, tubes, GENERATED, "skin: microseconds for a generated mesh") &&
           print_table(job, bench->subjects, HOLDS_WEIGHTS, "skin: microseconds for a character");
}
