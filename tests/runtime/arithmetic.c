/* The fixed-point arithmetic, against the C library's. */
#include "packed/packed.h"

#include <string.h>

#include "mbj_normals.h"
#include "pack/bit_writer.h"
#include "pack/tracks/angles.h"

TestSuite(arithmetic, .init = fixture_start, .fini = fixture_finish);

Test(arithmetic, sine) {
    for (uint32_t angle = 0; angle < 70000; angle += 257) {
        cr_assert_float_eq(mbj_sine(angle << 16) / (double)MBJ_ROTATION_ONE,
                           sin(angle * 2 * PI / 65536), 2e-8);
    }
}

Test(arithmetic, division) {
    cr_assert_eq(mbj_divide(7000000000000, 3), 2333333333333);
    cr_assert_eq(mbj_divide(7, 2), 3);
    cr_assert_eq(mbj_divide(UINT64_MAX, UINT32_MAX), 0x100000001);
    cr_assert_eq(mbj_divide(7, 0), 0);
}

Test(arithmetic, slerp_turns_evenly_and_the_short_way) {
    const int32_t start[4] = {0, 0, 0, MBJ_ROTATION_ONE};
    for (int degrees = 1; degrees < 360; degrees += 7) {
        int32_t end[4], mixed[4];
        mbj_rotation_from_angles((int32_t[]){0, (int32_t)lround(degrees / 360.0 * (1 << 24)), 0},
                                 end);
        for (uint32_t step = 0; step <= 16; step++) {
            mbj_slerp(start, end, step * (MBJ_ONE / 16), mixed);
            double half_angle =
                (degrees < 180 ? degrees : degrees - 360) * (step / 16.0) * PI / 360;
            cr_assert_float_eq(quat_from_fixed(mixed).y, sin(half_angle), 2e-6);
            cr_assert_float_eq(quat_from_fixed(mixed).w, cos(half_angle), 2e-6);
        }
    }
}

Test(arithmetic, angles_turn_about_z_then_x_then_y) {
    int32_t rotation[4];
    mbj_rotation_from_angles((int32_t[]){1 << 21, -(1 << 20), 3 << 21}, rotation);
    Quat wanted = quat_mul(quat_about_axis(1, -PI / 8),
                           quat_mul(quat_about_axis(0, PI / 4), quat_about_axis(2, 3 * PI / 4)));
    cr_assert_float_eq(quat_dot(quat_from_fixed(rotation), wanted), 1, 1e-6);
}

Test(arithmetic, bit_codes_are_as_the_format_gives_them) {
    /* Lowest bit first: 5 in order 0 is 001 01; 5 in order 2 is 01 100; the number 5 is 01 10, 10.
     */
    const uint8_t bytes[2 + MBJ_TAIL_BYTES] = {0xD4, 0x58};
    mbj_bits bits;
    mbj_start_bits(&bits, &(mbj_span){bytes, 2}, 0);
    cr_assert_eq(mbj_read_code(&bits, 0), 5);
    cr_assert_eq(mbj_read_code(&bits, 2), 5);
    cr_assert_eq(mbj_read_number(&bits), 5);
    cr_assert_not(mbj_overran(&bits));
    mbj_read(&bits, 1);
    cr_assert(mbj_overran(&bits));
}

Test(arithmetic, wide_values_come_back) {
    BitWriter writer = {.bytes = {.arena = job->arena}};
    bits_put_code(&writer, 0xFFFFFF, 1);
    bits_put_number(&writer, UINT32_MAX);
    bits_put_signed_number(&writer, INT32_MIN);
    buffer_grow(&writer.bytes, MBJ_TAIL_BYTES);
    mbj_bits bits;
    mbj_start_bits(&bits,
                   &(mbj_span){writer.bytes.data, (uint32_t)writer.bytes.size - MBJ_TAIL_BYTES}, 0);
    cr_assert_eq(mbj_read_code(&bits, 1), 0xFFFFFF);
    cr_assert_eq(mbj_read_number(&bits), UINT32_MAX);
    cr_assert_eq(mbj_read_signed_number(&bits), INT32_MIN);
}

#if MBJ_HAS_EIGHTS
/* Of any length in bits, and often the least or the most of that length. */
static int16_t random_axis(uint32_t most_bits) {
    int32_t half = 1 << random_below(most_bits);
    int32_t choices[] = {-half, half - 1, (int32_t)random_below(2 * (uint32_t)half) - half};
    return (int16_t)choices[random_below(COUNT_OF(choices))];
}

Test(arithmetic, eight_normals_at_once_are_those_of_plain_c) {
    uint16_t indices[3 * 8];
    for (uint16_t i = 0; i < 3 * 8; i++) {
        indices[i] = i / 3;
    }
    for (uint32_t round = 0; round < 20000; round++) {
        int16_t corners[3][8][MBJ_LANES] = {0}, faces[8][MBJ_LANES], sums[8][MBJ_LANES];
        mbj_eight eights[3];
        for (int c = 0; c < 3; c++) {
            for (int i = 0; i < 3 * 8; i++) {
                corners[c][i / 3][i % 3] = random_axis(1 + round % 16);
            }
            eights[c] = mbj_gather_corners((int16_t *)corners[c], indices);
        }
        mbj_wide_eight cross = mbj_cross_eight(eights[0], eights[1], eights[2]);
        mbj_store_eight((int16_t *)faces, mbj_normalize_eight(mbj_shorten_wide(cross)));
        mbj_eight shortened = mbj_shorten_sums((int16_t *)corners[0]);
        mbj_store_eight((int16_t *)sums, mbj_pack_bytes(mbj_normalize_eight(shortened)));

        for (int i = 0; i < 8; i++) {
            mbj_vector face = mbj_face_normal(corners[0][i], corners[1][i], corners[2][i]);
            bool can_be_a_sum = corners[0][i][1] < INT16_MAX;
            mbj_sum_to_normal(corners[0][i]);
            if (memcmp(faces[i], face.axes, sizeof face.axes) != 0 ||
                (can_be_a_sum && memcmp(sums[i], corners[0][i], MBJ_LANES) != 0)) {
                cr_assert_fail("round %u, vector %d", round, i);
            }
        }
    }
}
#endif
