/* Writes each instance as an object with a group per part, then the materials and images in use.
 * Nothing from inside the asset goes into a file's name. */
#include "base/intern.h"
#include "base/path.h"
#include "formats/export/mesh.h"
#include "image/file.h"

#include <string.h>

typedef struct {
    Job *job;
    Scene scene;
    Buffer obj;
    const char *stem;            /* of the files beside the OBJ */
    const char **material_names; /* NULL until used */
    Interner taken_names;
    uint32_t line_counts[3]; /* v, vt and vn so far */
} ObjWriter;

static const char *material_name(ObjWriter *writer, int32_t material) {
    if (!writer->material_names[material]) {
        Arena *arena = writer->job->scratch;
        const char *name = path_safe_name(arena, writer->scene.asset->materials[material].name);
        while (intern_find(&writer->taken_names, name, strlen(name))) {
            name = arena_printf(arena, "%s_%d", name, material);
        }
        intern(&writer->taken_names, name, strlen(name), NULL);
        writer->material_names[material] = name;
    }
    return writer->material_names[material];
}

typedef enum { LINE_POSITION, LINE_UV, LINE_NORMAL } LineKind;

/* Writes a line unless this object has an equal one, and returns its number in the file. */
static uint32_t add_line(ObjWriter *writer, Interner *lines, LineKind kind, const float *values,
                         size_t count) {
    static const char *const keywords[] = {"v", "vt", "vn"};
    bool is_new;
    uint32_t number = intern(&lines[kind], values, count * sizeof *values, &is_new);
    if (is_new) {
        lines[kind].entries[number].value = ++writer->line_counts[kind];
        buffer_printf(&writer->obj, "%s", keywords[kind]);
        for (size_t i = 0; i < count; i++) {
            buffer_printf(&writer->obj, " %.9g", values[i] + 0.0); /* no negative zero */
        }
        buffer_u8(&writer->obj, '\n');
    }
    return lines[kind].entries[number].value;
}

/* Returns each vertex as a face names it, such as "1/2/3". */
static const char **write_vertices(ObjWriter *writer, const MeshPose *pose, Rigid place) {
    Arena *arena = writer->job->scratch;
    const Mesh *mesh = pose->mesh;
    Interner lines[3] = {{.arena = arena}, {.arena = arena}, {.arena = arena}};
    const char **names = ARENA_NEW(arena, const char *, mesh->vertex_count);
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        const Corner *vertex = &mesh->vertices[v];
        Vec3 p = rigid_apply(place, pose->positions[v]);
        Vec3 n = quat_rotate(place.rotation, pose->normals[v]);
        float position[] = {p.x,
                            p.y,
                            p.z,
                            corner_color(vertex, 0),
                            corner_color(vertex, 1),
                            corner_color(vertex, 2)};
        uint32_t point =
            add_line(writer, lines, LINE_POSITION, position, mesh->model->has_colors ? 6 : 3);
        uint32_t uv =
            add_line(writer, lines, LINE_UV, (float[]){vertex->uv.u, 1 - vertex->uv.v}, 2);
        if (mesh->model->has_normals) {
            uint32_t normal = add_line(writer, lines, LINE_NORMAL, (float[]){n.x, n.y, n.z}, 3);
            names[v] = arena_printf(arena, "%u/%u/%u", point, uv, normal);
        } else {
            names[v] = arena_printf(arena, "%u/%u", point, uv);
        }
    }
    return names;
}

static void write_object(ObjWriter *writer, const Instance *instance, Moment moment) {
    Arena *arena = writer->job->scratch;
    const Model *model = &writer->scene.asset->models[instance->model];
    Mesh mesh = mesh_weld(arena, model, scene_lod(&writer->scene, model));
    MeshPose pose = mesh_pose_create(arena, &mesh);
    mesh_pose_set(&pose, moment);
    buffer_printf(&writer->obj, "o %s\n", path_safe_name(arena, instance->name));
    const char **names = write_vertices(writer, &pose, instance->place);
    for (uint32_t s = 0; s < mesh.submesh_count; s++) {
        const Submesh *submesh = &mesh.submeshes[s];
        buffer_printf(&writer->obj, "g %s\nusemtl %s\n", path_safe_name(arena, submesh->part->name),
                      material_name(writer, submesh->part->material));
        const char **own = names + submesh->first_vertex;
        for (uint32_t i = 0; i < submesh->index_count; i += 3) {
            const uint32_t *face = submesh->indices + i;
            buffer_printf(&writer->obj, "f %s %s %s\n", own[face[0]], own[face[1]], own[face[2]]);
        }
    }
    export_check_size(&writer->obj);
}

