/* Expands one piece of mesh. Each triangle is usually an edge of a recent one plus a third vertex.
 * A vertex is spelled out where it is first used, predicted by completing a parallelogram, and is
 * put in the next free place of its run. */
#include "mbj_private.h"

typedef struct piece {
    mbj_bits bits;
    mbj_loaded *loaded;
    mbj_placement *placement;
    uint32_t parameters[MBJ_PIECE_PARAMETERS];
    mbj_run *runs, *run;
    uint32_t run_count;
    uint32_t part_first;    /* in the model */
    uint32_t first, count;  /* vertices, in the model */
    uint32_t created;       /* vertices so far */
    uint16_t *indices;      /* of the current level of detail, from this piece's first */
    uint32_t index_count;   /* so far */
    uint32_t neighbours[3]; /* predict the next vertex as the first + the second - the third */
    uint32_t by_edge;       /* 1 if the current triangle starts from a known edge */
    int is_damaged;
} piece;

MBJ_HOT uint32_t read_code(piece *reader, uint32_t parameter) {
    return mbj_read_code(&reader->bits, reader->parameters[parameter]);
}

MBJ_HOT uint32_t read_difference(piece *reader, uint32_t parameter) {
    return (uint32_t)mbj_unzigzag(read_code(reader, parameter));
}

/* Gives 0 for a value that is not below `count`. */
MBJ_HOT uint32_t checked(piece *reader, uint32_t value, uint32_t count) {
    if (value >= count) {
        reader->is_damaged = 1;
        return 0;
    }
    return value;
}

/* `count` is at least 1. */
MBJ_HOT uint32_t read_below(piece *reader, uint32_t count) {
    return checked(reader, mbj_read(&reader->bits, mbj_bit_length(count - 1)), count);
}

static int read_run(piece *reader, mbj_run *run) {
    mbj_loaded *loaded = reader->loaded;
    mbj_part *part = reader->placement->part;
    uint32_t count = mbj_read_number(&reader->bits);
    run->first = reader->first + reader->count;
    if (count == 0 || count > MBJ_MAX_PART_VERTICES - part->vertices.count ||
        count > loaded->model.vertex_count - run->first) {
        return 0;
    }
    run->count = (uint16_t)count;
    part->vertices.count += count;
    reader->count += count;

    run->coarsest_lod = (uint8_t)read_below(reader, (uint32_t)loaded->model.lod_count);
    for (int lod = 0; lod <= run->coarsest_lod; lod++) {
        MBJ_WRITABLE(mbj_lod, loaded->model.lods)[lod].vertex_count += count;
    }
    if (!MBJ_ALL_KINDS || loaded->model.kind != MBJ_SKINNED) {
        return 1;
    }
    run->influence_count = (uint8_t)(1 + (loaded->model.weights ? mbj_read(&reader->bits, 2) : 0));
    uint32_t slot = reader->placement->first_slot;
    for (int i = 0; i < run->influence_count; i++, slot++) {
        slot += mbj_read_code(&reader->bits, 1);
        if (slot >= (uint32_t)part->joint_count) {
            return 0;
        }
        run->slots[i] = (uint8_t)slot;
        run->joints[i] = part->joints[slot];
    }
    return 1;
}

MBJ_HOT uint32_t read_old_vertex(piece *reader, uint32_t parameter) {
    uint32_t back = checked(reader, read_code(reader, parameter), reader->index_count + 1);
    if (back == 0) {
        return reader->first + read_below(reader, reader->count);
    }
    return reader->part_first + reader->indices[reader->index_count - back];
}

/* Reads a vertex's two texture coordinates, or the three axes of its position. */
MBJ_HOT void read_predicted(piece *reader, uint16_t *values, uint32_t vertex, int is_uv) {
    const mbj_placement *placement = reader->placement;
    size_t first_value = is_uv ? 3 : 0;
    size_t count = is_uv ? 2 : 3;
    size_t stride = is_uv ? 2 : MBJ_LANES;
    uint16_t *out = values + stride * vertex;
    const uint32_t *near = reader->neighbours;
    const uint16_t *b = values + stride * near[1], *c = values + stride * near[2];
    /* For the piece's first vertex, b and c cancel and there is nothing to read. */
    const uint16_t *a = placement->start + first_value;
    uint32_t width = 0;
    if (reader->created > 0) {
        uint32_t parameter = (is_uv ? MBJ_WIDTH_UV : MBJ_WIDTH_POSITION) + reader->by_edge;
        width = (reader->parameters[parameter] + mbj_read_zeros(&reader->bits)) % 32;
        a = values + stride * near[0];
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t steps = mbj_read(&reader->bits, width) - (1U << width) / 2;
        out[i] =
            (uint16_t)((uint32_t)(a[i] + b[i] - c[i]) + steps * placement->step[first_value + i]);
    }
}

