#include "locate/trees.h"

#include "base/path.h"

static uint32_t wears(Reader *reader, const char *path, Bytes bytes) {
    job->warning_count = 0;
    job->input_count = 0;
    job->input_paths = (Interner){.arena = job->input_paths.arena};
    assert_ok(read_with(reader, path, bytes));
    return texture_width(model, 0);
}

uint32_t md2_wears(const char *path, const char *skins) {
    Buffer file = md2_bytes((Md2Source){.skins = skins});
    return wears(md2_read, path, buffer_bytes(&file));
}

uint32_t obj_wears(const char *path, const char *texture) {
    const char *text = "usemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nf 1/1 2/2 3/1\n";
    if (texture) {
        const char *library =
            arena_printf(job->arena, "%.*s.mtl", (int)(path_extension(path) - path), path);
        fixture_write(library, bytes_of(arena_printf(job->arena, "newmtl m\nmap_Kd %s", texture)));
    }
    return wears(obj_read, path, bytes_of(text));
}

const char *write_md2(const char *path, const char *skins) {
    Buffer file = md2_bytes((Md2Source){.skins = skins});
    return fixture_write(path, buffer_bytes(&file));
}

static const char *const *list_of(const char *folder) {
    const char *path = fixture_path(folder);
    return ARENA_COPY(job->arena, const char *, (const void *)&path, 1);
}

void allow_tree(const char *folder) {
    options.search.trees = list_of(folder);
    options.search.tree_count = 1;
}

void allow_texture_dir(const char *folder) {
    options.search.texture_dirs = list_of(folder);
    options.search.texture_dir_count = 1;
}

void assert_warns(const char *text) {
    const char *top = path_folder(job->arena, fixture_path("name"));
    Buffer whole = {.arena = job->arena};
    for (; *text; text++) {
        if (*text == '@') {
            buffer_printf(&whole, "%s/", top);
        } else {
            buffer_u8(&whole, (uint8_t)*text);
        }
    }
    cr_assert(has_warning(buffer_text(&whole)), "wanted %s, got %s", buffer_text(&whole),
              job->warning_count ? job->warnings[job->warning_count - 1] : "none");
}
