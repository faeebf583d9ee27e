#include "base/progress.h"
#include "support/fixture.h"

TestSuite(job, .init = fixture_start, .fini = fixture_finish);

Test(job, the_first_error_stays_and_is_safe_to_print) {
    cr_assert_not(job_fail(job, "a\nb.md2", "byte %d: %s", 4, "\x1B[2J"));
    cr_assert_not(job_fail_usage(job, "later"));
    cr_assert_eq(job->error.code, ERROR_INPUT);
    cr_assert_str_eq(job->error.text, "a?b.md2: byte 4: ?[2J");
    job_clear_error(job);
    cr_assert_not(job_fail_usage(job, "no input"));
    cr_assert_eq(job->error.code, ERROR_USAGE);
    cr_assert_str_eq(job->error.text, "no input");
}

Test(job, a_long_path_leaves_room_for_the_cause) {
    cr_assert_not(job_fail(job, arena_printf(job->arena, "%5000s", "a"), "the cause"));
    assert_error(": the cause");
}

Test(job, warnings_and_inputs_are_kept_once_and_outlive_the_arenas) {
    for (int i = 0; i < 2; i++) {
        const char *path = arena_strdup(job->scratch, "a.md2");
        job_warn(job, path, "no skin");
        job_add_input(job, (JobInput){.path = path, .hash = 7});
        arena_free(job->scratch);
    }
    cr_assert(job->warning_count == 1 && job->input_count == 1);
    cr_assert_str_eq(job->warnings[0], "a.md2: no skin");
    cr_assert_str_eq(job->inputs[0].path, "a.md2");
}

Test(job, a_flood_of_warnings_is_cut_short) {
    for (int i = 0; i < 1000; i++) {
        job_warn(job, "a.obj", "line %d", i);
    }
    cr_assert_eq(job->warning_count, MOST_WARNINGS);
    cr_assert_str_eq(job->warnings[MOST_WARNINGS - 1], "a.obj: further warnings are not shown");
}

static void note_progress(void *context, const char *stage, size_t done, size_t total) {
    *(const char **)context = arena_printf(job->arena, "%s %zu/%zu", stage, done, total);
}

Test(job, progress_goes_to_whoever_listens) {
    const char *noted = NULL;
    job_progress(job, "reading", 0, 1);
    job->on_progress = note_progress;
    job->progress_context = (void *)&noted;
    job_progress(job, "packing", 2, 5);
    cr_assert_str_eq(noted, "packing 400/1000");
}

Test(job, steps_share_out_one_bar_that_never_goes_back) {
    const char *noted = NULL;
    job->on_progress = note_progress;
    job->progress_context = (void *)&noted;
    Progress whole = progress_begin(job, 10);
    progress_step(&whole, "reading", 2);
    progress_step(&whole, "searching", 4);
    cr_assert_str_eq(noted, "searching 200/1000");
    Progress search = progress_begin(job, 2);
    progress_attempt(&search, "trying", 1);
    job_progress(job, "trying", 1, 2);
    job_progress(job, "trying again", 0, 2);
    cr_assert_str_eq(noted, "trying again 300/1000");
    progress_attempt(&search, "trying", 1);
    progress_attempt(&search, "trying", 1);
    cr_assert_str_eq(noted, "trying 540/1000");
    progress_step(&whole, "writing", 4);
    cr_assert_str_eq(noted, "writing 600/1000");
    job_progress(job, "writing", 0, 0);
    cr_assert_str_eq(noted, "writing 1000/1000");
}
