/* One material's statements. Only what a Material can hold is kept. */
#include "formats/obj/file.h"

#include "base/scan.h"
#include "formats/surface.h"

#include <string.h>

#define NO_MAP ((ObjMap){.path = "", .scale = {1, 1}})

/* A material while its statements arrive. */
typedef struct {
    Job *job;
    ObjMaterial *definition;
    ObjMap ambient_map;
    bool gives_diffuse, gives_opacity;
    bool has_byte_colors;
} Entry;

ObjMaterial obj_plain_material(const char *name) {
    return (ObjMaterial){.material = material_plain_grey(name), .texture = NO_MAP, .mask_path = ""};
}

static void take_pair(const char **at, Uv *pair) {
    float values[3] = {pair->u, pair->v};
    scan_floats(at, values, 3);
    *pair = (Uv){values[0], values[1]};
}

static bool take_texture_option(const char **at, ObjMap *map) {
    static const char *const with_one_word[] = {"-blendu", "-blendv",    "-bm",      "-boost",
                                                "-cc",     "-clamp",     "-imfchan", "-texres",
                                                "-type",   "-colorspace"};
    for (size_t i = 0; i < COUNT_OF(with_one_word); i++) {
        if (scan_word(at, with_one_word[i])) {
            *at = obj_skip_word(*at);
            return true;
        }
    }
    Uv unused = {0};
    if (scan_word(at, "-s")) {
        take_pair(at, &map->scale);
    } else if (scan_word(at, "-o")) {
        take_pair(at, &map->offset);
    } else if (scan_word(at, "-t") || scan_word(at, "-mm")) {
        take_pair(at, &unused);
    } else {
        return false;
    }
    return true;
}

static void take_map(Arena *scratch, const char *at, ObjMap *map) {
    while (take_texture_option(&at, map)) {
    }
    map->path = obj_file_name(scratch, at);
}

/* One number is a grey. A spectrum has none, and changes nothing. */
static bool take_color(const char *at, float color[3]) {
    int count = scan_floats(&at, color, 3);
    if (count == 1) {
        color[1] = color[2] = color[0];
    }
    return count > 0;
}

/* Only a lamp's colour has a reason to go far above 1. */
static bool take_surface_color(const char *at, Entry *entry, float color[3]) {
    bool is_given = take_color(at, color);
    if (color[0] > 2 || color[1] > 2 || color[2] > 2) {
        for (int c = 0; c < 3; c++) {
            color[c] /= UINT8_MAX;
        }
        entry->has_byte_colors = true;
    }
    return is_given;
}

static void apply_statement(const char *at, Entry *entry) {
    Arena *scratch = entry->job->scratch;
    Material *material = &entry->definition->material;
    float transparency;
    if (scan_word(&at, "ka")) {
        take_surface_color(at, entry, material->ambient);
    } else if (scan_word(&at, "kd")) {
        entry->gives_diffuse = take_surface_color(at, entry, material->diffuse);
    } else if (scan_word(&at, "ks")) {
        take_surface_color(at, entry, material->specular);
    } else if (scan_word(&at, "ke")) {
        take_color(at, material->emissive);
    } else if (scan_word(&at, "ns")) {
        scan_floats(&at, &material->shininess, 1);
    } else if (scan_word(&at, "d")) {
        scan_word(&at, "-halo");
        entry->gives_opacity = scan_floats(&at, &material->opacity, 1) == 1;
    } else if (scan_word(&at, "tr")) {
        /* Some exporters mean opacity by it, and nobody means "invisible". */
        if (!entry->gives_opacity && scan_floats(&at, &transparency, 1) && transparency != 1) {
            material->opacity = 1 - transparency;
        }
    } else if (scan_word(&at, "map_d")) {
        ObjMap mask = NO_MAP;
        take_map(scratch, at, &mask);
        entry->definition->mask_path = mask.path;
        material->blend = BLEND_ALPHA;
    } else if (scan_word(&at, "map_kd")) {
        take_map(scratch, at, &entry->definition->texture);
    } else if (scan_word(&at, "map_ka")) {
        take_map(scratch, at, &entry->ambient_map);
    }
}

static bool is_finite_map(const ObjMap *map) {
    return isfinite(map->scale.u) && isfinite(map->scale.v) && isfinite(map->offset.u) &&
           isfinite(map->offset.v);
}

static void finish_entry(const Entry *entry) {
    ObjMaterial *definition = entry->definition;
    Material *material = &definition->material;
    if (!definition->texture.path[0] && entry->ambient_map.path[0]) {
        definition->texture = entry->ambient_map;
        obj_warn_of_material(entry->job, definition, "has no map_Kd, so its map_Ka is its texture");
    }
    if (entry->has_byte_colors) {
        obj_warn_of_material(entry->job, definition, "has a colour above 2, read as out of 255");
    }
    if (material->opacity == 0) {
        obj_warn_of_material(entry->job, definition, "is invisible; \"d 1\" would make it solid");
    }
    float *diffuse = material->diffuse;
    /* The texture multiplies the colour here. In some editors it replaces it, and they write 0. */
    bool is_black = diffuse[0] == 0 && diffuse[1] == 0 && diffuse[2] == 0;
    if (definition->texture.path[0] && (!entry->gives_diffuse || is_black)) {
        diffuse[0] = diffuse[1] = diffuse[2] = 1;
    }
    material->blend = material->opacity < 1 ? BLEND_ALPHA : material->blend;
}

bool obj_parse_material(ObjText *text, ObjMaterial *definition, const char **next) {
    Entry entry = {.job = text->lines.job, .definition = definition, .ambient_map = NO_MAP};
    definition->library = text->lines.path;
    definition->line = text->line;
    while ((*next = obj_next_statement(text)) && !scan_word(&(const char *){*next}, "newmtl")) {
        apply_statement(*next, &entry);
        if (!material_clamp(&definition->material) || !is_finite_map(&definition->texture)) {
            return job_fail(entry.job, definition->library, "line %u: a value is NaN or infinite",
                            text->line);
        }
    }
    finish_entry(&entry);
    return true;
}

void obj_warn_of_material(Job *job, const ObjMaterial *definition, const char *predicate) {
    job_warn(job, definition->library, "line %u: the material \"%s\" %s", definition->line,
             definition->material.name, predicate);
}
