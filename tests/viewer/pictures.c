/* Holds the example viewer's pictures against those of `mbjtool render`. Each kind of picture also
 * has a wrong twin that must fail. */
#include "base/buffer.h"
#include "viewer/programs.h"

#include <stdlib.h>
#include <string.h>

TestSuite(viewer, .init = fixture_start, .fini = fixture_finish);

/* Blocks of pixels are compared, as only `render` smooths edges. The viewer's plain background is
 * within MOST_DIFFERENCE of the gradient that `render` paints. */
enum { BLOCK = 5, MOST_DIFFERENCE = 32, MOST_WRONG_BLOCKS = 10 };

/* From just below the floor, where the shadow that only `render` draws cannot be seen. */
#define AT_THE_SQUIRE "--eye 60,-2,104 --yaw 30 --pitch -14 "
#define AT_THE_FENCE "--eye 35,-2,120 --yaw 0 --pitch -9 "
#define MD2 "md2conv \"$SAMPLES/squire.md2\" --weapon \"$SAMPLES/sword.md2\" "
#define BOTH_SKINS "--skin \"$SAMPLES/squire.pcx\" --skin \"$SAMPLES/red.png\" "
#define MS3D "ms3dconv \"$SAMPLES/squire.ms3d\" "
#define LEVEL "trextract \"$SAMPLES/overlap.phd\" "
#define IN_THE_ROOM "--room 0 --eye -5400,900,2100 --yaw -160 --pitch 10 "

static bool is_block_wrong(const Image *a, const Image *b, size_t left, size_t top) {
    for (size_t channel = 0; channel < 3; channel++) {
        int difference = 0;
        for (size_t i = 0; i < (size_t)BLOCK * BLOCK; i++) {
            size_t at = 4 * ((top + i / BLOCK) * a->width + left + i % BLOCK) + channel;
            difference += a->rgba[at] - b->rgba[at];
        }
        if (abs(difference) > MOST_DIFFERENCE * BLOCK * BLOCK) {
            return true;
        }
    }
    return false;
}

static int wrong_blocks(void) {
    Image rendered = read_picture("render.png");
    Image viewed = read_picture("view.bmp");
    cr_assert(rendered.width == viewed.width && rendered.height == viewed.height);
    int count = 0;
    for (size_t top = 0; top + BLOCK <= viewed.height; top += BLOCK) {
        for (size_t left = 0; left + BLOCK <= viewed.width; left += BLOCK) {
            count += is_block_wrong(&rendered, &viewed, left, top);
        }
    }
    cr_log_info("%d blocks differ", count);
    return count;
}

/* Returns the viewer's status line. */
static const char *assert_matches(const char *arguments) {
    const char *status = view(arguments);
    int count = wrong_blocks();
    cr_assert_leq(count, MOST_WRONG_BLOCKS, "%s: %d blocks differ", arguments, count);
    return status;
}

static void assert_differs(const char *arguments) {
    view(arguments);
    int count = wrong_blocks();
    cr_assert_gt(count, 3 * MOST_WRONG_BLOCKS, "%s: only %d blocks differ", arguments, count);
}

Test(viewer, blends_key_frames_and_wears_skins) {
    convert(MD2 BOTH_SKINS);
    render(AT_THE_SQUIRE "--clip run --frame 2.5 --skin red");
    assert_matches(AT_THE_SQUIRE "--clip run --frame 2.5 --skin red");
    assert_differs(AT_THE_SQUIRE "--clip run --frame 2.25 --skin red");
    assert_differs(AT_THE_SQUIRE "--clip run --frame 2.5");
}

Test(viewer, skins_on_the_gpu) {
    convert(MS3D "--max-joints 6");
    render(AT_THE_SQUIRE "--clip jump --frame 1.5");
    cr_assert(strstr(assert_matches(AT_THE_SQUIRE "--clip jump --frame 1.5"), "GPU"));
    assert_differs(AT_THE_SQUIRE "--clip jump --frame 1.75");
}

