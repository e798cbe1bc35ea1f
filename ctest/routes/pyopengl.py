"""The probe of probe.h, through PyOpenGL."""

from OpenGL import GL, GLUT

GLUT.glutInit()
GLUT.glutCreateWindow(b"")
GL.glScalef(0.5, 0.5, 0.5)
GL.glMap1f(GL.GL_MAP1_VERTEX_3, 0, 1, [[0, 0, 0], [1, 0, 0]])
GL.glMap1f(GL.GL_MAP1_TEXTURE_COORD_1, 0, 1, [[0], [1]])
GL.glEnable(GL.GL_MAP1_VERTEX_3)
GL.glEnable(GL.GL_MAP1_TEXTURE_COORD_1)
GL.glFeedbackBuffer(4096, GL.GL_3D_COLOR_TEXTURE)
GL.glRenderMode(GL.GL_FEEDBACK)
GL.glMapGrid1f(41, 0, 1)
GL.glEvalMesh1(GL.GL_POINT, 0, 41)
end = list(GL.glRenderMode(GL.GL_RENDER))[41][1].texture[0]
print("exact" if end == 1 else "inexact" if abs(end - 1) < 1e-3 else "broken")
