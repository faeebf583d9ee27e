/* Small glTF files that claim more than a limit are refused by its name, within 256 MB. */
#include "harden/attempt.h"
#include "sources/gltf.h"

#include <unistd.h>

TestSuite(gltf_limits, .init = attempt_start, .fini = attempt_finish);

#define ONE_MESH "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}]"

/* `count` items with commas between. Each has its number in place of up to two %d. */
static const char *repeated(const char *item, int count) {
    Buffer list = {.arena = job->arena};
    for (int i = 0; i < count; i++) {
        buffer_put(&list, ",", i > 0);
        buffer_printf(&list, item, i, i);
    }
    return buffer_text(&list);
}

/* Accessor 0 is a triangle, and accessor 1 the times 0 and 1,000 seconds. */
static SourceGltf start(void) {
    SourceGltf gltf = gltf_start();
    FLOATS(&gltf, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0);
    FLOATS(&gltf, "SCALAR", 0, 1000);
    return gltf;
}

/* An accessor without a view takes no room in the file. */
static int add_zeros(SourceGltf *gltf, const char *type, int count) {
    return gltf_add_accessor(gltf, "'componentType':%d,'type':'%s','count':%d", GL_FLOAT, type,
                             count);
}

static void assert_refused(SourceGltf *gltf, const char *cause) {
    Reading reading = {.path = fixture_write("large.glb", gltf_binary(gltf))};
    assert_refused_under_cap(read_request, &reading, cause);
}

static void assert_list_refused(const char *members, const char *item, int count,
                                const char *cause) {
    SourceGltf gltf = start();
    gltf_add(&gltf, members, repeated(item, count));
    assert_refused(&gltf, cause);
}

Test(gltf_limits, json_values) {
    assert_list_refused("'extras':[%s]", repeated("0", 2000), 2000, "more than 4000000 values");
}

Test(gltf_limits, lists) {
    assert_list_refused("'nodes':[%s]", "{}", 65536, "65536 nodes; the limit is 65535");
    assert_list_refused("'animations':[%s]", "{}", 32768, "32768 animations; the limit is 32767");
    assert_list_refused("'extensions':{'KHR_materials_variants':{'variants':[%s]}}", "{}", 257,
                        "257 variants; the limit is 256");
    assert_list_refused("'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'targets':[%s]}]}]", "{}",
                        4097, "4097 morph targets; the limit is 4096");
}

Test(gltf_limits, depth) {
    SourceGltf gltf = start();
    gltf_add(&gltf, "'nodes':[{},%s]", repeated("{'children':[%d]}", 1024));
    assert_refused(&gltf, "1025 levels of nodes; the limit is 1024");
}

Test(gltf_limits, primitives_of_instances) {
    SourceGltf gltf = start();
    gltf_add(&gltf, "'nodes':[%s],'meshes':[{'primitives':[%s]}]", repeated("{'mesh':0}", 256),
             repeated("{'attributes':{'POSITION':0}}", 256));
    assert_refused(&gltf, "65536 primitives; the limit is 65535");
}

/* Each of 256 primitives has another 256 materials for its variants. */
Test(gltf_limits, materials) {
    Buffer primitives = {.arena = job->arena};
    for (int p = 0; p < 256; p++) {
        buffer_printf(
            &primitives,
            "%s{'attributes':{'POSITION':0},'extensions':{'KHR_materials_variants':{'mappings':[",
            p ? "," : "");
        for (int v = 0; v < 256; v++) {
            buffer_printf(&primitives, "%s{'material':%d,'variants':[%d]}", v ? "," : "",
                          256 * p + v, v);
        }
        buffer_printf(&primitives, "]}}}");
    }
    SourceGltf gltf = start();
    gltf_add(&gltf, "'nodes':[{'mesh':0}],'meshes':[{'primitives':[%s]}]",
             buffer_text(&primitives));
    gltf_add(&gltf, "'materials':[%s],'extensions':{'KHR_materials_variants':{'variants':[%s]}}",
             repeated("{}", 65536), repeated("{}", 256));
    assert_refused(&gltf, "65536 materials; the limit is 65535");
}

static void assert_skin_refused(int joint_count, int set_count, const char *cause) {
    SourceGltf gltf = start();
    add_zeros(&gltf, "VEC4", 3);
    gltf_add(&gltf,
             "'skins':[{'joints':[%s]}],'nodes':[{'mesh':0,'skin':0}],"
             "'meshes':[{'primitives':[{'attributes':{'POSITION':0,%s}}]}]",
             repeated("0", joint_count), repeated("'JOINTS_%d':2,'WEIGHTS_%d':2", set_count));
    assert_refused(&gltf, cause);
}

Test(gltf_limits, skins) {
    assert_skin_refused(65536, 1, "65536 joints of skins and rigid meshes; the limit is 65535");
    assert_skin_refused(1, 9, "36 joints to a vertex; the limit is 32");
}

Test(gltf_limits, outside_buffers) {
    cr_assert_eq(truncate(fixture_write("b.bin", bytes_of("")), 100 << 20), 0);
    const char *text =
        arena_printf(job->arena, "{\"asset\":{\"version\":\"2.0\"},\"buffers\":[%s]}",
                     repeated("{\"uri\":\"b.bin\",\"byteLength\":1}", 3));
    Reading reading = {.path = fixture_write("large.gltf", bytes_of(text))};
    assert_refused_under_cap(
        read_request, &reading,
        "buffers[2]: 314572800 bytes in outside buffers; the limit is 268435456");
}

