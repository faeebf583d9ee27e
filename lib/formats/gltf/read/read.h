/* glTF 2.0, as text or binary. docs/gltf.md has the rules as users see them. */
#ifndef FORMATS_GLTF_READ_READ_H
#define FORMATS_GLTF_READ_READ_H

#include "formats/read.h"

Detector gltf_detect;
Detector gltf_detect_own_export;
Reader gltf_read;

#endif
