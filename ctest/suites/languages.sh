# shellcheck shell=bash
# Routes through other languages' bindings, and through Wine.
source ctest/suites/common.sh
start_display

python() { client /usr/bin/python3 -B "$root/ctest/routes/pyopengl.py"; }
check python

# Perl opens its OpenGL module late, and that imports glMultiTexCoord. The list has one point.
perl_compiles_a_point() {
    # shellcheck disable=SC2016
    local script='use strict; use warnings; use OpenGL ":all";
        glutInit(); glutCreateWindow("");
        my $line = OpenGL::Array->new_list(GL_FLOAT, 0, 0, 0, 1, 0, 0);
        glMap1f_c(GL_MAP1_VERTEX_3, 0, 1, 3, 2, $line->ptr());
        glEnable(GL_MAP1_VERTEX_3);
        glNewList(1, GL_COMPILE); glBegin(GL_POINTS); glEvalCoord1f(0.5); glEnd(); glEndList();
        glCallList(1);'
    has "$("$launcher" --engine "$1" --log info perl -e "$script" 2>&1)" "single points: 1"
}
check perl_compiles_a_point forward
check perl_compiles_a_point native

gambas() { HOME=$PWD SDL_AUDIODRIVER=dummy client gbs3 "$root/ctest/routes/gambas.gbs"; }
check gambas

a_windows_program() {
    export WINEPREFIX=$PWD/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
    trap 'wineserver -k || true' EXIT
    x86_64-w64-mingw32-gcc "$c_dialect" -Wall -Wextra -Werror "$root/ctest/routes/wine.c" -o probe.exe -lopengl32 -lgdi32
    timeout 600 wine wineboot --init
    client wine probe.exe
}
check a_windows_program
