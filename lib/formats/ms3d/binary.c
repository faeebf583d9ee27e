/* The sections follow each other with no offsets. Each is kept only if it is whole: the vertices
 * and triangles must be, and the file may stop short anywhere after them. */
#include "formats/ms3d/file.h"

#include "base/cursor.h"

enum { SIGNATURE_BYTES = 10, OLDEST_VERSION = 3, NEWEST_VERSION = 4 };
enum { NAME_BYTES = 32, PATH_BYTES = 128 };
enum { VERTEX_BYTES = 15, TRIANGLE_BYTES = 70, MATERIAL_BYTES = 361, KEY_BYTES = 16 };
enum { LEAST_GROUP_BYTES = 36, LEAST_JOINT_BYTES = 93, JOINT_EXTRA_BYTES = 12 };
enum { LEAST_VERTEX_EXTRA_BYTES = 6, INDEXED_COMMENT_LISTS = 3 };
enum { MODE_TEXTURE_ALPHA = 0x40, MODE_SPHERE_MAP = 0x80, TRANSPARENCY_ALPHA_TEST = 2 };

typedef struct {
    Job *job;
    Cursor cursor;
    Ms3dFile *file;
    int32_t sub_version; /* of the optional section being read */
} Parser;

static Vec3 read_vec3(Cursor *cursor) {
    Vec3 v;
    v.x = cursor_f32(cursor);
    v.y = cursor_f32(cursor);
    v.z = cursor_f32(cursor);
    return v;
}

static const char *read_string(Parser *parser, size_t field_bytes) {
    Bytes field = cursor_take(&parser->cursor, field_bytes);
    return arena_strndup(parser->job->scratch, (const char *)field.data, field.size);
}

/* Zero, with the cursor overrun, unless the file has room for that many records. */
static uint32_t if_room_for(Cursor *cursor, uint32_t count, size_t record_bytes) {
    cursor->overrun = !cursor_has(cursor, count, record_bytes);
    return cursor->overrun ? 0 : count;
}

static uint32_t read_count(Cursor *cursor, size_t record_bytes) {
    return if_room_for(cursor, cursor_u16(cursor), record_bytes);
}

static bool check_whole(const Parser *parser, const char *section) {
    return !parser->cursor.overrun ||
           job_fail(parser->job, parser->file->path, "byte %zu: the file ends inside its %s",
                    parser->cursor.bytes.size, section);
}

static bool check_limit(const Parser *parser, uint32_t count, uint32_t limit, const char *what) {
    return count <= limit ||
           job_fail(parser->job, parser->file->path, "byte %zu: %u %s; the limit is %u",
                    parser->cursor.at, count, what, limit);
}

static bool read_header(Parser *parser) {
    cursor_skip(&parser->cursor, SIGNATURE_BYTES);
    int32_t version = cursor_i32(&parser->cursor);
    return check_whole(parser, "header") &&
           ((version >= OLDEST_VERSION && version <= NEWEST_VERSION) ||
            job_fail(parser->job, parser->file->path,
                     "header: MS3D version %d is unknown; it must be 3 or 4", version));
}

static bool read_vertices(Parser *parser) {
    Cursor *cursor = &parser->cursor;
    Ms3dFile *file = parser->file;
    file->vertex_count = read_count(cursor, VERTEX_BYTES);
    file->vertices = ARENA_NEW(parser->job->scratch, Ms3dVertex, file->vertex_count);
    for (uint32_t v = 0; v < file->vertex_count; v++) {
        cursor_u8(cursor); /* flags */
        file->vertices[v].position = read_vec3(cursor);
        file->vertices[v].joints[0] = cursor_i8(cursor);
        cursor_u8(cursor); /* reference count */
    }
    return check_whole(parser, "vertices");
}

static void read_triangle(Cursor *cursor, Ms3dTriangle *triangle) {
    cursor_u16(cursor); /* flags */
    for (int c = 0; c < 3; c++) {
        triangle->vertices[c] = cursor_u16(cursor);
    }
    for (int c = 0; c < 3; c++) {
        triangle->normals[c] = read_vec3(cursor);
    }
    for (int c = 0; c < 3; c++) {
        triangle->uvs[c].u = cursor_f32(cursor);
    }
    for (int c = 0; c < 3; c++) {
        triangle->uvs[c].v = cursor_f32(cursor);
    }
    triangle->smoothing_group = cursor_u8(cursor);
    cursor_u8(cursor); /* its group, which the groups' lists repeat */
}

