/* Every option of every program. The words of a choice are in the order of the enum it sets. */
#include "convert/options.h"

#include "pack/pack.h"
#include "preview/preview.h"

#include <string.h>

enum {
    PACKING = IN_CONVERTERS | IN_CONVERT | IN_MANIFEST,
    READING = PACKING | IN_EXPORT,
    BATCHES = IN_CONVERT | IN_BUILD,
    VIEWING = IN_POSE | IN_RENDER | IN_EXPORT,
    WRITING = IN_CONVERTERS | BATCHES | VIEWING,
    EVERYWHERE = WRITING | IN_INFO | IN_VERIFY | IN_MBJTOOL,

    ANIMATED = FOR_MD2 | FOR_MS3D,
    MODELS = ANIMATED | FOR_OBJ,
    JOINTED = FOR_MS3D | FOR_LEVELS,
};

enum { MOST_THREADS = 256, MOST_TEXELS = LIMIT_IMAGE_SIDE * LIMIT_IMAGE_SIDE };

#define TOLERANCE_HELP                                                                             \
    "The furthest that a vertex may stray: a percentage of the model's size, or a "
#define NORMALS_SYNTAX "table|derive|none"
#define NORMALS_HELP                                                                               \
    "Store a byte per normal, derive normals from the faces, or do without. The default is "