static void grow_joint_boxes(piece *reader, const int16_t *position) {
    const mbj_run *run = reader->run;
    int i = 0;
    do {
        mbj_grow_joint_box(&reader->loaded->joint_boxes[run->joints[i]], position);
    } while (++i < run->influence_count);
}

MBJ_HOT void copy_vertex(void *values, size_t bytes, uint32_t from, uint32_t to) {
    if (from != to) { /* a damaged file may name a vertex as its own twin */
        mbj_copy((uint8_t *)values + bytes * to, (uint8_t *)values + bytes * from, bytes);
    }
}

/* Returns the earlier vertex that this one is most like. */
static uint32_t read_position(piece *reader, uint32_t vertex) {
    mbj_loaded *loaded = reader->loaded;
    int16_t *positions = loaded->rest.positions;
    int8_t *normals = loaded->rest.normals;
    uint32_t is_twin = mbj_read(&reader->bits, 1);
    uint32_t like = is_twin ? read_old_vertex(reader, MBJ_ORDER_TWIN) : reader->neighbours[0];
    if (is_twin) {
        copy_vertex(positions, MBJ_LANES * sizeof *positions, like, vertex);
    } else {
        read_predicted(reader, (uint16_t *)positions, vertex, 0);
    }
    grow_joint_boxes(reader, positions + MBJ_LANES * vertex);

    if (loaded->points) {
        uint32_t point = is_twin ? loaded->points[like] : vertex;
        loaded->points[vertex] = (uint16_t)checked(reader, point, loaded->lod_points[0]);
    }
    if (loaded->normal_mode != MBJ_NORMALS_TABLE) {
        return like;
    }
    if (is_twin && mbj_read(&reader->bits, 1)) {
        copy_vertex(normals, MBJ_LANES * sizeof *normals, like, vertex);
    } else {
        mbj_table_normal(mbj_read(&reader->bits, 8), normals + MBJ_LANES * vertex);
    }
    return like;
}

static void read_color(piece *reader, uint8_t *color, const uint8_t *like) {
    uint32_t red = 0, green = 0, blue = 0, alpha = 0;
    if (mbj_read(&reader->bits, 1)) {
        green = read_difference(reader, MBJ_ORDER_GREEN);
        red = green + read_difference(reader, MBJ_ORDER_RED_BLUE);
        blue = green + read_difference(reader, MBJ_ORDER_RED_BLUE);
        alpha = (uint32_t)mbj_unzigzag(mbj_read_code(&reader->bits, 0));
    }
    color[0] = (uint8_t)(like[0] + red);
    color[1] = (uint8_t)(like[1] + green);
    color[2] = (uint8_t)(like[2] + blue);
    color[3] = (uint8_t)(like[3] + alpha);
}

static void read_weights(piece *reader, int16_t *weights) {
    uint32_t width = reader->parameters[MBJ_PIECE_WEIGHT_BITS];
    uint32_t left = MBJ_WEIGHT_ONE;
    for (int i = 1; i < reader->run->influence_count; i++) {
        uint32_t weight = mbj_read(&reader->bits, width) << MBJ_WEIGHT_BITS >> width;
        weight = checked(reader, weight, left + 1);
        weights[i] = (int16_t)weight;
        left -= weight;
    }
    weights[0] = (int16_t)left;
}