static void write_instance(ObjWriter *writer, const Instance *instance) {
    const Scene *scene = &writer->scene;
    const Model *model = &scene->asset->models[instance->model];
    Moment moment = instance->start;
    for (uint32_t c = 0; c < model->clip_count && scene->selection.clip; c++) {
        const Clip *clip = &model->clips[c];
        if (scene_keeps_clip(scene, clip)) { /* another model's clip of the name may be longer */
            double frame = clip->first_frame + fmin(scene->selection.frame, clip->frame_count - 1);
            moment = (Moment){(int32_t)clip->timeline, (float)frame};
        }
    }
    bool is_hidden = model->kind == MODEL_VERTEX && moment.frame >= (float)model->frame_count;
    if (!is_hidden) {
        write_object(writer, instance, moment);
    }
}

static const char *image_name(const ObjWriter *writer, uint32_t texture) {
    return arena_printf(writer->job->scratch, "%s_%u.png", writer->stem, texture);
}

static void write_color(Buffer *mtl, const char *keyword, const float *color) {
    buffer_printf(mtl, "%s %g %g %g\n", keyword, color[0], color[1], color[2]);
}

static void write_material(const ObjWriter *writer, uint32_t index, Buffer *mtl) {
    const Material *material = &writer->scene.asset->materials[index];
    buffer_printf(mtl, "%snewmtl %s\n", mtl->size ? "\n" : "", writer->material_names[index]);
    write_color(mtl, "Ka", material->ambient);
    write_color(mtl, "Kd", material->diffuse);
    write_color(mtl, "Ks", material->specular);
    write_color(mtl, "Ke", material->emissive);
    buffer_printf(mtl, "Ns %g\nd %g\n", material->shininess, material->opacity);
    if (material->texture != NONE) {
        const char *image = image_name(writer, (uint32_t)material->texture);
        buffer_printf(mtl, "map_Kd %s\n", image);
        if (material->blend != BLEND_OPAQUE) {
            buffer_printf(mtl, "map_d %s\n", image);
        }
    }
}

static void add_library(const ObjWriter *writer, const char *folder, Outputs *output) {
    Job *job = writer->job;
    const Asset *asset = writer->scene.asset;
    Buffer mtl = {.arena = job->scratch};
    bool *is_used = ARENA_NEW(job->scratch, bool, asset->texture_count);
    for (uint32_t m = 0; m < asset->material_count; m++) {
        if (writer->material_names[m]) {
            write_material(writer, m, &mtl);
        }
        if (writer->material_names[m] && asset->materials[m].texture != NONE) {
            is_used[asset->materials[m].texture] = true;
        }
    }
    const char *name = arena_printf(job->scratch, "%s.mtl", writer->stem);
    export_add_file(job, output, path_join(job->scratch, folder, name), buffer_bytes(&mtl));
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        if (is_used[t]) {
            export_add_file(job, output, path_join(job->scratch, folder, image_name(writer, t)),
                            image_to_png(job->scratch, &asset->textures[t].image));
        }
    }
}

bool export_obj(Job *job, const Asset *asset, const char *path, const Selection *selection,
                Outputs *output) {
    *output = (Outputs){0};
    Arena *scratch = job->scratch;
    ArenaMark mark = arena_mark(scratch);
    ObjWriter writer = {.job = job, .obj = {.arena = scratch}, .taken_names = {.arena = scratch}};
    writer.stem = path_safe_name(scratch, path_stem(scratch, path));
    writer.material_names = ARENA_NEW(scratch, const char *, asset->material_count);
    buffer_printf(&writer.obj, "mtllib %s.mtl\n", writer.stem);
    bool is_done = scene_select(job, asset, selection, &writer.scene);
    for (uint32_t i = 0; i < writer.scene.instance_count && is_done; i++) {
        write_instance(&writer, &writer.scene.instances[i]);
    }
    if (is_done) {
        export_add_file(job, output, path, buffer_bytes(&writer.obj));
        add_library(&writer, path_folder(scratch, path), output);
    }
    arena_rewind(scratch, mark);
    return is_done;
}
