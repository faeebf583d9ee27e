/* Each vertex keeps a doubly linked list of the corners at it. */
#include "lod/mesh.h"

#include "base/integer.h"
#include "base/intern.h"

typedef struct {
    int balance; /* faces that run along the edge one way, less those that run the other */
    uint32_t apex;
    bool has_two_apexes;
} EdgeUse;

static void link_corner(Mesh *mesh, uint32_t corner, Vertex *vertex) {
    mesh->links[corner] = (CornerLink){NO_INDEX, vertex->first_corner};
    if (vertex->first_corner != NO_INDEX) {
        mesh->links[vertex->first_corner].previous = corner;
    }
    vertex->first_corner = corner;
    vertex->face_count++;
}

static void unlink_corner(Mesh *mesh, uint32_t corner, Vertex *vertex) {
    CornerLink link = mesh->links[corner];
    *(link.previous == NO_INDEX ? &vertex->first_corner : &mesh->links[link.previous].next) =
        link.next;
    if (link.next != NO_INDEX) {
        mesh->links[link.next].previous = link.previous;
    }
    vertex->face_count--;
}

void mesh_set_face(Mesh *mesh, uint32_t index, LodFace face) {
    if (!face_is_gone(&mesh->reduced.faces[index])) {
        mesh->reduced.live_count--;
        for (uint32_t c = 0; c < 3; c++) {
            unlink_corner(mesh, 3 * index + c,
                          &mesh->vertices[mesh->reduced.faces[index].vertices[c]]);
        }
    }
    mesh->reduced.faces[index] = face;
    if (!face_is_gone(&face)) {
        mesh->reduced.live_count++;
        for (uint32_t c = 0; c < 3; c++) {
            link_corner(mesh, 3 * index + c, &mesh->vertices[face.vertices[c]]);
        }
    }
}

/* Borders are open edges, and the rims of sheets that are drawn from both sides. */
static void lock_borders(Arena *arena, Mesh *mesh) {
    ArenaMark mark = arena_mark(arena);
    Interner edges = {.arena = arena};
    EdgeUse *uses = ARENA_NEW(arena, EdgeUse, 3 * mesh->reduced.face_count);
    for (const LodFace *face = mesh->reduced.faces;
         face < mesh->reduced.faces + mesh->reduced.face_count; face++) {
        for (int c = 0; c < 3 && !face_is_gone(face); c++) {
            uint32_t from = face->vertices[c];
            uint32_t to = face->vertices[(c + 1) % 3];
            uint32_t apex = face->vertices[(c + 2) % 3];
            uint32_t ends[2] = {min_u32(from, to), max_u32(from, to)};
            bool is_new;
            EdgeUse *use = &uses[intern(&edges, ends, sizeof ends, &is_new)];
            use->balance += from < to ? 1 : -1;
            use->has_two_apexes |= !is_new && use->apex != apex;
            use->apex = apex;
        }
    }
    for (uint32_t e = 0; e < edges.count; e++) {
        if (uses[e].balance != 0 || !uses[e].has_two_apexes) {
            const uint32_t *ends = (const void *)edges.entries[e].key.data;
            mesh->vertices[ends[0]].is_locked = mesh->vertices[ends[1]].is_locked = true;
        }
    }
    arena_rewind(arena, mark);
}

Mesh mesh_create(Arena *arena, const Wedges *wedges, const ReducedMesh *reduced) {
    Mesh mesh = {.wedges = wedges, .reduced = *reduced};
    mesh.reduced.live_count = 0;
    mesh.links = ARENA_NEW(arena, CornerLink, 3 * reduced->face_count);
    mesh.vertices = ARENA_NEW(arena, Vertex, wedges->source->vertex_count);
    for (uint32_t v = 0; v < wedges->source->vertex_count; v++) {
        mesh.vertices[v].first_corner = NO_INDEX;
    }
    for (uint32_t f = 0; f < reduced->face_count; f++) {
        LodFace face = reduced->faces[f];
        reduced->faces[f] = FACE_GONE;
        mesh_set_face(&mesh, f, face);
    }
    if (wedges->source->model->keeps_borders) {
        lock_borders(arena, &mesh);
    }
    return mesh;
}

