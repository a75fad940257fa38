// The plot of all rows. The server sends one mark for each occupied cell of the view, anew after each zoom or turn.
import { stroke } from "../core/axes.js";
import { Chart, nearest } from "../core/chart.js";
import { download, el, lookOf } from "../core/dom.js";
import { legendOf } from "../core/marks.js";
import { unpack } from "../core/numbers.js";
import { matrixOf, moved, projector, turned, zoomed } from "./camera.js";
import { legendFor, paintBox, paintExpected, paintNames, paintSpots, spotsOf } from "./painting.js";
import { ticksFor } from "./ticks.js";

const REACH = 12; // pixels from a mark within which a click picks it
const MOST_SLIP = 4; // pixels that a click may move
const ZOOM_SPEED = 0.002; // for each pixel that the wheel scrolls
const WHEEL_REST = 150; // milliseconds after which a zoom is over

export class Scatter {
  node = el("div", { class: "dv-chart dv-all-rows", role: "img" });
  legend = el("ul", { class: "dv-legend" });
  tool = "lasso"; // what a drag does: "lasso", "move" or "turn"
  spots = [];
  #chart = new Chart(this.node, (...given) => this.#paint(...given));
  #marks = null;
  #camera = null;
  #drag = null;
  #wheelTimer = 0;
  #toldSize = "";

  constructor(send) {
    this.send = send;
    this.node.inspected = this; // for tests, which cannot see into a canvas
    this.node.addEventListener("pointerdown", (event) => this.#press(event));
    this.node.addEventListener("pointermove", (event) => this.#move(event));
    this.node.addEventListener("pointerup", (event) => this.#release(event));
    this.node.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  // While the user's own moves are on their way to the server, its camera is out of date.
  update(marks, { isCurrent }) {
    const { rows, places, layers, shades, axes } = marks;
    const hasSameAxes = String(axes.map(({ key }) => key)) === String(this.#keys());
    if (!hasSameAxes || (isCurrent && !this.#drag && !this.#wheelTimer)) this.#camera = marks.camera;
    if (isCurrent) this.#toldSize = String([marks.camera.width, marks.camera.height]);
    this.#marks = {
      ...marks,
      rows: unpack(rows, Int32Array),
      places: unpack(places, Float32Array),
      layers: unpack(layers, Uint8Array),
      shades: unpack(shades, Uint8Array),
    };
    this.node.setAttribute("aria-label", `Every row, by ${axes.map(({ title }) => title).join(", ")}`);
    this.draw();
  }

  #keys() {
    return this.#marks?.axes.map(({ key }) => key) ?? [];
  }

  draw() {
    if (!this.#marks || !this.node.clientWidth) return;
    const { centre, half } = this.#camera;
    const flat = (axis, k) => ({ title: axis.title, range: [centre[k] - half[k], centre[k] + half[k]], ticks: ticksFor(axis) });
    this.#chart.axes = centre.length === 2 ? this.#marks.axes.map(flat) : null;
    this.#chart.draw();
    this.legend.replaceChildren(...legendOf(legendFor(this.spots, this.#marks)));
    const [width, height] = this.#chart.box().slice(2).map(Math.round);
    if (String([width, height]) === this.#toldSize || Math.min(width, height) < 20) return;
    this.#toldSize = String([width, height]);
    this.send("resize", { width, height });
  }

  #paint(context, { box }, look) {
    const marks = this.#marks;
    const project = projector(marks.camera, this.#camera, box);
    this.spots = spotsOf(marks, project);
    if (marks.axes.length === 3) paintBox(context, marks.axes, (values) => this.#boxPixel(values, box));
    paintSpots(context, this.spots, marks.legend, look);
    const picked = this.spots.find(({ isPicked }) => isPicked);
    if (marks.expected && picked) paintExpected(context, picked.pixel, project(marks.expected).pixel, look);
    paintNames(context, this.spots, marks.names, box, look);
    context.strokeStyle = look.ink;
    if (this.#drag?.tool === "lasso") stroke(context, [...this.#drag.path, this.#drag.path[0]]);
  }

  #boxPixel(values, box) {
    const place = values.map((value, k) => (value - this.#camera.centre[k]) / this.#camera.half[k]);
    return matrixOf(this.#camera, box).map((row, k) => row.reduce((sum, part, axis) => sum + part * place[axis], box[k + 2] / 2));
  }

  #press(event) {
    if (!this.#marks || event.button) return;
    this.node.setPointerCapture(event.pointerId);
    this.#drag = { tool: this.tool, path: [this.#chart.pixelOf(event)], hasMoved: false };
  }

  #move(event) {
    const pixel = this.#chart.pixelOf(event);
    if (!this.#drag) {
      const spot = this.#spotAt(pixel);
      this.node.title = spot ? `Row ${spot.row + 1}` : "";
      return;
    }
    const { path, tool } = this.#drag;
    const step = pixel.map((part, k) => part - path.at(-1)[k]);
    this.#drag.hasMoved ||= Math.hypot(...step) > MOST_SLIP;
    if (!this.#drag.hasMoved) return;
    path.push(pixel);
    if (tool === "move") this.#camera = moved(this.#camera, this.#chart.box(), step);
    if (tool === "turn") this.#camera = turned(this.#camera, step);
    this.#chart.draw();
  }

  #release(event) {
    const drag = this.#drag;
    if (!drag) return;
    this.#drag = null;
    const adds = event.shiftKey || event.ctrlKey || event.metaKey;
    const [left, top] = this.#chart.box();
    if (!drag.hasMoved) {
      const spot = this.#spotAt(drag.path[0]);
      if (spot) this.send("pick", { row: spot.row, how: adds ? "toggle" : "only", place: "plot" });
    } else if (drag.tool === "lasso") {
      this.send("lasso", { path: drag.path.map(([x, y]) => [x - left, y - top]), adds });
    } else this.#tellCamera();
  }

  #spotAt(pixel) {
    const topFirst = this.spots.toReversed();
    return topFirst[nearest(topFirst.map((spot) => spot.pixel), pixel, REACH)];
  }

  #wheel(event) {
    event.preventDefault();
    this.zoom(Math.exp(ZOOM_SPEED * event.deltaY), this.#chart.pixelOf(event));
  }

  // Without a pixel, it closes in on the picked row.
  zoom(factor, pixel = this.spots.find(({ isPicked }) => isPicked).pixel) {
    this.#camera = zoomed(this.#camera, this.#chart.box(), pixel, factor);
    this.draw();
    clearTimeout(this.#wheelTimer);
    this.#wheelTimer = setTimeout(() => this.#tellCamera(), WHEEL_REST);
  }

  #tellCamera() {
    const { centre, half, yaw, pitch } = this.#camera;
    this.#wheelTimer = 0;
    this.send("look", { axes: this.#keys(), centre, half, yaw, pitch });
  }

  save() {
    const { canvas } = this.#chart;
    this.#chart.draw(2);
    const copy = el("canvas", { width: canvas.width, height: canvas.height }).getContext("2d");
    copy.fillStyle = lookOf(this.node).paper;
    copy.fillRect(0, 0, canvas.width, canvas.height);
    copy.drawImage(canvas, 0, 0);
    copy.canvas.toBlob((picture) => download(picture, "outliers.png"));
    this.#chart.draw();
  }
}