static bool read_triangles(Parser *parser) {
    Ms3dFile *file = parser->file;
    file->triangle_count = read_count(&parser->cursor, TRIANGLE_BYTES);
    file->triangles = ARENA_NEW(parser->job->scratch, Ms3dTriangle, file->triangle_count);
    for (uint32_t t = 0; t < file->triangle_count; t++) {
        read_triangle(&parser->cursor, &file->triangles[t]);
        for (int c = 0; c < 3; c++) {
            if (file->triangles[t].vertices[c] >= file->vertex_count) {
                return job_fail(parser->job, file->path,
                                "triangle %u: it uses vertex %u, but there are %u", t,
                                file->triangles[t].vertices[c], file->vertex_count);
            }
        }
    }
    return check_whole(parser, "triangles");
}

static void read_groups(Parser *parser) {
    Cursor *cursor = &parser->cursor;
    Ms3dFile *file = parser->file;
    uint32_t count = read_count(cursor, LEAST_GROUP_BYTES);
    file->groups = ARENA_NEW(parser->job->scratch, Ms3dGroup, count);
    uint32_t all_listed = 0;
    for (Ms3dGroup *group = file->groups; group < file->groups + count; group++) {
        cursor_u8(cursor); /* flags: a hidden group is still part of the model */
        group->name = read_string(parser, NAME_BYTES);
        uint32_t listed = read_count(cursor, sizeof(uint16_t));
        all_listed += listed;
        if (!check_limit(parser, all_listed, LIMIT_TRIANGLES, "triangles in its groups")) {
            return;
        }
        group->triangles = ARENA_NEW(parser->job->scratch, uint32_t, listed);
        for (uint32_t i = 0; i < listed; i++) {
            uint32_t triangle = cursor_u16(cursor);
            if (triangle < file->triangle_count) {
                group->triangles[group->triangle_count++] = triangle;
            }
        }
        if (group->triangle_count < listed) {
            job_warn(parser->job, file->path, "a group lists triangles that do not exist");
        }
        group->material = cursor_i8(cursor);
    }
    file->group_count = cursor->overrun ? 0 : count;
}

static void read_color(Cursor *cursor, float color[3]) {
    for (int c = 0; c < 3; c++) {
        color[c] = cursor_f32(cursor);
    }
    cursor_f32(cursor); /* alpha, which the material's opacity replaces */
}

static void read_materials(Parser *parser) {
    Cursor *cursor = &parser->cursor;
    Ms3dFile *file = parser->file;
    file->material_count = read_count(cursor, MATERIAL_BYTES);
    file->materials = ARENA_NEW(parser->job->scratch, Ms3dMaterial, file->material_count);
    for (uint32_t m = 0; m < file->material_count; m++) {
        Material *material = &file->materials[m].material;
        *material = material_default(read_string(parser, NAME_BYTES));
        read_color(cursor, material->ambient);
        read_color(cursor, material->diffuse);
        read_color(cursor, material->specular);
        read_color(cursor, material->emissive);
        material->shininess = cursor_f32(cursor);
        material->opacity = cursor_f32(cursor);
        uint8_t mode = cursor_u8(cursor);
        material->is_sphere_map = mode & MODE_SPHERE_MAP;
        material->blend = mode & MODE_TEXTURE_ALPHA ? BLEND_ALPHA : BLEND_OPAQUE;
        file->materials[m].texture_path = read_string(parser, PATH_BYTES);
        cursor_skip(cursor, PATH_BYTES); /* the alpha map, which MilkShape's viewer ignores too */
    }
}

static void read_timeline(Parser *parser) {
    float fps = cursor_f32(&parser->cursor);
    cursor_f32(&parser->cursor); /* the editor's current frame */
    parser->file->total_frames = cursor_i32(&parser->cursor);
    parser->file->fps = fps < 1 ? 1 : fps;
}

static Ms3dChannel read_channel(Parser *parser, uint32_t listed, Ms3dJoint *joint) {
    uint32_t count = if_room_for(&parser->cursor, listed, KEY_BYTES);
    Ms3dChannel channel = {.count = parser->file->is_outline ? 0 : count};
    channel.keys = ARENA_NEW(parser->job->scratch, Ms3dKey, channel.count);
    for (uint32_t k = 0; k < count; k++) {
        Ms3dKey key = {.frame = (double)cursor_f32(&parser->cursor) * parser->file->fps};
        key.value = read_vec3(&parser->cursor);
        ms3d_note_key(joint, &key);
        if (!parser->file->is_outline) {
            channel.keys[k] = key;
        }
    }
    return channel;
}