static bool has_lone_edge(const Mesh *mesh, const Fan *fan) {
    for (uint32_t corner = 0; corner < 3 * fan->count; corner++) {
        uint32_t end = mesh->reduced.faces[fan->faces[corner / 3]].vertices[corner % 3];
        uint32_t uses = 0;
        for (uint32_t i = 0; i < fan->count && uses < 2; i++) {
            uses += face_corner_at(&mesh->reduced.faces[fan->faces[i]], end) != NONE;
        }
        if (uses == 1) {
            return true;
        }
    }
    return false;
}

bool mesh_fan(const Mesh *mesh, uint32_t vertex, Fan *fan) {
    if (mesh->vertices[vertex].face_count > MOST_FAN_FACES) {
        return false;
    }
    fan->vertex = vertex;
    fan->count = 0;
    for (uint32_t corner = mesh->vertices[vertex].first_corner; corner != NO_INDEX;
         corner = mesh->links[corner].next) {
        fan->faces[fan->count++] = corner / 3;
    }
    fan->is_on_border = has_lone_edge(mesh, fan);
    return fan->count > 0;
}

/* True also if both vertices have too many faces to look through. */
static bool may_be_joined(const Mesh *mesh, uint32_t a, uint32_t b) {
    bool is_a_smaller = mesh->vertices[a].face_count < mesh->vertices[b].face_count;
    const Vertex *smaller = &mesh->vertices[is_a_smaller ? a : b];
    if (smaller->face_count > MOST_FAN_FACES) {
        return true;
    }
    for (uint32_t at = smaller->first_corner; at != NO_INDEX; at = mesh->links[at].next) {
        if (face_corner_at(&mesh->reduced.faces[at / 3], is_a_smaller ? b : a) != NONE) {
            return true;
        }
    }
    return false;
}

/* What becomes of one wedge of the fan's vertex when that moves to `target`. All faces that share
 * the wedge get the same answer, so no new seam appears. */
static uint32_t carry_wedge(const Mesh *mesh, const Fan *fan, uint32_t wedge, uint32_t target) {
    Uv uv = wedges_corner(mesh->wedges, wedge)->uv;
    float longest = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        const LodFace *face = &mesh->reduced.faces[fan->faces[i]];
        if (face->wedges[face_corner_at(face, fan->vertex)] != wedge) {
            continue;
        }
        int at_target = face_corner_at(face, target);
        if (at_target != NONE) {
            return face->wedges[at_target];
        }
        for (int c = 0; c < 3; c++) {
            Uv other = wedges_corner(mesh->wedges, face->wedges[c])->uv;
            longest = max_float(longest, uv_squared_distance(uv, other));
        }
    }
    /* A wedge that is further off lies across a cut, such as the back of an unrolled cylinder. */
    return wedges_nearest(mesh->wedges, target, wedge, longest);
}

typedef struct {
    uint32_t count;
    uint32_t from[MOST_FAN_FACES], to[MOST_FAN_FACES];
} Carried;

static uint32_t carried_wedge(const Mesh *mesh, const Fan *fan, uint32_t wedge, uint32_t target,
                              Carried *carried) {
    for (uint32_t i = 0; i < carried->count; i++) {
        if (carried->from[i] == wedge) {
            return carried->to[i];
        }
    }
    carried->from[carried->count] = wedge;
    carried->to[carried->count] = carry_wedge(mesh, fan, wedge, target);
    return carried->to[carried->count++];
}

static bool is_borrowed(const Mesh *mesh, uint32_t wedge, uint32_t vertex) {
    return wedges_vertex(mesh->wedges, wedge) != vertex && mesh->reduced.hosts[wedge] != vertex;
}

