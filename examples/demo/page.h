/* The layout and lettering of the demo's picture. */
#ifndef PAGE_H
#define PAGE_H

#include <cairo/cairo.h>
#include <err.h>

/* A column has a heading, and then three square panels, each with a caption below. */
enum { PANEL = 256, HEADING = 40, CAPTION = 36, ROW = PANEL + CAPTION, HEIGHT = HEADING + 3 * ROW };

static inline cairo_t *new_page(int width) {
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, HEIGHT);
    cairo_t *page = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_set_source_rgb(page, 1, 1, 1);
    cairo_paint(page);
    return page;
}

static inline void set_font(cairo_t *page, double size, cairo_font_weight_t weight) {
    cairo_select_font_face(page, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, weight);
    cairo_set_font_size(page, size);
}

static inline void save_page(cairo_t *page, const char *path) {
    cairo_status_t status = cairo_status(page);
    if (!status) status = cairo_surface_write_to_png(cairo_get_target(page), path);
    if (status) errx(1, "%s: %s", path, cairo_status_to_string(status));
    cairo_destroy(page);
}

#endif
