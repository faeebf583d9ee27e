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
};

enum { ANY_INPUT = 0 };

enum { MOST_THREADS = 256, MOST_TEXELS = LIMIT_IMAGE_SIDE * LIMIT_IMAGE_SIDE };

#define TOLERANCE_HELP                                                                             \
    "The furthest that a vertex may stray: a percentage of the model's size, or a "
#define NORMALS_SYNTAX "table|derive|none"
#define NORMALS_HELP                                                                               \
    "Store a byte per normal, derive normals from the faces, or do without. The default is "

/* clang-format off */
const Option option_table[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"output", "FILE", VALUE_PATH, WRITING, ANY_INPUT,
        .help = "The file to write, or - for standard output.",
        .letter = 'o', .heading = "Output"},
    [OPTION_NAMES] = {"names", "FILE", VALUE_PATH, PACKING, ANY_INPUT,
        .help = "Write a C header with a constant for each model, clip, joint, part and skin."},
    [OPTION_REPORT] = {"report", "FILE", VALUE_PATH, IN_CONVERTERS | BATCHES, ANY_INPUT,
        .help = "Write sizes, errors and warnings as JSON, or as a page with pictures if FILE "
                "ends in .html."},
    [OPTION_DEPFILE] = {"depfile", "FILE", VALUE_PATH, IN_CONVERTERS | BATCHES | IN_EXPORT, ANY_INPUT,
        .help = "List every file read, in Make's syntax."},
    [OPTION_EXTRACT_TEXTURES] = {"textures", "DIR", VALUE_PATH, IN_CONVERTERS, HOLDS_LEVEL,
        .help = "Write the level's texture atlases into DIR, as PNG files. Needs no -o."},
    [OPTION_EXTRACT_SOUNDS] = {"sounds", "DIR", VALUE_PATH, IN_CONVERTERS, HOLDS_LEVEL,
        .help = "Write the level's sound samples into DIR, as WAV files. Needs no -o."},
    [OPTION_DECODE_SOUNDS] = {"sounds", "DIR", VALUE_PATH, IN_EXPORT, ANY_INPUT,
        .help = "Write a level's sound samples into DIR as they decode, as 16-bit WAV files. "
                "Needs no -o."},
    [OPTION_LIST] = {"list", NULL, VALUE_NONE, IN_CONVERTERS | IN_CONVERT, ANY_INPUT,
        .help = "Show what the input holds. Needs no -o."},
    [OPTION_JSON] = {"json", NULL, VALUE_NONE, IN_INFO, ANY_INPUT,
        .help = "Print JSON."},

    [OPTION_OBJECT] = {"object", "IDS", VALUE_RANGES, READING, HOLDS_LEVEL,
        .help = "Keep just these objects, such as 0,7-9.",
        .heading = "Content"},
    [OPTION_STATIC] = {"static", "IDS", VALUE_RANGES, READING, HOLDS_LEVEL,
        .help = "Keep just these statics."},
    [OPTION_ROOM] = {"room", "NUMBERS", VALUE_RANGES, READING, HOLDS_LEVEL,
        .help = "Keep just these rooms."},
    [OPTION_SFX] = {"sfx", "FILE", VALUE_PATH, READING, HOLDS_LEVEL,
        .help = "The game's MAIN.SFX, which holds the samples of Tomb Raider 2 and 3."},
    [OPTION_NO_SOUNDS] = {"no-sounds", NULL, VALUE_NONE, PACKING, HOLDS_LEVEL,
        .help = "Leave the sounds out."},
    [OPTION_SOUND_FORMAT] = {"sound-format", "wav|qoa|opus", VALUE_CHOICE, PACKING, HOLDS_LEVEL,
        .help = "How to store the samples. The default is wav, or with --compact qoa. The runtime "
                "decodes both; for opus a game needs libopus or its platform's decoder."},
    [OPTION_WEAPON] = {"weapon", "FILE", VALUE_PATH, READING, HOLDS_VERTEX_ANIMATION,
        .help = "Add an MD2 model that plays in step with the body."},
    [OPTION_CLIPS] = {"clips", "FILE", VALUE_PATH, READING, HOLDS_FRAME_RANGES,
        .help = "Take the clips' names and frame ranges from a text or JSON file."},
    [OPTION_ONLY_CLIPS] = {"only-clips", "NAMES", VALUE_NAMES, READING, HOLDS_CLIPS,
        .help = "Keep just these clips, such as stand,run."},
    [OPTION_FPS] = {"fps", "RATE", VALUE_NUMBER, READING, HOLDS_CLIPS,
        .help = "Play every clip at this rate. Nothing is resampled.",
        .least = 0.001, .most = 10000},
    [OPTION_SCALE] = {"scale", "FACTOR", VALUE_NUMBER, READING, HOLDS_MODEL,
        .help = "Multiply every length.",
        .least = 1e-9, .most = 1e9},
    [OPTION_ANIMATIONS_ONLY] = {"animations-only", NULL, VALUE_NONE, PACKING, HOLDS_WEIGHTS,
        .help = "Write joints and clips with no mesh, to play on models with the same joint "
                "names."},

    [OPTION_COMPACT] = {"compact", NULL, VALUE_NONE, READING, IS_SOURCE,
        .help = "Make the whole file as small as it can be. The game must then unpack its textures "
                "with mbj_unpack_texture(), a level's models with mbj_unpack_model(), and its "
                "sounds with mbj_decode_audio().",
        .heading = "Size and accuracy"},
    [OPTION_TOLERANCE] = {"tolerance", "LENGTH", VALUE_LENGTH, PACKING, IS_SOURCE,
        .help = TOLERANCE_HELP "length after --scale. The default is 0.5% for MD2, half a unit "
                "for rooms and statics, and 0.2% otherwise.",
        .least = 1e-12, .most = 1e12},
    [OPTION_BUDGET] = {"budget", "BYTES", VALUE_AMOUNT, PACKING, IS_SOURCE,
        .help = "Trade tolerance, triangles and texture size until the file fits, such as 48K. "
                "With --compact, texture quality too. Options that you give stay fixed.",
        .least = 1, .most = INT32_MAX},
    [OPTION_LODS] = {"lods", "LEVELS", VALUE_LODS, READING, IS_SOURCE,
        .help = "Add levels of detail: shares of the triangles (50%,25%), counts (300) or errors "
                "(error:2%).",
        .least = 1, .most = LIMIT_LODS - 1},
    [OPTION_SIMPLIFY] = {"simplify", "LEVEL", VALUE_LODS, READING, IS_SOURCE,
        .help = "Replace the full mesh with one level of detail, written as for --lods.",
        .least = 1, .most = 1},
    [OPTION_FAST] = {"fast", NULL, VALUE_NONE, READING, IS_SOURCE,
        .help = "Where triangles are reduced, do it quickly, by the rest pose alone."},
    [OPTION_NORMALS] = {"normals", NORMALS_SYNTAX, VALUE_CHOICE, PACKING, IS_SOURCE,
        .help = NORMALS_HELP "derive for MD2, and table otherwise."},
    [OPTION_MAX_INFLUENCES] = {"max-influences", "N", VALUE_INTEGER, READING, HOLDS_WEIGHTS,
        .help = "Keep each vertex's N heaviest joints, from 1 to 4.",
        .least = 1, .most = MAX_INFLUENCES},
    [OPTION_MAX_JOINTS] = {"max-joints", "N", VALUE_INTEGER, PACKING, HOLDS_JOINTS,
        .help = "Split parts so that each uses at most N joints, to fit a shader's uniforms.",
        .least = LEAST_PART_JOINTS, .most = MOST_PART_JOINTS},

    [OPTION_SKIN] = {"skin", "FILE", VALUE_PATHS, READING, HOLDS_SKINS,
        .help = "Use this image as the skin. Repeat it for skins to choose from at run time.",
        .heading = "Textures"},
    [OPTION_TEXTURE_DIR] = {"texture-dir", "DIR", VALUE_PATHS, READING, HOLDS_SKINS,
        .help = "Look for the model's images in DIR too, after its own folder. May repeat."},
    [OPTION_NO_TEXTURES] = {"no-textures", NULL, VALUE_NONE, READING, IS_SOURCE,
        .help = "Leave the images out, and the UVs as they are."},
    [OPTION_TARGET] = {"target", "gles2|astc|software", VALUE_CHOICE, PACKING, IS_SOURCE,
        .help = "Choose pixel formats and sizes for this renderer. The default is gles2. The "
                "others keep sides that are not powers of two, which WebGL 1 and plain OpenGL ES 2 "
                "draw black unless they are clamped and have no mips."},
    [OPTION_TEXTURE_FORMAT] = {"texture-format",
        "etc1|rgba5551|rgba4444|rgb565|rgba8|palette|png|astc4x4|astc6x6|astc8x8",
        VALUE_CHOICE, PACKING, IS_SOURCE,
        .help = "Use this pixel format in place of the target's."},
    [OPTION_TEXTURE_PSNR] = {"texture-psnr", "DB", VALUE_NUMBERS, PACKING, IS_SOURCE,
        .help = "With --compact, the least quality of each texture, such as 33. The default, "
                "auto, is close to what plain ETC1 gives. A list has a value for each texture, and "
                "its last holds for the rest.",
        .least = 1, .most = 99},
    [OPTION_MAX_TEXTURE] = {"max-texture", "SIDE", VALUE_INTEGER, PACKING, IS_SOURCE,
        .help = "The longest side of a texture or atlas. The default is 2048.",
        .least = 1, .most = LIMIT_IMAGE_SIDE},
    [OPTION_MAX_TEXELS] = {"max-texels", "COUNTS", VALUE_AMOUNTS, PACKING, IS_SOURCE,
        .help = "Shrink any texture or atlas with more texels, such as 32K for 256x128. A list has "
                "a count for each texture, and its last holds for the rest.",
        .least = 1, .most = MOST_TEXELS},
    [OPTION_MIPMAPS] = {"mipmaps", NULL, VALUE_NONE, PACKING, IS_SOURCE,
        .help = "Give textures every mip level. With --compact the runtime makes them, at no "
                "cost in bytes."},

    [OPTION_MODEL] = {"model", "NAME", VALUE_TEXT, VIEWING, ANY_INPUT,
        .help = "The model, in a file that has several.",
        .heading = "Pose"},
    [OPTION_LOD] = {"lod", "N", VALUE_INTEGER, VIEWING, ANY_INPUT,
        .help = "The level of detail. The default is 0, the finest.",
        .least = 0, .most = INT32_MAX},
    [OPTION_CLIP] = {"clip", "NAME", VALUE_TEXT, VIEWING, ANY_INPUT,
        .help = "The clip to play."},
    [OPTION_FRAME] = {"frame", "F", VALUE_NUMBER, VIEWING, ANY_INPUT,
        .help = "The frame, counted from the clip's start. It may be a fraction.",
        .least = 0, .most = UINT16_MAX},
    [OPTION_ANIMATIONS] = {"animations", "FILE", VALUE_PATH, IN_POSE, ANY_INPUT,
        .help = "Take the clip from another MBJ file, matching joints by name."},

    [OPTION_SHOW_SHEET] = {"sheet", NULL, VALUE_NONE, IN_RENDER, ANY_INPUT,
        .help = "Draw a contact sheet of every clip, or of the one named.",
        .heading = "Picture"},
    [OPTION_SHOW_LODS] = {"lods", NULL, VALUE_NONE, IN_RENDER, ANY_INPUT,
        .help = "Draw the levels of detail side by side, in motion."},
    [OPTION_SHOW_ROOM] = {"room", "N", VALUE_INTEGER, IN_RENDER, ANY_INPUT,
        .help = "Look at a level from inside this room.",
        .least = 0, .most = INT32_MAX},
    [OPTION_SHOW_SKIN] = {"skin", "NAME", VALUE_TEXT, IN_RENDER, ANY_INPUT,
        .help = "The skin to wear."},
    [OPTION_SHADING] = {"shading", "textured|flat|normals", VALUE_CHOICE, IN_RENDER, ANY_INPUT,
        .help = "How to colour the faces. The default is textured."},
    [OPTION_SKELETON] = {"skeleton", NULL, VALUE_NONE, IN_RENDER, ANY_INPUT,
        .help = "Draw the joints over the model."},
    [OPTION_SIZE] = {"size", "WxH", VALUE_DIMENSIONS, IN_RENDER, ANY_INPUT,
        .help = "The picture's size in pixels, or each cell's in a sheet. One number makes a "
                "square.",
        .least = PREVIEW_LEAST_SIDE, .most = PREVIEW_MOST_SIDE},
    [OPTION_YAW] = {"yaw", "DEGREES", VALUE_NUMBER, IN_RENDER, ANY_INPUT,
        .help = "Turn the camera; 0 faces the model's front.",
        .least = -360, .most = 360},
    [OPTION_PITCH] = {"pitch", "DEGREES", VALUE_NUMBER, IN_RENDER, ANY_INPUT,
        .help = "Tilt the camera; 90 looks straight down.",
        .least = -90, .most = 90},
    [OPTION_EYE] = {"eye", "X,Y,Z", VALUE_POINT, IN_RENDER, ANY_INPUT,
        .help = "The camera's place. With --room, it should lie in that room.",
        .least = -1e9, .most = 1e9},
    [OPTION_NO_CULLING] = {"no-culling", NULL, VALUE_NONE, IN_RENDER, ANY_INPUT,
        .help = "With --room, draw every room, whatever the portals hide."},

    [OPTION_JOBS] = {"jobs", "N", VALUE_INTEGER, BATCHES, ANY_INPUT,
        .help = "Convert N files at once. The default is one for each core that may be used.",
        .least = 1, .most = MOST_THREADS, .letter = 'j', .heading = "General"},
    [OPTION_FORCE] = {"force", NULL, VALUE_NONE, BATCHES, ANY_INPUT,
        .help = "Convert even what has not changed."},
    [OPTION_QUIET] = {"quiet", NULL, VALUE_NONE, EVERYWHERE, ANY_INPUT,
        .help = "Print no summary and no progress. Warnings and errors still appear.",
        .letter = 'q'},
    [OPTION_HELP] = {"help", NULL, VALUE_NONE, EVERYWHERE, ANY_INPUT,
        .help = "Show the usage and options.",
        .letter = 'h'},
    [OPTION_VERSION] = {"version", NULL, VALUE_NONE, EVERYWHERE, ANY_INPUT,
        .help = "Show the version."},
};