/* MilkShape ASCII: a row of triangles, each of which rises on a joint of its own. */
static void write_fence(int joint_count) {
    Buffer text = {.arena = job->arena};
    buffer_printf(&text, "// MilkShape 3D ASCII\nFrames: 2\nFrame: 1\nMeshes: 1\n");
    buffer_printf(&text, "\"fence\" 0 -1\n%d\n", 3 * joint_count);
    for (int j = 0; j < joint_count; j++) {
        buffer_printf(&text, "0 %d 0 0 0 0 %d\n0 %d 0 0 0 0 %d\n0 %d 20 0 0 0 %d\n", j, j, j + 1, j,
                      j, j);
    }
    buffer_printf(&text, "1\n0 0 1\n%d\n", joint_count);
    for (int j = 0; j < joint_count; j++) {
        buffer_printf(&text, "0 %d %d %d 0 0 0 1\n", 3 * j, 3 * j + 1, 3 * j + 2);
    }
    buffer_printf(&text, "Materials: 0\nBones: %d\n", joint_count);
    for (int j = 0; j < joint_count; j++) {
        buffer_printf(&text, "\"post%d\"\n\"\"\n0 0 0 0 0 0 0\n2\n1 0 0 0\n2 0 %d 0\n0\n", j,
                      j / 4);
    }
    fixture_write("fence.txt", buffer_bytes(&text));
}

Test(viewer, skins_on_the_cpu_if_a_part_has_too_many_joints) {
    write_fence(70);
    convert("ms3dconv fence.txt");
    render(AT_THE_FENCE "--clip all --frame 0.5");
    cr_assert(strstr(assert_matches(AT_THE_FENCE "--clip all --frame 0.5"), "CPU"));
    assert_differs(AT_THE_FENCE "--clip all --frame 0.75");

    convert("ms3dconv fence.txt --max-joints 32");
    cr_assert(strstr(assert_matches(AT_THE_FENCE "--clip all --frame 0.5"), "GPU"));
}

Test(viewer, takes_each_kind_of_texture) {
    const char *commands[] = {MS3D "--texture-format etc1 --mipmaps",
                              MS3D "--texture-format rgb565", MS3D "--texture-format palette"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        convert(commands[i]);
        render(AT_THE_SQUIRE "--clip wave --frame 4");
        assert_matches(AT_THE_SQUIRE "--clip wave --frame 4");
    }
    convert(MS3D);
    cr_assert(
        strstr(assert_matches(AT_THE_SQUIRE "--clip wave --frame 4 --compression etc2"), "0x9274"));
    convert(MS3D "--texture-format png");
    cr_assert(strstr(view(""), "cannot take the format"));
}

Test(viewer, draws_a_coarser_level_from_further_away) {
    convert(MD2 "--lods 25% --fast");
    cr_assert(strstr(view(AT_THE_SQUIRE), "detail 0"));
    cr_assert(strstr(view("--eye 0,0,20000"), "detail 1"));
}

Test(viewer, shows_a_level_through_its_portals) {
    convert(LEVEL);
    render(IN_THE_ROOM);
    cr_assert(strstr(assert_matches(IN_THE_ROOM), "2 of"));
    assert_differs(IN_THE_ROOM "--pitch 13");
    convert(LEVEL "--compact");
    assert_matches(IN_THE_ROOM);
}

Test(viewer, names_what_is_wrong) {
    cr_assert(strstr(run("mbj-viewer", "missing.mbj", false), "missing.mbj"));
    cr_assert(strstr(run("mbj-viewer", "\"$SAMPLES/squire.md2\"", false), "squire.md2"));
    cr_assert(strstr(run("mbj-viewer", "a.mbj --eye 1,2", false), "usage"));
    cr_assert(strstr(run("mbj-viewer", "a.mbj --compression dxt", false), "usage"));
    convert(MS3D);
    cr_assert(strstr(run("mbj-viewer", "a.mbj --clip fly", false), "fly"));
}
