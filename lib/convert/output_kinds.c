#include "convert/output_kinds.h"

#include "base/path.h"
#include "image/file.h"

static const char *const kind_names[] = {
    [OUTPUT_MBJ] = "an MBJ file", [OUTPUT_POSE] = "an OBJ file",  [OUTPUT_PICTURE] = "a PNG file",
    [OUTPUT_REPORT] = "a report", [OUTPUT_DEPFILE] = "a depfile", [OUTPUT_FOLDER] = "a folder",
};

static const struct {
    const char *extension;
    unsigned kinds; /* a bit for each that may have it */
    bool is_exported;
} known[] = {
    {".mbj", 1U << OUTPUT_MBJ, false},
    {".h", 1U << OUTPUT_MBJ, false},
    {".png", 1U << OUTPUT_PICTURE, false},
    {".json", 1U << OUTPUT_REPORT, false},
    {".html", 1U << OUTPUT_REPORT, false},
    {".txt", 1U << OUTPUT_POSE | 1U << OUTPUT_REPORT | 1U << OUTPUT_DEPFILE, false},
    {".obj", 1U << OUTPUT_POSE, true},
    {".glb", 0, true},
    {".gltf", 0, true},
    {".m3g", 0, true},
    {".md2", 0, false},
    {".ms3d", 0, false},
    {".mtl", 0, false},
    {".phd", 0, false},
    {".tub", 0, false},
    {".tr2", 0, false},
    {".tr4", 0, false},
    {".trc", 0, false},
    {".sfx", 0, false},
};

const char *extension_fault(Arena *arena, const char *path, OutputKind kind) {
    bool is_wrong = has_image_extension(path);
    bool is_exported = false;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (path_has_extension(path, known[i].extension)) {
            is_wrong = !(known[i].kinds & 1U << kind);
            is_exported = known[i].is_exported;
        }
    }
    if (!is_wrong) {
        return NULL;
    }
    return arena_printf(arena, "this is to be %s, so it may not end in %s%s", kind_names[kind],
                        path_extension(path),
                        is_exported ? "; mbjtool export writes other formats" : "");
}
