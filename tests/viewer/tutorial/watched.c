/* The tutorial's program as the page has it, with a steady clock and someone to watch it. After two
 * frames, this prints how many pixels show the hero and how many have changed, and closes it. */
#include <GLES2/gl2.h>
#include <SDL.h>
#include <stdio.h>

static Uint32 frame_count;

static void watch_frame(SDL_Window *window);

#define SDL_GetTicks() (200 * frame_count)
#define SDL_GL_SwapWindow watch_frame
#include "tutorial_example.inc"

static void watch_frame(SDL_Window *window) {
    static Uint32 pictures[2][WIDTH * HEIGHT];
    (void)window;
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pictures[frame_count % 2]);
    if (++frame_count != 2) {
        return;
    }
    int drawn = 0, changed = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        drawn += pictures[1][i] != pictures[1][0];
        changed += pictures[1][i] != pictures[0][i];
    }
    printf("drawn %d changed %d\n", drawn, changed);
    SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
}
