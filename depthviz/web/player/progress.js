// The chart of the run so far: points left, and cost against the bound and against computing every depth.
// A slider lies unseen over it, so that a click, a drag or a key goes to a round.
import { GRID, powersDownTo, stroke, ticksOf, write } from "../core/axes.js";
import { Chart } from "../core/chart.js";
import { el } from "../core/dom.js";
import { drawMarks, mark } from "../core/marks.js";
import { clamp, extent, percent, whole } from "../core/numbers.js";

/** @import { Box } from "../core/chart.js" */
/** @import { Look } from "../core/dom.js" */
/** @import { Scene } from "./scene.js" */
/** @typedef {{box: Box, x: (round: number) => number, scene: Scene, look: Look}} Plot */

// Pixels at the usual size of type.
const LEFT = 56;
const RIGHT = 6;
const TITLE = 16;
const TICKS = 16;
const LABEL = 15;
const POINTS_SHARE = 0.27; // of the height; the cost gets the rest

export class Progress {
  /** @type {?Scene} */
  #scene = null;

  /** @param {HTMLElement} node @param {(round: number) => void} goTo */
  constructor(node, goTo) {
    this.chart = new Chart(node, (context, { box }, look) => this.#paint(context, box, look));
    this.slider = el("input", { type: "range", "aria-label": "Round", title: "Click or drag to go to a round" });
    this.slider.addEventListener("input", () => goTo(Number(this.slider.value)));
    node.append(this.slider);
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { run, round } = scene;
    this.#scene = scene;
    this.slider.min = String(run.first);
    this.slider.max = String(run.length);
    this.slider.value = String(round);
    this.slider.setAttribute("aria-valuetext", `Round ${round}: ${whole(run.round(round).left)} points left`);
    this.chart.draw();
  }

  /** @param {CanvasRenderingContext2D} context @param {Box} box @param {Look} look */
  #paint(context, [, , width, height], look) {
    const scene = this.#scene;
    if (!scene?.run.length) return;
    const { first, length } = scene.run;
    const [left, right, title, ticks] = [LEFT, RIGHT, TITLE, TICKS].map((pixels) => pixels * look.scale);
    const across = width - left - right;
    const slot = across / (length - first + 1);
    const x = (/** @type {number} */ round) => left + (round - first + 0.5) * slot;
    const room = height - 2 * title - ticks;
    const upper = POINTS_SHARE * room;
    this.slider.style.setProperty("inset", `0 ${right + slot / 2}px 0 ${left + slot / 2}px`);
    context.fillStyle = GRID;
    context.fillRect(x(scene.round) - slot / 2, title, slot, upper);
    context.fillRect(x(scene.round) - slot / 2, 2 * title + upper, slot, room - upper);
    context.fillStyle = look.ink;
    write(context, `Points left in play: ${whole(scene.run.round(scene.settled).left)}`, left, title / 2, { align: "left" });
    write(context, "Cost, as a share of computing every depth (log scale)", left, 1.55 * title + upper, { align: "left", most: across });
    write(context, "round", left - 4, height - ticks / 2, { align: "right" });
    for (const { value, label } of ticksOf([Math.max(first, 0.5), length], 7)) {
      if (Number.isInteger(value)) write(context, label, x(value), height - ticks / 2);
    }
    paintPointsLeft(context, { box: [left, title, across, upper], x, scene, look }, slot);
    paintCost(context, { box: [left, 2 * title + upper, across, room - upper], x, scene, look });
  }
}

/** @param {CanvasRenderingContext2D} context @param {Plot} plot @param {number} slot */
function paintPointsLeft(context, { box: [left, top, , height], x, scene: { run, settled } }, slot) {
  const { n, rounds } = run.record;
  write(context, whole(n), left - 4, top + 4, { align: "right", most: left - 4 });
  write(context, "0", left - 4, top + height - 4, { align: "right" });
  context.fillStyle = PALETTE.active;
  for (let round = run.first; round <= run.length; round++) {
    const bar = Math.max(1.5, (height * (rounds[round - 1]?.left ?? n)) / n);
    context.globalAlpha = round <= settled ? 0.9 : 0.2;
    context.fillRect(x(round) - 0.4 * slot, top + height - bar, 0.8 * slot, bar);
  }
  context.globalAlpha = 1;
}

/** Paints the cost on a log axis, because a run can cost a thousandth of the total. @param {CanvasRenderingContext2D} context @param {Plot} plot */
function paintCost(context, { box: [left, top, width, height], x, scene: { run, measured, evaluation }, look }) {
  const { everyDepthCost, rounds } = run.record;
  const shares = rounds.map(({ cost }) => cost / everyDepthCost);
  const bound = boundByRound(evaluation?.bound ?? [], run.length).map((cost) => cost / everyDepthCost);
  const [least, most] = extent([...shares, ...bound, 1]);
  const low = Math.log10(clamp(least, shares[run.length - 1] / 1000, 0.1)) - 0.1; // earlier rounds cost next to nothing
  const high = Math.log10(most) + 0.15;
  const y = (/** @type {number} */ share) => top + (height * (high - Math.max(Math.log10(share), low))) / (high - low);
  const curve = (/** @type {number[]} */ values) => values.map((share, k) => [x(k + 1), y(share)]);
  const powersInALabel = ((high - low) * LABEL * look.scale) / height;
  context.fillStyle = look.ink;
  for (const power of powersDownTo(low, powersInALabel)) {
    context.strokeStyle = power ? GRID : PALETTE.out;
    context.lineWidth = power ? 1 : 2;
    stroke(context, [[left, y(10 ** power)], [left + width, y(10 ** power)]]);
    write(context, percent(10 ** power), left - 4, y(10 ** power), { align: "right", most: left - 4 });
  }
  context.lineWidth = 2 * look.scale;
  context.strokeStyle = PALETTE.theory;
  context.setLineDash([5, 3]);
  stroke(context, curve(bound));
  context.setLineDash([]);
  if (bound.length === 1) drawMarks(context, mark("", PALETTE.theory, "dash"), 8, curve(bound));
  context.strokeStyle = PALETTE.active;
  context.globalAlpha = 0.25;
  stroke(context, curve(shares));
  context.globalAlpha = 1;
  stroke(context, curve(shares.slice(0, measured)));
  drawMarks(context, mark("", PALETTE.active, "circle"), 3.5 * look.scale, curve(shares.slice(0, measured)).slice(-1));
}

/** The bound allows for more rounds than most runs take, so the run's last round is set against its total. @param {number[]} bound @param {number} rounds */
function boundByRound(bound, rounds) {
  if (!bound.length) return [];
  const last = bound.length - 1;
  return Array.from({ length: rounds }, (_, k) => bound[k === rounds - 1 ? last : Math.min(k, last)]);
}
