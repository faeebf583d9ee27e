#include "base/scan.h"
#include "formats/foreign.h"
#include "sources/sources.h"

TestSuite(detect, .init = fixture_start, .fini = fixture_finish);

static const char *detect(Bytes bytes, const char *path) {
    const InputFormat *format = format_detect(bytes, path);
    return format ? format->name : "unknown";
}

Test(detect, goes_by_the_bytes) {
    static const struct {
        const char *text, *path;
        const char *format;
    } files[] = {
        {"IDP2", "a.obj", "md2"},
        {"MS3D000000", NULL, "ms3d"},
        {"MBJ\x1A", NULL, "mbj"},
        {"\xEF\xBB\xBF\r\n//MilkShape 3D ASCII\r\n", NULL, "ms3d-ascii"},
        {"Frames: 1\nFrame: 1\nMeshes: 0\n", NULL, "ms3d-ascii"},
        {"# c\nmtllib a.mtl\nv 1 2 3\nvt 0 0\nshadow_obj x\n", "a.txt", "obj"},
        {"vt 0 0\nvt 1 0\nvt 0 1\nmaplib a\n", "a.obj", "obj"},
        {"# nothing\n", "a.OBJ", "obj"},
        {"# A heading\n", "README.md", "unknown"},
        {"# nothing\n", NULL, "unknown"},
        {"", "a.obj", "unknown"},
        {"IDP", "a.md2", "unknown"},
        {"My model\nv 1 2 3\nis how a vertex looks\n", "a.obj", "unknown"},
        {"Exported as\n// MilkShape 3D ASCII\nMeshes: 2", "a.txt", "unknown"},
        {"newmtl a\nKd 1 1 1\nd 1\n", "a.mtl", "unknown"},
        {"\x4C\x01\x03\x01.text\x10\n\x55\x8B\xEC", "a.obj", "unknown"},
        {"\x89PNG\r\n\x1A\n", "a.png", "unknown"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        cr_assert_str_eq(detect(bytes_of(files[i].text), files[i].path), files[i].format, "%s",
                         files[i].text);
    }
}

Test(detect, a_foreign_format_goes_by_its_bytes_and_then_by_its_name) {
    static const char *const files[][3] = {
        {"IDP3\x0F", "tris.md2", "MD3"},
        {"IDPO\x06", "a.fbx", "Quake MDL"},
        {"IDST\x0A", "a.mdl", "Half-Life"},
        {"other", "a.MDL", "an MDL"},
        {"Kaydara FBX Binary  ", "a.obj", "FBX"},
        {"BLENDER-v279", "a", "Blender"},
        {"\x28\xB5\x2F\xFD", "packed.blend", "Blender"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const ForeignFormat *format = foreign_detect(bytes_of(files[i][0]), files[i][1]);
        cr_assert(format && strstr(format->description, files[i][2]), "%s", files[i][2]);
    }
    cr_assert_null(foreign_detect(bytes_of("plywood"), "fbx"));
}

Test(detect, sees_through_utf16_and_long_comments) {
    cr_assert_str_eq(detect(as_utf16("// MilkShape 3D ASCII", true), NULL), "ms3d-ascii");
    Buffer text = {.arena = job->arena};
    for (int line = 0; line < 500; line++) {
        buffer_printf(&text, "# %300s\n", "licence");
    }
    buffer_printf(&text, "v 1 2 3");
    cr_assert_str_eq(detect(as_utf16(buffer_text(&text), false), NULL), "obj");
}

Test(detect, numbers_are_read_as_the_compiler_reads_them) {
    static const struct {
        const char *text;
        double value;
        const char *rest;
    } numbers[] = {
        {" -12.625 x", -12.625, " x"},
        {"+.1", 0.1, ""},
        {"2.", 2, ""},
        {"1,25,3", 1.25, ",3"},
        {"70,End", 70, ",End"},
        {"3E-2", 0.03, ""},
        {"1e+x", 1, "e+x"},
        {"0e99999999999", 0, ""},
        {"1e-99999999999", 0, ""},
        {"1e999", INFINITY, ""},
        {"-1.#INF00", -INFINITY, ""},
        {"Infinity", INFINITY, ""},
        {"100000000000000000000000", 1e23, ""},
        {"0.50000000000000000000000001", 0.5, ""},
    };
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const char *at = numbers[i].text;
        double value = 0;
        cr_assert(scan_number(&at, &value));
        cr_assert_eq((float)value, (float)numbers[i].value, "%s", numbers[i].text);
        cr_assert_str_eq(at, numbers[i].rest);
    }
    const char *const others[] = {"", "-", ".", "- 1", "e5", ",5"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const char *at = others[i];
        double value;
        cr_assert(!scan_number(&at, &value) && at == others[i], "%s", others[i]);
    }
}
