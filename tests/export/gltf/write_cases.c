/* write-glb-cases FOLDER [FILE...]: exports the figures and each file as GLB for check.js.
 *
 * Beside N.glb, N.json lists moments, and N.poses holds the corners of every triangle at each of
 * them, as floats from the exact poser. A level is also exported one animated model at a time. */
#include "../figures.h"
#include "base/path.h"
#include "formats/export/scene.h"
#include "formats/table.h"
#include "pack/unpack.h"
#include "texture/texture.h"

#include <cJSON.h>
#include <stdio.h>
#include <string.h>

/* A tenth of the converters' tightest default, as a share of the size. */
static const double TOLERANCE = 0.0002;

/* How many clips of a level's model are played at most. Some have hundreds. */
enum { LEVEL_CLIPS = 8 };

typedef struct {
    Job *job;
    const char *folder;
    char **files;
    int case_count;
} Cases;

/* In the order of the parts. A hidden model is scaled to nothing. */
static void put_corners(Buffer *poses, Poser *poser, Rigid place, Moment moment) {
    const Model *model = poser->model;
    const Lod *lod = model->lods;
    const Vec3 *points = poser_pose(poser, moment);
    bool is_hidden = model->kind == MODEL_VERTEX && moment.frame >= (float)model->frame_count;
    for (uint32_t part = 0; part < model->part_count; part++) {
        for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
            const Triangle *triangle = &lod->triangles[i / 3];
            if (triangle->part != part) {
                continue;
            }
            Vec3 p = rigid_apply(place, points[triangle->corners[i % 3].point]);
            for (int axis = 0; axis < 3; axis++) {
                buffer_f32(poses, is_hidden ? 0 : vec3_axis(p, axis));
            }
        }
    }
}

/* `clip` is NULL for the scene as it loads. */
static void put_scene(Job *job, Buffer *poses, const Scene *scene, const Clip *clip, float frame) {
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const Instance *instance = &scene->instances[i];
        const Model *model = &scene->asset->models[instance->model];
        Moment moment = instance->start;
        for (uint32_t c = 0; c < model->clip_count && clip; c++) {
            const Clip *own = &model->clips[c];
            if (strcmp(own->name, clip->name) == 0) {
                moment = (Moment){(int32_t)own->timeline, (float)own->first_frame + frame};
            }
        }
        ArenaMark mark = arena_mark(job->arena);
        Poser poser = poser_create(job->arena, model);
        put_corners(poses, &poser, instance->place, moment);
        arena_rewind(job->arena, mark);
    }
}

static void delete_json(void *json) {
    cJSON_Delete(json);
}

static Bytes describe(Job *job, const Scene *scene, Buffer *poses) {
    const Model *first = &scene->asset->models[scene->instances[0].model];
    cJSON *json = cJSON_CreateObject();
    arena_adopt(job->scratch, json, delete_json);
    cJSON_AddStringToObject(
        json, "name", arena_printf(job->scratch, "%s: %s", scene->asset->source, first->name));
    cJSON_AddNumberToObject(json, "tolerance", TOLERANCE * model_size(job->scratch, first));
    cJSON *clips = cJSON_AddArrayToObject(json, "clips");
    put_scene(job, poses, scene, NULL, 0);
    bool plays = !scene->asset->level || scene->instance_count == 1;
    uint32_t stride = scene->asset->level ? 1 + first->clip_count / LEVEL_CLIPS : 1;
    for (uint32_t c = 0; c < first->clip_count && plays; c += stride) {
        const Clip *clip = &first->clips[c];
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddItemToArray(clips, entry);
        cJSON_AddStringToObject(entry, "name", clip->name);
        cJSON_AddNumberToObject(entry, "frames", clip->frame_count);
        cJSON_AddNumberToObject(entry, "fps", clip->fps);
        for (uint32_t half = 0; half < 2 * clip->frame_count - 1; half++) {
            put_scene(job, poses, scene, clip, (float)half / 2);
        }
    }
    char *text = cJSON_Print(json);
    arena_adopt(job->scratch, text, cJSON_free);
    return (Bytes){(const uint8_t *)text, strlen(text)};
}