bool mesh_plan_move(const Mesh *mesh, const Fan *fan, uint32_t target, Edit *edit) {
    if (mesh->vertices[fan->vertex].is_locked) {
        return false;
    }
    Carried carried;
    carried.count = 0;
    edit->count = fan->count;
    edit->gone_count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        LodFace face = mesh->reduced.faces[fan->faces[i]];
        if (face_corner_at(&face, target) == NONE) {
            int moved = face_corner_at(&face, fan->vertex);
            face.vertices[moved] = target;
            face.wedges[moved] = carried_wedge(mesh, fan, face.wedges[moved], target, &carried);
        } else {
            face = FACE_GONE;
            edit->gone_count++;
        }
        edit->members[i] = i;
        edit->faces[i] = face;
    }
    edit->borrowed_change = 0;
    for (uint32_t i = 0; i < carried.count; i++) {
        edit->borrowed_change += is_borrowed(mesh, carried.to[i], target) -
                                 is_borrowed(mesh, carried.from[i], fan->vertex);
    }
    /* A border vertex that left its border would widen the opening. */
    return edit->gone_count < mesh->reduced.live_count &&
           (!fan->is_on_border || edit->gone_count == 1);
}

/* Counts the faces at `vertex` that a collapse leaves there, and those of them that join it to the
 * target. */
static uint32_t count_kept(const Mesh *mesh, uint32_t moved, uint32_t target, uint32_t vertex,
                           uint32_t *joining) {
    uint32_t kept = 0;
    uint32_t at = mesh->vertices[vertex].first_corner;
    for (int seen = 0; at != NO_INDEX && seen < MOST_FAN_FACES; at = mesh->links[at].next, seen++) {
        const LodFace *face = &mesh->reduced.faces[at / 3];
        int ends = (face_corner_at(face, moved) != NONE) + (face_corner_at(face, target) != NONE);
        kept += ends < 2;
        *joining += ends == 1;
    }
    return kept;
}

bool mesh_tears(const Mesh *mesh, const Fan *fan, uint32_t target, const Edit *edit) {
    bool has_holder = mesh->vertices[target].face_count + fan->count > 2 * edit->gone_count;
    uint32_t loose = NO_INDEX;
    for (uint32_t i = 0; i < fan->count; i++) {
        const LodFace *face = &mesh->reduced.faces[fan->faces[i]];
        if (!face_is_gone(&edit->faces[i])) {
            continue;
        }
        uint32_t apex =
            face->vertices[3 - face_corner_at(face, fan->vertex) - face_corner_at(face, target)];
        uint32_t joining = 0;
        if (count_kept(mesh, fan->vertex, target, apex, &joining) > 0 && joining == 0) {
            has_holder |= loose != NO_INDEX && loose != apex;
            loose = apex;
        }
    }
    return has_holder && loose != NO_INDEX;
}

bool mesh_plan_flip(const Mesh *mesh, const Fan *fan, uint32_t neighbour, Edit *edit) {
    edit->count = edit->gone_count = 0;
    edit->borrowed_change = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        if (face_corner_at(&mesh->reduced.faces[fan->faces[i]], neighbour) != NONE) {
            edit->members[edit->count] = i;
            edit->faces[edit->count++] = mesh->reduced.faces[fan->faces[i]];
        }
    }
    if (edit->count != 2) {
        return false;
    }
    LodFace *a = &edit->faces[0];
    LodFace *b = &edit->faces[1];
    int a_start = face_corner_at(a, fan->vertex);
    int b_start = face_corner_at(b, fan->vertex);
    int a_end = face_corner_at(a, neighbour);
    int b_end = face_corner_at(b, neighbour);
    int a_apex = 3 - a_start - a_end;
    int b_apex = 3 - b_start - b_end;
    bool is_plain = (a_end == (a_start + 1) % 3) != (b_end == (b_start + 1) % 3) &&
                    a->wedges[a_start] == b->wedges[b_start] &&
                    a->wedges[a_end] == b->wedges[b_end];
    if (!is_plain || may_be_joined(mesh, a->vertices[a_apex], b->vertices[b_apex])) {
        return false;
    }
    a->vertices[a_end] = b->vertices[b_apex];
    a->wedges[a_end] = b->wedges[b_apex];
    b->vertices[b_start] = a->vertices[a_apex];
    b->wedges[b_start] = a->wedges[a_apex];
    return true;
}
