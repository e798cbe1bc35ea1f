/* A call for whole vertices that is in error names the patch and the field, and writes nothing. */
#include "mesh.h"

#include <limits.h>

static float vertices[3 * 9 * 12];
static uint16_t indices[3 * 24];

static struct Call {
    gl_eval_patch patches[3], maps[3];
    gl_eval_attribute attributes[17];
    gl_eval_layout layout;
    gl_eval_counts room;
    void *vertices, *indices;
} call;

static int run(gl_eval_error *error) {
    return gl_eval_tessellate_mesh(call.patches, 3, &call.layout, &call.room, call.vertices,
                                   call.indices, error);
}

static void start_sound(void) {
    const gl_eval_patch patch = wave(3, 3, 3, 2, 2), map = wave(2, 2, 2, 0, 0);
    call = (struct Call){{patch, patch, patch},
                         {map, map, map},
                         {{GL_EVAL_POSITION, 3, .offset = 0},
                          {GL_EVAL_NORMAL, 3, .offset = 12},
                          {GL_EVAL_UV, 2, .offset = 24},
                          {GL_EVAL_FIELD, 1, 32, .field_offset = 4},
                          {GL_EVAL_MAPS, 2, 36, .maps = call.maps, .map_count = 3}},
                         {call.attributes, 5, 48, GL_EVAL_TRIANGLES_CCW, 2},
                         {3 * 9, 3 * 24},
                         vertices,
                         indices};
    CHECK_EQUAL(run(NULL), GL_EVAL_OK);
    memset(vertices, 0, sizeof vertices), memset(indices, 0, sizeof indices);
}

static void check_names(const gl_eval_error *error, int patch, int attribute, const char *field) {
    CHECK_EQUAL(error->patch, patch);
    CHECK_EQUAL(error->attribute, attribute);
    if (strcmp(error->field, field)) FAIL("%s %s", error->field, error->problem);
    CHECK(strlen(error->problem) > 5);
}

static void check_refused(int result, int patch, int attribute, const char *field) {
    gl_eval_error error;
    CHECK_EQUAL(run(NULL), result);
    CHECK_EQUAL(run(&error), result);
    check_names(&error, patch, attribute, field);
    for (int n = 0; n < COUNT(vertices); n++) CHECK(!vertices[n] && !indices[n % COUNT(indices)]);
}

