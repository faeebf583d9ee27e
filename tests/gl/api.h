#ifndef TESTS_GL_API_H
#define TESTS_GL_API_H

#ifdef TEST_GL_DESKTOP
#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>
#else
#include <GLES3/gl3.h>
#endif

#endif
