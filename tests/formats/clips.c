#include "sources/sources.h"

#include <string.h>

static Ms3dSource source;

/* Keys from frame 1 to 100, at 20 a second, on a timeline of 120. */
static void start(void) {
    fixture_start();
    source = ms3d_triangle();
    source.fps = 20;
    source.total_frames = 120;
    source.optional_sections = 1;
    source.joints[0] = (SourceJoint){
        .name = "root", .rotations = {{.seconds = 0.05F}, {.seconds = 5}}, .rotation_count = 2};
}

TestSuite(clips, .init = start, .fini = fixture_finish);

static bool read_source(void) {
    Buffer file = ms3d_bytes(&source);
    return read_with(ms3d_read, "a.ms3d", buffer_bytes(&file));
}

static bool read_list(Bytes list) {
    options.clips = fixture_write("clips.txt", list);
    return read_source();
}

static void assert_after_all(const char *expected) {
    const char *summary = clip_summary(model);
    cr_assert_str_eq(summary, arena_printf(job->arena, "all 1-100, %s", expected), "%s", summary);
}

static void assert_list(const char *text, const char *expected) {
    assert_ok(read_list(bytes_of(text)));
    assert_after_all(expected);
}

static void assert_refused(const char *text, const char *message) {
    cr_assert_not(read_list(bytes_of(text)), "%s", text);
    assert_error(message);
}

Test(clips, ranges_stand_among_prose) {
    assert_list("[Ranges]\n20 ranges and 300 frames...\n2003-10-12 first release\n\n"
                "1-14\tWalk (normal)\n# 15-16 off\n// Name=x, Start=1, End=2\n"
                "30-40\tAttack 3 - 360 spin\n\nhttp://example.org/1-2",
                "Walk (normal) 1-14, Attack 3 - 360 spin 30-40");
    cr_assert_eq(model->clips[1].fps, 20);
    assert_no_warning();
}

Test(clips, a_range_has_many_spellings) {
    const char *const lines[] = {
        "2, 25\t= Go on",    "2 25 A    = Go on",    "  2 - 25 : Go on ",      "2..25 - Go on",
        "2 to 25 Go\ton",    "2;25;Go on;;",         "\"2\",\"25\",\"Go on\"", "2.0,25.00,Go on",
        "002-025=Go on\r\n", "2\u201325\u00A0Go on",
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_list(lines[i], "Go on 2-25");
    }
}

Test(clips, names_may_come_first_if_no_range_does) {
    const char *const lines[] = {"Go 1 2-25",     "Go 1: 2, 25",      "\"Go 1\";2;25;",
                                 "Go 1 - 2 - 25", "Go 1 (2 to 25)\n", "Go 1=2..25",
                                 "Go 1\t2\t25"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_list(lines[i], "Go 1 2-25");
    }
    assert_list("name,first,last\nwalk,1,2\n# off,3,4\nMade on 2003-10-12\nv1.2 3\nrun,5,6",
                "walk 1-2, run 5-6");
    assert_list("Copyright 2003-2005\n1-2 walk", "walk 1-2");
    assert_no_warning();
}

Test(clips, a_line_may_be_numbered_and_say_frames) {
    const char *const lines[] = {
        "1. Go on 2-25",      "12) Go on: 2, 25",     "(3)\tGo on\t2\t25",
        "- Go on 2-25",       "\u2022 Go on 2-25",    "* 2-25 Go on",
        "1. 2-25 Go on",      "Frames 2-25: Go on",   "Go on: frames 2 to 25",
        "Go on (frame 2-25)", "4.Go on Frames: 2-25", "Go\u00A0on\u202F2-25",
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_list(lines[i], "Go on 2-25");
    }
    assert_list("1: 2-3\nFreeze frame 4-5\nframes 6-7\n1.5x 8-9\n-hit 10-11",
                "1 2-3, Freeze frame 4-5, frames 6-7, 1.5x 8-9, -hit 10-11");
    assert_no_warning();
}

