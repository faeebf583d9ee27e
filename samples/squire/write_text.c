/* The figure in the text formats: MilkShape 3D ASCII, and OBJ with its material library. */
#include "base/intern.h"
#include "squire/write.h"

static void print_vec3(Buffer *text, Vec3 value, const char *ending) {
    buffer_printf(text, "%.6f %.6f %.6f%s", value.x, value.y, value.z, ending);
}

/* The format has no weights. */
static int heaviest_bone(const Point *point) {
    return point->parent_percent > 50 ? BONES[point->bone].parent : (int)point->bone;
}

/* UVs belong to vertices here, so each distinct corner is a vertex. */
static void print_group(Buffer *text, const Mesh *mesh, const Group *group, int material) {
    Interner corners = {.arena = text->arena};
    Buffer vertices = {.arena = text->arena};
    Buffer triangles = {.arena = text->arena};
    for (uint32_t f = 0; f < group->face_count; f++) {
        const SquireFace *face = &mesh->faces[group->first_face + f];
        buffer_printf(&triangles, "0");
        for (const FaceCorner *corner = face->corners; corner < face->corners + 3; corner++) {
            bool is_new = false;
            buffer_printf(&triangles, " %u", intern(&corners, corner, sizeof *corner, &is_new));
            if (is_new) {
                const Point *point = &mesh->points[corner->point];
                Uv uv = mesh_uv(mesh, *corner);
                buffer_printf(&vertices, "0 ");
                print_vec3(&vertices, point->place, " ");
                buffer_printf(&vertices, "%.6f %.6f %d\n", uv.u, uv.v, heaviest_bone(point));
            }
        }
        for (int c = 0; c < 3; c++) {
            buffer_printf(&triangles, " %u", face->corners[c].point - group->first_point);
        }
        buffer_printf(&triangles, " 1\n");
    }

    buffer_printf(text, "\"%s\" 0 %d\n", group->name, material);
    buffer_printf(text, "%u\n%s%u\n", corners.count, buffer_text(&vertices), group->point_count);
    for (uint32_t p = 0; p < group->point_count; p++) {
        print_vec3(text, mesh->normals[group->first_point + p], "\n");
    }
    buffer_printf(text, "%u\n%s", group->face_count, buffer_text(&triangles));
}

static void print_bone(Buffer *text, const KeyFrames *keys, int bone) {
    int parent = BONES[bone].parent;
    buffer_printf(text, "\"%s\"\n\"%s\"\n0 ", BONES[bone].name,
                  parent == NO_PARENT ? "" : BONES[parent].name);
    print_vec3(text, bone_offset(bone), " 0 0 0\n");
    buffer_printf(text, "%d\n", keys->frame_count);
    for (int k = 0; k < keys->frame_count; k++) {
        buffer_printf(text, "%d ", TIMELINE_FIRST_FRAME + k);
        print_vec3(text, key_shift(keys, k, bone), "\n");
    }
    buffer_printf(text, "%d\n", keys->frame_count);
    for (int k = 0; k < keys->frame_count; k++) {
        buffer_printf(text, "%d ", TIMELINE_FIRST_FRAME + k);
        print_vec3(text, key_radians(keys, k, bone), "\n");
    }
}

Bytes write_ms3d_text(Arena *arena, const Mesh *meshes) {
    KeyFrames keys = timeline_keys(arena);
    Buffer text = {.arena = arena};
    buffer_printf(&text, "// MilkShape 3D ASCII\n\nFrames: %d\nFrame: %d\n", keys.frame_count,
                  TIMELINE_FIRST_FRAME);
    buffer_printf(&text, "\nMeshes: %u\n", meshes[BODY].group_count + meshes[SWORD].group_count);
    for (int m = 0; m < MESH_COUNT; m++) {
        for (uint32_t g = 0; g < meshes[m].group_count; g++) {
            print_group(&text, &meshes[m], &meshes[m].groups[g], m);
        }
    }
    buffer_printf(&text, "\nMaterials: %d\n", MESH_COUNT);
    for (const Mesh *mesh = meshes; mesh < meshes + MESH_COUNT; mesh++) {
        buffer_printf(&text, "\"%s\"\n0.2 0.2 0.2 1\n1 1 1 1\n0 0 0 1\n0 0 0 1\n", mesh->name);
        buffer_printf(&text, "0\n1\n\"%s.png\"\n\"\"\n", mesh->name);
    }
    buffer_printf(&text, "\nBones: %d\n", BONE_COUNT);
    for (int bone = 0; bone < BONE_COUNT; bone++) {
        print_bone(&text, &keys, bone);
    }
    return buffer_bytes(&text);
}

/* `texels` numbers the texture coordinates of the whole file. */
static void print_obj_face(Buffer *text, Interner *texels, const Mesh *mesh, const SquireFace *face,
                           uint32_t first_point) {
    uint32_t numbers[3];
    for (int c = 0; c < 3; c++) {
        Uv uv = mesh_uv(mesh, face->corners[c]);
        bool is_new = false;
        numbers[c] = 1 + intern(texels, &uv, sizeof uv, &is_new);
        if (is_new) {
            buffer_printf(text, "vt %.6f %.6f\n", uv.u, 1 - uv.v);
        }
    }
    buffer_printf(text, "f");
    for (int c = 0; c < 3; c++) {
        uint32_t point = first_point + face->corners[c].point;
        buffer_printf(text, " %u/%u/%u", point, numbers[c], point);
    }
    buffer_printf(text, "\n");
}

Bytes write_obj(Arena *arena, const Mesh *meshes) {
    Buffer text = {.arena = arena};
    Interner texels = {.arena = arena};
    uint32_t first_point = 1;
    buffer_printf(&text, "mtllib squire.mtl\n");
    for (const Mesh *mesh = meshes; mesh < meshes + MESH_COUNT; mesh++) {
        for (uint32_t p = 0; p < mesh->point_count; p++) {
            buffer_printf(&text, "v ");
            print_vec3(&text, mesh->points[p].place, "\nvn ");
            print_vec3(&text, mesh->normals[p], "\n");
        }
        for (const Group *group = mesh->groups; group < mesh->groups + mesh->group_count; group++) {
            buffer_printf(&text, "g %s\nusemtl %s\n", group->name, mesh->name);
            for (uint32_t f = 0; f < group->face_count; f++) {
                print_obj_face(&text, &texels, mesh, &mesh->faces[group->first_face + f],
                               first_point);
            }
        }
        first_point += mesh->point_count;
    }
    return buffer_bytes(&text);
}

Bytes write_mtl(Arena *arena, const Mesh *meshes) {
    Buffer text = {.arena = arena};
    for (const Mesh *mesh = meshes; mesh < meshes + MESH_COUNT; mesh++) {
        buffer_printf(&text, "newmtl %s\nKd 1 1 1\nmap_Kd %s.png\n", mesh->name, mesh->name);
    }
    return buffer_bytes(&text);
}
