// Paint the marks of the plot of all rows, and say in a legend what they mean.
import { GRID, stroke, write } from "../core/axes.js";
import { depthColour, drawMarks, mark, ramp } from "../core/marks.js";
import { clamp } from "../core/numbers.js";
import { ticksFor } from "./ticks.js";

// In the order of FATES in app/outliers/judged_table.py.
const FATES = [
  mark("not judged", PALETTE.out, "square", 0.8, 0.7),
  mark("ordinary", PALETTE.active, "circle", 1, 0.6),
  mark("flagged", PALETTE.dropped, "diamond", 1.3),
  mark("you keep", PALETTE.answer, "square", 1.3),
  mark("you drop", PALETTE.out, "x", 1.4),
];
const [, ORDINARY, FLAGGED] = FATES.keys();
const ELSEWHERE = { beyond: ["beyond the axes", "triangle"], missing: ["no value here", "cross"] };
const MANY_FLAGS = 100; // marks; more are drawn small and beneath the ordinary rows, which they would bury
const SHORTEST_EDGE = 30; // pixels, of an edge that has ticks
const NAME_HEIGHT = 14; // pixels

/** @typedef {{row: number, pixel: number[], where: string, fate: number, isPicked: boolean, shade: number}} Spot */

export function spotsOf({ rows, places, layers, shades, axes }, project) {
  return Array.from(rows, (row, k) => {
    const { pixel, where } = project(places, k * axes.length);
    return { row, pixel, where, fate: layers[k] % FATES.length, isPicked: layers[k] >= FATES.length, shade: shades[k] };
  });
}

function shadeColour(legend, shade) {
  if (legend.colours) return legend.colours[shade] ?? PALETTE.out;
  return shade < legend.steps ? depthColour(shade / (legend.steps - 1)) : PALETTE.out;
}

function styleOf({ fate, shade, where }, legend) {
  const style = { ...FATES[fate] };
  if (legend && fate === ORDINARY) Object.assign(style, { colour: shadeColour(legend, shade), opacity: 0.8 });
  if (where !== "within") Object.assign(style, { outline: ELSEWHERE[where][1], size: 1.4, opacity: 1 });
  return style;
}

export function paintSpots(context, spots, legend, { ink, scale }) {
  const radius = scale * clamp(70 / Math.sqrt(spots.length), 1.5, 4);
  const areFlagsMany = spots.filter(({ fate }) => fate === FLAGGED).length > MANY_FLAGS;
  const batches = new Map();
  for (const spot of spots) {
    const key = `${spot.fate} ${spot.where} ${spot.fate === ORDINARY ? spot.shade : 0}`;
    if (!batches.has(key)) batches.set(key, { spot, pixels: [] });
    batches.get(key).pixels.push(spot.pixel);
  }
  const height = ({ spot }) => (areFlagsMany && spot.fate === FLAGGED ? -1 : spot.fate);
  for (const { spot, pixels } of [...batches.values()].sort((one, other) => height(one) - height(other))) {
    const standsOut = spot.where !== "within" || (spot.fate > ORDINARY && !areFlagsMany);
    drawMarks(context, styleOf(spot, legend), standsOut ? Math.max(radius, 2.8 * scale) : radius, pixels);
  }
  const picked = spots.filter(({ isPicked }) => isPicked).map(({ pixel }) => pixel);
  const ringRadius = picked.length === 1 ? 10 : clamp(50 / Math.sqrt(picked.length), 2.5, 6);
  drawMarks(context, mark("picked", ink, "ring"), ringRadius * scale, picked);
}

export function paintExpected(context, from, to, { ink, scale }) {
  context.strokeStyle = ink;
  context.setLineDash([3, 4]);
  stroke(context, [from, to]);
  context.setLineDash([]);
  drawMarks(context, mark("", ink, "diamond"), 6 * scale, [to]);
  drawMarks(context, mark("", PALETTE.expected, "diamond"), 5 * scale, [to]);
}

// A name goes on the side where it crosses no other name or flag, or else is left out.
export function paintNames(context, spots, names, [left, , width], { scale }) {
  const named = spots.filter(({ row }) => row in names);
  const taken = named.map(({ pixel: [x, y] }) => [x - 5, x + 5, y]);
  for (const { row, pixel: [x, y] } of named) {
    const length = context.measureText(names[row]).width;
    const isFree = (start) =>
      start > left &&
      start + length < left + width &&
      taken.every(([from, to, at]) => Math.abs(at - y) > NAME_HEIGHT * scale || start > to || start + length < from);
    const start = [x + 14 * scale, x - 14 * scale - length].find(isFree);
    if (start === undefined) continue;
    write(context, names[row], start, y, { align: "left" });
    taken.push([start, start + length, y]);
  }
}

// The box of a 3D view. The two floor edges that are nearest and the leftmost upright one carry the ticks.
// `pixelOf` takes one value for each axis.
export function paintBox(context, axes, pixelOf) {
  const halfway = axes.map(({ ends: [low, high] }) => low / 2 + high / 2);
  const middle = pixelOf(halfway);
  for (const [k, axis] of axes.entries()) {
    const [first, second] = axes.toSpliced(k, 1).map(({ ends }) => ends);
    const edges = second.flatMap((other) => first.map((one) => [one, other]));
    const along = (edge, value) => pixelOf(edge.toSpliced(k, 0, value));
    context.strokeStyle = GRID;
    for (const edge of edges) stroke(context, axis.ends.map((end) => along(edge, end)));
    const outwards = (edge) => (k === 2 ? -along(edge, halfway[k])[0] : along(edge, halfway[k])[1]);
    const edge = (k === 2 ? edges : edges.slice(0, 2)).reduce((best, own) => (outwards(own) > outwards(best) ? own : best));
    const [from, to] = axis.ends.map((end) => along(edge, end));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length < SHORTEST_EDGE) continue;
    const normal = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
    const side = Math.sign(normal[0] * (from[0] - middle[0]) + normal[1] * (from[1] - middle[1]));
    const outside = ([x, y], gap) => [x + 1.8 * gap * side * normal[0], y + gap * side * normal[1]];
    for (const { value, label } of ticksFor(axis)(axis.ends, Math.max(2, length / 110))) write(context, label, ...outside(along(edge, value), 13));
    write(context, axis.title, ...outside(along(edge, halfway[k]), 32), { most: 160 });
  }
}

export function legendFor(spots, { legend, expected }) {
  const fates = new Set(spots.map(({ fate }) => fate));
  const wheres = new Set(spots.map(({ where }) => where));
  const shades = legend?.colours ? legend.names.map((name, k) => mark(name, legend.colours[k], "circle")) : [];
  return [
    ...FATES.filter((_, fate) => fates.has(fate) && !(legend && fate === ORDINARY)),
    ...(legend?.steps ? [ramp(...legend.names)] : shades),
    ...Object.entries(ELSEWHERE).filter(([where]) => wheres.has(where)).map(([, [name, outline]]) => mark(name, "currentColor", outline)),
    mark("picked", "currentColor", "ring"),
    ...(expected ? [mark("expected", PALETTE.expected, "diamond")] : []),
  ];
}
