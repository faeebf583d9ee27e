#include "m3g_player.h"

#include <string.h>
#include <zlib.h>

enum { WEIGHTS = 266, ORIENTATION = 268, SCALE = 270, TRANSLATION = 275, VISIBILITY = 276 };

static float read_float(Cursor *in) {
    float value = cursor_f32(in);
    cr_assert(isnormal(value) || (value == 0 && !signbit(value)));
    return value;
}

static Vec3 read_vec3(Cursor *in) {
    float x = read_float(in);
    float y = read_float(in);
    return (Vec3){x, y, read_float(in)};
}

static Rigid read_node(Cursor *in) {
    cr_assert_eq(cursor_u8(in), 1);
    Vec3 translation = read_vec3(in);
    cr_assert_eq(vec3_distance(read_vec3(in), (Vec3){1, 1, 1}), 0);
    float half = read_float(in) * (float)PI / 360;
    Vec3 axis = vec3_scale(vec3_normalize(read_vec3(in)), sinf(half));
    cr_assert_arr_eq(cursor_take(in, 9).data, "\0\1\1\xFF\xFF\xFF\xFF\xFF\0", 9);
    return (Rigid){{axis.x, axis.y, axis.z, cosf(half)}, translation};
}

static M3gObject read_object(uint32_t type, Bytes body) {
    Cursor in = cursor_over(body);
    M3gObject object = {.type = type, .user_id = cursor_u32(&in), .name = ""};
    object.tracks = cursor_take(&in, 4ULL * cursor_u32(&in));
    if (cursor_u32(&in) == 1) {
        cr_assert_eq(cursor_u32(&in), 0, "the parameter that holds the name");
        Bytes name = cursor_take(&in, cursor_u32(&in));
        object.name = arena_strndup(job->arena, (const char *)name.data, name.size);
    }
    if (type == TYPE_CAMERA || type == TYPE_GROUP || type == TYPE_LIGHT || type == TYPE_WORLD ||
        (type >= TYPE_MESH && type <= TYPE_SKINNED_MESH)) {
        object.transform = read_node(&in);
    }
    object.fields = cursor_take(&in, cursor_left(&in));
    cr_assert_not(in.overrun);
    return object;
}

static Bytes read_section(Cursor *in) {
    size_t start = in->at;
    uint32_t scheme = cursor_u8(in);
    uint32_t total = cursor_u32(in);
    uLongf size = cursor_u32(in);
    Bytes payload = cursor_take(in, total - 13);
    cr_assert_eq(cursor_u32(in), adler32(1, in->bytes.data + start, total - 4));
    if (scheme == 0) {
        cr_assert_eq(payload.size, size);
        return payload;
    }
    uint8_t *plain = ARENA_NEW(job->arena, uint8_t, size);
    cr_assert_eq(uncompress(plain, &size, payload.data, payload.size), Z_OK);
    return (Bytes){plain, size};
}

static void adopt_children(M3gFile *file, uint32_t group) {
    Cursor in = cursor_over(file->objects[group].fields);
    for (uint32_t left = cursor_u32(&in); left > 0; left--) {
        uint32_t child = cursor_u32(&in);
        cr_assert(child > 1 && child < group && file->objects[child].parent == 0);
        file->objects[child].parent = group;
    }
}

M3gFile m3g_read(Bytes bytes) {
    Cursor in = cursor_over(bytes);
    cr_assert_arr_eq(cursor_take(&in, 12).data, "\xABJSR184\xBB\r\n\x1A\n", 12);
    Cursor header = cursor_over(read_section(&in));
    cursor_skip(&header, 8);
    cr_assert_eq(cursor_u32(&header), bytes.size);
    Cursor objects = cursor_over(read_section(&in));
    cr_assert_eq(cursor_left(&in), 0);

    M3gFile file = {0};
    while (file.count < 2) {
        ARENA_PUSH(job->arena, file.objects, file.count)->name = "";
    }
    while (cursor_left(&objects) > 0) {
        uint32_t type = cursor_u8(&objects);
        Bytes body = cursor_take(&objects, cursor_u32(&objects));
        *ARENA_PUSH(job->arena, file.objects, file.count) = read_object(type, body);
        if (type == TYPE_GROUP || type == TYPE_WORLD) {
            adopt_children(&file, file.count - 1);
        }
    }
    cr_assert_eq(file.objects[file.count - 1].type, TYPE_WORLD);
    return file;
}

