# shellcheck shell=bash
# Real programs draw through us, and draw what they do on bare Mesa. Pictures go to target/ctest/pictures.
source ctest/suites/common.sh
start_display
pictures=$built/pictures
mkdir -p "$pictures"
export HOME=$scratch

# snapshot NAME FRAME COMMAND...
snapshot() {
    SNAPSHOT_FILE=$1.ppm SNAPSHOT_FRAME=$2 LD_PRELOAD=$built/snapshot.so timeout 60 "${@:3}" &>"$1.log"
}

# The share of pixels, in hundredths of a percent, where two pictures differ by over a tenth.
difference() {
    convert "$1" "$2" -compose difference -composite -separate -evaluate-sequence max -threshold 10% \
        -format '%[fx:int(10000 * mean)]' info:
}

# compare NAME FRAME COMMAND...
# MENDED is how many more pixels in 10,000 may differ where bare Mesa is wrong.
compare() {
    local engine pair share
    snapshot bare "${@:2}"
    convert bare.ppm -crop 1x1+0+0 +repage -scale "$(identify -format %wx%h! bare.ppm)" blank.ppm
    (($(difference bare.ppm blank.ppm) > 20))
    for engine in forward native; do
        snapshot $engine "$2" "$launcher" --engine $engine --log info "${@:3}"
        grep "gl-eval: library .*, engine $engine" $engine.log
        grep 'gl-eval: meshes drawn:.* [1-9]' $engine.log
    done
    convert {bare,forward,native}.ppm +append "$pictures/$1.png"
    for pair in bare:forward bare:native forward:native; do
        share=$(difference "${pair%:*}.ppm" "${pair#*:}.ppm")
        echo "$1 $pair: $share in 10,000 pixels differ" | tee -a "$scratch/figures"
        [[ $pair == bare:* ]] || MENDED=0
        ((share <= 1 + ${MENDED:-0}))
    done
}

hacks=/usr/libexec/xscreensaver
models=/usr/share/inventor/data/models

teapot_of_openscenegraph() { OSG_WINDOW="0 0 400 400" OSG_THREADING=SingleThreaded compare osgteapot 3 osgteapot; }
check teapot_of_openscenegraph

# It shades flat, so each of Mesa's pairs of triangles becomes one quad.
teapot_of_xscreensaver() {
    MENDED=250 SNAPSHOT_SEED=1 compare polyhedra 20 $hacks/polyhedra -which teapot -geometry 400x400 -delay 0
}
check teapot_of_xscreensaver

# With this seed, teapots are among the first fittings.
pipes_of_xscreensaver() {
    SNAPSHOT_SEED=9 compare pipes 100 $hacks/pipes -factory 100 -geometry 400x400 -delay 0
}
check pipes_of_xscreensaver

# Unless the detail is chosen on the screen, Open Inventor evaluates NURBS without GL.
nurbs_of_open_inventor() {
    printf '#Inventor V2.1 ascii\nComplexity { type SCREEN_SPACE value 0.8 }\nFile { name "%s" }\n' \
        "$models/$1.iv" >model.iv
    SNAPSHOT_FRONT=1 compare "ivview-${1#*/}" 2 ivview -q model.iv
}
check nurbs_of_open_inventor household/teapot
check nurbs_of_open_inventor scenes/glider

curve3d_of_gem() { compare gem 5 pd -nogui -nosound -nomidi -nrt -lib Gem -open "$root/ctest/apps/curve3d.pd"; }
check curve3d_of_gem

cat "$scratch/figures"
