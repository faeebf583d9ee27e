/* Reading only some objects, statics or rooms. */
#include "reading.h"

TestSuite(selection, .init = reading_start, .fini = fixture_finish);

#define ONLY(first, last) ((IdRanges){&(IdRange){first, last}, 1})

Test(selection, an_object_keeps_its_own_animations_and_sounds) {
    *PLAN_ADD(plan->objects) = (PlanObject){.id = 5, .mesh_count = 3, .first_animation = 1};
    *PLAN_ADD(plan->sound_ids) = (PlanSoundId){9, 1};
    *PLAN_ADD(plan->sounds) = (PlanSound){.first_sample = 1, .sample_count = 1};
    plan->sounds.items[0].sample_count = 1;
    options.objects = ONLY(3, 8);
    read_as(1);
    cr_assert(asset.model_count == 1 && model_named("object_5")->clip_count == 2);
    cr_assert_eq(level->room_count + level->entity_count + level->static_count, 0);
    cr_assert(asset.sprite_count == 0 && asset.texture_count == 1);
    cr_assert(level->animation_count == 2 && level->state_change_count == 2);
    cr_assert(level->animations[0].next == 0 && level->animations[1].next == NONE);
    cr_assert(level->dispatches[0].animation == NONE && level->dispatches[1].animation == 1);
    cr_assert(level->sound_count == 1 && level->samples[0].size > 0 && !level->samples[1].size);
    cr_assert_eq(job->warning_count, 0);
}

Test(selection, a_sprite_sequence_is_an_object_too) {
    *PLAN_ADD(plan->sprites) = (PlanSprite){0, 0, 0, 16};
    *PLAN_ADD(plan->sprites) = (PlanSprite){0, 0, 0, 32};
    *PLAN_ADD(plan->sequences) = (PlanSequence){41, 2, 1};
    options.objects = ONLY(41, 41);
    read_as(2);
    cr_assert(asset.model_count == 0 && asset.sprite_count == 2 && level->sequence_count == 1);
    cr_assert(level->sequences[0].sprites.first == 0 && asset.sprites[1].bottom_right.u == 0.125F);
    cr_assert(level->sample_count == 0 && job->warning_count == 0);
}

Test(selection, a_static_comes_alone) {
    options.statics = ONLY(ID_CRATE, ID_CRATE);
    read_as(4);
    cr_assert(asset.model_count == 1 && level->statics[0].model == 0);
    cr_assert(level->animation_count == 0 && asset.uv_cycle_count == 0);
}

Test(selection, a_room_keeps_its_number_and_is_closed_off) {
    plan = plan_sample(job->arena, true);
    options.rooms = ONLY(ROOM_RAMP, ROOM_RAMP);
    read_as(3);
    cr_assert(asset.model_count == 1 && level->room_count == 2);
    cr_assert(level->rooms[0].model == NONE && level->rooms[0].sectors.count == 0);
    cr_assert(level->rooms[1].model == 0 && level->rooms[1].alternate == NONE);
    cr_assert(level->portal_count == 1 && level->portals[0].room == NONE);
    const LevelSector *doorway = &level->sectors[2 * 6];
    cr_assert(doorway->doorway == NONE && doorway->flags == SECTOR_WALL);
    cr_assert(level->entity_count == 1 && level->entities[0].sequence == NONE);
    cr_assert(asset.sprite_count == 0 && job->warning_count == 0);
}

Test(selection, selections_combine) {
    options.rooms = ONLY(0, 0);
    options.objects = ONLY(0, 0);
    read_as(1);
    cr_assert(level->entities[0].model == 1 && level->placed_statics[0].static_index == NONE);
    cr_assert(asset.sprite_count == 1 && level->placed_sprites[0].sprite == 0);
    options.statics = ONLY(0, 100);
    read_as(1);
    cr_assert_eq(level->placed_statics[0].static_index, 0);
}

Test(selection, a_range_that_names_nothing_is_an_error) {
    Bytes file = plan_write(job->arena, plan, 1);
    options = (LevelOptions){.objects = {(IdRange[]){{0, 0}, {12, 12}}, 2}};
    cr_assert_not(read_bytes(file));
    assert_error("test.tr: the level has no object 12");
    options = (LevelOptions){.statics = ONLY(8, 20)};
    cr_assert_not(read_bytes(file));
    assert_error("the level has no static from 8 to 20");
    options = (LevelOptions){.rooms = ONLY(2, 2)};
    cr_assert_not(read_bytes(file));
    assert_error("the level has no room 2");
}

Test(selection, a_room_keeps_the_gameplay_that_it_uses_under_new_numbers) {
    plan_add_gameplay(plan, 4);
    options.rooms = ONLY(ROOM_RAMP, ROOM_RAMP);
    read_as(4);
    const Gameplay *play = level->gameplay;
    cr_assert(level->entity_count == 4 && play->behavior_count == 4 && play->trigger_count == 2);
    const LevelAction *actions = play->actions;
    cr_assert(actions[0].kind == ACTION_ENTITY && actions[0].target == ENTITY_BRIDGE - 1);
    cr_assert_eq(play->behaviors[actions[0].target].role, ROLE_BRIDGE);
    cr_assert(actions[1].kind == ACTION_SINK && actions[1].target == 0);
    cr_assert(play->fixed_camera_count == 1 && play->fixed_cameras[0].box == BOX_TOP - 1);
    cr_assert(play->flyby_camera_count == 2 && play->flyby_cameras[0].room == NONE);
    cr_assert(play->nav_box_count == 3 && play->nav_boxes[0].links.count == 1);
    cr_assert_eq(play->nav_links[play->nav_boxes[0].links.first].box, BOX_FOOT - 1);
    cr_assert_eq(level->sectors[2 * 6 + 1].box, BOX_DOORWAY - 1);
    cr_assert(play->ai_object_count == 1 && play->sound_source_count == 1);
    cr_assert(level->sound_count == 1 && play->skies[0].model == NONE &&
              play->skies[0].sprite == 0);
    cr_assert_eq(job->warning_count, 0);
}

Test(selection, a_trigger_names_nothing_in_a_room_that_is_left_out) {
    FOR_EACH_GAME {
        plan = plan_sample(job->arena, false);
        plan_add_gameplay(plan, game);
        options.rooms = ONLY(ROOM_HALL, ROOM_HALL);
        read_as(game);
        const Gameplay *play = level->gameplay;
        cr_assert(play->action_count == 3 && play->actions[0].target == NONE);
        cr_assert(play->fixed_camera_count == 1 && play->nav_box_count == 1);
        cr_assert_eq(play->nav_boxes[0].links.count + play->flyby_camera_count +
                         play->ai_object_count + play->sound_source_count + play->sky_count,
                     0);
        cr_assert_eq(job->warning_count, 0);
    }
}

Test(selection, an_object_brings_only_its_spheres) {
    FOR_EACH_GAME {
        plan = plan_sample(job->arena, false);
        plan_add_gameplay(plan, game);
        options.objects = ONLY(ID_ROBOT, ID_ROBOT);
        read_as(game);
        const Gameplay *play = level->gameplay;
        cr_assert_eq(play->sphere_count, 3);
        cr_assert_eq(play->trigger_count + play->fixed_camera_count + play->flyby_camera_count +
                         play->cinematic_frame_count + play->sound_source_count +
                         play->ai_object_count + play->nav_box_count + play->nav_link_count +
                         play->sky_count,
                     0);
    }
}
