# shellcheck shell=bash
# Routes through other languages' bindings, and through Wine.
source ctest/suites/common.sh
start_display

python() { client /usr/bin/python3 -B "$root/ctest/routes/pyopengl.py"; }
check python

gambas() { HOME=$PWD SDL_AUDIODRIVER=dummy client gbs3 "$root/ctest/routes/gambas.gbs"; }
check gambas

a_windows_program() {
    export WINEPREFIX=$PWD/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
    trap 'wineserver -k || true' EXIT
    x86_64-w64-mingw32-gcc -Wall -Wextra -Werror "$root/ctest/routes/wine.c" -o probe.exe -lopengl32 -lgdi32
    timeout 600 wine wineboot --init
    client wine probe.exe
}
check a_windows_program
