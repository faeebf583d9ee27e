/* Points keep the file's numbers. Stored normals are ignored, since many files have bad ones and
 * the sum of the faces at a point gives the same result in the rest. Where that sum would cancel,
 * on a sheet with two sides, the far side gets a twin of the point. */
#include "formats/md2/file.h"

#include "base/cursor.h"
#include "base/intern.h"
#include "model/uv_repair.h"

/* Below this share of their total, normals count as cancelled: a wedge of about 6 degrees. */
#define CANCELLED_SHARE 0.05F

/* Counter-clockwise. No padding, so that it can be a key. */
typedef struct {
    uint16_t vertex;
    int16_t s, t;
    uint16_t lacks_uv;
} FileCorner;

typedef struct {
    Vec3 scale, translation;
    Bytes vertices;
} Frame;

/* The faces around one vertex, each weighted by its angle there. The two sides of a sheet then
 * cancel however each was cut into triangles. */
typedef struct {
    Vec3 first_normal;
    Vec3 normal_sum;
    float angle_sum;
    uint32_t twin; /* 0 for none */
} Fan;

/* The file has X forward and Z up. */
static Vec3 read_in_our_axes(Cursor *cursor) {
    Vec3 v;
    v.z = cursor_f32(cursor);
    v.x = cursor_f32(cursor);
    v.y = cursor_f32(cursor);
    return v;
}

static Frame read_frame(const Md2File *file, uint32_t index) {
    Cursor cursor = cursor_over(md2_record(&file->frames, index));
    Frame frame;
    frame.scale = read_in_our_axes(&cursor);
    frame.translation = read_in_our_axes(&cursor);
    cursor_skip(&cursor, MD2_FRAME_NAME_BYTES);
    frame.vertices = cursor_take(&cursor, cursor_left(&cursor));
    return frame;
}

static Vec3 frame_point(const Frame *frame, uint32_t vertex) {
    const uint8_t *packed = frame->vertices.data + (size_t)vertex * MD2_VERTEX_BYTES;
    Vec3 scaled = {(float)packed[1] * frame->scale.x, (float)packed[2] * frame->scale.y,
                   (float)packed[0] * frame->scale.z};
    return vec3_add(scaled, frame->translation);
}

static bool read_corners(Job *job, const Md2File *file, uint32_t index, FileCorner corners[3]) {
    static const int from_clockwise[3] = {0, 2, 1};
    Cursor cursor = cursor_over(md2_record(&file->triangles, index));
    for (int c = 0; c < 3; c++) {
        uint16_t vertex = cursor_u16(&cursor);
        if (vertex >= file->vertex_count) {
            return job_fail(job, file->path, "triangle %u: it uses vertex %u, but there are %u",
                            index, vertex, file->vertex_count);
        }
        corners[from_clockwise[c]] = (FileCorner){.vertex = vertex};
    }
    for (int c = 0; c < 3 && file->texcoords.count > 0; c++) {
        uint16_t texcoord = cursor_u16(&cursor);
        if (texcoord >= file->texcoords.count) {
            corners[from_clockwise[c]].lacks_uv = true;
            continue;
        }
        Cursor pair = cursor_over(md2_record(&file->texcoords, texcoord));
        corners[from_clockwise[c]].s = cursor_i16(&pair);
        corners[from_clockwise[c]].t = cursor_i16(&pair);
    }
    return true;
}

/* Not if it repeats a vertex, or an earlier triangle with the same winding and UVs. */
static bool is_worth_drawing(Interner *seen, const FileCorner corners[3]) {
    int lowest = 0;
    for (int c = 0; c < 3; c++) {
        if (corners[c].vertex == corners[(c + 1) % 3].vertex) {
            return false;
        }
        lowest = corners[c].vertex < corners[lowest].vertex ? c : lowest;
    }
    FileCorner key[3] = {corners[lowest], corners[(lowest + 1) % 3], corners[(lowest + 2) % 3]};
    bool is_new;
    intern(seen, key, sizeof key, &is_new);
    return is_new;
}

static Uv corner_uv(const Md2File *file, FileCorner corner) {
    Uv uv = {(float)corner.s / (float)file->skin_width, (float)corner.t / (float)file->skin_height};
    return corner.lacks_uv ? UV_MISSING : uv;
}

static bool read_triangles(Job *job, const Md2File *file, Model *model) {
    Interner seen = {.arena = job->scratch};
    Lod *lod = &model->lods[0];
    lod->triangles = ARENA_NEW(job->arena, Triangle, file->triangles.count);
    uint32_t *numbers = ARENA_NEW(job->scratch, uint32_t, file->triangles.count);
    for (uint32_t t = 0; t < file->triangles.count; t++) {
        FileCorner corners[3];
        if (!read_corners(job, file, t, corners)) {
            return false;
        }
        if (!is_worth_drawing(&seen, corners)) {
            continue;
        }
        numbers[lod->triangle_count] = t;
        Triangle *triangle = &lod->triangles[lod->triangle_count++];
        for (int c = 0; c < 3; c++) {
            triangle->corners[c].point = corners[c].vertex;
            triangle->corners[c].uv = corner_uv(file, corners[c]);
        }
    }
    model_repair_uvs(job, file->path, model, &(TrianglePlaces){"triangle", numbers});
    if (lod->triangle_count > 0 && file->texcoords.count == 0) {
        job_warn(job, file->path, "it has no texture coordinates, so every UV is zero");
    }
    return true;
}

