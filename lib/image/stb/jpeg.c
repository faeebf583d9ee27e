/* Walks the markers, and notes what each segment defines and uses. It decodes nothing. */
#include "image/stb/jpeg.h"

#include "base/cursor.h"

enum {
    STUFFED_BYTE = 0x00,
    FIRST_FRAME = 0xC0,
    PROGRESSIVE_FRAME = 0xC2,
    HUFFMAN_TABLES = 0xC4,
    FIRST_ARITHMETIC_FRAME = 0xC9,
    LAST_FRAME = 0xCF,
    FIRST_RESTART = 0xD0,
    LAST_RESTART = 0xD7,
    END_OF_IMAGE = 0xD9,
    START_OF_SCAN = 0xDA,
    QUANTIZATION_TABLES = 0xDB,
    RESTART_INTERVAL = 0xDD,
    EXIF_OR_XMP = 0xE1,
    MARKER_PREFIX = 0xFF,
};
enum { SIGNATURE_BYTES = 2, LENGTH_BYTES = 2, BLOCK_SIDE = 8, MOST_COMPONENTS = 4 };
enum { DEEP_SAMPLE_BITS = 12 };
enum { CODE_LENGTHS = 16, MOST_CODES = 256, AC_CLASS = 0x10, BYTE_VALUES = 256 };

typedef struct {
    uint8_t id, quantization;
    uint32_t across, down; /* blocks in each interleaved unit */
    bool is_filled;
} Component;

typedef struct {
    bool has_huffman[BYTE_VALUES]; /* by class and number */
    bool has_quantization[BYTE_VALUES];
    bool is_progressive;
    uint32_t width, height, most_across, most_down;
    uint32_t component_count;
    Component components[MOST_COMPONENTS];
    uint32_t restart_interval; /* in units; 0 for none */
    uint32_t restarts_owed;    /* by the latest scan */
    const char *unread_kind;   /* set if the file is sound, but beyond stb_image */
    Bytes exif;
} Jpeg;

static uint32_t high_half(uint32_t byte) {
    return byte >> 4;
}

static uint32_t low_half(uint32_t byte) {
    return byte & 0xF;
}

static bool take_huffman_table(Jpeg *jpeg, Cursor *segment) {
    jpeg->has_huffman[cursor_u8(segment)] = true;
    uint32_t codes = 0;
    for (int i = 0; i < CODE_LENGTHS; i++) {
        codes += cursor_u8(segment);
    }
    cursor_skip(segment, codes);
    return codes <= MOST_CODES;
}

static void take_quantization_table(Jpeg *jpeg, Cursor *segment) {
    uint32_t kind = cursor_u8(segment);
    uint64_t value_bytes = high_half(kind) ? 2 : 1;
    jpeg->has_quantization[low_half(kind)] = true;
    cursor_skip(segment, value_bytes * BLOCK_SIDE * BLOCK_SIDE);
}

static bool take_frame(Jpeg *jpeg, Cursor *segment) {
    jpeg->unread_kind = cursor_u8(segment) == DEEP_SAMPLE_BITS ? "12-bit JPEG" : NULL;
    jpeg->height = cursor_big_endian(segment, sizeof(uint16_t));
    jpeg->width = cursor_big_endian(segment, sizeof(uint16_t));
    uint32_t count = cursor_u8(segment);
    if (count > MOST_COMPONENTS) {
        return false;
    }
    jpeg->component_count = count;
    for (Component *next = jpeg->components; next < jpeg->components + count; next++) {
        next->id = cursor_u8(segment);
        uint32_t sampling = cursor_u8(segment);
        next->across = high_half(sampling);
        next->down = low_half(sampling);
        next->quantization = cursor_u8(segment);
        jpeg->most_across = next->across > jpeg->most_across ? next->across : jpeg->most_across;
        jpeg->most_down = next->down > jpeg->most_down ? next->down : jpeg->most_down;
    }
    return true;
}

static Component *find_component(Jpeg *jpeg, uint32_t id) {
    for (uint32_t c = 0; c < jpeg->component_count; c++) {
        if (jpeg->components[c].id == id) {
            return &jpeg->components[c];
        }
    }
    return NULL;
}

static uint32_t divide_up(uint32_t value, uint32_t divisor) {
    return (value + divisor - 1) / divisor;
}

/* A scan of one component, `alone`, has a unit for each of its blocks. */
static uint32_t count_restarts(const Jpeg *jpeg, const Component *alone) {
    uint32_t width = jpeg->width * (alone ? alone->across : 1);
    uint32_t height = jpeg->height * (alone ? alone->down : 1);
    uint32_t units = divide_up(width, BLOCK_SIDE * jpeg->most_across) *
                     divide_up(height, BLOCK_SIDE * jpeg->most_down);
    return jpeg->restart_interval > 0 && units > 0 ? (units - 1) / jpeg->restart_interval : 0;
}

