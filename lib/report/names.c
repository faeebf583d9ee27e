/* The indices are read back through the runtime, so they are the ones that a game will see. */
#include "report/names.h"

#include "base/intern.h"
#include "base/text.h"
#include "formats/export/c_header.h"
#include "pack/unpack.h"

#include <string.h>

typedef struct {
    const char *identifier;
    const char *name;
    int index; /* 0 starts an enum */
} Constant;

typedef struct {
    Arena *arena;
    Constant *items;
    size_t count;
} Constants;

static char *in_capitals(char *text) {
    for (char *at = text; *at; at++) {
        if (*at >= 'a' && *at <= 'z') {
            *at = (char)(*at - 'a' + 'A');
        }
    }
    return text;
}

/* "knight.h" and "knight_names.h" both give KNIGHT. */
static const char *file_prefix(Arena *arena, const char *path) {
    char *prefix = in_capitals(c_prefix(arena, path));
    char *last_word = strrchr(prefix, '_');
    if (last_word && strcmp(last_word, "_NAMES") == 0) {
        *last_word = '\0';
    }
    return prefix;
}

/* A name without an ASCII letter or digit goes by its index. */
static const char *name_words(Arena *arena, const char *name, int index) {
    char *words = c_words(arena, name);
    return words[0] ? in_capitals(words) : arena_printf(arena, "%d", index);
}

static void add_constant(Constants *all, const char *prefix, const char *kind, const char *name,
                         int index) {
    Arena *arena = all->arena;
    Constant constant = {
        arena_printf(arena, "%s_%s_%s", prefix, kind, name_words(arena, name, index)), name, index};
    *ARENA_PUSH(arena, all->items, all->count) = constant;
}

static void add_model(Constants *all, const char *prefix, const mbj_model *model) {
    mbj_clip clip;
    for (int c = 0; mbj_get_clip(model, c, &clip) == MBJ_OK; c++) {
        add_constant(all, prefix, "CLIP", clip.name, c);
    }
    for (int j = 0; j < model->joint_count; j++) {
        add_constant(all, prefix, "JOINT", mbj_joint_name(model, j), j);
    }
    for (int p = 0; p < model->part_count; p++) {
        add_constant(all, prefix, "PART", model->parts[p].name, p);
    }
    for (int s = 0; s < model->skin_count; s++) {
        add_constant(all, prefix, "SKIN", mbj_skin_name(model, s), s);
    }
}

/* A character's own constants leave out its name, so that adding a weapon changes none of them. */
static bool list_constants(Job *job, const Conversion *conversion, const char *prefix,
                           Constants *all) {
    Arena *arena = all->arena;
    const mbj_file *file = &conversion->file;
    for (int m = 0; m < file->model_count; m++) {
        add_constant(all, prefix, "MODEL", mbj_model_name(file, m), m);
    }
    for (int m = 0; m < file->model_count; m++) {
        LoadedModel loaded;
        if (!unpack_load_model(job, arena, conversion->source.path, file, m, &loaded)) {
            return false;
        }
        const char *words = name_words(arena, loaded.model->name, m);
        bool is_main = m == 0 && !conversion->source.asset.level;
        add_model(all, is_main ? prefix : arena_printf(arena, "%s_%s", prefix, words),
                  loaded.model);
    }
    return true;
}

/* Repeats end in _2, _3 and so on, passing over what any other name gives by itself. */
static void make_distinct(Constants *all) {
    Interner taken = {.arena = all->arena}; /* a value counts the uses of its key */
    uint32_t *keys = ARENA_NEW(all->arena, uint32_t, all->count);
    for (size_t i = 0; i < all->count; i++) {
        keys[i] = intern(&taken, all->items[i].identifier, strlen(all->items[i].identifier), NULL);
    }
    for (size_t i = 0; i < all->count; i++) {
        Constant *constant = &all->items[i];
        const char *wanted = constant->identifier;
        bool is_free = false;
        while (!is_free && ++taken.entries[keys[i]].value > 1) {
            constant->identifier =
                arena_printf(all->arena, "%s_%u", wanted, taken.entries[keys[i]].value);
            intern(&taken, constant->identifier, strlen(constant->identifier), &is_free);
        }
    }
}

/* How many bytes to escape here: those that could end or start a comment, make a trigraph, or turn
 * the direction of the text around it, as some of U+2000 to U+207F do. */
static int unsafe_bytes(const uint8_t *text) {
    if (text[0] == 0xE2 && (text[1] == 0x80 || text[1] == 0x81)) {
        return 3;
    }
    return text[0] == '*' || text[0] == '"' || text[0] == '\\' ||
           (text[0] == '?' && text[1] == '?');
}

/* As the inside of a string literal that may stand in a comment. */
static void put_name(Buffer *out, const char *name) {
    int unsafe = 0;
    for (const uint8_t *at = (const uint8_t *)text_printable(out->arena, name); *at; at++) {
        unsafe = unsafe > 1 ? unsafe - 1 : unsafe_bytes(at);
        if (unsafe) {
            buffer_printf(out, "\\%03o", *at);
        } else {
            buffer_u8(out, *at);
        }
    }
}

static void put_enums(Buffer *out, const Constants *all) {
    for (size_t i = 0; i < all->count; i++) {
        const Constant *constant = &all->items[i];
        bool is_last = i + 1 == all->count || constant[1].index == 0;
        buffer_printf(out, "%s    %s = %d%s /* \"", constant->index == 0 ? "enum {\n" : "",
                      constant->identifier, constant->index, is_last ? "" : ",");
        put_name(out, constant->name);
        buffer_printf(out, "\" */\n%s", is_last ? "};\n\n" : "");
    }
}

bool names_write(Job *job, const Conversion *conversion, const char *path, Bytes *header) {
    ArenaMark mark = arena_mark(job->scratch);
    Constants all = {.arena = job->scratch};
    const char *prefix = file_prefix(job->scratch, path);
    bool is_listed = list_constants(job, conversion, prefix, &all);
    if (is_listed) {
        make_distinct(&all);
        Buffer enums = {.arena = job->scratch};
        put_enums(&enums, &all);
        const char *body = buffer_text(&enums);
        /* With the hash, two different headers of one name clash, and neither hides the other. */
        const char *guard = arena_printf(job->scratch, "INCLUDED_%s_NAMES_%08X", prefix,
                                         (uint32_t)hash_bytes(body, enums.size));
        Buffer text = {.arena = job->arena};
        buffer_printf(&text,
                      "/* Indices into an MBJ file, written with it by --names. */\n"
                      "#ifndef %s\n#define %s\n\n%s#endif\n",
                      guard, guard, body);
        *header = buffer_bytes(&text);
    }
    arena_rewind(job->scratch, mark);
    return is_listed;
}
