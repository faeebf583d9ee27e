/* The one table of options. Command lines, --help, man pages, manifest keys and the fingerprint of
 * an incremental build are all made from it. */
#ifndef CONVERT_OPTIONS_H
#define CONVERT_OPTIONS_H

#include "base/buffer.h"
#include "convert/suggest.h"
#include "formats/table.h"

/* Sets of commands. */
enum {
    IN_CONVERTERS = 1 << 0, /* md2conv, ms3dconv and trextract */
    IN_INFO = 1 << 1,
    IN_POSE = 1 << 2,
    IN_VERIFY = 1 << 3,
    IN_RENDER = 1 << 4,
    IN_EXPORT = 1 << 5,
    IN_CONVERT = 1 << 6,
    IN_BUILD = 1 << 7,
    IN_MBJTOOL = 1 << 8, /* before its subcommand */
    IN_MANIFEST = 1 << 9,
};

/* In the order of --help. Two options may share a name if no command has both. */
typedef enum {
    OPTION_OUTPUT,
    OPTION_NAMES,
    OPTION_REPORT,
    OPTION_DEPFILE,
    OPTION_EXTRACT_TEXTURES,
    OPTION_EXTRACT_SOUNDS,
    OPTION_DECODE_SOUNDS,
    OPTION_LIST,
    OPTION_JSON,

    OPTION_OBJECT,
    OPTION_STATIC,
    OPTION_ROOM,
    OPTION_SFX,
    OPTION_NO_SOUNDS,
    OPTION_SOUND_FORMAT,
    OPTION_WEAPON,
    OPTION_CLIPS,
    OPTION_ONLY_CLIPS,
    OPTION_FPS,
    OPTION_SCALE,
    OPTION_ANIMATIONS_ONLY,

    OPTION_COMPACT,
    OPTION_TOLERANCE,
    OPTION_BUDGET,
    OPTION_LODS,
    OPTION_SIMPLIFY,
    OPTION_FAST,
    OPTION_NORMALS,
    OPTION_MAX_INFLUENCES,
    OPTION_MAX_JOINTS,

    OPTION_SKIN,
    OPTION_TEXTURE_DIR,
    OPTION_NO_TEXTURES,
    OPTION_TARGET,
    OPTION_TEXTURE_FORMAT,
    OPTION_TEXTURE_PSNR,
    OPTION_MAX_TEXTURE,
    OPTION_MAX_TEXELS,
    OPTION_MIPMAPS,

    OPTION_MODEL,
    OPTION_LOD,
    OPTION_CLIP,
    OPTION_FRAME,
    OPTION_ANIMATIONS,

    OPTION_SHOW_SHEET,
    OPTION_SHOW_LODS,
    OPTION_SHOW_ROOM,
    OPTION_SHOW_SKIN,
    OPTION_SHADING,
    OPTION_SKELETON,
    OPTION_SIZE,
    OPTION_YAW,
    OPTION_PITCH,
    OPTION_EYE,
    OPTION_NO_CULLING,

    OPTION_JOBS,
    OPTION_FORCE,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT,
} OptionId;

typedef enum {
    VALUE_NONE,
    VALUE_TEXT,
    VALUE_PATH,
    VALUE_PATHS,   /* the option may repeat */
    VALUE_CHOICE,  /* one of the words in `syntax` */
    VALUE_NUMBER,  /* from `least` to `most`, as are the next six */
    VALUE_NUMBERS, /* 31.5,auto, where auto counts as 0 */
    VALUE_INTEGER,
    VALUE_AMOUNT,     /* an integer, with an optional K or M */
    VALUE_AMOUNTS,    /* 64K,16K */
    VALUE_LENGTH,     /* in source units, or a percentage */
    VALUE_DIMENSIONS, /* 640x480, or 512 for a square */
    VALUE_POINT,      /* X,Y,Z */
    VALUE_NAMES,      /* a,b */
    VALUE_RANGES,     /* 1,4-7 */
    VALUE_LODS,       /* 50%,200,error:2%; at most `most` of them */
} ValueKind;

typedef struct {
    const char *name;
    const char *syntax; /* of the value, as --help shows it */
    ValueKind kind;
    unsigned commands; /* IN_MANIFEST marks exactly those that change what one conversion writes */
    unsigned needs;    /* the capabilities that an input's format must have */
    char letter;
    const char *help;
    double least, most;
    const char *heading; /* on the first of each group */
} Option;

extern const Option option_table[OPTION_COUNT];

/* The option of that name which one of the commands takes, given these capabilities; or NONE. */
int option_find(const char *name, unsigned commands, unsigned capabilities);
bool option_applies(OptionId id, unsigned commands, unsigned capabilities);

/* What --help shows for an option in one command: without the other commands' cases. */
typedef struct {
    const char *syntax, *help;
} OptionWording;

OptionWording option_wording(OptionId id, unsigned command, unsigned capabilities);

/* Offers the name of each such option. */
void option_suggest(Suggestion *suggestion, unsigned commands, unsigned capabilities);

/* What the user chose for one option. All zeros if it was not given. */
typedef struct {
    const char *text;  /* as typed; "" for an option without a value */
    double number;     /* a number's value, or the place of a choice among its words */
    bool is_share;     /* a length was a percentage, and `number` is a share of one */
    const void *items; /* of a list: paths, names, IdRange, LodTarget, uint32_t or double */
    uint32_t item_count;
} Value;

/* A value for each option. A copy can be changed without changing the original, as long as it
 * clears a list of paths before it adds to that. */
typedef struct {
    Value of[OPTION_COUNT];
} Settings;

static inline bool is_given(const Settings *settings, OptionId id) {
    return settings->of[id].text != NULL;
}

/* Parses `text` as an option's value, and keeps it. Lists of paths, names, ranges and levels add
 * up; any other value replaces the last. Returns NULL, or what is wrong with it. */
const char *settings_set(Arena *arena, Settings *settings, OptionId id, const char *text);

typedef struct {
    const char *const *paths;
    uint32_t count;
} PathList;

/* The files or folders that a conversion reads because of one option; none for most. */
PathList settings_input_paths(const Settings *settings, OptionId id);

/* Why an option will do nothing; NULL if it will do something, or was not given. */
const char *settings_explain_idle(Arena *arena, const Settings *settings, OptionId id);

/* Finds two options that were both given and contradict each other. */
bool settings_find_conflict(const Settings *settings, OptionId *first, OptionId *second);

/* Refuses options that do not apply to the format of the file at `path`. */
bool settings_check_format(Job *job, const Settings *settings, const char *path,
                           const InputFormat *format);

/* Forgets options that do not apply to a format. */
void settings_keep_format(Settings *settings, const InputFormat *format);

/* --model, --lod, --clip and --frame. */
Selection settings_selection(const Settings *settings);

/* The options that only `after` has, as a command line without quotes. */
const char *settings_print_added(Arena *arena, const Settings *before, const Settings *after);

#endif
