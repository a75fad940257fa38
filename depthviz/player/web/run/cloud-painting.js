// What is drawn in the cloud panel. `project` takes a place, in units of the whole cloud, to pixels.
import { GRID, stroke, write } from "../core/axes.js";
import { drawMarks, mark } from "../core/marks.js";

const MOST_IN_INSET = 900;
const NEARNESS = [[-Infinity, -0.2, 0.78, 0.55], [-0.2, 0.2, 1, 0.85], [0.2, Infinity, 1.22, 1]]; // from, to, size, opacity

export function paintPoints(context, { layers, styles, thrown }, pixels, { radius, solid, arrived }) {
  const draw = (style, size, points) => drawMarks(context, style, style.size > 1.5 ? Math.max(radius, 4.5) * size : radius * size, points);
  for (const [style, points] of layers) {
    const places = points.map((i) => pixels[i]);
    const grown = style === styles.accepted && points.length <= 8 ? 1 + 2 * (1 - arrived) : 1;
    context.globalAlpha = style === styles.dropped ? 1 - 0.45 * arrived : thrown && style !== styles.hit ? 0.55 : 1;
    if (!solid || style === styles.accepted) draw(style, grown, places);
    else for (const [from, to, size, opacity] of NEARNESS) draw({ ...style, opacity: style.opacity * opacity }, size, places.filter((place) => place[2] >= from && place[2] < to));
  }
  context.globalAlpha = 1;
}

// Faces are painted from the back, each a little darker, so that a tetrahedron looks solid.
export function paintFigure(context, { lines, fills, corners }, pixel, width) {
  context.strokeStyle = context.fillStyle = PALETTE.sample;
  const nearness = (face) => face.reduce((sum, place) => sum + place[2], 0);
  const faces = fills.map((fill) => fill.map(pixel)).sort((a, b) => nearness(a) - nearness(b));
  faces.forEach((face, k) => {
    context.globalAlpha = faces.length > 2 ? 0.04 + 0.05 * k : 0.2;
    context.beginPath();
    for (const [x, y] of face) context.lineTo(x, y);
    context.fill();
  });
  Object.assign(context, { globalAlpha: 1, lineWidth: width });
  for (const line of lines) stroke(context, line.map(pixel));
  drawMarks(context, mark("", PALETTE.sample, "circle"), 1.7 * width, corners.map(pixel));
}

// A floor under a 3D view, and the three axes' directions in a corner.
export function paintRoom(context, { axes }, { centre, size }, project, [left, top, , height], { ink, scale }) {
  const at = (...offsets) => project(centre.map((value, k) => value + offsets[k] * size));
  Object.assign(context, { strokeStyle: GRID, lineWidth: 1 });
  for (let step = -0.8; step < 0.9; step += 0.4) {
    stroke(context, [at(step, -0.8, -0.7), at(step, 0.8, -0.7)]);
    stroke(context, [at(-0.8, step, -0.7), at(0.8, step, -0.7)]);
  }
  const [middle, corner] = [at(0, 0, 0), [left + 42 * scale, top + height - 30 * scale]];
  const ways = [at(1, 0, 0), at(0, 1, 0), at(0, 0, 1)].map((end) => [end[0] - middle[0], end[1] - middle[1]]);
  const longest = Math.max(...ways.map((way) => Math.hypot(...way)));
  Object.assign(context, { strokeStyle: PALETTE.out, fillStyle: ink });
  ways.forEach((way, k) => {
    const tip = (length) => corner.map((value, j) => value + (way[j] / longest) * length * scale);
    stroke(context, [corner, tip(24)]);
    write(context, axes[k], ...tip(32), { align: way[0] > 0.2 * longest ? "left" : "center", most: 70 * scale });
  });
}

export function paintInset(context, box, { places, project, view, figure, pixel }, { ink, paper }) {
  context.save();
  Object.assign(context, { fillStyle: paper, strokeStyle: PALETTE.out, lineWidth: 1 });
  context.beginPath();
  context.rect(...box);
  context.fill();
  context.stroke();
  context.clip();
  context.fillStyle = PALETTE.out;
  for (let i = 0; i < places.length; i += Math.ceil(places.length / MOST_IN_INSET)) context.fillRect(...project(places[i]).slice(0, 2), 1, 1);
  if (figure) paintFigure(context, figure, pixel, 1);
  const [x, y] = project(view.centre);
  const [across, up] = [box[2], box[3]].map((side) => Math.max(2.5, (view.size * side) / 2.12));
  Object.assign(context, { strokeStyle: ink, fillStyle: ink, lineWidth: 1.5 });
  context.strokeRect(x - across, y - up, 2 * across, 2 * up);
  write(context, "whole cloud", box[0] + 4, box[1] + 3, { align: "left", baseline: "top" });
  context.restore();
}

export function paintName(context, text, [x, y], [left, , width], { ink, paper, scale }) {
  const right = x < left + width / 2;
  Object.assign(context, { strokeStyle: paper, fillStyle: ink, lineWidth: 4, textAlign: right ? "left" : "right", textBaseline: "middle" });
  const place = [x + (right ? 17 : -17) * scale, y];
  context.strokeText(text, ...place);
  context.fillText(text, ...place);
}
