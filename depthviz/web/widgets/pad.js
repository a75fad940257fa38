// The drawing pad: add, move, spray and erase points. Edits show at once and are reported when a stroke ends.
import { write } from "../core/axes.js";
import { Chart, nearest } from "../core/chart.js";
import { button, el, watchLook } from "../core/dom.js";
import { drawMarks, legendOf, mark } from "../core/marks.js";
import { clamp, extent, padded } from "../core/numbers.js";

const TOOLS = { add: "Add or move", spray: "Spray", erase: "Erase" };
const POINT = mark("point", PALETTE.active, "circle", 1.15);
const MEDIAN = mark("simplicial median", PALETTE.answer, "star");
const LABEL = "Drawing pad. Arrow keys move the cursor, and Enter uses the tool.";
const EMPTY_RANGE = [0, 10];

// In pixels.
const BRUSH = 26;
const GRIP = 9; // a press so near a point takes hold of it
const ACROSS = 500; // about the pad's width
const NUDGES = { ArrowLeft: [-12, 0], ArrowRight: [12, 0], ArrowUp: [0, -12], ArrowDown: [0, 12] };

export class Pad {
  #data = null;
  #points = [];
  #median = null;
  #ranges = [EMPTY_RANGE, EMPTY_RANGE];
  #tool = "add";
  #cursor = null;
  #isPressed = false;
  #held = null; // the index of the point that is being moved
  #strokes = 0;
  #buttons = Object.entries(TOOLS).map(([tool, name]) => button(name, () => this.#choose(tool), { "data-tool": tool }));
  #surface = el("div", { class: "dv-surface", tabindex: 0, role: "application", "aria-label": LABEL });
  #chart = new Chart(this.#surface, (context, scales, look) => this.#paint(context, scales, look));

  constructor(parent, report) {
    this.report = report;
    const legend = el("ul", { class: "dv-legend" }, legendOf([POINT, MEDIAN]));
    const root = el("div", { class: "dv" }, el("div", { class: "dv-controls" }, this.#buttons, legend), this.#surface);
    parent.replaceChildren(root);
    this.stopWatching = watchLook(root, () => this.#layOut());
    this.#choose(this.#tool);
    this.#listen();
  }

  // The server's copy replaces ours only when it changed there (undo, the table), never as an echo of a stroke.
  update(data) {
    if (data.revision !== this.#data?.revision) {
      this.#points = data.points;
      this.#ranges = this.#ranges.map((range, k) => rangeFor(data.points.map((point) => point[k]), range));
    }
    this.#data = data;
    const isOfThesePoints = String(data.points) === String(this.#points);
    this.#median = isOfThesePoints ? data.median : null;
    this.#layOut();
  }

  #choose(tool) {
    this.#tool = tool;
    for (const node of this.#buttons) node.setAttribute("aria-pressed", node.dataset.tool === tool);
  }

  #listen() {
    const surface = this.#surface;
    surface.addEventListener("pointerdown", (event) => {
      surface.setPointerCapture(event.pointerId);
      this.#press(this.#chart.pixelOf(event));
    });
    surface.addEventListener("pointermove", (event) => this.#moveCursor(this.#chart.pixelOf(event)));
    surface.addEventListener("pointerleave", () => this.#moveCursor(null));
    surface.addEventListener("pointerup", () => this.#release());
    surface.addEventListener("pointercancel", () => this.#release());
    surface.addEventListener("keydown", (event) => this.#key(event));
  }

  #moveCursor(pixel) {
    this.#cursor = pixel;
    if (pixel && this.#isPressed) this.#useTool(pixel);
    this.#chart.draw();
  }

  #key(event) {
    const nudge = NUDGES[event.key];
    if (event.key !== "Enter" && !nudge) return;
    event.preventDefault();
    this.#cursor ??= [this.#surface.clientWidth / 2, this.#surface.clientHeight / 2];
    if (nudge) {
      this.#moveCursor(this.#cursor.map((value, k) => value + nudge[k]));
    } else {
      this.#press(this.#cursor);
      this.#release();
    }
  }

  #layOut() {
    if (!this.#data) return;
    this.#chart.axes = this.#data.axes.map((title, k) => ({ title, range: this.#ranges[k] }));
    this.#chart.draw();
  }

  #pixels() {
    const { x, y } = this.#chart.scales();
    return this.#points.map((point) => [x(point[0]), y(point[1])]);
  }

  // Rounded to about a pixel, so that the table and the link hold short decimals.
  #pointAt(pixel) {
    return this.#chart.scales().data(pixel).map((value, k) => {
      const [low, high] = this.#ranges[k];
      const decimals = Math.ceil(Math.log10(ACROSS / (high - low)));
      const digits = Math.round(clamp(value, low, high) * 10 ** decimals);
      return Number(`${digits}e${-decimals}`); // dividing would leave a float's noise
    });
  }

  #press(pixel) {
    this.#isPressed = true;
    this.#median = null;
    if (this.#tool === "add") this.#held = nearest(this.#pixels(), pixel, GRIP) ?? this.#add(pixel);
    else this.#useTool(pixel);
    this.#chart.draw();
  }

  // The new point's index, or null if the pad is full.
  #add(pixel) {
    if (this.#points.length >= this.#data.most) return null;
    this.#points.push(this.#pointAt(pixel));
    return this.#points.length - 1;
  }

  #useTool([x, y]) {
    if (this.#tool === "erase") {
      const distances = this.#pixels().map((pixel) => Math.hypot(pixel[0] - x, pixel[1] - y));
      this.#points = this.#points.filter((_, i) => distances[i] >= BRUSH);
    } else if (this.#tool === "spray") {
      const angle = Math.random() * 2 * Math.PI;
      const radius = BRUSH * Math.sqrt(Math.random()); // the root spreads them evenly over the disc
      this.#add([x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
    } else if (this.#held !== null) {
      this.#points[this.#held] = this.#pointAt([x, y]);
    }
  }

  #release() {
    if (!this.#isPressed) return;
    this.#isPressed = false;
    this.#held = null;
    this.#strokes += 1;
    this.report("stroke", { number: this.#strokes, points: this.#points });
  }

  #paint(context, { x, y, box }, { ink, font, scale }) {
    drawMarks(context, POINT, markRadius(this.#points.length) * scale, this.#pixels());
    if (this.#median) drawMarks(context, MEDIAN, 9 * scale, [[x(this.#median[0]), y(this.#median[1])]]);
    if (!this.#points.length) {
      const [left, top, width, height] = box;
      context.fillStyle = ink;
      context.font = `${16 * scale}px ${font}`;
      write(context, "Click to add a point", left + width / 2, top + height / 2);
    }
    if (this.#cursor) {
      context.strokeStyle = ink;
      context.beginPath();
      context.arc(...this.#cursor, this.#tool === "add" ? GRIP : BRUSH, 0, 2 * Math.PI);
      context.stroke();
    }
  }

  destroy() {
    this.stopWatching();
  }
}

// The current range if the values sit well in it, else one around them.
function rangeFor(values, [low, high]) {
  if (!values.length) return [low, high];
  const [least, most] = extent(values);
  const areInside = least >= low && most <= high;
  const areHuddled = values.length >= 20 && most - least <= 0.4 * (high - low);
  return areInside && !areHuddled ? [low, high] : padded(least, most, 0.2);
}

// Marks shrink as the pad fills up.
function markRadius(count) {
  return clamp(16 / count ** 0.25, 1.6, 4.5);
}
