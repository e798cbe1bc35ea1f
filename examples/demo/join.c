/* Usage: join PICTURE.png COLUMN.png...
 *
 * Sets columns side by side, and says on their left what each row shows.
 */
#include "page.h"

enum { MARGIN = 200, LINES = 7, LINE = 20 };

static const char *const legends[3][LINES] = {
    {"Lighting", "A ball of 24 Bézier", "patches. Eight of them", "meet at the pole on top."},
    {"Pinholes", "Pixels missed or drawn", "twice where patches", "meet, summed over 300",
     "views 1,024 pixels wide.", "A ring marks each;", "pale ones are behind."},
    {"Outlines", "The mesh, drawn as", "lines. OpenGL says that", "its cells are quads."},
};

int main(int argc, char **argv) {
    if (argc < 3) errx(2, "usage: join PICTURE.png COLUMN.png...");
    cairo_t *page = new_page(MARGIN + (argc - 2) * PANEL);
    cairo_set_source_rgb(page, .1, .1, .1);
    for (int row = 0; row < 3; row++)
        for (int line = 0; line < LINES && legends[row][line]; line++) {
            if (line == 0) set_font(page, 18, CAIRO_FONT_WEIGHT_BOLD);
            else set_font(page, 14, CAIRO_FONT_WEIGHT_NORMAL);
            cairo_move_to(page, 12, HEADING + row * ROW + 90 + line * LINE + (line ? 6 : 0));
            cairo_show_text(page, legends[row][line]);
        }
    for (int n = 2; n < argc; n++) {
        cairo_surface_t *column = cairo_image_surface_create_from_png(argv[n]);
        cairo_status_t status = cairo_surface_status(column);
        if (status) errx(1, "%s: %s", argv[n], cairo_status_to_string(status));
        cairo_set_source_surface(page, column, MARGIN + (n - 2) * PANEL, 0);
        cairo_paint(page);
        cairo_surface_destroy(column);
    }
    save_page(page, argv[1]);
}
