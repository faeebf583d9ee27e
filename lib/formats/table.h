/* The one table of the formats that the tools read, and the one of those that they export. Other
 * layers ask a format for a capability, and never for its name. */
#ifndef FORMATS_TABLE_H
#define FORMATS_TABLE_H

#include "formats/export.h"
#include "formats/read.h"

/* What files of a format can hold. Options name the ones that they need. */
enum {
    IS_SOURCE = 1 << 0,              /* it can be converted; an MBJ file cannot */
    HOLDS_MODEL = 1 << 1,            /* one character or prop, with no level to keep in scale */
    HOLDS_LEVEL = 1 << 2,            /* rooms, objects and sounds */
    HOLDS_CLIPS = 1 << 3,            /* that may be dropped or retimed */
    HOLDS_FRAME_RANGES = 1 << 4,     /* one run of numbered frames, which a list cuts into clips */
    HOLDS_VERTEX_ANIMATION = 1 << 5, /* and nothing else, so a weapon can play in step */
    HOLDS_JOINTS = 1 << 6,
    HOLDS_WEIGHTS = 1 << 7, /* a character's skeleton, with several joints to a vertex */
    HOLDS_SKINS = 1 << 8,   /* images that are searched for, and may be replaced */
    EVERY_CAPABILITY = (1 << 9) - 1,
};

enum { MOST_EXTENSIONS = 6 };

typedef struct {
    const char *name;        /* in reports */
    const char *family;      /* in a list of formats; NULL if an earlier row speaks for it */
    const char *description; /* in messages, after "it is" */
    const char *tool;        /* the command that takes it */
    const char *extensions[MOST_EXTENSIONS];
    const char *companion; /* the extension of another file that its reader opens, or NULL */
    Detector *detect;
    Reader *read;             /* NULL unless it is a source */
    ImageLister *list_images; /* for its files and their companions; or NULL */
    unsigned capabilities;
    bool skips_unknown_lines; /* so its reader could take any text for an empty model */
    /* Release 1 passed over its files, so finding one in a folder must not change what becomes of
     * the others: it claims no image from them, loses to a namesake, and cannot fail their batch.
     */
    bool gives_way;
    Detector *detect_own_export; /* for a file that these tools wrote; or NULL */
} InputFormat;

/* Goes by the bytes; `path` may be NULL. These three give NULL for no known format. */
const InputFormat *format_detect(Bytes bytes, const char *path);
const InputFormat *format_from_extension(const char *path);
/* The first that a program converts. */
const InputFormat *format_of_tool(const char *tool);

static inline bool format_can(const InputFormat *format, unsigned capabilities) {
    return format && (format->capabilities & capabilities) == capabilities;
}

/* Whether a path is named as a source is, or as a file that goes with one. */
bool format_owns_extension(const char *path);

/* What a search for textures asks about the files that it comes across. */
extern const ModelFiles model_files;

/* "MD2, MilkShape, OBJ or Tomb Raider" */
const char *format_list_sources(Arena *arena);

/* Each has either `write` or `embed`. */
typedef struct {
    const char *extension;
    const char *description; /* in messages */
    Exporter *write;
    Embedder *embed;
    bool is_one_pose;          /* it holds no animation, so a frame may be chosen */
    uint32_t max_texture_side; /* with sides that are powers of two; 0 if any size will do */
} ExportFormat;

/* NULL if the path's extension names none. */
const ExportFormat *export_from_extension(const char *path);

/* ".glb, .obj, .m3g, .h or .html" */
const char *export_list_extensions(Arena *arena);

#endif
