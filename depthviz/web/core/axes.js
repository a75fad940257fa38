// Lines, text, and the ticks, grid and titles of a flat chart, on a canvas.
import { short } from "./numbers.js";

/** @import { Axis, Scales } from "./chart.js" */
/** @import { Look } from "./dom.js" */

export const GRID = "rgba(140, 147, 157, 0.2)";
const TICK_SPACING = { across: 95, up: 50 }; // pixels

/** About `count` round values in a range, each with its label. @param {number[]} range @param {number} count */
export function ticksOf([low, high], count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power * Math.SQRT2 >= rough) ?? 10);
  if (!(step > 0) || !Number.isFinite(step)) return [];
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  const values = Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(14)));
  const needsExponents = (step >= 1e5 || step < 1e-4) && values.some((value) => String(value).length > 6);
  return values.map((value) => {
    const label = needsExponents && value ? value.toExponential().replace("+", "") : String(value);
    return { value, label: label.replace("-", "−") };
  });
}

/**
 * The exponents to label on a log axis, from 0 down to `lowest`, in steps of `closest` or more.
 * @param {number} lowest @param {number} closest
 */
export function powersDownTo(lowest, closest) {
  const stride = Math.max(1, Math.ceil(closest));
  const length = Number.isFinite(lowest) ? Math.floor(-lowest / stride) + 1 : 0;
  return Array.from({ length }, (_, k) => 0 - k * stride); // a bare minus would give -0
}

/**
 * @param {CanvasRenderingContext2D} context @param {string} text @param {number} x @param {number} y
 * @param {{align?: CanvasTextAlign, baseline?: CanvasTextBaseline, most?: number}} options `most` is a width.
 */
export function write(context, text, x, y, { align = "center", baseline = "middle", most } = {}) {
  context.textAlign = align;
  context.textBaseline = baseline;
  context.fillText(text, x, y, most);
}

/** @param {CanvasRenderingContext2D} context @param {number[][]} pixels */
function trace(context, pixels) {
  context.beginPath();
  for (const [x, y] of pixels) context.lineTo(x, y);
}

/** @param {CanvasRenderingContext2D} context @param {number[][]} pixels */
export function stroke(context, pixels) {
  trace(context, pixels);
  context.stroke();
}

/** @param {CanvasRenderingContext2D} context @param {number[][]} pixels */
export function fill(context, pixels) {
  trace(context, pixels);
  context.fill();
}

/** @param {CanvasRenderingContext2D} context @param {Axis[]} axes @param {Scales} scales @param {Look} look */
export function drawAxes(context, [across, up], { box, x, y }, { scale }) {
  const [left, top, width, height] = box;
  const bottom = top + height;
  context.strokeStyle = GRID;
  for (const { value, label } of across.bare ? [] : (across.ticks ?? ticksOf)(across.range, width / (TICK_SPACING.across * scale))) {
    stroke(context, [[x(value), top], [x(value), bottom]]);
    write(context, label, x(value), bottom + 10 * scale);
  }
  for (const { value, label } of (up.ticks ?? ticksOf)(up.range, Math.max(3, height / (TICK_SPACING.up * scale)))) {
    stroke(context, [[left, y(value)], [left + width, y(value)]]);
    write(context, label, left - 4, y(value), { align: "right", most: left - 20 * scale });
  }
  write(context, across.title, left + width / 2, bottom + (across.bare ? 11 : 26) * scale, { most: width });
  context.save();
  context.rotate(-Math.PI / 2);
  write(context, up.title, -top - height / 2, 8 * scale, { most: height });
  context.restore();
}

/** Ticks in the original units, for an axis of logarithms. @param {number[]} range @param {number} count */
export function logTicks([low, high], count) {
  if (high - low < 1) {
    const ticks = ticksOf([10 ** low, 10 ** high], count);
    return ticks.map(({ value, label }) => ({ value: Math.log10(value), label }));
  }
  const factors = 3 * (high - low) <= 1.5 * count ? [1, 2, 5] : [1];
  const stride = Math.ceil((high - low) / (1.5 * count));
  const values = multiples(stride, low - 1, high).flatMap((power) => factors.map((factor) => power + Math.log10(factor)));
  return values.filter((value) => low <= value && value <= high).map((value) => ({ value, label: short(10 ** value) }));
}

/** @param {number} step @param {number} low @param {number} high */
export function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}
