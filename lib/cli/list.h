/* What --list prints. */
#ifndef CLI_LIST_H
#define CLI_LIST_H

#include "convert/source.h"

void list_source(Buffer *out, Arena *scratch, const SourceFile *source);

/* One row of a table of clips, here and in mbjtool info. */
void list_clip(Buffer *out, const Clip *clip);

#endif
