// The geometry behind the hands-on figures. Coordinates are rounded to five decimals and scaled to whole
// numbers, so every product is exact up to a size of 400 and the counts equal the library's.

const GRID = 1e5;
const AXES = [0, 1];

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
  const middle = (points.length - 1) / 2;
  return AXES.map((k) => {
    const sorted = points.map((point) => point[k]).sort((a, b) => a - b);
    return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  });
}

/** The deepest point, or the mean of those that tie. @param {number[][]} points */
export function simplicialMedian(points) {
  const counts = points.map((point) => trianglesHolding(points, point).length);
  const most = Math.max(...counts);
  return meanOf(points.filter((_, i) => counts[i] === most));
}
