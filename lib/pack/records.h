/* Writes the file's records. */
#ifndef PACK_RECORDS_H
#define PACK_RECORDS_H

#include "pack/encoded.h"
#include "pack/writer.h"

/* `index` is its place among the file's models. */
void write_model(Writer *writer, const Encoded *encoded, uint32_t index);

/* Materials, textures, sprites and UV cycles. */
void write_materials(Writer *writer, const Asset *asset);

#endif
