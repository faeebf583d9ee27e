/* Turning other people's bytes into UTF-8. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/buffer.h"

#include <stdbool.h>

typedef enum { TEXT_8_BIT, TEXT_UTF16_LITTLE, TEXT_UTF16_BIG } TextEncoding;

/* Judged by a file's start. */
TextEncoding text_encoding(Bytes bytes);

/* A unit is a byte, or two in UTF-16. One that is not whole within the bytes reads as 0. */
size_t text_unit_bytes(TextEncoding encoding);
uint32_t text_unit_at(Bytes bytes, size_t at, TextEncoding encoding);

/* Appends the text as UTF-8, without a leading byte-order mark and with a space for each NUL.
 * 8-bit text that is not UTF-8 is read as Windows-1252. */
void text_append(Buffer *out, Bytes bytes, TextEncoding encoding);

/* A whole text file as UTF-8 with "\n" line ends and no NUL. Takes UTF-8 and UTF-16, with or
 * without a byte-order mark; anything else is read as Windows-1252. */
char *text_decode(Arena *arena, Bytes bytes);

/* False if text_decode() has to guess at a code page. */
bool text_is_unicode(Bytes bytes);

/* A fixed-size name field, up to its first NUL, as printable UTF-8. */
char *text_from_field(Arena *arena, Bytes field);

/* Replaces control codes and broken UTF-8 with '?', in place. */
void text_make_printable(char *text);
/* The same, on a copy. */
char *text_printable(Arena *arena, const char *text);

/* Cuts the next line off `*rest`, in place. NULL after the last. */
char *text_next_line(char **rest);

/* Trims ASCII white space, and the end-of-file mark of DOS, at both ends, in place. */
char *text_trim(char *text);

/* Compares without regard to ASCII letter case, whatever the locale. */
bool text_equal_fold(const char *a, const char *b);

#endif
