#include "base/text.h"
#include "base/lines.h"
#include "base/path.h"
#include "support/fixture.h"

TestSuite(text, .init = fixture_start, .fini = fixture_finish);

#define BYTES(literal) ((Bytes){(const uint8_t *)(literal), sizeof(literal) - 1})
#define assert_decodes(literal, expected)                                                          \
    cr_assert_str_eq(text_decode(job->arena, BYTES(literal)), expected)

Test(text, utf8_loses_its_mark_and_gets_one_kind_of_line_end) {
    assert_decodes("", "");
    assert_decodes("\xEF\xBB\xBF\u00E9\r\n\u20AC\r\U0001F600\n", "\u00E9\n\u20AC\n\U0001F600\n");
    assert_decodes("a long line\0with a NUL", "a long line with a NUL");
}

Test(text, utf16_needs_no_mark) {
    assert_decodes("\xFF\xFE\xE9\0\r\0\n\0\x3D\xD8\0\xDE", "\u00E9\n\U0001F600");
    assert_decodes("\xFE\xFF\x8D\x70\x8D\x70", "\u8D70\u8D70");
    assert_decodes("r\0u\0n\0", "run");
    assert_decodes("\0r\0u\0n\0", "run");
    assert_decodes("\xFF\xFE\0\xDEr\0\x3D\xD8", "\uFFFDr\uFFFD");
    cr_assert(text_is_unicode(BYTES("\xFE\xFF\0r")) && text_is_unicode(BYTES("\xFF\xFEr\0")));
}

Test(text, whatever_is_not_utf8_is_windows_1252) {
    assert_decodes("\x80 \xE9 \x81", "\u20AC \u00E9 \uFFFD");
    assert_decodes("\xC0\xAF", "\u00C0\u00AF");                     /* overlong */
    assert_decodes("\xED\xA0\xA1", "\u00ED\u00A0\u00A1");           /* a surrogate */
    assert_decodes("\xF4\xA1\xA1\xA1", "\u00F4\u00A1\u00A1\u00A1"); /* beyond Unicode */
    assert_decodes("\xE2\xA1", "\u00E2\u00A1");                     /* cut short */
    assert_decodes("\xFC", "\u00FC");
    cr_assert(text_is_unicode(BYTES("\u00E9")) && !text_is_unicode(BYTES("\xE9")));
}

Test(text, a_field_ends_at_its_nul_or_its_end) {
    cr_assert_str_eq(text_from_field(job->arena, BYTES("\u00E9\t\0\xFF")), "\u00E9?");
    cr_assert_str_eq(text_from_field(job->arena, (Bytes){BYTES("\xE9xyz").data, 2}), "\u00E9x");
    cr_assert_str_eq(text_from_field(job->arena, (Bytes){0}), "");
}

Test(text, nothing_printable_can_steer_a_terminal) {
    cr_assert_str_eq(text_printable(job->arena, "\x1B[\x7F\xC2\x9B\x9B\u00E9\xC3"), "?[???\u00E9?");
}

Test(text, lines_are_cut_and_trimmed_in_place) {
    char text[] = " \ta b\r\n\n  \nlast";
    char *rest = text;
    const char *const lines[] = {"a b", "", "", "last"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        cr_assert_str_eq(text_trim(text_next_line(&rest)), lines[i]);
    }
    cr_assert_null(text_next_line(&rest));
}

Test(text, a_file_gives_its_lines_one_at_a_time) {
    const Bytes files[] = {
        BYTES("\xEF\xBB\xBF \u010A\r\n\rb\0c\n\xE9"),
        BYTES("\xFF\xFE\x0A\x01\r\0\n\0\r\0b\0\0\0c\0\n\0\xE9\0?"),
        BYTES("\xFE\xFF\x01\x0A\0\r\0\n\0\r\0b\0\0\0c\0\n\0\xE9\0\n"),
    };
    const char *const expected[] = {"\u010A", "", "b c", "\u00E9"};
    for (size_t f = 0; f < COUNT_OF(files); f++) {
        Lines lines = lines_over(job, "a.txt", files[f]);
        for (size_t i = 0; i < COUNT_OF(expected); i++) {
            cr_assert_str_eq(lines_next(&lines), expected[i], "file %zu, line %zu", f, i + 1);
        }
        cr_assert(lines_next(&lines) == NULL && lines.number == COUNT_OF(expected));
    }
}

Test(text, only_ascii_letters_fold) {
    cr_assert(text_equal_fold("Skin.PCX", "skin.pcx") && text_equal_fold("", ""));
    cr_assert_not(text_equal_fold("skin", "skins") || text_equal_fold("skins", "skin"));
    cr_assert_not(text_equal_fold("[", "{") || text_equal_fold("\u00C9", "\u00E9"));
}

Test(text, a_path_has_a_folder_a_name_a_stem_and_an_extension) {
    static const char *const paths[][5] = {
        {"a/b/c.tar.gz", "a/b", "c.tar.gz", "c.tar", ".gz"},
        {"c", ".", "c", "c", ""},
        {"/c.", "/", "c.", "c", "."},
        {"a.d/.hidden", "a.d", ".hidden", ".hidden", ""},
        {"a/", "a", "", "", ""},
    };
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        cr_assert_str_eq(path_folder(job->arena, paths[i][0]), paths[i][1]);
        cr_assert_str_eq(path_name(paths[i][0]), paths[i][2]);
        cr_assert_str_eq(path_stem(job->arena, paths[i][0]), paths[i][3]);
        cr_assert_str_eq(path_extension(paths[i][0]), paths[i][4]);
    }
    cr_assert(path_has_extension("a.MD2", ".md2") && !path_has_extension("a.md2/b", ".md2"));
}

Test(text, paths_join_with_one_slash) {
    static const char *const joins[][3] = {
        {"a", "b", "a/b"}, {"a/", "b", "a/b"}, {".", "b", "b"}, {"", "b", "b"}, {"a", "/b", "/b"}};
    for (size_t i = 0; i < COUNT_OF(joins); i++) {
        cr_assert_str_eq(path_join(job->arena, joins[i][0], joins[i][1]), joins[i][2]);
    }
}

Test(text, a_safe_name_is_one_plain_component) {
    static const char *const names[][2] = {{"../../etc", "_._.._etc"},
                                           {"", "_"},
                                           {"-rf", "_rf"},
                                           {"C:\\a b\n\u00E9", "C__a_b_\u00E9"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cr_assert_str_eq(path_safe_name(job->arena, names[i][0]), names[i][1]);
    }
    const char *cut_inside_a_letter = arena_printf(job->arena, "%0119d\u00E9", 0);
    cr_assert_str_eq(path_safe_name(job->arena, cut_inside_a_letter) + 118, "0_");
}
