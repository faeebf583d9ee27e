/* Accessors of every type, layout and sparseness, as arrays of floats. */
#include "formats/gltf/read/file.h"

#include "base/cursor.h"

enum { TYPE_I8 = 5120, TYPE_U8, TYPE_I16, TYPE_U16, TYPE_U32 = 5125, TYPE_FLOAT };

typedef struct {
    uint32_t type;
    uint32_t bytes;
    float largest; /* which stands for 1 where it is normalized */
    bool is_unsigned;
} Component;

static const Component components[] = {
    {TYPE_I8, 1, INT8_MAX, false},          {TYPE_U8, 1, UINT8_MAX, true},
    {TYPE_I16, 2, INT16_MAX, false},        {TYPE_U16, 2, UINT16_MAX, true},
    {TYPE_U32, 4, (float)UINT32_MAX, true}, {TYPE_FLOAT, 4, 1, false}};

static const Component *find_component(Element holder) {
    uint32_t type = element_whole(holder, "componentType", 0);
    for (size_t i = 0; i < COUNT_OF(components); i++) {
        if (components[i].type == type) {
            return &components[i];
        }
    }
    element_set_error(holder, "%u is no componentType", type);
    return NULL;
}

/* Nothing that the reader takes is a smaller matrix. Zero for any other type. */
static uint32_t width_of(const char *type) {
    static const struct {
        const char *name;
        uint32_t width;
    } types[] = {{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (strcmp(types[i].name, type) == 0) {
            return types[i].width;
        }
    }
    return 0;
}

static double read_number(Cursor *cursor, uint32_t type) {
    switch (type) {
    case TYPE_I8:
        return cursor_i8(cursor);
    case TYPE_U8:
        return cursor_u8(cursor);
    case TYPE_I16:
        return cursor_i16(cursor);
    case TYPE_U16:
        return cursor_u16(cursor);
    case TYPE_U32:
        return cursor_u32(cursor);
    default:
        return cursor_f32(cursor);
    }
}

/* Elements that lie in a view, and have been found to fit it. */
typedef struct {
    Cursor cursor;
    uint64_t offset, stride;
    uint32_t type, width;
} Rows;

/* `place` names a view and an offset. */
static bool open_rows(Element place, const Component *component, uint32_t count, uint32_t width,
                      Rows *rows) {
    Element view = element_follow(place, "bufferView", GLTF_VIEWS);
    Bytes bytes;
    if (!element_require(place, "bufferView") || !view.json || !gltf_view(view, &bytes)) {
        return false;
    }
    uint32_t row_bytes = width * component->bytes;
    uint32_t stride = element_whole(view, "byteStride", 0);
    *rows = (Rows){cursor_over(bytes), element_whole(place, "byteOffset", 0),
                   stride ? stride : row_bytes, component->type, width};
    return count == 0 || rows->offset + (count - 1) * rows->stride + row_bytes <= bytes.size ||
           element_fail(place, "it runs past the %zu bytes of bufferView %u", bytes.size,
                        view.index);
}

static Cursor *seek_row(Rows *rows, uint32_t row) {
    cursor_seek(&rows->cursor, rows->offset + row * rows->stride);
    return &rows->cursor;
}

static void read_row(Rows *rows, uint32_t row, float *numbers) {
    Cursor *cursor = seek_row(rows, row);
    for (uint32_t i = 0; i < rows->width; i++) {
        numbers[i] = (float)read_number(cursor, rows->type);
    }
}

static bool apply_sparse(Element sparse, const Component *component, const Accessor *accessor,
                         float *numbers) {
    uint32_t count = element_whole(sparse, "count", 0);
    Element place = element_member(sparse, "indices");
    const Component *index_type = find_component(place);
    if (!index_type || !index_type->is_unsigned || count > accessor->count) {
        return element_fail(sparse, "its sparse indices are too many, or of the wrong type");
    }
    Rows indices, values;
    if (!open_rows(place, index_type, count, 1, &indices) ||
        !open_rows(element_member(sparse, "values"), component, count, accessor->width, &values)) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t row = (uint32_t)read_number(seek_row(&indices, i), indices.type);
        if (row >= accessor->count) {
            return element_fail(sparse, "sparse index %u is not among its %u elements", row,
                                accessor->count);
        }
        read_row(&values, i, numbers + (size_t)row * accessor->width);
    }
    return true;
}

static void finish(Element record, const Component *component, float *numbers, Accessor *accessor) {
    bool is_normalized = element_flag(record, "normalized") && component->type != TYPE_FLOAT;
    accessor->is_unsigned = component->is_unsigned && !is_normalized;
    accessor->is_finite = true;
    for (size_t i = 0; i < (size_t)accessor->count * accessor->width; i++) {
        numbers[i] = is_normalized ? max_float(numbers[i] / component->largest, -1) : numbers[i];
        accessor->is_finite &= isfinite(numbers[i]) != 0;
    }
    accessor->numbers = numbers;
}

/* Without a view, an accessor starts as zeros. */
static bool decode(Element record, Accessor *accessor) {
    const Component *component = find_component(record);
    accessor->count = element_whole(record, "count", 0);
    uint64_t total = (uint64_t)accessor->count * accessor->width;
    bool has_view = element_member(record, "bufferView").json != NULL;
    Rows rows;
    if (!component || !element_require(record, "count") ||
        (has_view && !open_rows(record, component, accessor->count, accessor->width, &rows)) ||
        !element_reserve(record, total * sizeof(float))) {
        return false;
    }
    float *numbers = ARENA_NEW(record.file->job->scratch, float, total);
    for (uint32_t i = 0; i < accessor->count && has_view; i++) {
        read_row(&rows, i, numbers + (size_t)i * accessor->width);
    }
    Element sparse = element_member(record, "sparse");
    if (sparse.json && !apply_sparse(sparse, component, accessor, numbers)) {
        return false;
    }
    finish(record, component, numbers, accessor);
    return true;
}

Accessor element_accessor(Element object, const char *key, uint32_t least, uint32_t most) {
    Element record = element_follow(object, key, GLTF_ACCESSORS);
    if (!record.json || object.file->has_failed) {
        return (Accessor){0};
    }
    Accessor *accessor = &object.file->accessors[record.index];
    const char *type = element_text(record, "type", "");
    accessor->width = width_of(type);
    if (accessor->width < least || accessor->width > most) {
        element_set_error(record, "its type \"%s\" does not suit %s", type, key);
        return (Accessor){0};
    }
    return accessor->numbers || decode(record, accessor) ? *accessor : (Accessor){0};
}

Accessor element_finite_accessor(Element object, const char *key, uint32_t width) {
    Accessor accessor = element_accessor(object, key, width, width);
    if (accessor.numbers && !accessor.is_finite) {
        element_set_error(element_follow(object, key, GLTF_ACCESSORS),
                          "a number for %s is NaN or infinite", key);
        return (Accessor){0};
    }
    return accessor;
}
