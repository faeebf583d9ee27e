#include "gltf/reading.h"

#include "formats/gltf/read/read.h"
#include "model/pose.h"

SourceGltf start_triangle(void) {
    SourceGltf gltf = gltf_start();
    FLOATS(&gltf, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0);
    return gltf;
}

SourceGltf start_mesh(void) {
    SourceGltf gltf = start_triangle();
    gltf_add(&gltf, "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}]");
    return gltf;
}

const char *animation_of(int node, const char *path, const char *curve, int times, int values) {
    return arena_printf(job->arena,
                        "{'samplers':[{'input':%d,'output':%d,'interpolation':'%s'}],"
                        "'channels':[{'sampler':0,'target':{'node':%d,'path':'%s'}}]}",
                        times, values, curve, node, path);
}

bool try_bytes(const char *name, Bytes bytes, Asset *asset) {
    return gltf_read(job, fixture_path(name), bytes, &(ReadOptions){0}, asset);
}

Asset read_gltf(SourceGltf *gltf) {
    Asset asset;
    assert_ok(try_bytes("a.glb", gltf_binary(gltf), &asset));
    return asset;
}

void assert_gltf_refused(SourceGltf *gltf, const char *text) {
    Asset asset;
    cr_assert_not(try_bytes("a.glb", gltf_binary(gltf), &asset), "not refused: %s", text);
    assert_error(text);
}

Vec3 corner_at(const Model *model, uint32_t corner, uint32_t clip, double seconds) {
    Moment moment = model_idle_moment(model);
    if (seconds != REST) {
        const Clip *played = &model->clips[clip];
        moment = (Moment){(int32_t)played->timeline,
                          (float)(played->first_frame + seconds * played->fps)};
    }
    Poser poser = poser_create(job->arena, model);
    cr_assert_lt(corner / 3, model->lods[0].triangle_count);
    return poser_pose(&poser,
                      moment)[model->lods[0].triangles[corner / 3].corners[corner % 3].point];
}

void assert_at(Vec3 got, double x, double y, double z) {
    cr_assert_lt(vec3_distance(got, (Vec3){(float)x, (float)y, (float)z}), 2e-4,
                 "got (%g, %g, %g) for (%g, %g, %g)", got.x, got.y, got.z, x, y, z);
}
