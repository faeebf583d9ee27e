/* The squire's files, read back and held against each other. */
#include "base/file.h"
#include "base/path.h"
#include "formats/gltf/read/read.h"
#include "formats/md2/md2.h"
#include "formats/ms3d/ms3d.h"
#include "formats/obj/obj.h"
#include "model/pose.h"
#include "support/fixture.h"

#include <stdlib.h>
#include <string.h>

TestSuite(squire, .init = fixture_start, .fini = fixture_finish);

typedef bool Reader(Job *, const char *, Bytes, const ReadOptions *, Asset *);

static Asset read_sample(Reader *reader, const char *name, ReadOptions options) {
    const char *path = path_join(job->arena, SAMPLES_DIR, name);
    Bytes bytes;
    Asset asset;
    assert_ok(file_read(job, job->arena, path, LIMIT_FILE_BYTES, &bytes));
    assert_ok(reader(job, path, bytes, &options, &asset));
    cr_assert_eq(job->warning_count, 0, "%s", job->warnings[0]);
    return asset;
}

/* The furthest that a corner of `part` lies from the same corner of `whole`. */
static float distance_between(const Model *part, Moment part_moment, const Model *whole,
                              Moment whole_moment) {
    Poser part_poser = poser_create(job->arena, part);
    Poser whole_poser = poser_create(job->arena, whole);
    const Vec3 *part_points = poser_pose(&part_poser, part_moment);
    const Vec3 *whole_points = poser_pose(&whole_poser, whole_moment);
    cr_assert_leq(part->lods[0].triangle_count, whole->lods[0].triangle_count);
    float furthest = 0;
    for (uint32_t c = 0; c < 3 * part->lods[0].triangle_count; c++) {
        const Corner *a = &part->lods[0].triangles[c / 3].corners[c % 3];
        const Corner *b = &whole->lods[0].triangles[c / 3].corners[c % 3];
        cr_assert(fabsf(a->uv.u - b->uv.u) < 1e-5F && fabsf(a->uv.v - b->uv.v) < 1e-5F);
        furthest =
            max_float(furthest, vec3_distance(part_points[a->point], whole_points[b->point]));
    }
    return furthest;
}

static const Clip *find_clip(const Model *model, const char *name) {
    for (uint32_t c = 0; c < model->clip_count; c++) {
        if (strcmp(model->clips[c].name, name) == 0) {
            return &model->clips[c];
        }
    }
    cr_assert_fail("no clip named %s", name);
    return model->clips;
}

Test(squire, md2_and_ms3d_agree_at_every_frame) {
    const Model *keyed = read_sample(md2_read, "squire.md2", (ReadOptions){0}).models;
    const Model *skinned = read_sample(ms3d_read, "squire.ms3d", (ReadOptions){0}).models;
    cr_assert_eq(keyed->clip_count, 5);
    for (const Clip *clip = keyed->clips; clip < keyed->clips + keyed->clip_count; clip++) {
        const Clip *twin = find_clip(skinned, clip->name);
        for (int32_t f = 0; f < (int32_t)clip->frame_count; f++) {
            /* MD2 rounds to 1/255 of a box of about 55 units. */
            cr_assert_lt(distance_between(keyed, (Moment){0, (float)(clip->first_frame + f)},
                                          skinned, (Moment){0, (float)(twin->first_frame + f)}),
                         0.2F);
        }
    }
}

/* The sword hangs within the skeleton, so its triangles come before the body's. */
static void put_first_part_last(Lod *lod) {
    const Triangle *old = ARENA_COPY(job->arena, Triangle, lod->triangles, lod->triangle_count);
    uint32_t first = 0;
    while (old[first].part == 0) {
        first++;
    }
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        lod->triangles[t] = old[(first + t) % lod->triangle_count];
    }
}

Test(squire, glb_and_ms3d_agree_at_every_key) {
    Model *glb = read_sample(gltf_read, "squire.glb", (ReadOptions){0}).models;
    const Model *ms3d = read_sample(ms3d_read, "squire.ms3d", (ReadOptions){0}).models;
    cr_assert(glb->clip_count == 5 && glb->skin_count == 2);
    put_first_part_last(glb->lods);
    for (const Clip *clip = glb->clips; clip < glb->clips + glb->clip_count; clip++) {
        const Clip *twin = find_clip(ms3d, clip->name);
        cr_assert(clip->fps == 30 && clip->frame_count - 1 == 3 * (twin->frame_count - 1));
        for (int32_t f = 0; f < (int32_t)twin->frame_count; f++) {
            cr_assert_lt(distance_between(glb, (Moment){(int32_t)clip->timeline, (float)(3 * f)},
                                          ms3d, (Moment){0, (float)(twin->first_frame + f)}),
                         1e-3F);
        }
    }
}

Test(squire, the_text_formats_have_the_same_mesh_and_clips) {
    ReadOptions listed = {.clips = SAMPLES_DIR "/squire-clips.txt"};
    const Model *binary = read_sample(ms3d_read, "squire.ms3d", (ReadOptions){0}).models;
    const Model *text = read_sample(ms3d_read, "squire.txt", listed).models;
    const Model *still = read_sample(obj_read, "squire.obj", (ReadOptions){0}).models;
    cr_assert_lt(distance_between(binary, MOMENT_REST, text, MOMENT_REST), 1e-4F);
    cr_assert_lt(distance_between(binary, MOMENT_REST, still, MOMENT_REST), 1e-4F);
    for (const Clip *clip = binary->clips; clip < binary->clips + binary->clip_count; clip++) {
        const Clip *twin = find_clip(text, clip->name);
        cr_assert(twin->first_frame == clip->first_frame && twin->frame_count == clip->frame_count);
    }
}

Test(squire, the_pcx_skin_is_close_to_the_png) {
    Image pcx = read_sample(md2_read, "squire.md2", (ReadOptions){0}).textures[0].image;
    Image png = read_sample(ms3d_read, "squire.ms3d", (ReadOptions){0}).textures[0].image;
    cr_assert(pcx.width == png.width && pcx.height == png.height);
    size_t count = (size_t)4 * png.width * png.height;
    size_t difference = 0;
    for (size_t i = 0; i < count; i++) {
        difference += (size_t)abs(pcx.rgba[i] - png.rgba[i]);
    }
    cr_assert_lt(difference, 3 * count);
}
