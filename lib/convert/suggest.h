/* The nearest known word to one that was mistyped. */
#ifndef CONVERT_SUGGEST_H
#define CONVERT_SUGGEST_H

#include <stddef.h>

/* Start with `Suggestion suggestion = {.typed = word}`, and offer each known word. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL while none is near enough to be what was meant */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *known);

#endif
