/* The file's layout, shared by the runtime and the writer. docs/format.md explains each field.
 * Not part of the public API. A name ending in _AT is a byte offset within its record. */
#ifndef MBJ_FORMAT_H
#define MBJ_FORMAT_H

#include <stdint.h>

#define MBJ_TAG(a, b, c, d)                                                                        \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

#define MBJ_MAGIC MBJ_TAG('M', 'B', 'J', 0x1A)

enum {
    MBJ_HEADER_VERSION_AT = 4,
    MBJ_HEADER_SIZE_AT = 8,
    MBJ_HEADER_CHECKSUM_AT = 12, /* CRC-32 of every byte after this field */
    MBJ_HEADER_CHUNK_COUNT_AT = 16,
    MBJ_HEADER_BYTES = 20,

    MBJ_CHUNK_OFFSET_AT = 4,
    MBJ_CHUNK_SIZE_AT = 8,
    MBJ_CHUNK_BYTES = 12,
    MBJ_CHUNK_ALIGNMENT = 4,
    MBJ_MAX_CHUNKS = 64,

    /* Zeros after the last chunk, so that a bit reader may load a whole word anywhere. */
    MBJ_TAIL_BYTES = 8
};

/* A file states the oldest format that has all it uses, so that older runtimes still play it. */
enum { MBJ_FORMAT_FIRST = 1, MBJ_FORMAT_SECOND = 2 };

/* A tag that starts with a lower-case letter is optional: a reader that lacks it skips it. */
#define MBJ_TAG_OPTIONAL 0x20U

#define MBJ_CHUNK_STRINGS MBJ_TAG('S', 'T', 'R', 'S')
#define MBJ_CHUNK_MODELS MBJ_TAG('M', 'O', 'D', 'L')
#define MBJ_CHUNK_GEOMETRY MBJ_TAG('G', 'E', 'O', 'M')
#define MBJ_CHUNK_ANIMATION MBJ_TAG('A', 'N', 'I', 'M')
#define MBJ_CHUNK_MATERIALS MBJ_TAG('M', 'A', 'T', 'L')
#define MBJ_CHUNK_TEXTURES MBJ_TAG('T', 'E', 'X', 'R')
#define MBJ_CHUNK_PIXELS MBJ_TAG('P', 'I', 'X', 'L')
#define MBJ_CHUNK_SPRITES MBJ_TAG('s', 'p', 'r', 't')
#define MBJ_CHUNK_REST_CLIPS MBJ_TAG('r', 'e', 's', 't')
#define MBJ_CHUNK_VARIANTS MBJ_TAG('v', 'r', 'n', 't')
#define MBJ_CHUNK_UV_CYCLES MBJ_TAG('u', 'v', 'c', 'y')
#define MBJ_CHUNK_LIGHTING_EXCEPTIONS MBJ_TAG('u', 'n', 'l', 't')

enum { MBJ_NUMBER_ORDER = 1 }; /* of the code that gives a number's length */

enum {
    MBJ_CODEC_FIRST = 0,
    MBJ_CODEC_PATCHES = 1, /* geometry in format 2: see mbj_patch.h */
    /* Skeletal animation in format 2. */
    MBJ_CODEC_TRACKS = 1,       /* tracks may be stepped */
    MBJ_CODEC_SCALED_TRACKS = 2 /* the same, with a track for each joint's scale */
};

