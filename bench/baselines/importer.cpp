#include "baselines/importer.h"

#include <assimp/Importer.hpp>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <new>

void *importer_create(void) {
    try {
        return new Assimp::Importer;
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

void importer_free(void *importer) {
    delete static_cast<Assimp::Importer *>(importer);
}

size_t importer_read(void *importer, const void *data, size_t size, const char *extension,
                     bool joins_vertices) {
    auto *assimp = static_cast<Assimp::Importer *>(importer);
    unsigned steps = joins_vertices ? unsigned{aiProcess_JoinIdenticalVertices} : 0;
    const aiScene *scene = assimp->ReadFileFromMemory(data, size, steps, extension);
    size_t vertex_count = 0;
    for (unsigned m = 0; scene && m < scene->mNumMeshes; m++) {
        vertex_count += scene->mMeshes[m]->mNumVertices;
    }
    assimp->FreeScene();
    return vertex_count;
}