const M3gObject *m3g_find(const M3gFile *file, uint32_t type, const char *name) {
    for (uint32_t i = 0; i < file->count; i++) {
        if (file->objects[i].type == type && strcmp(file->objects[i].name, name) == 0) {
            return &file->objects[i];
        }
    }
    return NULL;
}

uint32_t m3g_count(const M3gFile *file, uint32_t type) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < file->count; i++) {
        count += file->objects[i].type == type;
    }
    return count;
}

typedef struct {
    const M3gFile *file;
    const M3gObject *controller;
    double ms;
} Player;

static Cursor open_object(const Player *player, uint32_t ref, uint32_t type) {
    cr_assert(ref < player->file->count && player->file->objects[ref].type == type);
    return cursor_over(player->file->objects[ref].fields);
}

/* Engines slerp without choosing the shorter way. */
static void blend_keys(uint32_t mode, const float *a, const float *b, float share, float *value,
                       uint32_t components) {
    float weights[] = {mode == 180 ? 1 : 1 - share, mode == 180 ? 0 : share};
    if (mode == 177) {
        double angle = acos(fmin(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3], 1));
        for (int k = 0; k < 2 && angle > 1e-3; k++) {
            weights[k] = (float)(sin(weights[k] * angle) / sin(angle));
        }
    }
    for (uint32_t c = 0; c < components; c++) {
        value[c] = weights[0] * a[c] + weights[1] * b[c];
    }
}

static void sample_sequence(Cursor in, double ms, float *value, uint32_t components) {
    uint32_t mode = cursor_u8(&in);
    cursor_skip(&in, 1);
    uint32_t encoding = cursor_u8(&in);
    uint32_t duration = cursor_u32(&in);
    cursor_skip(&in, 8);
    cr_assert(duration > 0 && cursor_u32(&in) == components);
    uint32_t count = cursor_u32(&in);
    float *ranges = ARENA_NEW(job->scratch, float, 4 * components);
    float *keys[] = {ranges + 2 * components, ranges + 3 * components};
    for (uint32_t c = 0; c < 2 * components && encoding == 1; c++) {
        ranges[c] = read_float(&in);
    }
    int32_t before = -1;
    for (uint32_t k = 0; k < count && (k == 0 || before < ms); k++) {
        int32_t time = cursor_i32(&in);
        cr_assert(time > before && time <= (int32_t)duration);
        for (uint32_t c = 0; c < components; c++) {
            keys[k % 2][c] = encoding == 0
                                 ? cursor_f32(&in)
                                 : ranges[c] + ranges[components + c] * (float)cursor_u8(&in) / 255;
        }
        bool is_between = k > 0 && time > ms;
        float share = is_between ? (float)((ms - before) / (time - before)) : 0;
        blend_keys(mode, keys[(k + is_between) % 2], keys[k % 2], share, value, components);
        before = time;
    }
    cr_assert_not(in.overrun);
}

/* Leaves `value` alone if no live track drives the property. */
static void animate(const Player *player, const M3gObject *object, uint32_t property, float *value,
                    uint32_t components) {
    for (Cursor tracks = cursor_over(object->tracks); cursor_left(&tracks) > 0;) {
        Cursor track = open_object(player, cursor_u32(&tracks), TYPE_TRACK);
        uint32_t sequence = cursor_u32(&track);
        const M3gObject *controller = &player->file->objects[cursor_u32(&track)];
        if (cursor_u32(&track) == property && controller == player->controller) {
            sample_sequence(open_object(player, sequence, TYPE_SEQUENCE), player->ms, value,
                            components);
        }
    }
}

static Rigid bone_at_rest(const M3gFile *file, uint32_t bone) {
    Rigid all = RIGID_IDENTITY;
    for (; bone != 0; bone = file->objects[bone].parent) {
        all = rigid_mul(file->objects[bone].transform, all);
    }
    return all;
}

