/* The part of OpenGL ES 2 that the adapter uses. src/webgl.js supplies the functions. */
#ifndef WEB_WEBGL_H
#define WEB_WEBGL_H

#include "linkage.h"

typedef unsigned char GLboolean, GLubyte;
typedef int GLint, GLsizei;
typedef unsigned GLenum, GLuint;
typedef long GLintptr, GLsizeiptr;
typedef float GLfloat;

enum {
    GL_ARRAY_BUFFER = 0x8892,
    GL_BACK = 0x0405,
    GL_BLEND = 0x0BE2,
    GL_BYTE = 0x1400,
    GL_CCW = 0x0901,
    GL_CLAMP_TO_EDGE = 0x812F,
    GL_COMPILE_STATUS = 0x8B81,
    GL_COMPRESSED_TEXTURE_FORMATS = 0x86A3,
    GL_CULL_FACE = 0x0B44,
    GL_CW = 0x0900,
    GL_DEPTH_TEST = 0x0B71,
    GL_DYNAMIC_DRAW = 0x88E8,
    GL_ELEMENT_ARRAY_BUFFER = 0x8893,
    GL_EXTENSIONS = 0x1F03,
    GL_FALSE = 0,
    GL_FRAGMENT_SHADER = 0x8B30,
    GL_LEQUAL = 0x0203,
    GL_LINEAR = 0x2601,
    GL_LINEAR_MIPMAP_LINEAR = 0x2703,
    GL_LINK_STATUS = 0x8B82,
    GL_MAX_TEXTURE_SIZE = 0x0D33,
    GL_NUM_COMPRESSED_TEXTURE_FORMATS = 0x86A2,
    GL_ONE = 1,
    GL_ONE_MINUS_SRC_ALPHA = 0x0303,
    GL_REPEAT = 0x2901,
    GL_RGBA = 0x1908,
    GL_SCISSOR_TEST = 0x0C11,
    GL_SHORT = 0x1402,
    GL_SRC_ALPHA = 0x0302,
    GL_STATIC_DRAW = 0x88E4,
    GL_TEXTURE0 = 0x84C0,
    GL_TEXTURE_2D = 0x0DE1,
    GL_TEXTURE_MIN_FILTER = 0x2801,
    GL_TEXTURE_WRAP_S = 0x2802,
    GL_TEXTURE_WRAP_T = 0x2803,
    GL_TRIANGLES = 0x0004,
    GL_TRIANGLE_STRIP = 0x0005,
    GL_TRUE = 1,
    GL_UNPACK_ALIGNMENT = 0x0CF5,
    GL_UNSIGNED_BYTE = 0x1401,
    GL_UNSIGNED_SHORT = 0x1403,
    GL_VERSION = 0x1F02,
    GL_VERTEX_SHADER = 0x8B31,
    GL_VIEWPORT = 0x0BA2,
};

#define WEBGL(result, name, parameters) IMPORTED(gl, name) result name parameters

/* clang-format off */
WEBGL(void, glActiveTexture, (GLenum));
WEBGL(void, glAttachShader, (GLuint, GLuint));
WEBGL(void, glBindAttribLocation, (GLuint, GLuint, const char *));
WEBGL(void, glBindBuffer, (GLenum, GLuint));
WEBGL(void, glBindTexture, (GLenum, GLuint));
WEBGL(void, glBlendFuncSeparate, (GLenum, GLenum, GLenum, GLenum));
WEBGL(void, glBufferData, (GLenum, GLsizeiptr, const void *, GLenum));
WEBGL(void, glBufferSubData, (GLenum, GLintptr, GLsizeiptr, const void *));
WEBGL(void, glCompileShader, (GLuint));
WEBGL(void, glCompressedTexImage2D,
      (GLenum, GLint, GLenum, GLsizei, GLsizei, GLint, GLsizei, const void *));
WEBGL(GLuint, glCreateProgram, (void));
WEBGL(GLuint, glCreateShader, (GLenum));
WEBGL(void, glCullFace, (GLenum));
WEBGL(void, glDeleteBuffers, (GLsizei, const GLuint *));
WEBGL(void, glDeleteProgram, (GLuint));
WEBGL(void, glDeleteShader, (GLuint));
WEBGL(void, glDeleteTextures, (GLsizei, const GLuint *));
WEBGL(void, glDepthFunc, (GLenum));
WEBGL(void, glDepthMask, (GLboolean));
WEBGL(void, glDisable, (GLenum));
WEBGL(void, glDisableVertexAttribArray, (GLuint));
WEBGL(void, glDrawArrays, (GLenum, GLint, GLsizei));
WEBGL(void, glDrawElements, (GLenum, GLsizei, GLenum, const void *));
WEBGL(void, glEnable, (GLenum));
WEBGL(void, glEnableVertexAttribArray, (GLuint));
WEBGL(void, glFrontFace, (GLenum));
WEBGL(void, glGenBuffers, (GLsizei, GLuint *));
WEBGL(void, glGenTextures, (GLsizei, GLuint *));
WEBGL(void, glGetIntegerv, (GLenum, GLint *));
WEBGL(void, glGetProgramInfoLog, (GLuint, GLsizei, GLsizei *, char *));
WEBGL(void, glGetProgramiv, (GLuint, GLenum, GLint *));
WEBGL(void, glGetShaderInfoLog, (GLuint, GLsizei, GLsizei *, char *));
WEBGL(void, glGetShaderiv, (GLuint, GLenum, GLint *));
WEBGL(const GLubyte *, glGetString, (GLenum));
WEBGL(GLint, glGetUniformLocation, (GLuint, const char *));
WEBGL(void, glLinkProgram, (GLuint));
WEBGL(void, glPixelStorei, (GLenum, GLint));
WEBGL(void, glScissor, (GLint, GLint, GLsizei, GLsizei));
WEBGL(void, glShaderSource, (GLuint, GLsizei, const char *const *, const GLint *));
WEBGL(void, glTexImage2D,
      (GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, GLenum, const void *));
WEBGL(void, glTexParameteri, (GLenum, GLenum, GLint));
WEBGL(void, glUniform1f, (GLint, GLfloat));
WEBGL(void, glUniform1i, (GLint, GLint));
WEBGL(void, glUniform3fv, (GLint, GLsizei, const GLfloat *));
WEBGL(void, glUniform4fv, (GLint, GLsizei, const GLfloat *));
WEBGL(void, glUniformMatrix3fv, (GLint, GLsizei, GLboolean, const GLfloat *));
WEBGL(void, glUniformMatrix4fv, (GLint, GLsizei, GLboolean, const GLfloat *));
WEBGL(void, glUseProgram, (GLuint));
WEBGL(void, glVertexAttrib4f, (GLuint, GLfloat, GLfloat, GLfloat, GLfloat));
WEBGL(void, glVertexAttribPointer, (GLuint, GLint, GLenum, GLboolean, GLsizei, const void *));
/* clang-format on */

#endif
