#include "base/file.h"
#include "support/fixture.h"

#include <criterion/redirect.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(file, .init = fixture_start, .fini = fixture_finish);

/* Read without the job, which would count it as an input. */
static const char *content(const char *name) {
    char *text = arena_alloc(job->arena, 64, 1);
    FILE *file = fopen(fixture_path(name), "rb");
    cr_assert_not_null(file, "%s", name);
    cr_assert_lt(fread(text, 1, 63, file), 63);
    fclose(file);
    return text;
}

static FolderListing list_folder(void) {
    FolderListing listing;
    assert_ok(folder_list(job, job->arena, fixture_path(""), &listing));
    return listing;
}

Test(file, reading_records_the_content) {
    Bytes bytes;
    assert_ok(file_read(job, job->arena, fixture_write("a", bytes_of("one")), 3, &bytes));
    cr_assert(bytes.size == 3 && bytes.data[2] == 'e');
    assert_ok(file_read(job, job->arena, fixture_write("b", bytes_of("one")), 3, &bytes));
    assert_ok(file_read(job, job->arena, fixture_write("c", bytes_of("")), 3, &bytes));
    cr_assert(bytes.size == 0 && job->input_count == 3);
    cr_assert(job->inputs[0].hash == job->inputs[1].hash &&
              job->inputs[1].hash != job->inputs[2].hash);
}

Test(file, only_regular_files_within_the_limit_are_read) {
    fixture_write("big", bytes_of("four"));
    cr_assert_eq(mkfifo(fixture_path("pipe"), 0666), 0);
    static const char *const faults[][2] = {{"big", "big: the file has 4 bytes; the limit is 3"},
                                            {"absent", "absent: cannot read: No such file"},
                                            {"", "it is a folder"},
                                            {"pipe", "not a regular file"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        Bytes bytes;
        cr_assert_not(file_read(job, job->arena, fixture_path(faults[i][0]), 3, &bytes));
        assert_error(faults[i][1]);
    }
}

Test(file, a_listing_is_sorted_and_its_hash_follows_the_names) {
    FolderListing empty = list_folder();
    fixture_write("b", bytes_of(""));
    fixture_write("Z/inner", bytes_of(""));
    fixture_write(".a", bytes_of(""));
    FolderListing full = list_folder();
    cr_assert(empty.count == 0 && full.count == 3 && empty.hash != full.hash);
    cr_assert(full.names[0][0] == '.' && full.names[1][0] == 'Z' && full.names[2][0] == 'b');
    fixture_write("b", bytes_of("other content"));
    cr_assert_eq(list_folder().hash, full.hash);
    cr_assert_not(folder_list(job, job->arena, fixture_path("b"), &full));
    assert_error("b: cannot list the folder");
}

Test(file, folders_are_made_to_any_depth_but_not_over_a_file) {
    assert_ok(folder_create(job, fixture_path("a/b//c/")));
    assert_ok(file_write(job, fixture_path("a/b/c/d"), bytes_of("x")));
    cr_assert_not(folder_create(job, fixture_path("a/b/c/d/e")));
    assert_error("cannot create the folder: Not a directory");
}

Test(file, writing_replaces_a_file_and_leaves_a_link_a_link) {
    fixture_write("real", bytes_of("old and long"));
    cr_assert_eq(symlink("real", fixture_path("link")), 0);
    assert_ok(file_write(job, fixture_path("link"), bytes_of("new")));
    cr_assert_str_eq(content("real"), "new");
    cr_assert_eq(list_folder().count, 2);
}

Test(file, if_one_write_fails_nothing_is_replaced) {
    OutputFile files[] = {{fixture_write("kept", bytes_of("old")), bytes_of("new")},
                          {fixture_path("absent/b"), bytes_of("new")}};
    cr_assert_not(files_write(job, files, 2));
    assert_error("absent/b: cannot write: No such file");
    files[1].path = fixture_path("");
    cr_assert_not(files_write(job, files, 2));
    assert_error("it is a folder");
    cr_assert_str_eq(content("kept"), "old");
    cr_assert_eq(list_folder().count, 1);
}

Test(file, a_write_that_runs_out_of_room_leaves_the_old_file) {
    const char *path = fixture_write("kept", bytes_of("old"));
    struct rlimit before;
    cr_assert_eq(getrlimit(RLIMIT_FSIZE, &before), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max});
    bool is_written = file_write(job, path, bytes_of("too much"));
    setrlimit(RLIMIT_FSIZE, &before);
    cr_assert_not(is_written);
    assert_error("kept: cannot write: File too large");
    cr_assert_str_eq(content("kept"), "old");
    cr_assert_eq(list_folder().count, 1);
}

Test(file, an_input_is_not_replaced_under_any_name) {
    Bytes bytes;
    assert_ok(file_read(job, job->arena, fixture_write("in", bytes_of("old")), 9, &bytes));
    assert_ok(file_write(job, fixture_write("other", bytes), bytes));
    cr_assert_eq(link(fixture_path("in"), fixture_path("alias")), 0);
    cr_assert_not(file_write(job, fixture_path("alias"), bytes_of("new")));
    assert_error("alias: cannot write: it is also an input");
}

Test(file, a_pipe_is_written_to_directly) {
    const char *path = fixture_path("pipe");
    cr_assert_eq(mkfifo(path, 0666), 0);
    int reader = open(path, O_RDONLY | O_NONBLOCK);
    assert_ok(file_write(job, path, bytes_of("through")));
    char received[16] = "";
    cr_assert_eq(read(reader, received, sizeof received - 1), 7);
    cr_assert_str_eq(received, "through");
    close(reader);
}

Test(file, a_dash_is_standard_output) {
    cr_redirect_stdout();
    assert_ok(file_write(job, "-", bytes_of("out")));
    cr_assert_stdout_eq_str("out");
}
