/* An A-buffer: each pixel lists all the faces over it. To score an edit, its old faces are removed,
 * which shows what lies behind them, and the new ones are drawn over that and then undone. Faces
 * stay removed until an edit of other faces comes, as the edits of one fan are scored in a row. */
#include "lod/picture_cost.h"

#include "lod/raster.h"

/* An edit is dropped early once it is past its bound by this many standard errors. */
#define CONFIDENCE 1.5F

/* One face over one pixel. */
typedef struct {
    uint32_t pixel;
    uint32_t next; /* over the same pixel; 0 for none */
    float depth, loss;
} Layer;

/* The nearest layer that is not removed. */
typedef struct {
    float depth, loss;
} Front;

typedef struct {
    uint32_t first, end;
} LayerRange;

typedef struct {
    uint32_t count;
    uint32_t faces[MOST_FAN_FACES];
} FaceSet;

/* The mesh in one view set. */
typedef struct {
    ViewSet views;
    const Projected *projected;
    Front *fronts;          /* of each pixel */
    uint32_t *first_layers; /* of each pixel */
    Layer *layers;          /* the first is not used */
    bool *is_removed;       /* each layer */
    uint32_t layer_count, layer_room;
    LayerRange *ranges; /* of each face */
    FaceSet removed;
    float removal_growth;
} ABuffer;

typedef struct {
    Front *place;
    Front before;
} Undo;

struct PictureCost {
    Arena *arena;
    const Mesh *mesh;
    ABuffer *buffers;
    uint32_t buffer_count;
    float pixel_area; /* shared among the views of one set */
    Fragments fragments;
    Undo *undos;
    uint32_t undo_room;
};

static Front background_at(const ABuffer *buffer, uint32_t index) {
    return (Front){BACKGROUND.depth, pixel_loss(BACKGROUND, buffer->views.reference[index])};
}

/* Returns the growth in loss. */
static float find_front(ABuffer *buffer, uint32_t index) {
    Front front = background_at(buffer, index);
    for (uint32_t at = buffer->first_layers[index]; at; at = buffer->layers[at].next) {
        const Layer *layer = &buffer->layers[at];
        if (!buffer->is_removed[at] && layer->depth < front.depth) {
            front = (Front){layer->depth, layer->loss};
        }
    }
    float growth = front.loss - buffer->fronts[index].loss;
    buffer->fronts[index] = front;
    return growth;
}

static void show_layer(ABuffer *buffer, const Layer *layer) {
    Front *front = &buffer->fronts[layer->pixel];
    *front = layer->depth < front->depth ? (Front){layer->depth, layer->loss} : *front;
}

static void remove_faces(ABuffer *buffer, const FaceSet *set) {
    if (set->count == buffer->removed.count &&
        memcmp(set->faces, buffer->removed.faces, set->count * sizeof *set->faces) == 0) {
        return;
    }
    for (uint32_t i = 0; i < buffer->removed.count; i++) {
        LayerRange range = buffer->ranges[buffer->removed.faces[i]];
        for (uint32_t at = range.first; at < range.end; at++) {
            buffer->is_removed[at] = false;
            show_layer(buffer, &buffer->layers[at]);
        }
    }
    buffer->removed = *set;
    float growth = 0;
    for (uint32_t i = 0; i < set->count; i++) {
        LayerRange range = buffer->ranges[set->faces[i]];
        for (uint32_t at = range.first; at < range.end; at++) {
            const Layer *layer = &buffer->layers[at];
            buffer->is_removed[at] = true;
            if (layer->depth <= buffer->fronts[layer->pixel].depth) {
                growth += find_front(buffer, layer->pixel);
            }
        }
    }
    buffer->removal_growth = growth;
}

static const Fragments *scan_face(PictureCost *cost, const ABuffer *buffer, const LodFace *face) {
    const Mesh *mesh = cost->mesh;
    cost->fragments.count = 0;
    if (!face_is_gone(face)) {
        Primitive primitive = primitive_of_face(&buffer->views, buffer->projected, mesh->wedges,
                                                mesh->reduced.uvs, face);
        rasterize(&buffer->views, &primitive, &cost->fragments);
    }
    return &cost->fragments;
}

