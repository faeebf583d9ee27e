/* Runs the project's programs in the test's folder, with no display, on Mesa's software driver. */
#ifndef TESTS_VIEWER_PROGRAMS_H
#define TESTS_VIEWER_PROGRAMS_H

#include "base/image.h"
#include "support/fixture.h"

/* Returns what it printed. */
const char *run(const char *command, const char *arguments, bool should_succeed);

/* These write a.mbj, render.png and view.bmp. The viewer prints a status line. */
void convert(const char *command);
void render(const char *arguments);
const char *view(const char *arguments);

Image read_picture(const char *name);

#endif
