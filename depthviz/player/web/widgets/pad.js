// The drawing pad: add, move, spray and erase points. Edits show at once and are reported when a stroke ends.
import { button, el, watchLook } from "../core/dom.js";
import { padded } from "../core/numbers.js";
import { drawMarks, legendOf, mark } from "../core/marks.js";
import { Chart, nearest } from "../core/chart.js";

const TOOLS = { add: "Add or move", spray: "Spray", erase: "Erase" };
const BRUSH = 26; // pixels
const NUDGES = { ArrowLeft: [-12, 0], ArrowRight: [12, 0], ArrowUp: [0, -12], ArrowDown: [0, 12] };

export class Pad {
  constructor(parent, report) {
    Object.assign(this, { report, points: [], held: null, cursor: null, strokes: 0 });
    this.dot = mark("point", PALETTE.active, "circle", 1.15);
    this.star = mark("simplicial median", PALETTE.answer, "star");
    this.buttons = Object.entries(TOOLS).map(([tool, name]) => button(name, () => this.choose(tool), { "data-tool": tool }));
    const label = "Drawing pad. Arrow keys move the cursor, and Enter uses the tool.";
    this.surface = el("div", { class: "dv-surface", tabindex: 0, role: "application", "aria-label": label });
    const legend = el("ul", { class: "dv-legend" }, legendOf([this.dot, this.star]));
    const root = el("div", { class: "dv" }, el("div", { class: "dv-controls" }, this.buttons, legend), this.surface);
    parent.replaceChildren(root);
    this.chart = new Chart(this.surface, (...pen) => this.paint(...pen));
    this.unwatch = watchLook(root, () => this.layOut());
    this.choose("add");
    this.listen();
  }

  choose(tool) {
    this.tool = tool;
    for (const node of this.buttons) node.setAttribute("aria-pressed", node.dataset.tool === tool);
  }

  listen() {
    const { surface, chart } = this;
    surface.addEventListener("pointerdown", (event) => {
      surface.setPointerCapture(event.pointerId);
      this.press(chart.pixelOf(event));
    });
    surface.addEventListener("pointermove", (event) => {
      this.cursor = chart.pixelOf(event);
      if (this.pressed) this.apply(this.cursor);
      chart.draw();
    });
    for (const name of ["pointerup", "pointercancel"]) surface.addEventListener(name, () => this.release());
    surface.addEventListener("pointerleave", () => {
      this.cursor = null;
      chart.draw();
    });
    surface.addEventListener("keydown", (event) => this.key(event));
  }

  key(event) {
    if (event.key !== "Enter" && !NUDGES[event.key]) return;
    event.preventDefault();
    this.cursor ??= [this.surface.clientWidth / 2, this.surface.clientHeight / 2];
    if (event.key === "Enter") {
      this.press(this.cursor);
      this.release();
    } else {
      this.cursor = this.cursor.map((value, k) => value + NUDGES[event.key][k]);
      this.chart.draw();
    }
  }

  // The server's copy replaces ours only when it changed there (undo, the table), never as an echo of a stroke.
  update(data) {
    if (data.revision !== this.data?.revision) {
      this.points = data.points;
      this.ranges = [0, 1].map((k) => fitting(data.points.map((point) => point[k]), this.ranges?.[k] ?? [0, 10]));
    }
    this.data = data;
    this.median = String(data.points) === String(this.points) ? data.median : null;
    this.layOut();
  }

  layOut() {
    if (!this.data) return;
    this.chart.axes = this.data.axes.map((title, k) => ({ title, range: this.ranges[k] }));
    this.chart.draw();
  }

  pixels() {
    const { x, y } = this.chart.scales();
    return this.points.map((point) => [x(point[0]), y(point[1])]);
  }

  // Rounded to about a pixel, so that the table and the link hold short decimals.
  pointAt(pixel) {
    return this.chart.scales().data(pixel).map((value, k) => {
      const [low, high] = this.ranges[k];
      const digits = Math.ceil(2.7 - Math.log10(high - low));
      return Number(`${Math.round(Math.min(Math.max(value, low), high) * 10 ** digits)}e${-digits}`);
    });
  }

  press(pixel) {
    [this.pressed, this.median] = [true, null];
    this.held = this.tool === "add" ? nearest(this.pixels(), pixel, 9) : null;
    if (this.tool === "add") this.held ??= this.add(pixel);
    else this.apply(pixel);
    this.chart.draw();
  }

  add(pixel) {
    return this.points.length < this.data.most ? this.points.push(this.pointAt(pixel)) - 1 : null;
  }

  apply(pixel) {
    if (this.tool === "erase") {
      const pixels = this.pixels();
      this.points = this.points.filter((_, i) => nearest([pixels[i]], pixel, BRUSH) === null);
    } else if (this.tool === "spray") {
      const [angle, reach] = [Math.random() * 2 * Math.PI, BRUSH * Math.sqrt(Math.random())];
      this.add([pixel[0] + reach * Math.cos(angle), pixel[1] + reach * Math.sin(angle)]);
    } else if (this.held !== null) {
      this.points[this.held] = this.pointAt(pixel);
    }
  }

  release() {
    if (this.pressed) this.report("stroke", { number: ++this.strokes, points: this.points });
    [this.pressed, this.held] = [false, null];
  }

  paint(context, { x, y, box }, { ink, font, scale }) {
    drawMarks(context, this.dot, markRadius(this.points.length) * scale, this.pixels());
    if (this.median) drawMarks(context, this.star, 9 * scale, [[x(this.median[0]), y(this.median[1])]]);
    context.strokeStyle = context.fillStyle = ink;
    if (!this.points.length) {
      Object.assign(context, { font: `${16 * scale}px ${font}`, textAlign: "center" });
      context.fillText("Click to add a point", box[0] + box[2] / 2, box[1] + box[3] / 2);
    }
    if (this.cursor) {
      context.beginPath();
      context.arc(...this.cursor, this.tool === "add" ? 8 : BRUSH, 0, 2 * Math.PI);
      context.stroke();
    }
  }

  destroy() {
    this.unwatch();
  }
}

// The current range if the values sit well in it, else one around them.
function fitting(values, [low, high]) {
  if (!values.length) return [low, high];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const fits = least >= low && most <= high && (values.length < 20 || most - least > (high - low) / 2.5);
  return fits ? [low, high] : padded(least, most, 0.2);
}

function markRadius(count) {
  return Math.min(4.5, Math.max(1.6, 16 / count ** 0.25));
}
