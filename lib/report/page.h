/* Reports as one HTML page that needs no other file and runs no script. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include "base/buffer.h"
#include "base/json.h"

typedef struct {
    const cJSON *report; /* a brief one, or a failure */
    Bytes picture;       /* a PNG file, or empty */
} PageEntry;

/* Whether a report's path asks for a page. */
bool page_is_wanted(const char *path);

/* The side of each picture in pixels: smaller when there are many, to bound the page's size. */
uint32_t page_picture_side(size_t entry_count);

void page_write(Buffer *out, const PageEntry *entries, size_t count);

#endif
