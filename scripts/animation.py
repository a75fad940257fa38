"""Remake the README's animation from the app itself: `make animation`."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from tests.helpers.serving import chromium, serve

TARGET = Path(__file__).parent.parent / "assets" / "explore.gif"
WIDTH = 880
THROWS = 4


def frame(page: Page) -> Image.Image:
    picture = Image.open(io.BytesIO(page.locator(".dv-player").screenshot())).convert("RGB")
    picture.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
    return picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)


def main() -> None:
    with serve() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        page.goto(server.url)
        page.wait_for_selector("text=Theorem 1 bound", timeout=120_000)
        frames = [frame(page)]
        while not page.locator(".dv-done").count():
            page.keyboard.press("t" if len(frames) < THROWS else "ArrowRight")
            frames.append(frame(page))
    pauses = [1100] * THROWS + [550] * (len(frames) - THROWS - 1) + [3000]
    frames[0].save(TARGET, save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    print(f"{TARGET.name}: {len(frames)} frames, {TARGET.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
