#include "mbj.h"

const char *mbj_result_text(mbj_result result) {
    static const char *const texts[] = {"no error",      "not an MBJ file", "needs a newer MBJ",
                                        "cut short",     "damaged",         "unfit memory",
                                        "no such index", "not built in"};
    return (size_t)result < sizeof texts / sizeof texts[0] ? texts[result] : "";
}
