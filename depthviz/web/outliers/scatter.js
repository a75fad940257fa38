// The plot of all rows. The server sends one mark for each occupied cell of the view, anew after each zoom or turn.
import { stroke } from "../core/axes.js";
import { Chart, nearest } from "../core/chart.js";
import { el } from "../core/dom.js";
import { legendOf } from "../core/marks.js";
import { unpack } from "../core/numbers.js";
import { turned } from "../core/orbit.js";
import { savePicture } from "../core/pictures.js";
import { moved, projector, stepsOf, zoomed } from "./camera.js";
import { legendFor, paintBox, paintExpected, paintNames, paintSpots, spotsOf } from "./painting.js";
import { ticksFor } from "./ticks.js";

/**
 * @import { Box, Scales } from "../core/chart.js"
 * @import { Look } from "../core/dom.js"
 * @import { Plot, Spot } from "./painting.js"
 * @import { Camera, Send, SentAxis, SentPlot } from "./types.js"
 */

const REACH = 12; // pixels from a mark within which a click picks it
const MOST_SLIP = 4; // pixels that a click may move
const ZOOM_SPEED = 0.002; // for each pixel that the wheel scrolls
const WHEEL_REST = 150; // milliseconds after which a zoom is over

export class Scatter {
  node = el("div", { class: "dv-chart dv-all-rows", role: "img" });
  legend = el("ul", { class: "dv-legend" });
  tool = "lasso"; // what a drag does: "lasso", "move" or "turn"
  /** @type {Spot[]} */
  spots = [];
  #chart = new Chart(this.node, (...given) => this.#paint(...given), { clips: false }); // a ring at the edge stays whole
  /** @type {?Plot} */
  #plot = null;
  /** @type {Camera} */
  #camera = { centre: [], half: [], yaw: 0, pitch: 0, width: 0, height: 0 };
  /** @type {?{tool: string, path: number[][], hasMoved: boolean}} */
  #drag = null;
  #wheelTimer = 0;
  #toldSize = "";

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    Object.assign(this.node, { inspected: this }); // for tests, which cannot see into a canvas
    this.node.addEventListener("pointerdown", (event) => this.#press(event));
    this.node.addEventListener("pointermove", (event) => this.#move(event));
    this.node.addEventListener("pointerup", (event) => this.#release(event));
    this.node.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  /**
   * Takes new marks, and the server's camera unless the user's own moves are still on their way there.
   * @param {SentPlot} plot @param {boolean} isCurrent
   */
  update(plot, isCurrent) {
    const { rows, places, layers, shades, axes } = plot;
    const named = (shown = axes) => String(shown.map(({ key, kind }) => [key, kind]));
    const hasSameAxes = named() === named(this.#plot?.axes ?? []);
    if (!hasSameAxes || (isCurrent && !this.#drag && !this.#wheelTimer)) this.#camera = plot.camera;
    if (isCurrent) this.#toldSize = String([plot.camera.width, plot.camera.height]);
    this.#plot = {
      ...plot,
      rows: unpack(rows, Int32Array),
      places: unpack(places, Float32Array),
      layers: unpack(layers, Uint8Array),
      shades: unpack(shades, Uint8Array),
    };
    this.node.setAttribute("aria-label", `Every row, by ${axes.map(({ title }) => title).join(", ")}`);
    this.draw();
  }

  #keys() {
    return this.#plot?.axes.map(({ key }) => key) ?? [];
  }

  draw() {
    if (!this.#plot || !this.node.clientWidth) return;
    const { centre, half } = this.#camera;
    const flat = (/** @type {SentAxis} */ axis, /** @type {number} */ k) => ({ title: axis.title, range: [centre[k] - half[k], centre[k] + half[k]], ticks: ticksFor(axis) });
    this.#chart.axes = centre.length === 2 ? this.#plot.axes.map(flat) : null;
    this.#chart.draw();
    this.legend.replaceChildren(...legendOf(legendFor(this.spots, this.#plot)));
    const [width, height] = this.#chart.box().slice(2).map(Math.round);
    if (String([width, height]) === this.#toldSize || Math.min(width, height) < 20) return;
    this.#toldSize = String([width, height]);
    this.send("resize", { width, height });
  }

  /** @param {CanvasRenderingContext2D} context @param {Scales} scales @param {Look} look */
  #paint(context, { box }, look) {
    const plot = this.#plot;
    if (!plot) return;
    const project = projector(plot.camera, this.#camera, box);
    this.spots = spotsOf(plot, project);
    if (plot.axes.length === 3) paintBox(context, plot.axes, (values) => this.#boxPixel(values, box));
    paintSpots(context, this.spots, plot.legend, look);
    const picked = this.spots.find(({ isPicked }) => isPicked);
    const expected = plot.expected && project(plot.expected).pixel;
    if (expected && picked) paintExpected(context, picked.pixel, expected, look);
    paintNames(context, this.spots, { names: plot.names, expected }, box, look);
    context.strokeStyle = look.ink;
    if (this.#drag?.tool === "lasso") stroke(context, [...this.#drag.path, this.#drag.path[0]]);
  }

  /** @param {number[]} values @param {Box} box */
  #boxPixel(values, box) {
    const place = values.map((value, k) => (value - this.#camera.centre[k]) / this.#camera.half[k]);
    return stepsOf(this.#camera, box).map((row, k) => row.reduce((sum, part, axis) => sum + part * place[axis], box[k + 2] / 2));
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (!this.#plot || event.button) return;
    this.node.setPointerCapture(event.pointerId);
    this.#drag = { tool: this.tool, path: [this.#chart.pixelOf(event)], hasMoved: false };
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const pixel = this.#chart.pixelOf(event);
    if (!this.#drag) {
      const spot = this.#spotAt(pixel);
      this.node.title = spot ? `Row ${spot.row + 1}` : "";
      return;
    }
    const { path, tool } = this.#drag;
    const step = pixel.map((part, k) => part - path[path.length - 1][k]);
    this.#drag.hasMoved ||= Math.hypot(...step) > MOST_SLIP;
    if (!this.#drag.hasMoved) return;
    path.push(pixel);
    if (tool === "move") this.#camera = moved(this.#camera, this.#chart.box(), step);
    if (tool === "turn") this.#camera = { ...this.#camera, ...turned(this.#camera, step) };
    this.#chart.draw();
  }

  /** @param {PointerEvent} event */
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

  /** @param {number[]} pixel */
  #spotAt(pixel) {
    const topFirst = this.spots.toReversed();
    return topFirst[nearest(topFirst.map((spot) => spot.pixel), pixel, REACH) ?? -1];
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    this.zoom(Math.exp(ZOOM_SPEED * event.deltaY), this.#chart.pixelOf(event));
  }

  /** Zooms about a pixel, or else about the picked row. @param {number} factor */
  zoom(factor, pixel = this.spots.find(({ isPicked }) => isPicked)?.pixel ?? [0, 0]) {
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
    if (!this.#plot) return;
    const title = `Every row, by ${this.#plot.axes.map((axis) => axis.title).join(", ")}`;
    savePicture(this.#chart, { name: "outliers", title, legend: legendFor(this.spots, this.#plot) });
  }
}
