/* Fitting one ETC1 block to 4 x 4 texels, given row by row. It is here because Debian 13 has no
 * ETC1 library. */
#ifndef TEXTURE_ETC_FIT_H
#define TEXTURE_ETC_FIT_H

#include "texture/etc_search.h"

typedef enum {
    ETC_QUICK, /* the yardstick for compact textures, so its results must not change */
    ETC_THOROUGH
} EtcEffort;

mbj_etc_block etc_fit(const EtcTexel *texels, EtcEffort effort);

#endif