static uint32_t read_new_vertex(piece *reader) {
    mbj_loaded *loaded = reader->loaded;
    if (reader->run_count > 1 && mbj_read(&reader->bits, 1)) {
        reader->run = reader->runs + read_below(reader, reader->run_count);
    }
    uint32_t vertex = reader->run->first + checked(reader, reader->run->filled, reader->run->count);
    uint32_t like = reader->neighbours[0];
    reader->run->filled++;

    if (!mbj_has_keys(&loaded->model)) {
        like = read_position(reader, vertex);
    } else if (loaded->points) {
        loaded->points[vertex] = (uint16_t)read_below(reader, loaded->point_count);
    } else {
        reader->is_damaged = 1;
    }
    read_predicted(reader, MBJ_WRITABLE(uint16_t, loaded->model.uvs), vertex, 1);
    uint8_t *colors = MBJ_WRITABLE(uint8_t, loaded->model.colors);
    if (MBJ_ALL_KINDS && colors) {
        read_color(reader, colors + MBJ_LANES * vertex, colors + MBJ_LANES * like);
    }
    int16_t *weights = MBJ_WRITABLE(int16_t, loaded->model.weights);
    if (MBJ_ALL_KINDS && weights) {
        read_weights(reader, weights + MBJ_LANES * vertex);
    }
    if (MBJ_ALL_KINDS && loaded->uv_cycles) {
        loaded->uv_cycles[vertex] = (uint16_t)mbj_read_code(&reader->bits, 0);
    }
    reader->created++;
    return vertex;
}

static void emit(piece *reader, uint32_t vertex) {
    reader->indices[reader->index_count++] = (uint16_t)(vertex - reader->part_first);
}

static void read_corner(piece *reader) {
    uint32_t vertex = mbj_read(&reader->bits, 1) ? read_new_vertex(reader)
                                                 : read_old_vertex(reader, MBJ_ORDER_REUSE);
    emit(reader, vertex);
    reader->neighbours[0] = reader->neighbours[1] = reader->neighbours[2] = vertex;
}

static void read_triangle(piece *reader) {
    uint32_t back = mbj_read(&reader->bits, MBJ_EDGE_BITS);
    if (back == MBJ_FAR_EDGE) {
        back += read_code(reader, MBJ_ORDER_EDGE);
    }
    back = checked(reader, back, reader->index_count + 1);
    if (back > 0) {
        uint32_t corner = (reader->index_count - back) % 3;
        const uint16_t *triangle = reader->indices + (reader->index_count - back - corner);
        uint32_t following = corner == 2 ? 0 : corner + 1;
        reader->neighbours[0] = reader->part_first + triangle[following];
        reader->neighbours[1] = reader->part_first + triangle[corner];
        reader->neighbours[2] = reader->part_first + triangle[3 - corner - following];
        emit(reader, reader->neighbours[0]);
        emit(reader, reader->neighbours[1]);
    }
    reader->by_edge = back > 0;
    for (int corners = back > 0 ? 1 : 3; corners > 0; corners--) {
        read_corner(reader);
    }
}

static int read_triangles(piece *reader, mbj_range *unfilled) {
    uint32_t count = mbj_read_number(&reader->bits);
    if (count > unfilled->count / 3) {
        return 0;
    }
    if (count > 0) {
        reader->indices = MBJ_WRITABLE(uint16_t, reader->loaded->model.indices) + unfilled->first;
        reader->index_count = 0;
        unfilled->first += 3 * count;
        unfilled->count -= 3 * count;
    }
    for (; count > 0 && !mbj_overran(&reader->bits); count--) {
        read_triangle(reader);
    }
    return !reader->is_damaged && !mbj_overran(&reader->bits);
}

int mbj_load_piece(mbj_loaded *loaded, mbj_placement *placement, uint32_t offset) {
    piece reader;
    mbj_clear(&reader, sizeof reader);
    mbj_start_geometry(&reader.bits, loaded, offset);
    reader.loaded = loaded;
    reader.placement = placement;
    reader.part_first = placement->part->vertices.first;
    reader.first = reader.part_first + placement->part->vertices.count;
    reader.neighbours[0] = reader.neighbours[1] = reader.neighbours[2] = reader.first;
    for (int i = 0; i < MBJ_PIECE_PARAMETERS; i++) {
        reader.parameters[i] = mbj_read(&reader.bits, MBJ_PIECE_PARAMETER_BITS);
    }

    reader.run_count = mbj_read_number(&reader.bits);
    if (reader.run_count == 0 || reader.run_count > loaded->run_count - placement->run_count) {
        return 0;
    }
    reader.runs = reader.run = loaded->runs + placement->run_count;
    placement->run_count += reader.run_count;
    for (uint32_t r = 0; r < reader.run_count; r++) {
        if (!read_run(&reader, &reader.runs[r])) {
            return 0;
        }
    }
    for (int lod = 0; lod < loaded->model.lod_count; lod++) {
        if (!read_triangles(&reader, &placement->unfilled[lod])) {
            return 0;
        }
    }
    return reader.created == reader.count;
}
