#include "sources/sources.h"

#include "image/file.h"

#include <stdlib.h>
#include <string.h>

Asset asset;
Model *model;
Triangle *triangles;
ReadOptions options;

bool read_with(Reader *reader, const char *name, Bytes bytes) {
    const char *path = fixture_write(name, bytes);
    /* The asset must not point into the file's bytes. */
    uint8_t *copy = arena_copy(job->arena, bytes.data, bytes.size, 1);
    bool is_read = reader(job, path, (Bytes){copy, bytes.size}, &options, &asset);
    memset(copy, '#', bytes.size);
    cr_assert_eq(is_read, job->error.code == ERROR_NONE);
    cr_assert_null(job->scratch->newest, "temporaries were left behind");
    if (is_read) {
        model = &asset.models[0];
        triangles = model->lods[0].triangles;
    }
    return is_read;
}

const char *clip_summary(const Model *of) {
    Buffer text = {.arena = job->arena};
    for (uint32_t c = 0; c < of->clip_count; c++) {
        const Clip *clip = &of->clips[c];
        buffer_printf(&text, "%s%s %d-%d%s", c ? ", " : "", clip->name, clip->first_frame,
                      clip->first_frame + (int)clip->frame_count - 1, clip->loops ? " loop" : "");
    }
    return buffer_text(&text);
}

const char *vec3_text(Vec3 v) {
    return arena_printf(job->arena, "(%g, %g, %g)", v.x, v.y, v.z);
}

const char *write_image(const char *name, uint32_t width) {
    Image image = {width, 1, arena_alloc(job->arena, width, 4)};
    memset(image.rgba, 0xF0, (size_t)width * 4);
    return fixture_write(name, image_to_png(job->arena, &image));
}

uint32_t texture_width(const Model *of, uint32_t part) {
    int32_t texture = asset.materials[of->parts[part].material].texture;
    return texture == NONE ? 0 : asset.textures[texture].image.width;
}

Bytes as_utf16(const char *ascii, bool is_big_endian) {
    Buffer out = {.arena = job->arena};
    buffer_u16(&out, is_big_endian ? 0xFFFE : 0xFEFF);
    for (; *ascii; ascii++) {
        buffer_u16(&out, (uint32_t)*ascii << (is_big_endian ? 8 : 0));
    }
    return buffer_bytes(&out);
}

typedef struct {
    Reader *reader;
    const char *path;
    Bytes bytes;
} Attempt;

static bool attempt_read(Job *own, void *context) {
    const Attempt *attempt = context;
    Bytes exact = {arena_copy(own->arena, attempt->bytes.data, attempt->bytes.size, 1),
                   attempt->bytes.size};
    Asset result;
    return attempt->reader(own, attempt->path, exact, &options, &result);
}

static ErrorCode run_attempt(Attempt *attempt, size_t fail_at) {
    Job own;
    job_init(&own);
    own.subject = attempt->path;
    own.budget.fail_at = fail_at;
    bool succeeded = job_run(&own, attempt_read, attempt);
    cr_assert_eq(succeeded, own.error.code == ERROR_NONE);
    cr_assert(succeeded || strstr(own.error.text, fixture_path("")), "%s", own.error.text);
    job_free(&own);
    return own.error.code;
}

void assert_survives_mishaps(Reader *reader, const char *name, Bytes bytes) {
    Attempt attempt = {reader, fixture_write(name, bytes), bytes};
    size_t fail_at = 1;
    while (run_attempt(&attempt, fail_at) == ERROR_MEMORY) {
        fail_at++;
    }
    cr_assert_gt(fail_at, 10);
    cr_assert_eq(run_attempt(&attempt, 0), ERROR_NONE);
    while (attempt.bytes.size-- > 0) {
        cr_assert_neq(run_attempt(&attempt, 0), ERROR_MEMORY);
    }
}

static void put_field(Buffer *out, const char *text, size_t field_bytes) {
    uint8_t *field = memset(buffer_grow(out, field_bytes), 'Z', field_bytes);
    size_t length = text ? strlen(text) : 0;
    memcpy(field, text ? text : "", length < field_bytes ? length + 1 : field_bytes);
}

static void put_vec3(Buffer *out, Vec3 v) {
    buffer_f32(out, v.x);
    buffer_f32(out, v.y);
    buffer_f32(out, v.z);
}

typedef struct {
    const char **names;
    uint32_t count;
} Names;

static Names expand_names(const char *list) {
    Names names = {0};
    while (list) {
        char *name = arena_strndup(job->arena, list, strcspn(list, "|"));
        char *star = strchr(name, '*');
        long repeats = star ? strtol(star + 1, NULL, 10) : 1;
        for (long i = 1; i <= repeats; i++) {
            const char *numbered =
                star ? arena_printf(job->arena, "%.*s%ld", (int)(star - name), name, i) : name;
            *ARENA_PUSH(job->arena, names.names, names.count) = numbered;
        }
        list = strchr(list, '|') ? strchr(list, '|') + 1 : NULL;
    }
    return names;
}

