/* The materials come after the mesh, with no offset to them, so the file's outline is parsed. */
#include "formats/ms3d/file.h"

ImageNames ms3d_list_images(Job *job, const char *path) {
    ImageNames names = {0};
    Ms3dFile outline = {.path = path, .is_outline = true};
    Bytes bytes;
    if (!file_peek(job, job->scratch, path, LIMIT_FILE_BYTES, &bytes) ||
        !ms3d_detect_binary(bytes, path) || !ms3d_parse_binary(job, bytes, &outline)) {
        return names;
    }
    for (uint32_t m = 0; m < outline.material_count; m++) {
        *ARENA_PUSH(job->scratch, names.names, names.count) = outline.materials[m].texture_path;
    }
    return names;
}
