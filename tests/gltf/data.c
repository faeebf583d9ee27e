/* Containers, buffers and accessors, and the refusal of files that are wrong or too large. */
#include "gltf/reading.h"

#include <meshoptimizer.h>

TestSuite(data, .init = fixture_start, .fini = fixture_finish);

static Model *read_primitive(SourceGltf *gltf, const char *primitive) {
    gltf_add(gltf, "'nodes':[{'mesh':0}],'meshes':[{'primitives':[%s]}]", primitive);
    return read_gltf(gltf).models;
}

Test(data, a_buffer_may_be_outside_or_in_its_uri) {
    SourceGltf gltf = gltf_start();
    NUMBERS(&gltf, GL_U8, "VEC3", "", 0, 0, 0, 255, 0, 0, 0, 77, 0);
    gltf_add(&gltf,
             "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}]");
    const char *outside = fixture_write("a b\xC3\xA9.bin", buffer_bytes(&gltf.binary));
    fixture_write("100%41.bin", buffer_bytes(&gltf.binary));
    const char *const uris[] = {"a%20b%C3%a9.bin", "100%41.bin", "data:x;base64,AAAA/wAA AE0AAAAA=",
                                "data:,%00%00%00%FF%00%00%00M%00..."};
    Asset asset;
    for (size_t i = 0; i < COUNT_OF(uris); i++) {
        assert_ok(try_bytes("a.gltf", gltf_text(&gltf, uris[i]), &asset));
        assert_at(corner_at(asset.models, 1, 0, REST), 255, 0, 0);
        assert_at(corner_at(asset.models, 2, 0, REST), 0, 77, 0);
    }
    cr_assert(job_has_input(job, outside));
    const char *const faults[][2] = {{"gone.bin", "buffers[0]: \"gone.bin\" was not found"},
                                     {"data:x;base64,AA*A", "not base64"},
                                     {"data:x", "no comma"},
                                     {"data:,abc", "runs past the 3 bytes of buffer 0"},
                                     {NULL, "it has no URI"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        cr_assert_not(try_bytes("a.gltf", gltf_text(&gltf, faults[i][0]), &asset));
        assert_error(faults[i][1]);
    }
}

Test(data, strided_normalized_and_sparse) {
    SourceGltf gltf = gltf_start();
    const uint8_t rows[] = {9, 0, 0, 0, 9, 127, 0, 0, 9, 0, 0x80, 0};
    gltf_add_view(&gltf, (Bytes){rows, sizeof rows}, ",'byteStride':4");
    NUMBERS(&gltf, GL_U32, "SCALAR", "", 0);
    NUMBERS(&gltf, GL_I8, "VEC3", "", 0, 0, -127);
    gltf_add_accessor(&gltf, "'bufferView':0,'byteOffset':1,'componentType':5120,'normalized':true,"
                             "'type':'VEC3','count':3,"
                             "'sparse':{'count':1,'indices':{'bufferView':1,'componentType':5125},'"
                             "values':{'bufferView':2}}");
    const Model *model = read_primitive(&gltf, "{'attributes':{'POSITION':2}}");
    assert_at(corner_at(model, 0, 0, REST), 0, 0, -1);
    assert_at(corner_at(model, 1, 0, REST), 1, 0, 0);
    assert_at(corner_at(model, 2, 0, REST), 0, -1, 0);
}

Test(data, strips_and_fans_face_one_way_and_lines_go) {
    SourceGltf gltf = gltf_start();
    FLOATS(&gltf, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0);
    NUMBERS(&gltf, GL_U16, "SCALAR", "", 0, 1, 3, 2, 2);
    const Model *model = read_primitive(&gltf, "{'mode':5,'attributes':{'POSITION':0}},"
                                               "{'mode':6,'indices':1,'attributes':{'POSITION':0}},"
                                               "{'mode':1,'attributes':{'POSITION':0}}");
    cr_assert(model->kind == MODEL_STATIC && model->lods[0].triangle_count == 4);
    for (uint32_t t = 0; t < 4; t++) {
        assert_at(model->lods[0].triangles[t].corners[0].normal, 0, 0, 1);
    }
    cr_assert(has_warning("left out: points and lines"));
}

static int add_stream(SourceGltf *gltf, const uint8_t *data, size_t size, const char *layout) {
    const char *more = arena_printf(job->arena,
                                    ",'extensions':{'EXT_meshopt_compression':{'buffer':0,'"
                                    "byteOffset':%zu,'byteLength':%zu,'count':3,%s}}",
                                    gltf->binary.size, size, layout);
    return gltf_add_view(gltf, (Bytes){data, size}, more);
}

/* The exponential filter has an exponent in the top byte, and a mantissa below. */
static SourceGltf compressed_triangle(const char *vertex_layout, bool is_sequence) {
    SourceGltf gltf = gltf_start();
    const uint32_t positions[9] = {0, 0, 0, 0x02000003, 0, 0, 0, 0xFF000005, 0};
    const unsigned indices[3] = {0, 1, 2};
    uint8_t packed[256];
    add_stream(&gltf, packed, meshopt_encodeVertexBuffer(packed, sizeof packed, positions, 3, 12),
               vertex_layout);
    add_stream(&gltf, packed,
               (is_sequence ? meshopt_encodeIndexSequence
                            : meshopt_encodeIndexBuffer)(packed, sizeof packed, indices, 3),
               is_sequence ? "'byteStride':2,'mode':'INDICES'"
                           : "'byteStride':2,'mode':'TRIANGLES'");
    gltf_add_accessor(&gltf, "'bufferView':0,'componentType':5126,'type':'VEC3','count':3");
    gltf_add_accessor(&gltf, "'bufferView':1,'componentType':5123,'type':'SCALAR','count':3");
    gltf_add(&gltf, "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'indices':1,'attributes':{'"
                    "POSITION':0}}]}]");
    return gltf;
}

Test(data, meshopt_streams) {
    for (int is_sequence = 0; is_sequence <= 1; is_sequence++) {
        SourceGltf gltf = compressed_triangle(
            "'byteStride':12,'mode':'ATTRIBUTES','filter':'EXPONENTIAL'", is_sequence);
        const Model *model = read_gltf(&gltf).models;
        assert_at(corner_at(model, 1, 0, REST), 12, 0, 0);
        assert_at(corner_at(model, 2, 0, REST), 0, 2.5, 0);
    }
    const char *const wrong[] = {"'byteStride':0,'mode':'ATTRIBUTES'",
                                 "'byteStride':6,'mode':'ATTRIBUTES'",
                                 "'byteStride':260,'mode':'ATTRIBUTES'",
                                 "'byteStride':3,'mode':'TRIANGLES'",
                                 "'byteStride':3,'mode':'INDICES'",
                                 "'byteStride':4,'mode':'INDICES'",
                                 "'byteStride':12,'mode':'OTHER'",
                                 "'byteStride':12,'mode':'ATTRIBUTES','filter':'OCTAHEDRAL'",
                                 "'byteStride':12,'mode':'ATTRIBUTES','filter':'QUATERNION'"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        SourceGltf gltf = compressed_triangle(wrong[i], false);
        assert_gltf_refused(&gltf, "bufferViews[0]: its meshopt stream does not decode");
    }
}

#define PRIMITIVE(members) "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{" members "}]}]"
#define SKINNED(skin, attributes)                                                                  \
    "'skins':[" skin "],'nodes':[{'mesh':0,'skin':0}],'meshes':[{'primitives':[{'attributes':{'"   \
    "POSITION':0," attributes "}}]}]"
#define SAMPLER(members)                                                                           \
    "'nodes':[{}],'animations':[{'samplers':[{" members                                            \
    "}],'channels':[{'sampler':0,'target':{'node':0,'path':'scale'}}]}]"

Test(data, faults_are_named_with_their_place) {
    static const char *const cases[][2] = {
        {"'extensionsRequired':['KHR_materials_unlit','KHR_draco_mesh_compression']",
         "needs KHR_draco_mesh_compression, which"},
        {"'nodes':{}", "\"nodes\" must be an array"},
        {"'nodes':[3]", "nodes[0]: an item must be an object"},
        {"'nodes':[{'mesh':2}]", "nodes[0]: mesh 2 is not among the 0"},
        {"'nodes':[{'mesh':-1}]", "\"mesh\" must be a whole number"},
        {"'nodes':[{'scale':[1,2]}]", "\"scale\" must be 3 finite numbers"},
        {"'nodes':[{'scale':[1,2,1e39]}]", "\"scale\" must be 3 finite numbers"},
        {"'nodes':[{'children':[0]}]", "nodes[0]: it is its own ancestor"},
        {"'nodes':[{},{},{'children':[3]},{'children':[2,1]}]", "it is its own ancestor"},
        {"'nodes':[{'children':[2]},{'children':[2]},{}]",
         "nodes[1]: its child 2 is a child of node 0"},
        {"'nodes':[{'children':[1]}]", "index 1 is not among the 1"},
        {"'scenes':[{'nodes':[0]}]", "scenes[0]: index 0 is not among"},
        {PRIMITIVE("'mode':7"), "meshes[0]: 7 is no mode"},
        {PRIMITIVE("'attributes':{'POSITION':1}"),
         "accessors[1]: its type \"SCALAR\" does not suit POSITION"},
        {PRIMITIVE("'attributes':{'POSITION':0},'indices':1"),
         "index 3 is not among its 3 vertices"},
        {PRIMITIVE("'attributes':{'POSITION':0},'indices':2"), "not unsigned"},
        {PRIMITIVE("'attributes':{'POSITION':3}"), "accessors[3]: a number for POSITION is NaN"},
        {PRIMITIVE("'attributes':{'POSITION':0,'NORMAL':4}"), "NORMAL has 1 values for 3 vertices"},
        {PRIMITIVE("'attributes':{'POSITION':6}"),
         "accessors[6]: it runs past the 36 bytes of bufferView 0"},
        {PRIMITIVE("'attributes':{'POSITION':7}"), "700000000 triangles; the limit is 1048576"},
        {PRIMITIVE("'attributes':{'POSITION':7},'indices':1"), "bytes of decoded data; the limit"},
        {PRIMITIVE("'attributes':{'POSITION':8}"), "5124 is no componentType"},
        {PRIMITIVE("'attributes':{'POSITION':9}"), "sparse index 3 is not among its 3"},
        {SKINNED("{'joints':[0]}", "'JOINTS_0':5"), "WEIGHTS_0 is missing"},
        {SKINNED("{'joints':[]}", "'JOINTS_0':5,'WEIGHTS_0':5"), "skins[0]: it has no joints"},
        {SKINNED("{'joints':[0]}", "'JOINTS_0':5,'WEIGHTS_0':5"),
         "vertex 0: joint 1 is not among its skin's 1"},
        {SAMPLER("'output':0"), "animations[0]: a sampler has no keys"},
        {SAMPLER("'input':2,'output':0"), "key 2 of a sampler is earlier"},
        {SAMPLER("'input':1,'output':4"), "1 values, which do not suit its 3 keys"},
        {SAMPLER("'input':1,'output':0,'interpolation':'EASE'"), "\"EASE\" is no interpolation"},
        {SAMPLER("'input':10,'output':4"), "from 1 to 32767 frames"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SourceGltf gltf = start_triangle();
        NUMBERS(&gltf, GL_U8, "SCALAR", "", 0, 1, 3);
        FLOATS(&gltf, "SCALAR", 0, 2, 1);
        FLOATS(&gltf, "VEC3", 0, 0, 0, 1, 0, 0, 0, NAN, 0);
        FLOATS(&gltf, "VEC3", 0, 0, 1);
        NUMBERS(&gltf, GL_U8, "VEC4", "", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
        gltf_add_accessor(&gltf, "'bufferView':0,'componentType':5126,'type':'VEC3','count':4");
        gltf_add_accessor(&gltf, "'componentType':5126,'type':'VEC3','count':2100000000");
        gltf_add_accessor(&gltf, "'componentType':5124,'type':'VEC3','count':3");
        gltf_add_accessor(
            &gltf, "'componentType':5126,'type':'VEC3','count':3,'sparse':{'count':3,"
                   "'indices':{'bufferView':1,'componentType':5121},'values':{'bufferView':0}}");
        FLOATS(&gltf, "SCALAR", 1e30);
        gltf_add(&gltf, "%s", cases[i][0]);
        assert_gltf_refused(&gltf, cases[i][1]);
    }
}

Test(data, other_versions_and_other_files) {
    static const char *const cases[][2] = {
        {"{\"asset\":{\"version\":\"1.0\"}}", "this is glTF 1.0"},
        {"{\"asset\":{\"version\":\"2.1\",\"minVersion\":\"2.1\"}}", "this is glTF 2.1"},
        {"{}", "no asset.version"},
        {"{\"asset\"", "line 1"},
        {"PNG", "not the start of a GLB"},
        {"glTF\1\1\1\1____", "only version 2 is read"},
        {"glTF", "byte 4: the file ends early"}};
    Asset asset;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_not(try_bytes("a.glb", bytes_of(cases[i][0]), &asset));
        assert_error(cases[i][1]);
    }
}

static SourceGltf chain_of(int count) {
    SourceGltf gltf = start_mesh();
    Buffer nodes = {.arena = job->arena};
    for (int n = 1; n < count; n++) {
        buffer_printf(&nodes, "{'children':[%d],'translation':[0,0,1]},", n);
    }
    gltf_add(&gltf, "'nodes':[%s{'mesh':0}]", buffer_text(&nodes));
    return gltf;
}

Test(data, the_depth_of_nodes_has_a_limit) {
    SourceGltf gltf = chain_of(1024);
    assert_at(corner_at(read_gltf(&gltf).models, 0, 0, REST), 0, 0, 1023);
    gltf = chain_of(1025);
    assert_gltf_refused(&gltf, "nodes[1024]: 1025 levels of nodes; the limit is 1024");
}
