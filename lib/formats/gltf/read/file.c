/* The GLB container, the JSON, and what a file asks of its reader. */
#include "formats/gltf/read/file.h"

#include "base/cursor.h"
#include "base/json_read.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/gltf/read/read.h"

enum {
    GLB_VERSION = 2,
    GLB_MAGIC_BYTES = 4,
    GLB_JSON_AT = 20,
    CHUNK_JSON = 0x4E4F534A,
    CHUNK_BINARY = 0x004E4942,
    MOST_OMISSIONS = 24,
};

static const char *const understood_extensions[] = {
    "KHR_mesh_quantization", "EXT_meshopt_compression", "KHR_texture_transform",
    "KHR_materials_unlit",   "KHR_materials_variants",  "EXT_texture_webp"};

/* Other JSON files start alike, so the text form is known by its name. */
bool gltf_detect(Bytes bytes, const char *path) {
    return bytes_start_with(bytes, "glTF") ||
           (path && path_has_extension(path, ".gltf") && bytes.size > 0 && bytes.data[0] == '{');
}

/* The writer starts its JSON so. A tool that has edited the file since has put its own name. */
bool gltf_detect_own_export(Bytes bytes, const char *path) {
    (void)path;
    Cursor cursor = cursor_over(bytes);
    cursor_skip(&cursor, GLB_JSON_AT);
    return bytes_start_with(bytes, "glTF") &&
           bytes_start_with(cursor_take(&cursor, cursor_left(&cursor)),
                            "{\"asset\":{\"version\":\"2.0\",\"generator\":\"MBJ\"}");
}

/* Chunks after the first two are for extensions, and are passed over. */
static bool split_glb(GltfFile *file, Bytes bytes, Bytes *json) {
    Cursor cursor = cursor_over(bytes);
    cursor_skip(&cursor, GLB_MAGIC_BYTES);
    uint32_t version = cursor_u32(&cursor);
    uint32_t length = cursor_u32(&cursor);
    if (!cursor.overrun && version != GLB_VERSION) {
        return job_fail(file->job, file->path,
                        "byte 4: this is glTF %u, and only version 2 is read", version);
    }
    if (cursor.overrun || length > bytes.size) {
        return job_fail(file->job, file->path, "byte %zu: the file ends early", bytes.size);
    }
    for (int chunk = 0; chunk == 0 || (chunk == 1 && cursor.at < length); chunk++) {
        size_t start = cursor.at;
        uint32_t size = cursor_u32(&cursor);
        uint32_t type = cursor_u32(&cursor);
        Bytes content = cursor_take(&cursor, size);
        if (cursor.overrun || (chunk == 0 && type != CHUNK_JSON)) {
            return job_fail(file->job, file->path, "byte %zu: %s", start,
                            cursor.overrun ? "a chunk runs past the end of the file"
                                           : "the first chunk is not JSON");
        }
        if (chunk == 0) {
            *json = content;
        } else if (type == CHUNK_BINARY) {
            file->binary_chunk = content;
        }
    }
    return true;
}

static bool check_version(Element root) {
    Element asset = element_member(root, "asset");
    const char *version = element_text(asset, "version", NULL);
    if (!version) {
        return element_fail(root, "not a glTF file: it has no asset.version");
    }
    const char *least = element_text(asset, "minVersion", "2.0");
    bool is_version_2 = version[0] == '2' && (version[1] == '.' || version[1] == '\0');
    return (is_version_2 && strcmp(least, "2.0") == 0) ||
           element_fail(root, "asset: this is glTF %s, and only version 2.0 is read",
                        is_version_2 ? least : version);
}

static bool is_understood(const char *extension) {
    for (size_t i = 0; i < COUNT_OF(understood_extensions); i++) {
        if (strcmp(extension, understood_extensions[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Joins the names in the set with commas. */
static const char *list_names(const Interner *names) {
    Buffer list = {.arena = names->arena};
    for (uint32_t i = 0; i < names->count && i < MOST_OMISSIONS; i++) {
        buffer_printf(&list, "%s%s", i > 0 ? ", " : "", (const char *)names->entries[i].key.data);
    }
    buffer_printf(&list, "%s", names->count > MOST_OMISSIONS ? ", ..." : "");
    return buffer_text(&list);
}

static void add_unknown_extensions(Element root, const char *key, Interner *names) {
    Elements listed = element_items(element_member(root, key));
    for (uint32_t i = 0; i < listed.count; i++) {
        const char *name = cJSON_GetStringValue(listed.items[i].json);
        if (name && !is_understood(name)) {
            intern(names, name, strlen(name) + 1, NULL);
        }
    }
}

static bool check_extensions(GltfFile *file) {
    Interner lacking = {.arena = file->job->scratch};
    add_unknown_extensions(file->root, "extensionsRequired", &lacking);
    add_unknown_extensions(file->root, "extensionsUsed", &file->omissions);
    return lacking.count == 0 ||
           element_fail(file->root,
                        "extensionsRequired: it needs %s, which is not supported; export it "
                        "again without that",
                        list_names(&lacking));
}

static void find_lists(GltfFile *file) {
    static const char *const keys[GLTF_LIST_COUNT] = {
        "scenes",   "nodes",  "meshes",   "skins",     "animations",  "materials",
        "textures", "images", "samplers", "accessors", "bufferViews", "buffers"};
    for (ListId id = 0; id < GLTF_LIST_COUNT; id++) {
        Elements list = element_items(element_member(file->root, keys[id]));
        for (uint32_t i = 0; i < list.count; i++) {
            list.items[i].list = keys[id];
            list.items[i].index = i;
        }
        file->lists[id] = list;
    }
    Arena *scratch = file->job->scratch;
    file->buffers = ARENA_NEW(scratch, Bytes, file->lists[GLTF_BUFFERS].count);
    file->views = ARENA_NEW(scratch, Bytes, file->lists[GLTF_VIEWS].count);
    file->accessors = ARENA_NEW(scratch, Accessor, file->lists[GLTF_ACCESSORS].count);
}

bool gltf_open(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset, GltfFile *file) {
    *file = (GltfFile){.job = job, .path = asset->source, .omissions.arena = job->scratch};
    Bytes text = bytes;
    if (bytes_start_with(bytes, "glTF")) {
        if (!split_glb(file, bytes, &text)) {
            return false;
        }
    } else if (path_has_extension(file->path, ".glb") && !bytes_start_with(bytes, "{")) {
        return job_fail(job, file->path, "byte 0: not the start of a GLB file");
    }
    const cJSON *root =
        json_read(job, job->scratch, file->path, text_decode(job->scratch, text), JSON_EXPORTED);
    file->root = (Element){.file = file, .json = root};
    if (!root || !check_version(file->root) || !check_extensions(file)) {
        return false;
    }
    find_lists(file);
    file->finder = textures_begin(job, asset, file->path, &options->search);
    return gltf_find_buffers(file);
}

void gltf_leave_out(GltfFile *file, const char *what) {
    intern(&file->omissions, what, strlen(what) + 1, NULL);
}

void gltf_warn_of_omissions(GltfFile *file) {
    if (file->omissions.count > 0) {
        job_warn(file->job, file->path, "left out: %s", list_names(&file->omissions));
    }
}
