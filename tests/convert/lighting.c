/* Whether a part is lit does not depend on the normals that a file keeps. */
#include "commands/harness.h"

#include "base/cursor.h"

TestSuite(lighting, .init = harness_start, .fini = fixture_finish);

/* How many of the materials of a model in a.mbj are exported as unlit, as a share. */
static double unlit_share(const char *model) {
    enum { JSON_SIZE_AT = 12, JSON_AT = 20 };
    assert_ok(run("mbjtool export a.mbj --model %s -o a.glb", model));
    Bytes glb = read_bytes("a.glb");
    Cursor header = cursor_over(glb);
    cursor_skip(&header, JSON_SIZE_AT);
    write_text("a.json", arena_printf(job->arena, "%.*s", (int)cursor_u32(&header),
                                      (const char *)glb.data + JSON_AT));
    const cJSON *materials = json_member(read_json("a.json"), "materials");
    double unlit = 0;
    for (const cJSON *material = materials->child; material; material = material->next) {
        unlit += json_member(json_member(material, "extensions"), "KHR_materials_unlit") != NULL;
    }
    return unlit / cJSON_GetArraySize(materials);
}

Test(lighting, baked_meshes_stay_unlit_and_others_lit) {
    const char *const options[] = {"", "--normals derive", "--normals none"};
    for (int i = 0; i < 3; i++) {
        assert_ok(run("trextract samples/level1.phd -o a.mbj %s", options[i]));
        cr_assert_eq(unlit_share("room_0"), 1, "%s", options[i]);
        cr_assert_eq(unlit_share("static_7"), 1, "%s", options[i]);
        cr_assert_eq(unlit_share("object_0"), 0, "%s", options[i]);
    }
}

Test(lighting, a_character_without_normals_is_lit) {
    assert_ok(run("ms3dconv samples/squire.ms3d --normals none --no-textures -o a.mbj"));
    cr_assert_eq(unlit_share("squire"), 0);
}

Test(lighting, a_colored_mesh_without_normals_is_lit) {
    write_text("red.obj", "v 0 0 0 1 0 0\nv 4 0 0 1 0 0\nv 0 2 0 1 0 0\nf 1 2 3\n");
    assert_ok(run("mbjtool convert red.obj --normals none -o a.mbj"));
    cr_assert_eq(unlit_share("red"), 0);
}
