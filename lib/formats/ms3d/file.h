/* What the binary and the ASCII form both hold, and the steps that make a model of it. The file
 * and every step's temporaries are in the scratch arena, for ms3d_read() to release. Strings are
 * as stored, in any encoding, and numbers may be NaN.
 *
 * A file is parsed twice. The first pass gives its outline, which takes little memory and shows
 * whether any limit is passed. Only the second keeps the mesh and the keys. */
#ifndef FORMATS_MS3D_FILE_H
#define FORMATS_MS3D_FILE_H

#include "formats/ms3d/ms3d.h"

enum { MS3D_SLOTS = 4, MS3D_FULL_WEIGHT = 100 };

typedef struct {
    Vec3 position;
    int32_t joints[MS3D_SLOTS];      /* may be out of range */
    uint8_t weights[MS3D_SLOTS - 1]; /* the last slot has the rest of 100 */
} Ms3dVertex;

typedef struct {
    uint32_t vertices[3]; /* in range */
    Vec3 normals[3];
    Uv uvs[3];
    uint32_t smoothing_group;
} Ms3dTriangle;

typedef struct {
    const char *name;
    uint32_t *triangles; /* in range */
    uint32_t triangle_count;
    int32_t material; /* may be out of range */
} Ms3dGroup;

typedef struct {
    Material material;
    const char *texture_path;
} Ms3dMaterial;

typedef struct {
    double frame;
    Vec3 value;
    uint32_t order; /* in the file; set when sorting */
} Ms3dKey;

typedef struct {
    Ms3dKey *keys;
    uint32_t count;
} Ms3dChannel;

typedef struct {
    const char *name, *parent_name;
    Vec3 angles, position;
    Ms3dChannel rotations, positions; /* empty in an outline */
    bool has_keys, has_bad_key;
    double first_frame, last_frame; /* of its keys */
} Ms3dJoint;

typedef struct {
    const char *path;
    bool is_outline; /* only the joints, the timeline and the comment are wanted */
    Ms3dVertex *vertices;
    uint32_t vertex_count;
    Ms3dTriangle *triangles;
    uint32_t triangle_count;
    Ms3dGroup *groups;
    uint32_t group_count;
    Ms3dMaterial *materials;
    uint32_t material_count;
    Ms3dJoint *joints;
    uint32_t joint_count;
    float fps; /* above 0; an ASCII file keeps one that is given */
    int32_t total_frames;
    Bytes comment;
} Ms3dFile;

/* Each fills a file that has only `path`, `is_outline` and perhaps `fps`, and refuses a count past
 * its limit. */
bool ms3d_parse_binary(Job *job, Bytes bytes, Ms3dFile *file);
bool ms3d_parse_ascii(Job *job, Bytes bytes, Ms3dFile *file);

/* Takes a key into the joint's summary of them. */
void ms3d_note_key(Ms3dJoint *joint, const Ms3dKey *key);

/* Makes the model a skinned one with the clip "all", or refuses the joints. There must be one. */
bool ms3d_build_timeline(Job *job, const Ms3dFile *outline, Model *model);

/* Then sets its joints, influences and tracks. */
void ms3d_build_skeleton(Job *job, Ms3dFile *file, Model *model);

#endif
