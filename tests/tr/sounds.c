/* The sound map, the details, and where each game keeps its samples. */
#include "reading.h"

#include <string.h>

TestSuite(sounds, .init = reading_start, .fini = fixture_finish);

static void give_sfx(void) {
    options.sfx_path = fixture_write("MAIN.SFX", plan_write_sfx(job->arena, plan));
}

static void assert_samples_are_the_plan_s(void) {
    cr_assert_eq(level->sample_count, 2);
    for (int s = 0; s < 2; s++) {
        cr_assert_eq(level->samples[s].size, plan->samples.items[s].size);
        cr_assert_arr_eq(level->samples[s].data, plan->samples.items[s].data,
                         level->samples[s].size);
    }
}

Test(sounds, every_game_gives_the_same_sounds) {
    give_sfx();
    plan->sounds.items[0].loops = true;
    plan->sounds.items[0].flags = 0x7000;
    FOR_EACH_GAME {
        read_as(game);
        assert_samples_are_the_plan_s();
        cr_assert_eq(has_warning("holds its own samples"), game != 2 && game != 3);
        cr_assert(level->sound_id_count == ID_STEP_SOUND + 1 && level->sound_map[0] == NONE);
        const LevelSound *step = &level->sounds[level->sound_map[ID_STEP_SOUND]];
        cr_assert(step->samples.count == 2 && step->volume == 1 && step->chance == 1);
        cr_assert(game >= 3 ? step->radius == 8192 && step->pitch == 1.25F
                            : step->radius == 0 && step->pitch == 1);
        cr_assert_eq(step->flags,
                     SOUND_LOOPS | SOUND_NO_PANNING | SOUND_RANDOM_PITCH | SOUND_RANDOM_VOLUME);
    }
}

Test(sounds, a_level_loads_without_its_outside_samples) {
    plan->has_outside_samples = plan->has_trailer = true;
    for (int game = 2; game <= 4; game++) {
        read_as(game);
        cr_assert(level->sound_count == 1 && level->sample_count == 2 && !level->samples[0].size);
        assert_warning("the samples are in MAIN.SFX");
    }
    give_sfx();
    read_as(4);
    assert_samples_are_the_plan_s();
}

Test(sounds, they_can_be_left_out) {
    options.no_sounds = true;
    read_as(1);
    cr_assert_eq(level->sound_id_count + level->sound_count + level->sample_count, 0);
}

Test(sounds, a_longer_map_is_read_where_its_length_is_stated_and_dropped_elsewhere) {
    plan->sound_map_length = 2048;
    plan->sound_ids.items[0].id = 2000;
    FOR_EACH_GAME {
        read_as(game);
        cr_assert_eq(level->entity_count, 2);
        cr_assert_eq(level->sound_id_count, game >= 4 ? 2001 : 0);
        cr_assert_eq(has_warning("the sound tables have an unknown layout"), game <= 3);
    }
}

Test(sounds, those_that_name_something_missing_are_silent) {
    *PLAN_ADD(plan->sound_ids) = (PlanSoundId){2, 1};
    plan->sounds.items[0].first_sample = 1;
    plan->samples.items[0] = bytes_of("not a WAV file");
    read_as(1);
    cr_assert(level->sound_map[2] == NONE && level->sounds[0].samples.count == 0);
    cr_assert(level->samples[0].size == 0 && level->samples[1].size > 0);
    assert_warning("sounds that name missing details or samples are silent (2, from sound 2 on)");
    assert_warning("samples that are missing or damaged are left out (1: sample 0)");
}

Test(sounds, a_sample_that_is_not_a_wav_file_is_left_out) {
    plan->samples.items[0] = bytes_of("OggS, which the games do not play");
    plan->samples.items[1] = bytes_of("RIFF....AVI ");
    read_as(4);
    cr_assert(level->samples[0].size == 0 && level->samples[1].size == 0);
    assert_warning("samples that are missing or damaged are left out (2, from sample 0 on)");
}

Test(sounds, a_short_wrong_or_missing_sfx_file_is_named) {
    Bytes file = plan_write(job->arena, plan, 2);
    Bytes sfx = plan_write_sfx(job->arena, plan);
    options.sfx_path = fixture_write("short.sfx", (Bytes){sfx.data, sfx.size - 1});
    assert_ok(read_bytes(file));
    cr_assert(level->samples[0].size == 0 && level->samples[1].size > 0);
    options.sfx_path = fixture_write("wrong.sfx", bytes_of("something else"));
    cr_assert_not(read_bytes(file));
    assert_error("wrong.sfx: byte 0: not a MAIN.SFX");
    options.sfx_path = fixture_path("missing.sfx");
    cr_assert_not(read_bytes(file));
    assert_error("missing.sfx");
}
