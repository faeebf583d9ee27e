#include "image/resize.h"

#include "support/fixture.h"

TestSuite(resize, .init = fixture_start, .fini = fixture_finish);

static const FilterKernel KERNELS[] = {KERNEL_SHARP, KERNEL_SMOOTH, KERNEL_BOX};

/* Half of white's light is 188 in sRGB. Alpha is linear. */
Test(resize, colours_mix_in_linear_light_and_may_be_weighed_by_alpha) {
    uint8_t white_and_clear[] = {255, 255, 255, 255, 0, 0, 0, 0};
    Image image = {2, 1, white_and_clear};
    for (size_t k = 0; k < COUNT_OF(KERNELS); k++) {
        Filter filter = {.kernel = KERNELS[k]};
        Image plain = image_resize(job->arena, &image, 1, 1, filter);
        cr_assert_float_eq(plain.rgba[0], 187.5, 1);
        cr_assert_float_eq(plain.rgba[ALPHA], 127.5, 1);
        filter.weighs_alpha = true;
        Image weighed = image_resize(job->arena, &image, 1, 1, filter);
        cr_assert_eq(weighed.rgba[0], 255);
        cr_assert_float_eq(weighed.rgba[ALPHA], 127.5, 1);
    }
}

Test(resize, each_axis_wraps_by_itself) {
    Image image = image_blank(job->arena, 8, 8);
    image_texel(&image, 7, 0)[0] = 255; /* red lies to the left of the corner, and green above */
    image_texel(&image, 0, 7)[1] = 255;
    Image across = image_resize(job->arena, &image, 16, 16, (Filter){.wraps_u = true});
    cr_assert(across.rgba[0] > 0 && across.rgba[1] == 0);
    Image down = image_resize(job->arena, &image, 16, 16, (Filter){.wraps_v = true});
    cr_assert(down.rgba[0] == 0 && down.rgba[1] > 0);
}

/* Each of stb's resizers aborts at some of these, given the wrong filter or edge. */
Test(resize, a_plain_colour_stays_at_every_ratio) {
    enum { LONGEST = 30, GREY = 100 };
    for (uint32_t from = 1; from <= LONGEST; from++) {
        Image image = image_blank(job->arena, from, 1);
        memset(image.rgba, GREY, (size_t)from * TEXEL_BYTES);
        for (uint32_t to = 1; to <= LONGEST; to++) {
            for (size_t k = 0; k < COUNT_OF(KERNELS); k++) {
                Filter filter = {.wraps_u = true, .weighs_alpha = true, .kernel = KERNELS[k]};
                Image resized = image_resize(job->arena, &image, to, 1, filter);
                cr_assert_eq(*image_texel(&resized, to - 1, 0), GREY, "%u to %u", from, to);
            }
        }
    }
}
