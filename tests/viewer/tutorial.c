/* Follows docs/tutorial.md. */
#include "viewer/programs.h"

#include <stdlib.h>
#include <string.h>

TestSuite(tutorial, .init = fixture_start, .fini = fixture_finish);

enum { PIXELS = 640 * 480 };

static long figure_after(const char *text, const char *word) {
    const char *found = strstr(text, word);
    cr_assert_not_null(found, "%s", text);
    return strtol(found + strlen(word), NULL, 10);
}

Test(tutorial, the_hero_runs_from_either_source) {
    const char *commands[] = {"mbjtool convert \"$SAMPLES/squire.glb\"",
                              "md2conv \"$SAMPLES/squire.md2\" --weapon \"$SAMPLES/sword.md2\""};
    for (size_t c = 0; c < COUNT_OF(commands); c++) {
        run(commands[c], "--compact -o hero.mbj", true);
        const char *seen = run("../tests/bin/tutorial", "", true);
        long drawn = figure_after(seen, "drawn ");
        cr_assert(drawn > PIXELS / 50 && drawn < PIXELS / 2, "%s", seen);
        cr_assert_gt(figure_after(seen, "changed "), drawn / 4, "%s", seen);
    }
}

Test(tutorial, a_missing_clip_is_named) {
    run("mbjtool convert \"$SAMPLES/squire.glb\"", "--only-clips wave --no-textures -o hero.mbj",
        true);
    cr_assert_not_null(strstr(run("../tests/bin/tutorial", "", false), "run"));
}