static Vec3 bone_to_mesh(const Player *player, uint32_t bone, Vec3 point) {
    for (; bone != 0; bone = player->file->objects[bone].parent) {
        const M3gObject *node = &player->file->objects[bone];
        Quat r = node->transform.rotation;
        Vec3 t = node->transform.translation;
        float q[] = {r.x, r.y, r.z, r.w};
        float p[] = {t.x, t.y, t.z};
        animate(player, node, ORIENTATION, q, 4);
        animate(player, node, TRANSLATION, p, 3);
        float s[] = {1, 1, 1};
        animate(player, node, SCALE, s, 3);
        point =
            rigid_apply((Rigid){quat_normalize((Quat){q[0], q[1], q[2], q[3]}), {p[0], p[1], p[2]}},
                        vec3_mul(point, (Vec3){s[0], s[1], s[2]}));
    }
    return point;
}

typedef struct {
    int32_t (*values)[4];
    uint32_t count;
} Array;

static Array read_array(const Player *player, uint32_t ref) {
    if (ref == 0) {
        return (Array){0};
    }
    Cursor in = open_object(player, ref, TYPE_ARRAY);
    uint32_t size = cursor_u8(&in);
    uint32_t components = cursor_u8(&in);
    cr_assert_eq(cursor_u8(&in), 0);
    Array array = {.count = cursor_u16(&in)};
    array.values = arena_alloc(job->scratch, array.count, sizeof *array.values);
    for (uint32_t i = 0; i < array.count * components; i++) {
        array.values[i / components][i % components] = size == 1 ? cursor_i8(&in) : cursor_i16(&in);
    }
    cr_assert(!in.overrun && cursor_left(&in) == 0);
    return array;
}

static Vec3 array_vec3(Array array, uint32_t v) {
    cr_assert_lt(v, array.count);
    return (Vec3){(float)array.values[v][0], (float)array.values[v][1], (float)array.values[v][2]};
}

typedef struct {
    M3gCorner *vertices;
    Array stored; /* positions */
    float scale;
} Vertices;

static Vertices read_buffer(const Player *player, uint32_t ref) {
    Cursor in = open_object(player, ref, TYPE_BUFFER);
    cursor_skip(&in, 4);
    Vertices buffer = {.stored = read_array(player, cursor_u32(&in))};
    Vec3 bias = read_vec3(&in);
    buffer.scale = read_float(&in);
    Array normals = read_array(player, cursor_u32(&in));
    Array colors = read_array(player, cursor_u32(&in));
    Array uvs = read_array(player, cursor_u32(&in) ? cursor_u32(&in) : 0);
    Vec3 uv_bias = read_vec3(&in);
    float uv_scale = read_float(&in);
    buffer.vertices = ARENA_NEW(job->scratch, M3gCorner, buffer.stored.count);
    for (uint32_t v = 0; v < buffer.stored.count; v++) {
        M3gCorner *vertex = &buffer.vertices[v];
        vertex->position = vec3_add(vec3_scale(array_vec3(buffer.stored, v), buffer.scale), bias);
        if (normals.count > 0) {
            vertex->normal = vec3_scale(array_vec3(normals, v), 1.0F / 127);
        }
        if (uvs.count > 0) {
            Vec3 uv = vec3_add(vec3_scale(array_vec3(uvs, v), uv_scale), uv_bias);
            vertex->uv = (Uv){uv.x, uv.y};
        }
        for (int c = 0; c < 4 && v < colors.count; c++) {
            vertex->color[c] = (uint8_t)colors.values[v][c];
        }
    }
    return buffer;
}

/* On the stored integers, so a target's own scale and bias do not count. */
static void morph(const Player *player, const M3gObject *mesh, Cursor *in, const Vertices *base) {
    uint32_t count = cursor_u32(in);
    float *weights = ARENA_NEW(job->scratch, float, count);
    animate(player, mesh, WEIGHTS, weights, count);
    for (uint32_t t = 0; t < count; t++) {
        uint32_t ref = cursor_u32(in);
        cursor_skip(in, 4);
        Array target = weights[t] != 0 ? read_buffer(player, ref).stored : base->stored;
        for (uint32_t v = 0; v < base->stored.count && weights[t] != 0; v++) {
            Vec3 step = vec3_sub(array_vec3(target, v), array_vec3(base->stored, v));
            Vec3 *position = &base->vertices[v].position;
            *position = vec3_add(*position, vec3_scale(step, weights[t] * base->scale));
        }
    }
}

