/* Unpacks any bytes as a small texture, of any format, size and number of levels, for any GPU. */
#include "targets/runtime.h"

#include "mbj_format.h"
#include "mbj_pixels.h"

#include <string.h>

enum { MOST_SIDE = 40, OTHER_LITTER = 0x5A };

/* What a driver reads when it is given this level. */
static uint64_t uploaded_bytes(const mbj_texture *mip) {
    static const struct {
        uint64_t side, bytes;
    } blocks[] = {
        [MBJ_PIXELS_RGBA8] = {1, 4},      [MBJ_PIXELS_RGB565] = {1, 2},
        [MBJ_PIXELS_RGBA5551] = {1, 2},   [MBJ_PIXELS_RGBA4444] = {1, 2},
        [MBJ_PIXELS_PALETTE8] = {1, 1},   [MBJ_PIXELS_ETC1] = {4, 8},
        [MBJ_PIXELS_ASTC_4X4] = {4, 16},  [MBJ_PIXELS_ASTC_6X6] = {6, 16},
        [MBJ_PIXELS_ASTC_8X8] = {8, 16},  [MBJ_PIXELS_PNG] = {1, 0},
        [MBJ_PIXELS_COMPACT] = {1, 0},    [MBJ_PIXELS_ETC2_RGB] = {4, 8},
        [MBJ_PIXELS_ETC2_RGBA] = {4, 16}, [MBJ_PIXELS_ETC2_RGB_A1] = {4, 8},
    };
    _Static_assert(sizeof blocks / sizeof *blocks == MBJ_PIXEL_FORMATS, "a row for each format");
    uint64_t side = blocks[mip->format].side;
    return (mip->width + side - 1) / side * ((mip->height + side - 1) / side) *
           blocks[mip->format].bytes;
}

void touch_texture(const mbj_texture *mip) {
    REQUIRE(mip->level < mip->level_count && mip->width > 0 && mip->height > 0);
    REQUIRE(mip->size >= uploaded_bytes(mip) && mip->size <= mip->chain_size);
    touch_text(mip->name);
    touch_bytes(mip->data, mip->chain_size);
    touch_bytes(mip->palette, mip->format == MBJ_PIXELS_PALETTE8 ? MBJ_PALETTE_BYTES : 0);
}

/* As mbj_get_texture() gives it, but ending where the input does, so that an overrun shows. False
 * for one that it would refuse. */
static bool read_stored(Bytes input, mbj_texture *stored) {
    const uint8_t *fields = input.data;
    *stored = (mbj_texture){.name = "",
                            .width = fields[FUZZ_WIDTH_AT] % MOST_SIDE + 1,
                            .height = fields[FUZZ_HEIGHT_AT] % MOST_SIDE + 1,
                            .level_count = fields[FUZZ_LEVELS_AT] % MBJ_MAX_MIPS + 1};
    mbj_set_pixel_format(stored, fields[FUZZ_FORMAT_AT] % (MBJ_PIXELS_COMPACT + 1));
    bool has_palette = stored->format == MBJ_PIXELS_PALETTE8;
    size_t start = FUZZ_TEXTURE_AT + (has_palette ? MBJ_PALETTE_BYTES : 0);
    uint32_t size = (uint32_t)uploaded_bytes(stored);
    if (input.size < start + size) {
        return false;
    }
    stored->palette = has_palette ? fields + FUZZ_TEXTURE_AT : NULL;
    stored->data = input.data + start;
    stored->chain_size = (uint32_t)(input.size - start);
    stored->size = size > 0 ? size : stored->chain_size;
    return true;
}

static void try_levels(const mbj_texture *stored, mbj_texture mip, bool was_unpacked) {
    REQUIRE(mip.width == stored->width && mip.height == stored->height);
    int count = 0;
    do {
        REQUIRE(mip.level == count++);
        touch_texture(&mip);
    } while (mbj_next_texture_level(&mip));
    REQUIRE(count == stored->level_count || !was_unpacked);
}

void fuzz_texture(Job *job, const char *folder, Bytes input) {
    (void)folder;
    Trial trial = {.job = job};
    mbj_texture stored;
    if (input.size < FUZZ_TEXTURE_AT || !read_stored(input, &stored)) {
        return;
    }
    uint32_t formats = mbj_u16(input.data + FUZZ_GPU_FORMATS_AT);
    size_t bytes = mbj_unpack_texture_bytes(&stored, formats);
    void *memory = trial_memory(&trial, bytes, 1);
    mbj_texture first;
    REQUIRE(bytes == 0 ||
            mbj_unpack_texture(&stored, formats, memory, bytes - 1, &first) == MBJ_ERROR_MEMORY);
    mbj_result result = mbj_unpack_texture(&stored, formats, memory, bytes, &first);
    REQUIRE(result != MBJ_ERROR_MEMORY);
    if (result != MBJ_OK) {
        return;
    }
    REQUIRE(formats & MBJ_FORMAT_BIT(first.format));
    try_levels(&stored, first, bytes > 0);

    /* What the memory held before plays no part. */
    mbj_texture second;
    memory = memset(trial_memory(&trial, bytes, 1), OTHER_LITTER, bytes);
    REQUIRE(mbj_unpack_texture(&stored, formats, memory, bytes, &second) == MBJ_OK);
    REQUIRE(memcmp(first.data, second.data, first.chain_size) == 0);
}
