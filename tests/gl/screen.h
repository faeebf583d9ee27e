/* An OpenGL context with no display, an adapter whose memory and reports are watched, and pictures.
 */
#ifndef TESTS_GL_SCREEN_H
#define TESTS_GL_SCREEN_H

#include "commands/harness.h"
#include "gl/api.h"
#include "mbj_gl_preview.h"

enum { SIDE = 160 };

#define SQUIRE_MD2                                                                                 \
    "md2conv samples/squire.md2 --weapon samples/sword.md2 --skin samples/squire.pcx --skin "      \
    "samples/red.png"
#define SQUIRE_MS3D "ms3dconv samples/squire.ms3d"

extern mbj_gl *gl;
extern mbj_gl_camera camera;
extern size_t blocks_held, allocations_left;

/* The oldest context that the adapter takes, or a current one (for desktop OpenGL, a core profile).
 * A second call loses the first context. */
void open_context(bool is_oldest);
void create_adapter(void);

/* For TestSuite(): a current context and an adapter; and no error, report or leak at the end. */
void screen_start(void);
void screen_finish(void);

/* Converts to a.mbj, and loads that. */
mbj_gl_asset *load(const char *command);

/* Asserts that this was reported since the last call. */
void assert_reported(const char *text);

/* Frame the drawing. The background is that of `mbjtool render`, roughly. */
void begin_picture(void);
Image end_picture(void);
Image picture_of(mbj_gl_instance *instance);

/* What `mbjtool render` draws of a.mbj from the camera. */
Image rendered(const char *arguments);

/* How many blocks of 4 x 4 pixels differ plainly. */
int wrong_blocks(Image a, Image b);

/* 0xRRGGBB */
uint32_t pixel_at(Image picture, uint32_t x, uint32_t y);

#endif
