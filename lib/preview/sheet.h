/* Contact sheets: grids of labelled cells, at most PREVIEW_MOST_SIDE pixels each way. */
#ifndef PREVIEW_SHEET_H
#define PREVIEW_SHEET_H

#include "preview/cast.h"

/* Every clip, or many frames of the shot's clip if it has one. */
void sheet_of_clips(const Cast *cast, Shot shot, Image *picture);

/* A column for each level of detail, and a row for each of several frames. */
void sheet_of_lods(const Cast *cast, Shot shot, Image *picture);

#endif
