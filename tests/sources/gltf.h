/* glTF files, put together from numbers and pieces of JSON. They are built in the fixture's job. */
#ifndef TESTS_SOURCES_GLTF_H
#define TESTS_SOURCES_GLTF_H

#include "base/buffer.h"

enum { GL_I8 = 5120, GL_U8, GL_I16, GL_U16, GL_U32 = 5125, GL_FLOAT };

/* In every piece of JSON, ' stands for ". */
typedef struct {
    Buffer binary, views, accessors, members;
    int view_count, accessor_count;
} SourceGltf;

SourceGltf gltf_start(void);

/* These return the index of what they add. `more` is "" or further members, each after a comma. */
int gltf_add_view(SourceGltf *gltf, Bytes bytes, const char *more);
int gltf_add_accessor(SourceGltf *gltf, const char *format, ...) PRINTF_LIKE(2, 3);
int gltf_add_numbers(SourceGltf *gltf, int component, const char *type, const char *more,
                     const double *numbers, size_t count);

#define NUMBERS(gltf, component, type, more, ...)                                                  \
    gltf_add_numbers(gltf, component, type, more, (const double[]){__VA_ARGS__},                   \
                     COUNT_OF(((const double[]){__VA_ARGS__})))
#define FLOATS(gltf, type, ...) NUMBERS(gltf, GL_FLOAT, type, "", __VA_ARGS__)

/* Adds members to the root, such as "'nodes':[{}]". */
void gltf_add(SourceGltf *gltf, const char *format, ...) PRINTF_LIKE(2, 3);

/* Without a URI, the buffer is a GLB's. */
Bytes gltf_text(SourceGltf *gltf, const char *buffer_uri);
Bytes gltf_binary(SourceGltf *gltf);

#endif
