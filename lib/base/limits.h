/* What the tools refuse beyond. docs/limits.md lists these, and those that one format sets. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

enum {
    LIMIT_FILE_BYTES = 128 << 20,
    LIMIT_TEXT_BYTES = 16 << 20,   /* clip lists, manifests and material libraries */
    LIMIT_LINE_BYTES = 4 << 20,    /* of an OBJ, MTL or MilkShape ASCII file */
    LIMIT_COMMENT_BYTES = 4 << 20, /* of a model comment that lists clips */
    LIMIT_INFLATED_BYTES = 128 << 20,
    LIMIT_POINTS = 1 << 20,
    LIMIT_TRIANGLES = 1 << 20,
    LIMIT_CORNERS = 3 * LIMIT_TRIANGLES, /* and so the UVs and the normals that a file lists */
    LIMIT_ANIMATED_POINTS = 65535,       /* of a vertex-animated model */
    LIMIT_FRAMES = 32767,                /* of one timeline */
    LIMIT_FRAME_NUMBER = 1 << 22,        /* beyond it, single precision loses the half frames */
    LIMIT_POINT_FRAMES = 1 << 23,        /* points times frames of a vertex-animated model */
    LIMIT_JOINT_FRAMES = 1 << 23,        /* joints times frames, summed over an asset's timelines */
    LIMIT_KEYS = 1 << 22,                /* of all the joints in a file */
    LIMIT_JOINTS = 1024,
    LIMIT_CLIPS = 32767,
    LIMIT_LODS = 8,
    LIMIT_IMAGE_SIDE = 4096,      /* in memory, and in an MBJ file */
    LIMIT_IMAGE_FILE_SIDE = 8192, /* of a source, which is shrunk as it is read */
    LIMIT_JSON_DEPTH = 32,
    LIMIT_JSON_VALUES = 500000,           /* cJSON takes about 100 bytes for each */
    LIMIT_EXPORTED_JSON_VALUES = 4000000, /* glTF takes about 2,000 for each clip of a character */
    LIMIT_GLTF_NODES = 65535,             /* and primitives, materials and the joints of skins */
    LIMIT_GLTF_DEPTH = 1024,
    LIMIT_GLTF_INFLUENCES = 32,
    LIMIT_GLTF_MORPH_TARGETS = 4096,
    LIMIT_GLTF_NUMBERS = 1 << 26, /* in keys; and corners times morph targets */
    LIMIT_GLTF_VARIANTS = 256,
    LIMIT_GLTF_BUFFER_BYTES = 256 << 20, /* in files beside it */
    LIMIT_GLTF_DECODED_BYTES = 128 << 20,
    LIMIT_GLTF_TEXELS = 1 << 28,
    LIMIT_SOUND_BYTES = 256 << 20, /* of an MBJ file's samples and their PCM, when decoded */
    LIMIT_MODEL_BYTES = 128 << 20, /* what one model of an MBJ file expands to */
};

#endif
