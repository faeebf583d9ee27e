/* An object's joints and the meshes on them. From the third game on, Lara's own meshes are
 * stand-ins for those of a body object, which the games call her skin. From the fourth, one more
 * object covers the gaps at her joints. It carries no weights, so each of its vertices follows the
 * body vertex that it lies on. */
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
            tr_note_defect(reader, DEFECT_TREE);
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

/* The object with this id, if it has a mesh for each of Lara's joints; or NULL. */
static const TrObject *find_lara_part(const TrReader *reader, const TrObject *lara, uint32_t id) {
    int32_t index = lara->id == TR_LARA && id != 0 ? tr_find_id(&reader->object_ids, id) : NONE;
    bool fits = index != NONE && reader->objects[index].mesh_count == lara->mesh_count;
    return fits ? &reader->objects[index] : NULL;
}

TrMeshSources tr_find_mesh_sources(const TrReader *reader, const TrObject *object) {
    const TrObject *body = find_lara_part(reader, object, reader->game->body_id);
    const TrObject *joint_covers = find_lara_part(reader, object, reader->game->joint_covers_id);
    bool has_covers = body && object->mesh_count == TR_LARA_MESHES;
    return (TrMeshSources){body ? body : object, has_covers ? joint_covers : NULL};
}

/* Vertices are matched where the body's and the covers' own trees put them, which need not be
 * where Lara's does. */
typedef struct {
    TrBuilder *builder;
    const TrSkeleton *lara;
    TrSkeleton body, joint_covers;
    const LevelRange *body_vertices; /* for each joint */
} CoverBinding;

static Vec3 placed_by(const CoverBinding *binding, const TrSkeleton *tree, uint32_t joint,
                      Vec3 point) {
    return vec3_add(vec3_sub(point, binding->lara->origins[joint]), tree->origins[joint]);
}

static void bind_cover_vertex(const CoverBinding *binding, const uint16_t joints[2],
                              TrVertex *vertex) {
    Vec3 place = placed_by(binding, &binding->joint_covers, joints[0], vertex->position);
    vertex->influence = (Influence){2, {joints[0], joints[1]}, {0.5F, 0.5F}};
    float nearest = INFINITY;
    for (int side = 0; side < 2; side++) {
        LevelRange range = binding->body_vertices[joints[side]];
        for (uint32_t v = range.first; v < range.first + range.count; v++) {
            const TrVertex *twin = &binding->builder->vertices[v];
            Vec3 gap =
                vec3_sub(placed_by(binding, &binding->body, joints[side], twin->position), place);
            bool is_near = fabsf(gap.x) <= 1 && fabsf(gap.y) <= 1 && fabsf(gap.z) <= 1;
            if (is_near && vec3_dot(gap, gap) < nearest) {
                nearest = vec3_dot(gap, gap);
                vertex->position = twin->position;
                vertex->influence = twin->influence;
            }
        }
    }
}

static void add_joint_covers(const CoverBinding *binding, const TrObject *joint_covers) {
    TrBuilder *builder = binding->builder;
    for (uint32_t j = 1; j < TR_LARA_MESHES; j++) {
        uint32_t pointer = joint_covers->first_mesh + j;
        uint32_t first = builder->vertex_count;
        if (!tr_is_placeholder(builder->reader, joint_covers, j)) {
            tr_add_mesh(builder, pointer, binding->lara->origins[j], j);
        }
        const uint16_t joints[2] = {(uint16_t)j, (uint16_t)binding->lara->joints[j].parent};
        for (uint32_t v = first; v < builder->vertex_count; v++) {
            bind_cover_vertex(binding, joints, &builder->vertices[v]);
        }
    }
}

void tr_add_object_meshes(TrBuilder *builder, const TrObject *object, const TrSkeleton *skeleton) {
    TrReader *reader = builder->reader;
    Arena *scratch = reader->job->scratch;
    TrMeshSources sources = tr_find_mesh_sources(reader, object);
    LevelRange *vertices = ARENA_NEW(scratch, LevelRange, object->mesh_count);
    for (uint32_t j = 0; j < object->mesh_count; j++) {
        uint32_t pointer = sources.body->first_mesh + j;
        vertices[j].first = builder->vertex_count;
        if (!tr_is_placeholder(reader, sources.body, j)) {
            tr_add_mesh(builder, pointer, skeleton->origins[j], j);
        }
        vertices[j].count = builder->vertex_count - vertices[j].first;
    }
    if (sources.joint_covers) {
        CoverBinding binding = {.builder = builder, .lara = skeleton, .body_vertices = vertices};
        binding.body = tr_read_skeleton(reader, sources.body, scratch);
        binding.joint_covers = tr_read_skeleton(reader, sources.joint_covers, scratch);
        add_joint_covers(&binding, sources.joint_covers);
    }
}