/* The first row that suits a command serves it. */
static const struct {
    OptionId id;
    unsigned commands, needs;
    OptionWording wording;
} wordings[] = {
    {OPTION_OUTPUT, IN_CONVERT, ANY_INPUT, {"DIR",
        "The folder to write into, which is created if need be. With one input it may be a file "
        "that ends in .mbj or .h, or - for standard output."}},
    {OPTION_OUTPUT, IN_BUILD, ANY_INPUT, {"DIR",
        "The folder to write into, in place of the manifest's."}},
    {OPTION_OUTPUT, IN_EXPORT, ANY_INPUT, {"FILE",
        "The file to write. Its extension chooses the format."}},
    {OPTION_LIST, IN_CONVERT, ANY_INPUT, {NULL, "Show what one input file holds. Needs no -o."}},
    {OPTION_TOLERANCE, IN_CONVERTERS, HOLDS_VERTEX_ANIMATION, {"LENGTH",
        TOLERANCE_HELP "length after --scale. The default is 0.5%."}},
    {OPTION_TOLERANCE, IN_CONVERTERS, HOLDS_WEIGHTS, {"LENGTH",
        TOLERANCE_HELP "length after --scale. The default is 0.2%."}},
    {OPTION_TOLERANCE, IN_CONVERTERS, HOLDS_LEVEL, {"LENGTH",
        TOLERANCE_HELP "length in level units. The default is half a unit for rooms and statics, "
        "and for objects 0.2% or one unit, whichever is more."}},
    {OPTION_BUDGET, IN_CONVERTERS, HOLDS_LEVEL, {"BYTES",
        "Trade tolerance and texture size until the file fits, such as 1.5M. With --compact, "
        "texture quality too. Options that you give stay fixed."}},
    {OPTION_NORMALS, IN_CONVERTERS, HOLDS_VERTEX_ANIMATION, {NORMALS_SYNTAX, NORMALS_HELP "derive."}},
    {OPTION_NORMALS, IN_CONVERTERS, HOLDS_JOINTS, {NORMALS_SYNTAX, NORMALS_HELP "table."}},
    {OPTION_COMPACT, IN_EXPORT, ANY_INPUT, {NULL,
        "For a page or a C array: make the MBJ file inside it as small as it can be. For --sounds: "
        "write them as such a file plays them."}},
    {OPTION_CLIP, IN_EXPORT, ANY_INPUT, {"NAME", "The only clip to keep; for OBJ, the one to pose."}},
    {OPTION_FRAME, IN_EXPORT, ANY_INPUT, {"F",
        "For OBJ: the frame, counted from the clip's start. It may be a fraction."}},
    {OPTION_QUIET, IN_INFO, ANY_INPUT, {NULL,
        "Print one line for each model, without its clips, parts and joints. JSON stays whole."}},
    {OPTION_QUIET, IN_POSE | IN_RENDER, ANY_INPUT, {NULL,
        "Accepted as everywhere; this command prints only warnings and errors."}},
};
/* clang-format on */

OptionWording option_wording(OptionId id, unsigned command, unsigned capabilities) {
    for (size_t i = 0; i < COUNT_OF(wordings); i++) {
        if (wordings[i].id == id && (wordings[i].commands & command) &&
            !(wordings[i].needs & ~capabilities)) {
            return wordings[i].wording;
        }
    }
    return (OptionWording){option_table[id].syntax, option_table[id].help};
}

bool option_applies(OptionId id, unsigned commands, unsigned capabilities) {
    return (option_table[id].commands & commands) && !(option_table[id].needs & ~capabilities);
}

int option_find(const char *name, unsigned commands, unsigned capabilities) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (option_applies(id, commands, capabilities) &&
            strcmp(option_table[id].name, name) == 0) {
            return (int)id;
        }
    }
    return NONE;
}

void option_suggest(Suggestion *suggestion, unsigned commands, unsigned capabilities) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (option_applies(id, commands, capabilities)) {
            suggestion_offer(suggestion, option_table[id].name);
        }
    }
}
