#include "sources/sources.h"

TestSuite(md2_clips, .init = fixture_start, .fini = fixture_finish);

#define PLAYER_CLIPS                                                                               \
    "stand 0-39 loop, run 40-45 loop, attack 46-53, pain1 54-57, pain2 58-61, pain3 62-65, "       \
    "jump 66-71, flip 72-83, salute 84-94, taunt 95-111, wave 112-122, point 123-134, "            \
    "crstnd 135-153 loop, crwalk 154-159 loop, crattak 160-168, crpain 169-172, "                  \
    "crdeath 173-177, death1 178-183, death2 184-189, death3 190-197"

/* From frame 40 on, with other spellings, and with three clips numbered as one, twice. */
#define AFTER_STAND                                                                                \
    "run*6|attack*8|pain*12|jump*6|flip*12|salute*11|taunt*17|wave*11|point*12|cstand*19|"         \
    "crwalk*6|crattk*9|crpain*4|crdeth*5|death*20"

static void assert_clips(const char *frames, const char *expected) {
    options.no_textures = true;
    Buffer file = md2_bytes((Md2Source){.frames = frames});
    assert_ok(read_with(md2_read, "a.md2", buffer_bytes(&file)));
    cr_assert_str_eq(clip_summary(model), expected, "got %s", clip_summary(model));
}

Test(md2_clips, a_new_stem_starts_a_clip) {
    assert_clips("stand*21|attack*10|Walk2_*2", "stand 0-20 loop, attack 21-30, Walk2 31-32 loop");
}

Test(md2_clips, separators_are_trimmed) {
    assert_clips("pain 1 1|pain 1 2|pain 2 1|pain3_1|pain3_2|die-1|die.2 ",
                 "pain 1 0-1, pain 2 2-2, pain3 3-4, die 5-6");
}

Test(md2_clips, a_first_digit_may_number_the_clip) {
    assert_clips("pain101|pain104|pain201|pain204|pain301", "pain1 0-1, pain2 2-3, pain3 4-4");
    assert_clips("pain1003|pain1000|pain2003|death16|death21",
                 "pain1 0-1, pain2 2-2, death1 3-3, death2 4-4");
    assert_clips("a09|a12|a19|a20|a19|a05|a5|a9", "a 0-7");
}

Test(md2_clips, letters_may_follow_the_number) {
    assert_clips("walk01|walk02F|walk03|run1L|run2_r|run3 hit", "walk 0-2 loop, run 3-5 loop");
    assert_clips("pain101a|pain102b|pain201a|pain202", "pain1 0-1, pain2 2-3");
    assert_clips("aim2b|aim2b|aim3b|aim3b|mp5k|idle",
                 "aim2b 0-1, aim3b 2-3, mp5k 4-4, idle 5-5 loop");
}

Test(md2_clips, file_order_decides) {
    assert_clips("wave01|wave01|wave03|hit007|hit006", "wave 0-2, hit 3-4");
}

Test(md2_clips, names_need_no_digits_and_no_stem) {
    assert_clips("idle|NewName|NewName|001|002|sixteen_letters_",
                 "idle 0-0 loop, NewName 1-2, clip 3-4, sixteen_letters 5-5");
}

Test(md2_clips, a_stem_that_returns_gets_a_new_name) {
    assert_clips("is|\"x\"|is|is_2_1|is|caf\xE9\x1B",
                 "is 0-0, \"x\" 1-1, is_2 2-2, is_2_2 3-3, is_3 4-4, caf\xC3\xA9? 5-5");
}

Test(md2_clips, a_stray_first_frame_joins_the_next_clip) {
    assert_clips("Frame 1|wstand*3|wrun*2", "wstand 0-3 loop, wrun 4-5 loop");
    assert_clips("base|stand*39|die", "stand 0-39 loop, die 40-40");
    assert_clips("Frame 1|stand*39|" AFTER_STAND, PLAYER_CLIPS);
}

Test(md2_clips, the_player_table_splits_what_the_names_do_not) {
    assert_clips("stand*40|" AFTER_STAND, PLAYER_CLIPS);
    assert_clips("dude*198", PLAYER_CLIPS);
}

Test(md2_clips, one_frame_too_many_is_a_clip_of_its_own) {
    assert_clips("stand*40|" AFTER_STAND "|boom", PLAYER_CLIPS ", boom 198-198");
    assert_clips("dude*199", PLAYER_CLIPS ", extra 198-198");
    assert_clips("crpain*4|g_view", "crpain 0-3, g_view 4-4");
}

Test(md2_clips, the_table_yields_to_names_that_contradict_it) {
    assert_clips("open*100|close*98", "open 0-99, close 100-197");
    assert_clips("dude*197", "dude 0-196");
}

static void list_clips(const char *text) {
    options.clips = fixture_write("clips.txt", bytes_of(text));
}

Test(md2_clips, a_list_renames_and_keeps_the_loop) {
    list_clips("0-3 breathe\n");
    assert_clips("stand*4|die*2", "breathe 0-3 loop, die 4-5");
    list_clips("Name=breathe, Start=0, End=3, Loop=False");
    assert_clips("stand*4|die*2", "breathe 0-3, die 4-5");
}

Test(md2_clips, frames_that_a_list_leaves_out_stay_in_a_clip) {
    list_clips("5-6 die\n1-2 blink\n1-1 wink\n");
    assert_clips("stand*6|die*2|run*2",
                 "stand 0-0, blink 1-2, wink 1-1, stand_2 3-4, die 5-6, die_2 7-7, run 8-9 loop");
}

Test(md2_clips, a_list_must_stay_within_the_frames) {
    list_clips("\n0-2 all of it\n");
    Buffer file = md2_bytes((Md2Source){.frames = "a*2"});
    cr_assert_not(read_with(md2_read, "a.md2", buffer_bytes(&file)));
    assert_error(
        "clips.txt: line 2: \"all of it\" has frames 0 to 2, outside the timeline's 0 to 1");
}
