/* Counted blocks, each checked against the bytes that are left. */
#include "formats/tr/parse.h"

#include <string.h>

Cursor tr_records_from(const TrBlock *block, uint64_t index) {
    if (index >= block->count) {
        return cursor_over((Bytes){0});
    }
    size_t size = (size_t)(block->count - index) * block->record_bytes;
    return cursor_over((Bytes){block->data + index * block->record_bytes, size});
}

Cursor tr_record(const TrBlock *block, uint64_t index) {
    Cursor cursor = tr_records_from(block, index);
    cursor.bytes.size = index < block->count ? block->record_bytes : 0;
    return cursor;
}

TrBlock tr_take(Cursor *cursor, uint32_t count, uint32_t record_bytes) {
    Bytes bytes = cursor_take(cursor, (uint64_t)count * record_bytes);
    return (TrBlock){bytes.data, cursor->overrun ? 0 : count, record_bytes};
}

bool tr_has_failed(const TrParser *parser) {
    return parser->job->error.code != ERROR_NONE;
}

void tr_fail(TrParser *parser, const char *format, ...) {
    if (!tr_has_failed(parser)) {
        va_list arguments;
        va_start(arguments, format);
        const char *cause = arena_vprintf(parser->job->scratch, format, arguments);
        va_end(arguments);
        job_set_error(parser->job, ERROR_INPUT, parser->path, "byte %zu%s: %s", parser->cursor.at,
                      parser->scope, cause);
    }
    parser->cursor.overrun = true;
}

void tr_check(TrParser *parser, const char *what) {
    if (parser->cursor.overrun) {
        tr_fail(parser, "the data ends within the %s", what);
    }
}

TrBlock tr_block(TrParser *parser, uint32_t count, uint32_t record_bytes, const char *what) {
    TrBlock block = tr_take(&parser->cursor, count, record_bytes);
    tr_check(parser, what);
    return block;
}

TrBlock tr_block16(TrParser *parser, uint32_t record_bytes, const char *what) {
    return tr_block(parser, cursor_u16(&parser->cursor), record_bytes, what);
}

TrBlock tr_block32(TrParser *parser, uint32_t record_bytes, const char *what) {
    return tr_block(parser, cursor_u32(&parser->cursor), record_bytes, what);
}

void tr_expect(TrParser *parser, const char *marker, size_t size) {
    Cursor ahead = parser->cursor;
    Bytes found = cursor_take(&ahead, size);
    if (ahead.overrun || memcmp(found.data, marker, size) != 0) {
        tr_fail(parser, "the marker \"%s\" is missing", marker);
    }
    cursor_skip(&parser->cursor, size);
}

/* The part has just been read, so it ends where the parser stands. Byte numbers stay the same. */
TrParser tr_enter(const TrParser *parser, const TrBlock *part) {
    TrParser inner = *parser;
    inner.cursor.bytes.size = parser->cursor.at;
    inner.cursor.at -= (size_t)part->count * part->record_bytes;
    return inner;
}

void tr_leave(TrParser *parser, const TrParser *inner) {
    parser->cursor.overrun |= inner->cursor.overrun;
}
