#include "formats/table.h"

#include "base/buffer.h"
#include "base/path.h"
#include "formats/gltf/read/read.h"
#include "formats/md2/md2.h"
#include "formats/ms3d/ms3d.h"
#include "formats/obj/obj.h"
#include "formats/tr/tr.h"

enum {
    PROP = IS_SOURCE | HOLDS_MODEL | HOLDS_SKINS,
    CHARACTER = PROP | HOLDS_CLIPS,
    MILKSHAPE = CHARACTER | HOLDS_FRAME_RANGES | HOLDS_JOINTS | HOLDS_WEIGHTS,
};

static bool mbj_detect(Bytes bytes, const char *path) {
    (void)path;
    return bytes_start_with(bytes, "MBJ\x1A");
}

/* In the order of detection: signatures come before text. */
/* clang-format off */
static const InputFormat inputs[] = {
    {.name = "md2", .family = "MD2", .description = "an MD2 model",
     .tool = "md2conv", .extensions = {".md2"},
     .detect = md2_detect, .read = md2_read, .list_images = md2_list_images,
     .capabilities = CHARACTER | HOLDS_FRAME_RANGES | HOLDS_VERTEX_ANIMATION},

    {.name = "ms3d", .family = "MilkShape", .description = "a MilkShape model",
     .tool = "ms3dconv", .extensions = {".ms3d"},
     .detect = ms3d_detect_binary, .read = ms3d_read, .list_images = ms3d_list_images,
     .capabilities = MILKSHAPE},

    {.name = "mbj", .description = "an MBJ file",
     .tool = "mbjtool info, render or export", .extensions = {".mbj"},
     .detect = mbj_detect},

    {.name = "gltf", .family = "glTF", .description = "a glTF model",
     .tool = "mbjtool convert", .extensions = {".glb", ".gltf"},
     .detect = gltf_detect, .read = gltf_read, .detect_own_export = gltf_detect_own_export,
     .capabilities = CHARACTER | HOLDS_JOINTS | HOLDS_WEIGHTS, .gives_way = true},

    {.name = "tr", .family = "Tomb Raider", .description = "a Tomb Raider level",
     .tool = "trextract", .extensions = {".phd", ".tub", ".tr2", ".tr4", ".trc"}, .companion = ".sfx",
     .detect = tr_detect, .read = tr_read,
     .capabilities = IS_SOURCE | HOLDS_LEVEL | HOLDS_JOINTS},

    {.name = "ms3d-ascii", .description = "a MilkShape ASCII model", .tool = "ms3dconv",
     .detect = ms3d_detect_ascii, .read = ms3d_read, .capabilities = MILKSHAPE},

    {.name = "obj", .family = "OBJ", .description = "an OBJ model",
     .tool = "mbjtool convert", .extensions = {".obj"}, .companion = ".mtl",
     .detect = obj_detect, .read = obj_read, .list_images = obj_list_images,
     .capabilities = PROP, .skips_unknown_lines = true},
};

static const ExportFormat exports[] = {
    {".glb", "binary glTF", .write = export_glb},
    {".obj", "an OBJ file", .write = export_obj, .is_one_pose = true},
    {".m3g", "an M3G file", .write = export_m3g, .max_texture_side = M3G_MAX_TEXTURE_SIDE},
    {".h", "a C header", .embed = export_c_header},
    {".html", "a page", .embed = export_page},
};
/* clang-format on */

const InputFormat *format_detect(Bytes bytes, const char *path) {
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (inputs[i].detect(bytes, path)) {
            return &inputs[i];
        }
    }
    return NULL;
}

const InputFormat *format_from_extension(const char *path) {
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        for (size_t e = 0; e < MOST_EXTENSIONS && inputs[i].extensions[e]; e++) {
            if (path_has_extension(path, inputs[i].extensions[e])) {
                return &inputs[i];
            }
        }
    }
    return NULL;
}

const InputFormat *format_of_tool(const char *tool) {
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (strcmp(inputs[i].tool, tool) == 0) {
            return &inputs[i];
        }
    }
    return NULL;
}

static const InputFormat *owner_of_extension(const char *path) {
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (inputs[i].companion && path_has_extension(path, inputs[i].companion)) {
            return &inputs[i];
        }
    }
    return format_from_extension(path);
}

bool format_owns_extension(const char *path) {
    return format_can(owner_of_extension(path), IS_SOURCE);
}

static ImageNames list_images(Job *job, const char *path) {
    const InputFormat *format = owner_of_extension(path);
    return format && format->list_images ? format->list_images(job, path) : (ImageNames){0};
}

static bool claims_images(const char *path) {
    return format_owns_extension(path) && !owner_of_extension(path)->gives_way;
}

const ModelFiles model_files = {claims_images, list_images};

static const char *list_choices(Arena *arena, const char *const *words, size_t count) {
    Buffer list = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        const char *separator = i + 1 == count ? " or " : ", ";
        buffer_printf(&list, "%s%s", i > 0 ? separator : "", words[i]);
    }
    return buffer_text(&list);
}

const char *format_list_sources(Arena *arena) {
    const char *families[COUNT_OF(inputs)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (inputs[i].family) {
            families[count++] = inputs[i].family;
        }
    }
    return list_choices(arena, families, count);
}

const ExportFormat *export_from_extension(const char *path) {
    for (size_t i = 0; i < COUNT_OF(exports); i++) {
        if (path_has_extension(path, exports[i].extension)) {
            return &exports[i];
        }
    }
    return NULL;
}

const char *export_list_extensions(Arena *arena) {
    const char *extensions[COUNT_OF(exports)];
    for (size_t i = 0; i < COUNT_OF(exports); i++) {
        extensions[i] = exports[i].extension;
    }
    return list_choices(arena, extensions, COUNT_OF(exports));
}
