/* A damaged file gives a picture or an error that names it, and nothing worse. */
#include "scene.h"

#include "texture/texture.h"

TestSuite(damage, .init = fixture_start, .fini = fixture_finish);

static void draw_damaged(const char *sample, const PreviewOptions *choices, size_t choice_count) {
    read_sample(sample);
    /* Small textures leave most of the damage to what matters. */
    assert_ok(textures_pack_sheets(job, &scene, &(TextureOptions){0}));
    for (uint32_t t = 0; t < scene.texture_count; t++) {
        scene.textures[t].image.width = scene.textures[t].image.height = 2;
    }
    Bytes whole = pack_scene();
    random_seed(5);
    int drawn = 0;
    int refused = 0;
    for (size_t round = 0; round < 300; round++) {
        ArenaMark mark = arena_mark(job->arena);
        uint8_t *bytes = ARENA_COPY(job->arena, uint8_t, whole.data, whole.size);
        for (int i = 0; i < 4; i++) {
            bytes[random_below((uint32_t)whole.size)] = (uint8_t)random_below(256);
        }
        PreviewOptions options = choices[round % choice_count];
        options.width = options.height = PREVIEW_LEAST_SIDE;
        Image picture;
        if (try_drawing((Bytes){bytes, whole.size}, options, &picture)) {
            drawn++;
        } else {
            assert_error("scene.mbj: ");
            refused++;
        }
        arena_rewind(job->arena, mark);
    }
    cr_assert(drawn > 0 && refused > 0, "%d drawn, %d refused", drawn, refused);
}

static const PreviewOptions FOR_MODELS[] = {
    {.shows_skeleton = true}, {.clip = "run", .frame = 1.5F}, {.view = VIEW_LODS}};

Test(damage, to_vertex_animation) {
    draw_damaged("squire.md2", FOR_MODELS, COUNT_OF(FOR_MODELS));
}

Test(damage, to_a_skeleton) {
    draw_damaged("squire.ms3d", FOR_MODELS, COUNT_OF(FOR_MODELS));
}

Test(damage, to_a_level) {
    const PreviewOptions choices[] = {{.view = VIEW_SINGLE},
                                      {.view = VIEW_ROOM},
                                      {.view = VIEW_ROOM, .room = 3},
                                      {.view = VIEW_CLIPS, .model = "object_0"}};
    draw_damaged("overlap.phd", choices, COUNT_OF(choices));
}
