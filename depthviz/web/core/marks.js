// How each kind of point looks. Shape always repeats what colour says.
import { contextOf } from "./chart.js";
import { el } from "./dom.js";

/**
 * @typedef {object} Mark
 * @property {string} name What the legend calls it.
 * @property {string} colour
 * @property {keyof typeof OUTLINES} outline
 * @property {number} size As a multiple of the usual radius.
 * @property {number} opacity
 * @property {string} [rampTo] If given, the legend shows the depth scale between the name and this.
 */

// Outlines within a box from -1 to 1, for both canvas and SVG.
export const OUTLINES = {
  circle: "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0",
  square: "M-.85-.85h1.7v1.7h-1.7z",
  diamond: "M0-1.25L1.25 0 0 1.25-1.25 0z",
  x: "M-1.1-.7L-.7-1.1 0-.4.7-1.1 1.1-.7.4 0 1.1.7.7 1.1 0 .4-.7 1.1-1.1.7-.4 0z",
  cross: "M-.3-1.2h.6v.9h.9v.6h-.9v.9h-.6v-.9h-.9v-.6h.9z",
  star: "M0-1.3L.33-.45 1.24-.4.53.17.76 1.05 0 .56-.76 1.05-.53.17-1.24-.4-.33-.45z",
  ring: "M-1.2 0a1.2 1.2 0 1 0 2.4 0a1.2 1.2 0 1 0-2.4 0M-.93 0a.93.93 0 1 1 1.86 0a.93.93 0 1 1-1.86 0",
  triangle: "M0-1.2L1.2 1H-1.2zM0-.6L-.68.7H.68z",
  crown: "M-1.1.8L-1.2-.8-.55-.1 0-1.1.55-.1 1.2-.8 1.1.8z",
  dash: "M-1.3-.2h1v.4h-1zM.3-.2h1v.4h-1z",
  dots: "M-1.3-.2h.4v.4h-.4zM-.2-.2h.4v.4h-.4zM.9-.2h.4v.4h-.4z",
  tick: "M-1.2-.22h2.4v.44h-2.4z",
  bar: "M-.3-1.3h.6v2.6h-.6z",
};

/** @param {string} name @param {string} colour @param {Mark["outline"]} outline @returns {Mark} */
export function mark(name, colour, outline, size = 1, opacity = 1) {
  return { name, colour, outline, size, opacity };
}

/** A legend's entry for the depth scale. @param {string} from @param {string} to @returns {Mark} */
export function ramp(from, to) {
  return { ...mark(from, "", "square"), rampTo: to };
}

const MOST_SPRITES = 400;
const OUTLINE_REACH = 1.35; // no outline goes further from its centre
/** @type {Map<string, HTMLCanvasElement>} */
const sprites = new Map();

/** @param {Mark} style @param {number} radius */
function spriteOf({ colour, opacity, outline }, radius) {
  const key = [colour, opacity, outline, radius].join();
  const known = sprites.get(key);
  if (known) return known;
  if (sprites.size > MOST_SPRITES) sprites.clear();
  const side = 2 * Math.ceil(radius * OUTLINE_REACH + 0.5);
  const pen = contextOf(el("canvas", { width: side, height: side }));
  pen.setTransform(radius, 0, 0, radius, side / 2, side / 2);
  pen.fillStyle = colour;
  pen.globalAlpha = opacity;
  pen.fill(new Path2D(OUTLINES[outline]));
  sprites.set(key, pen.canvas);
  return pen.canvas;
}

/**
 * Marks are copied to whole pixels of the device, which is several times as fast as to fractions.
 * @param {CanvasRenderingContext2D} context @param {Mark} style @param {number} radius @param {number[][]} positions
 */
export function drawMarks(context, style, radius, positions) {
  if (!positions.length) return;
  const ratio = context.getTransform().a;
  const sprite = spriteOf(style, Math.round(4 * radius * style.size * ratio) / 4);
  const half = sprite.width / 2;
  const { width, height } = context.canvas;
  context.save();
  context.resetTransform();
  for (const position of positions) {
    const x = Math.round(position[0] * ratio);
    const y = Math.round(position[1] * ratio);
    if (x > -half && y > -half && x < width + half && y < height + half) context.drawImage(sprite, x - half, y - half);
  }
  context.restore();
}

/** @param {Mark[]} styles */
export function legendOf(styles) {
  return styles.map((style) => {
    if (style.rampTo !== undefined) {
      const bar = el("i", { class: "dv-ramp", style: `background: linear-gradient(to right, ${PALETTE.depth})` });
      return el("li", {}, style.name, bar, style.rampTo);
    }
    const path = el("path", { d: OUTLINES[style.outline], fill: style.colour, transform: `scale(${Math.min(style.size, 1)})` });
    return el("li", {}, el("svg", { viewBox: "-1.4 -1.4 2.8 2.8", "aria-hidden": "true" }, path), style.name);
  });
}

/** A colour on the depth scale. @param {number} share From 0 (shallow) to 1 (deep). */
export function depthColour(share) {
  const position = Math.min(share, 0.9999) * (PALETTE.depth.length - 1);
  const from = PALETTE.depth[Math.floor(position)];
  const to = PALETTE.depth[Math.floor(position) + 1];
  const channels = [1, 3, 5].map((at) => {
    const [a, b] = [from, to].map((hex) => parseInt(hex.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * (position % 1));
  });
  return `rgb(${channels.join(", ")})`;
}
