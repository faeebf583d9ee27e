/* MTL libraries. Only the materials that faces use are kept, and only what a Material can hold. */
#include "formats/obj/file.h"

#include "base/names.h"
#include "base/path.h"
#include "base/scan.h"
#include "formats/obj/text.h"
#include "formats/surface.h"
#include "locate/search.h"

#include <string.h>

enum { MOST_WORDS_TRIED = 64 }; /* of one "mtllib" */

/* A material while its statements arrive. */
typedef struct {
    ObjMaterial *material; /* NULL for one that is not wanted */
    bool gives_diffuse, gives_opacity;
} Entry;

typedef struct {
    Job *job;
    const ObjFile *file;
    ObjMaterials *loaded;
    FileSearch *search;
    Interner read_paths;
} Loader;

static const char *skip_word(const char *at) {
    at = skip_blanks(at);
    return at + strcspn(at, " \t");
}

static const char *unquoted(Arena *arena, const char *at) {
    at = skip_blanks(at);
    size_t length = strlen(at);
    bool is_quoted = length >= 2 && at[0] == '"' && at[length - 1] == '"';
    return is_quoted ? arena_strndup(arena, at + 1, length - 2) : arena_strdup(arena, at);
}

static void take_pair(const char **at, Uv *pair) {
    float values[3] = {pair->u, pair->v};
    scan_floats(at, values, 3);
    *pair = (Uv){values[0], values[1]};
}

static bool take_texture_option(const char **at, ObjMaterial *material) {
    static const char *const with_one_word[] = {"-blendu", "-blendv",    "-bm",      "-boost",
                                                "-cc",     "-clamp",     "-imfchan", "-texres",
                                                "-type",   "-colorspace"};
    for (size_t i = 0; i < COUNT_OF(with_one_word); i++) {
        if (scan_word(at, with_one_word[i])) {
            *at = skip_word(*at);
            return true;
        }
    }
    Uv unused = {0};
    if (scan_word(at, "-s")) {
        take_pair(at, &material->scale);
    } else if (scan_word(at, "-o")) {
        take_pair(at, &material->offset);
    } else if (scan_word(at, "-t") || scan_word(at, "-mm")) {
        take_pair(at, &unused);
    } else {
        return false;
    }
    return true;
}

/* One number is a grey. A spectrum has none, and changes nothing. */
static bool take_color(const char *at, float color[3]) {
    int count = scan_floats(&at, color, 3);
    if (count == 1) {
        color[1] = color[2] = color[0];
    }
    return count > 0;
}

static void apply_statement(Arena *scratch, const char *at, Entry *entry) {
    Material *look = &entry->material->look;
    float transparency;
    if (scan_word(&at, "ka")) {
        take_color(at, look->ambient);
    } else if (scan_word(&at, "kd")) {
        entry->gives_diffuse = take_color(at, look->diffuse);
    } else if (scan_word(&at, "ks")) {
        take_color(at, look->specular);
    } else if (scan_word(&at, "ke")) {
        take_color(at, look->emissive);
    } else if (scan_word(&at, "ns")) {
        scan_floats(&at, &look->shininess, 1);
    } else if (scan_word(&at, "d")) {
        scan_word(&at, "-halo");
        entry->gives_opacity = scan_floats(&at, &look->opacity, 1) == 1;
    } else if (scan_word(&at, "tr")) {
        /* Some exporters mean opacity by it, and nobody means "invisible". */
        if (!entry->gives_opacity && scan_floats(&at, &transparency, 1) && transparency != 1) {
            look->opacity = 1 - transparency;
        }
    } else if (scan_word(&at, "map_d")) {
        look->blend = BLEND_ALPHA;
    } else if (scan_word(&at, "map_kd")) {
        while (take_texture_option(&at, entry->material)) {
        }
        entry->material->texture_path = unquoted(scratch, at);
    }
}

static void finish_entry(const Entry *entry) {
    if (!entry->material) {
        return;
    }
    Material *look = &entry->material->look;
    float *diffuse = look->diffuse;
    /* The texture multiplies the colour here. In some editors it replaces it, and they write 0. */
    bool is_black = diffuse[0] == 0 && diffuse[1] == 0 && diffuse[2] == 0;
    if (entry->material->texture_path[0] && (!entry->gives_diffuse || is_black)) {
        diffuse[0] = diffuse[1] = diffuse[2] = 1;
    }
    look->blend = look->opacity < 1 ? BLEND_ALPHA : look->blend;
}

/* The first definition of a name counts. */
static Entry begin_entry(const Loader *loader, const char *name) {
    const Interner *names = &loader->file->material_names;
    const Interned *used = intern_find(names, name, strlen(name) + 1);
    ObjMaterial *material = used ? &loader->loaded->materials[used - names->entries] : NULL;
    if (!material || material->is_defined) {
        return (Entry){0};
    }
    material->is_defined = true;
    return (Entry){.material = material};
}

