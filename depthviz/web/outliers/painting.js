// Paint the marks of the plot of all rows, and say in a legend what they mean.
import { GRID, stroke, write } from "../core/axes.js";
import { depthColour, drawMarks, mark, ramp } from "../core/marks.js";
import { clamp } from "../core/numbers.js";
import { ticksFor } from "./ticks.js";

/**
 * @import { Box } from "../core/chart.js"
 * @import { Look } from "../core/dom.js"
 * @import { Mark } from "../core/marks.js"
 * @import { SentAxis, SentLegend, SentPlot } from "./types.js"
 * @typedef {{rows: Int32Array, places: Float32Array, layers: Uint8Array, shades: Uint8Array}} Arrays
 * @typedef {Omit<SentPlot, keyof Arrays> & Arrays} Plot
 * @typedef {{row: number, pixel: number[], where: string, status: number, isPicked: boolean, shade: number}} Spot
 */

// In the order of Status in app/outliers/table_view.py.
export const STATUSES = [
  mark("not judged", PALETTE.out, "square", 0.8, 0.7),
  mark("ordinary", PALETTE.active, "circle", 1, 0.6),
  mark("flagged", PALETTE.dropped, "diamond", 1.3),
  mark("you keep", PALETTE.answer, "square", 1.3),
  mark("you drop", PALETTE.out, "x", 1.4),
];
const [, ORDINARY, FLAGGED] = STATUSES.keys();
/** @type {Record<string, [name: string, outline: Mark["outline"]]>} */
const ELSEWHERE = { beyond: ["beyond the axes", "triangle"], missing: ["no value here", "cross"] };
const MANY_FLAGS = 100; // marks; more are drawn smaller, or they would bury the ordinary rows
const DENSE = 5000; // marks; among more, the ordinary ones are paler, so that the flags stand out
const SHORTEST_EDGE = 30; // pixels, of an edge that has ticks
const NAME_HEIGHT = 14; // pixels

/**
 * @param {Plot} plot @param {(places: Float32Array, start: number) => {pixel: number[], where: string}} project @returns {Spot[]}
 */
export function spotsOf({ rows, places, layers, shades, axes }, project) {
  return Array.from(rows, (row, k) => {
    const { pixel, where } = project(places, k * axes.length);
    return { row, pixel, where, status: layers[k] % STATUSES.length, isPicked: layers[k] >= STATUSES.length, shade: shades[k] };
  });
}

/** @param {SentLegend} legend @param {number} shade */
function shadeColour(legend, shade) {
  if (!legend.steps) return legend.colours[shade] ?? PALETTE.out;
  return shade < legend.steps ? depthColour(shade / (legend.steps - 1)) : PALETTE.out;
}

/** @param {Spot} spot @param {?SentLegend} legend */
function styleOf({ status, shade, where }, legend) {
  const style = { ...STATUSES[status] };
  if (legend && status === ORDINARY) Object.assign(style, { colour: shadeColour(legend, shade), opacity: 0.8 });
  if (where !== "within") Object.assign(style, { outline: ELSEWHERE[where][1], size: 1.4, opacity: 1 });
  return style;
}

/** @param {CanvasRenderingContext2D} context @param {Spot[]} spots @param {?SentLegend} legend @param {Look} look */
export function paintSpots(context, spots, legend, { ink, scale }) {
  const radius = scale * clamp(70 / Math.sqrt(spots.length), 1.5, 4);
  const areFlagsMany = spots.filter(({ status }) => status === FLAGGED).length > MANY_FLAGS;
  /** @type {Map<string, {spot: Spot, pixels: number[][]}>} */
  const batches = new Map();
  for (const spot of spots) {
    const key = `${spot.status} ${spot.where} ${spot.status === ORDINARY ? spot.shade : 0}`;
    const batch = batches.get(key) ?? { spot, pixels: [] };
    batch.pixels.push(spot.pixel);
    batches.set(key, batch);
  }
  for (const { spot, pixels } of [...batches.values()].sort((one, other) => one.spot.status - other.spot.status)) {
    const style = styleOf(spot, legend);
    const isPlain = spot.where === "within" && spot.status <= ORDINARY;
    if (isPlain && spots.length > DENSE) style.opacity /= 2;
    const least = spot.where === "within" && areFlagsMany ? 2 : 2.8;
    drawMarks(context, style, isPlain ? radius : Math.max(radius, least * scale), pixels);
  }
  const picked = spots.filter(({ isPicked }) => isPicked).map(({ pixel }) => pixel);
  const ringRadius = picked.length === 1 ? 10 : clamp(50 / Math.sqrt(picked.length), 2.5, 6);
  drawMarks(context, mark("picked", ink, "ring"), ringRadius * scale, picked);
}

