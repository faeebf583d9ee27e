/* Collects the statements, into arrays that a first pass has sized. Indices are checked later,
 * since a face may come before its vertices. */
#include "formats/obj/file.h"

#include "base/scan.h"
#include "formats/obj/text.h"

#include <string.h>

enum { MOST_LIBRARIES = 256 };

/* Each distinct combination is a part. All three are numbers of names. */
typedef struct {
    uint32_t object, group, material;
} PartKey;

typedef struct {
    Job *job;
    ObjFile *file;
    ObjText text;
    Interner names; /* each key ends in its NUL; number 0 is "" */
    Buffer name;    /* room for one */
    Interner parts;
    PartKey state;
    uint32_t smoothing_group;
    bool has_warned_of_statement;
} Parser;

static bool refuse(const Parser *parser, const char *cause) {
    return job_fail(parser->job, parser->file->path, "line %u: %s", parser->text.line, cause);
}

/* The count of numbers, or 0 if there is anything else. */
static int take_numbers(const char *at, float *values, int most) {
    int count = scan_floats(&at, values, most);
    return obj_is_at_end(at) ? count : 0;
}

static bool are_finite(const float *values, int count) {
    for (int i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

static bool parse_vertex(Parser *parser, const char *at) {
    enum { XYZ = 3, XYZ_RGB = 6, XYZ_RGBA = 7 };
    ObjFile *file = parser->file;
    float values[XYZ_RGBA] = {[XYZ_RGBA - 1] = 1};
    int count = take_numbers(at, values, XYZ_RGBA);
    if (count < XYZ) {
        return refuse(parser, "expected \"v x y z\", and perhaps a colour");
    }
    ObjVertex *vertex = &file->vertices[file->vertex_count++];
    if (!are_finite(values, count)) {
        vertex->bad_line = parser->text.line;
        return true;
    }
    vertex->position = (Vec3){values[0], values[1], values[2]};
    vertex->has_color = count >= XYZ_RGB;
    memcpy(vertex->color, values + XYZ, sizeof vertex->color);
    return true;
}

static bool parse_uv(Parser *parser, const char *at) {
    ObjFile *file = parser->file;
    float values[3] = {0};
    if (take_numbers(at, values, 3) == 0) {
        return refuse(parser, "expected \"vt u v\"");
    }
    file->uvs[file->uv_count++] = (Uv){values[0], values[1]};
    return true;
}

static bool parse_normal(Parser *parser, const char *at) {
    ObjFile *file = parser->file;
    float values[3];
    if (take_numbers(at, values, 3) != 3) {
        return refuse(parser, "expected \"vn x y z\"");
    }
    file->normals[file->normal_count++] = (Vec3){values[0], values[1], values[2]};
    return true;
}

/* A negative index counts back from the newest of `count`. An absent one leaves `index` alone. */
static void take_index(const char **at, uint32_t count, uint32_t *index) {
    int32_t value;
    if (*at == skip_blanks(*at) && scan_integer(at, &value)) {
        int64_t from_start = value < 0 ? (int64_t)count + 1 + value : value;
        *index = from_start > 0 ? (uint32_t)from_start : UINT32_MAX;
    }
}

static bool take_corner(const ObjFile *file, const char **at, ObjCorner *corner) {
    *at = skip_blanks(*at);
    take_index(at, file->vertex_count, &corner->vertex);
    if (**at == '/') {
        ++*at;
        take_index(at, file->uv_count, &corner->uv);
    }
    if (**at == '/') {
        ++*at;
        take_index(at, file->normal_count, &corner->normal);
    }
    return corner->vertex != 0 && strchr(" \t#", **at);
}

static const char *name_of(const Parser *parser, uint32_t number) {
    return (const char *)parser->names.entries[number].key.data;
}

static uint32_t current_part(Parser *parser) {
    ObjFile *file = parser->file;
    const PartKey *state = &parser->state;
    bool is_new;
    uint32_t part = intern(&parser->parts, state, sizeof *state, &is_new);
    if (is_new) {
        Bytes material = parser->names.entries[state->material].key;
        *ARENA_PUSH(parser->job->scratch, file->parts, file->part_count) =
            (ObjPart){name_of(parser, state->group ? state->group : state->object),
                      intern(&file->material_names, material.data, material.size, NULL)};
    }
    return part;
}

static bool parse_face(Parser *parser, const char *at) {
    ObjFile *file = parser->file;
    ObjFace face = {.first_corner = file->corner_count,
                    .smoothing_group = parser->smoothing_group,
                    .line = parser->text.line};
    for (; !obj_is_at_end(at); face.corner_count++) {
        ObjCorner *corner = &file->corners[file->corner_count++];
        if (!take_corner(file, &at, corner)) {
            return refuse(parser, "expected a face's corners, each as v, v/vt, v//vn or v/vt/vn");
        }
    }
    if (face.corner_count < 3) {
        job_warn(parser->job, file->path, "faces with fewer than 3 corners are left out");
        return true;
    }
    face.part = current_part(parser);
    file->faces[file->face_count++] = face;
    return true;
}

static uint32_t number_name(Parser *parser, const char *name, size_t length) {
    Buffer *key = &parser->name;
    key->size = 0;
    buffer_put(key, name, length);
    return intern(&parser->names, buffer_text(key), length + 1, NULL);
}

static bool parse_object(Parser *parser, const char *at) {
    at = skip_blanks(at);
    parser->state.group = 0;
    parser->state.object = number_name(parser, at, obj_name_length(at));
    return true;
}

static bool parse_group(Parser *parser, const char *at) {
    at = skip_blanks(at);
    size_t length = obj_name_length(at);
    bool is_default = length == strlen("default") && strncmp(at, "default", length) == 0;
    parser->state.group = number_name(parser, at, is_default ? 0 : length);
    return true;
}

/* Only the library can tell a remark from the rest of a name such as "paint #ff8000". */
static bool parse_material(Parser *parser, const char *at) {
    at = skip_blanks(at);
    parser->state.material = number_name(parser, at, strlen(at));
    return true;
}

static bool parse_smoothing(Parser *parser, const char *at) {
    int32_t group = scan_word(&at, "on");
    scan_integer(&at, &group);
    parser->smoothing_group = group > 0 ? (uint32_t)group : 0;
    return true;
}

static bool parse_library(Parser *parser, const char *at) {
    ObjFile *file = parser->file;
    at = skip_blanks(at);
    for (uint32_t i = 0; i < file->library_count; i++) {
        if (strcmp(file->libraries[i], at) == 0) {
            return true;
        }
    }
    *ARENA_PUSH(parser->job->scratch, file->libraries, file->library_count) =
        arena_strdup(parser->job->scratch, at);
    return lines_check_limit(&parser->text.lines, file->library_count, MOST_LIBRARIES,
                             "material libraries");
}

static bool parse_statement(Parser *parser, const char *at) {
    static const struct {
        const char *keyword;
        bool (*parse)(Parser *parser, const char *at);
    } statements[] = {
        {"v", parse_vertex},    {"vt", parse_uv},           {"vn", parse_normal},
        {"f", parse_face},      {"o", parse_object},        {"g", parse_group},
        {"s", parse_smoothing}, {"usemtl", parse_material}, {"mtllib", parse_library},
    };
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (scan_word(&at, statements[i].keyword)) {
            return statements[i].parse(parser, at);
        }
    }
    if (!parser->has_warned_of_statement) {
        job_warn(parser->job, parser->file->path,
                 "line %u: \"%.40s\" is left out, with all else that is not a polygon",
                 parser->text.line, at);
        parser->has_warned_of_statement = true;
    }
    return true;
}

bool obj_parse(Job *job, Bytes bytes, ObjFile *file) {
    Parser parser = {.job = job, .file = file, .text = obj_text_over(job, file->path, bytes)};
    ObjTotals totals;
    if (!obj_count(parser.text, &totals)) {
        return false;
    }
    file->vertices = ARENA_NEW(job->scratch, ObjVertex, totals.vertices);
    file->uvs = ARENA_NEW(job->scratch, Uv, totals.uvs);
    file->normals = ARENA_NEW(job->scratch, Vec3, totals.normals);
    file->corners = ARENA_NEW(job->scratch, ObjCorner, totals.corners);
    file->faces = ARENA_NEW(job->scratch, ObjFace, totals.faces);
    file->triangle_count = totals.triangles;
    parser.names.arena = parser.parts.arena = file->material_names.arena = job->scratch;
    parser.name.arena = job->scratch;
    intern(&parser.names, "", 1, NULL);
    for (const char *statement; (statement = obj_next_statement(&parser.text)) != NULL;) {
        if (!parse_statement(&parser, statement)) {
            return false;
        }
    }
    return true;
}
