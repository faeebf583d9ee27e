/* The fixed-point arithmetic, against the C library's. */
#include "packed/packed.h"

#include <string.h>

#include "mbj_private.h"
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
        mbj_slerp(start, end, MBJ_ONE / 4, mixed);
        double half_angle = (degrees < 180 ? degrees : degrees - 360) / 4.0 * PI / 360;
        cr_assert_float_eq(quat_from_fixed(mixed).y, sin(half_angle), 2e-6);
        cr_assert_float_eq(quat_from_fixed(mixed).w, cos(half_angle), 2e-6);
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
