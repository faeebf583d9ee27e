#include "base/html.h"

#include <string.h>

void html_put_text(Buffer *out, const char *before, const char *text, const char *after) {
    buffer_printf(out, "%s", before);
    for (; *text; text++) {
        if (strchr("&<>\"'", *text)) {
            buffer_printf(out, "&#%d;", *text);
        } else {
            buffer_u8(out, (uint8_t)*text);
        }
    }
    buffer_printf(out, "%s", after);
}

void html_put_base64(Buffer *out, Bytes bytes) {
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes.size; at += 3) {
        size_t length = bytes.size - at < 3 ? bytes.size - at : 3;
        uint32_t group = 0;
        for (size_t i = 0; i < length; i++) {
            group |= (uint32_t)bytes.data[at + i] << (16 - 8 * i);
        }
        uint8_t *letters = buffer_grow(out, 4);
        for (size_t i = 0; i < 4; i++) {
            letters[i] = (uint8_t)(i <= length ? alphabet[group >> (18 - 6 * i) & 63] : '=');
        }
    }
}
