/* The models are octahedra or less, so that even packing them takes little time. */
#include "seeds/small.h"

#include "sources/sources.h"

#include <string.h>

Bytes small_md2(void) {
    static const uint8_t vertices[][3] = {{0, 40, 40},  {90, 40, 40}, {40, 0, 40},
                                          {40, 70, 40}, {40, 40, 0},  {40, 40, 60}};
    static const uint16_t faces[][6] = {{0, 2, 4, 0, 1, 2}, {2, 1, 4, 1, 3, 2}, {1, 3, 4, 3, 1, 2},
                                        {3, 0, 4, 1, 0, 2}, {2, 0, 5, 1, 0, 3}, {1, 2, 5, 2, 1, 3},
                                        {3, 1, 5, 1, 2, 3}, {0, 3, 5, 0, 1, 3}};
    Buffer file = md2_bytes((Md2Source){.frames = "stand*2|run*3",
                                        .skins = "models/skin.pcx|more\\wall.png",
                                        .vertices = vertices,
                                        .vertex_count = COUNT_OF(vertices),
                                        .triangles = faces,
                                        .triangle_count = COUNT_OF(faces)});
    return buffer_bytes(&file);
}

Bytes small_ms3d(void) {
    static const Ms3dSource source = {
        .version = 4,
        .vertices = {{{1, 0, 0}, {0, 1, 2, -1}, {50, 30, 20}},
                     {{0, 2, 0}, {1, -1, -1, -1}, {100}},
                     {{0, 0, 3}, {2, 1, -1, -1}, {70, 30}},
                     {{-1, -1, -1}, {-1, -1, -1, -1}, {0}}},
        .vertex_count = 4,
        .triangles = {{{0, 1, 2}, {1, 1, 1}, 1, {0, 0}},
                      {{3, 1, 0}, {0, 0, -1}, 1, {0.5F, 0}},
                      {{3, 2, 1}, {-1, 0, 0}, 2, {0, 0}},
                      {{3, 0, 2}, {0, 0, 0}, 2, {-2, 3}}},
        .triangle_count = 4,
        .groups = {{"front", 0, 3, 0, 0}, {"back", 3, 1, 1, 0}},
        .materials = {{"cloth", ".\\skin.png", "", 0, 0}, {"glass", "wall.bmp", "a.bmp", 0.5F, 0}},
        .fps = 10,
        .total_frames = 8,
        .joints = {{"hip",
                    "",
                    {0, 0, 0},
                    {0, 1, 0},
                    {{0.1F, {0, 0, 0}}, {0.5F, {0, 1, 0}}},
                    {{0.1F, {0, 0, 0}}, {0.3F, {1, 0, 0}}, {0.5F, {0, 2, 0}}},
                    2,
                    3},
                   {"knee",
                    "hip",
                    {0.5F, 0, 0},
                    {1, 0, 0},
                    {{0.1F, {0, 0, 0}}, {0.25F, {1, 0, 0.5F}}, {0.5F, {0, 0, 2}}},
                    {{0, {0, 0, 0}}},
                    3,
                    0},
                   {.name = "foot", .parent = "knee", .position = {0, 0, 1}}},
        .optional_sections = 4,
        .comment = "1-3 walk\r\n3-5 kick",
        .weights_version = 2,
    };
    Buffer file = ms3d_bytes(&source);
    return buffer_bytes(&file);
}

Bytes small_pcx(uint32_t planes) {
    enum { PLANES_AT = 65, HEADER_BYTES = 128, PALETTE_BYTES = 768, ROWS = 3, ROW_BYTES = 6 };
    static const uint8_t header[] = {0x0A, 5, 1, 8, 0, 0, 0, 0, ROW_BYTES - 2, 0, ROWS - 1, 0};
    static const uint8_t row[] = {7, 0xC3, 0xF0, 9, 0};
    Buffer file = {.arena = job->arena};
    uint8_t *start = memcpy(buffer_grow(&file, HEADER_BYTES), header, sizeof header);
    start[PLANES_AT] = (uint8_t)planes;
    start[PLANES_AT + 1] = ROW_BYTES;
    for (uint32_t r = 0; r < ROWS * planes; r++) {
        buffer_put(&file, row, sizeof row);
    }
    buffer_grow(&file, planes == 1 ? 1 + PALETTE_BYTES : 0);
    return buffer_bytes(&file);
}

