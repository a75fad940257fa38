// Where the cloud panel looks. Places are in units of the whole cloud, which spans -1 to 1 on each axis.
import { clamp, extent, mix } from "../core/numbers.js";
import { matrixOf } from "../core/orbit.js";

/** @import { Box } from "../core/chart.js" */
/** @import { Run } from "./run.js" */
/** @import { View } from "./types.js" */
/** @typedef {(place: number[]) => number[]} Project To x, y and nearness. Nearness is about -1 to 1, and 0 in 2D. */

export const NEARLY_WHOLE = 0.85; // a view of this size is not worth a zoom
const FEWEST_FRAMED = 12;
const MARGIN = 1.15;

/** The maps between the data's units and places. @param {number[][]} corners The lowest and the highest. */
export function unitsOf([low, high]) {
  const half = low.map((end, k) => high[k] / 2 - end / 2 || Math.abs(end) || 1); // halved first, so that nothing overflows
  const middle = low.map((end, k) => end / 2 + high[k] / 2);
  return {
    toPlace: (/** @type {number[]} */ position) => position.map((value, k) => (value - middle[k]) / half[k]),
    toData: (/** @type {number} */ value, /** @type {number} */ axis) => middle[axis] + value * half[axis],
  };
}

/** @param {number} dimensions @returns {View} */
export function wholeView(dimensions) {
  return { centre: Array(dimensions).fill(0), size: 1.06 };
}

/** The points to keep in sight: those of the latest round that had enough for a picture, and the answer. @param {Run} run @param {number} number */
export function framed(run, number) {
  let round = number;
  while (round > 0 && run.round(round).entered.length < FEWEST_FRAMED) round--;
  return [...run.round(round).entered, ...run.points.filter((point) => run.isAccepted(point, number))];
}

/** @param {number[][]} places @returns {View} */
export function viewAround(places) {
  const ends = places[0].map((_, k) => extent(places.map((place) => clamp(place[k], -1, 1))));
  const size = MARGIN * Math.max(...ends.map(([low, high]) => (high - low) / 2));
  if (size > NEARLY_WHOLE || size < 1e-9) return wholeView(ends.length);
  return { centre: ends.map(([low, high]) => (low + high) / 2), size };
}

/** The centre moves in step with the size, so that a zoom seems to go straight in. @param {View} from @param {View} to @param {number} share */
export function between(from, to, share) {
  if (share >= 1) return to;
  const size = from.size * (to.size / from.size) ** share;
  const isZoom = Math.abs(to.size - from.size) > 1e-3 * size;
  const moved = isZoom ? (size - from.size) / (to.size - from.size) : share;
  return { size, centre: from.centre.map((value, k) => mix(value, to.centre[k], moved)) };
}

/** @param {View} view @param {Box} box @param {{yaw: number, pitch: number, reach: number[]}} camera @returns {Project} */
export function projection({ centre, size }, [left, top, width, height], { yaw, pitch, reach }) {
  const scale = Math.min(width / reach[0], height / reach[1]) / 2;
  const [across, down, near] = matrixOf(centre.length, [width, height], { yaw, pitch }, scale);
  return (place) => {
    const pixel = [left + width / 2, top + height / 2, 0];
    for (let k = 0; k < centre.length; k++) {
      const offset = (place[k] - centre[k]) / size;
      pixel[0] += across[k] * offset;
      pixel[1] += down[k] * offset;
      pixel[2] += near[k] * offset;
    }
    return pixel;
  };
}

/** How far, across and up, 99% of these places reach on the screen while the cloud turns. @param {number[][]} places @param {View} view @param {number} pitch */
export function reachOf(places, { centre, size }, pitch) {
  if (centre.length === 2) return [1, 1];
  const offsets = places.map((place) => place.map((value, k) => Math.min(1, Math.abs(value - centre[k]) / size)));
  const radii = Float64Array.from(offsets, ([x, y]) => Math.hypot(x, y));
  const heights = radii.map((radius, i) => offsets[i][2] * Math.cos(pitch) + radius * Math.abs(Math.sin(pitch)));
  return [radii, heights].map((values) => 1.1 * Math.max(0.3, values.sort()[Math.floor(0.99 * values.length)]));
}
