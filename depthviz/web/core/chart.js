// A canvas that fills its node, with or without flat axes. Thousands of marks redraw in a few milliseconds.
import { drawAxes } from "./axes.js";
import { el, lookOf } from "./dom.js";

/**
 * @import { Look } from "./dom.js"
 * @typedef {{title: string, range: number[], bare?: boolean, ticks?: Ticks}} Axis A bare axis has no ticks.
 * @typedef {(range: number[], count: number) => {value: number, label: string}[]} Ticks
 * @typedef {[left: number, top: number, width: number, height: number]} Box In pixels.
 * @typedef {object} Scales The place for marks, and the maps between data and pixels.
 * @property {Box} box
 * @property {(value: number) => number} x
 * @property {(value: number) => number} y
 * @property {(pixel: number[]) => number[]} data
 * @typedef {(context: CanvasRenderingContext2D, scales: Scales, look: Look) => void} Paint
 */

export class Chart {
  /** @type {?Axis[]} */
  axes = null;
  canvas = el("canvas", { class: "dv-marks" });

  /** Fills a node with a chart. With `clips`, nothing is painted outside the axes. @param {HTMLElement} node @param {Paint} paint */
  constructor(node, paint, { clips = true } = {}) {
    this.node = node;
    this.paint = paint;
    this.clips = clips;
    node.replaceChildren(this.canvas);
  }

  /** @returns {Box} */
  box() {
    const { clientWidth, clientHeight } = this.node;
    if (!this.axes) return [0, 0, clientWidth, clientHeight];
    const { scale } = lookOf(this.node);
    const left = 56 * scale;
    const below = (this.axes[0].bare ? 20 : 34) * scale;
    return [left, 6, clientWidth - left - 6, clientHeight - below - 6];
  }

  /** @returns {Scales} */
  scales() {
    const box = this.box();
    const [left, top, width, height] = box;
    const [x0, x1] = this.axes?.[0].range ?? [0, 1];
    const [y0, y1] = this.axes?.[1].range ?? [0, 1];
    return {
      box,
      x: (value) => left + ((value - x0) / (x1 - x0)) * width,
      y: (value) => top + ((y1 - value) / (y1 - y0)) * height,
      data: ([px, py]) => [x0 + ((px - left) / width) * (x1 - x0), y1 - ((py - top) / height) * (y1 - y0)],
    };
  }

  /** @param {MouseEvent} event */
  pixelOf(event) {
    const box = this.node.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** @param {number} sharpness Pixels of the canvas to one of the page. */
  draw(sharpness = devicePixelRatio) {
    if (!this.node.clientWidth || !this.node.clientHeight) return; // it is hidden, or has left the page
    const scales = this.scales();
    const look = lookOf(this.node);
    this.canvas.width = this.node.clientWidth * sharpness;
    this.canvas.height = this.node.clientHeight * sharpness;
    const context = contextOf(this.canvas);
    context.scale(sharpness, sharpness);
    context.font = `${12 * look.scale}px ${look.font}`;
    context.fillStyle = look.ink;
    context.lineJoin = "round";
    if (this.axes) drawAxes(context, this.axes, scales, look);
    if (this.clips) {
      context.beginPath();
      context.rect(...scales.box);
      context.clip();
    }
    this.paint(context, scales, look);
  }
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * The index of the position nearest to a pixel, or null if none is within reach.
 * @param {number[][]} positions @param {number[]} pixel @param {number} reach
 */
export function nearest(positions, [x, y], reach) {
  let best = null;
  let least = reach;
  for (const [i, [px, py]] of positions.entries()) {
    const distance = Math.hypot(px - x, py - y);
    if (distance < least) {
      best = i;
      least = distance;
    }
  }
  return best;
}