Test(clips, loop_may_follow_the_range) {
    source.comment = "Name=d, Start=7, End=8, Loop=True";
    assert_list("a 1-2 loop\nb (3-4, Looping) # yes\nc 5-6 [loop]\nd 7-8 - no loop\ne loop 9-10",
                "a 1-2 loop, b 3-4 loop, c 5-6 loop, d 7-8, e loop 9-10");
    assert_list("60-69 Stay down loop", "Stay down loop 60-69");
    assert_no_warning();
}

Test(clips, one_number_is_a_frame_if_it_continues_the_list) {
    assert_list("Version 1\n\nWalk 2-10\n\nTotal: 11\nFPS 24", "Walk 2-10");
    assert_no_warning();
    assert_list("Bind 0\nWalk 1-10\n\nPose: frame 11\nPose 2 (12)\nRun 13-20",
                "Bind 0-0, Walk 1-10, Pose 11-11, Pose 2 12-12, Run 13-20");
    cr_assert(has_warning("line 4: \"Pose\" is taken as one frame; 11-11 would say so"));
    assert_list("1-10 Walk\n11 Pose\n\n12 frames in all", "Walk 1-10, Pose 11-11");
    assert_list("Bind 0\nWalk 2-10\nPose 15", "Walk 2-10");
    cr_assert(has_warning("line 1: skipped") && has_warning("line 3: skipped"));
}

Test(clips, what_may_be_prose_does_not_spoil_a_list_or_a_comment) {
    assert_list("1-120 walk\n121 polygons\n\n- 500-600 texels", "walk 1-120");
    cr_assert(has_warning("line 4: \"texels\" has frames 500 to 600") && has_warning("skipped"));
    options.clips = NULL;
    source.comment = "1-2 walk\n\n- 3-4 hours of work";
    assert_ok(read_source());
    assert_after_all("walk 1-2");
}

Test(clips, a_table_may_have_more_columns) {
    assert_list("1,2,walk,slowly\n\"3\";\"4\";\"up; down\";x\n5\t6\trun\t12\n7-8\tHit, fall",
                "walk 1-2, up; down 3-4, run 5-6, Hit, fall 7-8");
    assert_no_warning();
}

Test(clips, a_header_names_the_columns) {
    const char *const tables[] = {
        "name,first_frame,frames\nGo on,2,24",
        "My clips\n\n\"Length\";\"Start\";\"Animation\"\n24;2;\"Go on\"\n;;\n",
        "id,start,end,name\n7,2,25,Go on",
        "#\tName\tFrom\tTo\n1\tGo on\t\t2\t25",
        "# name start length\nGo on   2  24",
        "| Clip | First frame | Last frame | Frames |\n|---|---|---|---|\n| Go on | 2 | 25 | 24 |",
        "No.,Move,Start,Length\n1,Go on,2,24",
        "start length\n2 24 Go on",
        "Sequence,Name,Start,Duration\n1,Go on,2,24 # a remark",
        "| # | name | start | # frames |\n| 1 | Go on | 2 | 24 |",
        "Name\t\tStart\tEnd\tFPS\nGo on\t2\t25\t30",
        "Start\tEnd\t\tName\n2\t25\tGo on",
        "Name   Start frame   Number of frames\nGo on   2   24 // a remark",
        "Start - End   Animation name\n2-25 Go on",
        "Name  Start  End  Notes\nGo on  2  25  very slow",
        "Name;Start (s);End (s)\nGo on;0,1;1.25",
        "start end name\n2-25 = Go on",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        assert_list(tables[i], "Go on 2-25");
    }
    assert_no_warning();
    assert_list("Name  Start  End  Fps\nattack 1  10  19", "attack 1 10-19");
    assert_list("name\tstart\tend\tfps\tloop\na\t1\t2\t\t1\tnote", "a 1-2 loop");
    assert_refused("name,start,length\nlong,100,30", "\"long\" has frames 100 to 129");
}

Test(clips, a_table_or_a_record_may_give_the_rate_and_looping) {
    assert_list("name;start;end;fps;loop\na;1;2;12,5;Yes\nb;3;4;;\nc;5;6;8;FALSE",
                "a 1-2 loop, b 3-4, c 5-6");
    cr_assert(model->clips[1].fps == 12.5F && model->clips[2].fps == 20);
    assert_list("Name=a, Fps=12, Start=1, End=2, Loop=yes", "a 1-2 loop");
    cr_assert_eq(model->clips[1].fps, 12);
    assert_no_warning();
    assert_list("name,start,end,fps,loop\na,1,2,0,never", "a 1-2");
    assert_list("Name=b, Start=1, End=2, Loop=sometimes", "b 1-2");
    cr_assert(has_warning("line 2: \"0\" is ignored") && has_warning("\"never\" is ignored"));
    cr_assert(has_warning("line 1: \"b\" has a bad Loop or Fps"));
}

