/* Contact sheets: grids of labelled cells, at most PREVIEW_MOST_SIDE pixels each way. */
#ifndef PREVIEW_SHEET_H
#define PREVIEW_SHEET_H

#include "preview/group.h"

/* Every clip, or many frames of the pose's clip if it has one. */
void sheet_of_clips(const ModelGroup *group, GroupPose pose, Image *picture);

/* A column for each level of detail, and a row for each of several frames. */
void sheet_of_lods(const ModelGroup *group, GroupPose pose, Image *picture);

#endif
