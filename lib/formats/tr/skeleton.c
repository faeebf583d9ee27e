/* An object's joints and the meshes on them. From the third game on, Lara's own meshes are
 * stand-ins for those of a skin. From the fourth, sleeves close the skin's gaps: they carry no
 * weights, so each of their vertices follows the skin vertex that it lies on. */
#include "formats/tr/axes.h"
#include "formats/tr/builder.h"

enum { NODE_POPS = 1, NODE_PUSHES = 2 };

TrSkeleton tr_read_skeleton(TrReader *reader, const TrObject *object, Arena *arena) {
    Arena *scratch = reader->job->scratch;
    TrSkeleton skeleton = {ARENA_NEW(arena, Joint, object->mesh_count),
                           ARENA_NEW(scratch, Vec3, object->mesh_count)};
    int32_t *stack = ARENA_NEW(scratch, int32_t, object->mesh_count);
    uint32_t depth = 0;
    Cursor nodes = tr_records_from(&reader->file->trees, object->tree);
    skeleton.joints[0] = (Joint){"joint_0", NONE, RIGID_IDENTITY};
    for (uint32_t j = 1; j < object->mesh_count; j++) {
        uint32_t flags = cursor_u32(&nodes);
        LevelPoint offset = tr_read_point(&nodes);
        int32_t parent = (int32_t)j - 1;
        if (nodes.overrun || (flags & NODE_POPS && depth == 0)) {
            tr_note(reader, ODD_TREE);
            parent = 0;
        } else if (flags & NODE_POPS) {
            parent = stack[--depth];
        }
        if (flags & NODE_PUSHES) {
            stack[depth++] = parent;
        }
        Rigid bind = {QUAT_IDENTITY, {(float)offset.x, (float)offset.y, (float)offset.z}};
        skeleton.joints[j] = (Joint){arena_printf(arena, "joint_%u", j), parent, bind};
        skeleton.origins[j] = vec3_add(skeleton.origins[parent], bind.translation);
    }
    return skeleton;
}

/* The object that dresses Lara under this id, or NULL. */
static const TrObject *find_garment(const TrReader *reader, const TrObject *lara, uint32_t id) {
    int32_t index = lara->id == TR_LARA && id != 0 ? tr_find_id(&reader->object_ids, id) : NONE;
    bool fits = index != NONE && reader->objects[index].mesh_count == lara->mesh_count;
    return fits ? &reader->objects[index] : NULL;
}

TrOutfit tr_find_outfit(const TrReader *reader, const TrObject *object) {
    const TrObject *skin = find_garment(reader, object, reader->game->skin_id);
    const TrObject *sleeves = find_garment(reader, object, reader->game->sleeves_id);
    bool takes_sleeves = skin && object->mesh_count == TR_LARA_MESHES;
    return (TrOutfit){skin ? skin : object, takes_sleeves ? sleeves : NULL};
}

/* Vertices are matched where the skin's and the sleeves' own trees put them, which need not be
 * where Lara's does. */
typedef struct {
    TrBuilder *builder;
    const TrSkeleton *lara;
    TrSkeleton skin, sleeves;
    const LevelRange *skin_vertices; /* for each joint */
} Fitting;

static Vec3 placed_by(const Fitting *fitting, const TrSkeleton *tree, uint32_t joint, Vec3 point) {
    return vec3_add(vec3_sub(point, fitting->lara->origins[joint]), tree->origins[joint]);
}

static void bind_sleeve_vertex(const Fitting *fitting, const uint16_t joints[2], TrVertex *vertex) {
    Vec3 place = placed_by(fitting, &fitting->sleeves, joints[0], vertex->position);
    vertex->influence = (Influence){2, {joints[0], joints[1]}, {0.5F, 0.5F}};
    float nearest = INFINITY;
    for (int side = 0; side < 2; side++) {
        LevelRange range = fitting->skin_vertices[joints[side]];
        for (uint32_t v = range.first; v < range.first + range.count; v++) {
            const TrVertex *twin = &fitting->builder->vertices[v];
            Vec3 gap =
                vec3_sub(placed_by(fitting, &fitting->skin, joints[side], twin->position), place);
            bool is_near = fabsf(gap.x) <= 1 && fabsf(gap.y) <= 1 && fabsf(gap.z) <= 1;
            if (is_near && vec3_dot(gap, gap) < nearest) {
                nearest = vec3_dot(gap, gap);
                vertex->position = twin->position;
                vertex->influence = twin->influence;
            }
        }
    }
}

static void add_sleeves(const Fitting *fitting, const TrObject *sleeves) {
    TrBuilder *builder = fitting->builder;
    for (uint32_t j = 1; j < TR_LARA_MESHES; j++) {
        uint32_t pointer = sleeves->first_mesh + j;
        uint32_t first = builder->vertex_count;
        if (!tr_is_placeholder(builder->reader, pointer)) {
            tr_add_mesh(builder, pointer, fitting->lara->origins[j], j);
        }
        const uint16_t joints[2] = {(uint16_t)j, (uint16_t)fitting->lara->joints[j].parent};
        for (uint32_t v = first; v < builder->vertex_count; v++) {
            bind_sleeve_vertex(fitting, joints, &builder->vertices[v]);
        }
    }
}

void tr_add_body(TrBuilder *builder, const TrObject *object, const TrSkeleton *skeleton) {
    TrReader *reader = builder->reader;
    Arena *scratch = reader->job->scratch;
    TrOutfit outfit = tr_find_outfit(reader, object);
    LevelRange *vertices = ARENA_NEW(scratch, LevelRange, object->mesh_count);
    for (uint32_t j = 0; j < object->mesh_count; j++) {
        uint32_t pointer = outfit.skin->first_mesh + j;
        vertices[j].first = builder->vertex_count;
        if (!tr_is_placeholder(reader, pointer)) {
            tr_add_mesh(builder, pointer, skeleton->origins[j], j);
        }
        vertices[j].count = builder->vertex_count - vertices[j].first;
    }
    if (outfit.sleeves) {
        Fitting fitting = {.builder = builder, .lara = skeleton, .skin_vertices = vertices};
        fitting.skin = tr_read_skeleton(reader, outfit.skin, scratch);
        fitting.sleeves = tr_read_skeleton(reader, outfit.sleeves, scratch);
        add_sleeves(&fitting, outfit.sleeves);
    }
}
