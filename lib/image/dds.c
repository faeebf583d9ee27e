/* The header describes its pixels by masks, by a four-letter code, or by a DXGI format's number in
 * a second header. Only the first image is read: the largest mip of the first face or layer. */
#include "image/dds.h"

#include "image/bc.h"
#include "image/packed.h"

enum { HEIGHT_AT = 12, PIXEL_FLAGS_AT = 80, SHAPE_FLAGS_AT = 112, HEADER_BYTES = 128 };
enum { HAS_ALPHA = 0x1, ONLY_ALPHA = 0x2, HAS_CODE = 0x4, HAS_RGB = 0x40, HAS_GREY = 0x20000 };
enum { CUBE_MAP = 0x200, VOLUME = 0x200000, CODE_BYTES = 4 };
enum { DXGI_VOLUME = 4, DXGI_CUBE_MAP = 0x4, DXGI_ALPHA_MODE = 0x7, DXGI_PREMULTIPLIED = 2 };

/* With neither blocks nor a packed format, it is known only by name. */
typedef struct {
    const char *name;
    const char *codes[3];
    uint32_t dxgi[3]; /* typeless, linear and sRGB, or signed */
    BcKind blocks;
    PackedFormat packed;
    bool is_premultiplied;
} Encoding;

static const Encoding encodings[] = {
    {"BC1", {"DXT1"}, {70, 71, 72}, .blocks = BC1},
    {"BC2", {"DXT3"}, {73, 74, 75}, .blocks = BC2},
    {"BC3", {"DXT5"}, {76, 77, 78}, .blocks = BC3},
    {"BC2", {"DXT2"}, .blocks = BC2, .is_premultiplied = true},
    {"BC3", {"DXT4"}, .blocks = BC3, .is_premultiplied = true},
    {"RGBA8", .dxgi = {27, 28, 29}, .packed = {32, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}}},
    {"BGRA8", .dxgi = {90, 87, 91}, .packed = {32, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}}},
    {"BGRX8", .dxgi = {92, 88, 93}, .packed = {32, {0xFF0000, 0xFF00, 0xFF}}},
    {"RGB10A2", .dxgi = {23, 24}, .packed = {32, {0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000}}},
    {"B5G6R5", .dxgi = {85}, .packed = {16, {0xF800, 0x07E0, 0x001F}}},
    {"BGR5A1", .dxgi = {86}, .packed = {16, {0x7C00, 0x03E0, 0x001F, 0x8000}}},
    {"BGRA4", .dxgi = {115}, .packed = {16, {0x0F00, 0x00F0, 0x000F, 0xF000}}},
    {"R8", .dxgi = {60, 61}, .packed = {8, {0xFF, 0xFF, 0xFF}}},
    {"BC4", {"ATI1", "BC4U", "BC4S"}, .dxgi = {79, 80, 81}},
    {"BC5", {"ATI2", "BC5U", "BC5S"}, .dxgi = {82, 83, 84}},
    {"BC6H", .dxgi = {94, 95, 96}},
    {"BC7", .dxgi = {97, 98, 99}},
};

typedef struct {
    uint32_t width, height;
    Encoding encoding;
    bool has_more_images;
} Dds;

static Encoding encoding_of_code(Bytes code) {
    for (size_t e = 0; e < COUNT_OF(encodings); e++) {
        for (size_t i = 0; i < COUNT_OF(encodings[e].codes) && encodings[e].codes[i]; i++) {
            if (bytes_start_with(code, encodings[e].codes[i])) {
                return encodings[e];
            }
        }
    }
    return (Encoding){0};
}

static Encoding encoding_of_dxgi(uint32_t number) {
    for (size_t e = 0; e < COUNT_OF(encodings); e++) {
        for (size_t i = 0; i < COUNT_OF(encodings[e].dxgi) && encodings[e].dxgi[i]; i++) {
            if (encodings[e].dxgi[i] == number) {
                return encodings[e];
            }
        }
    }
    return (Encoding){0};
}

static Encoding encoding_of_masks(uint32_t flags, PackedFormat packed) {
    uint32_t *masks = packed.masks;
    if (flags & HAS_GREY) {
        /* Pillow writes 8-bit grey with masks, and in some versions a size, meant for colour. */
        if ((masks[0] | masks[ALPHA]) > UINT16_MAX) {
            packed = (PackedFormat){flags & HAS_ALPHA ? 16 : 8, {0x00FF, [ALPHA] = 0xFF00}};
        }
        masks[1] = masks[2] = masks[0];
    }
    if (!(flags & (HAS_ALPHA | ONLY_ALPHA))) {
        masks[ALPHA] = 0;
    }
    return flags & (HAS_RGB | HAS_GREY | ONLY_ALPHA) ? (Encoding){.packed = packed} : (Encoding){0};
}

