/* An A-buffer: each pixel lists all the faces over it. To judge an edit, its old faces are lifted,
 * which shows what lies behind them, and the new ones are drawn over that and taken back. Faces
 * stay lifted until an edit of others comes, as the edits of one fan are judged in a row. */
#include "lod/layers.h"

#include "lod/raster.h"

/* An edit is dropped early once it is past its bound by this many standard errors. */
#define CONFIDENCE 1.5F

/* One face over one pixel. */
typedef struct {
    uint32_t pixel;
    uint32_t next; /* over the same pixel; 0 for none */
    float depth, loss;
} Layer;

/* The nearest layer that is not lifted. */
typedef struct {
    float depth, loss;
} Front;

typedef struct {
    Dot wanted;
    Front front;
} Pixel;

typedef struct {
    uint32_t first, end;
} LayerRange;

typedef struct {
    uint32_t count;
    uint32_t faces[MOST_FAN_FACES];
} FaceSet;

/* The mesh in one album. */
typedef struct {
    Album album;
    const Projected *projected;
    Pixel *pixels;
    uint32_t *first_layers; /* of each pixel */
    Layer *layers;          /* the first is not used */
    bool *is_lifted;        /* each layer */
    uint32_t layer_count, layer_room;
    LayerRange *ranges; /* of each face */
    FaceSet lifted;
    float lifted_growth;
} Sheet;

typedef struct {
    Front *place;
    Front before;
} Undo;

struct Layers {
    Arena *arena;
    const Mesh *mesh;
    Sheet *sheets;
    uint32_t sheet_count;
    float pixel_area; /* shared among the views of one album */
    Fragments fragments;
    Undo *undos;
    uint32_t undo_room;
};

/* Returns the growth in loss. */
static float find_front(Sheet *sheet, uint32_t index) {
    Pixel *pixel = &sheet->pixels[index];
    Front front = {BACKGROUND.depth, dot_loss(BACKGROUND, pixel->wanted)};
    for (uint32_t at = sheet->first_layers[index]; at; at = sheet->layers[at].next) {
        const Layer *layer = &sheet->layers[at];
        if (!sheet->is_lifted[at] && layer->depth < front.depth) {
            front = (Front){layer->depth, layer->loss};
        }
    }
    float growth = front.loss - pixel->front.loss;
    pixel->front = front;
    return growth;
}

static void show_layer(Sheet *sheet, const Layer *layer) {
    Front *front = &sheet->pixels[layer->pixel].front;
    *front = layer->depth < front->depth ? (Front){layer->depth, layer->loss} : *front;
}

static void lift_faces(Sheet *sheet, const FaceSet *set) {
    if (set->count == sheet->lifted.count &&
        memcmp(set->faces, sheet->lifted.faces, set->count * sizeof *set->faces) == 0) {
        return;
    }
    for (uint32_t i = 0; i < sheet->lifted.count; i++) {
        LayerRange range = sheet->ranges[sheet->lifted.faces[i]];
        for (uint32_t at = range.first; at < range.end; at++) {
            sheet->is_lifted[at] = false;
            show_layer(sheet, &sheet->layers[at]);
        }
    }
    sheet->lifted = *set;
    float growth = 0;
    for (uint32_t i = 0; i < set->count; i++) {
        LayerRange range = sheet->ranges[set->faces[i]];
        for (uint32_t at = range.first; at < range.end; at++) {
            const Layer *layer = &sheet->layers[at];
            sheet->is_lifted[at] = true;
            if (layer->depth <= sheet->pixels[layer->pixel].front.depth) {
                growth += find_front(sheet, layer->pixel);
            }
        }
    }
    sheet->lifted_growth = growth;
}

static const Fragments *scan_face(Layers *layers, const Sheet *sheet, const LodFace *face) {
    const Mesh *mesh = layers->mesh;
    layers->fragments.count = 0;
    if (!face_is_gone(face)) {
        Patch patch =
            patch_of_face(&sheet->album, sheet->projected, mesh->wedges, mesh->figure.uvs, face);
        album_scan(&sheet->album, &patch, &layers->fragments);
    }
    return &layers->fragments;
}

/* The face's old layers stay in their pixels' lists, lifted for good. */
static void add_face(Layers *layers, Sheet *sheet, uint32_t index, const LodFace *face) {
    const Fragments *fragments = scan_face(layers, sheet, face);
    uint32_t first = sheet->layer_count;
    sheet->layer_count += fragments->count;
    if (sheet->layer_count > sheet->layer_room) {
        uint32_t room = sheet->layer_room = 2 * sheet->layer_count;
        sheet->layers = enlarge(layers->arena, sheet->layers, first, room, sizeof(Layer));
        sheet->is_lifted = enlarge(layers->arena, sheet->is_lifted, first, room, sizeof(bool));
    }
    sheet->ranges[index] = (LayerRange){first, sheet->layer_count};
    for (uint32_t i = 0; i < fragments->count; i++) {
        uint32_t pixel = fragments->pixels[i];
        Dot dot = fragments->dots[i];
        sheet->layers[first + i] = (Layer){pixel, sheet->first_layers[pixel], dot.depth,
                                           dot_loss(dot, sheet->pixels[pixel].wanted)};
        sheet->first_layers[pixel] = first + i;
        show_layer(sheet, &sheet->layers[first + i]);
    }
}

