/* From a file's bytes in memory to vertices that can be drawn. Both sides allocate and free. */
#include "base/path.h"
#include "baselines/importer.h"
#include "bench.h"
#include "timing.h"

#include <stdlib.h>

typedef struct {
    const Subject *subject;
    void *importer;
    bool joins_vertices;
    size_t vertex_count; /* 0 after a failure */
} Loading;

static size_t first_pose(const mbj_model *model) {
    size_t player_bytes = mbj_player_bytes(model), pose_bytes = mbj_pose_bytes(model);
    void *player_memory = malloc(player_bytes), *pose_memory = malloc(pose_bytes);
    mbj_player *player = mbj_init_player(model, player_memory, player_bytes);
    mbj_pose *pose = mbj_init_pose(model, pose_memory, pose_bytes);
    size_t vertex_count = 0;
    if (player && pose) {
        mbj_play(player, 0, 0, 0, pose);
        vertex_count = model->vertex_count;
    }
    free(pose_memory);
    free(player_memory);
    return vertex_count;
}

static void load_ours(void *context) {
    Loading *loading = context;
    Bytes bytes = loading->subject->packed.file;
    mbj_file file;
    mbj_open(&file, bytes.data, bytes.size);
    size_t model_bytes = mbj_model_bytes(&file, 0);
    void *memory = malloc(model_bytes);
    const mbj_model *model;
    bool is_loaded = mbj_load_model(&file, 0, memory, model_bytes, &model) == MBJ_OK;
    loading->vertex_count = is_loaded ? first_pose(model) : 0;
    free(memory);
}

/* assimp goes by the extension, and has two for glTF. */
static const char *extension_of(const SourceFile *source) {
    return path_has_extension(source->path, ".glb") ? "glb" : source->format->name;
}

static void load_theirs(void *context) {
    Loading *loading = context;
    const SourceFile *source = &loading->subject->source;
    loading->vertex_count = importer_read(loading->importer, source->bytes.data, source->bytes.size,
                                          extension_of(source), loading->joins_vertices);
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    void *importer = importer_create();
    if (!importer) {
        arena_exhausted(job->scratch);
    }
    arena_adopt(job->scratch, importer, importer_free);
    Loading loadings[] = {
        {subject, NULL, false, 0}, {subject, importer, true, 0}, {subject, importer, false, 0}};
    Contender sides[] = {{load_ours, &loadings[0], 0},
                         {load_theirs, &loadings[1], 0},
                         {load_theirs, &loadings[2], 0}};
    race(sides, COUNT_OF(sides));
    double times[COUNT_OF(sides)];
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        times[i] = loadings[i].vertex_count ? MICRO * sides[i].seconds : NAN;
    }
    double ours = times[0], joined = times[1], bare = times[2];
    *figures = (Figures){{(double)loadings[0].vertex_count,
                          isnan(joined) ? NAN : (double)loadings[1].vertex_count, ours, joined,
                          bare, ours / joined, ours / bare}};
    return true;
}

bool bench_load(const Bench *bench) {
    Table table = {.heading = "load: microseconds from bytes in memory to the first pose",
                   .columns = {{.title = "vertices"},
                               {.title = "assimp's"},
                               {"mbj", .decimals = 1},
                               {.title = "assimp"},
                               {.title = "unindexed"},
                               {"mbj/assimp", .decimals = 2},
                               {"mbj/unindexed", .decimals = 2}}};
    /* assimp does not read MilkShape's ASCII files, whose rows therefore have no ratio. */
    return tabulate(bench->job, bench->subjects, FOR_CHARACTERS, measure, &table);
}
