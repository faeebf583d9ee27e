/* Where separate shells touch. Many characters are assembled from shells that merely overlap, and
 * each shrinks as it is reduced; unless both keep reaching their contact, a hand floats off. */
#ifndef LOD_CONTACTS_H
#define LOD_CONTACTS_H

#include "lod/original.h"

typedef struct {
    uint32_t vertex;
    uint32_t shells[2]; /* the vertex's own, and the one that it touches */
    float gap;          /* squared, averaged over the poses */
    float area;         /* of the smaller shell */
} Contact;

typedef struct {
    Contact *items;
    uint32_t count;
} Contacts;

/* The closest contacts that hold the shells together, with none to spare. */
Contacts contacts_find(Arena *arena, const Original *original);

#endif
