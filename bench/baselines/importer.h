/* assimp, behind a C interface. Its own would set up a new importer for every file. */
#ifndef BENCH_BASELINES_IMPORTER_H
#define BENCH_BASELINES_IMPORTER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NULL if memory ran out. */
void *importer_create(void);
void importer_free(void *importer);

/* Imports a file and frees it again. Returns the number of vertices, or 0 if it was refused.
 * Unless they are joined, every corner of every triangle is a vertex. */
size_t importer_read(void *importer, const void *data, size_t size, const char *extension,
                     bool joins_vertices);

#ifdef __cplusplus
}
#endif

#endif
