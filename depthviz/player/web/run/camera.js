// Where the cloud panel looks. Places are in units of the whole cloud, which spans -1 to 1 on each axis.

/** @typedef {{centre: number[], size: number}} View `size` is the half-width that is shown. */

const FEWEST_FRAMED = 12;

export function toUnit([low, high]) {
  const half = low.map((end, k) => high[k] / 2 - end / 2 || Math.abs(end) || 1);
  const middle = low.map((end, k) => end / 2 + high[k] / 2);
  return { of: (point) => point.map((value, k) => (value - middle[k]) / half[k]), back: (value, k) => middle[k] + value * half[k] };
}

export function wholeView(dimensions) {
  return { centre: Array(dimensions).fill(0), size: 1.06 };
}

// The points that the view keeps in sight: those of the latest round that had enough for a picture, and the answer.
export function framed(run, number) {
  let round = number;
  while (round > 0 && run.round(round).entered.length < FEWEST_FRAMED) round--;
  if (run.groupCount && run.isOver(number)) return run.all;
  return [...run.round(round).entered, ...run.all.filter((i) => run.isAccepted(i, number))];
}

/** @returns {View} */
export function viewAround(places) {
  const ends = places[0].map((_, k) => {
    const values = places.map((place) => Math.max(-1, Math.min(1, place[k])));
    return [Math.min(...values), Math.max(...values)];
  });
  const size = 1.15 * Math.max(...ends.map(([low, high]) => (high - low) / 2));
  return size > 0.85 || size < 1e-9 ? wholeView(ends.length) : { centre: ends.map(([low, high]) => (low + high) / 2), size };
}

// The centre moves in step with the size, so that a zoom seems to go straight in.
export function between(from, to, share) {
  const size = from.size * (to.size / from.size) ** share;
  const moved = Math.abs(to.size - from.size) > 1e-3 * size ? (size - from.size) / (to.size - from.size) : share;
  return { size, centre: from.centre.map((value, k) => value + (to.centre[k] - value) * moved) };
}

// From a place to [x, y, nearness] in a box of pixels. Nearness runs from about -1 to 1, and is 0 in a flat cloud.
export function projection({ centre, size }, [left, top, width, height], { yaw, pitch, reach }) {
  const [x0, y0] = [left + width / 2, top + height / 2];
  if (centre.length === 2) return ([x, y]) => [x0 + ((x - centre[0]) / size) * (width / 2), y0 - ((y - centre[1]) / size) * (height / 2), 0];
  const [cos, sin, level, tilt] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  const scale = Math.min(width / reach[0], height / reach[1]) / 2;
  return (place) => {
    const [x, y, z] = [(place[0] - centre[0]) / size, (place[1] - centre[1]) / size, (place[2] - centre[2]) / size];
    const away = x * sin + y * cos;
    return [x0 + (x * cos - y * sin) * scale, y0 - (z * level + away * tilt) * scale, z * tilt - away * level];
  };
}

// How far, across and up, nearly all of these places can reach on the screen while the cloud turns.
export function reachOf(places, { centre, size }, pitch) {
  const offsets = places.map((place) => place.map((value, k) => Math.min(1, Math.abs(value - centre[k]) / size)));
  const most = (values) => Math.max(0.3, values.sort((a, b) => a - b)[Math.floor(0.99 * values.length)]);
  const radii = offsets.map(([x, y]) => Math.hypot(x, y));
  return [most([...radii]), most(offsets.map(([, , z], i) => z * Math.cos(pitch) + radii[i] * Math.abs(Math.sin(pitch))))];
}
