/* Every cJSON item joins the tree as soon as it is made, so deleting the root frees them all. */
#include "formats/gltf/document.h"

#include "formats/export/scene.h"

#include <string.h>

enum { GLB_VERSION = 2, GLB_LENGTH_AT = 8, GLB_ALIGNMENT = 4, MATRIX_COMPONENTS = 16 };

static void delete_tree(void *root) {
    cJSON_Delete(root);
}

Document document_create(Arena *arena) {
    Document document = {.arena = arena, .root = cJSON_CreateObject(), .binary = {.arena = arena}};
    if (!document.root) {
        arena_exhausted(arena);
    }
    arena_adopt(arena, document.root, delete_tree);
    cJSON *asset = json_object(&document, document.root, "asset");
    json_string(&document, asset, "version", "2.0");
    json_string(&document, asset, "generator", "MBJ");
    return document;
}

static cJSON *attach(Document *document, cJSON *parent, const char *key, cJSON *item) {
    /* Neither allocates, so they fail only for an item that could not be made. */
    if (!(key ? cJSON_AddItemToObjectCS(parent, key, item) : cJSON_AddItemToArray(parent, item))) {
        arena_exhausted(document->arena);
    }
    return item;
}

cJSON *json_object(Document *document, cJSON *parent, const char *key) {
    cJSON *found = cJSON_GetObjectItemCaseSensitive(parent, key);
    return found ? found : attach(document, parent, key, cJSON_CreateObject());
}

cJSON *json_array(Document *document, cJSON *parent, const char *key) {
    cJSON *found = cJSON_GetObjectItemCaseSensitive(parent, key);
    return found ? found : attach(document, parent, key, cJSON_CreateArray());
}

void json_number(Document *document, cJSON *parent, const char *key, double value) {
    attach(document, parent, key, cJSON_CreateNumber(value));
}

void json_string(Document *document, cJSON *parent, const char *key, const char *value) {
    attach(document, parent, key, cJSON_CreateString(value));
}

void json_bool(Document *document, cJSON *parent, const char *key, bool value) {
    attach(document, parent, key, cJSON_CreateBool(value));
}

void json_floats(Document *document, cJSON *parent, const char *key, const float *values,
                 uint32_t count) {
    cJSON *array = json_array(document, parent, key);
    for (uint32_t i = 0; i < count; i++) {
        json_number(document, array, NULL, values[i]);
    }
}

Item document_add(Document *document, GltfList list, const char *name) {
    static const char *const keys[LIST_COUNT] = {"nodes",     "meshes",     "skins",  "animations",
                                                 "materials", "textures",   "images", "samplers",
                                                 "accessors", "bufferViews"};
    cJSON *array = json_array(document, document->root, keys[list]);
    Item item = {json_object(document, array, NULL), document->counts[list]++};
    if (name) {
        json_string(document, item.json, "name", name);
    }
    return item;
}

void document_use_extension(Document *document, const char *name) {
    cJSON *used = json_array(document, document->root, "extensionsUsed");
    for (const cJSON *entry = used->child; entry; entry = entry->next) {
        if (strcmp(entry->valuestring, name) == 0) {
            return;
        }
    }
    json_string(document, used, NULL, name);
}

/* A view of what the buffer has gained since `start`. */
static uint32_t finish_view(Document *document, size_t start, ViewTarget target) {
    Item view = document_add(document, LIST_BUFFER_VIEWS, NULL);
    json_number(document, view.json, "buffer", 0);
    json_number(document, view.json, "byteOffset", (double)start);
    json_number(document, view.json, "byteLength", (double)(document->binary.size - start));
    if (target != VIEW_OTHER) {
        json_number(document, view.json, "target", target);
    }
    buffer_align(&document->binary, GLB_ALIGNMENT);
    export_check_size(&document->binary);
    return view.index;
}

uint32_t document_add_view(Document *document, Bytes bytes, ViewTarget target) {
    size_t start = document->binary.size;
    buffer_put(&document->binary, bytes.data, bytes.size);
    return finish_view(document, start, target);
}

Item document_add_empty_accessor(Document *document, AccessorKind kind, size_t count) {
    static const char *const shapes[] = {
        [1] = "SCALAR", [2] = "VEC2", [3] = "VEC3", [4] = "VEC4", [MATRIX_COMPONENTS] = "MAT4"};
    Item accessor = document_add(document, LIST_ACCESSORS, NULL);
    json_number(document, accessor.json, "componentType", kind.type);
    json_string(document, accessor.json, "type", shapes[kind.components]);
    json_number(document, accessor.json, "count", (double)count);
    return accessor;
}

static void add_bounds(Document *document, cJSON *accessor, const float *values, size_t count,
                       uint32_t components) {
    float low[MATRIX_COMPONENTS];
    float high[MATRIX_COMPONENTS];
    for (uint32_t c = 0; c < components; c++) {
        low[c] = high[c] = values[c];
        for (size_t i = 1; i < count; i++) {
            low[c] = min_float(low[c], values[i * components + c]);
            high[c] = max_float(high[c], values[i * components + c]);
        }
    }
    json_floats(document, accessor, "min", low, components);
    json_floats(document, accessor, "max", high, components);
}

Item document_add_accessor(Document *document, AccessorKind kind, const void *data, size_t count) {
    Item accessor = document_add_empty_accessor(document, kind, count);
    size_t start = document->binary.size;
    for (size_t i = 0; i < count * kind.components; i++) {
        uint32_t bits;
        memcpy(&bits, (const uint8_t *)data + i * sizeof bits, sizeof bits);
        if (kind.type == COMPONENT_U16) {
            buffer_u16(&document->binary, bits);
        } else {
            buffer_u32(&document->binary, bits);
        }
    }
    json_number(document, accessor.json, "bufferView", finish_view(document, start, kind.target));
    if (kind.has_bounds) {
        add_bounds(document, accessor.json, data, count, kind.components);
    }
    return accessor;
}

static void put_chunk(Buffer *glb, const char type[4], Bytes content, uint8_t filler) {
    size_t padding = (GLB_ALIGNMENT - content.size % GLB_ALIGNMENT) % GLB_ALIGNMENT;
    buffer_u32(glb, (uint32_t)(content.size + padding));
    buffer_put(glb, type, 4);
    buffer_put(glb, content.data, content.size);
    memset(buffer_grow(glb, padding), filler, padding);
    export_check_size(glb);
}

Bytes document_to_glb(Document *document) {
    Bytes binary = buffer_bytes(&document->binary);
    if (binary.size > 0) {
        cJSON *buffer =
            json_object(document, json_array(document, document->root, "buffers"), NULL);
        json_number(document, buffer, "byteLength", (double)binary.size);
    }
    char *text = cJSON_PrintUnformatted(document->root);
    if (!text) {
        arena_exhausted(document->arena);
    }
    arena_adopt(document->arena, text, cJSON_free);

    Buffer glb = {.arena = document->arena};
    buffer_put(&glb, "glTF", 4);
    buffer_u32(&glb, GLB_VERSION);
    buffer_u32(&glb, 0);
    put_chunk(&glb, "JSON", (Bytes){(const uint8_t *)text, strlen(text)}, ' ');
    if (binary.size > 0) {
        put_chunk(&glb, "BIN", binary, 0);
    }
    buffer_patch_u32(&glb, GLB_LENGTH_AT, (uint32_t)glb.size);
    return buffer_bytes(&glb);
}
