/* Runs astcenc on one thread, in its low dynamic range profile. */
#include "texture/astc_library.h"

#include <astcenc.h>
#include <memory>
#include <new>

namespace {

const astcenc_swizzle RGBA = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};

/* From 5.4, astcenc_context_alloc() also takes a parent context, which may be null. */
template <typename... Parent>
astcenc_error allocate(astcenc_error (*alloc)(const astcenc_config *, unsigned, astcenc_context **,
                                              Parent...),
                       const astcenc_config *config, astcenc_context **context) {
    return alloc(config, 1, context, Parent{}...);
}

astcenc_error run_mip(astcenc_context *context, bool decodes, const AstcMip &mip) {
    void *slice = mip.rgba;
    astcenc_image image = {mip.width, mip.height, 1, ASTCENC_TYPE_U8, &slice};
    if (decodes) {
        return astcenc_decompress_image(context, mip.blocks, mip.size, &image, &RGBA, 0);
    }
    /* A context for one thread resets itself between images. */
    return astcenc_compress_image(context, &image, &RGBA, mip.blocks, mip.size, 0);
}

astcenc_error run_mips(uint32_t side, bool decodes, const AstcMip *mips, size_t count) {
    astcenc_config config;
    unsigned flags = decodes ? ASTCENC_FLG_DECOMPRESS_ONLY : 0;
    astcenc_error error =
        astcenc_config_init(ASTCENC_PRF_LDR, side, side, 1, ASTCENC_PRE_FAST, flags, &config);
    astcenc_context *context = nullptr;
    if (error == ASTCENC_SUCCESS) {
        error = allocate(astcenc_context_alloc, &config, &context);
    }
    std::unique_ptr<astcenc_context, void (*)(astcenc_context *)> owner(context,
                                                                        astcenc_context_free);
    for (size_t i = 0; i < count && error == ASTCENC_SUCCESS; i++) {
        error = run_mip(context, decodes, mips[i]);
    }
    return error;
}

const char *run(uint32_t side, bool decodes, const AstcMip *mips, size_t count) {
    try {
        astcenc_error error = run_mips(side, decodes, mips, count);
        return error == ASTCENC_SUCCESS ? nullptr : astcenc_get_error_string(error);
    } catch (const std::bad_alloc &) {
        return "out of memory";
    }
}

} // namespace

const char *astc_library_encode(uint32_t block_side, const AstcMip *mips, size_t count) {
    return run(block_side, false, mips, count);
}

const char *astc_library_decode(uint32_t block_side, const AstcMip *mip) {
    return run(block_side, true, mip, 1);
}
