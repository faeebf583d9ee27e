/* Small files that would expand past a limit are refused before they do. */
#include "base/buffer.h"
#include "harden/attempt.h"

#include <string.h>

enum { MEGABYTE = 1 << 20, SPARE_BYTES = 2 * MEGABYTE };

TestSuite(totals, .init = attempt_start, .fini = attempt_finish);

/* With memory for the file itself and `spare_bytes` more. */
static Error read_within(Bytes file, Settings settings, size_t spare_bytes) {
    Reading request = {fixture_write("input", file), settings};
    return attempt(read_request, &request, (ArenaBudget){.limit = file.size + spare_bytes});
}

static void assert_cause(Error error, const char *cause) {
    cr_assert(error.code == ERROR_INPUT && strstr(error.text, cause), "\"%s\" lacks \"%s\"",
              error.text, cause);
}

static void assert_refused(Bytes file, Settings settings, const char *cause) {
    assert_cause(read_within(file, settings, SPARE_BYTES), cause);
}

static void assert_read(Bytes file, Settings settings) {
    Error error = read_within(file, settings, 512 * MEGABYTE);
    cr_assert_eq(error.code, ERROR_NONE, "%s", error.text);
}

static const Settings defaults;

/* ---- MilkShape ---- */

/* The last joint has all the keys, at frame 1 but for the one in the middle. */
typedef struct {
    uint32_t joint_count;
    int32_t far_frame;
    const char *comment;
} Rig;

enum { KEYS_PER_CHANNEL = 50000, EDITOR_FRAMES = 100000 };

static int32_t frame_of_key(Rig rig, uint32_t key) {
    return key == KEYS_PER_CHANNEL / 2 ? rig.far_frame : 1;
}

static Bytes binary_ms3d(Rig rig) {
    enum { JOINT_BYTES_BEFORE_COUNTS = 89 };
    Buffer file = {.arena = job->arena};
    buffer_put(&file, "MS3D000000\4\0\0\0", 14);
    buffer_grow(&file, 4 * sizeof(uint16_t)); /* no mesh */
    buffer_f32(&file, 1);                     /* frames a second */
    buffer_f32(&file, 0);
    buffer_u32(&file, EDITOR_FRAMES);
    buffer_u16(&file, rig.joint_count);
    for (uint32_t j = 1; j <= rig.joint_count; j++) {
        buffer_grow(&file, JOINT_BYTES_BEFORE_COUNTS);
        buffer_u16(&file, j == rig.joint_count ? KEYS_PER_CHANNEL : 0);
        buffer_u16(&file, j == rig.joint_count ? KEYS_PER_CHANNEL : 0);
    }
    for (uint32_t k = 0; k < 2 * KEYS_PER_CHANNEL; k++) {
        buffer_f32(&file, (float)frame_of_key(rig, k));
        buffer_grow(&file, sizeof(Vec3));
    }
    buffer_u32(&file, 1); /* the comments' sub-version */
    buffer_grow(&file, 3 * sizeof(uint32_t));
    buffer_u32(&file, 1);
    buffer_u32(&file, strlen(rig.comment));
    buffer_put(&file, rig.comment, strlen(rig.comment));
    return buffer_bytes(&file);
}

static Bytes ascii_ms3d(Rig rig) {
    Buffer file = {.arena = job->arena};
    buffer_printf(&file, "// MilkShape 3D ASCII\nFrames: %d\nMeshes: 0\nBones: %u\n", EDITOR_FRAMES,
                  rig.joint_count);
    for (uint32_t j = 1; j <= rig.joint_count; j++) {
        buffer_printf(&file, "\"\"\n\"\"\n0 0 0 0 0 0 0\n0\n%d\n",
                      j == rig.joint_count ? KEYS_PER_CHANNEL : 0);
    }
    for (uint32_t k = 0; k < KEYS_PER_CHANNEL; k++) {
        buffer_printf(&file, "%d 0 0 0\n", frame_of_key(rig, k));
    }
    buffer_printf(&file, "ModelComment: 1\n%s\n", rig.comment);
    return buffer_bytes(&file);
}

static void assert_both_refused(Rig rig, Settings settings, const char *cause) {
    assert_refused(binary_ms3d(rig), settings, cause);
    assert_refused(ascii_ms3d(rig), settings, cause);
}

Test(totals, a_timeline_that_keys_make_too_long) {
    assert_both_refused((Rig){2, 32768, ""}, defaults,
                        "joint 1 (\"\"): with its keys the timeline runs from frame 1 to 32768; "
                        "the limit is 32767 frames");
    assert_both_refused((Rig){1, -32766, ""}, defaults, "from frame -32766 to 1;");
    assert_both_refused((Rig){1, 5000000, ""}, defaults, "beyond frame 4194304");
    assert_both_refused((Rig){1024, 8193, ""}, defaults,
                        "8389632 joints times frames; the limit is 8388608");
}

Test(totals, a_timeline_that_clips_make_too_long) {
    assert_both_refused((Rig){1, 20000, "15000-40000 on"}, defaults,
                        "40000 frames; the limit is 32767");
    const char *list = fixture_write("clips.txt", bytes_of("2-8193 on\n"));
    assert_both_refused((Rig){1024, 2, ""}, SETTINGS("clips", list), "8389632 joints times frames");
}

Test(totals, a_timeline_at_the_limits_is_read) {
    assert_read(binary_ms3d((Rig){1, 32767, ""}), defaults);
    assert_read(ascii_ms3d((Rig){1024, 8192, ""}), defaults);
}

