/* One record per line, in sections that each open with a heading and a count. Arrays grow as lines
 * arrive, so a false count costs nothing. An outline reads every line too, but keeps no lists. */
#include "formats/ms3d/file.h"

#include "base/intern.h"
#include "base/lines.h"
#include "base/scan.h"

#include <string.h>

enum { DEFAULT_FPS = 24 };
enum { OUTLINE_STRING_BYTES = 128 }; /* there they serve only messages */

typedef enum { MESHES, VERTICES, NORMALS, TRIANGLES, MATERIALS, JOINTS, KEYS, COMMENTS } Total;

static const struct {
    const char *name;
    uint32_t limit;
} limits[] = {
    [MESHES] = {"meshes", UINT16_MAX},       [VERTICES] = {"vertices", LIMIT_POINTS},
    [NORMALS] = {"normals", LIMIT_CORNERS},  [TRIANGLES] = {"triangles", LIMIT_TRIANGLES},
    [MATERIALS] = {"materials", UINT16_MAX}, [JOINTS] = {"joints", LIMIT_JOINTS},
    [KEYS] = {"keys", LIMIT_KEYS},           [COMMENTS] = {"comments", UINT32_MAX},
};

typedef struct {
    Job *job;
    Ms3dFile *file;
    Lines lines;
    const char *at;     /* within the current line */
    const char *wanted; /* what the current line should hold */
    Interner welded;    /* numbers the file's vertices */
    uint64_t totals[COUNT_OF(limits)];
} Parser;

/* A mesh repeats a vertex for each of its UVs. */
typedef struct {
    uint32_t vertex;
    Uv uv;
    uint32_t line;
} MeshVertex;

typedef struct {
    MeshVertex *vertices;
    uint32_t vertex_count;
    Vec3 *normals;
    uint32_t normal_count;
} Mesh;

/* Passes over blank lines and comments. */
static bool next_line(Parser *parser, const char *wanted) {
    parser->wanted = wanted;
    do {
        parser->at = lines_next(&parser->lines);
    } while (parser->at && (parser->at[0] == '\0' || strncmp(parser->at, "//", 2) == 0));
    return parser->at != NULL;
}

/* False unless the rest of the line is one number that is not negative. */
static bool take_whole_number(Parser *parser, uint32_t *number) {
    int32_t value;
    bool is_taken = scan_integer(&parser->at, &value) && value >= 0 && *parser->at == '\0';
    *number = is_taken ? (uint32_t)value : 0;
    return is_taken;
}

static bool take_count(Parser *parser, Total total, uint32_t *count) {
    if (!take_whole_number(parser, count)) {
        return false;
    }
    parser->totals[total] += *count;
    return lines_check_limit(&parser->lines, parser->totals[total], limits[total].limit,
                             limits[total].name);
}

static bool take_integers(Parser *parser, int32_t *values, int count) {
    for (int i = 0; i < count; i++) {
        if (!scan_integer(&parser->at, &values[i]) || !strchr(" \t", *parser->at)) {
            return false;
        }
    }
    return true;
}

static bool take_floats(Parser *parser, float *values, int count) {
    return scan_floats(&parser->at, values, count) == count;
}

static bool take_vec3(Parser *parser, Vec3 *v) {
    return take_floats(parser, &v->x, 1) && take_floats(parser, &v->y, 1) &&
           take_floats(parser, &v->z, 1);
}

static bool take_flags(Parser *parser) {
    int32_t flags;
    return take_integers(parser, &flags, 1);
}

/* There are no escapes, so a string runs to the line's last quote. */
static bool take_string(Parser *parser, const char **text) {
    const char *end = strrchr(parser->at, '"');
    if (parser->at[0] != '"' || end == parser->at) {
        return false;
    }
    size_t length = (size_t)(end - parser->at) - 1;
    if (parser->file->is_outline && length > OUTLINE_STRING_BYTES) {
        length = OUTLINE_STRING_BYTES;
    }
    *text = arena_strndup(parser->job->scratch, parser->at + 1, length);
    parser->at = end + 1;
    return true;
}

/* Reads a line with a count, then that many items. */
static bool read_list(Parser *parser, const char *count_name, Total total,
                      bool (*read_item)(Parser *, void *), void *list) {
    uint32_t count = 0;
    bool is_read = next_line(parser, count_name) && take_count(parser, total, &count);
    for (uint32_t i = 0; i < count && is_read; i++) {
        is_read = read_item(parser, list);
    }
    return is_read;
}

static bool read_vertex(Parser *parser, void *list) {
    Mesh *mesh = list;
    Ms3dFile *file = parser->file;
    Arena *scratch = parser->job->scratch;
    struct {
        Vec3 position;
        int32_t joint;
        uint32_t group;
    } key = {.group = file->group_count};
    Uv uv;
    if (!next_line(parser, "a vertex: flags x y z u v joint") || !take_flags(parser) ||
        !take_vec3(parser, &key.position) || !take_floats(parser, &uv.u, 1) ||
        !take_floats(parser, &uv.v, 1) || !take_integers(parser, &key.joint, 1)) {
        return false;
    }
    if (file->is_outline) {
        return true;
    }
    bool is_new;
    uint32_t vertex = intern(&parser->welded, &key, sizeof key, &is_new);
    if (is_new) {
        *ARENA_PUSH(scratch, file->vertices, file->vertex_count) =
            (Ms3dVertex){.position = key.position, .joints = {key.joint}};
    }
    *ARENA_PUSH(scratch, mesh->vertices, mesh->vertex_count) =
        (MeshVertex){vertex, uv, parser->lines.number};
    return true;
}

