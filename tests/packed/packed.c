#include "packed/packed.h"

#include <string.h>

Played play_asset(const Asset *asset, PackOptions options) {
    Played played = {0};
    assert_ok(asset_check(job, asset));
    assert_ok(pack_asset(job, asset, &options, &played.packed));
    Bytes file = played.packed.file;
    played.bytes = ARENA_COPY(job->arena, uint8_t, file.data, file.size);
    assert_ok(unpack_open(job, "made.mbj", (Bytes){played.bytes, file.size}, &played.file));
    LoadedModel loaded;
    assert_ok(unpack_load_model(job, job->arena, "made.mbj", &played.file, 0, &loaded));
    played.model = loaded.model;
    played.player = loaded.player;
    played.pose = loaded.pose;
    return played;
}

Played play_model(Model model) {
    Asset asset = asset_of(model);
    return play_asset(&asset, (PackOptions){0});
}

mbj_pose *new_pose(const mbj_model *model) {
    size_t bytes = mbj_pose_bytes(model);
    return mbj_init_pose(model, arena_alloc(job->arena, bytes, 1), bytes);
}

int32_t to_units(const mbj_model *model, double length) {
    return (int32_t)lround(ldexp(length, -model->exponent));
}

double from_units(const mbj_model *model, int32_t units) {
    return ldexp(units, model->exponent);
}

uint32_t vertex_at(const mbj_model *model, float u, float v) {
    for (const mbj_part *part = model->parts; part < model->parts + model->part_count; part++) {
        for (uint32_t i = 0; i < part->vertices.count; i++) {
            Uv uv = unpack_uv(model, part, part->vertices.first + i);
            if (fabsf(uv.u - u) < 0.003F && fabsf(uv.v - v) < 0.003F) {
                return part->vertices.first + i;
            }
        }
    }
    cr_assert_fail("no vertex has the UV %g, %g", u, v);
    return 0;
}

void assert_near(Vec3 got, Vec3 wanted, float tolerance) {
    cr_assert_leq(vec3_distance(got, wanted), tolerance, "got %g %g %g, wanted %g %g %g", got.x,
                  got.y, got.z, wanted.x, wanted.y, wanted.z);
}

static bool is_same(const Vec3 got[3], const Triangle *triangle, const Vec3 *points,
                    float tolerance) {
    for (int turn = 0; turn < 3; turn++) {
        int c = 0;
        while (c < 3 && vec3_distance(got[c], points[triangle->corners[(c + turn) % 3].point]) <=
                            tolerance) {
            c++;
        }
        if (c == 3) {
            return true;
        }
    }
    return false;
}

void assert_same_triangles(const mbj_pose *pose, const Model *source, Moment moment,
                           float tolerance) {
    const mbj_model *model = pose->model;
    const Lod *lod = &source->lods[pose->lod];
    Poser poser = poser_create(job->arena, source);
    const Vec3 *points = poser_pose(&poser, moment);
    bool *is_drawn = ARENA_NEW(job->arena, bool, lod->triangle_count);
    uint32_t count = 0;
    for (const mbj_part *part = model->parts; part < model->parts + model->part_count; part++) {
        const mbj_range *range = &part->index_ranges[pose->lod];
        for (uint32_t i = range->first; i < range->first + range->count; i += 3, count++) {
            Vec3 got[3];
            for (uint32_t c = 0; c < 3; c++) {
                got[c] = unpack_position(pose, part->vertices.first + model->indices[i + c]);
            }
            bool is_known = false;
            for (uint32_t t = 0; t < lod->triangle_count; t++) {
                bool matches = is_same(got, &lod->triangles[t], points, tolerance);
                is_drawn[t] |= matches;
                is_known |= matches;
            }
            if (!is_known) {
                cr_assert_fail("frame %g: triangle %u is not in the source", moment.frame, i / 3);
            }
        }
    }
    cr_assert_eq(count, lod->triangle_count);
    cr_assert_null(memchr(is_drawn, false, count), "frame %g: a triangle is missing", moment.frame);
}
