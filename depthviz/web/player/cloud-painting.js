// The parts of the cloud panel's picture. Sizes and opacities here were chosen by eye.
import { GRID, fill, stroke, write } from "../core/axes.js";
import { drawMarks, mark } from "../core/marks.js";
import { clamp, short } from "../core/numbers.js";
import { solidOf } from "./figures.js";

/** @import { Box } from "../core/chart.js" */
/** @import { Look } from "../core/dom.js" */
/** @import { Project } from "./camera.js" */
/** @import { Run } from "./run.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Figure, View } from "./types.js" */

const MOST_IN_INSET = 900;
const MOST_NAMED = 4;
// In 3D, nearer points are larger and stronger.
const NEARNESS = [
  { from: -Infinity, to: -0.2, size: 0.78, opacity: 0.55 },
  { from: -0.2, to: 0.2, size: 1, opacity: 0.85 },
  { from: 0.2, to: Infinity, size: 1.22, opacity: 1 },
];

/**
 * Paints the points. `dropping` is how far the third phase has come. The answer is left to `paintAnswer`, so that nothing covers it.
 * @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number[][]} pixels @param {{radius: number, dropping: number}} sizes
 */
export function paintPoints(context, { run, layers, styles, thrown, held }, pixels, { radius, dropping }) {
  for (const [style, points] of layers) {
    if (style === styles.accepted) continue;
    const spots = points.map((point) => pixels[point]);
    const size = style === styles.dropped ? radius * (1.7 - 0.7 * dropping) : radius;
    const isBackdrop = thrown ? run.record.hasHits && style !== styles.hit : held && style !== styles.dropped;
    context.globalAlpha = isBackdrop ? 0.6 : 1;
    if (run.dimensions === 2) drawMarks(context, style, size, spots);
    for (const band of run.dimensions === 3 ? NEARNESS : []) {
      const inBand = spots.filter((pixel) => pixel[2] >= band.from && pixel[2] < band.to);
      drawMarks(context, { ...style, opacity: style.opacity * band.opacity }, size * band.size, inBand);
    }
  }
  context.globalAlpha = 1;
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number[][]} pixels @param {number} radius @param {Look} look */
export function paintAnswer(context, { layers, styles: { accepted } }, pixels, radius, { paper, scale }) {
  const spots = (layers.get(accepted) ?? []).map((point) => pixels[point]);
  const isLarge = accepted.size > 1.5;
  const size = isLarge ? Math.max(radius, 4.2 * scale) : radius;
  if (isLarge) drawMarks(context, { ...accepted, colour: paper }, 1.35 * size, spots);
  drawMarks(context, accepted, size, spots);
}

/**
 * Paints a sample, with its faces from the back, each a little darker, so that a tetrahedron looks solid.
 * @param {CanvasRenderingContext2D} context @param {Figure} figure @param {Project} toPixel From the data's units.
 * @param {{face: number, edge: number, width: number, dotted?: boolean}} strength Opacities, and a line's width.
 */
export function paintFigure(context, { lines, faces, corners }, toPixel, { face, edge, width, dotted }) {
  context.strokeStyle = PALETTE.sample;
  context.fillStyle = PALETTE.sample;
  const nearness = (/** @type {number[][]} */ pixels) => pixels.reduce((sum, pixel) => sum + pixel[2], 0);
  const backToFront = faces.map((polygon) => polygon.map(toPixel)).sort((a, b) => nearness(a) - nearness(b));
  for (const [k, pixels] of backToFront.entries()) {
    context.globalAlpha = (face * (k + 1)) / backToFront.length;
    fill(context, pixels);
  }
  context.globalAlpha = edge;
  context.lineWidth = width;
  for (const line of lines) stroke(context, line.map(toPixel));
  if (dotted) drawMarks(context, mark("", PALETTE.sample, "circle"), 1.7 * width, corners.map(toPixel));
  context.globalAlpha = 1;
}

/**
 * One tetrahedron, with the points that it holds lit. Points before and behind it overlap it too, so only the light tells.
 * @param {CanvasRenderingContext2D} context @param {Scene} scene
 * @param {{pixels: number[][], toPixel: Project, radius: number, paintOthers: () => void}} picture @param {Look} look
 */
export function paintSolid(context, { run, round, held, styles, layers }, { pixels, toPixel, radius, paintOthers }, { ink, paper, scale }) {
  const solid = solidOf(run, round);
  const lit = (held ?? []).map((point) => pixels[point]);
  const size = Math.max(radius, 2.2 * scale);
  paintFigure(context, solid, toPixel, { face: 0.16, edge: 0, width: 1 });
  paintOthers();
  paintFigure(context, { ...solid, faces: [] }, toPixel, { face: 0, edge: 1, width: 2.5 * scale });
  drawMarks(context, { ...styles.held, colour: ink }, size + 0.6 * scale, lit);
  drawMarks(context, styles.held, size, lit);
  const dropped = (layers.get(styles.dropped) ?? []).filter((point) => run.round(round).held[point]);
  drawMarks(context, { ...styles.dropped, colour: paper }, size, dropped.map((point) => pixels[point]));
}