static bool read_normal(Parser *parser, void *list) {
    Mesh *mesh = list;
    Vec3 normal;
    if (!next_line(parser, "a normal: x y z") || !take_vec3(parser, &normal)) {
        return false;
    }
    if (!parser->file->is_outline) {
        *ARENA_PUSH(parser->job->scratch, mesh->normals, mesh->normal_count) = normal;
    }
    return true;
}

static bool read_triangle(Parser *parser, void *list) {
    const Mesh *mesh = list;
    Ms3dFile *file = parser->file;
    int32_t vertices[3];
    int32_t normals[3];
    int32_t smoothing_group;
    if (!next_line(parser, "a triangle: flags, 3 vertices, 3 normals, smoothing group") ||
        !take_flags(parser) || !take_integers(parser, vertices, 3) ||
        !take_integers(parser, normals, 3) || !take_integers(parser, &smoothing_group, 1)) {
        return false;
    }
    if (file->is_outline) {
        return true;
    }
    Ms3dTriangle *triangle =
        ARENA_PUSH(parser->job->scratch, file->triangles, file->triangle_count);
    triangle->smoothing_group = (uint32_t)smoothing_group;
    for (int c = 0; c < 3; c++) {
        if ((uint32_t)vertices[c] >= mesh->vertex_count) {
            return job_fail(parser->job, file->path,
                            "line %u: the triangle uses vertex %d, but its mesh has %u",
                            parser->lines.number, vertices[c], mesh->vertex_count);
        }
        const MeshVertex *listed = &mesh->vertices[vertices[c]];
        if (!vec3_is_finite(file->vertices[listed->vertex].position)) {
            return job_fail(parser->job, file->path, "line %u: a coordinate is NaN or infinite",
                            listed->line);
        }
        triangle->vertices[c] = listed->vertex;
        triangle->uvs[c] = listed->uv;
        if ((uint32_t)normals[c] < mesh->normal_count) { /* or else it is rebuilt */
            triangle->normals[c] = mesh->normals[normals[c]];
        }
    }
    return true;
}

static bool read_mesh(Parser *parser) {
    Ms3dFile *file = parser->file;
    Ms3dGroup group = {0};
    Mesh mesh = {0};
    uint32_t first = file->triangle_count;
    if (!next_line(parser, "a mesh: \"name\" flags material") ||
        !take_string(parser, &group.name) || !take_flags(parser) ||
        !take_integers(parser, &group.material, 1) ||
        !read_list(parser, "the number of vertices", VERTICES, read_vertex, &mesh) ||
        !read_list(parser, "the number of normals", NORMALS, read_normal, &mesh) ||
        !read_list(parser, "the number of triangles", TRIANGLES, read_triangle, &mesh)) {
        return false;
    }
    group.triangle_count = file->triangle_count - first;
    group.triangles = ARENA_NEW(parser->job->scratch, uint32_t, group.triangle_count);
    for (uint32_t t = 0; t < group.triangle_count; t++) {
        group.triangles[t] = first + t;
    }
    *ARENA_PUSH(parser->job->scratch, file->groups, file->group_count) = group;
    return true;
}

static bool read_floats(Parser *parser, const char *wanted, float *values, int count) {
    return next_line(parser, wanted) && take_floats(parser, values, count);
}

static bool read_string(Parser *parser, const char *wanted, const char **text) {
    return next_line(parser, wanted) && take_string(parser, text);
}

static bool read_material(Parser *parser) {
    Ms3dFile *file = parser->file;
    Ms3dMaterial *stored = ARENA_PUSH(parser->job->scratch, file->materials, file->material_count);
    Material *material = &stored->material;
    *material = material_default("");
    const char *alpha_map;
    return read_string(parser, "a material's name, in quotes", &material->name) &&
           read_floats(parser, "the ambient colour", material->ambient, 3) &&
           read_floats(parser, "the diffuse colour", material->diffuse, 3) &&
           read_floats(parser, "the specular colour", material->specular, 3) &&
           read_floats(parser, "the emissive colour", material->emissive, 3) &&
           read_floats(parser, "the shininess", &material->shininess, 1) &&
           read_floats(parser, "the transparency", &material->opacity, 1) &&
           read_string(parser, "the texture's path, in quotes", &stored->texture_path) &&
           read_string(parser, "the alpha map's path, in quotes", &alpha_map);
}

/* A key of the last joint. */
static bool read_key(Parser *parser, void *list) {
    Ms3dChannel *channel = list;
    Ms3dFile *file = parser->file;
    Ms3dKey key = {0};
    if (!next_line(parser, "a key: frame x y z") || !scan_number(&parser->at, &key.frame) ||
        !take_vec3(parser, &key.value)) {
        return false;
    }
    ms3d_note_key(&file->joints[file->joint_count - 1], &key);
    if (!file->is_outline) {
        *ARENA_PUSH(parser->job->scratch, channel->keys, channel->count) = key;
    }
    return true;
}

