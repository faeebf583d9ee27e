/* Adds up what the kept records would expand to, so that a level past a limit is refused before
 * anything is built. Records may share their data, so the file's size bounds none of the totals.
 * The later steps rely on these checks, and make none of their own. */
#include "formats/tr/builder.h"

/* Of a joint cover's vertices with the body's; real ones have 1000. */
enum { MOST_SEAM_PAIRS = 1 << 22 };

typedef struct {
    TrReader reader; /* a copy, so that no defect is noted twice */
    uint64_t vertices, triangles, sectors, room_items;
    uint64_t tracks, keys, joint_frames, commands;
} Totals;

/* Fails, naming the place, if a total for the level is past its limit. */
static bool is_within(const Totals *totals, uint64_t total, uint32_t limit, const char *what) {
    const TrReader *reader = &totals->reader;
    return total <= limit ||
           job_fail(reader->job, reader->path, "%s %u: the level has more than %u %s, the limit",
                    reader->place.kind, reader->place.number, limit, what);
}

static bool add_records(Totals *totals, uint64_t *total, uint64_t count, const char *what) {
    *total += count;
    return is_within(totals, *total, LEVEL_MOST_RECORDS, what);
}

static bool add_faces(Totals *totals, const TrFaces *faces, bool is_plain) {
    return add_records(totals, &totals->triangles, tr_count_triangles(faces, is_plain),
                       "triangles");
}

static bool add_room(Totals *totals, const TrRoom *room) {
    uint64_t items = (uint64_t)room->portals.count + room->lights.count + room->fog_bulbs.count +
                     room->statics.count + room->sprites.count;
    bool fits = add_records(totals, &totals->sectors, room->sectors.count, "sectors") &&
                add_records(totals, &totals->room_items, items,
                            "portals, lights, placed statics and room sprites") &&
                add_records(totals, &totals->vertices, room->vertices.count, "vertices");
    for (uint32_t l = 0; l < room->layer_count && fits; l++) {
        fits = add_faces(totals, &room->layers[l], false);
    }
    return fits;
}

static bool add_rooms(Totals *totals) {
    TrReader *reader = &totals->reader;
    for (uint32_t r = 0; r < reader->file->room_count; r++) {
        reader->place = (TrPlace){"room", r};
        if (tr_is_selected(reader, &reader->options->rooms, r) &&
            !add_room(totals, &reader->file->rooms[r])) {
            return false;
        }
    }
    return true;
}

static bool add_mesh(Totals *totals, uint32_t pointer) {
    TrMesh mesh;
    return !tr_open_mesh(&totals->reader, pointer, &mesh) ||
           (add_records(totals, &totals->vertices, mesh.vertices.count, "vertices") &&
            add_faces(totals, &mesh.textured, false) && add_faces(totals, &mesh.plain, true));
}

static bool add_statics(Totals *totals) {
    TrReader *reader = &totals->reader;
    for (uint32_t s = 0; s < reader->file->statics.count; s++) {
        Cursor record = tr_record(&reader->file->statics, s);
        reader->place = (TrPlace){"static", cursor_u32(&record)};
        if (reader->static_numbers[s] != NONE && !add_mesh(totals, cursor_u16(&record))) {
            return false;
        }
    }
    return true;
}

/* Sets how many vertices each joint's mesh has, from `first_joint` on. */
static bool add_meshes(Totals *totals, const TrObject *object, uint32_t first_joint,
                       uint64_t *vertex_counts) {
    for (uint32_t j = first_joint; j < object->mesh_count; j++) {
        uint32_t pointer = object->first_mesh + j;
        uint64_t before = totals->vertices;
        if (!tr_is_placeholder(&totals->reader, object, j) && !add_mesh(totals, pointer)) {
            return false;
        }
        vertex_counts[j] = totals->vertices - before;
    }
    return true;
}

static bool add_object_meshes(Totals *totals, const TrObject *object) {
    TrReader *reader = &totals->reader;
    TrMeshSources sources = tr_find_mesh_sources(reader, object);
    uint64_t body[LIMIT_JOINTS] = {0};
    uint64_t joint_covers[TR_LARA_MESHES] = {0};
    if (!add_meshes(totals, sources.body, 0, body)) {
        return false;
    }
    if (!sources.joint_covers) {
        return true;
    }
    const Joint *joints = tr_read_skeleton(reader, object, reader->job->scratch).joints;
    bool fits = add_meshes(totals, sources.joint_covers, 1, joint_covers);
    for (uint32_t j = 1; j < TR_LARA_MESHES && fits; j++) {
        fits = is_within(totals, joint_covers[j] * (body[j] + body[joints[j].parent]),
                         MOST_SEAM_PAIRS, "pairs of vertices at one of Lara's joints");
    }
    return fits;
}

static bool add_clips(Totals *totals, const TrObject *object) {
    TrReader *reader = &totals->reader;
    uint64_t joint_count = object->mesh_count;
    for (uint32_t c = 0; c < object->animations.count; c++) {
        uint32_t index = object->animations.first + c;
        reader->place = (TrPlace){"animation", index};
        totals->keys += joint_count * tr_count_keys(reader, index, object->mesh_count);
        totals->joint_frames += joint_count * (tr_animation(reader, index).span + 1);
        if (!is_within(totals, totals->keys, LIMIT_KEYS, "joints times keyframes") ||
            !is_within(totals, totals->joint_frames, LIMIT_JOINT_FRAMES, "joints times frames")) {
            return false;
        }
    }
    return true;
}

static bool add_commands(Totals *totals) {
    TrReader *reader = &totals->reader;
    for (uint32_t a = 0; a < reader->file->animations.count; a++) {
        reader->place = (TrPlace){"animation", a};
        if (reader->animation_numbers[a] != NONE &&
            !add_records(totals, &totals->commands, tr_count_commands(reader, a),
                         "animation commands")) {
            return false;
        }
    }
    return true;
}

static bool check_object(const TrReader *reader, uint32_t count, uint32_t limit, const char *what) {
    return count <= limit ||
           job_fail(reader->job, reader->path, "object %u: %u %s; the limit is %u",
                    reader->place.number, count, what, limit);
}

static bool add_object(Totals *totals, const TrObject *object) {
    TrReader *reader = &totals->reader;
    reader->place = (TrPlace){"object", object->id};
    /* The rest pose counts as one more timeline. */
    uint64_t tracks = (uint64_t)object->mesh_count * (object->animations.count + 1);
    return check_object(reader, object->mesh_count, LIMIT_JOINTS, "meshes") &&
           check_object(reader, object->animations.count, LIMIT_CLIPS, "animations") &&
           add_records(totals, &totals->tracks, tracks, "joints times animations") &&
           add_object_meshes(totals, object) && add_clips(totals, object);
}

static bool add_objects(Totals *totals) {
    const TrReader *reader = &totals->reader;
    for (uint32_t i = 0; i < reader->file->moveables.count; i++) {
        if (reader->objects[i].is_kept && !add_object(totals, &reader->objects[i])) {
            return false;
        }
    }
    return true;
}

bool tr_check_totals(const TrReader *reader) {
    Totals totals = {.reader = *reader};
    return add_rooms(&totals) && add_statics(&totals) && add_objects(&totals) &&
           add_commands(&totals);
}