Test(clips, a_remark_may_end_a_line) {
    assert_list("1-2 die # falls\n3-4 hit #2 // hard\n5-6 \"a # b\"",
                "die 1-2, hit #2 3-4, a # b 5-6");
    assert_list("wave 44-60 # was 40-50\nAttack # 1: 1-10", "wave 44-60, Attack # 1 1-10");
    assert_list("1 23 // stand", "stand 1-23");
    assert_list("name,note,start,end\nAttack #A,see // wiki,1,2", "Attack #A 1-2");
    assert_no_warning();
}

Test(clips, the_commoner_layout_wins_and_other_ranges_get_a_warning) {
    assert_list("3-4 hours of work\n\nwalk 1-10\nidle 11-20\n\nrun 26-34 (loops)\n\n44-60 wave\n"
                "die 61-70",
                "walk 1-10, idle 11-20, die 61-70");
    cr_assert(has_warning("line 1: skipped, since it does not give a clip as line 3 does"));
    cr_assert(has_warning("line 6: skipped") && has_warning("line 8: skipped"));
    cr_assert_eq(job->warning_count, 3);
}

Test(clips, a_record_among_names_gets_a_warning) {
    assert_list("a 1-2\nb 3-4\nName=c, Start=5, End=6\nd StartTime=1 EndTime=2\ne 7-8",
                "a 1-2, b 3-4, e 7-8");
    cr_assert(has_warning("line 3: skipped") && has_warning("line 4: skipped"));
}

Test(clips, prose_does_not_stand_in_for_a_list_that_leaves_the_timeline) {
    assert_refused("Skins: 1, 2\n\n200-220 walk", "outside the timeline");
}

Test(clips, a_third_number_gets_a_warning) {
    assert_list("attack 1 46-53\nattack 2\t54\t60", "attack 1 46-53, attack 2 54-60");
    assert_list("30-40 360 spin", "360 spin 30-40");
    assert_no_warning();
    assert_list("walk 1 10 24", "walk 1 10-24");
    assert_list("\n1,2,14,walk", "14 1-2");
    cr_assert(has_warning("line 1: of three numbers, 10 to 24 were taken"));
    cr_assert(has_warning("line 2: of three numbers, 1 to 2 were taken"));
}

Test(clips, a_renamed_clip_of_the_comment_goes_on_looping) {
    source.comment = "Name=a, Start=1, End=2, Loop=True Name=b, Start=3, End=4, Loop=True Name=c";
    assert_list("1-2 walk\n1-3 longer\nName=run, Start=3, End=4, Loop=False",
                "walk 1-2 loop, longer 1-3, run 3-4");
    assert_list("run StartTime=0.15 EndTime=0.2", "run 3-4 loop");
    assert_no_warning();
}

Test(clips, a_bad_row_of_a_table_gets_a_warning) {
    assert_list("first,last,name\nn/a,2,a\n3,4,b", "b 3-4");
    assert_list("name;first;last\na;1;2\nb;;4", "a 1-2");
    cr_assert(has_warning("clips.txt: line 2: skipped") && has_warning("line 3: skipped"));
    cr_assert_eq(job->warning_count, 2);
    assert_list("name,start,length\na,1,2\nb,3,2\nTotal,4,4", "a 1-2, b 3-4");
    cr_assert(has_warning("line 4: skipped"));
}

Test(clips, a_typing_error_within_a_list_gets_a_warning) {
    assert_list("1-2 a\n3-4o b\n5-6\n7.05-8 c", "a 1-2, clip 5-6");
    cr_assert(has_warning("clips.txt: line 2: skipped") && has_warning("line 4: skipped"));
}

