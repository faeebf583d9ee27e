/* Cameras, sound sources, AI objects, the sky and the braid, in every game. */
#include "playing.h"

TestSuite(records, .init = playing_start, .fini = fixture_finish);

Test(records, actions_tell_a_camera_from_a_sink) {
    FOR_EACH_GAME_PLAN {
        *PLAN_ADD(plan->cameras) = (PlanCamera){.room_or_strength = ROOM_RAMP};
        *PLAN_ADD(plan->cameras) = (PlanCamera){.room_or_strength = 22, .flags_or_box = 1};
        open_plan(game);
        mbj_fixed_camera cameras[4];
        for (int c = 0; c < 4; c++) {
            cr_assert_eq(mbj_get_fixed_camera(&play, c, &cameras[c]), MBJ_OK);
        }
        const mbj_fixed_camera wanted[] = {
            {{-3584, 1536, 2560}, ROOM_HALL, MBJ_CAMERA_LOCKED, 0, MBJ_NONE},
            {{-4608, 768, 9728}, MBJ_NONE, MBJ_CAMERA_SINK, 20, BOX_TOP},
            {{0, 0, 0}, ROOM_RAMP, 0, 0, MBJ_NONE},
            {{0, 0, 0}, MBJ_NONE, 0, 0, MBJ_NONE}};
        cr_assert_arr_eq(cameras, wanted, sizeof wanted);
        cr_assert(play.fixed_camera_count == 4 && !has_warning("missing"));
    }
}

Test(records, flyby_cameras_are_sorted_and_an_action_names_the_first) {
    FOR_EACH_GAME_PLAN {
        *PLAN_ADD(plan->flyby_cameras) = (PlanFlyby){.sequence = 1, .place = 9};
        open_plan(game);
        cr_assert_eq(play.flyby_camera_count, game >= 4 ? 3 : 0);
        if (game >= 4) {
            mbj_action action;
            mbj_flyby_camera first, second;
            mbj_get_action(&play, play.action_count - 1, &action);
            cr_assert(action.kind == MBJ_ACTION_FLYBY && action.target == 1);
            mbj_get_flyby_camera(&play, 1, &first);
            mbj_get_flyby_camera(&play, 2, &second);
            cr_assert(first.order == 0 && first.flags == MBJ_FLYBY_CUT_IN);
            const mbj_flyby_camera wanted = {{{-4608, 1024, 8704}, {-4608, 512, 9728}, 14560, -910},
                                             ROOM_RAMP,
                                             3,
                                             1,
                                             30,
                                             655,
                                             MBJ_FLYBY_RETURN | MBJ_FLYBY_PAUSE};
            cr_assert_arr_eq(&second, &wanted, sizeof wanted);
        }
    }
}

Test(records, cinematic_frames_sound_sources_and_ai_objects_are_in_our_axes) {
    FOR_EACH_GAME_PLAN {
        *PLAN_ADD(plan->sound_sources) = (PlanPlace){.id = 300, .flags = 0x40};
        open_plan(game);
        mbj_sound_source source;
        mbj_get_sound_source(&play, 0, &source);
        assert_three(source.position, -4608, 1024, 9728);
        cr_assert(source.sound == ID_STEP_SOUND && source.flags == MBJ_SOUND_SOURCE_UNFLIPPED);
        mbj_get_sound_source(&play, 1, &source);
        cr_assert(play.sound_source_count == 2 && source.flags == MBJ_SOUND_SOURCE_FLIPPED);

        mbj_view view;
        mbj_ai_object object;
        cr_assert_eq(mbj_get_cinematic_frame(&play, 1, &view) == MBJ_OK, game <= 3);
        cr_assert_eq(mbj_get_ai_object(&play, 0, &object) == MBJ_OK, game >= 4);
        if (game <= 3) {
            const mbj_view wanted = {{-101, 600, -900}, {-10, 400, 30}, 8740, -5};
            cr_assert_arr_eq(&view, &wanted, sizeof wanted);
        } else {
            const mbj_ai_object wanted = {
                MBJ_AI_FOLLOW, game == 4 ? 402 : 382, ROOM_RAMP, {-3584, 512, 9728}, 49152, -2, 32};
            cr_assert_arr_eq(&object, &wanted, sizeof wanted);
        }
    }
}

Test(records, the_sky_and_the_braid_are_known_by_their_roles) {
    static const char *const skies[] = {"", "object_254", "object_355", "object_459", "object_454"};
    FOR_EACH_GAME_PLAN {
        mbj_braid braid;
        open_plan(game);
        cr_assert_str_eq(mbj_model_name(&file, play.sky_model), skies[game - 1]);
        cr_assert(mbj_get_braid(&play, &braid) == MBJ_ERROR_NOT_FOUND && braid.model == MBJ_NONE);
        add_braid(game);
        open_plan(game);
        cr_assert_eq(mbj_get_braid(&play, &braid) == MBJ_OK, game >= 2);
        if (game >= 2) {
            cr_assert_str_eq(mbj_model_name(&file, braid.model),
                             game <= 3 ? "object_2" : "object_30");
            cr_assert_str_eq(mbj_model_name(&file, braid.wearer), "object_0");
            cr_assert(braid.joint == 14 && braid.pigtail_offsets[1][0] == (game <= 3 ? 0 : -32));
            assert_three(braid.offset, 0, 23, game <= 3 ? -55 : -32);
        }
    }
}
