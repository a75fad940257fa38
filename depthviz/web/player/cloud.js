// The cloud panel, in 2D or 3D. It follows the survivors, unless the visitor has zoomed.
import { logTicks, write } from "../core/axes.js";
import { Chart, nearest } from "../core/chart.js";
import { drawMarks, mark } from "../core/marks.js";
import { clamp, mix } from "../core/numbers.js";
import { turned } from "../core/orbit.js";
import { NEARLY_WHOLE, between, framed, projection, reachOf, unitsOf, viewAround, wholeView } from "./camera.js";
import { paintAnswer, paintBeyond, paintCompass, paintFigure, paintFloor, paintInset, paintName, paintPoints, paintSolid } from "./cloud-painting.js";
import { figureOf, mostTelling, solidOf } from "./figures.js";
import { ringed } from "./legends.js";
import { eased, hidesExtras, landed } from "./scene.js";
import { PHASES, USUAL_PITCH } from "./state.js";

/** @import { Box, Scales } from "../core/chart.js" */
/** @import { Look } from "../core/dom.js" */
/** @import { Project } from "./camera.js" */
/** @import { Run } from "./run.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Change, View } from "./types.js" */
/** @typedef {{view: View, reach: number[]}} Shot */

const ZOOM_ENDS = 0.4; // the view closes in during this much of the first phase
const CLOSE_UP = 0.6; // of the whole view; in a smaller one, most corners of the samples are out of sight
const PICK_REACH = 14; // pixels, as is the next
const LEAST_DRAG = 5;

/** A run's points as places, and the view that suits each round. */
class Framing {
  /** @type {Shot[]} */
  #shots = [];

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.units = unitsOf(run.record.ranges);
    this.places = run.positions.map(this.units.toPlace);
    const [low, high] = run.record.ranges;
    this.beyond = run.points.filter((point) => run.positions[point].some((value, k) => value < low[k] || value > high[k]));
    this.randomShare = this.places.filter((_, point) => !run.extras[point]);
    const view = wholeView(run.dimensions);
    this.whole = { view, reach: reachOf(this.randomShare, view, USUAL_PITCH) };
  }

  /** @param {number} round */
  #shotOf(round) {
    if (round <= 1) return this.whole;
    if (!this.#shots[round]) {
      const places = framed(this.run, round).map((point) => this.places[point]);
      const view = viewAround(places);
      this.#shots[round] = view.size > NEARLY_WHOLE ? this.whole : { view, reach: reachOf(places, view, USUAL_PITCH) };
    }
    return this.#shots[round];
  }

  /** @param {Scene} scene @returns {Shot} */
  shot({ state, round, isSummary }) {
    if (state.cloudZoom) return { view: state.cloudZoom, reach: this.whole.reach };
    if (!state.follows) return this.whole;
    const from = this.#shotOf(isSummary ? round : round - 1);
    const to = isSummary ? this.whole : this.#shotOf(round);
    const share = isSummary ? eased(state, PHASES, PHASES + 1) : eased(state, 0, ZOOM_ENDS);
    return { view: between(from.view, to.view, share), reach: from.reach.map((value, k) => mix(value, to.reach[k], share)) };
  }
}

export class Cloud {
  /** @type {?{scene: Scene, framing: Framing, shot: Shot}} */
  #shown = null;
  /** @type {number[][]} */
  #pixels = [];
  /** @type {?{from: number[], at: number[], moved: boolean}} */
  #drag = null;

