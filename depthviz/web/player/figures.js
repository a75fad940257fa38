// A sample as lines and faces.

/** @import { Run } from "./run.js" */
/** @import { Figure } from "./types.js" */

const RING_STEPS = 32;
const MOST_TRIED = 100; // points, since this is done for each frame

/**
 * A volume or a pair is completed by the point that it is scored for.
 * @param {Run} run @param {number} round @param {number} index @param {number} point @returns {Figure}
 */
export function figureOf(run, round, index, point) {
  const { shape, kernelAxes } = run.record;
  const { corners: all, outlines } = run.round(round);
  const corners = all[index];
  if (outlines?.[index].lines.length) return { corners, ...outlines[index] };
  if (shape === "pair") return { corners, lines: corners.map((end) => [end, run.positions[point]]), faces: [] };
  if (shape === "kernel") {
    const rings = choices(kernelAxes, 2).map(([one, other]) => ellipse(corners[0], one, other));
    return { corners, lines: rings, faces: rings };
  }
  const vertices = shape === "volume" ? [...corners, run.positions[point]] : corners;
  return { corners, lines: choices(vertices, 2), faces: vertices.length <= 4 ? choices(vertices, 3) : [] };
}

/** The tetrahedron that stands for a round's samples. @param {Run} run @param {number} round */
export function solidOf(run, round) {
  return figureOf(run, round, run.round(round).solid ?? 0, 0);
}

/** Of a round's triangles, the one that comes nearest to holding half of the points in play. @param {Run} run @param {number} round */
export function mostTelling(run, round) {
  const { corners, entered } = run.round(round);
  const some = entered.slice(0, MOST_TRIED).map((point) => run.positions[point]);
  const unevenness = corners.map((triangle) => Math.abs(some.filter((place) => isWithin(triangle, place)).length - some.length / 2));
  return figureOf(run, round, unevenness.indexOf(Math.min(...unevenness)), 0);
}

/** Whether a triangle holds a place, in floats, which will do for choosing a picture. @param {number[][]} triangle @param {number[]} place */
function isWithin(triangle, [x, y]) {
  const turns = triangle.map(([ax, ay], k) => (ax - x) * (triangle[(k + 1) % 3][1] - y) - (ay - y) * (triangle[(k + 1) % 3][0] - x));
  return turns.every((turn) => turn >= 0) || turns.every((turn) => turn <= 0);
}

/** @param {number[]} centre @param {number[]} one A half-axis, as is `other`. @param {number[]} other */
function ellipse(centre, one, other) {
  return Array.from({ length: RING_STEPS + 1 }, (_, step) => {
    const angle = (2 * Math.PI * step) / RING_STEPS;
    return centre.map((value, k) => value + Math.cos(angle) * one[k] + Math.sin(angle) * other[k]);
  });
}

/** Every way to choose so many of the items. @template T @param {T[]} items @param {number} size @returns {T[][]} */
function choices(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => choices(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}
