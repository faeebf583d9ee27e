/* Small source files, built byte by byte from the formats' descriptions, and ways to look at what
 * a reader makes of them. */
#ifndef TESTS_SOURCES_SOURCES_H
#define TESTS_SOURCES_SOURCES_H

#include "base/buffer.h"
#include "formats/md2/md2.h"
#include "formats/ms3d/ms3d.h"
#include "formats/obj/obj.h"
#include "formats/table.h"
#include "support/fixture.h"

/* What the last successful read made, and its first model and that model's triangles. */
extern Asset asset;
extern Model *model;
extern Triangle *triangles;
extern ReadOptions options;

/* Writes the file into the test's folder and reads it with `options`. */
bool read_with(Reader *reader, const char *name, Bytes bytes);

/* The model's clips as "run 0-5 loop, die 6-9". */
const char *clip_summary(const Model *of);

#define assert_near(value, expected) cr_assert_float_eq(value, expected, 1e-4, "got %g", value)
#define assert_vec3(v, x, y, z)                                                                    \
    cr_assert(vec3_distance(v, (Vec3){x, y, z}) < 1e-4, "got %s", vec3_text(v))
#define assert_no_warning() cr_assert_eq(job->warning_count, 0, "%s", job->warnings[0])
const char *vec3_text(Vec3 v);

/* A PNG file of `width` by 1 pixels, not quite solid. Tests tell images apart by width. */
const char *write_image(const char *name, uint32_t width);

/* Of the texture of a part's material; 0 for none. */
uint32_t texture_width(const Model *of, uint32_t part);

Bytes as_utf16(const char *ascii, bool is_big_endian);

/* Fails every allocation in turn, and then cuts the file at every length. */
void assert_survives_mishaps(Reader *reader, const char *name, Bytes bytes);

/* Zeros give one frame of one triangle. Frame f has the scale (1, 2, 3) and the translation
 * (10 + f, 20, 30), unless `scale` is given. Texture coordinate i is (32 i, 8 i - 8). */
typedef struct {
    const char *frames; /* names between '|'; "run*3" stands for run1, run2, run3 */
    const char *skins;  /* between '|' */
    const uint8_t (*vertices)[3];
    uint32_t vertex_count;
    const uint16_t (*triangles)[6];
    uint32_t triangle_count;
    Vec3 scale;
    uint32_t frame_padding;
    uint8_t normal_index;
    bool is_empty;
} Md2Source;

enum { MD2_SKIN_WIDTH = 64, MD2_SKIN_HEIGHT = 32 };

/* Every string field has garbage after its NUL, and the GL commands disagree with the triangles. */
Buffer md2_bytes(Md2Source source);

typedef struct {
    Vec3 position;
    int8_t joints[4];
    uint8_t weights[3];
} SourceVertex;

typedef struct {
    uint16_t vertices[3];
    Vec3 normal;
    uint8_t smoothing_group;
    Uv uv; /* corner c has this plus (c, 2c) / 4 */
} SourceTriangle;

typedef struct {
    const char *name;
    uint16_t first, count;
    int8_t material;
    uint8_t flags;
} SourceGroup;

typedef struct {
    const char *name, *texture, *alpha_map;
    float transparency; /* 1 minus the stored value */
    uint8_t mode;
} SourceMaterial;

typedef struct {
    float seconds;
    Vec3 value;
} SourceKey;

typedef struct {
    const char *name, *parent;
    Vec3 angles, position;
    SourceKey rotations[4], positions[4];
    uint16_t rotation_count, position_count;
} SourceJoint;

/* Lists of named things end at the first NULL name. */
typedef struct {
    int32_t version;
    SourceVertex vertices[8];
    uint16_t vertex_count;
    SourceTriangle triangles[4];
    uint16_t triangle_count;
    SourceGroup groups[5];
    SourceMaterial materials[5];
    float fps;
    int32_t total_frames;
    SourceJoint joints[6];
    int optional_sections; /* how many of the four are written */
    const char *comment;
    int32_t weights_version, transparency_mode;
} Ms3dSource;

/* One triangle in one group, with no material. Its vertices are (1, 0, 0), (0, 1, 0) and the
 * origin, and all name joint 0. The rate is 10. */
Ms3dSource ms3d_triangle(void);
Buffer ms3d_bytes(const Ms3dSource *source);

#endif
