/* Finds the MTL libraries, and in them the materials that faces use. */
#include "formats/obj/file.h"

#include "base/names.h"
#include "base/path.h"
#include "base/scan.h"
#include "locate/search.h"

#include <string.h>

enum { MOST_WORDS_TRIED = 64 }; /* of one "mtllib" */

typedef struct {
    Job *job;
    const ObjFile *file;
    ObjMaterials *loaded;
    FileSearch *search;
    Interner read_paths;
    /* The names that faces use, without remarks. A value is 1 + the index of the first material of
     * that name, or 0. Those that match only in this way are kept after the file's own. */
    Interner bare_names;
    bool names_none; /* the file has no "usemtl", so any material matches */
    uint32_t definition_count;
} Loader;

static const char *material_name(const ObjFile *file, uint32_t number) {
    return (const char *)file->material_names.entries[number].key.data;
}

/* Where a definition of this name is to go; NULL if no face needs it. The first one counts. */
static ObjMaterial *claim(Loader *loader, const char *name) {
    Job *job = loader->job;
    const Interner *names = &loader->file->material_names;
    size_t length = obj_name_length(name);
    const Interned *used = intern_find(names, name, strlen(name) + 1);
    Interned *bare = intern_find(&loader->bare_names, name, loader->names_none ? 0 : length);
    bool is_exact = used && !loader->loaded->materials[used - names->entries].library;
    loader->definition_count++;
    if (!is_exact && (!bare || bare->value != 0)) {
        return NULL;
    }
    uint32_t index = is_exact ? (uint32_t)(used - names->entries)
                              : names->count + (uint32_t)(bare - loader->bare_names.entries);
    if (bare && bare->value == 0) {
        bare->value = 1 + index;
    }
    ObjMaterial *material = &loader->loaded->materials[index];
    if (!is_exact) {
        *material = obj_plain_material(
            name_from_text(job->arena, arena_strndup(job->scratch, name, length)));
    }
    return material;
}

static bool parse_library(Loader *loader, const char *path, Bytes bytes) {
    ObjText text = obj_text_over(loader->job, path, bytes);
    for (const char *at = obj_next_statement(&text); at;) {
        ObjMaterial *material = scan_word(&at, "newmtl") ? claim(loader, skip_blanks(at)) : NULL;
        if (!material) {
            at = obj_next_statement(&text);
        } else if (!obj_parse_material(&text, material, &at)) {
            return false;
        }
    }
    return loader->job->error.code == ERROR_NONE;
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
    const char *path = search_file(loader->search, obj_file_name(job->scratch, names));
    if (path) {
        return read_library(loader, path);
    }
    bool is_found = false;
    const char *word = names;
    for (int i = 0; !obj_is_at_end(word) && i < MOST_WORDS_TRIED;
         i++, word = skip_blanks(obj_skip_word(word))) {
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
                 search_advice(loader->search, obj_file_name(job->scratch, names)));
    }
    return !path || read_library(loader, path);
}

static bool read_all_libraries(Loader *loader) {
    const ObjFile *file = loader->file;
    const char *namesake = file->library_count == 0 ? find_namesake(loader) : NULL;
    bool are_read = !namesake || read_library(loader, namesake);
    for (uint32_t i = 0; i < file->library_count && are_read; i++) {
        are_read = read_libraries(loader, file->libraries[i]);
    }
    return are_read;
}

/* For a material whose name, as it is written, no library has. */
static void match_loosely(const Loader *loader, uint32_t number) {
    Job *job = loader->job;
    const char *path = loader->file->path;
    ObjMaterial *materials = loader->loaded->materials;
    const char *name = material_name(loader->file, number);
    uint32_t match = intern_find(&loader->bare_names, name, obj_name_length(name))->value;
    if (loader->names_none && loader->definition_count > 1) {
        job_warn(job, path,
                 "no usemtl chooses among the library's materials, so the faces are grey");
    } else if (match > 0) {
        materials[number] = materials[match - 1];
        if (loader->names_none) {
            job_warn(job, path, "it has no usemtl, so the faces take the library's one material");
        }
    } else if (name[0]) {
        job_warn(job, path, "no library defines the material \"%s\", so it is grey", name);
    }
}

bool obj_load_materials(Job *job, const ObjFile *file, const ReadOptions *options,
                        ObjMaterials *loaded) {
    uint32_t count = file->material_names.count;
    Loader loader = {.job = job,
                     .file = file,
                     .loaded = loaded,
                     .read_paths.arena = job->scratch,
                     .bare_names.arena = job->scratch,
                     .names_none = count == 1 && material_name(file, 0)[0] == '\0'};
    for (uint32_t m = 0; m < count; m++) {
        const char *name = material_name(file, m);
        intern(&loader.bare_names, name, obj_name_length(name), NULL);
    }
    *loaded = (ObjMaterials){
        .materials = ARENA_NEW(job->scratch, ObjMaterial, count + loader.bare_names.count)};
    for (uint32_t m = 0; m < count; m++) {
        const char *name = material_name(file, m);
        loaded->materials[m] =
            obj_plain_material(name[0] ? name_from_text(job->arena, name) : "default");
    }
    if (count == 0 || (file->library_count == 0 && loader.names_none)) {
        return true;
    }
    loader.search = search_begin(job, file->path, &options->search);
    if (!read_all_libraries(&loader)) {
        return false;
    }
    for (uint32_t m = 0; m < count && loaded->folder_count > 0; m++) {
        if (!loaded->materials[m].library) {
            match_loosely(&loader, m);
        }
    }
    return true;
}
