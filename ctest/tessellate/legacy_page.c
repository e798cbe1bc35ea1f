/* A page that draws the port of examples/legacy/teapot.h once, for web_picture.py. */
#include <emscripten.h>
#include <emscripten/html5.h>

int draw_ported_teapot(void);

EM_JS(void, add_canvas, (void), {
    document.body.innerHTML = '<canvas id="teapot" width="256" height="256"></canvas><p id="status">';
})

EM_JS(void, show_result, (int result),
      { document.getElementById("status").textContent = "result " + result; })

int main(void) {
    EmscriptenWebGLContextAttributes attributes;
    emscripten_webgl_init_context_attributes(&attributes);
    attributes.antialias = attributes.alpha = EM_FALSE, attributes.preserveDrawingBuffer = EM_TRUE;
    add_canvas();
    emscripten_webgl_make_context_current(emscripten_webgl_create_context("#teapot", &attributes));
    show_result(draw_ported_teapot());
}
