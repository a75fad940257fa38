"""What a student does in each lesson, and what tells whether a page is legible."""

from actions import press


def handle(page, name):
    return page.get_by_role("application", name=name)


def slide(page, label, value=None):
    slider = page.get_by_role("slider", name=label, exact=True)
    slider.fill(slider.get_attribute("max") if value is None else str(value))


def keys(page, name, **presses):
    for key, count in presses.items():
        for _ in range(count):
            handle(page, name).press(f"Arrow{key.title()}")


def _depth(page):
    keys(page, "The probe", right=16, down=17)


def _halfspace(page):
    press(page, "Find the emptiest side")
    press(page, "Regions")
    slide(page, "Depth at least", 14)


def _breakdown(page):
    press(page, "One spot")
    slide(page, "Bad points", 6)


def _masking(page):
    keys(page, "The clump", right=14, down=8)


def _efficiency(page):
    press(page, "Draw 100")
    press(page, "Heavy (t₃)")
    page.get_by_text("101 samples").wait_for()


def _groups(page):
    slide(page, "Shift B", 1)
    press(page, "Shuffle 199 times")


def _arms(page):
    press(page, "Pull 5 times")
    for letter in "ABCDEFGH":
        press(page, f"Arm {letter}")
    press(page, "Name the best")
    press(page, "Arm B")


def _sampling(page):
    for _ in range(4):
        press(page, "Throw 100")


def _elimination(page):
    for _ in range(6):
        press(page, "Step")
    press(page, "Race")
    press(page, "Run 100 times")
    page.get_by_text("Runs so far: 100").wait_for()


# For each lesson, how to try it and the right prediction.
LESSONS = {
    "depth": (_depth, "About a third"),
    "halfspace": (_halfspace, "Under a half"),
    "breakdown": (_breakdown, "About an eighth"),
    "masking": (_masking, "All of them"),
    "influence": (lambda page: keys(page, "The extra point", right=20), "About as far as before"),
    "efficiency": (_efficiency, "About three quarters"),
    "groups": (_groups, "Hardly any"),
    "arms": (_arms, "Less than half of the time"),
    "sampling": (_sampling, "400"),
    "delta": (lambda page: slide(page, "δ", 5), "Far fewer than half"),
    "elimination": (_elimination, "About a third"),
    "gaps": (lambda page: slide(page, "Round"), "As much, or more"),
    "champion": (lambda page: slide(page, "Budget"), "About a third"),
}

_FAULTY_LABELS = """(selector) => [...document.querySelectorAll(selector)].flatMap((picture) => {
  const frame = picture.getBoundingClientRect();
  const labels = [...picture.querySelectorAll("text")].filter((node) => node.textContent.trim())
    .map((node) => ({ text: node.textContent, box: node.getBoundingClientRect() }));
  const isCut = ({ box }) => box.left < frame.left - 2 || box.right > frame.right + 2
    || box.top < frame.top - 4 || box.bottom > frame.bottom + 4;
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.3 * Math.min(a.height, b.height);
  const isCovered = (one) => labels.some((other) => other !== one && meet(one.box, other.box));
  return labels.filter((label) => isCut(label) || isCovered(label)).map(({ text }) => text);
})"""


def faulty_labels(page, selector):
    """Those that a picture's edge cuts, or that another label overprints."""
    return page.evaluate(_FAULTY_LABELS, selector)