static void put_md2_frames(Buffer *out, const Md2Source *source, Names names) {
    for (uint32_t f = 0; f < names.count; f++) {
        put_vec3(out, source->scale.y != 0 ? source->scale : (Vec3){1, 2, 3});
        put_vec3(out, (Vec3){10.0F + (float)f, 20, 30});
        put_field(out, names.names[f], 16);
        for (uint32_t v = 0; v < source->vertex_count; v++) {
            buffer_put(out, source->vertices[v], 3);
            buffer_u8(out, source->normal_index);
        }
        memset(buffer_grow(out, source->frame_padding), 0xEE, source->frame_padding);
    }
}

static void put_md2_gl_commands(Buffer *out) {
    buffer_i32(out, 3);
    for (int corner = 2; corner >= 0; corner--) {
        buffer_f32(out, 0.9F);
        buffer_f32(out, 0.9F);
        buffer_i32(out, corner);
    }
    buffer_i32(out, 0);
}

Buffer md2_bytes(Md2Source source) {
    enum { TEXCOORDS = 4, GL_WORDS = 11, OFFSETS_AT = 44 };
    static const uint8_t three_vertices[][3] = {{0, 0, 0}, {0, 1, 0}, {1, 0, 1}};
    static const uint16_t one_triangle[][6] = {{0, 1, 2, 0, 1, 2}};
    if (!source.vertices && !source.is_empty) {
        source.vertices = three_vertices;
        source.vertex_count = 3;
    }
    if (!source.triangles && !source.is_empty) {
        source.triangles = one_triangle;
        source.triangle_count = 1;
    }
    Names frames = expand_names(source.frames ? source.frames : "frame1");
    Names skins = expand_names(source.skins);
    uint32_t frame_bytes = 40 + 4 * source.vertex_count + source.frame_padding;
    const uint32_t header[] = {8,           MD2_SKIN_WIDTH,        MD2_SKIN_HEIGHT,
                               frame_bytes, skins.count,           source.vertex_count,
                               TEXCOORDS,   source.triangle_count, GL_WORDS,
                               frames.count};
    Buffer out = {.arena = job->arena};
    buffer_put(&out, "IDP2", 4);
    for (size_t i = 0; i < COUNT_OF(header); i++) {
        buffer_u32(&out, header[i]);
    }
    buffer_grow(&out, 6 * sizeof(uint32_t));
    buffer_patch_u32(&out, OFFSETS_AT, out.size);
    for (uint32_t s = 0; s < skins.count; s++) {
        put_field(&out, skins.names[s], 64);
    }
    buffer_patch_u32(&out, OFFSETS_AT + 4, out.size);
    for (int i = 0; i < TEXCOORDS; i++) {
        buffer_i16(&out, 32 * i);
        buffer_i16(&out, 8 * i - 8);
    }
    buffer_patch_u32(&out, OFFSETS_AT + 8, out.size);
    for (uint32_t i = 0; i < 6 * source.triangle_count; i++) {
        buffer_u16(&out, source.triangles[i / 6][i % 6]);
    }
    buffer_patch_u32(&out, OFFSETS_AT + 12, out.size);
    put_md2_frames(&out, &source, frames);
    buffer_patch_u32(&out, OFFSETS_AT + 16, out.size);
    put_md2_gl_commands(&out);
    buffer_patch_u32(&out, OFFSETS_AT + 20, out.size);
    return out;
}

Ms3dSource ms3d_triangle(void) {
    return (Ms3dSource){.version = 4,
                        .vertices = {{.position = {1, 0, 0}}, {.position = {0, 1, 0}}},
                        .vertex_count = 3,
                        .triangles = {{.vertices = {0, 1, 2}, .normal = {0, 0, 2}}},
                        .triangle_count = 1,
                        .groups = {{.name = "body", .count = 1, .material = -1}},
                        .fps = 10,
                        .total_frames = 30,
                        .weights_version = 2};
}

static void put_ms3d_mesh(Buffer *out, const Ms3dSource *source) {
    buffer_u16(out, source->vertex_count);
    for (int v = 0; v < source->vertex_count; v++) {
        buffer_u8(out, 0);
        put_vec3(out, source->vertices[v].position);
        buffer_u8(out, (uint8_t)source->vertices[v].joints[0]);
        buffer_u8(out, 0);
    }
    buffer_u16(out, source->triangle_count);
    for (int t = 0; t < source->triangle_count; t++) {
        const SourceTriangle *triangle = &source->triangles[t];
        buffer_u16(out, 0);
        for (int c = 0; c < 3; c++) {
            buffer_u16(out, triangle->vertices[c]);
        }
        for (int c = 0; c < 3; c++) {
            put_vec3(out, triangle->normal);
        }
        Uv uv = triangle->uv;
        put_vec3(out, (Vec3){uv.u, uv.u + 0.25F, uv.u + 0.5F});
        put_vec3(out, (Vec3){uv.v, uv.v + 0.5F, uv.v + 1});
        buffer_u8(out, triangle->smoothing_group);
        buffer_u8(out, 0);
    }
}