  /** @param {HTMLElement} node @param {Change} change */
  constructor(node, change) {
    this.change = change;
    this.chart = new Chart(node, (context, scales, look) => this.#paint(context, scales, look));
    node.addEventListener("pointerdown", (event) => this.#pressed(event));
    node.addEventListener("pointermove", (event) => this.#moved(this.chart.pixelOf(event)));
    node.addEventListener("pointerup", (event) => this.#released(this.chart.pixelOf(event)));
    node.addEventListener("pointercancel", () => {
      this.#drag = null;
    });
    node.addEventListener("pointerleave", () => change({ hovered: null }));
    node.addEventListener("dblclick", () => change({ cloudZoom: null }));
    node.addEventListener("wheel", (event) => this.#wheeled(event), { passive: false });
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { run, state } = scene;
    const framing = this.#shown?.framing.run === run ? this.#shown.framing : new Framing(run);
    const shot = framing.shot(scene);
    const { centre, size } = shot.view;
    this.#shown = { scene, framing, shot };
    const axes = run.record.axes.map((title, k) => ({
      title,
      range: [-size, size].map((end) => framing.units.toData(centre[k] + end, k)),
      ticks: run.record.logAxes.includes(k) ? logTicks : undefined,
    }));
    this.chart.axes = run.dimensions === 2 ? axes : null;
    this.chart.draw();
    const { node } = this.chart;
    node.classList.toggle("dv-solid", run.dimensions === 3);
    node.setAttribute("aria-label", `The cloud, by ${run.record.axes.join(", ")}`);
    node.dataset.view = String([size, state.yaw].map((value) => value.toPrecision(4)));
    node.dataset.samples = String(scene.held ? 1 : landed(scene));
  }

  /** @param {CanvasRenderingContext2D} context @param {Scales} scales @param {Look} look */
  #paint(context, { box }, look) {
    if (!this.#shown) return;
    const { scene, framing, shot } = this.#shown;
    const { run, state } = scene;
    const project = projection(shot.view, box, { ...state, reach: shot.reach });
    const toPixel = (/** @type {number[]} */ position) => project(framing.units.toPlace(position));
    const isHidden = hiddenPoints(scene);
    const pixels = framing.places.map((place, point) => (isHidden(point) ? [NaN, NaN, 0] : project(place)));
    const radius = markRadius(pixels, box) * look.scale * (run.record.isScan ? 0.7 : 1);
    this.#pixels = pixels;
    if (run.dimensions === 3) paintFloor(context, shot.view, project);
    const pile = () => paintPile(context, scene, toPixel, { width: look.scale, size: shot.view.size });
    const isSmall = run.record.shape === "kernel"; // so dense points would hide it
    const isCloseUp = run.dimensions === 2 && run.record.shape === "simplex" && shot.view.size < CLOSE_UP;
    const showsOne = isCloseUp && landed(scene) > 0 && !scene.thrown && scene.phase > 0;
    const points = () => paintPoints(context, scene, pixels, { radius, dropping: eased(state, 2, 3) });
    if (showsOne) paintTelling(context, scene, toPixel, box, look);
    else if (!isSmall && !scene.held) pile();
    if (scene.held) paintSolid(context, scene, { pixels, toPixel, radius, paintOthers: points }, look);
    else points();
    if (isSmall) pile();
    paintNewest(context, scene, toPixel, 2.5 * look.scale);
    paintAnswer(context, scene, pixels, radius, look);
    if (run.record.mean && scene.isSummary) drawMarks(context, mark("", look.ink, "cross"), 6 * look.scale, [toPixel(run.record.mean)]);
    paintSingledOut(context, scene, pixels, box, look);
    if (run.dimensions === 3) paintCompass(context, run.record.axes, project, box, look);
    if (shot.view.size < NEARLY_WHOLE) this.#paintInset(context, box, look);
    else paintBeyond(context, run, framing.beyond.map((point) => ({ point, pixel: pixels[point] })), box, look);
    if (this.#drag?.moved && run.dimensions === 2) {
      const { from, at } = this.#drag;
      context.strokeStyle = look.ink;
      context.lineWidth = 1;
      context.strokeRect(from[0], from[1], at[0] - from[0], at[1] - from[1]);
    }
  }

  /** @param {CanvasRenderingContext2D} context @param {Box} outer @param {Look} look */
  #paintInset(context, [left, top, width, height], look) {
    if (!this.#shown) return;
    const { scene, framing, shot } = this.#shown;
    /** @type {Box} */
    const box = [left + 0.74 * width - 1, top + 0.74 * height - 1, 0.26 * width, 0.26 * height];
    const project = projection(framing.whole.view, box, { ...scene.state, reach: framing.whole.reach });
    const toPixel = (/** @type {number[]} */ position) => project(framing.units.toPlace(position));
    const paintSamples = () => {
      if (scene.held) paintFigure(context, solidOf(scene.run, scene.round), toPixel, { face: 0.2, edge: 1, width: 1 });
      else paintPile(context, scene, toPixel, { width: 0.6, size: 1 });
      paintNewest(context, scene, toPixel, 1);
    };
    paintInset(context, box, { places: framing.randomShare, project, view: shot.view, paintSamples }, look);
  }

  /** @param {PointerEvent} event */
  #pressed(event) {
    const at = this.chart.pixelOf(event);
    this.#drag = { from: at, at, moved: false };
    this.chart.node.setPointerCapture(event.pointerId);
  }

  /** @param {number[]} at */
  #moved(at) {
    const drag = this.#drag;
    if (!drag || !this.#shown) return this.change({ hovered: nearest(this.#pixels, at, PICK_REACH) });
    const { run, state } = this.#shown.scene;
    const step = at.map((value, k) => value - drag.at[k]);
    drag.moved ||= Math.hypot(at[0] - drag.from[0], at[1] - drag.from[1]) > LEAST_DRAG;
    drag.at = at;
    if (run.dimensions === 3) this.change(turned(state, step));
    else this.chart.draw();
  }

  /** @param {number[]} at */
  #released(at) {
    const drag = this.#drag;
    this.#drag = null;
    if (!drag || !this.#shown) return;
    if (!drag.moved) return this.change({ picked: nearest(this.#pixels, at, PICK_REACH) });
    if (this.#shown.scene.run.dimensions === 3) return;
    const [from, to] = [drag.from, at].map(this.chart.scales().data).map(this.#shown.framing.units.toPlace);
    const centre = from.map((value, k) => (value + to[k]) / 2);
    const size = Math.max(...from.map((value, k) => Math.abs(value - to[k]) / 2), 1e-9);
    this.change({ cloudZoom: { centre, size } });
  }

  /** @param {WheelEvent} event */
  #wheeled(event) {
    if (this.#shown?.scene.run.dimensions !== 3) return;
    event.preventDefault();
    const { centre, size } = this.#shown.shot.view;
    this.change({ cloudZoom: { centre, size: clamp(size * 1.15 ** Math.sign(event.deltaY), 1e-6, 3) } });
  }
}

/** @param {Scene} scene */
function hiddenPoints(scene) {
  const { run, round, isSummary, subject, champions, state } = scene;
  const hides = hidesExtras(scene);
  const shown = [subject, state.hovered, ...champions];
  return (/** @type {number} */ point) => hides && run.extras[point] === 1 && !shown.includes(point) && !(isSummary && run.isAccepted(point, round));
}

/** The fewer points are in sight, the larger each. @param {number[][]} pixels @param {Box} box */
function markRadius(pixels, [left, top, width, height]) {
  const inSight = pixels.filter((pixel) => pixel[0] > left && pixel[0] < left + width && pixel[1] > top && pixel[1] < top + height);
  return clamp((0.036 * Math.min(width, height)) / inSight.length ** 0.25, 1.4, 5);
}

/**
 * The samples that have landed. They fade once the intervals move. Under a zoom their faces would only tint the view.
 * @param {CanvasRenderingContext2D} context @param {Scene} scene @param {Project} toPixel
 * @param {{width: number, size: number}} options Of a line, and of the view.
 */
function paintPile(context, scene, toPixel, { width, size }) {
  const { run, round, thrown, subject, state } = scene;
  const strength = mix(1, 0.55, eased(state, 1, 1.6));
  const face = 0.05 * strength * clamp(size, 0.35, 1);
  for (let index = 0; index < landed(scene); index++) {
    paintFigure(context, figureOf(run, thrown?.round ?? round, index, subject), toPixel, { face, edge: 0.55 * strength, width });
  }
}

/**
 * In a close-up a pile of triangles is only stray lines. So one is shaded, and the inset has them all.
 * @param {CanvasRenderingContext2D} context @param {Scene} scene @param {Project} toPixel @param {Box} box @param {Look} look
 */
function paintTelling(context, { run, round }, toPixel, [left, top, width], look) {
  paintFigure(context, mostTelling(run, round), toPixel, { face: 0.18, edge: 1, width: 2 * look.scale, dotted: true });
  const words = "One of the triangles: it holds the points in the shade.";
  context.fillStyle = look.ink;
  write(context, words, left + 6, top + 5, { align: "left", baseline: "top", most: width - 12 });
}

/** The sample that has just landed. @param {CanvasRenderingContext2D} context @param {Scene} scene @param {Project} toPixel @param {number} width */
function paintNewest(context, scene, toPixel, width) {
  const { run, round, thrown, phase, subject } = scene;
  if (!landed(scene) || (!thrown && phase > 0)) return;
  const figure = figureOf(run, thrown?.round ?? round, landed(scene) - 1, subject);
  paintFigure(context, figure, toPixel, { face: 0.16, edge: 1, width, dotted: true });
}

/** Crowns, rings and names. @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number[][]} pixels @param {Box} box @param {Look} look */
function paintSingledOut(context, scene, pixels, box, look) {
  const { run, state, styles, champions, subject, isSummary } = scene;
  const rings = [ringed(scene), state.hovered].filter((point) => point !== null);
  const isTheAnswer = run.record.question === "median" || run.groups.filter((group) => group === 0).length === 1;
  const named = [isSummary && (isTheAnswer || state.picked !== null) ? subject : null, state.hovered].filter((point) => point !== null);
  drawMarks(context, styles.champion, 4.5 * look.scale, champions.map((point) => pixels[point]));
  drawMarks(context, mark("", look.ink, "ring"), 7 * look.scale, rings.map((point) => pixels[point]));
  for (const point of named) paintName(context, run.name(point), pixels[point], box, look);
}