/* Moves the other layers down. They keep their order, which settles ties in depth. */
static void drop_removed_layers(ABuffer *buffer, uint32_t face_count) {
    Layer *layers = buffer->layers;
    /* For now, `next` holds each layer's new place. */
    for (uint32_t at = 1, kept = 1; at < buffer->layer_count; at++) {
        layers[at].next = kept;
        kept += !buffer->is_removed[at];
    }
    for (LayerRange *range = buffer->ranges; range < buffer->ranges + face_count; range++) {
        uint32_t count = range->end - range->first;
        uint32_t first = count > 0 ? layers[range->first].next : 0;
        *range = (LayerRange){first, first + count};
    }
    memset(buffer->first_layers, 0, buffer->views.pixel_count * sizeof *buffer->first_layers);
    uint32_t kept = 1;
    for (uint32_t at = 1; at < buffer->layer_count; at++) {
        if (!buffer->is_removed[at]) {
            layers[kept] = layers[at];
            layers[kept].next = buffer->first_layers[layers[at].pixel];
            buffer->first_layers[layers[at].pixel] = kept++;
        }
    }
    memset(buffer->is_removed, 0, buffer->layer_count * sizeof *buffer->is_removed);
    buffer->layer_count = kept;
}

/* It leaves a quarter of the room free, so that it is seldom needed. */
static void make_room(PictureCost *cost, ABuffer *buffer, uint32_t more) {
    drop_removed_layers(buffer, cost->mesh->reduced.face_count);
    uint32_t count = buffer->layer_count;
    if (count + more > buffer->layer_room / 4 * 3) {
        uint32_t room = buffer->layer_room = 2 * (count + more);
        buffer->layers = enlarge(cost->arena, buffer->layers, count, room, sizeof(Layer));
        buffer->is_removed = ARENA_NEW(cost->arena, bool, room);
    }
}

/* Layers that are marked as removed must be gone for good, as the face's old ones are. */
static void add_face(PictureCost *cost, ABuffer *buffer, uint32_t index, const LodFace *face) {
    const Fragments *fragments = scan_face(cost, buffer, face);
    if (buffer->layer_count + fragments->count > buffer->layer_room) {
        make_room(cost, buffer, fragments->count);
    }
    uint32_t first = buffer->layer_count;
    buffer->layer_count += fragments->count;
    buffer->ranges[index] = (LayerRange){first, buffer->layer_count};
    for (uint32_t i = 0; i < fragments->count; i++) {
        uint32_t pixel = fragments->indices[i];
        Pixel shown = fragments->pixels[i];
        buffer->layers[first + i] = (Layer){pixel, buffer->first_layers[pixel], shown.depth,
                                            pixel_loss(shown, buffer->views.reference[pixel])};
        buffer->first_layers[pixel] = first + i;
        show_layer(buffer, &buffer->layers[first + i]);
    }
}

static ABuffer abuffer_create(Arena *arena, ViewSet views, const ReducedMesh *reduced,
                              uint32_t layer_room) {
    ABuffer buffer = {.views = views,
                      .projected = view_set_project(arena, &views, reduced->offsets),
                      .fronts = ARENA_NEW(arena, Front, views.pixel_count),
                      .first_layers = ARENA_NEW(arena, uint32_t, views.pixel_count),
                      .layers = ARENA_NEW(arena, Layer, layer_room),
                      .is_removed = ARENA_NEW(arena, bool, layer_room),
                      .layer_count = 1,
                      .layer_room = layer_room,
                      .ranges = ARENA_NEW(arena, LayerRange, reduced->face_count)};
    for (uint32_t i = 0; i < views.pixel_count; i++) {
        buffer.fronts[i] = background_at(&buffer, i);
    }
    return buffer;
}

