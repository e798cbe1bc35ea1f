#include <SDL2/SDL.h>
#include <SDL2/SDL_opengl.h>

#define LOOK_UP SDL_GL_GetProcAddress
#include "probe.h"

int main(void) {
    SDL_Init(SDL_INIT_VIDEO);
    return !SDL_GL_CreateContext(SDL_CreateWindow("", 0, 0, 64, 64, SDL_WINDOW_OPENGL)) || probe();
}
