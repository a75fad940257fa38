// A panel with its legend on a canvas of its own, for a saved picture or a frame of the video.
import { write } from "./axes.js";
import { contextOf } from "./chart.js";
import { download, el, lookOf } from "./dom.js";
import { depthColour, drawMarks } from "./marks.js";

/** @import { Chart } from "./chart.js" */
/** @import { Look } from "./dom.js" */
/** @import { Mark } from "./marks.js" */

export const LEGEND = 26; // pixels at the usual size of type, as is the margin
const MARGIN = 12;
const SHARPNESS = 2; // pixels of the picture to one of the page

/** @param {Chart} chart @param {{name: string, title: string, legend: Mark[], credit?: string}} words */
export function savePicture(chart, { name, title, legend, credit = "" }) {
  const look = lookOf(chart.node);
  const [margin, line] = [MARGIN * look.scale, LEGEND * look.scale];
  const { clientWidth: width, clientHeight: height } = chart.node;
  const legendWidth = paintLegend(contextOf(el("canvas")), legend, [0, 0], look);
  const creditWidth = paintCredit(contextOf(el("canvas")), credit, [0, 0], look);
  const size = { width: Math.max(width, legendWidth, creditWidth) + 2 * margin, height: height + (credit ? 3 : 2) * line + 2 * margin };
  const context = contextOf(el("canvas", { width: SHARPNESS * size.width, height: SHARPNESS * size.height }));
  context.scale(SHARPNESS, SHARPNESS);
  context.fillStyle = look.paper;
  context.fillRect(0, 0, size.width, size.height);
  context.fillStyle = look.ink;
  context.font = `600 ${14 * look.scale}px ${look.font}`;
  write(context, title, margin, margin + line / 2, { align: "left", most: size.width - 2 * margin });
  chart.draw(SHARPNESS);
  context.drawImage(chart.canvas, margin, margin + line, width, height);
  chart.draw();
  paintLegend(context, legend, [margin, margin + 1.5 * line + height], look);
  paintCredit(context, credit, [margin, margin + 2.5 * line + height], look);
  context.canvas.toBlob((blob) => blob && download(blob, `${name}.png`));
}

/** Whose method a run is. Returns its width. @param {CanvasRenderingContext2D} context @param {string} credit @param {number[]} start @param {Look} look */
export function paintCredit(context, credit, [left, y], { ink, font, scale }) {
  context.font = `italic ${12 * scale}px ${font}`;
  context.fillStyle = ink;
  write(context, credit, left, y, { align: "left" });
  return context.measureText(credit).width;
}

/** Returns where it ends. @param {CanvasRenderingContext2D} context @param {Mark[]} legend @param {number[]} start @param {Look} look */
export function paintLegend(context, legend, [left, y], { ink, font, scale }) {
  const entries = legend.flatMap((style) =>
    style.rampTo === undefined ? [style] : [{ ...style, colour: depthColour(0) }, { ...style, name: style.rampTo, colour: depthColour(1) }],
  );
  context.font = `${12 * scale}px ${font}`;
  context.fillStyle = ink;
  let x = left;
  for (const style of entries) {
    drawMarks(context, { ...style, size: 1, colour: style.colour === "currentColor" ? ink : style.colour }, 4.5 * scale, [[x + 6 * scale, y]]);
    write(context, style.name, x + 15 * scale, y, { align: "left" });
    x += 26 * scale + context.measureText(style.name).width;
  }
  return x;
}