enum {
    MBJ_MODEL_NAME_AT = 0,
    MBJ_MODEL_KIND_AT = 4,
    MBJ_MODEL_NORMALS_AT = 5,
    MBJ_MODEL_FLAGS_AT = 6,
    MBJ_MODEL_LOD_COUNT_AT = 7,
    MBJ_MODEL_GEOMETRY_CODEC_AT = 8,
    MBJ_MODEL_ANIMATION_CODEC_AT = 9,
    MBJ_MODEL_SHIFT_AT = 10,
    MBJ_MODEL_CONTEXT_COUNT_AT = 11,
    MBJ_MODEL_MATRIX_SHIFT_AT = 11, /* instead, with MBJ_CODEC_SCALED_TRACKS */
    MBJ_MODEL_EXPONENT_AT = 12,
    MBJ_MODEL_JOINT_COUNT_AT = 14,
    MBJ_MODEL_SKIN_COUNT_AT = 16,
    MBJ_MODEL_CLIP_COUNT_AT = 18,
    MBJ_MODEL_POINT_COUNT_AT = 20,
    MBJ_MODEL_PART_COUNT_AT = 22,
    MBJ_MODEL_VERTEX_COUNT_AT = 24,
    MBJ_MODEL_INDEX_COUNT_AT = 28,
    MBJ_MODEL_RUN_COUNT_AT = 32,
    MBJ_MODEL_SLOT_COUNT_AT = 36,
    MBJ_MODEL_SIZE_AT = 40,
    MBJ_MODEL_TOLERANCE_AT = 44,
    MBJ_MODEL_GEOMETRY_AT = 48,
    MBJ_MODEL_ANIMATION_AT = 52,
    MBJ_MODEL_BYTES = 56,

    MBJ_NORMALS_NONE = 0,
    MBJ_NORMALS_TABLE = 1,
    MBJ_NORMALS_DERIVE = 2,
    MBJ_OCTANT_NORMALS = 32, /* a normal's byte is one of these, then the signs of x, y and z */

    MBJ_HAS_COLORS = 1,
    MBJ_HAS_WEIGHTS = 2,
    MBJ_HAS_UV_CYCLES = 4,
    MBJ_KNOWN_FLAGS = 7,

    MBJ_MAX_SHIFT = 8,
    MBJ_MAX_MATRIX_SHIFT = 8,
    MBJ_MAX_EXPONENT = 255,
    MBJ_MAX_ELEMENTS_LOG2 = 24, /* of a model's vertices, indices, runs or slots */
    MBJ_MAX_PART_VERTICES = 65535,
    MBJ_MAX_PART_JOINTS = 256,
    MBJ_MAX_JOINTS = 1024,
    MBJ_MAX_INFLUENCES = 4,
    MBJ_WEIGHT_BITS = 14
};

/* Parts follow this rule, but for those that the chunk of exceptions lists, in ascending order. */
static inline int mbj_is_unlit_by_default(uint32_t model_flags, uint32_t normal_mode) {
    return model_flags & MBJ_HAS_COLORS && normal_mode == MBJ_NORMALS_NONE;
}

enum { MBJ_EXCEPTION_MODEL_AT = 0, MBJ_EXCEPTION_PART_AT = 4, MBJ_EXCEPTION_BYTES = 8 };

enum { MBJ_REST_MODEL_NAME_AT = 0, MBJ_REST_CLIP_AT = 4, MBJ_REST_BYTES = 8 };

enum { MBJ_VARIANT_BYTES = 4 };

/* A triangle opens with how many indices back its edge starts. The last value says to read more. */
enum { MBJ_EDGE_BITS = 2, MBJ_FAR_EDGE = 3 };

/* The parameters that open a piece of mesh, four bits each. Those for positions and UVs are the
 * least widths of their differences. */
enum {
    MBJ_ORDER_EDGE,
    MBJ_ORDER_REUSE,
    MBJ_ORDER_TWIN,
    MBJ_WIDTH_POSITION,
    MBJ_WIDTH_POSITION_BY_EDGE,
    MBJ_WIDTH_UV,
    MBJ_WIDTH_UV_BY_EDGE,
    MBJ_ORDER_GREEN,
    MBJ_ORDER_RED_BLUE,
    MBJ_PIECE_WEIGHT_BITS,
    MBJ_PIECE_PARAMETERS,
    MBJ_PIECE_PARAMETER_BITS = 4
};

enum {
    MBJ_CLIP_NAME_AT = 0,
    MBJ_CLIP_FIRST_FRAME_AT = 4,
    MBJ_CLIP_FPS_AT = 8,
    MBJ_CLIP_TAKE_AT = 12,
    MBJ_CLIP_START_AT = 16,
    MBJ_CLIP_LENGTH_AT = 18, /* the last frame, and the loop flag */
    MBJ_CLIP_BYTES = 20,
    MBJ_CLIP_LOOPS = 0x8000
};