const char small_ms3d_ascii[] =
    "// MilkShape 3D ASCII\nFrames: 8\nFrame: 1\n"
    "Meshes: 1\n\"kite\" 0 0\n"
    "4\n0 1 0 0 0 0 0\n0 0 2 0 1 0 1\n0 0 0 3.5 0 1 1\n0 -1 -1 -1 1 1 -1\n"
    "2\n0 0.6 0.8\n1 0 0\n"
    "3\n0 0 1 2 0 0 0 1\n0 3 1 0 1 0 0 1\n0 3 2 1 1 1 0 2\n"
    "Materials: 1\n\"silk\"\n0.1 0.1 0.1 1\n0.8 0.7 0.6 1\n0 0 0 1\n0 0 0 1\n12\n1\n"
    "\".\\skin.png\"\n\"\"\n"
    "Bones: 2\n\"spar\"\n\"\"\n8 0 1 0 0 0 1.57\n3\n1 0 0 0\n3 1 0 0\n5 0 2 0\n2\n1 0 0 0\n5 0 1 "
    "0\n"
    "\"tail\"\n\"spar\"\n8 1 0 0 0 0 0\n0\n2\n1 0 0 0\n4.5 1e-1 0 2\n"
    "GroupComments: 0\nMaterialComments: 0\nBoneComments: 0\n"
    "ModelComment: 1\n1-3 rise\\n3-5 dive\n";

const char small_obj[] = "# a tent\nmtllib model.mtl\no tent\n"
                         "v 0 0 0\nv 2 0 0 1 0 0\nv 2 0 2.5\nv 1 0 1\nv 0 0 2\nv 1 \\\n1.5e0 1\n"
                         "vt 0 0\nvt 1 0\nvt 0.5 3\nvn 0 -1 0\n"
                         "g floor\nusemtl mat\nf 1/1/1 2/2/1 3/3/1 4/1/1 5/2/1\n"
                         "g roof\ns 1\nusemtl canvas\nf 1/1 6/3 2/2\nf -5//1 -1//1 -4//1\n"
                         "s off\nf 5 6 1\nl 1 2\n";

const char small_mtl[] = "newmtl mat\nKa 0.1 0.1 0.1\nKd 1 0.5 0\nKs 1\nKe 0 0 0\nNs 250\n"
                         "map_Kd -s 1 1 1 -clamp on skin.png\n"
                         "newmtl canvas\nd 0.5\nTr 0.5\nillum 2\nmap_Kd more\\wall.png\n";

const char *const small_clip_lists[] = {
    "\xEF\xBB\xBF# frames\r\n1-3 caf\xC3\xA9\r\n2 to 4\t\"Kick, high\"\n",
    "id;Name;First frame;length;fps;loop\n1;\"a;b\";2;3;12,5;yes\n2;c;4;1;;\n",
    "# name start length\nslow walk 1 4 // remark\nrun\t5\t2\n",
    "Walk 1: 2, 4\nRun (5 to 9)\nJump 1 2 3\n3-4 hours\n",
    "1, 2 = idle\n3 5 A = fall\n",
    "Walk StartTime=0.1 EndTime=0.3\nName=Run, Start=2,\nEnd=4, Loop=True, LoopFrame=2\n",
    "[{\"name\": \"walk\", \"first_frame\": 1, \"frames\": 3, \"fps\": 12.5, \"loop\": true}]",
    "{\"clips\": [{\"name\": \"a\\u00e9\", \"first_frame\": 2, \"frames\": 1}]}",
    NULL,
};

const char *const small_manifests[] = {
    "{\"assets\": [\"*.md2\", \"more\"]}",
    "{\"version\": 1, \"output\": \"out\", \"comment\": \"caf\\u00e9\",\n"
    " \"defaults\": {\"tolerance\": \"0.5%\", \"lods\": [\"50%\", 20, \"error:2%\"],\n"
    "  \"texture-dir\": [\"more\"], \"mipmaps\": true, \"target\": \"astc\"},\n"
    " \"assets\": [\n"
    "  {\"input\": \"**/[a-b].m?2\", \"output\": \"people\", \"budget\": \"64K\", \"lods\": "
    "null},\n"
    "  {\"input\": \"b.ms3d\", \"output\": \"b.h\", \"only-clips\": \"run,die\", \"fps\": 30},\n"
    "  {\"input\": \"more\\D.PHD\", \"object\": [0, \"4-7\"], \"no-sounds\": true}]}\n",
    NULL,
};
