// A canvas that fills its node, with or without flat axes. Thousands of marks redraw in a few milliseconds.
import { drawAxes } from "./axes.js";
import { el, lookOf } from "./dom.js";

/** @typedef {{title: string, range: number[], bare?: boolean}} Axis A bare axis has no ticks. */

export class Chart {
  constructor(node, paint) {
    Object.assign(this, { node, paint, axes: null, canvas: el("canvas", { class: "dv-marks" }) });
    node.replaceChildren(this.canvas);
  }

  /** @param {Axis} x @param {Axis} y */
  setAxes(x, y) {
    this.axes = [x, y];
  }

  // Left, top, width and height of the place for marks.
  box() {
    const { scale } = lookOf(this.node);
    const [left, top, right, bottom] = this.axes ? [58 * scale, 6, 8, 36 * scale] : [0, 0, 0, 0];
    return [left, top, this.node.clientWidth - left - right, this.node.clientHeight - top - bottom];
  }

  // Maps between data and pixels within the node.
  scales() {
    const box = this.box();
    if (!this.axes) return { box };
    const [[left, top, width, height], [[x0, x1], [y0, y1]]] = [box, this.axes.map((axis) => axis.range)];
    return {
      box,
      x: (value) => left + ((value - x0) / (x1 - x0)) * width,
      y: (value) => top + ((y1 - value) / (y1 - y0)) * height,
      data: ([px, py]) => [x0 + ((px - left) / width) * (x1 - x0), y1 - ((py - top) / height) * (y1 - y0)],
    };
  }

  pixelOf(event) {
    const box = this.node.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  draw() {
    const [scales, look] = [this.scales(), lookOf(this.node)];
    this.canvas.width = this.node.clientWidth * devicePixelRatio;
    this.canvas.height = this.node.clientHeight * devicePixelRatio;
    const context = this.canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { font: `${12 * look.scale}px ${look.font}`, fillStyle: look.ink, lineJoin: "round" });
    if (this.axes) drawAxes(context, this.axes, scales, look);
    context.beginPath();
    context.rect(...scales.box);
    context.clip();
    this.paint(context, scales, look);
  }
}

// The index of the position nearest to a pixel, or null if none is within reach.
export function nearest(positions, [x, y], reach) {
  let best = null;
  positions.forEach(([px, py], i) => {
    const distance = Math.hypot(px - x, py - y);
    if (distance < reach) [best, reach] = [i, distance];
  });
  return best;
}
