// What the lessons' figures share: a picture with handles, above its legend, controls and numbers.
import { button, download, el } from "../core/dom.js";
import { legendOf } from "../core/marks.js";
import { clamp } from "../core/numbers.js";
import { Plane } from "./plane.js";
import { stillOf } from "./still.js";

/**
 * @import { Numbers } from "../core/formulas.js"
 * @import { Mark } from "../core/marks.js"
 * @import { Area } from "./plane.js"
 * @typedef {object} Handle
 * @property {() => ?number[]} at Where it is, in the units of `plane`; null while it is not in use.
 * @property {(place: number[]) => void} moved
 * @property {boolean} [isOnTop] Whether it is the one that is grabbed where handles overlap.
 * @property {(way: number[]) => void} [nudged] What an arrow key does, if not to move it a little.
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const NUDGE = 0.02; // of the picture's width or height

/** A subclass gives `paint`, `describe` and `numbers`, and sets `hasBeenTried` once the student has seen the point. */
export class Figure {
  hasBeenTried = false;
  onShow = () => {};
  /** The plane that the handles move in, which `paint` sets. */
  plane = new Plane([0, 0, 1, 1], { left: 0, top: 0, width: 1, height: 1, em: 1 });
  controls = el("div", { class: "dv-controls" });
  readout = el("div", { class: "dv-readout", role: "status" });
  #legend = el("ul", { class: "dv-legend" });
  #svg = el("svg", { role: "img" });
  #picture = el("div", { class: "dv-picture" }, this.#svg);
  /** @type {Map<HTMLElement, Handle>} */
  #handles = new Map();

  /** @param {string} label */
  constructor(label) {
    this.#svg.setAttribute("aria-label", label);
    const save = button("Save", () => this.#save(), { class: "dv-save", "aria-label": "Save the picture", title: "Save the picture as SVG" });
    const captioned = el("div", { class: "dv-captioned" }, this.#picture, el("div", { class: "dv-caption" }, this.#legend, save));
    this.node = el("div", { class: "dv-panel dv-stage" }, captioned, this.controls, this.readout);
    new ResizeObserver(() => this.#draw()).observe(this.#picture);
  }

  /** @type {(area: Area) => (SVGElement | SVGElement[] | false)[]} */
  paint() {
    return [];
  }

  /** Brings the controls up to date. @returns {{legend: Mark[], readout: (Node | string)[]}} */
  describe() {
    return { legend: [], readout: [] };
  }

  /** For "Show the maths". @returns {Numbers} */
  numbers() {
    return {};
  }

  /** For the explanation. @returns {Numbers} */
  findings() {
    return {};
  }

  /** Brings it to a state that shows the lesson's point, for a handout. */
  finish() {}

  /** The points, if the student can change them. @returns {?number[][]} */
  cloud() {
    return null;
  }

  /** Call this after every change. Words come first, because they decide how much room the picture gets. */
  show() {
    const { legend, readout } = this.describe();
    this.#legend.replaceChildren(...legendOf(legend));
    this.readout.replaceChildren(...readout);
    this.#draw();
    this.onShow();
  }

  #save() {
    const file = new XMLSerializer().serializeToString(stillOf(this));
    this.#draw(); // the still has set the handles' plane to its own
    download(new Blob([file], { type: "image/svg+xml" }), `${this.constructor.name.toLowerCase()}.svg`);
  }

  #draw() {
    const { clientWidth: width, clientHeight: height } = this.#picture;
    if (!width || !height) return;
    const em = parseFloat(getComputedStyle(this.#picture).fontSize);
    this.#svg.replaceChildren(...this.paint({ left: 0, top: 0, width, height, em }).flat().filter((node) => node !== false));
    for (const [node, { at }] of this.#handles) {
      const place = at();
      node.hidden = !place;
      if (place) node.style.translate = this.plane.pixel(place).map((value) => `${value}px`).join(" ");
    }
  }

  /**
   * It is laid over the picture, because browsers let a finger scroll the page from any part of an SVG.
   * @param {string} label @param {Handle} handle
   */
  addHandle(label, handle) {
    const node = el("div", { class: "dv-handle", tabindex: 0, role: "application", "aria-label": `${label}: drag it, or use the arrow keys` });
    node.classList.toggle("dv-on-top", Boolean(handle.isOnTop));
    let grip = [0, 0];
    node.addEventListener("pointerdown", (event) => {
      node.setPointerCapture(event.pointerId);
      const [x, y] = this.plane.pixel(handle.at() ?? [0, 0]);
      grip = [event.clientX - x, event.clientY - y];
    });
    node.addEventListener("pointermove", (event) => {
      if (node.hasPointerCapture(event.pointerId)) this.#move(handle, this.plane.place([event.clientX - grip[0], event.clientY - grip[1]]));
    });
    node.addEventListener("keydown", (event) => this.#pressed(handle, event));
    this.#handles.set(node, handle);
    this.#picture.append(node);
  }

  /** @param {Handle} handle @param {KeyboardEvent} event */
  #pressed(handle, event) {
    const way = ARROWS[event.key];
    if (!way) return;
    event.preventDefault();
    const { box } = this.plane;
    if (!handle.nudged) return this.#move(handle, way.map((sign, k) => (handle.at()?.[k] ?? 0) + sign * NUDGE * (box[k + 2] - box[k])));
    handle.nudged(way);
    this.show();
  }

  /** @param {Handle} handle @param {number[]} place */
  #move(handle, place) {
    handle.moved(inside(this.plane.box, place));
    this.show();
  }
}

/** The nearest place in a box, to two decimals, which keep the geometry exact. @param {number[]} box @param {number[]} place */
export function inside(box, place) {
  return place.map((value, k) => Math.round(100 * clamp(value, box[k], box[k + 2])) / 100);
}