static void put_ms3d_groups(Buffer *out, const SourceGroup *groups) {
    uint32_t count = 0;
    while (groups[count].name) {
        count++;
    }
    buffer_u16(out, count);
    for (const SourceGroup *group = groups; group->name; group++) {
        buffer_u8(out, group->flags);
        put_field(out, group->name, 32);
        buffer_u16(out, group->count);
        for (uint32_t t = 0; t < group->count; t++) {
            buffer_u16(out, group->first + t);
        }
        buffer_u8(out, (uint8_t)group->material);
    }
}

static void put_ms3d_materials(Buffer *out, const SourceMaterial *materials) {
    static const float colors[16] = {0.1F, 0.2F, 0.3F, 0, 0.4F, 0.5F, 0.6F,  0,
                                     0.7F, 0.8F, 0.9F, 0, 1.5F, -1,   0.25F, 0};
    uint32_t count = 0;
    while (materials[count].name) {
        count++;
    }
    buffer_u16(out, count);
    for (const SourceMaterial *material = materials; material->name; material++) {
        put_field(out, material->name, 32);
        for (size_t i = 0; i < COUNT_OF(colors); i++) {
            buffer_f32(out, colors[i]);
        }
        buffer_f32(out, 64);
        buffer_f32(out, 1 - material->transparency);
        buffer_u8(out, material->mode);
        put_field(out, material->texture, 128);
        put_field(out, material->alpha_map, 128);
    }
}

static void put_ms3d_keys(Buffer *out, const SourceKey *keys, int count) {
    for (int k = 0; k < count; k++) {
        buffer_f32(out, keys[k].seconds);
        put_vec3(out, keys[k].value);
    }
}

static uint32_t put_ms3d_joints(Buffer *out, const SourceJoint *joints) {
    uint32_t count = 0;
    while (joints[count].name) {
        count++;
    }
    buffer_u16(out, count);
    for (const SourceJoint *joint = joints; joint->name; joint++) {
        buffer_u8(out, 0);
        put_field(out, joint->name, 32);
        put_field(out, joint->parent, 32);
        put_vec3(out, joint->angles);
        put_vec3(out, joint->position);
        buffer_u16(out, joint->rotation_count);
        buffer_u16(out, joint->position_count);
        put_ms3d_keys(out, joint->rotations, joint->rotation_count);
        put_ms3d_keys(out, joint->positions, joint->position_count);
    }
    return count;
}

static void put_comment(Buffer *out, const char *text) {
    buffer_u32(out, strlen(text));
    buffer_put(out, text, strlen(text));
}

static void put_ms3d_comments(Buffer *out, const char *comment) {
    buffer_i32(out, 1);
    for (int list = 0; list < 3; list++) {
        buffer_i32(out, 1);
        buffer_i32(out, 0);
        put_comment(out, "1-2 not the model's comment");
    }
    buffer_i32(out, comment != NULL);
    if (comment) {
        put_comment(out, comment);
    }
}

static void put_ms3d_weights(Buffer *out, const Ms3dSource *source) {
    buffer_i32(out, source->weights_version);
    for (int v = 0; v < source->vertex_count; v++) {
        buffer_put(out, source->vertices[v].joints + 1, 3);
        buffer_put(out, source->vertices[v].weights, 3);
        for (int extra = 1; extra < source->weights_version; extra++) {
            buffer_u32(out, 0xDEADBEEF);
        }
    }
}

Buffer ms3d_bytes(const Ms3dSource *source) {
    Buffer out = {.arena = job->arena};
    buffer_put(&out, "MS3D000000", 10);
    buffer_i32(&out, source->version);
    put_ms3d_mesh(&out, source);
    put_ms3d_groups(&out, source->groups);
    put_ms3d_materials(&out, source->materials);
    buffer_f32(&out, source->fps);
    buffer_f32(&out, 1);
    buffer_i32(&out, source->total_frames);
    uint32_t joint_count = put_ms3d_joints(&out, source->joints);
    if (source->optional_sections >= 1) {
        put_ms3d_comments(&out, source->comment);
    }
    if (source->optional_sections >= 2) {
        put_ms3d_weights(&out, source);
    }
    if (source->optional_sections >= 3) {
        buffer_i32(&out, 1);
        buffer_grow(&out, 12 * joint_count);
    }
    if (source->optional_sections >= 4) {
        buffer_i32(&out, 1);
        buffer_f32(&out, 1);
        buffer_i32(&out, source->transparency_mode);
        buffer_f32(&out, 0.25F);
    }
    return out;
}