static bool take_scan(Jpeg *jpeg, Cursor *segment) {
    uint32_t count = cursor_u8(segment);
    Cursor members = cursor_over(cursor_take(segment, 2 * (uint64_t)count));
    uint32_t first_coefficient = cursor_u8(segment);
    cursor_u8(segment); /* the last coefficient */
    bool refines = high_half(cursor_u8(segment)) != 0;
    /* Of progressive scans, only the first of DC values sets every value of a block. */
    bool fills = !jpeg->is_progressive || (first_coefficient == 0 && !refines);
    bool has_ac = !jpeg->is_progressive || first_coefficient > 0;
    for (uint32_t i = 0; i < count; i++) {
        Component *component = find_component(jpeg, cursor_u8(&members));
        uint32_t tables = cursor_u8(&members);
        if (!component || !jpeg->has_quantization[component->quantization] ||
            (fills && !jpeg->has_huffman[high_half(tables)]) ||
            (has_ac && !jpeg->has_huffman[AC_CLASS | low_half(tables)])) {
            return false;
        }
        component->is_filled |= fills;
        jpeg->restarts_owed = count_restarts(jpeg, count == 1 ? component : NULL);
    }
    return true;
}

static bool take_segment(Jpeg *jpeg, uint32_t marker, Cursor segment) {
    bool is_sound = true;
    if (marker == HUFFMAN_TABLES) {
        while (is_sound && !segment.overrun && cursor_left(&segment) > 0) {
            is_sound = take_huffman_table(jpeg, &segment);
        }
    } else if (marker == QUANTIZATION_TABLES) {
        while (!segment.overrun && cursor_left(&segment) > 0) {
            take_quantization_table(jpeg, &segment);
        }
    } else if (marker >= FIRST_FRAME && marker <= PROGRESSIVE_FRAME) {
        jpeg->is_progressive = marker == PROGRESSIVE_FRAME;
        is_sound = take_frame(jpeg, &segment);
    } else if (marker > PROGRESSIVE_FRAME && marker <= LAST_FRAME) {
        jpeg->unread_kind = marker >= FIRST_ARITHMETIC_FRAME ? "arithmetic-coded JPEG"
                                                             : "lossless or hierarchical JPEG";
    } else if (marker == EXIF_OR_XMP && bytes_start_with(segment.bytes, "Exif")) {
        jpeg->exif = jpeg->exif.size ? jpeg->exif : segment.bytes;
    } else if (marker == RESTART_INTERVAL) {
        jpeg->restart_interval = cursor_big_endian(&segment, sizeof(uint16_t));
    } else if (marker == START_OF_SCAN) {
        is_sound = take_scan(jpeg, &segment);
    }
    return is_sound && !segment.overrun && !jpeg->unread_kind;
}

/* Passes over a scan's data and its restarts, and over padding. */
static uint32_t next_marker(Jpeg *jpeg, Cursor *cursor) {
    bool follows_prefix = false;
    while (!cursor->overrun) {
        uint32_t byte = cursor_u8(cursor);
        if (follows_prefix && byte >= FIRST_RESTART && byte <= LAST_RESTART) {
            jpeg->restarts_owed -= jpeg->restarts_owed > 0;
        } else if (follows_prefix && byte != MARKER_PREFIX && byte != STUFFED_BYTE) {
            return byte;
        }
        follows_prefix = byte == MARKER_PREFIX;
    }
    return END_OF_IMAGE;
}

static bool is_whole(Jpeg *jpeg, Cursor *cursor) {
    for (uint32_t marker; (marker = next_marker(jpeg, cursor)) != END_OF_IMAGE;) {
        uint32_t length = cursor_big_endian(cursor, LENGTH_BYTES);
        if (length < LENGTH_BYTES || jpeg->restarts_owed > 0 ||
            !take_segment(jpeg, marker, cursor_over(cursor_take(cursor, length - LENGTH_BYTES)))) {
            return false;
        }
    }
    for (uint32_t c = 0; c < jpeg->component_count; c++) {
        if (!jpeg->components[c].is_filled) {
            return false;
        }
    }
    return jpeg->restarts_owed == 0 && !cursor->overrun;
}

bool jpeg_check(Job *job, ImageFile file, Bytes *exif) {
    Jpeg jpeg = {.most_across = 1, .most_down = 1};
    Cursor cursor = cursor_over(file.bytes);
    cursor_skip(&cursor, SIGNATURE_BYTES);
    if (is_whole(&jpeg, &cursor)) {
        *exif = jpeg.exif;
        return true;
    }
    if (jpeg.unread_kind) {
        return image_fail_unread(job, file.path, jpeg.unread_kind);
    }
    return image_fail(job, file, cursor.overrun ? ENDS_EARLY : "is damaged or unsupported");
}