static void read_joints(Parser *parser) {
    Cursor *cursor = &parser->cursor;
    Ms3dFile *file = parser->file;
    uint32_t count = read_count(cursor, LEAST_JOINT_BYTES);
    if (!check_limit(parser, count, LIMIT_JOINTS, "joints")) {
        return;
    }
    file->joints = ARENA_NEW(parser->job->scratch, Ms3dJoint, count);
    uint32_t key_count = 0;
    for (Ms3dJoint *joint = file->joints; joint < file->joints + count; joint++) {
        cursor_u8(cursor); /* flags */
        joint->name = read_string(parser, NAME_BYTES);
        joint->parent_name = read_string(parser, NAME_BYTES);
        joint->angles = read_vec3(cursor);
        joint->position = read_vec3(cursor);
        uint32_t rotation_count = cursor_u16(cursor);
        uint32_t position_count = cursor_u16(cursor);
        key_count += if_room_for(cursor, rotation_count + position_count, KEY_BYTES);
        if (!check_limit(parser, key_count, LIMIT_KEYS, "keys")) {
            return;
        }
        joint->rotations = read_channel(parser, rotation_count, joint);
        joint->positions = read_channel(parser, position_count, joint);
    }
    file->joint_count = cursor->overrun ? 0 : count;
}

static void read_comments(Parser *parser) {
    Cursor *cursor = &parser->cursor;
    for (int list = 0; list <= INDEXED_COMMENT_LISTS; list++) {
        bool is_of_model = list == INDEXED_COMMENT_LISTS;
        for (uint32_t left = cursor_u32(cursor); left > 0 && !cursor->overrun; left--) {
            cursor_skip(cursor, is_of_model ? 0 : sizeof(int32_t));
            Bytes text = cursor_take(cursor, cursor_u32(cursor));
            parser->file->comment = is_of_model ? text : parser->file->comment;
        }
    }
}

static void read_vertex_extras(Parser *parser) {
    Cursor *cursor = &parser->cursor;
    size_t unused_bytes = (size_t)(parser->sub_version - 1) * sizeof(uint32_t);
    uint32_t count =
        if_room_for(cursor, parser->file->vertex_count, LEAST_VERTEX_EXTRA_BYTES + unused_bytes);
    for (uint32_t v = 0; v < count; v++) {
        Ms3dVertex *vertex = &parser->file->vertices[v];
        for (int slot = 1; slot < MS3D_SLOTS; slot++) {
            vertex->joints[slot] = cursor_i8(cursor);
        }
        for (int slot = 0; slot < MS3D_SLOTS - 1; slot++) {
            vertex->weights[slot] = cursor_u8(cursor);
        }
        cursor_skip(cursor, unused_bytes);
    }
}

static void read_joint_extras(Parser *parser) {
    cursor_skip(&parser->cursor, (uint64_t)parser->file->joint_count * JOINT_EXTRA_BYTES);
}

static void read_model_extras(Parser *parser) {
    cursor_f32(&parser->cursor); /* the size of joints in the editor */
    bool tests_alpha = cursor_i32(&parser->cursor) == TRANSPARENCY_ALPHA_TEST;
    float alpha_reference = cursor_f32(&parser->cursor);
    for (uint32_t m = 0; m < parser->file->material_count && tests_alpha; m++) {
        parser->file->materials[m].material.alpha_cutoff = alpha_reference;
    }
}

static const struct {
    const char *name;
    void (*read)(Parser *parser);
    int32_t newest_sub_version; /* 0 for a section that has none, and that every file should have */
} later_sections[] = {
    {"groups", read_groups, 0},
    {"materials", read_materials, 0},
    {"timeline", read_timeline, 0},
    {"joints", read_joints, 0},
    {"comments", read_comments, 1},
    {"vertex weights", read_vertex_extras, 3},
    {"joint colours", read_joint_extras, 1},
    {"model settings", read_model_extras, 1},
};

/* Stops with a warning at a section that is not whole, and with an error at one past a limit. */
static void read_later_sections(Parser *parser) {
    Cursor *cursor = &parser->cursor;
    for (size_t i = 0; i < COUNT_OF(later_sections) && parser->job->error.code == ERROR_NONE; i++) {
        const char *name = later_sections[i].name;
        int32_t newest = later_sections[i].newest_sub_version;
        size_t start = cursor->at;
        if (newest > 0 && cursor_left(cursor) == 0) {
            return;
        }
        parser->sub_version = newest > 0 ? cursor_i32(cursor) : 0;
        if (newest == 0 || (parser->sub_version >= 1 && parser->sub_version <= newest)) {
            later_sections[i].read(parser);
        } else if (!cursor->overrun) {
            job_warn(parser->job, parser->file->path,
                     "byte %zu: its %s have the unknown sub-version %d, so the rest is left out",
                     start, name, parser->sub_version);
            return;
        }
        if (cursor->overrun) {
            job_warn(parser->job, parser->file->path,
                     "the file ends inside its %s; only what comes before byte %zu is used", name,
                     start);
            return;
        }
    }
}

bool ms3d_parse_binary(Job *job, Bytes bytes, Ms3dFile *file) {
    Parser parser = {.job = job, .cursor = cursor_over(bytes), .file = file};
    if (!read_header(&parser) || !read_vertices(&parser) || !read_triangles(&parser)) {
        return false;
    }
    read_later_sections(&parser);
    return job->error.code == ERROR_NONE;
}
