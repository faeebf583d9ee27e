/* Decodes a patch of a compact mesh. */
#include "mbj_decoding.h"

#include "mbj_patch_syntax.h"

int mbj_decode_patch(mbj_patch *patch, const mbj_span *chunk, uint32_t offset) {
    if (offset > chunk->size) {
        return 0;
    }
    mbj_range_decoder stream;
    mbj_start_range(&stream, chunk->data + offset, chunk->data + chunk->size);
    mbj_load_mesh_priors(patch);
    patch->coder = &stream;
    mbj_code_patch(patch);
    patch->coder = NULL;
    return !patch->is_damaged;
}