static bool is_finite_mapping(const ObjMaterial *material) {
    return isfinite(material->scale.u) && isfinite(material->scale.v) &&
           isfinite(material->offset.u) && isfinite(material->offset.v);
}

static bool parse_library(const Loader *loader, const char *path, Bytes bytes) {
    Job *job = loader->job;
    ObjText text = obj_text_over(job, path, bytes);
    Entry entry = {0};
    for (const char *at; (at = obj_next_statement(&text)) != NULL;) {
        if (scan_word(&at, "newmtl")) {
            finish_entry(&entry);
            entry = begin_entry(loader, skip_blanks(at));
        } else if (entry.material) {
            apply_statement(job->scratch, at, &entry);
            if (!material_clamp(&entry.material->look) || !is_finite_mapping(entry.material)) {
                return job_fail(job, path, "line %u: a value is NaN or infinite", text.line);
            }
        }
    }
    finish_entry(&entry);
    return job->error.code == ERROR_NONE;
}

static bool read_library(Loader *loader, const char *path) {
    Job *job = loader->job;
    bool is_new;
    intern(&loader->read_paths, path, strlen(path), &is_new);
    if (!is_new) {
        return true;
    }
    Bytes bytes;
    if (!file_read(job, job->scratch, path, LIMIT_TEXT_BYTES, &bytes)) {
        return false;
    }
    const char *folder = path_folder(job->scratch, path);
    *ARENA_PUSH(job->scratch, loader->loaded->folders, loader->loaded->folder_count) = folder;
    return parse_library(loader, path, bytes);
}

/* A renamed model's library has often been renamed with it, and some exporters name none. */
static const char *find_namesake(Loader *loader) {
    Arena *scratch = loader->job->scratch;
    const char *stem = path_stem(scratch, loader->file->path);
    return search_file(loader->search, arena_printf(scratch, "%s.mtl", stem));
}

/* A statement names one library with spaces in its name, or several. */
static bool read_libraries(Loader *loader, const char *names) {
    Job *job = loader->job;
    const char *path = search_file(loader->search, unquoted(job->scratch, names));
    if (path) {
        return read_library(loader, path);
    }
    bool is_found = false;
    const char *word = names;
    for (int i = 0; *word && i < MOST_WORDS_TRIED; i++, word = skip_blanks(skip_word(word))) {
        path = search_file(loader->search, arena_strndup(job->scratch, word, strcspn(word, " \t")));
        if (path && !read_library(loader, path)) {
            return false;
        }
        is_found |= path != NULL;
    }
    if (is_found) {
        return true;
    }
    path = find_namesake(loader);
    if (!path) {
        job_warn(job, loader->file->path, "the material library \"%s\" was not found%s", names,
                 search_advice(loader->search, unquoted(job->scratch, names)));
    }
    return !path || read_library(loader, path);
}

static const char *material_name(const ObjFile *file, uint32_t number) {
    return (const char *)file->material_names.entries[number].key.data;
}

bool obj_load_materials(Job *job, const ObjFile *file, const ReadOptions *options,
                        ObjMaterials *loaded) {
    uint32_t count = file->material_names.count;
    *loaded = (ObjMaterials){.materials = ARENA_NEW(job->scratch, ObjMaterial, count)};
    for (uint32_t m = 0; m < count; m++) {
        const char *name = material_name(file, m);
        Material grey = material_plain_grey(name[0] ? name_from_text(job->arena, name) : "default");
        loaded->materials[m] = (ObjMaterial){.look = grey, .texture_path = "", .scale = {1, 1}};
    }
    bool names_a_material = count > 1 || (count == 1 && material_name(file, 0)[0] != '\0');
    if (count == 0 || (file->library_count == 0 && !names_a_material)) {
        return true;
    }
    Loader loader = {job,
                     file,
                     loaded,
                     search_begin(job, file->path, &options->search),
                     {.arena = job->scratch}};
    const char *namesake = file->library_count == 0 ? find_namesake(&loader) : NULL;
    if (namesake && !read_library(&loader, namesake)) {
        return false;
    }
    for (uint32_t i = 0; i < file->library_count; i++) {
        if (!read_libraries(&loader, file->libraries[i])) {
            return false;
        }
    }
    for (uint32_t m = 0; m < count && loaded->folder_count > 0; m++) {
        if (!loaded->materials[m].is_defined && material_name(file, m)[0]) {
            job_warn(job, file->path, "no library defines the material \"%s\", so it is grey",
                     material_name(file, m));
        }
    }
    return true;
}
