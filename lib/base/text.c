#include "base/text.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF };
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_END = 0xE000 };
enum { TELLING_BYTES = 4096 }; /* of a file's start, by which its encoding is judged */

#define UTF8_MARK "\xEF\xBB\xBF"

/* Reads one character and returns its length in bytes, or 0 if it is not well-formed UTF-8. */
static size_t read_utf8(const uint8_t *bytes, size_t size, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || length > size) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    bool is_surrogate = *code >= HIGH_SURROGATE && *code < SURROGATE_END;
    return *code >= least[length] && *code <= 0x10FFFF && !is_surrogate ? length : 0;
}

static void write_utf8(Buffer *out, uint32_t code) {
    if (code < 0x80) {
        buffer_u8(out, code ? code : ' ');
        return;
    }
    unsigned tail = 1U + (code >= 0x800) + (code >= 0x10000);
    buffer_u8(out, (0xFF80U >> tail & 0xFF) | code >> (6 * tail));
    while (tail-- > 0) {
        buffer_u8(out, 0x80 | (code >> (6 * tail) & 0x3F));
    }
}

static bool is_ascii(Bytes bytes) {
    uint8_t all_bits = 0;
    for (size_t i = 0; i < bytes.size; i++) {
        all_bits |= bytes.data[i];
    }
    return all_bits < 0x80;
}

static bool is_utf8(Bytes bytes) {
    uint32_t code;
    for (size_t at = 0, length; at < bytes.size; at += length) {
        length = read_utf8(bytes.data + at, bytes.size - at, &code);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

static uint32_t from_windows_1252(uint8_t byte) {
    static const uint16_t from_0x80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static void decode_8_bit(Buffer *out, Bytes bytes) {
    if (!is_ascii(bytes) && !is_utf8(bytes)) {
        for (size_t i = 0; i < bytes.size; i++) {
            write_utf8(out, from_windows_1252(bytes.data[i]));
        }
        return;
    }
    uint8_t *copy = buffer_grow(out, bytes.size);
    if (bytes.size > 0) {
        memcpy(copy, bytes.data, bytes.size);
    }
    for (uint8_t *nul; (nul = memchr(copy, 0, bytes.size)) != NULL; copy = nul) {
        *nul = ' ';
        bytes.size -= (size_t)(nul - copy);
    }
}

size_t text_unit_bytes(TextEncoding encoding) {
    return encoding == TEXT_8_BIT ? 1 : 2;
}

uint32_t text_unit_at(Bytes bytes, size_t at, TextEncoding encoding) {
    if (at + text_unit_bytes(encoding) > bytes.size) {
        return 0;
    }
    if (encoding == TEXT_8_BIT) {
        return bytes.data[at];
    }
    size_t high = encoding == TEXT_UTF16_LITTLE ? 1 : 0;
    return (uint32_t)bytes.data[at + high] << 8 | bytes.data[at + 1 - high];
}

static void decode_utf16(Buffer *out, Bytes bytes, TextEncoding encoding) {
    for (size_t at = 0; at + 2 <= bytes.size; at += 2) {
        uint32_t code = text_unit_at(bytes, at, encoding);
        uint32_t next = text_unit_at(bytes, at + 2, encoding);
        bool is_high = code >= HIGH_SURROGATE && code < LOW_SURROGATE;
        if (is_high && next >= LOW_SURROGATE && next < SURROGATE_END) {
            code = 0x10000 + ((code - HIGH_SURROGATE) << 10) + (next - LOW_SURROGATE);
            at += 2;
        } else if (code >= HIGH_SURROGATE && code < SURROGATE_END) {
            code = REPLACEMENT;
        }
        if (code != BYTE_ORDER_MARK) {
            write_utf8(out, code);
        }
    }
}

/* Without a mark, UTF-16 shows by the zero high bytes of its digits, spaces and line ends. */
static bool is_utf16(Bytes bytes, TextEncoding encoding) {
    size_t ascii_units = 0;
    for (size_t at = 0; at + 2 <= bytes.size; at += 2) {
        uint32_t unit = text_unit_at(bytes, at, encoding);
        ascii_units += unit > 0 && unit < 0x80;
    }
    return text_unit_at(bytes, 0, encoding) == BYTE_ORDER_MARK || ascii_units > bytes.size / 6;
}

TextEncoding text_encoding(Bytes bytes) {
    bytes.size = bytes.size < TELLING_BYTES ? bytes.size : TELLING_BYTES;
    if (is_utf16(bytes, TEXT_UTF16_LITTLE)) {
        return TEXT_UTF16_LITTLE;
    }
    return is_utf16(bytes, TEXT_UTF16_BIG) ? TEXT_UTF16_BIG : TEXT_8_BIT;
}

bool text_is_unicode(Bytes bytes) {
    return text_encoding(bytes) != TEXT_8_BIT || is_utf8(bytes);
}

void text_append(Buffer *out, Bytes bytes, TextEncoding encoding) {
    if (encoding != TEXT_8_BIT) {
        decode_utf16(out, bytes, encoding);
    } else if (bytes_start_with(bytes, UTF8_MARK)) {
        decode_8_bit(out, (Bytes){bytes.data + strlen(UTF8_MARK), bytes.size - strlen(UTF8_MARK)});
    } else {
        decode_8_bit(out, bytes);
    }
}

static void unify_line_ends(char *text) {
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (in[0] != '\r') {
            *out++ = in[0];
        } else if (in[1] != '\n') {
            *out++ = '\n';
        }
    }
    *out = '\0';
}

char *text_decode(Arena *arena, Bytes bytes) {
    Buffer out = {.arena = arena};
    buffer_grow(&out, bytes.size); /* reserves room, which spares large files the regrowing */
    out.size = 0;
    text_append(&out, bytes, text_encoding(bytes));
    buffer_u8(&out, 0);
    unify_line_ends((char *)out.data);
    return (char *)out.data;
}

char *text_from_field(Arena *arena, Bytes field) {
    Buffer out = {.arena = arena};
    field.size = field.size ? strnlen((const char *)field.data, field.size) : 0;
    decode_8_bit(&out, field);
    buffer_u8(&out, 0);
    text_make_printable((char *)out.data);
    return (char *)out.data;
}

void text_make_printable(char *text) {
    size_t size = strlen(text);
    size_t kept = 0;
    for (size_t at = 0; at < size;) {
        uint32_t code;
        size_t length = read_utf8((const uint8_t *)text + at, size - at, &code);
        if (length == 0 || code < 0x20 || (code >= 0x7F && code < 0xA0)) {
            text[kept++] = '?';
            at += length ? length : 1;
        } else {
            memmove(text + kept, text + at, length);
            kept += length;
            at += length;
        }
    }
    text[kept] = '\0';
}

char *text_printable(Arena *arena, const char *text) {
    char *copy = arena_strdup(arena, text);
    text_make_printable(copy);
    return copy;
}

char *text_next_line(char **rest) {
    char *line = *rest;
    if (*line == '\0') {
        return NULL;
    }
    char *end = line + strcspn(line, "\n");
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return line;
}

char *text_trim(char *text) {
    static const char spaces[] = " \t\r\n\f\v\x1A";
    text += strspn(text, spaces);
    size_t length = strlen(text);
    while (length > 0 && strchr(spaces, text[length - 1])) {
        length--;
    }
    text[length] = '\0';
    return text;
}

static int fold(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool text_equal_fold(const char *a, const char *b) {
    while (*a && fold(*a) == fold(*b)) {
        a++;
        b++;
    }
    return fold(*a) == fold(*b);
}
