#include "locate/owners.h"

#include "base/path.h"
#include "base/scan.h"
#include "image/file.h"
#include "locate/stored_path.h"

#include <string.h>
#include <sys/stat.h>

#define SEVERAL_OWNERS UINT32_MAX
#define SEPARATORS "_-. "

typedef struct {
    Job *job;
    const FolderIndex *folder;
    const char *folder_name;
    const ModelFiles *models;
    Owners *owners;

    Job reader; /* keeps another model's faults and warnings from the job */
    const char *path;
    ImageNames named;
} Survey;

bool is_of_a_weapon(const char *stem) {
    return strstr(stem, "weapon") || strncmp(stem, "w_", 2) == 0;
}

/* A long word may be joined to what comes before it, as in "skinmask". */
static const char *role_of_word(const char *word, size_t length) {
    static const char *const endings[] = {
        "mask",      "masks",    "normal",    "normals",    "norm",    "nrm",      "bump",
        "height",    "spec",     "specular",  "gloss",      "alpha",   "opacity",  "roughness",
        "occlusion", "metallic", "metalness", "screenshot", "preview", "thumbnail"};
    static const char *const tags[] = {"n",    "nm",   "nor",      "s",    "ao",    "disp",
                                       "glow", "luma", "emissive", "icon", "thumb", "i"};
    while (length > 0 && is_digit(word[length - 1])) {
        length--;
    }
    size_t map = strlen("map");
    length -= length > map && memcmp(word + length - map, "map", map) == 0 ? map : 0;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t size = strlen(endings[i]);
        if (length >= size && memcmp(word + length - size, endings[i], size) == 0) {
            return endings[i];
        }
    }
    for (size_t i = 0; i < COUNT_OF(tags); i++) {
        if (length == strlen(tags[i]) && memcmp(word, tags[i], length) == 0) {
            return tags[i];
        }
    }
    return NULL;
}

/* The last word that has a role decides, as in "gasmask_normal". */
static const char *role_of(const char *stem) {
    const char *role = NULL;
    for (const char *word = stem; *word; word += strspn(word, SEPARATORS)) {
        size_t length = strcspn(word, SEPARATORS);
        const char *own = role_of_word(word, length);
        role = own ? own : role;
        word += length;
    }
    return role;
}

static void claim(Survey *survey, const char *stem, uint32_t model) {
    Owners *owners = survey->owners;
    bool is_new;
    uint32_t number = intern(&owners->images, stem, strlen(stem), &is_new);
    uint32_t *owner = &owners->images.entries[number].value;
    *owner = is_new || *owner == model ? model : SEVERAL_OWNERS;
    const uint64_t chain[] = {owners->hash, hash_bytes(stem, strlen(stem)), model};
    owners->hash = hash_bytes(chain, sizeof chain);
}

static bool list_images(Job *reader, void *context) {
    Survey *survey = context;
    survey->named = survey->models->list_images(reader, survey->path);
    return true;
}

/* A link is not read, since it may lead out of the folders that the user named. */
static void claim_named(Survey *survey, const char *name, uint32_t model) {
    Job *job = survey->job;
    survey->path = path_join(job->scratch, survey->folder->path, name);
    struct stat status;
    if (lstat(survey->path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return;
    }
    if (!job_run(&survey->reader, list_images, survey)) {
        arena_exhausted(job->scratch);
    }
    for (size_t i = 0; i < survey->named.count; i++) {
        StoredPath path = stored_path_parse(job->scratch, survey->named.names[i]);
        if (path.name && stored_path_fits_folder(&path, survey->folder_name)) {
            claim(survey, path.stem, model);
        }
    }
    job_free(&survey->reader);
    job_init(&survey->reader);
}

static void release_reader(void *reader) {
    job_free(reader);
}

static void survey_models(Job *job, const FolderIndex *folder, const ModelFiles *models,
                          Owners *owners) {
    const char *real = file_real_path(job, folder->path);
    Survey *survey = ARENA_NEW(job->scratch, Survey, 1);
    *survey = (Survey){job, folder, real ? path_name(real) : "", models, .owners = owners};
    job_init(&survey->reader);
    arena_adopt(job->scratch, &survey->reader, release_reader);
    for (size_t i = 0; i < folder->listing.count; i++) {
        const char *name = folder->listing.names[i];
        if (name[0] != '.' && models->is_model(name)) {
            const char *stem = folded_stem(job->scratch, name);
            uint32_t model = intern(&owners->models, stem, strlen(stem), NULL);
            claim(survey, stem, model);
            claim_named(survey, name, model);
        }
    }
}

static void sort_out_image(Arena *arena, Owners *owners, const char *name) {
    const char *stem = folded_stem(arena, name);
    const Interned *owner = intern_find(&owners->images, stem, strlen(stem));
    if (!owner) {
        SpareImage spare = {name, stem, role_of(stem), is_of_a_weapon(stem),
                            has_readable_image_extension(name)};
        *ARENA_PUSH(arena, owners->spares, owners->spare_count) = spare;
        owners->spare_skin_count += !spare.role && spare.is_readable;
    } else if (owner->value < owners->models.count) { /* it has only one */
        owners->models.entries[owner->value].value = true;
    }
}

Owners owners_create(Job *job, Arena *arena, const FolderIndex *folder, const ModelFiles *models) {
    Owners owners = {.models.arena = arena, .images.arena = arena};
    if (models) {
        survey_models(job, folder, models, &owners);
    }
    for (size_t i = 0; i < folder->listing.count; i++) {
        const char *name = folder->listing.names[i];
        if (name[0] != '.' && has_image_extension(name)) {
            sort_out_image(arena, &owners, name);
        }
    }
    for (uint32_t m = 0; m < owners.models.count; m++) {
        Bytes stem = owners.models.entries[m].key;
        bool is_weapon =
            is_of_a_weapon(arena_strndup(job->scratch, (const char *)stem.data, stem.size));
        ModelGroup *group = is_weapon ? &owners.weapons : &owners.bodies;
        group->has_any = true;
        group->has_bare |= !owners.models.entries[m].value;
    }
    return owners;
}

bool owners_has_other(const Owners *owners, const char *image_stem, const char *model_stem) {
    const Interned *owner = intern_find(&owners->images, image_stem, strlen(image_stem));
    const Interned *own = intern_find(&owners->models, model_stem, strlen(model_stem));
    return owner && (!own || owner->value != (uint32_t)(own - owners->models.entries));
}