/* Vertex animation. */
enum {
    MBJ_MAX_TAPS = 6,
    MBJ_TAP_COUNT_BITS = 3,
    MBJ_TAP_WEIGHT_SHIFT = 8,
    MBJ_TAP_WIDTH_BITS = 3, /* the width of a point's weights, from the least up */
    MBJ_LEAST_TAP_WIDTH = 7,
    MBJ_MAX_CONTEXTS = 8,
    MBJ_CONTEXT_BITS = 3,
    MBJ_KEY_WIDTH_BITS = 5,
    MBJ_MAX_GROUP = 8, /* keys that must be decoded to reach any one */
    MBJ_STATE_BITS = 7,
    MBJ_STATE_COUNT = 1 << MBJ_STATE_BITS,
    MBJ_STATE_SPREAD = 83,
    MBJ_SYMBOL_COUNT = 16,
    MBJ_NEAR_SYMBOLS = 6, /* these pick from the list of short residuals; the rest spell one out */
    MBJ_NEAR_RESIDUALS = 129,
    MBJ_NEAR_REACH = 5, /* their largest value on any axis */
    MBJ_BOX_SHIFT = 9,  /* a key's centre and reach count in steps of 512 positions */
    MBJ_REACH_BITS = 6
};

/* Skeletal animation. */
enum {
    MBJ_ANGLE_BITS = 24, /* to a turn */
    MBJ_BIND_ANGLE_BITS = 16,
    MBJ_BIND_SHIFT_BITS = 5,
    MBJ_MAX_SEGMENT_TICKS = 255,
    MBJ_KEY_COUNT_ORDER = 2,
    MBJ_STEP_CODE_BITS = 6,
    MBJ_GAP_WIDTH_BITS = 3,
    MBJ_START_WIDTH_BITS = 5,
    MBJ_FIELD_WIDTH_ORDER = 2,
    MBJ_MAX_FIELD_BITS = 24
};

enum {
    MBJ_MATERIAL_NAME_AT = 0,
    MBJ_MATERIAL_TEXTURE_AT = 4,
    MBJ_MATERIAL_BLEND_AT = 8,
    MBJ_MATERIAL_FLAGS_AT = 9,
    MBJ_MATERIAL_SHININESS_AT = 10,
    MBJ_MATERIAL_CUTOFF_AT = 11,
    MBJ_MATERIAL_DIFFUSE_AT = 12, /* each colour takes four bytes */
    MBJ_MATERIAL_AMBIENT_AT = 16,
    MBJ_MATERIAL_SPECULAR_AT = 20,
    MBJ_MATERIAL_EMISSIVE_AT = 24,
    MBJ_MATERIAL_BYTES = 28,
    MBJ_MATERIAL_SPHERE_MAP = 1,
    MBJ_MATERIAL_DOUBLE_SIDED = 2,

    MBJ_TEXTURE_NAME_AT = 0,
    MBJ_TEXTURE_OFFSET_AT = 4,
    MBJ_TEXTURE_SIZE_AT = 8,
    MBJ_TEXTURE_WIDTH_AT = 12,
    MBJ_TEXTURE_HEIGHT_AT = 14,
    MBJ_TEXTURE_FORMAT_AT = 16,
    MBJ_TEXTURE_MIP_COUNT_AT = 17,
    MBJ_TEXTURE_FLAGS_AT = 18,
    MBJ_TEXTURE_BYTES = 20,
    MBJ_TEXTURE_REPEATS = 1,
    MBJ_MAX_TEXTURE_SIDE = 16384,
    MBJ_MAX_MIPS = 15,
    MBJ_PALETTE_BYTES = 1024,

    MBJ_SPRITE_TEXTURE_AT = 0,
    MBJ_SPRITE_UV_AT = 4,
    MBJ_SPRITE_EDGES_AT = 20,
    MBJ_SPRITE_BYTES = 36,

    /* The chunk is an array of pairs: first and count for each cycle, then u and v for each step.
     */
    MBJ_CYCLE_PAIR_BYTES = 8,
    MBJ_CYCLE_UV_SHIFT = 20
};

#endif
