/* The container of Tomb Raider 4 and 5: zlib chunks in front, samples and a trailer behind.
 * Chunks are first only found, so that a file that is cut short is refused before any inflates. */
#include "formats/tr/parse.h"

#include "base/buffer.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    PAGE_BYTES = 4 * TR_PAGE_TEXELS,
    BEST_DEFLATE_RATIO = 1032,
    TRIAL_BYTES = 1 << 16,  /* inflated at a time, of a chunk that is not kept */
    SAMPLE_PLACE_BYTES = 8, /* an offset and a size */
    SAMPLE_HEADER_BYTES = 8,
    TRAILER_END_BYTES = 8,
};

static void refuse_chunk(TrParser *parser, const TrChunk *chunk) {
    parser->cursor.at = chunk->at;
    tr_fail(parser, "the chunk of %s does not inflate to its stated %u bytes", chunk->what,
            chunk->size);
}

TrChunk tr_find_chunk(TrParser *parser, const char *what) {
    TrChunk chunk = {.what = what, .size = cursor_u32(&parser->cursor)};
    chunk.at = parser->cursor.at;
    chunk.stream = tr_block32(parser, 1, what);
    if (chunk.size > LIMIT_INFLATED_BYTES) {
        parser->cursor.at = chunk.at;
        tr_fail(parser, "%u bytes of %s; the limit is %d", chunk.size, what, LIMIT_INFLATED_BYTES);
    } else if (chunk.size / BEST_DEFLATE_RATIO > chunk.stream.count) {
        refuse_chunk(parser, &chunk);
    }
    return chunk;
}

/* All of zlib's memory is the arena's, so running out may jump straight past it. */
static voidpf allocate_for_zlib(voidpf arena, uInt count, uInt size) {
    return arena_alloc(arena, count, size);
}

static void leave_to_arena(voidpf arena, voidpf memory) {
    (void)arena;
    (void)memory;
}

/* Starts again at the front of `room` bytes whenever they are full. NULL after a failure. */
static const uint8_t *inflate_through(TrParser *parser, const TrChunk *chunk, uint32_t room) {
    if (tr_has_failed(parser)) {
        return NULL;
    }
    Arena *scratch = parser->job->scratch;
    uint8_t *data = arena_alloc(scratch, room, 1);
    ArenaMark mark = arena_mark(scratch);
    z_stream stream = {.next_in = chunk->stream.data,
                       .avail_in = chunk->stream.count,
                       .zalloc = allocate_for_zlib,
                       .zfree = leave_to_arena,
                       .opaque = scratch};
    int status = inflateInit(&stream);
    while (status == Z_OK && stream.total_out <= chunk->size) {
        stream.next_out = data;
        stream.avail_out = room;
        status = inflate(&stream, Z_NO_FLUSH);
    }
    bool is_exact = status == Z_STREAM_END && stream.total_out == chunk->size;
    inflateEnd(&stream);
    arena_rewind(scratch, mark);
    if (!is_exact) {
        refuse_chunk(parser, chunk);
    }
    return is_exact ? data : NULL;
}

Cursor tr_inflate(TrParser *parser, const TrChunk *chunk) {
    const uint8_t *data = inflate_through(parser, chunk, chunk->size);
    return cursor_over((Bytes){data, data ? chunk->size : 0});
}

void tr_find_page_chunks(TrParser *parser) {
    TrPageChunks pages = {0};
    for (int kind = 0; kind < 3; kind++) { /* for rooms, objects and bump maps */
        pages.count += cursor_u16(&parser->cursor);
    }
    tr_check_page_count(parser, pages.count);
    pages.used = tr_find_chunk(parser, "32-bit pages");
    if (pages.used.size != (uint64_t)pages.count * PAGE_BYTES) {
        tr_fail(parser, "%u bytes of 32-bit pages are not %u pages", pages.used.size, pages.count);
    }
    pages.unused = tr_find_chunk(parser, "16-bit pages");
    pages.extra = tr_find_chunk(parser, "font and sky pages");
    parser->file->page_chunks = ARENA_COPY(parser->job->scratch, TrPageChunks, &pages, 1);
}

bool tr_inflate_pages(Job *job, const char *path, TrFile *file) {
    const TrPageChunks *pages = file->page_chunks;
    if (!pages) {
        return true;
    }
    TrParser parser = {.job = job, .path = path, .scope = "", .file = file};
    /* A file in which these are broken is not to be trusted. */
    inflate_through(&parser, &pages->unused, TRIAL_BYTES);
    const uint8_t *last_extra = inflate_through(&parser, &pages->extra, PAGE_BYTES);
    if (pages->extra.size > PAGE_BYTES && pages->extra.size % PAGE_BYTES == 0) {
        file->sky_page = (TrBlock){last_extra, 1, PAGE_BYTES};
    }
    Cursor texels = tr_inflate(&parser, &pages->used);
    file->pages = tr_take(&texels, pages->count, PAGE_BYTES);
    return !tr_has_failed(&parser);
}

static bool is_next(Cursor cursor, const char *marker) {
    return bytes_start_with(cursor_take(&cursor, cursor_left(&cursor)), marker);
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
    if (count > UINT16_MAX) {
        tr_fail(parser, "%u samples; the limit is %d", count, UINT16_MAX);
    }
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
