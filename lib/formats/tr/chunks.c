/* The container of Tomb Raider 4 and 5: zlib chunks in front, samples and a trailer behind. */
#include "formats/tr/parse.h"

#include "base/buffer.h"

#include <string.h>
#include <zlib.h>

enum {
    BEST_DEFLATE_RATIO = 1032,
    SAMPLE_PLACE_BYTES = 8, /* an offset and a size */
    SAMPLE_HEADER_BYTES = 8,
    TRAILER_END_BYTES = 8,
};

TrBlock tr_inflate(TrParser *parser, const char *what) {
    uint32_t size = cursor_u32(&parser->cursor);
    Cursor start = parser->cursor;
    TrBlock stored = tr_block32(parser, 1, what);
    if (tr_has_failed(parser)) {
        return (TrBlock){0};
    }
    if (size > LIMIT_INFLATED_BYTES) {
        parser->cursor = start;
        tr_fail(parser, "%u bytes of %s; the limit is %d", size, what, LIMIT_INFLATED_BYTES);
        return (TrBlock){0};
    }
    if (size / BEST_DEFLATE_RATIO <= stored.count) {
        uint8_t *data = arena_alloc(parser->job->scratch, size, 1);
        uLongf inflated = size;
        int status = uncompress(data, &inflated, stored.data, stored.count);
        if (status == Z_MEM_ERROR) {
            arena_exhausted(parser->job->scratch);
        }
        if (status == Z_OK && inflated == size) {
            return (TrBlock){data, size, 1};
        }
    }
    parser->cursor = start;
    tr_fail(parser, "the chunk of %s does not inflate to its stated %u bytes", what, size);
    return (TrBlock){0};
}

void tr_parse_page_chunks(TrParser *parser) {
    uint32_t count = 0;
    for (int kind = 0; kind < 3; kind++) { /* for rooms, objects and bump maps */
        count += cursor_u16(&parser->cursor);
    }
    tr_check_page_count(parser, count);
    TrBlock bytes = tr_inflate(parser, "32-bit pages");
    Cursor pages = tr_records_from(&bytes, 0);
    parser->file->pages = tr_take(&pages, count, 4 * TR_PAGE_TEXELS);
    if (pages.overrun || cursor_left(&pages) > 0) {
        tr_fail(parser, "%u bytes of 32-bit pages are not %u pages", bytes.count, count);
    }

    /* These go unused, but a file in which they are broken is not to be trusted. */
    ArenaMark mark = arena_mark(parser->job->scratch);
    tr_inflate(parser, "16-bit pages");
    tr_inflate(parser, "font and sky pages");
    arena_rewind(parser->job->scratch, mark);
}

static bool is_next(Cursor cursor, const char *marker) {
    Bytes found = cursor_take(&cursor, strlen(marker));
    return !cursor.overrun && memcmp(found.data, marker, found.size) == 0;
}

static bool has_trailer(Cursor cursor) {
    cursor_seek(&cursor, cursor.bytes.size - TRAILER_END_BYTES);
    return is_next(cursor, "NGLE");
}

void tr_parse_samples(TrParser *parser) {
    TrFile *file = parser->file;
    uint32_t count = cursor_u32(&parser->cursor);
    Cursor after_places = parser->cursor;
    file->sample_places = tr_take(&after_places, count, SAMPLE_PLACE_BYTES);
    parser->cursor.overrun |= after_places.overrun;
    tr_check(parser, "samples");
    file->has_long_actions = has_trailer(parser->cursor);
    file->has_outside_samples = count > 0 && is_next(after_places, "NG");
    if (file->has_outside_samples || tr_has_failed(parser)) {
        return;
    }

    /* List the level's own samples in the form that those in MAIN.SFX have. */
    size_t start = parser->cursor.at;
    Buffer places = {.arena = parser->job->scratch};
    for (uint32_t s = 0; s < count; s++) {
        buffer_u32(&places, (uint32_t)(parser->cursor.at - start) + SAMPLE_HEADER_BYTES);
        cursor_u32(&parser->cursor); /* the size once decoded */
        buffer_u32(&places, tr_block32(parser, 1, "samples").count);
    }
    file->sample_places.data = places.data;
    file->waves = (Bytes){parser->cursor.bytes.data + start, parser->cursor.at - start};
}
