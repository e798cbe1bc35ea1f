/* Prints a script as the C that it stands for. */
#include "script.h"

#define NAMED(value) {value, #value}

static const char *name_of(const Call *call) {
    static const struct {
        GLenum value;
        const char *name;
    } names[] = {
        NAMED(GL_POINTS),          NAMED(GL_LINES),          NAMED(GL_LINE_LOOP),
        NAMED(GL_LINE_STRIP),      NAMED(GL_TRIANGLES),      NAMED(GL_TRIANGLE_STRIP),
        NAMED(GL_TRIANGLE_FAN),    NAMED(GL_QUADS),          NAMED(GL_QUAD_STRIP),
        NAMED(GL_POLYGON),         NAMED(GL_POINT),          NAMED(GL_LINE),
        NAMED(GL_FILL),            NAMED(GL_FLAT),           NAMED(GL_SMOOTH),
        NAMED(GL_DIFFUSE),         NAMED(GL_AMBIENT),        NAMED(GL_EMISSION),
        NAMED(GL_MAP1_VERTEX_3),   NAMED(GL_MAP2_VERTEX_3),  NAMED(GL_MAP1_COLOR_4),
        NAMED(GL_MAP2_COLOR_4),    NAMED(GL_MAP2_NORMAL),    NAMED(GL_AUTO_NORMAL),
        NAMED(GL_LIGHTING),        NAMED(GL_COLOR_MATERIAL), NAMED(GL_EVAL_BIT),
        NAMED(GL_ENABLE_BIT),      NAMED(GL_COMPILE),        NAMED(GL_COMPILE_AND_EXECUTE),
        NAMED(GL_ALL_ATTRIB_BITS),
    };
    /* It has the value of GL_LINES. */
    if (call->verb == PUSH && call->which == GL_CURRENT_BIT) return "GL_CURRENT_BIT";
    for (int n = 0; n < COUNT(names); n++)
        if (names[n].value == call->which) return names[n].name;
    return "?";
}

/* '$' is the name of `which`, '%' its number, and '#' the next of the values. */
static const char *const forms[] = {
    [COLOR] = "glColor3f(#, #, #)",
    [NORMAL] = "glNormal3f(#, #, #)",
    [MATERIAL] = "glMaterialfv(GL_FRONT_AND_BACK, $, (float[]){#, #, #, 1})",
    [EDGE_FLAG] = "glEdgeFlag(%)",
    [CALL_LIST] = "glCallList(%)",
    [VERTEX] = "glVertex2f(#, #)",
    [COORD1] = "glEvalCoord1f(#)",
    [COORD2] = "glEvalCoord2f(#, #)",
    [POINT1] = "glEvalPoint1(#)",
    [POINT2] = "glEvalPoint2(#, #)",
    [END] = "glEnd()",
    [BEGIN] = "glBegin($)",
    [MESH1] = "glEvalMesh1($, #, #)",
    [MESH2] = "glEvalMesh2($, #, #, #, #)",
    [GRID1] = "glMapGrid1f(#, 0, 1)",
    [GRID2] = "glMapGrid2f(#, 0, 1, #, 0, 1)",
    [MAP] = "load_map($, #)",
    [ENABLE] = "glEnable($)",
    [DISABLE] = "glDisable($)",
    [PUSH] = "glPushAttrib($)",
    [POP] = "glPopAttrib()",
    [SHADE_MODEL] = "glShadeModel($)",
    [POLYGON_MODE] = "glPolygonMode(GL_FRONT_AND_BACK, $)",
    [TRANSLATE] = "glTranslatef(#, #, 0)",
    [NEW_LIST] = "glNewList(#, $)",
    [END_LIST] = "glEndList()",
};

void print_script(const Script *script, const char *indent) {
    int depth = 0;
    for (const Call *call = script->at; call < script->at + script->count; call++) {
        const float *value = call->values;
        depth -= call->verb == END || call->verb == END_LIST;
        printf("%s%*s", indent, 2 * depth, "");
        depth += call->verb == BEGIN || call->verb == NEW_LIST;
        for (const char *letter = forms[call->verb]; *letter; letter++)
            if (*letter == '$') fputs(name_of(call), stdout);
            else if (*letter == '%') printf("%u", call->which);
            else if (*letter == '#') printf("%g", *value++);
            else putchar(*letter);
        puts(";");
    }
}