static bool check_frames(Job *job, const Md2File *file) {
    for (uint32_t f = 0; f < file->frames.count; f++) {
        Frame frame = read_frame(file, f);
        if (!vec3_is_finite(frame.scale) || !vec3_is_finite(frame.translation)) {
            return job_fail(job, file->path, "frame %u: its scale or position is NaN or infinite",
                            f);
        }
    }
    return true;
}

/* Frame 0, unless the model starts as a speck and grows. */
static Frame telling_frame(const Md2File *file) {
    Frame best = read_frame(file, 0);
    for (uint32_t f = 1; f < file->frames.count; f++) {
        Frame frame = read_frame(file, f);
        best = vec3_length(frame.scale) > 4 * vec3_length(best.scale) ? frame : best;
    }
    return best;
}

static Vec3 face_normal(const Frame *frame, const Triangle *triangle) {
    const Corner *corners = triangle->corners;
    return triangle_normal(frame_point(frame, corners[0].point),
                           frame_point(frame, corners[1].point),
                           frame_point(frame, corners[2].point));
}

static float corner_angle(const Frame *frame, const Triangle *triangle, int c) {
    Vec3 apex = frame_point(frame, triangle->corners[c].point);
    Vec3 a = vec3_sub(frame_point(frame, triangle->corners[(c + 1) % 3].point), apex);
    Vec3 b = vec3_sub(frame_point(frame, triangle->corners[(c + 2) % 3].point), apex);
    return atan2f(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

static Fan *gather_fans(Arena *arena, const Frame *frame, const Lod *lod, uint32_t vertex_count) {
    Fan *fans = ARENA_NEW(arena, Fan, vertex_count);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        const Triangle *triangle = &lod->triangles[t];
        Vec3 normal = face_normal(frame, triangle);
        for (int c = 0; c < 3 && vec3_length(normal) > 0; c++) {
            Fan *fan = &fans[triangle->corners[c].point];
            float angle = corner_angle(frame, triangle, c);
            fan->first_normal = fan->angle_sum > 0 ? fan->first_normal : normal;
            fan->normal_sum = vec3_add(fan->normal_sum, vec3_scale(normal, angle));
            fan->angle_sum += angle;
        }
    }
    return fans;
}

/* Of two opposite normals exactly one is, even at right angles to the fan's first. */
static bool is_far_side(const Fan *fan, Vec3 normal) {
    const Vec3 tie_breaker = {0.267F, 0.535F, 0.802F};
    float facing = vec3_dot(normal, fan->first_normal);
    return (facing != 0 ? facing : vec3_dot(normal, tie_breaker)) < 0;
}

/* Returns each point's vertex in the file. */
static uint32_t *add_twins(Arena *scratch, const Md2File *file, Model *model) {
    Frame frame = telling_frame(file);
    Lod *lod = &model->lods[0];
    Fan *fans = gather_fans(scratch, &frame, lod, file->vertex_count);
    uint32_t most = LIMIT_POINT_FRAMES / file->frames.count;
    most = most < LIMIT_ANIMATED_POINTS ? most : LIMIT_ANIMATED_POINTS;
    uint32_t *vertices = ARENA_NEW(scratch, uint32_t, 2 * (size_t)file->vertex_count);
    for (uint32_t v = 0; v < file->vertex_count; v++) {
        vertices[model->point_count++] = v;
    }
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        Vec3 normal = face_normal(&frame, &lod->triangles[t]);
        for (int c = 0; c < 3; c++) {
            Corner *corner = &lod->triangles[t].corners[c];
            Fan *fan = &fans[corner->point];
            bool cancels = vec3_length(fan->normal_sum) < CANCELLED_SHARE * fan->angle_sum;
            if (!cancels || !is_far_side(fan, normal)) {
                continue;
            }
            if (!fan->twin && model->point_count < most) {
                fan->twin = model->point_count++;
                vertices[fan->twin] = corner->point;
            }
            corner->point = fan->twin ? fan->twin : corner->point;
        }
    }
    return vertices;
}

bool md2_build_mesh(Job *job, const Md2File *file, Model *model) {
    if (!check_frames(job, file) || !read_triangles(job, file, model)) {
        return false;
    }
    const uint32_t *vertices = add_twins(job->scratch, file, model);
    model->frame_count = file->frames.count;
    model->points = ARENA_NEW(job->arena, Vec3, (size_t)model->point_count * model->frame_count);
    for (uint32_t f = 0; f < model->frame_count; f++) {
        Frame frame = read_frame(file, f);
        for (uint32_t p = 0; p < model->point_count; p++) {
            model->points[(size_t)f * model->point_count + p] = frame_point(&frame, vertices[p]);
        }
    }
    return true;
}