static Sheet sheet_create(Arena *arena, Album album, const Figure *figure, uint32_t layer_room) {
    Sheet sheet = {.album = album,
                   .projected = album_project(arena, &album, figure->offsets),
                   .pixels = ARENA_NEW(arena, Pixel, album.pixel_count),
                   .first_layers = ARENA_NEW(arena, uint32_t, album.pixel_count),
                   .layers = ARENA_NEW(arena, Layer, layer_room),
                   .is_lifted = ARENA_NEW(arena, bool, layer_room),
                   .layer_count = 1,
                   .layer_room = layer_room,
                   .ranges = ARENA_NEW(arena, LayerRange, figure->face_count)};
    for (uint32_t i = 0; i < album.pixel_count; i++) {
        Dot wanted = album.wanted[i];
        sheet.pixels[i] = (Pixel){wanted, {BACKGROUND.depth, dot_loss(BACKGROUND, wanted)}};
    }
    return sheet;
}

Layers *layers_create(Arena *arena, const Scene *scene, const Mesh *mesh, uint32_t first,
                      uint32_t count, float pixels) {
    Layers *layers = ARENA_NEW(arena, Layers, 1);
    *layers = (Layers){arena, mesh, ARENA_NEW(arena, Sheet, count), .sheet_count = count};
    layers->fragments.arena = arena;
    for (uint32_t i = 0; i < count; i++) {
        Album album = album_create(arena, scene, first + i, pixels);
        /* A view faces a quarter of the surface; this leaves room to draw all of that twice. */
        uint32_t layer_room = 1 + (uint32_t)(ALBUM_VIEWS * pixels / 2);
        layers->sheets[i] = sheet_create(arena, album, &mesh->figure, layer_room);
        layers->pixel_area = album.pixel_size * album.pixel_size / ALBUM_VIEWS;
    }
    for (Sheet *sheet = layers->sheets; sheet < layers->sheets + count; sheet++) {
        for (uint32_t f = 0; f < mesh->figure.face_count; f++) {
            add_face(layers, sheet, f, &mesh->figure.faces[f]);
        }
    }
    return layers;
}

static FaceSet edited_faces(const Fan *fan, const Edit *edit) {
    FaceSet set = {.count = edit->count};
    for (uint32_t i = 0; i < edit->count; i++) {
        set.faces[i] = fan->faces[edit->members[i]];
    }
    return set;
}

/* Returns the growth in loss, over the lifted state. */
static float try_faces(Layers *layers, Sheet *sheet, const Edit *edit) {
    float growth = 0;
    uint32_t undo_count = 0;
    for (uint32_t f = 0; f < edit->count; f++) {
        const Fragments fragments = *scan_face(layers, sheet, &edit->faces[f]);
        if (undo_count + fragments.count > layers->undo_room) {
            layers->undo_room = 2 * (undo_count + fragments.count);
            layers->undos =
                enlarge(layers->arena, layers->undos, undo_count, layers->undo_room, sizeof(Undo));
        }
        Undo *undos = layers->undos;
        for (uint32_t i = 0; i < fragments.count; i++) {
            Pixel *pixel = &sheet->pixels[fragments.pixels[i]];
            Dot dot = fragments.dots[i];
            if (dot.depth < pixel->front.depth) {
                float loss = dot_loss(dot, pixel->wanted);
                growth += loss - pixel->front.loss;
                undos[undo_count++] = (Undo){&pixel->front, pixel->front};
                pixel->front = (Front){dot.depth, loss};
            }
        }
    }
    while (undo_count-- > 0) {
        *layers->undos[undo_count].place = layers->undos[undo_count].before;
    }
    return growth;
}

float layers_judge(Layers *layers, const Fan *fan, const Edit *edit, float bound) {
    FaceSet set = edited_faces(fan, edit);
    float sum = 0;
    float squares = 0;
    float mean = 0;
    for (uint32_t i = 0; i < layers->sheet_count; i++) {
        Sheet *sheet = &layers->sheets[i];
        lift_faces(sheet, &set);
        float growth = (sheet->lifted_growth + try_faces(layers, sheet, edit)) * layers->pixel_area;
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

void layers_apply(Layers *layers, const Fan *fan, const Edit *edit) {
    FaceSet set = edited_faces(fan, edit);
    for (Sheet *sheet = layers->sheets; sheet < layers->sheets + layers->sheet_count; sheet++) {
        lift_faces(sheet, &set);
        sheet->lifted.count = 0;
        for (uint32_t i = 0; i < edit->count; i++) {
            add_face(layers, sheet, set.faces[i], &edit->faces[i]);
        }
    }
}
