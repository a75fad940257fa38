"""Remake every picture of the README and the manual from the running app: `make pictures`."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, expect

from tests.helpers import actions
from tests.helpers.serving import chromium, serve

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "docs" / "pictures"
WINDOW = {"width": 1366, "height": 768}
WIDTH = 1100  # pixels; about what a rendered page of the manual has room for
ANIMATION_WIDTH = 800
ANIMATED_ROUNDS = 7  # are shown phase by phase, and the others by their ends
PATIENCE = 180_000  # milliseconds; the kernels may still have to be compiled
DRAWING_TIME = 1500  # milliseconds for figures to be drawn once the server has answered

# Puts a numbered badge at the top left corner of a box. docs/app.md explains the numbers.
_BADGE = """([number, {x, y}]) => {
  const badge = document.body.appendChild(document.createElement("b"));
  badge.textContent = number;
  badge.style.cssText = `position: fixed; z-index: 9999999; left: ${Math.max(x - 30, 2)}px; top: ${y - 4}px;
    width: 28px; font: bold 17px/28px sans-serif; text-align: center; color: white; background: #b0175e;
    border-radius: 50%; box-shadow: 0 0 0 2px white`;
}"""


def visit(browser: Browser, address: str, *, until: str) -> Page:
    page = browser.new_page(viewport=WINDOW, reduced_motion="reduce")
    page.set_default_timeout(PATIENCE)
    page.goto(address)
    wait_for(page, until)
    return page


def wait_for(page: Page, selector: str) -> None:
    page.wait_for_selector(selector)
    actions.settled(page)
    page.wait_for_timeout(DRAWING_TIME)


def shrunk(screenshot: bytes, width: int) -> Image.Image:
    picture = Image.open(io.BytesIO(screenshot)).convert("RGB")
    picture.thumbnail((width, width), Image.Resampling.LANCZOS)
    return picture


def save(page: Page, name: str, *, numbered: tuple[str, ...] = ()) -> None:
    for number, selector in enumerate(numbered, 1):
        page.evaluate(_BADGE, [number, page.locator(selector).first.bounding_box()])
    shrunk(page.screenshot(), WIDTH).save(FOLDER / f"{name}.webp", quality=80, method=6)


def animation(browser: Browser, url: str) -> None:
    page = visit(browser, url, until=".dv-player")
    frames = []
    pauses = []

    def add_frame(milliseconds: int) -> None:
        frames.append(shrunk(page.locator(".dv-player").screenshot(), ANIMATION_WIDTH))
        pauses.append(milliseconds)

    for _ in range(3):
        add_frame(900)
        actions.press(page, "Throw")
    for _ in range(ANIMATED_ROUNDS):
        actions.press(page, "Step")
        for phase in page.locator(".dv-phase").all():
            phase.click()
            add_frame(500)
    while not page.locator(".dv-done").count():
        actions.press(page, "Step")
        add_frame(500)
    pauses[-1] = 4000
    frames[0].save(FOLDER / "run.webp", save_all=True, append_images=frames[1:], duration=pauses, quality=60, method=6)


def explore(browser: Browser, url: str) -> None:
    page = visit(browser, f"{url}?v=2&round=7", until=".dv-phases")
    parts = (".dv-narration", ".dv-cloud", ".dv-intervals", ".dv-progress", ".dv-player .dv-controls")
    save(page, "explore", numbered=("[data-testid=stSidebarUserContent]", *parts))
    save(visit(browser, f"{url}?v=2&round=99", until=".dv-done"), "last-screen")
    save(visit(browser, f"{url}?v=2&d=3&n=500&round=8", until=".dv-phases"), "explore-3d")


def compare(browser: Browser, url: str) -> None:
    page = visit(browser, f"{url}compare", until="text=Repeat over seeds")
    cards = [f"strong:text-is('{title}')" for title in ("Was it right?", "What did it cost?", "What did theory allow?")]
    save(page, "compare", numbered=("[data-testid=stAlert]", *cards))


def outliers(browser: Browser, url: str) -> None:
    page = visit(browser, f"{url}outliers", until=".dv-reason")
    actions.upload(page, "flowers.xlsx", (ROOT / "assets" / "flowers.xlsx").read_bytes())
    wait_for(page, "text=Row 75 (versicolor) is flagged")
    save(page, "cleaning-upload")
    actions.press(page, "Blank")
    wait_for(page, "text=2 of 150 rows")
    actions.press(page, "Next flag")
    wait_for(page, "text=Row 121 (virginica) is flagged")
    page.get_by_label("The cell's value").fill("3.2")
    actions.press(page, "Set")
    wait_for(page, "text=1 of 150 rows")
    actions.press(page, "Next flag")
    wait_for(page, "text=Row 21 (setosa) is flagged")
    save(page, "cleaning-judge")
    actions.press(page, "Drop")
    actions.settled(page)
    actions.press(page, "Download")
    wait_for(page, "text=kept rows")
    save(page, "cleaning-download")

    page = visit(browser, f"{url}outliers?v=2&source=example&example=animals", until=".dv-reason")
    save(page, "outliers", numbered=(".st-key-headline strong", ".dv-plot", ".dv-rows", ".dv-to-look", ".dv-picked"))


def depth(browser: Browser, url: str) -> None:
    query = "v=2&source=example&example=stars&kind=halfspace&beside=mahalanobis"
    save(visit(browser, f"{url}depth?{query}", until=".js-plotly-plot"), "depth")


def learn(browser: Browser, url: str) -> None:
    page = visit(browser, f"{url}learn", until=".dv-lesson")
    save(page, "lesson")
    page.add_style_tag(content="[data-testid=stMainBlockContainer] { margin-left: 1.5rem }")  # room for the badges
    save(page, "learn", numbered=(".dv-menu", ".dv-words", ".dv-words + *"))
    save(visit(browser, f"{url}learn?v=2&lesson=elimination", until=".dv-lesson"), "elimination")


def paper(browser: Browser, url: str) -> None:
    page = visit(browser, f"{url}paper", until="text=Where we differ")
    parts = ("text=Rerun the quick set", "text=Gaussian 2D", "strong:text-is('Time against n')")
    save(page, "paper", numbered=parts)


def main() -> None:
    expect.set_options(timeout=PATIENCE)
    with serve() as server, chromium() as browser:
        for make in (animation, explore, compare, depth, outliers, learn, paper):
            make(browser, server.url)
            for context in browser.contexts:
                context.close()
    for picture in sorted(FOLDER.iterdir()):
        print(f"{picture.name}: {picture.stat().st_size / 1000:.0f} KB")


if __name__ == "__main__":
    main()
