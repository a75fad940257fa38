// What the lessons' hands-on figures share: an SVG picture with a draggable handle, and a side panel.
import { el } from "../core/dom.js";
import { OUTLINES, legendOf } from "../core/marks.js";
import { clamp } from "../core/numbers.js";
import { snap } from "./geometry.js";

/**
 * @import { Attributes } from "../core/dom.js"
 * @import { Mark } from "../core/marks.js"
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-2, 0], ArrowRight: [2, 0], ArrowUp: [0, 2], ArrowDown: [0, -2] }; // in `unit`s

export class Picture {
  drawing = el("g");
  readout = el("div", { class: "dv-readout", role: "status" });
  side = el("div", { class: "dv-side" }, this.readout);
  #plane = el("g", { transform: "scale(1, -1)" }, this.drawing); // so that the y axis points up

  /**
   * @param {Element} parent
   * @param {{box: number[], label: string, legend: Mark[]}} options `box` is [left, bottom, right, top] in data units.
   */
  constructor(parent, { box, label, legend }) {
    const [left, bottom, right, top] = box;
    this.box = box;
    this.unit = (right - left) / 100;
    const viewBox = `${left} ${-top} ${right - left} ${top - bottom}`;
    const svg = el("svg", { viewBox, role: "group", "aria-label": label }, this.#plane);
    const picture = el("div", { class: "dv-panel dv-picture" }, svg, el("ul", { class: "dv-legend" }, legendOf(legend)));
    parent.replaceChildren(el("div", { class: "dv dv-stage" }, picture, this.side));
  }

  /** @param {number[]} point @param {Mark} style */
  marker([x, y], style) {
    const size = this.unit * style.size;
    const transform = `translate(${x} ${y}) scale(${size} ${-size})`;
    return el("path", { d: OUTLINES[style.outline], fill: style.colour, opacity: style.opacity, transform });
  }

  /** @param {number[][]} corners @param {{fill: number, outline: number}} opacity */
  triangle(corners, { fill, outline }) {
    return el("polygon", {
      points: corners.join(" "),
      fill: PALETTE.sample,
      "fill-opacity": fill,
      stroke: PALETTE.sample,
      "stroke-width": this.unit * 0.2,
      "stroke-opacity": outline,
    });
  }

  /**
   * A handle that follows the pointer or the arrow keys. Returns a function that places it.
   * @param {string} label @param {Mark} style @param {{moved: (point: number[]) => void, dropped?: () => void}} listeners
   */
  handle(label, style, { moved, dropped = () => {} }) {
    const grip = el("circle", { r: this.unit * 4, fill: "transparent" });
    const name = `${label}: drag it, or use the arrow keys`;
    const attributes = { class: "dv-handle", tabindex: 0, role: "application", "aria-label": name };
    const node = el("g", attributes, grip, this.marker([0, 0], style));
    let position = [0, 0];
    node.addEventListener("pointerdown", (event) => node.setPointerCapture(event.pointerId));
    node.addEventListener("pointermove", (event) => {
      if (node.hasPointerCapture(event.pointerId)) moved(this.#inside(this.#pointUnder(event)));
    });
    node.addEventListener("keydown", (event) => {
      const step = ARROWS[event.key];
      if (!step) return;
      event.preventDefault();
      moved(this.#inside(position.map((value, k) => value + this.unit * step[k])));
    });
    node.addEventListener("pointerup", dropped);
    node.addEventListener("keyup", dropped);
    this.#plane.append(node);
    return (/** @type {number[]} */ point) => {
      position = point;
      node.setAttribute("transform", `translate(${point.join(" ")})`);
    };
  }

  /** @param {PointerEvent} event */
  #pointUnder({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.#plane.getScreenCTM()?.inverse());
    return [x, y];
  }

  /** @param {number[]} point */
  #inside(point) {
    return point.map((value, k) => snap(clamp(value, this.box[k], this.box[k + 2])));
  }
}

/** A slider, and the place where its value is shown. @param {string} label @param {Attributes} attributes */
export function slider(label, attributes) {
  const shown = el("b");
  const input = el("input", { type: "range", value: 0, ...attributes });
  const node = el("label", { class: "dv-slider" }, el("span", {}, `${label} `, shown), input);
  return { node, input, shown };
}
