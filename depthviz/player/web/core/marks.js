// How each kind of point looks. Shape always repeats what colour says.
import { el } from "./dom.js";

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
  dash: "M-1.3-.2h1v.4h-1zM.3-.2h1v.4h-1z",
  dots: "M-1.3-.2h.4v.4h-.4zM-.2-.2h.4v.4h-.4zM.9-.2h.4v.4h-.4z",
  tick: "M-1.2-.22h2.4v.44h-2.4z",
  bar: "M-.3-1.3h.6v2.6h-.6z",
};

export function mark(name, colour, outline, size = 1, opacity = 1) {
  return { name, colour, outline, size, opacity };
}

export function drawMarks(context, style, radius, positions) {
  const sprite = document.createElement("canvas");
  const half = Math.ceil(radius * style.size * 1.35 + 1);
  sprite.width = sprite.height = 2 * half * devicePixelRatio;
  const pen = sprite.getContext("2d");
  pen.translate(sprite.width / 2, sprite.width / 2);
  pen.scale(radius * style.size * devicePixelRatio, radius * style.size * devicePixelRatio);
  pen.fillStyle = style.colour;
  pen.globalAlpha = style.opacity;
  pen.fill(new Path2D(OUTLINES[style.outline]));
  for (const [x, y] of positions) context.drawImage(sprite, x - half, y - half, 2 * half, 2 * half);
}

export function legendOf(styles) {
  return styles.map((style) =>
    el(
      "li",
      {},
      el(
        "svg",
        { viewBox: "-1.4 -1.4 2.8 2.8", "aria-hidden": "true" },
        el("path", { d: OUTLINES[style.outline], fill: style.colour, transform: `scale(${Math.min(style.size, 1)})` }),
      ),
      style.name,
    ),
  );
}

// A colour on the depth scale, from 0 (shallow) to 1 (deep).
export function depthColour(share) {
  const place = Math.min(share, 0.9999) * (PALETTE.depth.length - 1);
  const [from, to] = [0, 1].map((step) => PALETTE.depth[Math.floor(place) + step]);
  const channel = (at) => {
    const [a, b] = [from, to].map((hex) => parseInt(hex.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * (place % 1));
  };
  return `rgb(${channel(1)}, ${channel(3)}, ${channel(5)})`;
}
