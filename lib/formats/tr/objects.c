/* Objects as skinned models. The file does not say which animations are whose: an object owns
 * those from its first up to the next object's first. */
#include "formats/tr/builder.h"

void tr_list_objects(TrReader *reader) {
    const TrFile *file = reader->file;
    uint32_t animation_count = file->animations.count;
    reader->objects = ARENA_NEW(reader->job->scratch, TrObject, file->moveables.count);
    /* For each animation, 1 + the index of the last object that starts there. */
    uint32_t *owners = ARENA_NEW(reader->job->scratch, uint32_t, animation_count);
    for (uint32_t i = 0; i < file->moveables.count; i++) {
        Cursor record = tr_record(&file->moveables, i);
        TrObject *object = &reader->objects[i];
        object->id = cursor_u32(&record);
        object->mesh_count = cursor_u16(&record);
        object->first_mesh = cursor_u16(&record);
        object->tree = cursor_u32(&record);
        cursor_u32(&record); /* its first keyframe, which its first animation names too */
        uint32_t first_animation = cursor_u16(&record);
        object->model = NONE;
        if (object->mesh_count > 0 && first_animation < animation_count) {
            owners[first_animation] = i + 1;
        }
    }
    uint32_t end = animation_count;
    for (uint32_t a = animation_count; a-- > 0;) {
        if (owners[a] > 0) {
            reader->objects[owners[a] - 1].animations = (LevelRange){a, end - a};
            end = a;
        }
    }
}

static void read_object(TrReader *reader, TrObject *object) {
    TrBuilder builder = tr_start_model(reader, "object", object->id);
    Model *model = &builder.model;
    if (object->mesh_count == 0) {
        tr_note_defect(reader, DEFECT_EMPTY_OBJECT);
    } else {
        TrSkeleton skeleton = tr_read_skeleton(reader, object, reader->job->arena);
        model->kind = MODEL_SKINNED;
        model->precision = (Precision){.least_tolerance = 1, .grid = 1, .whole_frames_only = true};
        model->joints = skeleton.joints;
        model->joint_count = object->mesh_count;
        tr_add_object_meshes(&builder, object, &skeleton);
        tr_read_clips(reader, object, model);
    }
    object->model = tr_finish_model(&builder);
}

void tr_read_objects(TrReader *reader) {
    reader->half_angles = tr_tabulate_angles(reader->job->scratch);
    for (uint32_t i = 0; i < reader->file->moveables.count; i++) {
        if (reader->objects[i].is_kept) {
            read_object(reader, &reader->objects[i]);
        }
    }
}

/* Those of the meshes that it is drawn with. Objects with equal lists share one. */
static LevelRange read_spheres(TrReader *reader, const TrObject *object, Interner *lists) {
    Gameplay *play = reader->level->gameplay;
    LevelSphere spheres[LIMIT_JOINTS];
    const TrObject *body = tr_find_mesh_sources(reader, object).body;
    for (uint32_t j = 0; j < object->mesh_count; j++) {
        TrMesh mesh;
        bool is_drawn = !tr_is_placeholder(reader, body, j) &&
                        tr_open_mesh(reader, body->first_mesh + j, &mesh);
        spheres[j] = is_drawn ? mesh.sphere : (LevelSphere){0};
    }
    bool is_new;
    uint32_t list = intern(lists, spheres, object->mesh_count * sizeof *spheres, &is_new);
    if (is_new) {
        lists->entries[list].value = play->sphere_count;
        for (uint32_t j = 0; j < object->mesh_count; j++) {
            *ARENA_PUSH(reader->job->arena, play->spheres, play->sphere_count) = spheres[j];
        }
    }
    return (LevelRange){lists->entries[list].value, object->mesh_count};
}

void tr_read_spheres(TrReader *reader) {
    Gameplay *play = reader->level->gameplay;
    Interner lists = {.arena = reader->job->scratch};
    play->model_spheres = ARENA_NEW(reader->job->arena, LevelRange, reader->asset->model_count);
    for (uint32_t i = 0; i < reader->file->moveables.count; i++) {
        const TrObject *object = &reader->objects[i];
        if (object->is_kept && object->mesh_count > 0) {
            play->model_spheres[object->model] = read_spheres(reader, object, &lists);
            play->model_spheres_count = (uint32_t)object->model + 1;
        }
    }
}
