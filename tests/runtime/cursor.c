/* What a player keeps between frames, and tracks that step. */
#include "packed/packed.h"

#include <string.h>

TestSuite(cursor, .init = fixture_start, .fini = fixture_finish);

enum { JOINTS = 7, FRAMES = 200 };

/* Mostly a little forward, but also still, backward, and anywhere at all. */
static uint32_t next_frame(uint32_t frame) {
    switch (random_below(12)) {
    case 0:
        return random_below(FRAMES * MBJ_ONE);
    case 1:
        return random_below(4) ? frame - random_below(MBJ_ONE) : UINT32_MAX - random_below(2);
    case 2:
        return (frame / (MBJ_ONE / 2) + random_below(2)) * (MBJ_ONE / 2);
    case 3:
        return frame + random_below(20 * MBJ_ONE);
    default:
        return frame + random_below(MBJ_ONE);
    }
}

Test(cursor, results_never_depend_on_what_was_played_before) {
    for (int has_scale = 0; has_scale < 2; has_scale++) {
        Model model = sheet_model(JOINTS);
        add_chain(&model, JOINTS, 2, FRAMES);
        add_random_keys(&model, 0.8F);
        for (uint32_t frame = 0; has_scale && frame < FRAMES; frame += 9) {
            add_scale_key(&model, 2, (float)frame, (Vec3){1, random_between(0.5F, 1.5F), 1});
        }
        add_clip(&model, "middle", 50, 31);
        add_clip(&model, "pose", 60, 1);
        Played played = play_model(model);
        int clip = 0;
        for (uint32_t i = 0, frame = 0; i < 4000; i++, frame = next_frame(frame)) {
            mbj_transform kept[JOINTS], fresh[JOINTS];
            clip = random_below(40) ? clip : (int)random_below(5) - 1;
            mbj_play_joints(played.player, clip, frame, kept);
            mbj_sample_joints(played.model, clip, frame, fresh);
            cr_assert_arr_eq(kept, fresh, sizeof kept, "clip %d, frame %u", clip, frame);
        }
    }
}

Test(cursor, a_step_stays_a_step_where_the_codec_allows) {
    for (int allows = 0; allows < 2; allows++) {
        Model model = sheet_model(2);
        add_chain(&model, 1, 1, 131);
        model.precision.allows_any_codec = allows;
        const float frames[] = {3, 7.5F, 60, 130};
        for (int k = 0; k < 4; k++) {
            for (int side = 0; side < 2; side++) {
                add_translation_key(&model, 0, frames[k], (Vec3){(float)(k + side), 0, 0});
                add_rotation_key(&model, 0, frames[k], quat_about_axis(2, k + side));
            }
        }
        Played played = play_model(model);
        cr_assert_eq(played.file.version, allows ? 2 : 1);
        for (uint32_t k = 0; k < 4; k++) {
            for (uint32_t side = allows ? 0 : 1; side < 2; side++) {
                mbj_transform joint;
                mbj_play_joints(played.player, 0, (uint32_t)(frames[k] * MBJ_ONE) - 1 + side,
                                &joint);
                cr_assert_float_eq(from_units(played.model, joint.translation[0]), k + side, 0.01);
                cr_assert_float_eq(fabs((double)joint.rotation[2] / MBJ_ROTATION_ONE),
                                   sin((k + side) / 2.0), 0.01);
            }
        }
    }
}