#define REFUSED(change, ...)                                                                       \
    (while_doing(#change), start_sound(), call.change, check_refused(__VA_ARGS__))
#define BAD(change, ...) REFUSED(change, GL_EVAL_BAD_ARGUMENT, __VA_ARGS__)

/* With no layout, measuring tells what the functions without an `error` have found. */
static void check_patch_is_named(const char *field) {
    gl_eval_error error;
    gl_eval_counts counts;
    CHECK_EQUAL(gl_eval_measure_mesh(call.patches, 3, NULL, &counts, &error), GL_EVAL_BAD_ARGUMENT);
    check_names(&error, 2, -1, field);
}

#define BAD_PATCH(field, value)                                                                    \
    (BAD(patches[2].field = value, 2, -1, #field), check_patch_is_named(#field))

#define BAD_AXIS(axis)                                                                             \
    BAD_PATCH(axis.map_from, NAN), BAD_PATCH(axis.map_to, 0), BAD_PATCH(axis.map_to, INFINITY),    \
        BAD_PATCH(axis.stride, 2), BAD_PATCH(axis.order, 65), BAD_PATCH(axis.segments, 0),         \
        BAD_PATCH(axis.grid_from, NAN), BAD_PATCH(axis.grid_to, INFINITY)

CASE(a_bad_patch_is_named_with_its_field, SOUND) {
    BAD_PATCH(dimensions, 3), BAD_PATCH(dimensions, 1), BAD_PATCH(size, 5), BAD_PATCH(size, 2);
    BAD_PATCH(is_attribute, 2), BAD_PATCH(is_attribute, 1), BAD_PATCH(points, NULL);
    BAD_AXIS(u), BAD_AXIS(v);
}

CASE(unset_segments_are_named_after_any_other_mistake, SOUND) {
    start_sound();
    for (int n = 0; n < 3; n++) call.patches[n].u.segments = call.patches[n].v.segments = 0;
    check_refused(GL_EVAL_BAD_ARGUMENT, 0, -1, "u.segments");
    call.attributes[1].size = 2;
    check_refused(GL_EVAL_BAD_ARGUMENT, -1, 1, "size");
    call.patches[1].dimensions = 1;
    check_refused(GL_EVAL_BAD_ARGUMENT, 1, -1, "dimensions");
    call.patches[2].v.order = 99;
    CHECK_EQUAL(gl_eval_choose_segments(call.patches, 3, 1), GL_EVAL_BAD_ARGUMENT);
    check_patch_is_named("v.order");
}

CASE(indices_that_are_not_wanted_cannot_overflow, SOUND) {
    static float heights[301 * 301];
    const gl_eval_patch patch = wave(1, 2, 2, 300, 300);
    const gl_eval_attribute position = {GL_EVAL_POSITION, 1, .offset = 0};
    const gl_eval_layout layout = {&position, 1, 4, GL_EVAL_TRIANGLES_CW, 2};
    const gl_eval_counts room = {COUNT(heights), 0};
    CHECK_EQUAL(gl_eval_tessellate_mesh(&patch, 1, &layout, &room, heights, NULL, NULL), GL_EVAL_OK);
    CHECK_NEAR(heights[COUNT(heights) - 1], exact(&patch, 1, 1, 0), 1e-6);
}

#define BAD_ATTRIBUTE(n, field, value) BAD(attributes[n].field = value, -1, n, #field)

CASE(a_bad_attribute_is_named_with_its_field, SOUND) {
    BAD_ATTRIBUTE(2, source, 0), BAD_ATTRIBUTE(2, source, 6),
        BAD_ATTRIBUTE(1, source, GL_EVAL_POSITION);
    BAD_ATTRIBUTE(0, size, 2), BAD_ATTRIBUTE(1, size, 2), BAD_ATTRIBUTE(2, size, 1);
    BAD_ATTRIBUTE(3, size, 0), BAD_ATTRIBUTE(3, size, 5), BAD_ATTRIBUTE(3, field_offset, -2);
    BAD_ATTRIBUTE(4, offset, 38), BAD_ATTRIBUTE(4, offset, 44), BAD_ATTRIBUTE(4, offset, 32);
    BAD_ATTRIBUTE(4, offset, SIZE_MAX - 3), BAD_ATTRIBUTE(4, map_count, 2),
        BAD_ATTRIBUTE(4, maps, NULL);
    BAD(maps[1].v.order = 0, 1, 4, "v.order"), BAD(maps[1].points = NULL, 1, 4, "points");
    BAD(maps[2].size = 1, 2, 4, "size"), BAD(maps[2].dimensions = 1, 2, 4, "dimensions");
    start_sound();
    for (int n = 0; n < 3; n++) call.patches[n].is_attribute = 1;
    check_refused(GL_EVAL_BAD_ARGUMENT, -1, 1, "source");
}

#define BAD_LAYOUT(field, value) BAD(layout.field = value, -1, -1, #field)

CASE(a_bad_layout_or_buffer_is_named, SOUND) {
    BAD_LAYOUT(attributes, NULL), BAD_LAYOUT(attribute_count, 17), BAD_LAYOUT(vertex_size, 50);
    BAD_LAYOUT(primitive, 3), BAD_LAYOUT(index_size, 1);
    REFUSED(room.vertices--, GL_EVAL_SHORT_BUFFER, -1, -1, "vertices");
    REFUSED(room.indices--, GL_EVAL_SHORT_BUFFER, -1, -1, "indices");
    REFUSED(patches[1].u.segments = 30000, GL_EVAL_OVERFLOW, -1, -1, "index_size");
    REFUSED(patches[1].u.segments = INT_MAX, GL_EVAL_OVERFLOW, -1, -1, "segments");
    REFUSED(layout.vertex_size = SIZE_MAX - 3, GL_EVAL_OVERFLOW, -1, -1, "segments");
    BAD(vertices = (char *)vertices + 2, -1, -1, "vertices");
    BAD(indices = (char *)indices + 1, -1, -1, "indices");
}

CASE(no_buffer_may_overlap_another_or_any_input, SOUND) {
    BAD(indices = &vertices[COUNT(vertices) - 1], -1, -1, "indices");
    BAD(patches[1].points = vertices, 1, -1, "points");
    BAD(maps[2].points = vertices, 2, 4, "points");
    BAD(indices = call.patches, -1, -1, "patches");
    BAD(indices = call.maps, -1, 4, "maps");
    BAD(indices = call.attributes, -1, -1, "attributes");
    BAD(attributes[3].field_offset = (intptr_t)vertices - (intptr_t)call.patches[0].points, 0, 3,
        "field_offset");
}

CASE(each_result_has_a_text_of_its_own, SOUND) {
    for (int a = GL_EVAL_OK; a <= GL_EVAL_INTERNAL_ERROR; a++)
        for (int b = -1; b < a; b++) CHECK(strcmp(gl_eval_result_text(a), gl_eval_result_text(b)));
    CHECK(!strcmp(gl_eval_result_text(INT_MAX), gl_eval_result_text(-1)));
}