static bool read_joint(Parser *parser) {
    Ms3dFile *file = parser->file;
    Ms3dJoint *joint = ARENA_PUSH(parser->job->scratch, file->joints, file->joint_count);
    return read_string(parser, "a bone's name, in quotes", &joint->name) &&
           read_string(parser, "its parent's name, in quotes", &joint->parent_name) &&
           next_line(parser, "a bind pose: flags, position, rotation") && take_flags(parser) &&
           take_vec3(parser, &joint->position) && take_vec3(parser, &joint->angles) &&
           read_list(parser, "the number of position keys", KEYS, read_key, &joint->positions) &&
           read_list(parser, "the number of rotation keys", KEYS, read_key, &joint->rotations);
}

/* A comment's text is the very next line, even if that is blank or starts with slashes. Only the
 * last comment counts, so this notes where it starts and decode_comment() does the rest. */
static bool read_model_comment(Parser *parser) {
    parser->file->comment = parser->lines.rest;
    return lines_next(&parser->lines) != NULL;
}

static void decode_comment(Parser *parser) {
    parser->lines.rest = parser->file->comment;
    char *text = lines_next(&parser->lines);
    if (!text) {
        return;
    }
    for (char *escape = text; (escape = strstr(escape, "\\n")) != NULL;) {
        *escape++ = ' ';
        *escape++ = '\n';
    }
    parser->file->comment = (Bytes){(const uint8_t *)text, strlen(text)};
}

static bool skip_comment(Parser *parser) {
    uint32_t index;
    return next_line(parser, "the number of what the comment is about") &&
           take_whole_number(parser, &index) && lines_next(&parser->lines) != NULL;
}

typedef struct {
    const char *heading, *name;
    Total items;
    bool (*read_item)(Parser *parser);
} Section;

static bool read_section(Parser *parser, const Section *section) {
    uint32_t count = 0;
    parser->wanted = "a count after the heading";
    bool is_read = take_count(parser, section->items, &count);
    for (uint32_t i = 0; i < count && is_read; i++) {
        is_read = section->read_item(parser);
    }
    return is_read;
}

static const Section *take_heading(Parser *parser) {
    static const Section sections[] = {
        {"meshes:", "meshes", MESHES, read_mesh},
        {"materials:", "materials", MATERIALS, read_material},
        {"bones:", "bones", JOINTS, read_joint},
        {"groupcomments:", "comments", COMMENTS, skip_comment},
        {"materialcomments:", "comments", COMMENTS, skip_comment},
        {"bonecomments:", "comments", COMMENTS, skip_comment},
        {"modelcomment:", "comments", COMMENTS, read_model_comment},
    };
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (scan_prefix(&parser->at, sections[i].heading)) {
            return &sections[i];
        }
    }
    return NULL;
}

/* After a line that could not be read. A file that is cut short keeps its whole sections, as long
 * as the meshes are among them. */
static bool recover(Parser *parser, const Section *section, const Ms3dFile *whole) {
    const char *path = parser->file->path;
    if (parser->lines.rest.size > 0 || parser->job->error.code != ERROR_NONE) {
        return job_fail(parser->job, path, "line %u: expected %s", parser->lines.number,
                        parser->wanted);
    }
    if (section->read_item == read_mesh) {
        return job_fail(parser->job, path, "line %u: the file ends inside its meshes; expected %s",
                        parser->lines.number, parser->wanted);
    }
    job_warn(parser->job, path, "line %u: the file ends inside its %s, which are left out",
             parser->lines.number, section->name);
    *parser->file = *whole;
    return true;
}

bool ms3d_parse_ascii(Job *job, Bytes bytes, Ms3dFile *file) {
    Parser parser = {.job = job, .file = file, .welded.arena = job->scratch};
    parser.lines = lines_over(job, file->path, bytes);
    file->fps = file->fps > 0 ? file->fps : DEFAULT_FPS;
    bool has_meshes = false;
    bool has_warned = false;
    while (next_line(&parser, "a heading")) {
        const Section *section = take_heading(&parser);
        const Ms3dFile whole = *file;
        if (section) {
            has_meshes |= section->read_item == read_mesh;
            if (!read_section(&parser, section) && !recover(&parser, section, &whole)) {
                return false;
            }
        } else if (scan_prefix(&parser.at, "frames:")) {
            scan_integer(&parser.at, &file->total_frames);
        } else if (!scan_prefix(&parser.at, "frame:") && !has_warned) {
            job_warn(job, file->path, "line %u: expected a heading; lines are skipped up to one",
                     parser.lines.number);
            has_warned = true;
        }
    }
    if (!has_meshes && file->joint_count == 0) {
        return job_fail(job, file->path, "line %u: the file ends with no \"Meshes:\"",
                        parser.lines.number);
    }
    decode_comment(&parser);
    return job->error.code == ERROR_NONE; /* a line may have been too long */
}
