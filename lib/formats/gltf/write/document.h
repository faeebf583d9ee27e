/* A glTF document being built: its JSON tree and its one buffer, both owned by an arena. */
#ifndef FORMATS_GLTF_WRITE_DOCUMENT_H
#define FORMATS_GLTF_WRITE_DOCUMENT_H

#include "base/buffer.h"
#include "base/json.h"

typedef enum {
    LIST_NODES,
    LIST_MESHES,
    LIST_SKELETONS, /* which glTF calls skins */
    LIST_ANIMATIONS,
    LIST_MATERIALS,
    LIST_TEXTURES,
    LIST_IMAGES,
    LIST_SAMPLERS,
    LIST_ACCESSORS,
    LIST_BUFFER_VIEWS,
    LIST_COUNT
} GltfList;

typedef struct {
    Arena *arena;
    Json root;
    uint32_t counts[LIST_COUNT];
    Buffer binary;
} Document;

typedef struct {
    Json json;
    uint32_t index;
} Item;

Document document_create(Arena *arena);
/* `name` may be NULL. */
Item document_add(Document *document, GltfList list, const char *name);
void document_use_extension(Document *document, const char *name);
Bytes document_to_glb(Document *document);

typedef enum { COMPONENT_U16 = 5123, COMPONENT_U32 = 5125, COMPONENT_FLOAT = 5126 } ComponentType;
typedef enum { VIEW_OTHER, VIEW_VERTICES = 34962, VIEW_INDICES = 34963 } ViewTarget;

typedef struct {
    ComponentType type;
    uint32_t components; /* 1 to 4, or 16 for a matrix */
    ViewTarget target;
    bool has_bounds; /* floats only */
} AccessorKind;

uint32_t document_add_view(Document *document, Bytes bytes, ViewTarget target);

/* Has no data yet, and so is all zeros. */
Item document_add_empty_accessor(Document *document, AccessorKind kind, size_t count);

/* `data` holds `count` elements, whose components are floats, or else uint32_t. */
Item document_add_accessor(Document *document, AccessorKind kind, const void *data, size_t count);

#endif