/* clang-format off */
const Option option_table[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"output", "FILE", VALUE_PATH, WRITING, FOR_ANY,
        .help = "The file to write, or - for standard output.",
        .letter = 'o', .heading = "Output"},
    [OPTION_REPORT] = {"report", "FILE", VALUE_PATH, IN_CONVERTERS | BATCHES, FOR_ANY,
        .help = "Write sizes, errors and warnings as JSON, or as a page with pictures if FILE "
                "ends in .html."},
    [OPTION_DEPFILE] = {"depfile", "FILE", VALUE_PATH, IN_CONVERTERS | BATCHES | IN_EXPORT, FOR_ANY,
        .help = "List every file read, in Make's syntax."},
    [OPTION_EXTRACT_TEXTURES] = {"textures", "DIR", VALUE_PATH, IN_CONVERTERS, FOR_LEVELS,
        .help = "Write the level's texture atlases into DIR, as PNG files. Needs no -o."},
    [OPTION_EXTRACT_SOUNDS] = {"sounds", "DIR", VALUE_PATH, IN_CONVERTERS, FOR_LEVELS,
        .help = "Write the level's sound samples into DIR, as WAV files. Needs no -o."},
    [OPTION_LIST] = {"list", NULL, VALUE_NONE, IN_CONVERTERS, FOR_ANY,
        .help = "Show what the input holds. Needs no -o."},
    [OPTION_JSON] = {"json", NULL, VALUE_NONE, IN_INFO, FOR_ANY,
        .help = "Print JSON."},

    [OPTION_OBJECT] = {"object", "IDS", VALUE_RANGES, READING, FOR_LEVELS,
        .help = "Keep just these objects, such as 0,7-9.",
        .heading = "Content"},
    [OPTION_STATIC] = {"static", "IDS", VALUE_RANGES, READING, FOR_LEVELS,
        .help = "Keep just these statics."},
    [OPTION_ROOM] = {"room", "NUMBERS", VALUE_RANGES, READING, FOR_LEVELS,
        .help = "Keep just these rooms."},
    [OPTION_SFX] = {"sfx", "FILE", VALUE_PATH, PACKING, FOR_LEVELS,
        .help = "The game's MAIN.SFX, which holds the samples of Tomb Raider 2 and 3."},
    [OPTION_NO_SOUNDS] = {"no-sounds", NULL, VALUE_NONE, PACKING, FOR_LEVELS,
        .help = "Leave the sounds out."},
    [OPTION_WEAPON] = {"weapon", "FILE", VALUE_PATH, READING, FOR_MD2,
        .help = "Add an MD2 model that plays in step with the body."},
    [OPTION_CLIPS] = {"clips", "FILE", VALUE_PATH, READING, ANIMATED,
        .help = "Take the clips' names and frame ranges from a text or JSON file."},
    [OPTION_ONLY_CLIPS] = {"only-clips", "NAMES", VALUE_NAMES, READING, ANIMATED,
        .help = "Keep just these clips, such as stand,run."},
    [OPTION_FPS] = {"fps", "RATE", VALUE_NUMBER, READING, ANIMATED,
        .help = "Play every clip at this rate. Nothing is resampled.",
        .least = 0.001, .most = 10000},
    [OPTION_SCALE] = {"scale", "FACTOR", VALUE_NUMBER, READING, MODELS,
        .help = "Multiply every length.",
        .least = 1e-9, .most = 1e9},
    [OPTION_ANIMATIONS_ONLY] = {"animations-only", NULL, VALUE_NONE, PACKING, FOR_MS3D,
        .help = "Write joints and clips with no mesh, to play on models with the same joint "
                "names."},

    [OPTION_TOLERANCE] = {"tolerance", "LENGTH", VALUE_LENGTH, PACKING, FOR_SOURCES,
        .help = TOLERANCE_HELP "length after --scale. The default is 0.5% for MD2, half a unit "
                "for rooms and statics, and 0.2% otherwise.",
        .least = 1e-12, .most = 1e12, .heading = "Size and accuracy"},
    [OPTION_BUDGET] = {"budget", "BYTES", VALUE_AMOUNT, PACKING, FOR_SOURCES,
        .help = "Trade tolerance, triangles and texture size until the file fits, such as 48K. "
                "Options that you give stay fixed.",
        .least = 1, .most = INT32_MAX},
    [OPTION_LODS] = {"lods", "LEVELS", VALUE_LEVELS, READING, FOR_SOURCES,
        .help = "Add levels of detail: shares of the triangles (50%,25%), counts (300) or errors "
                "(error:2%).",
        .least = 1, .most = LIMIT_LODS - 1},
    [OPTION_SIMPLIFY] = {"simplify", "LEVEL", VALUE_LEVELS, READING, FOR_SOURCES,
        .help = "Replace the full mesh with one level of detail, written as for --lods.",
        .least = 1, .most = 1},
    [OPTION_FAST] = {"fast", NULL, VALUE_NONE, READING, FOR_SOURCES,
        .help = "Where triangles are reduced, do it quickly, by the rest pose alone."},
    [OPTION_NORMALS] = {"normals", NORMALS_SYNTAX, VALUE_CHOICE, PACKING, FOR_SOURCES,
        .help = NORMALS_HELP "derive for MD2, and table otherwise."},
    [OPTION_MAX_INFLUENCES] = {"max-influences", "N", VALUE_INTEGER, READING, FOR_MS3D,
        .help = "Keep each vertex's N heaviest joints, from 1 to 4.",
        .least = 1, .most = MAX_INFLUENCES},
    [OPTION_MAX_JOINTS] = {"max-joints", "N", VALUE_INTEGER, PACKING, JOINTED,
        .help = "Split parts so that each uses at most N joints, to fit a shader's uniforms.",
        .least = LEAST_PART_JOINTS, .most = MOST_PART_JOINTS},

    [OPTION_SKIN] = {"skin", "FILE", VALUE_PATHS, READING, MODELS,
        .help = "Use this image as the skin. Repeat it for skins to choose from at run time.",
        .heading = "Textures"},
    [OPTION_TEXTURE_DIR] = {"texture-dir", "DIR", VALUE_PATHS, READING, MODELS,
        .help = "Look for the model's images in DIR too, after its own folder. May repeat."},
    [OPTION_NO_TEXTURES] = {"no-textures", NULL, VALUE_NONE, READING, FOR_SOURCES,
        .help = "Leave the images out, and the UVs as they are."},
    [OPTION_TARGET] = {"target", "gles2|astc|software", VALUE_CHOICE, PACKING, FOR_SOURCES,
        .help = "Choose pixel formats and sizes for this renderer. The default is gles2."},
    [OPTION_TEXTURE_FORMAT] = {"texture-format",
        "etc1|rgba5551|rgba4444|rgb565|rgba8|palette|png|astc4x4|astc6x6|astc8x8",
        VALUE_CHOICE, PACKING, FOR_SOURCES,
        .help = "Use this pixel format in place of the target's."},
    [OPTION_MAX_TEXTURE] = {"max-texture", "SIDE", VALUE_INTEGER, PACKING, FOR_SOURCES,
        .help = "The longest side of a texture or atlas. The default is 2048.",
        .least = 1, .most = LIMIT_IMAGE_SIDE},
    [OPTION_MAX_TEXELS] = {"max-texels", "COUNTS", VALUE_AMOUNTS, PACKING, FOR_SOURCES,
        .help = "Shrink any texture or atlas with more texels, such as 32K for 256x128. A list has "
                "a count for each texture, and its last holds for the rest.",
        .least = 1, .most = MOST_TEXELS},
    [OPTION_MIPMAPS] = {"mipmaps", NULL, VALUE_NONE, PACKING, FOR_SOURCES,
        .help = "Store every mip level."},

    [OPTION_MODEL] = {"model", "NAME", VALUE_TEXT, VIEWING, FOR_ANY,
        .help = "The model, in a file that has several.",
        .heading = "Pose"},
    [OPTION_LOD] = {"lod", "N", VALUE_INTEGER, VIEWING, FOR_ANY,
        .help = "The level of detail. The default is 0, the finest.",
        .least = 0, .most = INT32_MAX},
    [OPTION_CLIP] = {"clip", "NAME", VALUE_TEXT, VIEWING, FOR_ANY,
        .help = "The clip to play."},
    [OPTION_FRAME] = {"frame", "F", VALUE_NUMBER, VIEWING, FOR_ANY,
        .help = "The frame, counted from the clip's start. It may be a fraction.",
        .least = 0, .most = UINT16_MAX},
    [OPTION_ANIMATIONS] = {"animations", "FILE", VALUE_PATH, IN_POSE, FOR_ANY,
        .help = "Take the clip from another MBJ file, matching joints by name."},

    [OPTION_SHOW_SHEET] = {"sheet", NULL, VALUE_NONE, IN_RENDER, FOR_ANY,
        .help = "Draw a contact sheet of every clip, or of the one named.",
        .heading = "Picture"},
    [OPTION_SHOW_LODS] = {"lods", NULL, VALUE_NONE, IN_RENDER, FOR_ANY,
        .help = "Draw the levels of detail side by side, in motion."},
    [OPTION_SHOW_ROOM] = {"room", "N", VALUE_INTEGER, IN_RENDER, FOR_ANY,
        .help = "Look at a level from inside this room.",
        .least = 0, .most = INT32_MAX},
    [OPTION_SHOW_SKIN] = {"skin", "NAME", VALUE_TEXT, IN_RENDER, FOR_ANY,
        .help = "The skin to wear."},
    [OPTION_SHADING] = {"shading", "textured|flat|normals", VALUE_CHOICE, IN_RENDER, FOR_ANY,
        .help = "How to colour the faces. The default is textured."},
    [OPTION_SKELETON] = {"skeleton", NULL, VALUE_NONE, IN_RENDER, FOR_ANY,
        .help = "Draw the joints over the model."},
    [OPTION_SIZE] = {"size", "WxH", VALUE_DIMENSIONS, IN_RENDER, FOR_ANY,
        .help = "The picture's size in pixels, or each cell's in a sheet. One number makes a "
                "square.",
        .least = PREVIEW_LEAST_SIDE, .most = PREVIEW_MOST_SIDE},
    [OPTION_YAW] = {"yaw", "DEGREES", VALUE_NUMBER, IN_RENDER, FOR_ANY,
        .help = "Turn the camera; 0 faces the model's front.",
        .least = -360, .most = 360},
    [OPTION_PITCH] = {"pitch", "DEGREES", VALUE_NUMBER, IN_RENDER, FOR_ANY,
        .help = "Tilt the camera; 90 looks straight down.",
        .least = -90, .most = 90},
    [OPTION_EYE] = {"eye", "X,Y,Z", VALUE_POINT, IN_RENDER, FOR_ANY,
        .help = "The camera's place. With --room, it should lie in that room.",
        .least = -1e9, .most = 1e9},
    [OPTION_NO_CULLING] = {"no-culling", NULL, VALUE_NONE, IN_RENDER, FOR_ANY,
        .help = "With --room, draw every room, whatever the portals hide."},

    [OPTION_JOBS] = {"jobs", "N", VALUE_INTEGER, BATCHES, FOR_ANY,
        .help = "Convert N files at once. The default is one for each core that may be used.",
        .least = 1, .most = MOST_THREADS, .letter = 'j', .heading = "General"},
    [OPTION_FORCE] = {"force", NULL, VALUE_NONE, BATCHES, FOR_ANY,
        .help = "Convert even what has not changed."},
    [OPTION_QUIET] = {"quiet", NULL, VALUE_NONE, EVERYWHERE, FOR_ANY,
        .help = "Print no summary and no progress. Warnings and errors still appear.",
        .letter = 'q'},
    [OPTION_HELP] = {"help", NULL, VALUE_NONE, EVERYWHERE, FOR_ANY,
        .help = "Show the usage and options.",
        .letter = 'h'},
    [OPTION_VERSION] = {"version", NULL, VALUE_NONE, EVERYWHERE, FOR_ANY,
        .help = "Show the version."},
};

