/* Clips that people list, in a file or in a model's comment. */
#ifndef FORMATS_CLIPS_CLIPS_H
#define FORMATS_CLIPS_CLIPS_H

#include "model/asset.h"

/* For a vertex-animated model whose clips hold every frame once. The file's clips displace those
 * that they overlap; what they leave uncovered of such a clip keeps its name. */
bool clips_redefine(Job *job, const char *path, Model *model);

/* For a skinned model whose only clip, if it has one, spans its keys. Adds the clips of the list,
 * which takes only loop flags from the model's comment; or without a `list_path`, those of the
 * comment. A range may run on to `total_frames`, the length of the timeline in the editor. */
bool clips_add(Job *job, const char *model_path, Bytes comment, const char *list_path,
               int32_t total_frames, Model *model);

#endif