Test(clips, seconds_are_rounded_and_cut_to_the_keys) {
    assert_list("Walk StartTime=0.00 EndTime=2.0\r\nSlow run StartTime=2,09 EndTime = 5.04",
                "Walk 1-40, Slow run 42-100");
    assert_no_warning();
    assert_list("Long StartTime=4 EndTime=9", "Long 80-100");
    cr_assert(has_warning("line 1: \"Long\" runs outside the timeline, and is cut at frame 100"));
}

Test(clips, takes_any_encoding_and_line_end) {
    assert_ok(read_list(as_utf16("1-2 a\r\n3-4 b\r\n", false)));
    assert_after_all("a 1-2, b 3-4");
    assert_list("\xEF\xBB\xBF"
                "1-2 \xC3\xA9\r3-4 b",
                "\xC3\xA9 1-2, b 3-4");
    assert_list("\xA9 me\n1-2 a", "a 1-2");
    assert_no_warning();
    assert_list("1-2 a\n3-4 \xE9", "a 1-2, \xC3\xA9 3-4");
    cr_assert(has_warning("line 2: \"\xC3\xA9\" was read as Windows-1252"));
}

Test(clips, a_comment_is_split_at_each_name) {
    source.comment = "Name=Walk, Start=2, End=14\t, Loop=True\r\nName=Crouch, \r\nStart=\r\n56, "
                     "End=69, LoopFrame=60 Name=Get up Start=70,End=74\r\n, Loop=1\n"
                     "\"name=Die\",\"end=9\",\"start=8\",\"loop=no\"";
    assert_ok(read_source());
    assert_after_all("Walk 2-14 loop, Crouch 56-69, Get up 70-74 loop, Die 8-9");
    assert_no_warning();
    assert_list("1-2 listed", "listed 1-2");
}

Test(clips, other_comments_are_not_clips) {
    source.comment = "FileName=woman.x\nName=Woman\nRestart=1\nScale=1.0";
    assert_ok(read_source());
    cr_assert_str_eq(clip_summary(model), "all 1-100");
    assert_no_warning();
}

Test(clips, a_comment_past_the_limit_is_not_searched) {
    char *comment = ARENA_NEW(job->arena, char, LIMIT_COMMENT_BYTES + 2);
    memset(comment, '\n', LIMIT_COMMENT_BYTES);
    memcpy(comment, (char[]){'1', '-', '2'}, 3);
    source.comment = comment;
    assert_ok(read_source());
    assert_after_all("clip 1-2");
    comment[LIMIT_COMMENT_BYTES] = '\n';
    assert_ok(read_source());
    cr_assert_str_eq(clip_summary(model), "all 1-100");
    cr_assert(has_warning("model comment: not searched for clips"));
}

Test(clips, a_bad_clip_in_a_comment_is_only_a_warning) {
    source.comment = "Name=a, Start=1, End=500\nName=b, Start=x, End=2\nName=c, Start=1, End=2";
    assert_ok(read_source());
    assert_after_all("c 1-2");
    cr_assert(has_warning("a.ms3d: model comment: line 1: \"a\" has frames 1 to 500"));
    cr_assert(has_warning("line 2: \"b\" is skipped"));
}

Test(clips, names_are_made_unique) {
    assert_list("1-2 a\n3-4 a\n5-6 all\n1-100 all", "a 1-2, a_2 3-4, all_2 5-6");
    cr_assert(has_warning("line 2: the name \"a\" is taken, so this clip is \"a_2\""));
}

Test(clips, a_range_must_lie_on_the_timeline) {
    assert_list("0-120 whole", "whole 0-120");
    assert_refused("\n\n1-121 long", "clips.txt: line 3: \"long\" has frames 1 to 121, outside "
                                     "the timeline's 0 to 120");
    assert_refused("1-99999999999999999999 huge", "outside the timeline");
    assert_refused("a StartTime=7 EndTime=8", "outside the timeline");
    assert_refused("Name=a, Start=-1, End=2", "outside the timeline");
    assert_refused("Name=a, Start=nan, End=2", "outside the timeline");
    assert_refused("9-2 back", "line 1: \"back\" ends at frame 2, before its start at 9");
    source.joints[0].rotation_count = 0;
    assert_refused("1-2 a", "model \"a\" has no keys");
}