/* A row serves a command that takes no format but the row's. */
static const struct {
    OptionId id;
    unsigned commands, formats;
    OptionWording wording;
} wordings[] = {
    {OPTION_OUTPUT, IN_CONVERT, FOR_ANY, {"DIR",
        "The folder to write into, which is created if need be. With one input it may be a file "
        "that ends in .mbj or .h, or - for standard output."}},
    {OPTION_OUTPUT, IN_BUILD, FOR_ANY, {"DIR",
        "The folder to write into, in place of the manifest's."}},
    {OPTION_OUTPUT, IN_EXPORT, FOR_ANY, {"FILE",
        "The file to write. Its extension chooses the format."}},
    {OPTION_TOLERANCE, IN_CONVERTERS, FOR_MD2, {"LENGTH",
        TOLERANCE_HELP "length after --scale. The default is 0.5%."}},
    {OPTION_TOLERANCE, IN_CONVERTERS, FOR_MS3D, {"LENGTH",
        TOLERANCE_HELP "length after --scale. The default is 0.2%."}},
    {OPTION_TOLERANCE, IN_CONVERTERS, FOR_LEVELS, {"LENGTH",
        TOLERANCE_HELP "length in level units. The default is half a unit for rooms and statics, "
        "and for objects 0.2% or one unit, whichever is more."}},
    {OPTION_BUDGET, IN_CONVERTERS, FOR_LEVELS, {"BYTES",
        "Trade tolerance and texture size until the file fits, such as 1.5M. Options that you "
        "give stay fixed."}},
    {OPTION_NORMALS, IN_CONVERTERS, FOR_MD2, {NORMALS_SYNTAX, NORMALS_HELP "derive."}},
    {OPTION_NORMALS, IN_CONVERTERS, FOR_MS3D | FOR_LEVELS, {NORMALS_SYNTAX, NORMALS_HELP "table."}},
    {OPTION_CLIP, IN_EXPORT, FOR_ANY, {"NAME", "The only clip to keep; for OBJ, the one to pose."}},
    {OPTION_FRAME, IN_EXPORT, FOR_ANY, {"F",
        "For OBJ: the frame, counted from the clip's start. It may be a fraction."}},
    {OPTION_QUIET, IN_INFO, FOR_ANY, {NULL,
        "Print one line for each model, without its clips, parts and joints. JSON stays whole."}},
    {OPTION_QUIET, IN_POSE | IN_RENDER, FOR_ANY, {NULL,
        "Accepted as everywhere; this command prints only warnings and errors."}},
};
/* clang-format on */

OptionWording option_wording(OptionId id, unsigned command, unsigned formats) {
    for (size_t i = 0; i < COUNT_OF(wordings); i++) {
        if (wordings[i].id == id && (wordings[i].commands & command) &&
            !(formats & ~wordings[i].formats)) {
            return wordings[i].wording;
        }
    }
    return (OptionWording){option_table[id].syntax, option_table[id].help};
}

bool option_applies(OptionId id, unsigned commands, unsigned formats) {
    return (option_table[id].commands & commands) && (option_table[id].formats & formats);
}

int option_find(const char *name, unsigned commands, unsigned formats) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (option_applies(id, commands, formats) && strcmp(option_table[id].name, name) == 0) {
            return (int)id;
        }
    }
    return NONE;
}

void option_suggest(Suggestion *suggestion, unsigned commands, unsigned formats) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (option_applies(id, commands, formats)) {
            suggestion_offer(suggestion, option_table[id].name);
        }
    }
}
