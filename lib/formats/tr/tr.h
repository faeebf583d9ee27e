/* PC levels of Tomb Raider 1 to 5. docs/levels.md says what is kept. */
#ifndef FORMATS_TR_H
#define FORMATS_TR_H

#include "formats/read.h"
#include "model/level.h"

Detector tr_detect; /* also the kinds that tr_read() refuses by name */
Reader tr_read;     /* the asset's `level` is never NULL */

#endif
