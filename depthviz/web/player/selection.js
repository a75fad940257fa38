// Which intervals get a bar of their own, and where each point stands along the panel.

/** @import { Round } from "./types.js" */
/** @typedef {{order: number[], bars: number[], slots: Float64Array}} Selection `slots` is by point, in bars from 0. */

export const MOST_BARS = 36;
const LEADERS = 6;
const AT_THE_LINE = 10;

/**
 * The wanted points, the leaders, those nearest a line, and an even spread of the rest; by falling estimate.
 * @param {Pick<Round, "entered" | "lower" | "upper" | "boundaries">} round @param {Float64Array} estimate
 * @param {{sign: number, wanted: number[]}} options @returns {Selection}
 */
export function selectionOf(round, estimate, { sign, wanted }) {
  const order = [...round.entered].sort((a, b) => estimate[b] - estimate[a] || a - b);
  const leaders = sign > 0 ? order.slice(0, LEADERS) : order.slice(-LEADERS);
  const chosen = new Set([...wanted.slice(0, LEADERS), ...leaders, ...nearestToLines(round, order)]);
  const room = MOST_BARS - chosen.size;
  for (let k = 0; k < room; k++) chosen.add(order[Math.round((k * (order.length - 1)) / (room - 1))]);
  const ranks = [...order.keys()].filter((rank) => order.length <= MOST_BARS || chosen.has(order[rank]));
  const slots = new Float64Array(estimate.length).fill(NaN);
  for (const [bar, rank] of ranks.entries()) {
    const next = ranks[bar + 1] ?? rank + 1;
    for (let place = rank; place < next; place++) slots[order[place]] = bar + (place - rank) / (next - rank);
  }
  return { order, bars: ranks.map((rank) => order[rank]), slots };
}

/** @param {Pick<Round, "lower" | "upper" | "boundaries">} round @param {number[]} points */
function nearestToLines({ lower, upper, boundaries }, points) {
  const distances = Float64Array.from(points, (point) => {
    let least = Infinity;
    for (const [stayAbove, getAbove] of boundaries) {
      if (stayAbove !== null) least = Math.min(least, Math.abs(upper[point] - stayAbove));
      if (getAbove !== null) least = Math.min(least, Math.abs(lower[point] - getAbove));
    }
    return least;
  });
  const limit = distances.toSorted()[Math.min(AT_THE_LINE, points.length) - 1];
  return limit < Infinity ? points.filter((_, k) => distances[k] <= limit).slice(0, AT_THE_LINE) : [];
}
