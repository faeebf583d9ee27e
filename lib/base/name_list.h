/* Names for a message that says what there is to choose from. */
#ifndef BASE_NAME_LIST_H
#define BASE_NAME_LIST_H

#include "base/buffer.h"

/* A long list ends in dots. */
void name_list_add(Buffer *list, const char *name);

/* "none" if it is empty. */
const char *name_list_text(Buffer *list);

#endif
