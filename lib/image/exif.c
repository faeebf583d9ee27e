/* After its own signature, the segment is a TIFF file of either byte order. The tag is in the first
 * directory. */
#include "image/exif.h"

#include "base/arena.h"
#include "base/cursor.h"

enum { SIGNATURE_BYTES = 6, DIRECTORY_OFFSET_AT = 4, ORIENTATION_TAG = 0x0112 };
enum { TYPE_AND_COUNT_BYTES = 6, SPARE_VALUE_BYTES = 2 };

static const char *const orientations[] = {
    [2] = "mirrored",
    [3] = "turned by 180 degrees",
    [4] = "flipped from top to bottom",
    [5] = "mirrored and turned to the left",
    [6] = "turned to the right",
    [7] = "mirrored and turned to the right",
    [8] = "turned to the left",
};

static uint32_t take_short(Cursor *tiff, bool is_big_endian) {
    return is_big_endian ? cursor_big_endian(tiff, sizeof(uint16_t)) : cursor_u16(tiff);
}

const char *exif_orientation(Bytes segment) {
    Cursor cursor = cursor_over(segment);
    cursor_skip(&cursor, SIGNATURE_BYTES);
    Cursor tiff = cursor_over(cursor_take(&cursor, cursor_left(&cursor)));
    bool is_big_endian = bytes_start_with(tiff.bytes, "MM");
    cursor_seek(&tiff, DIRECTORY_OFFSET_AT);
    cursor_seek(&tiff,
                is_big_endian ? cursor_big_endian(&tiff, sizeof(uint32_t)) : cursor_u32(&tiff));
    for (uint32_t left = take_short(&tiff, is_big_endian); left > 0 && !tiff.overrun; left--) {
        uint32_t tag = take_short(&tiff, is_big_endian);
        cursor_skip(&tiff, TYPE_AND_COUNT_BYTES);
        uint32_t value = take_short(&tiff, is_big_endian);
        cursor_skip(&tiff, SPARE_VALUE_BYTES);
        if (tag == ORIENTATION_TAG) {
            return value < COUNT_OF(orientations) ? orientations[value] : NULL;
        }
    }
    return NULL;
}
