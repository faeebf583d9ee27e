/* Where a batch may find textures, and that it notices when the search would end otherwise. */
#include "commands/harness.h"
#include "sources/sources.h"

TestSuite(textures, .init = harness_start, .fini = fixture_finish);

static void write_md2(const char *path, const char *skins) {
    Buffer file = md2_bytes((Md2Source){.skins = skins});
    fixture_write(path, buffer_bytes(&file));
}

/* Runs a batch, after which out/a/b/tris.mbj must be as if it had been given `image`, or none. */
static void assert_wears(const char *command, const char *image) {
    assert_ok(run("mbjtool %s -o out --depfile d", command));
    assert_ok(run("md2conv in/a/b/tris.md2 -o wanted.mbj %s %s", image ? "--skin" : "--no-textures",
                  image ? image : ""));
    cr_assert(are_same_files("out/a/b/tris.mbj", "wanted.mbj"), "%s", image ? image : "bare");
}

Test(textures, an_image_that_arrives_where_it_would_win_is_noticed) {
    const char *const images[] = {
        "in/skin.png",           "in/a/b/spare.png", "in/a/skin.png",
        "in/a/b/tris.png",       "in/a/hide.png",    "in/textures/big/hide.png",
        "in/a/b/art/hide.png",   "in/a/b/hide.png",  "in/baseq2/models/orc/hide.png",
        "in/Models/orc/hide.png"};
    write_md2("in/a/b/tris.md2", "models/orc/hide.pcx");
    write_text("in/textures/big/readme.txt", "");
    write_text("in/Models/orc/readme.txt", "");
    assert_wears("convert in", NULL);
    for (uint32_t i = 0; i < COUNT_OF(images); i++) {
        assert_wears("convert in", write_image(images[i], 4U << (i % 4)));
    }
}

Test(textures, a_neighbour_counts_whether_or_not_it_is_converted) {
    write_md2("in/a/b/tris.md2", NULL);
    const char *image = write_image("in/a/b/gun.png", 4);
    write_text("in/m.json", "{\"assets\": [\"a/b/tris.md2\"]}");
    assert_wears("build in/m.json", image);
    write_md2("in/a/b/other.md2", "gun.pcx");
    assert_wears("build in/m.json", NULL);
    assert_lacks(read_text("d"), "other.md2");
    assert_lacks(read_text("d"), "*");
    assert_wears("convert in", NULL);
    write_md2("in/a/b/other.md2", "axe.pcx");
    assert_wears("build in/m.json", image);
    assert_ok(run("mbjtool build in/m.json -o out"));
    assert_holds(printed(), "0 converted, 1 unchanged");
}

Test(textures, only_the_folders_that_led_to_the_model_are_searched) {
    write_md2("in/a/b/tris.md2", "art/hide.pcx");
    const char *image = write_image("in/art/hide.png", 4);
    write_md2("in/art/other.md2", NULL);
    const char *const manifest = "{\"assets\": [{\"input\": \"../in/%s\", \"output\": \"%s\"}]}";
    write_text("job/file.json", arena_printf(job->arena, manifest, "a/b/tris.md2", "a/b"));
    write_text("job/pattern.json", arena_printf(job->arena, manifest, "**/tris.md2", "."));
    write_text("in/m.json", "{\"assets\": [\"a/b/tris.md2\"]}");
    assert_wears("build in/m.json", image);
    assert_wears("build job/file.json", NULL);
    assert_wears("build job/pattern.json", image);
    assert_ok(run("mbjtool convert in/a/b/tris.md2 in/art -o both"));
    assert_holds(printed(), "\"art/hide.pcx\" was not found");
}
