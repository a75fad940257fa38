// The interval panel: a few dozen bars over a band for all the others, against each boundary's lines.
import { fill, stroke } from "../core/axes.js";
import { Chart } from "../core/chart.js";
import { drawMarks, mark } from "../core/marks.js";
import { extent, mix, padded, whole } from "../core/numbers.js";
import { BAND, ringed } from "./legends.js";
import { eased } from "./scene.js";
import { selectionOf } from "./selection.js";
import { lineStyles } from "./styles.js";

/** @import { Scales } from "../core/chart.js" */
/** @import { Look } from "../core/dom.js" */
/** @import { Mark } from "../core/marks.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Selection } from "./selection.js" */
/** @import { Change } from "./types.js" */
/** @typedef {Selection & {scene: Scene, from: number[], to: number[], looks: Map<number, Mark>}} Layout */

const MOST_IN_BAND = 400;
const LEAST_DRAG = 6; // pixels
const WHEEL_ZOOM = 1.25;

export class Intervals {
  /** @type {?Layout} */
  #layout = null;
  /** @type {?{from: number, at: number}} Heights in pixels. */
  #drag = null;

  /** @param {HTMLElement} node @param {Change} change */
  constructor(node, change) {
    this.change = change;
    this.chart = new Chart(node, (context, scales, look) => this.#paint(context, scales, look));
    node.addEventListener("pointerdown", (event) => this.#pressed(event));
    node.addEventListener("pointermove", (event) => this.#moved(event));
    node.addEventListener("pointerup", (event) => this.#released(event));
    node.addEventListener("pointercancel", () => {
      this.#drag = null;
    });
    node.addEventListener("pointerleave", () => change({ hovered: null }));
    node.addEventListener("dblclick", () => change({ depthZoom: null }));
    node.addEventListener("wheel", (event) => this.#wheeled(event), { passive: false });
  }

  /** @param {Scene} scene */
  draw(scene) {
    const last = this.#layout;
    const isSame = last?.scene.layers === scene.layers && last.scene.subject === scene.subject;
    const layout = isSame ? { ...last, scene } : layoutOf(scene);
    this.#layout = layout;
    const range = scene.state.depthZoom ?? layout.to.map((end, k) => mix(layout.from[k], end, tightening(scene)));
    const { count, exact } = scene.run.round(scene.measured);
    const which = layout.bars.length < count ? `a selection: ${layout.bars.length} of the round's ${whole(count)} points` : `all ${whole(count)} points of the round`;
    const title = `${which}, by ${exact ? scene.run.fullDepth : "estimate"}`;
    this.chart.axes = [{ title, range: [-0.8, layout.bars.length - 0.2], bare: true }, { title: "depth", range }];
    this.chart.draw();
    this.chart.node.setAttribute("aria-label", `Confidence intervals of ${title}`);
    this.chart.node.dataset.range = String(range);
  }

  /** @param {CanvasRenderingContext2D} context @param {Scales} scales @param {Look} look */
  #paint(context, scales, { ink, scale }) {
    if (!this.#layout) return;
    const { scene, bars, order, slots, looks } = this.#layout;
    const { run, measured, depths } = scene;
    const { x, y, box } = scales;
    const now = { ...run.round(measured), estimate: scene.estimate };
    const before = run.round(Math.max(measured - 1, 0));
    const share = tightening(scene);
    /** @param {number} point @param {"estimate" | "lower" | "upper"} name */
    const at = (point, name) => [x(slots[point]), y(mix(Number.isNaN(before[name][point]) ? now[name][point] : before[name][point], now[name][point], share))];
    const width = Math.min(9 * scale, (x(1) - x(0)) * 0.5);
    if (measured && order.length > bars.length) paintBand(context, order, at);
    for (const [point, style] of looks) {
      context.strokeStyle = style.colour;
      context.lineWidth = measured ? width : 2;
      context.globalAlpha = 0.6;
      stroke(context, [at(point, "lower"), at(point, "upper")]);
      context.globalAlpha = 1;
      drawMarks(context, { ...style, size: style.size > 1.5 ? 2 : 1, opacity: 1 }, Math.max(3, 0.7 * width), [at(point, "estimate")]);
      if (depths && !now.exact) drawMarks(context, mark("", PALETTE.theory, "tick"), Math.max(4, width), [[x(slots[point]), y(depths[point])]]);
    }
    paintLines(context, scales, scene, scale);
    const rings = [ringed(scene), scene.state.hovered].filter((point) => point !== null);
    drawMarks(context, scene.styles.champion, 4 * scale, scene.champions.map((point) => at(point, "estimate")));
    drawMarks(context, mark("", ink, "ring"), 7 * scale, rings.map((point) => at(point, "estimate")));
    context.fillStyle = BAND;
    if (this.#drag) context.fillRect(box[0], this.#drag.from, box[2], this.#drag.at - this.#drag.from);
  }

  /** @param {MouseEvent} event */
  #pointAt(event) {
    const [slot] = this.chart.scales().data(this.chart.pixelOf(event));
    return this.#layout?.bars[Math.round(slot)] ?? null;
  }

  /** @param {PointerEvent} event */
  #pressed(event) {
    const [, height] = this.chart.pixelOf(event);
    this.#drag = { from: height, at: height };
    this.chart.node.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #moved(event) {
    if (!this.#drag) return this.change({ hovered: this.#pointAt(event) });
    this.#drag.at = this.chart.pixelOf(event)[1];
    this.chart.draw();
  }

  /** @param {PointerEvent} event */
  #released(event) {
    const drag = this.#drag;
    this.#drag = null;
    if (!drag) return;
    if (Math.abs(drag.at - drag.from) < LEAST_DRAG) return this.change({ picked: this.#pointAt(event) });
    this.change({ depthZoom: extent([drag.from, drag.at].map((height) => this.chart.scales().data([0, height])[1])) });
  }

  /** The depth under the pointer stays in place. @param {WheelEvent} event */
  #wheeled(event) {
    if (!this.chart.axes) return;
    event.preventDefault();
    const [, depth] = this.chart.scales().data(this.chart.pixelOf(event));
    const [low, high] = this.chart.axes[1].range.map((end) => depth + (end - depth) * WHEEL_ZOOM ** Math.sign(event.deltaY));
    if (high - low > 1e-12 * Math.abs(high)) this.change({ depthZoom: [low, high] });
  }
}

/** How far the bars have come from the round before. @param {Scene} scene */
function tightening({ state, phase }) {
  return phase === 1 ? eased(state, 1, 2) : 1;
}

/** @param {Scene} scene @returns {Layout} */
function layoutOf(scene) {
  const { run, measured, estimate, subject, champions, layers } = scene;
  const selection = selectionOf(run.round(measured), estimate, { sign: run.record.sign, wanted: [subject, ...champions] });
  const bars = new Set(selection.bars);
  const looks = new Map();
  for (const [style, points] of layers) {
    for (const point of points) if (bars.has(point)) looks.set(point, style);
  }
  return { ...selection, scene, looks, from: rangeOf(scene, Math.max(measured - 1, 0)), to: rangeOf(scene, measured) };
}

/** @param {Scene} scene @param {number} number */
function rangeOf({ run }, number) {
  const { entered, lower, upper, boundaries } = run.round(number);
  const lines = boundaries.flat().filter((end) => end !== null);
  const [low, high] = extent([...extent(entered.map((point) => lower[point])), ...extent(entered.map((point) => upper[point])), ...lines].filter(Number.isFinite));
  return low <= high ? padded(low, high, 0.07) : [0, 1];
}

/** @param {CanvasRenderingContext2D} context @param {number[]} order @param {(point: number, name: "lower" | "upper") => number[]} at */
function paintBand(context, order, at) {
  const stride = Math.ceil(order.length / MOST_IN_BAND);
  const some = order.filter((_, rank) => rank < 50 || rank === order.length - 1 || rank % stride === 0); // the leaders are spread out
  context.fillStyle = BAND;
  fill(context, [...some.map((point) => at(point, "upper")), ...some.map((point) => at(point, "lower")).reverse()]);
}

/** @param {CanvasRenderingContext2D} context @param {Scales} scales @param {Scene} scene @param {number} scale */
function paintLines(context, { box: [left, , width], y }, scene, scale) {
  const { boundaries, contest } = scene.run.round(scene.measured);
  /** @param {?number} depth @param {string} colour @param {number[]} dashes */
  const line = (depth, colour, dashes) => {
    if (depth === null) return;
    context.strokeStyle = colour;
    context.setLineDash(dashes);
    stroke(context, [[left, y(depth)], [left + width, y(depth)]]);
  };
  context.save();
  context.lineWidth = 2 * scale;
  context.globalAlpha = tightening(scene);
  for (const [end, style] of lineStyles(scene.run).entries()) {
    for (const ends of boundaries) line(ends[end], style.colour, end ? [2, 4] : [8, 5]);
  }
  line(contest?.line ?? null, PALETTE.theory, []);
  context.restore();
}
