/* Fails in turn each call of malloc() that a reader leads to, within stb_image, libwebp, cJSON and
 * the C library too. Those have no hook that is safe on threads, so this program has its own
 * malloc(), which needs glibc and cannot share a process with AddressSanitizer's. zlib allocates
 * from the arenas, and allocations.c covers it. */
#include "harden/attempt.h"

#include <errno.h>
#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define HAS_SANITIZER
#endif
#endif

#if defined(__GLIBC__) && !defined(HAS_SANITIZER) && !defined(__SANITIZE_ADDRESS__) &&             \
    !defined(__SANITIZE_THREAD__)

#include "image/file.h"
#include "texture/texture.h"

#include <webp/encode.h>

void *__libc_malloc(size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void *__libc_realloc(void *memory, size_t size);

/* Criterion has threads of its own. */
static _Thread_local size_t calls_until_failure;
static _Thread_local size_t largest_request = SIZE_MAX; /* bytes */

static bool is_made_to_fail(size_t size) {
    if (size <= largest_request && (calls_until_failure == 0 || --calls_until_failure > 0)) {
        return false;
    }
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size) {
    return is_made_to_fail(size) ? NULL : __libc_malloc(size);
}

void *realloc(void *ptr, size_t size) {
    return is_made_to_fail(size) ? NULL : __libc_realloc(ptr, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size) {
    *memptr = is_made_to_fail(size) ? NULL : __libc_memalign(alignment, size);
    return *memptr ? 0 : ENOMEM;
}

TestSuite(libraries, .init = attempt_start, .fini = attempt_finish);

/* The work checks its own result, since a library may do without what it did not get. */
static void fail_each_malloc(Work *work, void *context) {
    size_t failures = 0;
    for (size_t at = 1, left = 0; left == 0; at++) {
        calls_until_failure = at;
        Error error = attempt(work, context, (ArenaBudget){0});
        left = calls_until_failure;
        calls_until_failure = 0;
        cr_assert(error.code == ERROR_NONE || (error.code == ERROR_MEMORY && left == 0),
                  "call %zu failed, and gave \"%s\"", at, error.text);
        failures += error.code == ERROR_MEMORY;
    }
    cr_assert_gt(failures, 1);
}

enum { SIDE = 8, GREY = 100 };

static bool read_grey_image(Job *own, void *bytes) {
    Image image;
    return image_decode(own, "/image", *(const Bytes *)bytes, &image) &&
           (abs(image.rgba[0] - GREY) <= 1 || job_fail(own, "/image", "it is not grey"));
}

static void append(void *buffer, void *data, int size) {
    buffer_put(buffer, data, (size_t)size);
}

Test(libraries, stb_image) {
    static const char gif[] = "GIF89a\1\0\1\0\x80\0\0\x64\x64\x64\0\0\0"
                              ",\0\0\0\0\1\0\1\0\0\2\2\x44\1\0;";
    uint8_t *rgb = ARENA_NEW(job->arena, uint8_t, SIDE * SIDE * 3);
    memset(rgb, GREY, SIDE * SIDE * 3);
    Buffer files[4];
    for (size_t f = 0; f < COUNT_OF(files); f++) {
        files[f] = (Buffer){.arena = job->arena};
    }
    stbi_write_png_to_func(append, &files[0], SIDE, SIDE, 3, rgb, 0);
    stbi_write_tga_to_func(append, &files[1], SIDE, SIDE, 3, rgb);
    stbi_write_jpg_to_func(append, &files[2], SIDE, SIDE, 3, rgb, 100);
    buffer_put(&files[3], gif, sizeof gif - 1);
    for (size_t f = 0; f < COUNT_OF(files); f++) {
        Bytes bytes = buffer_bytes(&files[f]);
        fail_each_malloc(read_grey_image, &bytes);
    }
}

Test(libraries, libwebp) {
    uint8_t rgb[SIDE * SIDE * 3];
    memset(rgb, GREY, sizeof rgb);
    uint8_t *files[2];
    const size_t sizes[] = {WebPEncodeRGB(rgb, SIDE, SIDE, SIDE * 3, 100, &files[0]),
                            WebPEncodeLosslessRGB(rgb, SIDE, SIDE, SIDE * 3, &files[1])};
    for (size_t f = 0; f < COUNT_OF(files); f++) {
        fail_each_malloc(read_grey_image, &(Bytes){files[f], sizes[f]});
        WebPFree(files[f]);
    }
}

static bool encode_astc(Job *own, void *asset) {
    return textures_encode(own, asset, &(TextureOptions){.target = TARGET_ASTC});
}

static bool decode_astc(Job *own, void *block) {
    StoredImage stored = {PIXELS_ASTC_6X6, 6, 6, 1, {block, 16}, 0};
    Image image;
    return texture_decode(own, own->arena, "/image", &stored, 0, &image);
}

Test(libraries, astcenc_without_room_for_its_tables) {
    uint8_t zeros[16] = {0};
    Texture texture = {.name = "black", .image = {2, 2, zeros}};
    Asset asset = {.source = "/image", .textures = &texture, .texture_count = 1};
    largest_request = 4 << 20;
    Error encoding = attempt(encode_astc, &asset, (ArenaBudget){0});
    Error decoding = attempt(decode_astc, zeros, (ArenaBudget){0});
    largest_request = SIZE_MAX;
    cr_assert_eq(encoding.code, texture_has_astc() ? ERROR_MEMORY : ERROR_INPUT);
    cr_assert_eq(decoding.code, encoding.code);
}

static bool read_without_loss(Job *own, void *reading) {
    return read_request(own, reading) &&
           (own->warning_count == 0 || job_fail(own, "/warning", "%s", own->warnings[0]));
}

Test(libraries, cjson) {
    const char *list = "[{\"name\": \"walk\", \"first_frame\": 1, \"frames\": 2}]";
    Settings settings = SETTINGS("clips", fixture_write("clips.json", bytes_of(list)));
    fail_each_malloc(read_without_loss, &(Reading){source_path("squire.md2"), settings});
}

Test(libraries, listing_folders_in_a_search) {
    fixture_write("a.mtl", bytes_of("newmtl a\nmap_Kd MORE/wall.tga\nmap_d MORE/wall.tga"));
    const char *text = "mtllib A.MTL\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n";
    fail_each_malloc(read_without_loss, &(Reading){.path = fixture_write("a.obj", bytes_of(text))});
}

#endif
