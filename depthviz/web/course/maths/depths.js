// The depths and centres behind the lessons. Coordinates are rounded to five decimals and scaled to whole
// numbers, so every product is exact up to a size of 400 and the counts equal the library's.
import { median } from "../../core/numbers.js";

const GRID = 1e5;
const AXES = [0, 1];
const SLACK = 1e-12; // so that rounding does not cut away a region that is a segment or a point
const FLAT = 1e-10; // the area that the slack can give such a region

/** @param {number} value */
export function snap(value) {
  return Math.round(value * GRID) / GRID;
}

/** @param {number[]} point */
function onGrid(point) {
  return point.map((value) => Math.round(value * GRID));
}

/** 1 if the query lies left of the line from a to b, -1 if right, and 0 if on it. @type {(...points: number[][]) => number} */
function side(a, b, query) {
  return Math.sign((a[0] - query[0]) * (b[1] - query[1]) - (a[1] - query[1]) * (b[0] - query[0]));
}

/** @type {(...points: number[][]) => boolean} */
function closedHolds(a, b, c, query) {
  const sides = [side(a, b, query), side(b, c, query), side(c, a, query)];
  const areAllOnOneLine = sides.every((sign) => sign === 0);
  if (!areAllOnOneLine) return Math.min(...sides) >= 0 || Math.max(...sides) <= 0;
  return AXES.every((k) => Math.min(a[k], b[k], c[k]) <= query[k] && query[k] <= Math.max(a[k], b[k], c[k]));
}

/** The triples of indices whose closed triangle holds the query. @param {number[][]} points @param {number[]} query */
export function trianglesHolding(points, query) {
  const corners = points.map(onGrid);
  const target = onGrid(query);
  const found = [];
  for (let i = 0; i < corners.length; i++) {
    for (let j = i + 1; j < corners.length; j++) {
      for (let k = j + 1; k < corners.length; k++) {
        if (closedHolds(corners[i], corners[j], corners[k], target)) found.push([i, j, k]);
      }
    }
  }
  return found;
}

/** @param {number[][]} points */
export function meanOf(points) {
  return AXES.map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);
}

/** @param {number[][]} points */
export function coordinateMedian(points) {
  return AXES.map((k) => median(points.map((point) => point[k])));
}

/**
 * For each point that is not at the query, how many lie up to half a turn anticlockwise of it, itself included.
 * Points in one direction are taken in their order. @param {number[][]} points @param {number[]} query
 */
function halfTurnCounts(points, query) {
  const [qx, qy] = onGrid(query);
  const spokes = points.map(onGrid).map(([x, y]) => [x - qx, y - qy]).filter(([x, y]) => x || y);
  return spokes.map(([x, y], i) => {
    let count = 0;
    for (let j = 0; j < spokes.length; j++) {
      const cross = x * spokes[j][1] - y * spokes[j][0];
      if (cross > 0 || (cross === 0 && j >= i && x * spokes[j][0] + y * spokes[j][1] > 0)) count++;
    }
    return count;
  });
}

/** Tukey depth, in points: all but those of the fullest open halfplane. @param {number[][]} points @param {number[]} query */
export function tukeyCount(points, query) {
  return points.length - Math.max(0, ...halfTurnCounts(points, query));
}

/** The deepest point, or the mean of those that tie. A triangle misses a point if its corners lie within half a turn. @param {number[][]} points */
export function simplicialMedian(points) {
  const misses = points.map((point) => halfTurnCounts(points, point).reduce((sum, count) => sum + ((count - 1) * (count - 2)) / 2, 0));
  const fewest = Math.min(...misses);
  return meanOf(points.filter((_, i) => misses[i] === fewest));
}

/**
 * The closed halfplane through the query with the fewest points: their number, and the angle of its normal.
 * @param {number[][]} points @param {number[]} query
 */