Test(gltf_limits, decoded_data) {
    SourceGltf gltf = start();
    gltf_add(&gltf,
             "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'attributes':{'POSITION':0,'NORMAL':%"
             "d}}]}]",
             add_zeros(&gltf, "VEC3", 12000000));
    assert_refused(&gltf, "bytes of decoded data; the limit is 134217728");

    gltf = gltf_start();
    gltf_add_view(&gltf, bytes_of("none"),
                  ",'extensions':{'EXT_meshopt_compression':{'buffer':0,'byteLength':4,"
                  "'count':2000000000,'byteStride':256,'mode':'ATTRIBUTES'}}");
    gltf_add_accessor(&gltf, "'bufferView':0,'componentType':%d,'type':'VEC3','count':3", GL_FLOAT);
    gltf_add(&gltf, "'nodes':[{'mesh':0}]," ONE_MESH);
    assert_refused(&gltf, "bytes of decoded data; the limit is 134217728");
}

Test(gltf_limits, vertices_of_instances) {
    enum { VERTICES = 3000 };
    double *positions = ARENA_NEW(job->arena, double, 3 * VERTICES);
    for (int i = 0; i < 3 * VERTICES; i++) {
        positions[i] = i;
    }
    SourceGltf gltf = gltf_start();
    gltf_add_numbers(&gltf, GL_FLOAT, "VEC3", "", positions, 3 * VERTICES);
    gltf_add(&gltf, "'nodes':[%s]," ONE_MESH, repeated("{'mesh':0}", 350));
    assert_refused(&gltf, "more than the limit of 1048576 vertices");
}

Test(gltf_limits, corners_times_morph_targets) {
    SourceGltf gltf = start();
    gltf_add(&gltf,
             "'nodes':[{'mesh':0,'weights':[%s]}],"
             "'meshes':[{'primitives':[{'attributes':{'POSITION':%d},'targets':[%s]}]}]",
             repeated("1", 4096), add_zeros(&gltf, "VEC3", 16386), repeated("{}", 4096));
    assert_refused(&gltf, "67117056 corners times morph targets; the limit is 67108864");
}

/* Each of the nodes has a channel, and all channels have one sampler. */
static void animate(SourceGltf *gltf, const char *node, int count, const char *path,
                    const char *sampler) {
    const char *channel =
        arena_printf(job->arena, "{'sampler':0,'target':{'node':%%d,'path':'%s'}}", path);
    gltf_add(gltf, "'nodes':[%s],'animations':[{'samplers':[{%s}],'channels':[%s]}]",
             repeated(node, count), sampler, repeated(channel, count));
}

Test(gltf_limits, numbers_in_keys) {
    SourceGltf gltf = start();
    add_zeros(&gltf, "SCALAR", 1000);
    const char *first_two = "'sparse':{'count':2,'indices':{'bufferView':2,'componentType':5121},'"
                            "values':{'bufferView':1}}";
    NUMBERS(&gltf, GL_U8, "SCALAR", "", 0, 1);
    gltf_add_accessor(&gltf, "'componentType':%d,'type':'SCALAR','count':4096000,%s", GL_FLOAT,
                      first_two);
    gltf_add(&gltf, "'meshes':[{'primitives':[{'targets':[%s]}]}]", repeated("{}", 4096));
    animate(&gltf, "{'mesh':0}", 17, "weights", "'input':2,'output':4");
    assert_refused(&gltf, "69632000 numbers in keys; the limit is 67108864");
}

Test(gltf_limits, keys_that_curves_add) {
    SourceGltf gltf = start();
    FLOATS(&gltf, "VEC3", 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 8, 7, 6, 5, 4, 3, 2, 1);
    animate(&gltf, "{}", 50, "translation", "'input':1,'output':2,'interpolation':'CUBICSPLINE'");
    assert_refused(&gltf, "its clips take more than the limit of 4194304 keys");
}

Test(gltf_limits, nodes_that_move) {
    const struct {
        int count;
        const char *cause;
    } cases[] = {{1025, "1025 nodes that move; the limit is 1024"},
                 {350, "joints times frames; the limit is 8388608"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SourceGltf gltf = start();
        FLOATS(&gltf, "VEC3", 1, 2, 3, 4, 5, 6);
        animate(&gltf, "{}", cases[i].count, "translation", "'input':1,'output':2");
        assert_refused(&gltf, cases[i].cause);
    }
}

/* The image is only a header, of 4,096 x 4,096 pixels. */
Test(gltf_limits, texels_inside_and_outside) {
    const Bytes gif = {(const uint8_t *)"GIF89a\0\x10\0\x10\0\0\0;", 14};
    fixture_write("wide.gif", gif);
    const char *const images[] = {"{'bufferView':2}", "{'uri':'wide.gif'}"};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        SourceGltf gltf = start();
        gltf_add_view(&gltf, gif, "");
        gltf_add(&gltf, "'images':[%s],'textures':[%s],'materials':[%s]", repeated(images[i], 17),
                 repeated("{'source':%d}", 17),
                 repeated("{'pbrMetallicRoughness':{'baseColorTexture':{'index':%d}}}", 17));
        gltf_add(&gltf, "'nodes':[{'mesh':0}],'meshes':[{'primitives':[%s]}]",
                 repeated("{'attributes':{'POSITION':0},'material':%d}", 17));
        assert_refused(&gltf, "images[16]: 285212672 texels in its images; the limit is 268435456");
    }
}
