/* Models and levels go through the converters' own pipeline: the packer has to survive whatever a
 * reader accepts. */
#include "targets/targets.h"

#include "base/cursor.h"
#include "base/path.h"
#include "convert/pipeline.h"

#include <string.h>
#include <zlib.h>

/* Larger assets are only read, as packing them would leave time for few inputs. */
enum { MOST_PACKED_TRIANGLES = 400, MOST_PACKED_POINT_FRAMES = 20000, MOST_EXPANDED = 1 << 20 };

typedef struct {
    OptionId id;
    const char *text;
} Choice;

static const Choice variants[VARIANT_COUNT][4] = {
    {{0}},
    {{OPTION_NO_TEXTURES, ""}},
    {{OPTION_TEXTURE_FORMAT, "rgba8"}, {OPTION_MAX_TEXTURE, "64"}, {OPTION_TOLERANCE, "0.05%"}},
    {{OPTION_NO_TEXTURES, ""}, {OPTION_LODS, "50%"}, {OPTION_FAST, ""}},
    {{OPTION_NO_TEXTURES, ""}, {OPTION_NORMALS, "derive"}, {OPTION_MAX_JOINTS, "3"}},
    {{OPTION_NO_TEXTURES, ""}, {OPTION_NORMALS, "table"}, {OPTION_MAX_INFLUENCES, "1"}},
};

static bool is_small(const Asset *asset) {
    uint64_t triangles = 0;
    uint64_t point_frames = 0;
    for (uint32_t m = 0; m < asset->model_count; m++) {
        const Model *model = &asset->models[m];
        uint64_t frames = model->frame_count;
        for (uint32_t c = 0; c < model->clip_count; c++) {
            frames += model->clips[c].frame_count;
        }
        triangles += model->lods[0].triangle_count + 1;
        point_frames += frames * (model->point_count + model->joint_count + 1);
    }
    return triangles <= MOST_PACKED_TRIANGLES && point_frames <= MOST_PACKED_POINT_FRAMES;
}

static Bytes copy_exactly(Arena *arena, const uint8_t *data, size_t size) {
    return (Bytes){arena_copy(arena, data, size, 1), size};
}

static uint32_t take_variant(Bytes *input) {
    return input->size > 0 ? input->data[--input->size] % VARIANT_COUNT : VARIANT_READ_ONLY;
}

static void convert(Job *job, const char *folder, const char *usual_name, Bytes bytes,
                    uint32_t variant) {
    const InputFormat *format = format_from_extension(usual_name);
    Settings settings = {0};
    for (const Choice *choice = variants[variant]; choice->text; choice++) {
        REQUIRE(settings_set(job->arena, &settings, choice->id, choice->text) == NULL);
    }
    settings_keep_format(&settings, format);
    Conversion conversion = {.source = {.path = path_join(job->arena, folder, "model"),
                                        .format = format,
                                        .bytes = copy_exactly(job->arena, bytes.data, bytes.size)}};
    format_detect(conversion.source.bytes, conversion.source.path);
    if (target_outcome(job, folder, source_read(job, &settings, &conversion.source)) &&
        variant != VARIANT_READ_ONLY && is_small(&conversion.source.asset)) {
        target_outcome(job, folder, conversion_pack(job, &settings, &conversion));
    }
}

void fuzz_md2(Job *job, const char *folder, Bytes input) {
    uint32_t variant = take_variant(&input);
    convert(job, folder, "a.md2", input, variant);
}

void fuzz_ms3d(Job *job, const char *folder, Bytes input) {
    uint32_t variant = take_variant(&input);
    convert(job, folder, "a.ms3d", input, variant);
}

void fuzz_ms3d_ascii(Job *job, const char *folder, Bytes input) {
    uint32_t variant = take_variant(&input);
    convert(job, folder, "a.ms3d", input, variant);
}

/* Takes the bytes before the next marker, and the marker. */
static Bytes take_until(Cursor *cursor, const char *marker) {
    const uint8_t *start = cursor->bytes.data + cursor->at;
    const uint8_t *found = memmem(start, cursor_left(cursor), marker, MARK_BYTES);
    Bytes before = cursor_take(cursor, found ? (size_t)(found - start) : cursor_left(cursor));
    cursor_skip(cursor, found ? MARK_BYTES : 0);
    return before;
}

static void convert_pair(Job *job, const char *folder, const char *usual_name,
                         const char *companion, Bytes input) {
    uint32_t variant = take_variant(&input);
    Cursor cursor = cursor_over(input);
    Bytes model = take_until(&cursor, MARK_FILE);
    target_write(job, folder, companion, cursor_take(&cursor, cursor_left(&cursor)));
    convert(job, folder, usual_name, model, variant);
}

void fuzz_obj(Job *job, const char *folder, Bytes input) {
    convert_pair(job, folder, "a.obj", "model.mtl", input);
}

void fuzz_gltf(Job *job, const char *folder, Bytes input) {
    convert_pair(job, folder, "a.gltf", "model.bin", input);
}

/* A level is mostly texels. Seeds hold them as fills, so that mutations land elsewhere. */
static Bytes expand_fills(Arena *arena, Bytes input) {
    Buffer out = {.arena = arena};
    for (Cursor cursor = cursor_over(input); cursor_left(&cursor) > 0 && !cursor.overrun;) {
        Bytes plain = take_until(&cursor, MARK_FILL);
        buffer_put(&out, plain.data, plain.size);
        size_t size = (size_t)cursor_u16(&cursor) * FILL_ROW_BYTES;
        Bytes pattern = cursor_take(&cursor, FILL_PATTERN_BYTES);
        if (!cursor.overrun && size > 0 && out.size + size <= MOST_EXPANDED) {
            uint8_t *fill = memcpy(buffer_grow(&out, size), pattern.data, pattern.size);
            for (size_t done = pattern.size; done < size; done *= 2) {
                memcpy(fill + done, fill, done < size - done ? done : size - done);
            }
        }
    }
    return out.size > 0 ? buffer_bytes(&out) : input;
}

/* No mutation of a zlib stream would get past its checksum. */
static Bytes pack_chunks(Arena *arena, Bytes input) {
    Buffer out = {.arena = arena};
    for (Cursor cursor = cursor_over(input); cursor_left(&cursor) > 0;) {
        Bytes plain = take_until(&cursor, MARK_PACK);
        buffer_put(&out, plain.data, plain.size);
        Bytes chunk = take_until(&cursor, MARK_PACK);
        if (chunk.size > 0) {
            uLongf size = compressBound(chunk.size);
            uint8_t *packed = arena_alloc(arena, size, 1);
            REQUIRE(compress2(packed, &size, chunk.data, chunk.size, Z_NO_COMPRESSION) == Z_OK);
            buffer_u32(&out, (uint32_t)chunk.size);
            buffer_u32(&out, (uint32_t)size);
            buffer_put(&out, packed, size);
        }
    }
    return buffer_bytes(&out);
}

void fuzz_level(Job *job, const char *folder, Bytes input) {
    uint32_t variant = take_variant(&input);
    Bytes level = pack_chunks(job->arena, expand_fills(job->arena, input));
    convert(job, folder, "a.tr2", level, variant);
}
