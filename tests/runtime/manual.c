/* Runs the first example of docs/runtime.md. */
#include "packed/packed.h"

#include <string.h>

TestSuite(manual, .init = fixture_start, .fini = fixture_finish);

static const mbj_pose *drawn;

static void draw(const mbj_pose *pose) {
    drawn = pose;
}

static void *from_arena(size_t bytes) {
    return arena_alloc(job->arena, bytes, 1);
}

#define malloc from_arena

static void run_example(const void *data, size_t size, uint32_t milliseconds){
#include "runtime_example.inc"
}

Test(manual, the_example_plays_a_clip) {
    Model model = sheet_model(2);
    animate_points(&model, 8, slide);
    add_clip(&model, "run", 2, 4);
    Played played = play_model(model);
    run_example(played.bytes, played.file.size, 550);
    cr_assert_not_null(drawn);
    assert_same_triangles(drawn, &model, (Moment){0, 3.5F}, 0.011F);
}
