/* A convex part of a triangle in four poses, which can be cut along another triangle's edges. */
#ifndef LOD_CONVEX_POLYGON_H
#define LOD_CONVEX_POLYGON_H

#include "lod/facet.h"

enum { MOST_POLYGON_CORNERS = 10 };

typedef struct {
    Lanes3 corners[MOST_POLYGON_CORNERS];
    int count;
} ConvexPolygon;

Lanes3 convex_polygon_centre(const ConvexPolygon *polygon);

/* Cuts along the edge of `facet` that the polygon overhangs most in the pose `lane`, and at the
 * same place on the triangle in the other poses. The polygon keeps the facet's side, and `beyond`
 * gets the rest. False if no edge has more than `least` of the polygon on each side, or the polygon
 * is full. */
bool convex_polygon_cut(ConvexPolygon *polygon, const Facet *facet, int lane, float least,
                        ConvexPolygon *beyond);

#endif