static void take_dxgi_header(Cursor *cursor, Dds *dds) {
    dds->encoding = encoding_of_dxgi(cursor_u32(cursor));
    uint32_t dimension = cursor_u32(cursor);
    uint32_t flags = cursor_u32(cursor);
    uint32_t layers = cursor_u32(cursor);
    dds->has_more_images = dimension == DXGI_VOLUME || flags & DXGI_CUBE_MAP || layers > 1;
    dds->encoding.is_premultiplied = (cursor_u32(cursor) & DXGI_ALPHA_MODE) == DXGI_PREMULTIPLIED;
}

static Dds take_header(Cursor *cursor) {
    Dds dds;
    cursor_seek(cursor, HEIGHT_AT);
    dds.height = cursor_u32(cursor);
    dds.width = cursor_u32(cursor);
    cursor_seek(cursor, PIXEL_FLAGS_AT);
    uint32_t flags = cursor_u32(cursor);
    Bytes code = cursor_take(cursor, CODE_BYTES);
    PackedFormat packed = {.bits = cursor_u32(cursor)};
    for (int c = 0; c < TEXEL_BYTES; c++) {
        packed.masks[c] = cursor_u32(cursor);
    }
    dds.encoding = flags & HAS_CODE ? encoding_of_code(code) : encoding_of_masks(flags, packed);
    cursor_seek(cursor, SHAPE_FLAGS_AT);
    dds.has_more_images = cursor_u32(cursor) & (CUBE_MAP | VOLUME);
    cursor_seek(cursor, HEADER_BYTES);
    if (flags & HAS_CODE && bytes_start_with(code, "DX10")) {
        take_dxgi_header(cursor, &dds);
    }
    return dds;
}

static void divide_by_alpha(const Image *image) {
    for (size_t i = 0; i < image_texel_count(image); i++) {
        uint8_t *texel = image->rgba + i * TEXEL_BYTES;
        int alpha = texel[ALPHA];
        for (int c = 0; c < ALPHA && alpha > 0; c++) {
            texel[c] = (uint8_t)(texel[c] < alpha ? (texel[c] * SOLID + alpha / 2) / alpha : SOLID);
        }
    }
}

/* Returns false if the pixels end early. Writers misstate the pitch, and do not pad rows. */
static bool decode(Arena *arena, const Dds *dds, Cursor *cursor, Image *image) {
    const Encoding *encoding = &dds->encoding;
    size_t row_bytes = packed_row_bytes(dds->width, encoding->packed.bits);
    size_t size = encoding->blocks ? bc_size(encoding->blocks, dds->width, dds->height)
                                   : row_bytes * dds->height;
    if (cursor_left(cursor) < size) {
        return false;
    }
    *image = image_blank(arena, dds->width, dds->height);
    if (encoding->blocks) {
        bc_decode(encoding->blocks, cursor, image);
    } else {
        for (uint32_t y = 0; y < dds->height; y++) {
            packed_decode(&encoding->packed, cursor_take(cursor, row_bytes).data, dds->width,
                          image_texel(image, 0, y));
        }
    }
    if (encoding->is_premultiplied) {
        divide_by_alpha(image);
    }
    return true;
}

bool dds_read(Job *job, ImageFile file, Image *image) {
    Cursor cursor = cursor_over(file.bytes);
    Dds dds = take_header(&cursor);
    if (cursor.overrun) {
        return image_fail(job, file, ENDS_EARLY);
    }
    if (!dds.encoding.blocks && !packed_is_valid(&dds.encoding.packed)) {
        const char *name = dds.encoding.name ? dds.encoding.name : "floating-point or other rare";
        return image_fail_unread(job, file.path,
                                 arena_printf(job->scratch, "DDS with %s pixels", name));
    }
    if (!image_check_sides(job, file, dds.width, dds.height)) {
        return false;
    }
    if (!decode(job->arena, &dds, &cursor, image)) {
        return image_fail(job, file, ENDS_EARLY);
    }
    if (dds.has_more_images) {
        job_warn(job, file.path,
                 "the DDS file is a cube map, volume or array; only its first image is used");
    }
    return true;
}