Test(totals, keys_that_are_left_out_do_not_count) {
    Rig rig = {1, 40000, ""};
    const Bytes files[] = {binary_ms3d(rig), ascii_ms3d(rig)};
    for (size_t f = 0; f < COUNT_OF(files); f++) {
        assert_read((Bytes){files[f].data, files[f].size - 100}, defaults);
    }
}

/* ---- Levels ---- */

/* A level of the first game, in which statics and objects share one mesh of double-sided quads.
 * Each object has animations of its own, which share their commands. */
typedef struct {
    uint32_t vertices, quads, statics;
    uint32_t objects, joints, animations; /* the last two are of each object */
    uint32_t ticks, commands;             /* of each animation */
    bool has_keys;                        /* every other animation then has one for each tick */
} Shape;

static void put_mesh(Buffer *file, Shape shape) {
    enum { HEADER_WORDS = 5, COUNT_WORDS = 6, DOUBLE_SIDED = 0x8000 };
    buffer_u32(file, HEADER_WORDS + COUNT_WORDS + 3 * shape.vertices + 5 * shape.quads);
    buffer_grow(file, 2 * HEADER_WORDS);
    buffer_u16(file, shape.vertices);
    buffer_grow(file, 6 * shape.vertices + sizeof(uint16_t)); /* no normals */
    buffer_u16(file, shape.quads);
    for (uint32_t q = 0; q < shape.quads; q++) {
        buffer_grow(file, 4 * sizeof(uint16_t));
        buffer_u16(file, DOUBLE_SIDED);
    }
    buffer_grow(file, 3 * sizeof(uint16_t)); /* no other faces */
    buffer_u32(file, 1);
    buffer_u32(file, 0); /* the one pointer */
}

static void put_animations(Buffer *file, Shape shape) {
    enum { FREE_HANDS = 3 };
    uint32_t key_words = shape.has_keys ? shape.ticks * (10 + 2 * shape.joints) : 0;
    buffer_u32(file, shape.objects * shape.animations);
    for (uint32_t a = 0; a < shape.objects * shape.animations; a++) {
        buffer_u32(file, a % 2 * 2 * key_words);
        buffer_grow(file, 14); /* up to the last frame */
        buffer_u16(file, shape.ticks - 1);
        buffer_grow(file, 8);
        buffer_u16(file, shape.commands);
        buffer_u16(file, 0);
    }
    buffer_grow(file, 2 * sizeof(uint32_t)); /* no state changes or dispatches */
    buffer_u32(file, shape.commands);
    for (uint32_t c = 0; c < shape.commands; c++) {
        buffer_u16(file, FREE_HANDS);
    }
    buffer_u32(file, 0); /* no trees */
    buffer_u32(file, key_words);
    buffer_grow(file, 2 * key_words);
}

static Bytes level_of(Shape shape) {
    enum { EMPTY_TAIL_BYTES = 9 * 4 + 8192 + 768 + 2 * 2 + 512 + 3 * 4 };
    Buffer file = {.arena = job->arena};
    buffer_u32(&file, 0x20);
    buffer_grow(&file, 14); /* no pages, rooms or floor data */
    put_mesh(&file, shape);
    put_animations(&file, shape);
    buffer_u32(&file, shape.objects);
    for (uint32_t o = 0; o < shape.objects; o++) {
        buffer_u32(&file, o);
        buffer_u16(&file, shape.joints);
        buffer_grow(&file, 10);
        buffer_u16(&file, o * shape.animations);
    }
    buffer_u32(&file, shape.statics);
    for (uint32_t s = 0; s < shape.statics; s++) {
        buffer_u32(&file, s);
        buffer_grow(&file, 28);
    }
    buffer_grow(&file, EMPTY_TAIL_BYTES);
    return buffer_bytes(&file);
}

Test(totals, a_levels_geometry) {
    Bytes level = level_of((Shape){.vertices = 1, .quads = 1024, .statics = 129});
    assert_refused(level, defaults, "static 128: the level has more than 524288 triangles");
    assert_read(level, SETTINGS("static", "128"));
    level = level_of((Shape){.vertices = 1024, .statics = 500, .objects = 13, .joints = 1});
    assert_refused(level, defaults, "object 12: the level has more than 524288 vertices");
    assert_read(level, SETTINGS("object", "0-12"));
}

Test(totals, a_levels_keys) {
    Shape shape = {.objects = 65, .joints = 256, .animations = 2, .ticks = 256, .has_keys = true};
    assert_refused(level_of(shape), defaults,
                   "animation 128: the level has more than 4194304 joints times keyframes");
    assert_read(level_of(shape), SETTINGS("object", "64"));
}

Test(totals, a_levels_frames) {
    Bytes level = level_of((Shape){.objects = 3, .joints = 1024, .animations = 128, .ticks = 32});
    assert_refused(level, defaults,
                   "animation 256: the level has more than 8388608 joints times frames");
    assert_read(level, SETTINGS("object", "1-2"));
    level = level_of((Shape){.objects = 2, .joints = 1024, .animations = 256, .ticks = 1});
    assert_refused(level, defaults, "object 1: the level has more than 524288 joints times anim");
    level = level_of((Shape){.objects = 1, .joints = 1, .animations = 32768, .ticks = 1});
    assert_refused(level, defaults, "object 0: 32768 animations; the limit is 32767");
}

Test(totals, a_levels_commands) {
    Shape shape = {.objects = 3, .joints = 1, .animations = 256, .ticks = 1, .commands = 1024};
    const char *cause = "animation 512: the level has more than 524288 animation commands";
    assert_refused(level_of(shape), defaults, cause);
    assert_refused(level_of(shape), SETTINGS("object", "0-2"), cause);
    assert_read(level_of(shape), SETTINGS("object", "2"));
}
