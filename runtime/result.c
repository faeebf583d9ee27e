#include "mbj.h"

const char *mbj_result_text(mbj_result result) {
    /* In the order of mbj_result, and ended by an empty one. */
    const char *text = "no error\0"
                       "not an MBJ file\0"
                       "needs a newer MBJ\0"
                       "cut short\0"
                       "damaged\0"
                       "unfit memory\0"
                       "no such index\0"
                       "not built in\0";
    for (unsigned left = (unsigned)result; left > 0 && *text; left--) {
        while (*text++) {
        }
    }
    return text;
}
