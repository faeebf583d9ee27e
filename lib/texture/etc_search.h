/* The search for the base colour and table of one part of an ETC1 block. Plain textures judge a
 * candidate by its error, and compact ones by its bits as well. */
#ifndef TEXTURE_ETC_SEARCH_H
#define TEXTURE_ETC_SEARCH_H

#include "mbj_compact.h"

#include <stdbool.h>

typedef struct {
    float rgb[MBJ_RGB];
    float weight; /* of its squared error */
} EtcTexel;

/* The texels of a region, along its rows. */
typedef struct {
    mbj_region region;
    EtcTexel texels[MBJ_BLOCK_TEXELS];
    bool is_hole[MBJ_BLOCK_TEXELS];
    int count;
    float weight, mean[MBJ_RGB]; /* of them all; zeros if none counts */
    const mbj_etc_half *first;   /* whose base this one's must stay near, or NULL */
} EtcPart;

/* `block` has 16 texels, along its rows. `first` is the block's first half, once that is chosen. */
EtcPart etc_part(const EtcTexel *block, mbj_region region, const mbj_etc_half *first);

/* Under each selector. */
typedef struct {
    float squares[MBJ_ETC_SELECTORS];
    float offsets[MBJ_ETC_SELECTORS]; /* the part that lies along grey, with its sign */
} TexelErrors;

typedef struct {
    TexelErrors of[MBJ_BLOCK_TEXELS];
    float least_from[MBJ_BLOCK_TEXELS + 1]; /* the least sum from each texel on */
} EtcErrors;

void etc_errors(const EtcPart *part, const mbj_etc_half *half, EtcErrors *errors);

/* A candidate's cost. It may give up with any value once it is sure to reach `limit`. */
typedef float EtcJudge(void *context, const EtcPart *part, const mbj_etc_half *half, float limit);

typedef struct {
    EtcJudge *judge;
    void *context;
    const mbj_etc_half *hints; /* with fine bases; their hues and tables are tried too */
    int hint_count;
    bool is_quick;
} EtcSearch;

typedef struct {
    mbj_etc_half half;
    float cost;
    bool is_held_back; /* by the first half, so that coarse bases may do better */
} EtcChoice;

EtcChoice etc_search(const EtcSearch *search, const EtcPart *part);

#endif
