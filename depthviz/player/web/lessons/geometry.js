// The geometry behind the hands-on figures. Coordinates are rounded to five decimals and scaled to whole
// numbers, so every product is exact up to a size of 400 and the counts equal the library's.

export function snap(value) {
  return Math.round(value * 1e5) / 1e5;
}

function onGrid(points) {
  return points.map((point) => point.map((value) => Math.round(value * 1e5)));
}

function side(a, b, q) {
  return Math.sign((a[0] - q[0]) * (b[1] - q[1]) - (a[1] - q[1]) * (b[0] - q[0]));
}

function closedHolds(a, b, c, q) {
  const [ab, bc, ca] = [side(a, b, q), side(b, c, q), side(c, a, q)];
  if (ab || bc || ca) return Math.min(ab, bc, ca) >= 0 || Math.max(ab, bc, ca) <= 0;
  return [0, 1].every((k) => Math.min(a[k], b[k], c[k]) <= q[k] && q[k] <= Math.max(a[k], b[k], c[k]));
}

// The triples of indices whose closed triangle holds the query.
export function trianglesHolding(points, query) {
  const [q, ...grid] = onGrid([query, ...points]);
  const found = [];
  for (let i = 0; i < grid.length; i++) {
    for (let j = i + 1; j < grid.length; j++) {
      for (let k = j + 1; k < grid.length; k++) {
        if (closedHolds(grid[i], grid[j], grid[k], q)) found.push([i, j, k]);
      }
    }
  }
  return found;
}

export function meanOf(points) {
  return [0, 1].map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);
}

export function coordinateMedian(points) {
  return [0, 1].map((k) => {
    const sorted = points.map((point) => point[k]).sort((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  });
}

export function simplicialMedian(points) {
  const counts = points.map((point) => trianglesHolding(points, point).length);
  const most = Math.max(...counts);
  return meanOf(points.filter((_, i) => counts[i] === most));
}