/** @param {CanvasRenderingContext2D} context @param {number[]} from @param {number[]} to @param {Look} look */
export function paintExpected(context, from, to, { ink, scale }) {
  context.strokeStyle = ink;
  context.setLineDash([3, 4]);
  stroke(context, [from, to]);
  context.setLineDash([]);
  drawMarks(context, mark("", ink, "diamond"), 6 * scale, [to]);
  drawMarks(context, mark("", PALETTE.expected, "diamond"), 5 * scale, [to]);
}

/**
 * A name goes on the side where it crosses no other name or flag, or else is left out.
 * The picked row's tries first the side away from `expected`, the end of its line.
 * @param {CanvasRenderingContext2D} context @param {Spot[]} spots @param {Pick<Plot, "names" | "expected">} labels @param {Box} box @param {Look} look
 */
export function paintNames(context, spots, { names, expected }, [left, , width], { scale, paper }) {
  const named = spots.filter(({ row }) => row in names);
  const taken = named.map(({ pixel: [x, y] }) => [x - 5, x + 5, y]);
  for (const { row, isPicked, pixel: [x, y] } of named) {
    const length = context.measureText(names[row]).width;
    const isFree = (/** @type {number} */ start) =>
      start > left &&
      start + length < left + width &&
      taken.every(([from, to, at]) => Math.abs(at - y) > NAME_HEIGHT * scale || start > to || start + length < from);
    const sides = [x + 14 * scale, x - 14 * scale - length];
    const start = (isPicked && expected && expected[0] > x ? sides.toReversed() : sides).find(isFree);
    if (start === undefined) continue;
    context.save();
    Object.assign(context, { fillStyle: paper, globalAlpha: 0.85 });
    context.fillRect(start - 2, y - (NAME_HEIGHT * scale) / 2, length + 4, NAME_HEIGHT * scale);
    context.restore();
    write(context, names[row], start, y, { align: "left" });
    taken.push([start, start + length, y]);
  }
}

/**
 * The box of a 3D view. The two floor edges that are nearest and the leftmost upright one carry the ticks.
 * `pixelOf` takes one value for each axis.
 * @param {CanvasRenderingContext2D} context @param {SentAxis[]} axes @param {(values: number[]) => number[]} pixelOf
 */
export function paintBox(context, axes, pixelOf) {
  const halfway = axes.map(({ ends: [low, high] }) => low / 2 + high / 2);
  const middle = pixelOf(halfway);
  for (const [k, axis] of axes.entries()) {
    const [first, second] = axes.toSpliced(k, 1).map(({ ends }) => ends);
    const edges = second.flatMap((other) => first.map((one) => [one, other]));
    /** @type {(edge: number[], value: number) => number[]} */
    const along = (edge, value) => pixelOf(edge.toSpliced(k, 0, value));
    context.strokeStyle = GRID;
    for (const edge of edges) stroke(context, axis.ends.map((end) => along(edge, end)));
    const outwards = (/** @type {number[]} */ edge) => (k === 2 ? -along(edge, halfway[k])[0] : along(edge, halfway[k])[1]);
    const edge = (k === 2 ? edges : edges.slice(0, 2)).reduce((best, other) => (outwards(other) > outwards(best) ? other : best));
    const [from, to] = axis.ends.map((end) => along(edge, end));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length < SHORTEST_EDGE) continue;
    const normal = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
    const side = Math.sign(normal[0] * (from[0] - middle[0]) + normal[1] * (from[1] - middle[1]));
    /** @type {(pixel: number[], gap: number) => [number, number]} */
    const outside = ([x, y], gap) => [x + 1.8 * gap * side * normal[0], y + gap * side * normal[1]];
    for (const { value, label } of ticksFor(axis)(axis.ends, Math.max(2, length / 110))) write(context, label, ...outside(along(edge, value), 13));
    write(context, axis.title, ...outside(along(edge, halfway[k]), 32), { most: 160 });
  }
}

/** @param {Spot[]} spots @param {Plot} plot */
export function legendFor(spots, { legend, expected }) {
  const statuss = new Set(spots.map(({ status }) => status));
  const wheres = new Set(spots.map(({ where }) => where));
  const shades = legend && !legend.steps ? legend.names.map((name, k) => mark(name, legend.colours[k], "circle")) : [];
  return [
    ...STATUSES.filter((_, status) => statuss.has(status) && !(legend && status === ORDINARY)),
    ...(legend?.steps ? [ramp(legend.names[0], legend.names[1])] : shades),
    ...Object.entries(ELSEWHERE).filter(([where]) => wheres.has(where)).map(([, [name, outline]]) => mark(name, "currentColor", outline)),
    mark("picked", "currentColor", "ring"),
    ...(expected ? [mark("expected", PALETTE.expected, "diamond")] : []),
  ];
}