static void skin(const Player *player, Cursor *in, const Vertices *buffer) {
    uint32_t count = buffer->stored.count;
    Vec3 *sums = ARENA_NEW(job->scratch, Vec3, count);
    uint32_t *totals = ARENA_NEW(job->scratch, uint32_t, count);
    open_object(player, cursor_u32(in), TYPE_GROUP);
    for (uint32_t runs = cursor_u32(in); runs > 0; runs--) {
        uint32_t bone = cursor_u32(in);
        uint32_t first = cursor_u32(in);
        uint32_t end = first + cursor_u32(in);
        uint32_t weight = cursor_u32(in);
        cr_assert(first < end && end <= count && weight > 0);
        Rigid to_bone = rigid_inverse(bone_at_rest(player->file, bone));
        for (uint32_t v = first; v < end; v++) {
            Vec3 moved =
                bone_to_mesh(player, bone, rigid_apply(to_bone, buffer->vertices[v].position));
            sums[v] = vec3_add(sums[v], vec3_scale(moved, (float)weight / 128));
            totals[v] += weight;
        }
    }
    for (uint32_t v = 0; v < count; v++) {
        cr_assert(totals[v] == 0 || totals[v] == 128);
        buffer->vertices[v].position = totals[v] ? sums[v] : buffer->vertices[v].position;
    }
}

static void draw_strips(Cursor *in, const Vertices *buffer, Rigid place, M3gPose *pose) {
    cr_assert_eq(cursor_u8(in), 130);
    Cursor indices = cursor_over(cursor_take(in, 2ULL * cursor_u32(in)));
    for (uint32_t strips = cursor_u32(in); strips > 0; strips--) {
        uint32_t length = cursor_u32(in);
        cr_assert_geq(length, 3);
        pose->index_count += length;
        uint32_t last[3] = {0};
        for (uint32_t i = 0; i < length; i++) {
            last[0] = last[1];
            last[1] = last[2];
            last[2] = cursor_u16(&indices);
            cr_assert(last[2] < buffer->stored.count);
            bool is_drawn =
                i >= 2 && last[0] != last[1] && last[1] != last[2] && last[2] != last[0];
            for (uint32_t c = 0; c < 3 && is_drawn; c++) {
                M3gCorner *corner = ARENA_PUSH(job->arena, pose->corners, pose->count);
                *corner = buffer->vertices[last[i % 2 && c < 2 ? 1 - c : c]];
                corner->position = rigid_apply(place, corner->position);
            }
        }
    }
    cr_assert(!in->overrun && !indices.overrun && cursor_left(in) + cursor_left(&indices) == 0);
}

M3gPose m3g_pose(const M3gFile *file, const M3gObject *mesh, const M3gObject *controller,
                 double ms) {
    cr_assert_not_null(mesh);
    ArenaMark mark = arena_mark(job->scratch);
    const Player player = {file, controller, ms};
    Cursor in = cursor_over(mesh->fields);
    Vertices buffer = read_buffer(&player, cursor_u32(&in));
    Cursor submeshes = cursor_over(cursor_take(&in, 8ULL * cursor_u32(&in)));
    if (mesh->type == TYPE_MORPHING_MESH) {
        morph(&player, mesh, &in, &buffer);
    } else if (mesh->type == TYPE_SKINNED_MESH) {
        skin(&player, &in, &buffer);
    }
    cr_assert(!in.overrun && cursor_left(&in) == 0);
    float visibility = 1;
    animate(&player, mesh, VISIBILITY, &visibility, 1);
    M3gPose pose = {.is_visible = visibility >= 0.5F};
    while (cursor_left(&submeshes) > 0) {
        Cursor strips = open_object(&player, cursor_u32(&submeshes), TYPE_STRIPS);
        open_object(&player, cursor_u32(&submeshes), TYPE_APPEARANCE);
        draw_strips(&strips, &buffer, mesh->transform, &pose);
    }
    arena_rewind(job->scratch, mark);
    return pose;
}
