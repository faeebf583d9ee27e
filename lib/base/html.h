/* Other people's text and bytes, made safe for a page. */
#ifndef BASE_HTML_H
#define BASE_HTML_H

#include "base/buffer.h"

/* Appends `text` so that it stays text, between two pieces of markup. */
void html_put_text(Buffer *out, const char *before, const char *text, const char *after);

void html_put_base64(Buffer *out, Bytes bytes);

#endif
