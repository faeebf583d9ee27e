/* Cutting a polygon into triangles. */
#ifndef FORMATS_OBJ_POLYGON_H
#define FORMATS_OBJ_POLYGON_H

#include "base/arena.h"
#include "model/vecmath.h"

#include <stdint.h>

/* Writes 3 * (count - 2) indices into `points`, with the polygon's winding. A concave polygon takes
 * quadratic time or more, so its steps come out of `*budget`; once that is zero, the rest is cut as
 * if it were convex. */
void polygon_triangulate(Arena *scratch, const Vec3 *points, uint32_t count, uint64_t *budget,
                         uint32_t *indices);

#endif
