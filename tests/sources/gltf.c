#include "sources/gltf.h"

#include "support/fixture.h"

enum { GLB_HEADER_BYTES = 28 };

SourceGltf gltf_start(void) {
    Buffer empty = {.arena = job->arena};
    return (SourceGltf){empty, empty, empty, empty, 0, 0};
}

int gltf_add_view(SourceGltf *gltf, Bytes bytes, const char *more) {
    buffer_printf(&gltf->views, "%s{'buffer':0,'byteOffset':%zu,'byteLength':%zu%s}",
                  gltf->view_count ? "," : "", gltf->binary.size, bytes.size, more);
    buffer_put(&gltf->binary, bytes.data, bytes.size);
    buffer_align(&gltf->binary, 4);
    return gltf->view_count++;
}

int gltf_add_accessor(SourceGltf *gltf, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_printf(&gltf->accessors, "%s{%s}", gltf->accessor_count ? "," : "",
                  arena_vprintf(job->arena, format, arguments));
    va_end(arguments);
    return gltf->accessor_count++;
}

int gltf_add_numbers(SourceGltf *gltf, int component, const char *type, const char *more,
                     const double *numbers, size_t count) {
    Buffer data = {.arena = job->arena};
    for (size_t i = 0; i < count; i++) {
        if (component == GL_FLOAT) {
            buffer_f32(&data, (float)numbers[i]);
        } else if (component == GL_U32) {
            buffer_u32(&data, (uint32_t)numbers[i]);
        } else {
            (component <= GL_U8 ? buffer_u8 : buffer_u16)(&data, (uint32_t)(int32_t)numbers[i]);
        }
    }
    size_t side = type[0] == 'S' ? 1 : (size_t)(type[3] - '0');
    return gltf_add_accessor(gltf, "'bufferView':%d,'componentType':%d,'type':'%s','count':%zu%s",
                             gltf_add_view(gltf, buffer_bytes(&data), ""), component, type,
                             count / (type[0] == 'M' ? side * side : side), more);
}

void gltf_add(SourceGltf *gltf, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_printf(&gltf->members, ",%s", arena_vprintf(job->arena, format, arguments));
    va_end(arguments);
}

Bytes gltf_text(SourceGltf *gltf, const char *buffer_uri) {
    char *text = arena_printf(
        job->arena,
        "{'asset':{'version':'2.0'}%s,'accessors':[%s],'bufferViews':[%s],'buffers':[{%s'"
        "byteLength':%zu}]}",
        buffer_text(&gltf->members), buffer_text(&gltf->accessors), buffer_text(&gltf->views),
        buffer_uri ? arena_printf(job->arena, "'uri':'%s',", buffer_uri) : "", gltf->binary.size);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    return bytes_of(text);
}

Bytes gltf_binary(SourceGltf *gltf) {
    Bytes json = gltf_text(gltf, NULL);
    Buffer file = {.arena = job->arena};
    buffer_put(&file, "glTF\2\0\0\0", 8);
    buffer_u32(&file, (uint32_t)(GLB_HEADER_BYTES + json.size + gltf->binary.size));
    buffer_u32(&file, (uint32_t)json.size);
    buffer_put(&file, "JSON", 4);
    buffer_put(&file, json.data, json.size);
    buffer_u32(&file, (uint32_t)gltf->binary.size);
    buffer_put(&file, "BIN", 4);
    buffer_put(&file, gltf->binary.data, gltf->binary.size);
    return buffer_bytes(&file);
}
