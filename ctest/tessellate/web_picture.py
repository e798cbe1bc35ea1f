"""Usage: web_picture.py PAGE FOLDER TEAPOT_PAGE TEAPOT_RGBA

Opens the WebGL example in headless Chromium, moves its sliders, and judges screenshots of its
canvas, which it leaves in FOLDER. Then compares the ported teapot with the driver's own.
Prints a result line for each check.
"""

import base64
import json
import math
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

SIDE, TEAPOT_SIDE = 512, 256
# The ball's surface lies from 0.8 to 1.01 from its centre, and the example scales it by 0.9.
INNER, OUTER = 0.79 * 0.9 * SIDE / 2, 1.02 * 0.9 * SIDE / 2


class Browser:
    """Chromium, driven through the DevTools protocol on its descriptors 3 and 4."""

    def __init__(self, profile: Path) -> None:
        options = [
            "--headless",
            "--no-sandbox",
            "--remote-debugging-pipe",
            "--use-angle=swiftshader",
            "--enable-unsafe-swiftshader",
            "--disable-background-networking",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--window-size=700,800",
            f"--user-data-dir={profile}",
        ]
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >&2', "sh", *options],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.unread = b""
        self.session: dict[str, str] = {}

    def call(self, method: str, **params: Any) -> Any:
        assert self.process.stdin and self.process.stdout
        order = {"id": 1, "method": method, "params": params, **self.session}
        os.write(self.process.stdin.fileno(), json.dumps(order).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                more = os.read(self.process.stdout.fileno(), 1 << 20)
                if not more:
                    sys.exit("Chromium has ended")
                self.unread += more
            text, self.unread = self.unread.split(b"\0", 1)
            if "id" in (answer := json.loads(text)):
                return answer.get("result", {})

    def open(self, page: Path) -> None:
        self.session = {}
        target = self.call("Target.createTarget", url=page.resolve().as_uri())
        self.session = self.call("Target.attachToTarget", **target, flatten=True)

    def run(self, script: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=script, awaitPromise=True)
        return answer.get("result", {}).get("value")

    def wait_for_status(self, wanted: str) -> str:
        """Returns the page's status, once it starts with `wanted`."""
        deadline = time.monotonic() + 60
        script = "document.getElementById('status')?.textContent"
        while not (text := str(self.run(script))).startswith(wanted):
            if time.monotonic() > deadline:
                sys.exit(f"the page says '{text}', not '{wanted}'")
            time.sleep(0.1)
        return text

    def picture(self, file: Path, canvas: str = "ball", side: int = SIDE) -> bytes:
        """Saves a screenshot of the page, and returns the canvas's part of it as RGBA."""
        png = self.call("Page.captureScreenshot")["data"]
        file.write_bytes(base64.b64decode(png))
        pixels = self.run(f"""(async () => {{
            const image = new Image(), box = {canvas}.getBoundingClientRect();
            image.src = "data:image/png;base64,{png}";
            await image.decode();
            const copy = new OffscreenCanvas({side}, {side}).getContext("2d");
            copy.drawImage(image, -Math.round(box.left), -Math.round(box.top));
            const bytes = copy.getImageData(0, 0, {side}, {side}).data;
            return btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""));
        }})()""")
        return base64.b64decode(pixels)


def status(grid: int) -> str:
    return f"24 patches at grid {grid}: {24 * 2 * grid * grid} triangles"


def area(picture: bytes) -> int:
    return sum(red > 20 for red in picture[::4])


def reds(picture: bytes, least: float, most: float) -> list[int]:
    """The red of the pixels at these distances from the centre."""
    return [
        red
        for n, red in enumerate(picture[::4])
        if least <= math.hypot(n % SIDE - SIDE / 2, n // SIDE - SIDE / 2) < most
    ]


def red_towards(picture: bytes, x: float, y: float) -> int:
    """The red where the normal of a sphere has this x and y."""
    column, row = int(SIDE / 2 + x * OUTER), int(SIDE / 2 - y * OUTER)
    return picture[4 * (row * SIDE + column)]


def pixels_differing(top_down: bytes, bottom_up: bytes) -> int:
    """Counts those of two teapots whose red, green or blue differs by more than 2."""
    row = 4 * TEAPOT_SIDE
    flipped = b"".join(bottom_up[n : n + row] for n in reversed(range(0, len(bottom_up), row)))
    far = [abs(a - b) > 2 for a, b in zip(top_down, flipped, strict=True)]
    return sum(any(far[n : n + 3]) for n in range(0, len(far), 4))


def main() -> None:
    page, folder, teapot_page, teapot_rgba = map(Path, sys.argv[1:])
    browser = Browser(Path("profile").resolve())
    try:
        browser.open(page)
        browser.wait_for_status(status(14))
        first = browser.picture(folder / "grid14.png")
        # The stripes repeat every 3.1 seconds, so of two more pictures one must differ.
        later = []
        for _ in range(2):
            time.sleep(0.5)
            later.append(browser.picture(folder / "grid14-later.png"))
        by_grid = {}
        for grid in (1, 48):
            browser.run(f"grid.value = {grid}")
            browser.wait_for_status(status(grid))
            by_grid[grid] = browser.picture(folder / f"grid{grid}.png")
        by_tolerance, triangles = {}, {}
        for pixels in (0.25, 16):
            browser.run(f"tolerance.value = {2 * math.log2(pixels)}")
            browser.run("tolerance.dispatchEvent(new Event('input'))")
            text = browser.wait_for_status(f"24 patches within {pixels} px: ")
            triangles[pixels] = int(text.split()[-2])
            by_tolerance[pixels] = browser.picture(folder / f"within{pixels}.png")
        browser.open(teapot_page)
        browser.wait_for_status("result 0")
        teapot = browser.picture(folder / "teapot.png", "teapot", TEAPOT_SIDE)
    finally:
        browser.process.terminate()
        browser.process.wait()

    differing = pixels_differing(teapot, teapot_rgba.read_bytes())
    print(f"{differing} pixels of the teapot differ from the driver's")
    smooth = (first, by_grid[48], by_tolerance[0.25])
    checks = {
        "the_ball_has_no_hole": all(min(reds(p, 0, INNER)) > 20 for p in smooth),
        "nothing_lies_outside_it": all(max(reds(p, OUTER, SIDE)) == 0 for p in smooth),
        # Its red is 0.15 + 0.85 times the cosine to the light, which is at (-0.48, 0.6, 0.64).
        "it_is_lit_from_the_upper_left": all(
            red_towards(p, -0.45, 0.55) > 235 and abs(red_towards(p, 0.5, -0.6) - 38) <= 2
            for p in smooth
        ),
        "it_turns": any(
            sum(abs(a - b) > 20 for a, b in zip(first[1::4], p[1::4])) > 5000 for p in later
        ),
        "a_grid_of_1_cuts_its_corners": 0.6 < area(by_grid[1]) / area(first) < 0.9,
        "a_finer_grid_keeps_its_outline": abs(area(by_grid[48]) / area(first) - 1) < 0.005,
        "a_tolerance_bounds_the_loss_of_outline": all(
            abs(area(p) - area(by_grid[48])) < 2 * math.pi * OUTER * pixels
            for pixels, p in by_tolerance.items()
        ),
        "a_coarse_tolerance_saves_triangles": triangles[16] * 10 < triangles[0.25],
        "and_leaves_no_crack": min(reds(by_tolerance[16], 0, INNER - 16)) > 20,
        "the_ported_teapot_is_the_drivers": differing <= 50,
    }
    for name, holds in checks.items():
        print(f"pass {name}" if holds else f"FAIL {name}: see {folder}")


main()
