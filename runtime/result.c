#include "mbj.h"

const char *mbj_result_text(mbj_result result) {
    switch (result) {
    case MBJ_OK:
        return "no error";
    case MBJ_ERROR_NOT_MBJ:
        return "not an MBJ file";
    case MBJ_ERROR_NEWER:
        return "needs a newer MBJ";
    case MBJ_ERROR_TRUNCATED:
        return "cut short";
    case MBJ_ERROR_DAMAGED:
        return "damaged";
    case MBJ_ERROR_MEMORY:
        return "unfit memory";
    case MBJ_ERROR_NOT_FOUND:
        return "no such index";
    case MBJ_ERROR_LEFT_OUT:
        return "not built in";
    case MBJ_ERROR_PACKED:
        return "needs mbj_unpack_model()";
    }
    return "";
}
