/* What JavaScript needs beside the adapter's own functions, so that it knows no struct's layout but
 * those that are all floats. Nothing in C calls these. */
#include "heap.h"
#include "linkage.h"
#include "mbj_gl_preview.h"

_Static_assert(sizeof(mbj_gl_camera) == 8 * sizeof(float), "src/camera.js copies eight floats");
_Static_assert(sizeof(mbj_gl_light) == 9 * sizeof(float), "src/renderer.js copies nine floats");

IMPORTED(host, report) void report(void *context, const char *problem, const char *subject);

static void *allocate(void *context, size_t bytes) {
    (void)context;
    return web_allocate(bytes);
}

static void release(void *context, void *memory) {
    (void)context;
    web_release(memory);
}

EXPORTED mbj_gl *web_create(float pixel_error) {
    mbj_gl_options options = {
        .allocate = allocate, .release = release, .report = report, .pixel_error = pixel_error};
    return mbj_gl_create(&options);
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define GETTER(name, owner, type, field)                                                           \
    EXPORTED type web_##name(const owner *object) {                                                \
        return object->field;                                                                      \
    }

#define PROPERTY(name, owner, type, field)                                                         \
    GETTER(name, owner, type, field)                                                               \
    EXPORTED void web_set_##name(owner *object, type value) {                                      \
        object->field = value;                                                                     \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

GETTER(model_count, mbj_file, int, model_count)
GETTER(texture_count, mbj_file, int, texture_count)

GETTER(model, mbj_gl_instance, const mbj_model *, model)
GETTER(clip_count, mbj_gl_instance, int, model->clip_count)
GETTER(skin_count, mbj_gl_instance, int, model->skin_count)
GETTER(joint_count, mbj_gl_instance, int, model->joint_count)
GETTER(lod_count, mbj_gl_instance, int, model->lod_count)
GETTER(drawn_lod, mbj_gl_instance, int, drawn_lod)
GETTER(tint, mbj_gl_instance, const float *, tint)
GETTER(clip, mbj_gl_instance, int, clip)
PROPERTY(seconds, mbj_gl_instance, double, seconds)
PROPERTY(repeat, mbj_gl_instance, mbj_repeat, repeat)
PROPERTY(lod, mbj_gl_instance, int, lod)

GETTER(visible_count, mbj_gl_level, int, visible_count)
GETTER(room, mbj_gl_level, int, room)

EXPORTED const char *web_clip_name(const mbj_model *model, int index) {
    mbj_clip clip;
    return mbj_get_clip(model, index, &clip) == MBJ_OK ? clip.name : "";
}

EXPORTED uint32_t web_triangle_count(const mbj_model *model, int lod) {
    return model->lods[lod].triangle_count;
}

/* If the texture is a PNG file, writes its address, its size, its name and whether it repeats. */
EXPORTED int web_get_png(const mbj_file *file, int index, uintptr_t facts[4]) {
    mbj_texture texture;
    if (mbj_get_texture(file, index, 0, &texture) != MBJ_OK || texture.format != MBJ_PIXELS_PNG) {
        return 0;
    }
    facts[0] = (uintptr_t)texture.data;
    facts[1] = texture.size;
    facts[2] = (uintptr_t)texture.name;
    facts[3] = (uintptr_t)texture.repeats;
    return 1;
}

EXPORTED int web_room_count(const mbj_file *file) {
    mbj_level level;
    return mbj_open_level(file, &level) == MBJ_OK ? level.room_count : 0;
}

/* JavaScript holds a level's state, and copies it here for each call. */
EXPORTED mbj_gl_level *web_level(int room, uint32_t flips, double seconds, int skips_entities) {
    static mbj_gl_level level;
    level = (mbj_gl_level){
        .room = room, .flips = flips, .seconds = seconds, .skips_entities = skips_entities};
    return &level;
}

EXPORTED void web_camera_around(mbj_gl_instance *instance, mbj_gl_camera *camera) {
    *camera = mbj_gl_camera_around(instance);
}
