#include "decoding.h"

TestSuite(pcx, .init = fixture_start, .fini = fixture_finish);

/* Its corner is at (5, 7), and colour i is (i, 1, 2). */
static Buffer pcx(uint32_t width, uint32_t height, uint32_t planes, uint32_t line_bytes,
                  Buffer pixels) {
    Buffer out = LITERAL("\x0A\x05\x01\x08\x05\x00\x07\x00");
    buffer_u16(&out, 5 + width - 1);
    buffer_u16(&out, 7 + height - 1);
    buffer_grow(&out, 65 - out.size);
    buffer_u8(&out, planes);
    buffer_u16(&out, line_bytes);
    buffer_align(&out, 128);
    buffer_put(&out, pixels.data, pixels.size);
    for (uint32_t i = 0; i < 256 && planes == 1; i++) {
        buffer_put(&out, (uint8_t[]){i, 1, 2}, 3);
    }
    return out;
}

Test(pcx, runs_cross_rows_and_padding_is_dropped) {
    assert_ok(decode(pcx(2, 2, 1, 3, LITERAL("\x07\xC0\x55\xC3\x09\xC9\xFF\x0C"))));
    assert_pixels("\x07\1\2\xFF\x09\1\2\xFF\x09\1\2\xFF\xFF\1\2\xFF");
}

Test(pcx, needs_no_palette_marker_and_no_compression) {
    Buffer file = pcx(2, 1, 1, 2, LITERAL("\xC5\x04"));
    file.data[2] = 0;
    assert_ok(decode(file));
    assert_pixels("\xC5\1\2\xFF\x04\1\2\xFF");
}

Test(pcx, may_have_three_planes) {
    assert_ok(decode(pcx(2, 1, 3, 3, LITERAL("\1\2\0\3\4\0\xC3\5"))));
    assert_pixels("\1\3\5\xFF\2\4\5\xFF");
}

Test(pcx, bad_pcx_is_refused) {
    cr_assert_not(decode(pcx(2, 2, 1, 2, LITERAL("\1\2\3"))));
    assert_error("picture: the PCX image ends early, in row 1");
    cr_assert_not(decode(pcx(4096, 4096, 1, 4096, LITERAL("\1"))));
    assert_error("ends early");
    cr_assert_lt(job->budget.held, 1 << 20);
    cr_assert_not(decode(pcx(8193, 1, 1, 8193, LITERAL("\1"))));
    assert_error("8193 x 1 pixels");
    cr_assert_not(decode(pcx(1, 0, 1, 1, LITERAL("\1"))));
    assert_error("1 x 0 pixels");
    cr_assert_not(decode(pcx(2, 1, 1, 1, LITERAL("\1"))));
    assert_error("cannot hold 2 pixels");
    cr_assert_not(decode(pcx(1, 1, 5, 1, LITERAL("\1"))));
    assert_error("PCX with 5 planes of 8 bits, is not supported");
}

/* One row of two pixels, with no palette at its end. Colour i of the header is (i, 3, 4). */
static Buffer small_pcx(uint32_t bits, uint32_t planes, Buffer pixels) {
    Buffer out = pcx(2, 1, planes, 1, pixels);
    out.size = 128 + pixels.size;
    out.data[3] = bits;
    for (size_t i = 0; i < 16; i++) {
        memcpy(out.data + 16 + 3 * i, (uint8_t[]){i, 3, 4}, 3);
    }
    return out;
}

Test(pcx, up_to_16_colours_are_in_the_header) {
    assert_ok(decode(small_pcx(4, 1, LITERAL("\x2F"))));
    assert_pixels("\x02\3\4\xFF\x0F\3\4\xFF");
    assert_ok(decode(small_pcx(1, 4, LITERAL("\x80\x40\x00\x40"))));
    assert_pixels("\x01\3\4\xFF\x0A\3\4\xFF");
    assert_ok(decode(small_pcx(1, 1, LITERAL("\x80"))));
    assert_pixels("\x01\3\4\xFF\x00\3\4\xFF");
    cr_assert_not(decode(small_pcx(3, 1, LITERAL("\x80"))));
    assert_error("1 planes of 3 bits");
}

Test(pcx, version_3_has_the_ega_colours) {
    Buffer file = small_pcx(4, 1, LITERAL("\x6C"));
    file.data[1] = 3;
    assert_ok(decode(file));
    assert_pixels("\xAA\x55\x00\xFF\xFF\x55\x55\xFF");
}

Test(pcx, two_equal_colours_mean_black_and_white) {
    Buffer file = small_pcx(1, 1, LITERAL("\x80"));
    memset(file.data + 16, 0, 6);
    assert_ok(decode(file));
    assert_pixels("\xFF\xFF\xFF\xFF\0\0\0\xFF");
}
