/* Writes rows of 32-bit values as one of a level's tables. */
#ifndef PACK_LEVEL_TABLE_H
#define PACK_LEVEL_TABLE_H

#include "mbj_level_format.h"
#include "pack/writer.h"

#define SAME(ours, files) _Static_assert((int)(ours) == (int)(files), #ours " is stored as it is")

/* Each row is a struct of 32-bit fields. A table without rows is left out, except that of the
 * rooms, which marks the file as a level. */
void pack_rows(Writer *writer, uint32_t tag, const void *rows, size_t row_count, size_t row_bytes);
void pack_table(Writer *writer, mbj_table table, const void *rows, size_t row_count,
                size_t row_bytes);

#endif
