/* Loads each model in turn, and copies what the runtime says of it into JSON. */
#include "report/describe.h"

#include "mbj_compact.h"
#include "mbj_format.h"
#include "mbj_level.h"
#include "pack/unpack.h"
#include "report/views.h"

#define MILLIONTHS 1e6

void describe_sizes(Json object, const mbj_file *file) {
    json_add_number(object, "bytes", file->size);
    json_add_number(object, "format_version", file->version);
    Sections bytes = unpack_sections(file);
    Json sections = json_add_object(object, "sections");
    json_add_number(sections, "geometry", (double)bytes.geometry);
    json_add_number(sections, "animation", (double)bytes.animation);
    json_add_number(sections, "textures", (double)bytes.textures);
    json_add_number(sections, "sounds", (double)bytes.sounds);
    json_add_number(sections, "other", (double)bytes.other);
}

static void describe_lods(Json list, const mbj_model *model) {
    for (const mbj_lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        Json item = json_add_object(list, NULL);
        json_add_number(item, "triangles", lod->triangle_count);
        json_add_number(item, "vertices", lod->vertex_count);
        json_add_real(item, "error", model->size ? (double)lod->error / model->size : 0);
    }
}

static void describe_clips(Json list, const mbj_model *model) {
    mbj_clip clip;
    for (int c = 0; mbj_get_clip(model, c, &clip) == MBJ_OK; c++) {
        Json item = json_add_object(list, NULL);
        json_add_text(item, "name", clip.name);
        json_add_number(item, "first_frame", clip.first_frame);
        json_add_number(item, "frames", clip.frame_count);
        /* Four places hide the rounding to 16.16. */
        json_add_real(item, "fps", round(clip.fps * 1e4 / MBJ_ONE) / 1e4);
        json_add_bool(item, "loop", clip.loops);
    }
}

static void describe_parts(Json list, const mbj_file *file, const mbj_model *model) {
    for (int p = 0; p < model->part_count; p++) {
        const mbj_part *part = &model->parts[p];
        mbj_material material;
        bool has_material = mbj_get_material(file, part->material, &material) == MBJ_OK;
        uint32_t triangle_count = part->index_ranges[0].count / 3;
        Json item = json_add_object(list, NULL);
        json_add_text(item, "name", part->name);
        json_add_text(item, "material", has_material ? material.name : "");
        json_add_number(item, "texture", mbj_part_texture(model, p, 0));
        json_add_number(item, "triangles", triangle_count);
        json_add_number(item, "joints", part->joint_count);
    }
}

static void describe_model(Json item, const mbj_file *file, const LoadedModel *loaded) {
    static const char *const kinds[] = {
        [MBJ_STATIC] = "static", [MBJ_VERTEX_ANIMATED] = "vertex", [MBJ_SKINNED] = "skinned"};
    const mbj_model *model = loaded->model;
    json_add_text(item, "name", model->name);
    json_add_text(item, "kind", kinds[model->kind]);
    json_add_real(item, "size", ldexp(model->size, model->exponent));
    json_add_real(item, "tolerance", model->tolerance / MILLIONTHS);
    json_add_number(item, "joints", model->joint_count);
    json_add_number(item, "work_bytes",
                    (double)(loaded->model_bytes + loaded->player_bytes + loaded->pose_bytes));
    json_add_number(item, "player_bytes", (double)loaded->player_bytes);
    size_t lean_bytes = mbj_lean_player_bytes(model);
    json_add_number(item, "lean_work_bytes",
                    (double)(loaded->model_bytes + lean_bytes + loaded->pose_bytes));
    json_add_number(item, "lean_player_bytes", (double)lean_bytes);
    describe_lods(json_add_array(item, "lods"), model);
    describe_clips(json_add_array(item, "clips"), model);
    describe_parts(json_add_array(item, "parts"), file, model);
    Json skins = json_add_array(item, "skins");
    for (int s = 0; s < model->skin_count; s++) {
        json_add_text(skins, NULL, mbj_skin_name(model, s));
    }
    Json skeleton = json_add_array(item, "skeleton");
    for (int j = 0; j < model->joint_count; j++) {
        Json joint = json_add_object(skeleton, NULL);
        json_add_text(joint, "name", mbj_joint_name(model, j));
        json_add_number(joint, "parent", mbj_joint_parent(model, j));
    }
}