Test(clips, a_file_must_give_a_clip) {
    assert_refused("Thanks for downloading!", "clips.txt: no line gives a clip");
    assert_refused("[]", "no line gives a clip");
    Buffer many = {.arena = job->arena};
    for (int i = 0; i <= LIMIT_CLIPS; i++) {
        buffer_printf(&many, "1 2\n");
    }
    assert_refused(buffer_text(&many), "line 32768: more than the limit of 32767 clips");
    options.clips = fixture_path("absent.txt");
    cr_assert_not(read_source());
    assert_error("absent.txt: cannot read");
}

#define WALK "{\"name\": \"w{\\\"alk\", \"first_frame\": 2, \"frames\": 13"

Test(clips, json_may_be_an_array_an_object_or_a_whole_report) {
    assert_list(" [ " WALK "}]", "w{\"alk 2-14");
    assert_list("{\"clips\": [" WALK ", \"loop\": true, \"fps\": 12.5}]}", "w{\"alk 2-14 loop");
    cr_assert_eq(model->clips[1].fps, 12.5F);
    assert_list(
        "{\"models\": [{\"clips\": [{\"name\": \"all\", \"first_frame\": 1, \"frames\": 100,"
        "\"fps\": 30}, " WALK "}]}]}",
        "w{\"alk 2-14");
    cr_assert_eq(model->clips[0].fps, 30);
    assert_no_warning();
}

Test(clips, json_may_give_start_and_end_and_have_remarks) {
    assert_list(
        "// mine\n[ /* a\n \"b */\u00A0{\"name\": \"a // \\\"#\", \"start\": 2, \"End\": 14}, # c\n"
        "{\"name\": \"b\", \"from\": 3, \"frames\": 2, \"_why\": 1, \"note\": \"\"}] /* d",
        "a // \"# 2-14, b 3-4");
    assert_no_warning();
    assert_list("[" WALK ", \"start\": 5, \"end\": 6}]", "w{\"alk 2-14");
    cr_assert(has_warning("\"start\" is ignored") && has_warning("\"end\" is ignored"));
    assert_refused("/*\n*/[{\"name\": \"a\", \"start\": 2, \"end\": 1.5}]",
                   "line 2: \"frames\" must");
}

Test(clips, an_unknown_json_key_gets_a_warning) {
    assert_list("[" WALK ",\n\"loops\": true}]", "w{\"alk 2-14");
    cr_assert(has_warning("line 2: \"loops\" is ignored"));
}

Test(clips, json_mistakes_name_their_line) {
    static const char *const faults[][2] = {
        {"{}", "line 3: \"name\" must be a string"},
        {"{\"name\": \"a\", \"first_frame\": 1.5}", "line 3: \"first_frame\" must be a whole"},
        {"{\"name\": \"a\", \"first_frame\": 1}", "line 3: \"frames\" must be"},
        {"{\"name\": \"a\", \"first_frame\": 1, \"frames\": 0}", "line 3: \"frames\" must be"},
        {"{\"name\": \"a\", \"first_frame\": 1e999, \"frames\": 1}", "line 3: \"a\" has frames"},
        {WALK ", \"fps\": 0}", "line 3: \"fps\" must be"},
        {WALK ", \"fps\": \"10\"}", "line 3: \"fps\" must be"},
        {WALK ", \"loop\": 1}", "line 3: \"loop\" must be true or false"},
        {"7", "line 3: a clip must be an object"},
        {"oops", "line 3: not valid JSON, at or just before: oops"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "line 3: nested more than 32 deep"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const char *text =
            arena_printf(job->arena, "{\"about\": {}, \"clips\": [\n" WALK ", \"more\": {}},\n%s]}",
                         faults[i][0]);
        assert_refused(text, faults[i][1]);
    }
    assert_refused("{\"clips\": 3}", "the JSON has no \"clips\" array");
}

Test(clips, a_list_may_be_cut_anywhere) {
    const char *const lists[] = {"[" WALK "}]", "1-2 \xC2\xA0x\nName=a, Start=1, End=2, Loop=True"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (size_t size = 0; size < strlen(lists[i]); size++) {
            if (!read_list((Bytes){(const uint8_t *)lists[i], size})) {
                assert_error("clips.txt: ");
            }
        }
    }
}
