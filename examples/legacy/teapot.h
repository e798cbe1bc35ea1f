/* A drawing function in OpenGL 1.0: a teapot, its steam and a mat. It knows nothing of any port. */

/* Each piece is a curve of (distance from the axis, height), which is swept round the y axis. */
static const GLfloat profiles[][4][2] = {
    {{0, -.4f}, {.2f, -.4f}, {.38f, -.4f}, {.4f, -.35f}},
    {{.4f, -.35f}, {.62f, -.2f}, {.52f, .05f}, {.36f, .24f}},
    {{.36f, .24f}, {.3f, .33f}, {.1f, .28f}, {.05f, .34f}},
    {{.05f, .34f}, {.02f, .38f}, {.2f, .46f}, {.001f, .46f}},
};

/* The spout and the handle: the (x, y) of a tube's two sides, and half its depth. */
static const GLfloat tubes[][4][5] = {
    {{.45f, -.25f, .45f, -.02f, .13f}, {.8f, -.2f, .65f, -.02f, .13f},
     {.7f, .15f, .6f, .15f, .05f}, {.9f, .27f, .74f, .27f, .05f}},
    {{-.4f, .17f, -.43f, .1f, .06f}, {-1, .25f, -.88f, .15f, .06f},
     {-.95f, -.15f, -.83f, -.12f, .06f}, {-.45f, -.27f, -.48f, -.19f, .06f}},
};

static void draw_teapot(void) {
    static const GLfloat quarter[4][2] = {{1, 0}, {1, .55f}, {.55f, 1}, {0, 1}};
    static const GLfloat glaze[2][2][4] = {{{1, .75f, .25f, 1}, {1, .75f, .25f, 1}},
                                           {{1, .4f, .2f, 1}, {1, .4f, .2f, 1}}};
    static const GLfloat steam[4][3] = {{.82f, .3f, 0}, {1.1f, .7f, 0}, {.2f, .5f, 0}, {.4f, .95f, 0}};
    static const GLfloat fading[2][4] = {{1, 1, 1, 1}, {.2f, .4f, 1, 1}};
    static const GLfloat mat[2][2][3] = {{{-.7f, -.45f, -.7f}, {-.7f, -.45f, .7f}},
                                         {{.7f, -.45f, -.7f}, {.7f, -.45f, .7f}}};
    GLfloat net[4][4][3];

    glEnable(GL_DEPTH_TEST);
    glEnable(GL_MAP2_VERTEX_3);
    glMap2f(GL_MAP2_VERTEX_3, -1, 1, 6, 2, -1, 1, 3, 2, &mat[0][0][0]);
    glMapGrid2d(4, -1, 1, 4, -1, 1);
    glEvalMesh2(GL_LINE, 0, 4, 1, 5);

    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP1_COLOR_4);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 4, &steam[0][0]);
    glMap1f(GL_MAP1_COLOR_4, 0, 1, 4, 2, &fading[0][0]);
    glMapGrid1f(20, 0, .5f);
    glEvalMesh1(GL_LINE, 0, 20);
    glBegin(GL_LINE_STRIP);
    for (int i = 20; i <= 40; i++) glEvalCoord1f(i / 40.f);
    glEnd();

    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_MAP2_COLOR_4);
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 8, 2, 0, 1, 4, 2, &glaze[0][0][0]);
    glMapGrid2f(10, 0, 1, 8, 0, 1);
    for (int n = 0; n < 4 * 4; n++) {
        for (int i = 0; i < 4; i++)
            for (int j = 0; j < 4; j++) {
                const GLfloat *at = profiles[n / 4][i], side = n & 2 ? -at[0] : at[0];
                net[i][j][0] = side * (n & 1 ? -quarter[j][1] : quarter[j][0]);
                net[i][j][1] = at[1];
                net[i][j][2] = side * (n & 1 ? quarter[j][0] : quarter[j][1]);
            }
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, &net[0][0][0]);
        glEvalMesh2(GL_FILL, 0, 10, 0, 8);
    }
    for (int n = 0; n < 2 * 2; n++) {
        for (int i = 0; i < 4; i++)
            for (int j = 0; j < 4; j++) {
                const GLfloat *at = tubes[n / 2][i], *side = (j < 2) == (n & 1) ? at + 2 : at;
                net[i][j][0] = side[0], net[i][j][1] = side[1];
                net[i][j][2] = j % 3 == 0 ? 0 : n & 1 ? -at[4] : at[4];
            }
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, &net[0][0][0]);
        for (int j = 0; j < 8; j++) {
            glBegin(GL_TRIANGLE_STRIP);
            for (int i = 0; i <= 10; i++) {
                glEvalPoint2(i, j);
                glEvalCoord2f(i / 10.f, (j + 1) / 8.f);
            }
            glEnd();
        }
    }
    glDisable(GL_MAP2_COLOR_4);
    glDisable(GL_AUTO_NORMAL);
}
