/* An OBJ file's images are named in its libraries, so only those are read. */
#include "formats/obj/obj.h"

#include "base/path.h"
#include "base/scan.h"
#include "formats/obj/text.h"

#include <string.h>

static bool names_an_image(const char *at) {
    return scan_prefix(&at, "map_") || scan_word(&at, "bump") || scan_word(&at, "norm") ||
           scan_word(&at, "disp") || scan_word(&at, "decal") || scan_word(&at, "refl");
}

/* Options come before the name, and both may have blanks. With no options it is all the rest, and
 * with some it is taken to be the last word. */
static const char *image_name(Arena *arena, const char *statement) {
    const char *name = obj_file_name(arena, obj_skip_word(statement));
    const char *blank = strrchr(name, ' ');
    name = name[0] == '-' && blank ? blank + 1 : name;
    name += name[0] == '"';
    return arena_strndup(arena, name, strcspn(name, "\""));
}

ImageNames obj_list_images(Job *job, const char *path) {
    ImageNames names = {0};
    Bytes bytes;
    if (!path_has_extension(path, ".mtl") ||
        !file_peek(job, job->scratch, path, LIMIT_TEXT_BYTES, &bytes)) {
        return names;
    }
    ObjText text = obj_text_over(job, path, bytes);
    for (const char *at; (at = obj_next_statement(&text)) != NULL;) {
        if (names_an_image(at)) {
            const char *name = image_name(job->scratch, at);
            *ARENA_PUSH(job->scratch, names.names, names.count) = name;
        }
    }
    return names;
}
