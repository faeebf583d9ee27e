/* Folders listed and indexed once for a whole run, so that many assets in one folder take linear
 * time. Any thread may use it. */
#ifndef BATCH_FOLDERS_H
#define BATCH_FOLDERS_H

#include "formats/read.h"

/* The name of each output folder's records. */
#define RECORD_FOLDER ".mbj-cache"

/* It lives as long as the arena. The listings leave out what a run writes, so that outputs beside
 * their sources change nothing. Their hashes also change when a name becomes readable, or a link
 * gains another target. */
const FolderSource *folders_create(Arena *arena);

#endif