export function emptiestSide(points, query) {
  const [qx, qy] = onGrid(query);
  const spokes = points.map(onGrid).map(([x, y]) => [x - qx, y - qy]);
  let best = { count: points.length, angle: 0 };
  for (const [x, y] of spokes.filter((spoke) => spoke[0] || spoke[1])) {
    // Take the line along this spoke, and turn it anticlockwise until just before it meets another point.
    const turns = spokes.map(([u, v]) => [x * v - y * u, x * u + y * v]);
    const room = Math.min(...turns.map(([cross, dot]) => (cross ? Math.atan2(Math.abs(cross), dot * Math.sign(cross)) : Math.PI)));
    for (const way of [1, -1]) {
      const count = turns.filter(([cross, dot]) => (cross ? way * cross > 0 : way * dot <= 0)).length;
      if (count < best.count) best = { count, angle: Math.atan2(y, x) + room / 2 + (way * Math.PI) / 2 };
    }
  }
  return best;
}

/** The centroid of the deepest region. Its lines are chosen exactly, and cut in floating point. @param {number[][]} points */
export function tukeyMedian(points) {
  const corners = points.map(onGrid);
  const lines = corners.flatMap((a, i) =>
    corners.flatMap((b, j) => {
      if (a[0] === b[0] && a[1] === b[1]) return [];
      return [{ from: points[i], to: points[j], beyond: corners.reduce((count, point) => count + Number(side(a, b, point) < 0), 0) }];
    }),
  );
  const [xs, ys] = AXES.map((k) => points.map((point) => point[k]).sort((a, b) => a - b));
  const [left, right, bottom, top] = [xs[0], xs[xs.length - 1], ys[0], ys[ys.length - 1]];
  let deepest = [[left, bottom], [right, bottom], [right, top], [left, top]];
  for (let beyond = 0; beyond < points.length; beyond++) {
    // Upright and level lines close the ends of a region that lies along one line.
    const [x, y, X, Y] = [xs[beyond], ys[beyond], xs[xs.length - 1 - beyond], ys[ys.length - 1 - beyond]];
    const box = [[[0, y], [1, y]], [[X, 0], [X, 1]], [[1, Y], [0, Y]], [[x, 1], [x, 0]]];
    const cuts = [...box, ...lines.filter((line) => line.beyond === beyond).map(({ from, to }) => [from, to])];
    const region = cuts.reduce((shape, [from, to]) => leftPart(shape, from, to), deepest);
    if (!region.length) break;
    deepest = region;
  }
  return centroidOf(deepest);
}

/** What a convex polygon has on and to the left of a line. @param {number[][]} shape @param {number[]} from @param {number[]} to */
export function leftPart(shape, from, to) {
  const heights = shape.map(([x, y]) => (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]) + SLACK);
  if (heights.every((height) => height >= 0)) return shape;
  return shape.flatMap((corner, k) => {
    const next = (k + 1) % shape.length;
    const kept = heights[k] >= 0 ? [corner] : [];
    if (heights[k] >= 0 === heights[next] >= 0) return kept;
    const share = heights[k] / (heights[k] - heights[next]);
    return [...kept, corner.map((value, axis) => value + share * (shape[next][axis] - value))];
  });
}

/** @param {number[][]} shape */
function centroidOf(shape) {
  const [origin] = shape;
  const spokes = shape.map((corner) => corner.map((value, k) => value - origin[k]));
  const triangles = spokes.map((a, k) => {
    const b = spokes[(k + 1) % spokes.length];
    return { area: a[0] * b[1] - a[1] * b[0], centre: AXES.map((axis) => (a[axis] + b[axis]) / 3) };
  });
  const total = triangles.reduce((sum, { area }) => sum + area, 0);
  if (total < FLAT) return AXES.map((k) => (Math.min(...shape.map((corner) => corner[k])) + Math.max(...shape.map((corner) => corner[k]))) / 2);
  return AXES.map((k) => origin[k] + triangles.reduce((sum, { area, centre }) => sum + area * centre[k], 0) / total);
}
