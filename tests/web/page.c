/* What a page holds. The scripts beside this play it in a browser. */
#include "formats/export.h"
#include "support/fixture.h"
#include "web_player.h"

#include <string.h>

TestSuite(page, .init = fixture_start, .fini = fixture_finish);

Test(page, holds_the_file_and_a_title_that_stays_text_or_says_what_the_build_lacks) {
    Outputs output;
    bool is_made = export_page(job, bytes_of("MBJ"), "a/<b>&\1.html", &output);
    if (web_player_wasm_size == 0) {
        cr_assert(!is_made && output.count == 0);
        assert_error("clang and lld");
        return;
    }
    assert_ok(is_made);
    cr_assert_eq(output.count, 1);
    Bytes bytes = output.files[0].bytes;
    cr_assert_lt(bytes.size, 120 * 1024, "a character of 60 KB must fit a page of 200 KB");
    const char *text = arena_strndup(job->arena, (const char *)bytes.data, bytes.size);
    cr_assert(strstr(text, "<title>&#60;b&#62;&#38;?</title>"));
    /* From Python: base64.b64encode(zlib.compress(b"MBJ", 9)) */
    cr_assert(strstr(text, "<script id=\"file\" type=\"text/plain\">eNrzdfICAAG4ANo=</script>"));
}

Test(page, the_script_cannot_end_its_element) {
    cr_assert_null(strstr((const char *)web_player_script, "</"));
    cr_assert_null(strstr((const char *)web_player_script, "<!--"));
}
