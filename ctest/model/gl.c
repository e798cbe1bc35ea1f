/* Sends calls to GL. Every context stays in feedback mode. */
#include "calls.h"

/* No map that we give reaches further from the origin. */
enum { VIEW = 128 };

static Context *contexts[CONTEXTS];
static GLfloat feedback[CONTEXTS][1 << 18];
static int current;

static void create(int n) {
    contexts[n] = context_create(COMPATIBILITY, n < 2 ? contexts[1 - n] : NULL);
    if (!contexts[n]) FAIL("cannot create a GL context");
    context_use(contexts[current = n]);
    glScaled(1.0 / VIEW, 1.0 / VIEW, 1.0 / VIEW);
    glFeedbackBuffer(COUNT(feedback[n]), GL_3D_COLOR_TEXTURE, feedback[n]);
    glRenderMode(GL_FEEDBACK);
}

void gl_start(void) {
    for (int n = CONTEXTS - 1; n >= 0; n--) create(n);
}

static void grid(const int *a) {
    if (a[0] == 1 && a[7]) glMapGrid1d(a[1], a[2] / 4., a[3] / 4.);
    if (a[0] == 1 && !a[7]) glMapGrid1f(a[1], a[2] / 4., a[3] / 4.);
    if (a[0] == 2 && a[7]) glMapGrid2d(a[1], a[2] / 4., a[3] / 4., a[4], a[5] / 4., a[6] / 4.);
    if (a[0] == 2 && !a[7]) glMapGrid2f(a[1], a[2] / 4., a[3] / 4., a[4], a[5] / 4., a[6] / 4.);
}

static void map(const Call *call) {
    const int *a = call->a;
    const Net net = net_of(call);
    float from = domains[a[5]][0], to = domains[a[5]][1];
    int stride = net.size - a[6];
    if (a[0] == 1)
        glMap1f(a[1], from, to, stride, a[2], net.values);
    else
        glMap2f(a[1], from, to, net.size * a[3], a[2], from, to, stride, a[3], net.values);
}

static void tell_state(Answer *answer, GLenum name, int count) {
    GLdouble values[4] = {-1, -1, -1, -1};
    glGetDoublev(name, values);
    for (int n = 0; n < count; n++) tell(answer, values[n]);
}

static void query(Answer *answer) {
    const struct {
        GLenum name;
        int count;
    } states[] = {
        {GL_MAP1_GRID_SEGMENTS, 1}, {GL_MAP1_GRID_DOMAIN, 2},       {GL_MAP2_GRID_SEGMENTS, 2},
        {GL_MAP2_GRID_DOMAIN, 4},   {GL_CURRENT_COLOR, 4},          {GL_CURRENT_TEXTURE_COORDS, 4},
        {GL_LIST_BASE, 1},          {GL_ATTRIB_STACK_DEPTH, 1},     {GL_LIST_INDEX, 1},
        {GL_AUTO_NORMAL, 1},
    };
    for (int n = 0; n < COUNT(states); n++) tell_state(answer, states[n].name, states[n].count);
    for (int n = 0; n < 2 * COUNT(targets); n++) {
        GLenum target = targets[n / 2] + n % 2 * (GL_MAP2_INDEX - GL_MAP1_INDEX);
        GLfloat first[36] = {-1};
        glGetMapfv(target, GL_COEFF, first);
        tell(answer, first[0]);
        tell(answer, glIsEnabled(target));
    }
    for (int name = 1; name <= NAMES; name++) tell(answer, glIsList(name));
}

static void drawn(Answer *answer) {
    const GLfloat *next = feedback[current], *end = next + glRenderMode(GL_RENDER);
    while (next < end) {
        GLenum token = (GLenum)*next++;
        tell(answer, token == GL_LINE_RESET_TOKEN ? GL_LINE_TOKEN : token);
        int corners = token == GL_POLYGON_TOKEN ? (int)*next++ : token == GL_POINT_TOKEN ? 1 : 2;
        if (token == GL_PASS_THROUGH_TOKEN) tell(answer, *next++), corners = 0;
        for (int n = 0; n < 11 * corners; n++, next++)
            tell(answer, n % 11 > 2 ? *next : (*next / (n % 11 < 2 ? SIDE : 1.) * 2 - 1) * VIEW);
    }
    glRenderMode(GL_FEEDBACK);
}

void gl_call(const Call *call, Answer *answer) {
    const int *a = call->a;
    switch (call->verb) {
    case GRID: return grid(a);
    case MAP: return map(call);
    case MESH: return a[0] == 1 ? glEvalMesh1(a[1], a[2], a[3]) : glEvalMesh2(a[1], a[2], a[3], a[4], a[5]);
    case POINT: return a[0] == 1 ? glEvalPoint1(a[1]) : glEvalPoint2(a[1], a[2]);
    case COORD: return a[0] == 1 ? glEvalCoord1f(a[1] / 4.) : glEvalCoord2f(a[1] / 4., a[2] / 4.);
    case ENABLE: return a[1] ? glEnable(a[0]) : glDisable(a[0]);
    case BEGIN: return glBegin(a[0]);
    case END: return glEnd();
    case VERTEX: return glVertex3f(a[0] / 4., a[1] / 4., 0);
    case COLOR: return glColor4f(a[0] / 4., a[1] / 4., 0, 1);
    case TEXTURE: return glTexCoord2f(a[0] / 4., a[1] / 4.);
    case MARK: return glPassThrough(a[0]);
    case PUSH: return glPushAttrib(a[0]);
    case POP: return glPopAttrib();
    case CALL: return glCallList(a[0]);
    case CALLS: return glCallLists(2, GL_INT, a);
    case BASE: return glListBase(a[0]);
    case NEW_LIST: return glNewList(a[0], a[1]);
    case END_LIST: return glEndList();
    case DELETE: return glDeleteLists(a[0], a[1]);
    case USE: return context_use(contexts[current = a[0]]);
    case RENEW: return context_destroy(contexts[a[0]]), create(a[0]);
    case ERROR: return tell(answer, glGetError());
    case QUERY: return query(answer);
    case DRAWN: return drawn(answer);
    case VERBS: return;
    }
}