PictureCost *picture_cost_create(Arena *arena, const Scene *scene, const Mesh *mesh, uint32_t first,
                                 uint32_t count, float surface_pixels) {
    PictureCost *cost = ARENA_NEW(arena, PictureCost, 1);
    *cost = (PictureCost){arena, mesh, ARENA_NEW(arena, ABuffer, count), .buffer_count = count};
    cost->fragments.arena = arena;
    for (uint32_t i = 0; i < count; i++) {
        ViewSet views = view_set_create(arena, scene, first + i, surface_pixels);
        /* A view faces a quarter of the surface; this leaves room to draw all of that twice. */
        uint32_t layer_room = 1 + (uint32_t)(VIEWS_PER_SET * surface_pixels / 2);
        cost->buffers[i] = abuffer_create(arena, views, &mesh->reduced, layer_room);
        cost->pixel_area = views.pixel_size * views.pixel_size / VIEWS_PER_SET;
    }
    for (ABuffer *buffer = cost->buffers; buffer < cost->buffers + count; buffer++) {
        for (uint32_t f = 0; f < mesh->reduced.face_count; f++) {
            add_face(cost, buffer, f, &mesh->reduced.faces[f]);
        }
    }
    return cost;
}

static FaceSet edited_faces(const Fan *fan, const Edit *edit) {
    FaceSet set = {.count = edit->count};
    for (uint32_t i = 0; i < edit->count; i++) {
        set.faces[i] = fan->faces[edit->members[i]];
    }
    return set;
}

/* Returns the growth in loss, over that with the old faces removed. */
static float try_faces(PictureCost *cost, ABuffer *buffer, const Edit *edit) {
    float growth = 0;
    uint32_t undo_count = 0;
    for (uint32_t f = 0; f < edit->count; f++) {
        const Fragments fragments = *scan_face(cost, buffer, &edit->faces[f]);
        if (undo_count + fragments.count > cost->undo_room) {
            cost->undo_room = 2 * (undo_count + fragments.count);
            cost->undos =
                enlarge(cost->arena, cost->undos, undo_count, cost->undo_room, sizeof(Undo));
        }
        Undo *undos = cost->undos;
        for (uint32_t i = 0; i < fragments.count; i++) {
            uint32_t at = fragments.indices[i];
            Front *front = &buffer->fronts[at];
            Pixel shown = fragments.pixels[i];
            if (shown.depth < front->depth) {
                float loss = pixel_loss(shown, buffer->views.reference[at]);
                growth += loss - front->loss;
                undos[undo_count++] = (Undo){front, *front};
                *front = (Front){shown.depth, loss};
            }
        }
    }
    while (undo_count-- > 0) {
        *cost->undos[undo_count].place = cost->undos[undo_count].before;
    }
    return growth;
}

float picture_cost_of_edit(PictureCost *cost, const Fan *fan, const Edit *edit, float bound) {
    FaceSet set = edited_faces(fan, edit);
    float sum = 0;
    float squares = 0;
    float mean = 0;
    for (uint32_t i = 0; i < cost->buffer_count; i++) {
        ABuffer *buffer = &cost->buffers[i];
        remove_faces(buffer, &set);
        float growth = (buffer->removal_growth + try_faces(cost, buffer, edit)) * cost->pixel_area;
        float count = (float)(i + 1);
        sum += growth;
        squares += growth * growth;
        mean = sum / count;
        float variance = max_float(squares / count - mean * mean, 0);
        if (i > 0 && mean - CONFIDENCE * sqrtf(variance / (float)i) >= bound) {
            break;
        }
    }
    return mean;
}

void picture_cost_apply(PictureCost *cost, const Fan *fan, const Edit *edit) {
    FaceSet set = edited_faces(fan, edit);
    for (ABuffer *buffer = cost->buffers; buffer < cost->buffers + cost->buffer_count; buffer++) {
        remove_faces(buffer, &set);
        buffer->removed.count = 0;
        for (uint32_t i = 0; i < edit->count; i++) {
            add_face(cost, buffer, set.faces[i], &edit->faces[i]);
        }
    }
}
