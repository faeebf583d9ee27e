/* Lists are made when they gain their first item, since glTF forbids empty ones. */
#include "formats/gltf/write/document.h"

#include "formats/export/scene.h"

#include <string.h>

enum { GLB_VERSION = 2, GLB_LENGTH_AT = 8, GLB_ALIGNMENT = 4, MATRIX_COMPONENTS = 16 };

Document document_create(Arena *arena) {
    Document document = {.arena = arena, .root = json_create(arena), .binary = {.arena = arena}};
    Json asset = json_add_object(document.root, "asset");
    json_add_text(asset, "version", "2.0");
    json_add_text(asset, "generator", "MBJ");
    return document;
}

Item document_add(Document *document, GltfList list, const char *name) {
    static const char *const keys[LIST_COUNT] = {"nodes",     "meshes",     "skins",  "animations",
                                                 "materials", "textures",   "images", "samplers",
                                                 "accessors", "bufferViews"};
    Json array = json_ensure_array(document->root, keys[list]);
    Item item = {json_add_object(array, NULL), document->counts[list]++};
    if (name) {
        json_add_text(item.json, "name", name);
    }
    return item;
}

void document_use_extension(Document *document, const char *name) {
    Json used = json_ensure_array(document->root, "extensionsUsed");
    for (const cJSON *entry = used.node->child; entry; entry = entry->next) {
        if (strcmp(entry->valuestring, name) == 0) {
            return;
        }
    }
    json_add_text(used, NULL, name);
}

/* A view of what the buffer has gained since `start`. */
static uint32_t finish_view(Document *document, size_t start, ViewTarget target) {
    Item view = document_add(document, LIST_BUFFER_VIEWS, NULL);
    json_add_number(view.json, "buffer", 0);
    json_add_number(view.json, "byteOffset", (double)start);
    json_add_number(view.json, "byteLength", (double)(document->binary.size - start));
    if (target != VIEW_OTHER) {
        json_add_number(view.json, "target", target);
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
    json_add_number(accessor.json, "componentType", kind.type);
    json_add_text(accessor.json, "type", shapes[kind.components]);
    json_add_number(accessor.json, "count", (double)count);
    return accessor;
}

static void add_bounds(Json accessor, const float *values, size_t count, uint32_t components) {
    float low[MATRIX_COMPONENTS];
    float high[MATRIX_COMPONENTS];
    for (uint32_t c = 0; c < components; c++) {
        low[c] = high[c] = values[c];
        for (size_t i = 1; i < count; i++) {
            low[c] = min_float(low[c], values[i * components + c]);
            high[c] = max_float(high[c], values[i * components + c]);
        }
    }
    json_add_floats(accessor, "min", low, components);
    json_add_floats(accessor, "max", high, components);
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
    json_add_number(accessor.json, "bufferView", finish_view(document, start, kind.target));
    if (kind.has_bounds) {
        add_bounds(accessor.json, data, count, kind.components);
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
        Json buffer = json_add_object(json_ensure_array(document->root, "buffers"), NULL);
        json_add_number(buffer, "byteLength", (double)binary.size);
    }
    const char *text = json_print(document->arena, document->root.node, false);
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
