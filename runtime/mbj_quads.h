/* Four 32-bit values at once, for the joints' arithmetic. Code that uses them stands beside plain C
 * that gives the same bits, and is chosen by MBJ_HAS_QUADS. Not part of the public API.
 *
 * Sums wrap. A mbj_wide_quad is four 64-bit sums of signed products. */
#ifndef MBJ_QUADS_H
#define MBJ_QUADS_H

#include "mbj_private.h"

#if MBJ_USES_SSE2
#include "mbj_quads_sse2.h"
#elif MBJ_USES_NEON
#include "mbj_quads_neon.h"
#endif

#define MBJ_HAS_QUADS (MBJ_USES_SSE2 || MBJ_USES_NEON)

#endif
