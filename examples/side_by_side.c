/* Usage: side_by_side WITHOUT.png WITH.png BOTH.png
 *
 * Joins two pictures of one size under those two headings.
 */
#include <err.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { GAP = 16, HEADING = 36, DOT = 4 };

typedef png_byte Pixel[3];

static void write_word(Pixel *at, int stride, const char *word) {
    static const char letters[] = "WITHOU", *const shapes[] = {
        "#   # ##### ##### #   #  ###  #   #", //
        "#   #   #     #   #   # #   # #   #", //
        "# # #   #     #   ##### #   # #   #", //
        "# # #   #     #   #   # #   # #   #", //
        " # #  #####   #   #   #  ###   ### ",
    };
    for (; *word; word++, at += 6 * DOT)
        for (int y = 0; y < 5 * DOT; y++)
            for (int x = 0; x < 5 * DOT; x++)
                if (shapes[y / DOT][6 * (strchr(letters, *word) - letters) + x / DOT] == '#')
                    memset(at[y * stride + x], 40, sizeof(Pixel));
}

int main(int argc, char **argv) {
    if (argc != 4) errx(2, "usage: side_by_side WITHOUT.png WITH.png BOTH.png");
    png_image sides[2] = {{.version = PNG_IMAGE_VERSION}, {.version = PNG_IMAGE_VERSION}};
    for (int n = 0; n < 2; n++)
        if (!png_image_begin_read_from_file(&sides[n], argv[1 + n]))
            errx(1, "%s: %s", argv[1 + n], sides[n].message);
    int width = sides[0].width;
    if (sides[1].width != sides[0].width || sides[1].height != sides[0].height || width < 50 * DOT)
        errx(1, "the pictures differ in size, or are too narrow");

    png_image both = {.version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_RGB};
    both.width = 2 * width + GAP;
    both.height = sides[0].height + HEADING;
    Pixel *pixels = malloc(PNG_IMAGE_SIZE(both));
    if (!pixels) errx(1, "out of memory");
    memset(pixels, 255, PNG_IMAGE_SIZE(both));
    for (int n = 0; n < 2; n++) {
        const char *word = n ? "WITH" : "WITHOUT";
        Pixel *corner = pixels + n * (width + GAP);
        write_word(corner + 3 * DOT * both.width + width / 2 - 3 * DOT * strlen(word), both.width, word);
        sides[n].format = PNG_FORMAT_RGB;
        if (!png_image_finish_read(&sides[n], NULL, corner + HEADING * both.width, 3 * both.width, NULL))
            errx(1, "%s: %s", argv[1 + n], sides[n].message);
    }
    if (!png_image_write_to_file(&both, argv[3], 0, pixels, 0, NULL))
        errx(1, "%s: %s", argv[3], both.message);
}
