/* The part of <math.h> that the adapter uses. What is no instruction comes from JavaScript. */
#ifndef WEB_MATH_H
#define WEB_MATH_H

#include "linkage.h"

#define fabsf __builtin_fabsf
#define sqrtf __builtin_sqrtf

IMPORTED(Math, atan) float atanf(float x);
IMPORTED(Math, cos) float cosf(float x);
IMPORTED(Math, sin) float sinf(float x);
IMPORTED(Math, tan) float tanf(float x);

#endif
