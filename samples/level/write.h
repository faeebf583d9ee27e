/* What the parts of the writer share. */
#ifndef SAMPLE_LEVEL_WRITE_H
#define SAMPLE_LEVEL_WRITE_H

#include "base/buffer.h"
#include "sample_level/plan.h"

/* Where a file holds bytes that mean nothing. */
void put_filler(Buffer *out, size_t size);

void put_point16(Buffer *out, PlanPoint point);
void put_point32(Buffer *out, PlanPoint point);
void put_words(Buffer *out, const int32_t *words, uint32_t count);

/* A shade up to the second game, and then a colour. 0xFFFF stays: it asks for the room's light. */
void put_tint(Buffer *out, int game, uint32_t shade);

/* Writes the size of `part` in units of `unit` bytes, and then the part. */
void put_sized(Buffer *out, const Buffer *part, size_t unit);

typedef enum { FACES_ALL, FACES_TEXTURED, FACES_PLAIN } FaceChoice;

/* Writes the chosen faces that have this many corners, and returns how many. */
uint32_t put_faces(Buffer *out, const PlanSurface *surface, uint32_t corner_count,
                   FaceChoice choice, bool has_effects);
/* The quads and then the triangles, each after their count. */
void put_face_lists(Buffer *out, const PlanSurface *surface, FaceChoice choice, bool has_effects);

void put_rooms(Buffer *out, const Plan *plan, int game);

/* From the meshes to the statics. */
void put_models(Buffer *out, const Plan *plan, int game);

/* From the cameras to the zones. */
void put_navigation(Buffer *out, const Plan *plan, int game);
void put_ai_objects(Buffer *out, const Plan *plan);
void put_cinematic_frames(Buffer *out, const Plan *plan);

#endif
