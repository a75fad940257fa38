// A part of a lesson's picture, with its own units, and the shapes that are drawn in it.
import { GRID, ticksOf } from "../core/axes.js";
import { el } from "../core/dom.js";
import { OUTLINES } from "../core/marks.js";

/**
 * @import { Attributes } from "../core/dom.js"
 * @import { Mark } from "../core/marks.js"
 * @typedef {{left: number, top: number, width: number, height: number, em: number}} Area In pixels, as is the type's size.
 * @typedef {{value: number, label: string}} Tick
 */

const MARK_RADIUS = 0.36; // ems

/** @param {Area} area @param {{left?: number, top?: number, right?: number, bottom?: number}} margins In ems. @returns {Area} */
export function inset({ left: x, top: y, width, height, em }, { left = 0, top = 0, right = 0, bottom = 0 }) {
  return { left: x + left * em, top: y + top * em, width: width - (left + right) * em, height: height - (top + bottom) * em, em };
}

/** @param {Area} area @param {number} count */
export function columnsOf(area, count) {
  return Array.from({ length: count }, (_, k) => ({ ...area, left: area.left + (k * area.width) / count, width: area.width / count }));
}

/** An upper and a lower part. @param {Area} area @param {number} share Of the upper. */
export function rowsOf(area, share) {
  const upper = share * area.height;
  return [{ ...area, height: upper }, { ...area, top: area.top + upper, height: area.height - upper }];
}

/** The largest plane in an area whose units are equally long both ways. @param {number[]} box @param {Area} area */
export function fitted(box, area) {
  const [across, up] = [box[2] - box[0], box[3] - box[1]];
  const unit = Math.min(area.width / across, area.height / up);
  const [width, height] = [across * unit, up * unit];
  return new Plane(box, { left: area.left + (area.width - width) / 2, top: area.top + (area.height - height) / 2, width, height, em: area.em });
}

/** The box around some points. @param {number[][]} points */
export function boxAround(points) {
  const [xs, ys] = [0, 1].map((k) => points.map((point) => point[k]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** @param {number[]} box */
export function cornersOf([left, bottom, right, top]) {
  return [[left, bottom], [right, bottom], [right, top], [left, top]];
}

export class Plane {
  /** @param {number[]} box Left, bottom, right and top, in its own units. @param {Area} area */
  constructor(box, area) {
    this.box = box;
    this.area = area;
  }

  /** @param {number[]} place */
  pixel([x, y]) {
    const { box, area } = this;
    return [area.left + (area.width * (x - box[0])) / (box[2] - box[0]), area.top + (area.height * (box[3] - y)) / (box[3] - box[1])];
  }

  /** @param {number[]} pixel */
  place([x, y]) {
    const { box, area } = this;
    return [box[0] + ((x - area.left) / area.width) * (box[2] - box[0]), box[3] - ((y - area.top) / area.height) * (box[3] - box[1])];
  }

  /** @param {number[][]} places @param {Mark} style */
  marks(places, style) {
    const size = MARK_RADIUS * this.area.em * style.size;
    const shapes = places.map((place) => el("path", { d: OUTLINES[style.outline], transform: `translate(${this.pixel(place)}) scale(${size})` }));
    return el("g", { fill: style.colour, opacity: style.opacity, "data-mark": style.name }, shapes);
  }

  /** Thousands of dots, as one shape. @param {number[][]} places @param {Mark} style */
  dots(places, style) {
    const d = places.map((place) => `M${this.pixel(place).map((value) => value.toFixed(1))}h0`).join("");
    return el("path", { d, stroke: style.colour, opacity: style.opacity, "stroke-width": 2 * MARK_RADIUS * this.area.em * style.size });
  }

  /** @param {number[][]} places @param {string} colour @param {{width?: number, dashed?: boolean, opacity?: number}} look `width` is in ems. */
  line(places, colour, { width = 0.14, dashed = false, opacity = 1 } = {}) {
    const { em } = this.area;
    const dashes = dashed ? `${0.5 * em} ${0.4 * em}` : "none";
    return el("polyline", { points: this.#points(places), fill: "none", stroke: colour, opacity, "stroke-width": width * em, "stroke-dasharray": dashes });
  }

  /** @param {number[][]} corners @param {string} colour @param {{fill: number, outline?: number}} opacity */
  polygon(corners, colour, { fill, outline = 0 }) {
    const edge = { stroke: colour, "stroke-opacity": outline, "stroke-width": 0.12 * this.area.em };
    return el("polygon", { points: this.#points(corners), fill: colour, "fill-opacity": fill, ...edge });
  }

  /** @param {number[]} box @param {string} colour @param {number} opacity */
  bar(box, colour, opacity) {
    return this.polygon(cornersOf(box), colour, { fill: opacity });
  }

  /** @param {number[][]} places */
  #points(places) {
    return places.map((place) => this.pixel(place)).join(" ");
  }

  /** @param {number[]} place @param {string} text @param {{shift?: number[], align?: string, look?: string}} options `shift` is in ems, right and down. */
  label(place, text, { shift = [0, 0], align = "middle", look = "" } = {}) {
    const [x, y] = this.pixel(place).map((value, k) => value + shift[k] * this.area.em);
    return el("text", { x, y, "text-anchor": align, class: look }, text);
  }

  /** A title above the plane's middle, in one line or more. @param {string} text */
  title(text) {
    const place = [(this.box[0] + this.box[2]) / 2, this.box[3]];
    return el("g", {}, text.split("\n").reverse().map((line, k) => this.label(place, line, { shift: [0, -0.8 - 1.1 * k], look: "dv-strong" })));
  }

  /** The horizontal axis, which takes 2.6 ems under the plane. @param {string} title @param {Tick[]} [ticks] */
  across(title, ticks = ticksOf([this.box[0], this.box[2]], this.area.width / (6 * this.area.em))) {
    const [left, bottom, right, top] = this.box;
    const marks = ticks.flatMap(({ value, label }) => [
      this.line([[value, bottom], [value, top]], GRID, { width: 0.07 }),
      this.label([value, bottom], label, { shift: [0, 0.7], look: "dv-tick" }),
    ]);
    return [...marks, this.label([(left + right) / 2, bottom], title, { shift: [0, 1.9], look: "dv-tick" })];
  }

  /** The vertical axis, which takes 3 ems to the left of the plane, and 1.8 above it. @param {string} title @param {Tick[]} [ticks] */
  up(title, ticks = ticksOf([this.box[1], this.box[3]], Math.max(2, this.area.height / (3.5 * this.area.em)))) {
    const [left, , right, top] = this.box;
    const marks = ticks.flatMap(({ value, label }) => [
      this.line([[left, value], [right, value]], GRID, { width: 0.07 }),
      this.label([left, value], label, { shift: [-0.3, 0], align: "end", look: "dv-tick" }),
    ]);
    return [...marks, this.label([left, top], title, { shift: [-2.8, -1.15], align: "start", look: "dv-tick" })];
  }
}
