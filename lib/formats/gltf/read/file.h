/* A glTF file's JSON, checked as it is read, and the numbers and bytes behind it.
 *
 * A value that is wrong sets the job's error and `has_failed`, and yields a harmless default. So a
 * step may read a whole record and check once. All memory is in the job's scratch arena. */
#ifndef FORMATS_GLTF_READ_FILE_H
#define FORMATS_GLTF_READ_FILE_H

#include "base/json.h"
#include "formats/textures.h"

typedef enum {
    GLTF_SCENES,
    GLTF_NODES,
    GLTF_MESHES,
    GLTF_SKINS,
    GLTF_ANIMATIONS,
    GLTF_MATERIALS,
    GLTF_TEXTURES,
    GLTF_IMAGES,
    GLTF_SAMPLERS,
    GLTF_ACCESSORS,
    GLTF_VIEWS,
    GLTF_BUFFERS,
    GLTF_LIST_COUNT
} ListId;

typedef struct GltfFile GltfFile;

/* A JSON value, and the record that messages name for it, such as nodes[3]. */
typedef struct {
    GltfFile *file;
    const cJSON *json; /* NULL if it is absent */
    const char *list;  /* NULL outside the lists */
    uint32_t index;
} Element;

typedef struct {
    Element *items;
    uint32_t count;
} Elements;

/* An accessor's content. Integers are exact up to 2^24, which is past every limit on an index. */
typedef struct {
    const float *numbers; /* NULL if it is absent or wrong */
    uint32_t count;
    uint32_t width; /* numbers in each of the `count` */
    bool is_finite;
    bool is_unsigned; /* whole numbers, fit for indices */
} Accessor;

struct GltfFile {
    Job *job;
    const char *path;
    bool has_failed;
    Element root;
    Elements lists[GLTF_LIST_COUNT];
    Bytes binary_chunk;
    TextureFinder finder;
    const char **buffer_paths; /* NULL for one that is inside the file, or was not found */

    /* Each is filled when it is first asked for. */
    Bytes *buffers, *views;
    Accessor *accessors;
    uint64_t decoded_bytes;

    Interner omissions;
};

/* ---- file.c ---- */

/* Refuses a version or a required extension that the reader lacks. */
bool gltf_open(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset, GltfFile *file);

/* Notes something that the file has and the model will not, such as "cameras". */
void gltf_leave_out(GltfFile *file, const char *what);
void gltf_warn_of_omissions(GltfFile *file);

/* ---- element.c ---- */

#define element_fail(element, ...) (element_set_error(element, __VA_ARGS__), false)
void element_set_error(Element element, const char *format, ...) PRINTF_LIKE(2, 3);

/* Fails if `count` is past `limit`. `what` is such as "triangles". */
bool element_check_limit(Element element, uint64_t count, uint64_t limit, const char *what);

/* Counts bytes that are about to be held against the limit on decoded data. */
bool element_reserve(Element element, uint64_t bytes);

Element element_member(Element object, const char *key);
Element element_extension(Element object, const char *name);
Elements element_items(Element array);

/* Each gives `fallback`, or leaves `values` alone, if the member is absent. */
const char *element_text(Element object, const char *key, const char *fallback);
bool element_flag(Element object, const char *key);
float element_number(Element object, const char *key, float fallback);
void element_numbers(Element object, const char *key, float *values, uint32_t count);
uint32_t element_whole(Element object, const char *key, uint32_t fallback);

/* A value that is an index below `count`; NONE if it is absent. */
int32_t element_as_index(Element value, uint32_t count);

/* The record that a member refers to. Its `json` is NULL if the member is absent. */
Element element_follow(Element object, const char *key, ListId list);

/* Fails if the member is absent. */
bool element_require(Element object, const char *key);

/* Its name as the model will have it, or else "<kind>_<index>". */
const char *element_name(Element record, const char *kind);

/* ---- buffers.c ---- */

bool uri_is_data(const char *uri);
bool uri_read_data(Element record, const char *uri, Bytes *bytes);
/* The file that a URI names, or NULL. Sets `written` to the URI as a path to search for. */
const char *uri_find_file(GltfFile *file, const char *uri, const char **written);

/* Finds the buffers that are files of their own, and fails if together they are too large. */
bool gltf_find_buffers(GltfFile *file);

bool gltf_view(Element view, Bytes *bytes);

/* ---- accessors.c ---- */

/* The accessor that a member refers to, which must have from `least` to `most` numbers in each
 * element. */
Accessor element_accessor(Element object, const char *key, uint32_t least, uint32_t most);

/* The same, of one width, for numbers that cannot be done without: none may be NaN or infinite. */
Accessor element_finite_accessor(Element object, const char *key, uint32_t width);

static inline Vec3 vec3_at(const float *numbers, size_t index) {
    return (Vec3){numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]};
}

#endif
