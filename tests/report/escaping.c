#include "commands/harness.h"

#include "report/depfile.h"
#include "report/page.h"

TestSuite(escaping, .init = harness_start, .fini = fixture_finish);

#define HOSTILE "<script>\"'&*\\\x1B[2J\xFF"

static bool write_rule(const char *target, const char *input, const char **text) {
    Buffer out = {.arena = job->arena};
    JobInput inputs[] = {{.path = input}, {.path = "folder", .is_folder = true}};
    bool is_written = depfile_write(job, "d", target, inputs, COUNT_OF(inputs), &out);
    *text = buffer_text(&out);
    return is_written;
}

static void assert_harmless(const char *text) {
    for (const char *letter = text; *letter; letter++) {
        cr_assert(*letter == '\n' || *letter == '\t' || (*letter >= ' ' && *letter < 0x7F), "%s",
                  text);
    }
}

Test(escaping, depfile) {
    const char *text;
    assert_ok(write_rule("a b", "$x #y:z\\ w", &text));
    cr_assert_str_eq(text, "a\\ b: \\\n $$x\\ \\#y\\:z\\\\\\ w\n$$x\\ \\#y\\:z\\\\\\ w:\n");
    assert_ok(write_rule("a", ".IGNORE", &text));
    cr_assert_str_eq(text, "a: \\\n .IGNORE\n");
    assert_ok(write_rule("a", "b&", &text));
    cr_assert_str_eq(text, "a: \\\n b&\n");
    assert_ok(write_rule("5%", "6%", &text));
    cr_assert_str_eq(text, "5\\%: \\\n 6%\n");
}

Test(escaping, a_depfile_refuses_what_make_would_take_for_more_than_a_name) {
    static const char *const names[] = {"a;b", "a=b", "a|b", "a\nb", "a\tb", "a\\", "lib(x)", ""};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text;
        cr_assert_not(write_rule("out", names[i], &text));
        assert_error("d: a depfile cannot name");
        cr_assert_not(write_rule(names[i], "in", &text));
        assert_error("d: a depfile cannot name");
    }
}

Test(escaping, pictures_are_base64) {
    static const char *const cases[][2] = {
        {"f", ",Zg==\""}, {"fo", ",Zm8=\""}, {"foobar", ",Zm9vYmFy\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer page = {.arena = job->arena};
        page_write(&page, &(PageEntry){json_create(job->arena).node, bytes_of(cases[i][0])}, 1);
        assert_holds(buffer_text(&page), cases[i][1]);
    }
}

Test(escaping, hostile_file_names_stay_text) {
    write_text("in/" HOSTILE ".obj", "mtllib </p><script>\n" TRIANGLE_OBJ);
    write_text("in/bad" HOSTILE ".md2", "");
    cr_assert_not(run("mbjtool convert in -o out --report r.html"));
    assert_harmless(printed());
    assert_harmless(job->error.text);
    assert_harmless(read_text("r.html"));
    assert_lacks(read_text("r.html"), "<script");
    assert_holds(read_text("r.html"), "&#60;script&#62;&#34;&#39;&#38;");
    cr_assert_not(run("mbjtool convert in -o out --report r.json"));
    cr_assert_str_eq(json_get_text(item_of(read_json("r.json"), "assets", 0), "input"),
                     "in/<script>\"'&*\\?[2J?.obj");
    cr_assert_eq(json_get_number(read_json("r.json"), "unchanged"), 1);
    assert_ok(run("mbjtool convert in/%s.obj -o %s.h --report r.html", HOSTILE, HOSTILE));
    assert_harmless(printed());
    assert_lacks(read_text(HOSTILE ".h"), "<script");
}
