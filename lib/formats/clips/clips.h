/* Clips that people list, in a file or in a model's comment. */
#ifndef FORMATS_CLIPS_CLIPS_H
#define FORMATS_CLIPS_CLIPS_H

#include "model/asset.h"

/* For a vertex-animated model whose clips hold every frame once. The file's clips displace those
 * that they overlap; what they leave uncovered of such a clip keeps its name. */
bool clips_redefine(Job *job, const char *path, Model *model);

/* These two add to a skinned model whose only clip, if it has one, spans its keys. A range may run
 * on to `total_frames`, the length of the timeline in the editor. The file takes only loop flags
 * from the model's comment. */
bool clips_add_from_file(Job *job, const char *path, Bytes comment, int32_t total_frames,
                         Model *model);

/* A comment need not list clips, and a bad range in it is only a warning. */
void clips_add_from_comment(Job *job, const char *model_path, Bytes comment, int32_t total_frames,
                            Model *model);

#endif
