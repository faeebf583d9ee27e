/* A square on two joints that does not rest as it is bound, with a rigid copy in its hand. */
#include "seeds/small.h"

#include "support/fixture.h"

static void add_mesh(SourceGltf *gltf) {
    int positions = NUMBERS(gltf, GL_I16, "VEC3", "", 0, 0, 0, 1, 0, 0, 0, 2, 0, 1, 2, 0);
    int uvs = NUMBERS(gltf, GL_U8, "VEC2", ",'normalized':true", 0, 0, 255, 0, 0, 255, 255, 255);
    int colors = FLOATS(gltf, "VEC3", 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1);
    int joints = NUMBERS(gltf, GL_U8, "VEC4", "", 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    int weights = FLOATS(gltf, "VEC4", 1, 0, 0, 0, 0.5, 0.5, 0, 0, 1, 0, 0, 0, 0.8, 0.2, 0, 0);
    int indices = NUMBERS(gltf, GL_U8, "SCALAR", "", 0, 1, 2, 3);
    int target =
        gltf_add_accessor(gltf,
                          "'componentType':%d,'type':'VEC3','count':4,'sparse':{'count':2,'indices'"
                          ":{'bufferView':%d,'componentType':%d},'values':{'bufferView':%d}}",
                          GL_FLOAT, indices, GL_U8, colors);
    gltf_add(
        gltf,
        "'meshes':[{'weights':[0.25],'primitives':[{'mode':5,'indices':%d,'material':0,"
        "'attributes':{'POSITION':%d,'TEXCOORD_0':%d,'COLOR_0':%d,'JOINTS_0':%d,'WEIGHTS_0':%d},"
        "'targets':[{'POSITION':%d}],"
        "'extensions':{'KHR_materials_variants':{'mappings':[{'material':1,'variants':[0]}]}}}]}]",
        indices, positions, uvs, colors, joints, weights, target);
}

static void add_materials(SourceGltf *gltf) {
    gltf_add(gltf, "'materials':[{'alphaMode':'MASK','doubleSided':true,'emissiveFactor':[0,0,1],"
                   "'pbrMetallicRoughness':{'baseColorTexture':{'index':0,"
                   "'extensions':{'KHR_texture_transform':{'scale':[2,1],'rotation':1}}}}},"
                   "{'extensions':{'KHR_materials_unlit':{}}}],"
                   "'textures':[{'source':0,'sampler':0}],'samplers':[{'wrapS':33071}],"
                   "'images':[{'uri':'sk%%69n.png'}],"
                   "'extensions':{'KHR_materials_variants':{'variants':[{'name':'bare'}]}}");
}

static void add_animation(SourceGltf *gltf, bool morphs) {
    int times = FLOATS(gltf, "SCALAR", 0, 0.125);
    int turns = FLOATS(gltf, "VEC4", 0, 0, 0, 1, 0, 0, 0.28, 0.96);
    int scales = FLOATS(gltf, "VEC3", 1, 1, 1, 1, 1.5, 1);
    int places = FLOATS(gltf, "VEC3", 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    gltf_add(gltf,
             "'animations':[{'name':'run','samplers':[{'input':%d,'output':%d},"
             "{'input':%d,'output':%d,'interpolation':'STEP'},"
             "{'input':%d,'output':%d,'interpolation':'CUBICSPLINE'},{'input':%d,'output':%d}],"
             "'channels':[{'sampler':0,'target':{'node':1,'path':'rotation'}},"
             "{'sampler':2,'target':{'node':0,'path':'translation'}},%s]}]",
             times, turns, times, scales, times, places, times, times,
             morphs ? "{'sampler':3,'target':{'node':2,'path':'weights'}}"
                    : "{'sampler':1,'target':{'node':1,'path':'scale'}}");
}

SourceGltf small_gltf(bool morphs) {
    SourceGltf gltf = gltf_start();
    add_mesh(&gltf);
    add_materials(&gltf);
    add_animation(&gltf, morphs);
    gltf_add(
        &gltf,
        "'scene':0,'scenes':[{'nodes':[0,2]}],'skins':[{'joints':[0,1],'inverseBindMatrices':%d}],"
        "'nodes':[{'name':'hip','children':[1],'scale':[-2,2,2]},"
        "{'name':'hand','children':[3],'translation':[0,1,0],'rotation':[0.6,0,0,0.8]},"
        "{'mesh':0,'skin':0},{'mesh':0,'matrix':[1,0,0,0,0,2,0,0,0,0,1,0,1,0,0,1]}]",
        FLOATS(&gltf, "MAT4", 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0,
               0, 0, 0, 1, 0, 0, -1, 0, 1));
    return gltf;
}
