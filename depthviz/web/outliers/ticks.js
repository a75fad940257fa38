// The ticks of an axis of numbers, logarithms, dates or categories.
import { logTicks, multiples, ticksOf } from "../core/axes.js";

/** @import { Ticks } from "../core/chart.js" */
/** @import { SentAxis } from "./types.js" */

const DAY = 86_400_000; // milliseconds
const MONTH = 30.44 * DAY;
const CLOCK_STEPS = [1e3, 1e4, 6e4, 6e5, 3.6e6, 2.16e7, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24000];
const SHOWN_PARTS = [[DAY, 0, 10], [6e4, 5, 16], [0, 11, 19]]; // of an ISO date, from a step of this length up
const LAST_DATE = 8e15; // about as far as a Date goes

/** @param {SentAxis} axis @returns {Ticks} */
export function ticksFor({ kind, levels }) {
  if (kind === "log") return logTicks;
  if (kind === "date") return dateTicks;
  if (kind === "category") return (range, count) => levelTicks(levels, range, count);
  return ticksOf;
}

/** @type {Ticks} */
function dateTicks([low, high], count) {
  if (Math.max(-low, high) > LAST_DATE) return [];
  const rough = (high - low) / count;
  /** @type {(value: number, from: number, to: number) => {value: number, label: string}} */
  const label = (value, from, to) => ({ value, label: new Date(value).toISOString().slice(from, to).replace("T", " ") });
  const step = CLOCK_STEPS.find((length) => length >= rough);
  if (step) {
    const [, from, to] = SHOWN_PARTS.find(([least]) => step >= least) ?? SHOWN_PARTS[0];
    return multiples(step, low, high).map((value) => label(value, from, to));
  }
  const months = MONTH_STEPS.find((length) => length * MONTH * 1.2 >= rough) ?? Infinity;
  const values = multiples(months, low / MONTH - 1, high / MONTH + 1).map((month) => Date.UTC(1970, month));
  return values.filter((value) => low <= value && value <= high).map((value) => label(value, 0, months < 12 ? 7 : 4));
}

/** @param {string[]} levels @param {number[]} range @param {number} count */
function levelTicks(levels, [low, high], count) {
  const stride = Math.ceil((high - low) / (1.5 * count));
  return multiples(stride, Math.max(low, 0), Math.min(high, levels.length - 1)).map((value) => ({ value, label: levels[value] }));
}