static bool write_case(Cases *cases, const Asset *asset, const char *model) {
    Job *job = cases->job;
    ArenaMark marks[] = {arena_mark(job->arena), arena_mark(job->scratch)};
    const char *stem = arena_printf(job->scratch, "%s/%d", cases->folder, cases->case_count++);
    Selection options = {.model = model};
    Outputs output;
    Scene scene;
    Buffer poses = {.arena = job->scratch};
    bool is_done =
        export_glb(job, asset, arena_printf(job->scratch, "%s.glb", stem), &options, &output) &&
        scene_select(job, asset, &options, &scene);
    if (is_done) {
        outputs_add(job, &output, arena_printf(job->scratch, "%s.json", stem),
                    describe(job, &scene, &poses));
        outputs_add(job, &output, arena_printf(job->scratch, "%s.poses", stem),
                    buffer_bytes(&poses));
        is_done = files_write(job, output.files, output.count);
    }
    arena_rewind(job->arena, marks[0]);
    arena_rewind(job->scratch, marks[1]);
    return is_done;
}

static bool write_cases(Cases *cases, const Asset *asset) {
    bool is_done = write_case(cases, asset, NULL);
    for (uint32_t m = 0; m < asset->model_count && asset->level && is_done; m++) {
        is_done =
            asset->models[m].clip_count == 0 || write_case(cases, asset, asset->models[m].name);
    }
    return is_done;
}

static bool write_figures(Cases *cases) {
    Arena *arena = cases->job->arena;
    Asset skinned = skinned_figure(arena);
    Asset morphing = morphing_figure(arena);
    Asset level = level_figure(arena);
    Asset crowd = crowd_figure(arena, 21846, 300);
    if (!write_cases(cases, &skinned) || !write_cases(cases, &morphing) ||
        !write_cases(cases, &level) || !write_cases(cases, &crowd)) {
        return false;
    }
    skinned.models->lods[0].triangle_count = 0;
    morphing.models->lods[0].triangle_count = 0;
    morphing.model_count = 1;
    return write_cases(cases, &skinned) && write_cases(cases, &morphing);
}

static bool read_mbj(Job *job, const char *path, Bytes bytes, Asset *asset) {
    mbj_file file;
    bool is_read = unpack_open(job, path, bytes, &file) && unpack_asset(job, path, &file, asset);
    for (uint32_t t = 0; is_read && t < asset->texture_count; t++) {
        Texture *texture = &asset->textures[t];
        is_read = texture_decode(job, job->arena, path, &texture->stored, 0, &texture->image);
    }
    return is_read;
}

static bool read_source(Job *job, const char *path, Asset *asset) {
    const ReadOptions options = {0};
    Bytes bytes;
    if (!file_read(job, job->arena, path, LIMIT_FILE_BYTES, &bytes)) {
        return false;
    }
    const InputFormat *format = format_detect(bytes, path);
    return format->read ? format->read(job, path, bytes, &options, asset)
                        : read_mbj(job, path, bytes, asset);
}

static bool run(Job *job, void *context) {
    Cases *cases = context;
    bool is_done = folder_create(job, cases->folder) && write_figures(cases);
    for (char **file = cases->files; *file && is_done; file++) {
        Asset asset;
        is_done = read_source(job, *file, &asset) && write_cases(cases, &asset);
    }
    return is_done;
}

int main(int count, char **arguments) {
    if (count < 2) {
        fprintf(stderr, "usage: write-glb-cases FOLDER [FILE...]\n");
        return 2;
    }
    Job job;
    job_init(&job);
    bool is_done = job_run(&job, run, &(Cases){&job, arguments[1], arguments + 2, 0});
    if (!is_done) {
        fprintf(stderr, "%s\n", job.error.text);
    }
    job_free(&job);
    return is_done ? 0 : 1;
}
