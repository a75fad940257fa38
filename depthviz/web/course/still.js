// A lesson's picture with its legend, as an SVG that stands alone: dark on white, for slides and for print.
import { el } from "../core/dom.js";
import { Plane } from "./plane.js";

const AREA = { left: 0, top: 0, width: 760, height: 430, em: 15 };
const LINE = 22; // pixels, for a line of the legend
const LETTER = 7.6; // pixels; about a letter's width
const STYLE = `.dv-still { color: #222; font: ${AREA.em}px system-ui, sans-serif; stroke-linecap: round; stroke-linejoin: round }
  .dv-still text { fill: currentColor; dominant-baseline: central }
  .dv-still .dv-tick { font-size: 0.85em } .dv-still .dv-strong, .dv-still .dv-large { font-weight: 700 }
  .dv-still .dv-struck { opacity: 0.6; text-decoration: line-through }`;

/** @param {import("./figure.js").Figure} figure */
export function stillOf(figure) {
  const { legend } = figure.describe();
  const shapes = figure.paint(AREA).flat().filter((node) => node !== false);
  const { entries, bottom } = legendUnder(legend);
  const style = document.createElementNS("http://www.w3.org/2000/svg", "style");
  style.textContent = STYLE;
  const paper = el("rect", { width: AREA.width, height: bottom, fill: "#fff" });
  return el("svg", { class: "dv-still", viewBox: `0 0 ${AREA.width} ${bottom}`, role: "img" }, style, paper, shapes, entries);
}

/** @param {import("../core/marks.js").Mark[]} legend */
function legendUnder(legend) {
  const pixels = new Plane([0, AREA.height, AREA.width, 0], AREA);
  let [x, y] = [LINE, AREA.height + LINE / 2];
  const entries = legend.flatMap((style) => {
    const isRamp = style.rampTo !== undefined;
    const name = isRamp ? `${style.name} to ${style.rampTo}` : style.name.replace(/: drag.*/, "");
    const colours = isRamp ? PALETTE.depth : [style.colour];
    const width = (name.length + colours.length + 3) * LETTER;
    if (x + width > AREA.width) [x, y] = [LINE, y + LINE];
    const marks = colours.map((colour, k) => pixels.marks([[x + k * LETTER, y]], { ...style, colour, size: 1 }));
    const label = pixels.label([x + (colours.length + 0.5) * LETTER, y], name, { align: "start", look: "dv-tick" });
    x += width;
    return [...marks, label];
  });
  return { entries, bottom: y + LINE };
}
