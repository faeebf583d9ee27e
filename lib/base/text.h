/* Turning other people's bytes into UTF-8. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/arena.h"
#include "base/bytes.h"

#include <stdbool.h>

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

/* Trims ASCII white space at both ends, in place. */
char *text_trim(char *text);

/* Compares without regard to ASCII letter case, whatever the locale. */
bool text_equal_fold(const char *a, const char *b);

#endif
