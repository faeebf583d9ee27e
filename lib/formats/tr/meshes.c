/* The meshes of statics and objects, which are reached through a list of byte offsets. */
#include "formats/tr/axes.h"
#include "formats/tr/builder.h"
#include "formats/tr/games.h"

enum { VECTOR_BYTES = 6 };

static TrFaces take_faces(Cursor *cursor, uint32_t extra_bytes) {
    TrFaces faces = {.quads = tr_take(cursor, cursor_u16(cursor), TR_QUAD_BYTES + extra_bytes)};
    faces.triangles = tr_take(cursor, cursor_u16(cursor), TR_TRIANGLE_BYTES + extra_bytes);
    return faces;
}

bool tr_open_mesh(const TrReader *reader, uint32_t pointer, TrMesh *mesh) {
    Cursor offset = tr_record(&reader->file->mesh_pointers, pointer);
    Cursor cursor = tr_records_from(&reader->file->mesh_data, 0);
    cursor_seek(&cursor, cursor_u32(&offset));
    *mesh = (TrMesh){.sphere.center = tr_point(tr_read_vector16(&cursor))};
    mesh->sphere.radius = cursor_u16(&cursor);
    cursor_u16(&cursor); /* the games read only the radius's low word */
    mesh->vertices = tr_take(&cursor, cursor_u16(&cursor), VECTOR_BYTES);
    int32_t lighting = cursor_i16(&cursor);
    if (lighting > 0) {
        mesh->normals = tr_take(&cursor, (uint32_t)lighting, VECTOR_BYTES);
    } else {
        mesh->shades = tr_take(&cursor, (uint32_t)-lighting, TR_WORD_BYTES);
    }
    bool has_plain_faces = reader->game->face_color != NULL;
    mesh->textured = take_faces(&cursor, has_plain_faces ? 0 : TR_WORD_BYTES);
    if (has_plain_faces) {
        mesh->plain = take_faces(&cursor, 0);
    }
    mesh->textured.vertex_count = mesh->plain.vertex_count = mesh->vertices.count;
    return !offset.overrun && !cursor.overrun;
}

static TrVertex read_vertex(const TrMesh *mesh, uint32_t index, Vec3 origin, uint32_t joint) {
    Cursor position = tr_record(&mesh->vertices, index);
    Cursor normal = tr_record(&mesh->normals, index);
    Cursor shade = tr_record(&mesh->shades, index);
    LevelColor neutral = {NEUTRAL_COLOR, NEUTRAL_COLOR, NEUTRAL_COLOR};
    return (TrVertex){
        .position = vec3_add(origin, tr_read_vector16(&position)),
        .normal = tr_direction(tr_read_vector16(&normal)),
        .color = index < mesh->shades.count ? tr1_shade(cursor_u16(&shade)) : neutral,
        .influence = {.count = 1, .joints = {(uint16_t)joint}, .weights = {1}},
    };
}

void tr_add_mesh(TrBuilder *builder, uint32_t pointer, Vec3 origin, uint32_t joint) {
    TrMesh mesh;
    if (!tr_open_mesh(builder->reader, pointer, &mesh)) {
        tr_note_defect(builder->reader, DEFECT_MESH);
        return;
    }
    builder->is_unlit = mesh.shades.count > 0;
    builder->model.has_colors |= builder->is_unlit;
    builder->model.has_normals |= !builder->is_unlit && mesh.vertices.count > 0;
    mesh.textured.first_vertex = mesh.plain.first_vertex = builder->vertex_count;
    for (uint32_t v = 0; v < mesh.vertices.count; v++) {
        tr_add_vertex(builder, read_vertex(&mesh, v, origin, joint));
    }
    tr_add_faces(builder, &mesh.textured, false);
    tr_add_faces(builder, &mesh.plain, true);
    builder->piece++;
}

/* The level's first mesh stands in for those that are never drawn. It is often a real mesh of the
 * pistols too, and is kept at the joints where Lara wears those. */
bool tr_is_placeholder(const TrReader *reader, const TrObject *object, uint32_t joint) {
    enum { PISTOLS = 1 };
    if (object->id == PISTOLS && object->mesh_count == TR_LARA_MESHES &&
        reader->game->pistol_joints >> joint & 1) {
        return false;
    }
    uint32_t pointer = object->first_mesh + joint;
    Cursor offset = tr_record(&reader->file->mesh_pointers, pointer);
    return pointer > 0 && cursor_u32(&offset) == 0 && !offset.overrun;
}