/** A floor under a 3D view. @param {CanvasRenderingContext2D} context @param {View} view @param {Project} project */
export function paintFloor(context, { centre, size }, project) {
  const at = (/** @type {number[]} */ ...offsets) => project(centre.map((value, k) => value + offsets[k] * size));
  context.strokeStyle = GRID;
  context.lineWidth = 1;
  for (const step of [-0.8, -0.4, 0, 0.4, 0.8]) {
    stroke(context, [at(step, -0.8, -0.7), at(step, 0.8, -0.7)]);
    stroke(context, [at(-0.8, step, -0.7), at(0.8, step, -0.7)]);
  }
}

/** The three axes' directions, in a corner. @param {CanvasRenderingContext2D} context @param {string[]} axes @param {Project} project @param {Box} box @param {Look} look */
export function paintCompass(context, axes, project, [left, top, , height], { ink, scale }) {
  const origin = project([0, 0, 0]);
  const corner = [left + 42 * scale, top + height - 30 * scale];
  const ways = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(project).map(([x, y]) => [x - origin[0], y - origin[1]]);
  const longest = Math.max(...ways.map((way) => Math.hypot(...way)));
  context.strokeStyle = PALETTE.out;
  context.fillStyle = ink;
  context.lineWidth = 1;
  for (const [k, way] of ways.entries()) {
    const tip = (/** @type {number} */ length) => corner.map((value, j) => value + (way[j] / longest) * length * scale);
    const [x, y] = tip(32);
    stroke(context, [corner, tip(24)]);
    write(context, axes[k], x, y, { align: way[0] > 0.2 * longest ? "left" : "center", most: 90 * scale });
  }
}

/**
 * The whole cloud, small, with a frame around what the large picture shows.
 * @param {CanvasRenderingContext2D} context @param {Box} box
 * @param {{places: number[][], project: Project, view: View, paintSamples: () => void}} content @param {Look} look
 */
export function paintInset(context, box, { places, project, view, paintSamples }, { ink, paper }) {
  const [left, top, width, height] = box;
  context.save();
  context.fillStyle = paper;
  context.strokeStyle = PALETTE.out;
  context.lineWidth = 1;
  context.beginPath();
  context.rect(...box);
  context.fill();
  context.stroke();
  context.clip();
  paintSamples();
  context.fillStyle = PALETTE.out;
  for (let i = 0; i < places.length; i += Math.ceil(places.length / MOST_IN_INSET)) {
    const [x, y] = project(places[i]);
    context.fillRect(x, y, 1, 1);
  }
  const [x, y] = project(view.centre);
  const [across, up] = [width, height].map((side) => Math.max(2.5, (view.size * side) / 2));
  context.strokeStyle = ink;
  context.fillStyle = ink;
  context.lineWidth = 1.5;
  context.strokeRect(x - across, y - up, 2 * across, 2 * up);
  write(context, "whole cloud", left + 4, top + 3, { align: "left", baseline: "top", most: width - 8 });
  context.restore();
}

/** A name beside a point, on the side with more room. @param {CanvasRenderingContext2D} context @param {string} text @param {number[]} pixel @param {Box} box @param {Look} look */
export function paintName(context, text, [x, y], [left, , width], { ink, paper, scale, font }) {
  const way = x < left + width / 2 ? 1 : -1;
  context.save();
  context.font = `600 ${13 * scale}px ${font}`;
  context.strokeStyle = paper;
  context.fillStyle = ink;
  context.lineWidth = 6;
  context.textAlign = way > 0 ? "left" : "right";
  context.textBaseline = "middle";
  context.strokeText(text, x + way * 20 * scale, y);
  context.fillText(text, x + way * 20 * scale, y);
  context.restore();
}

/**
 * The rows that the axes stop short of, as open triangles at the frame. The first few say where they really are.
 * @param {CanvasRenderingContext2D} context @param {Run} run @param {{point: number, pixel: number[]}[]} rows @param {Box} box @param {Look} look
 */
export function paintBeyond(context, run, rows, box, look) {
  const [left, top, width, height] = box;
  const inset = 10 * look.scale;
  /** @type {number[]} */
  const namedAt = [];
  for (const { point, pixel } of rows) {
    const at = [clamp(pixel[0], left + inset, left + width - inset), clamp(pixel[1], top + inset, top + height - inset)];
    if (Number.isNaN(pixel[0]) || (at[0] === pixel[0] && at[1] === pixel[1])) continue;
    drawMarks(context, mark("", look.ink, "triangle"), 5 * look.scale, [at]);
    if (namedAt.length >= MOST_NAMED || namedAt.some((y) => Math.abs(y - at[1]) < 2 * inset)) continue;
    namedAt.push(at[1]);
    const values = run.valuesOf(point).map((value) => short(value, 4));
    paintName(context, `${run.name(point)} is at (${values.join(", ")})`, at, box, look);
  }
}
