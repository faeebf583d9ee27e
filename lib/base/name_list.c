#include "base/name_list.h"

enum { LIST_BYTES = 600 };

void name_list_add(Buffer *list, const char *name) {
    if (list->size < LIST_BYTES) {
        buffer_printf(list, "%s%.100s", list->size ? ", " : "", name);
        buffer_printf(list, "%s", list->size < LIST_BYTES ? "" : ", ...");
    }
}

const char *name_list_text(Buffer *list) {
    return list->size ? buffer_text(list) : "none";
}
