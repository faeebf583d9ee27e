#include "convert/output_kinds.h"

#include "base/path.h"
#include "formats/table.h"
#include "image/file.h"

static const char *const kind_names[] = {
    [OUTPUT_MBJ] = "an MBJ file",  [OUTPUT_POSE] = "an OBJ file",  [OUTPUT_PICTURE] = "a PNG file",
    [OUTPUT_REPORT] = "a report",  [OUTPUT_DEPFILE] = "a depfile", [OUTPUT_FOLDER] = "a folder",
    [OUTPUT_NAMES] = "a C header",
};

/* The extensions that the tools' own outputs have. */
static const struct {
    const char *extension;
    unsigned kinds; /* a bit for each that may have it */
} own_extensions[] = {
    {".mbj", 1U << OUTPUT_MBJ},
    {".h", 1U << OUTPUT_MBJ | 1U << OUTPUT_NAMES},
    {".png", 1U << OUTPUT_PICTURE},
    {".json", 1U << OUTPUT_REPORT},
    {".html", 1U << OUTPUT_REPORT},
    {".txt", 1U << OUTPUT_POSE | 1U << OUTPUT_REPORT | 1U << OUTPUT_DEPFILE},
    {".obj", 1U << OUTPUT_POSE},
};

const char *extension_fault(Arena *arena, const char *path, OutputKind kind) {
    const ExportFormat *exported = export_from_extension(path);
    bool is_wrong = exported || format_owns_extension(path) || has_image_extension(path);
    for (size_t i = 0; i < COUNT_OF(own_extensions); i++) {
        if (path_has_extension(path, own_extensions[i].extension)) {
            is_wrong = !(own_extensions[i].kinds & 1U << kind);
        }
    }
    if (!is_wrong) {
        return NULL;
    }
    return arena_printf(arena, "this is to be %s, so it may not end in %s%s", kind_names[kind],
                        path_extension(path),
                        exported && exported->write ? "; mbjtool export writes other formats" : "");
}