static bool describe_texture(Job *job, Json item, const char *path, const mbj_file *file,
                             int index) {
    static const char *const formats[] = {"rgba8",   "rgb565", "rgba5551", "rgba4444",
                                          "palette", "etc1",   "astc4x4",  "astc6x6",
                                          "astc8x8", "png",    "compact"};
    static const char *const codings[MBJ_COMPACT_KINDS] = {"opaque", "cutout", "graded", "lossless",
                                                           "cutout"};
    mbj_texture texture;
    mbj_compact_decoder decoder;
    mbj_result result = mbj_get_texture(file, index, 0, &texture);
    bool is_compact = result == MBJ_OK && texture.format == MBJ_PIXELS_COMPACT;
    if (is_compact) {
        result = mbj_start_compact(&texture, &decoder);
    }
    if (result != MBJ_OK) {
        return job_fail(job, path, "texture %d: %s", index, mbj_result_text(result));
    }
    double bytes = (double)texture.chain_size + (texture.palette ? MBJ_PALETTE_BYTES : 0);
    json_add_text(item, "name", texture.name);
    json_add_text(item, "format", formats[texture.format]);
    if (is_compact) {
        json_add_text(item, "coding", codings[decoder.header.kind]);
    }
    json_add_number(item, "width", texture.width);
    json_add_number(item, "height", texture.height);
    json_add_number(item, "mip_levels", texture.level_count);
    json_add_number(item, "bytes", bytes);
    return true;
}

/* Triggers count as often as the source stored them. */
static void describe_gameplay(Json counts, const mbj_gameplay *play) {
    double triggers = 0, actions = 0;
    mbj_trigger trigger;
    for (int t = 0; mbj_get_trigger(play, t, &trigger) == MBJ_OK; t++) {
        triggers += trigger.copies;
        actions += (double)trigger.copies * trigger.actions.count;
    }
    json_add_number(counts, "triggers", triggers);
    json_add_number(counts, "trigger_actions", actions);
    json_add_number(counts, "cameras", play->fixed_camera_count);
    json_add_number(counts, "flyby_cameras", play->flyby_camera_count);
    json_add_number(counts, "sound_sources", play->sound_source_count);
    json_add_number(counts, "boxes", play->nav_box_count);
    json_add_number(counts, "overlaps", play->nav_link_count);
    json_add_number(counts, "cinematic_frames", play->cinematic_frame_count);
    json_add_number(counts, "ai_objects", play->ai_object_count);
}

static bool describe_level(Job *job, Json object, const char *path, const mbj_file *file) {
    mbj_gameplay play;
    mbj_result result = mbj_open_gameplay(file, &play);
    const mbj_level *level = &play.level;
    if (result != MBJ_OK) {
        return result == MBJ_ERROR_NOT_FOUND ||
               job_fail(job, path, "the level: %s", mbj_result_text(result));
    }
    views_describe(job, object, file, level);
    Json counts = json_add_object(object, "level");
    json_add_number(counts, "rooms", level->room_count);
    json_add_number(counts, "portals", level->portal_count);
    json_add_number(counts, "statics", level->static_count);
    json_add_number(counts, "entities", level->entity_count);
    json_add_number(counts, "animations", level->animation_count);
    json_add_number(counts, "state_changes", level->state_change_count);
    json_add_number(counts, "dispatches", level->dispatch_count);
    json_add_number(counts, "samples", level->wav_count);
    describe_gameplay(counts, &play);
    return true;
}

bool describe_contents(Job *job, Json object, const char *path, const mbj_file *file) {
    bool is_sound = true;
    Json models = json_add_array(object, "models");
    for (int m = 0; m < file->model_count && is_sound; m++) {
        ArenaMark mark = arena_mark(job->scratch);
        LoadedModel loaded;
        is_sound = unpack_load_model(job, job->scratch, path, file, m, &loaded);
        if (is_sound) {
            describe_model(json_add_object(models, NULL), file, &loaded);
        }
        arena_rewind(job->scratch, mark);
    }
    Json textures = json_add_array(object, "textures");
    for (int t = 0; t < file->texture_count && is_sound; t++) {
        is_sound = describe_texture(job, json_add_object(textures, NULL), path, file, t);
    }
    return is_sound && describe_level(job, object, path, file);
}
