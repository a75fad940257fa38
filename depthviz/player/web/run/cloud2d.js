// The cloud panel in two dimensions.
import { padded } from "../core/dom.js";
import { drawMarks, mark } from "../core/marks.js";
import { Chart, nearest } from "../core/chart.js";

export function markRadius(count) {
  return Math.min(4.5, Math.max(1.6, 16 / count ** 0.25));
}

export class FlatCloud {
  constructor(node, pick) {
    this.chart = new Chart(node, (...pen) => this.paint(...pen));
    this.chart.onClick((pixel) => pick(this.pointAt(pixel)));
    node.addEventListener("pointermove", (event) => {
      const point = this.pointAt(this.chart.pixelOf(event));
      node.title = point === null ? "" : this.scene.run.name(point);
    });
  }

  layOut(run) {
    const [low, high] = run.ranges;
    const keep = Boolean(this.chart.axes);
    this.chart.setAxes(...run.axes.map((title, k) => ({ title, range: keep ? undefined : padded(low[k], high[k]) })));
  }

  show(scene, stepped) {
    this.scene = scene;
    this.chart.draw(stepped);
  }

  pointAt(pixel) {
    const { x, y } = this.chart.scales();
    const [xs, ys] = this.scene.run.coordinates;
    return nearest(Array.from(xs, (value, i) => [x(value), y(ys[i])]), pixel, 14);
  }

  paint(context, { x, y }, { ink, scale }) {
    const { run, number, picked } = this.scene;
    const pixel = ([px, py]) => [x(px), y(py)];
    const radius = markRadius(run.size) * scale;
    for (const [style, points] of run.layers(number)) {
      const sized = style.size > 1.9 ? { ...style, size: (style.size * 2.4 * scale) / Math.min(radius, 3 * scale) } : style;
      drawMarks(context, sized, radius, points.map((i) => pixel(run.position(i))));
    }
    for (const figure of run.figures(number, picked)) paintFigure(context, figure, pixel, scale);
    if (run.mean && run.isOver(number)) drawMarks(context, mark("", ink, "cross"), 6 * scale, [pixel(run.mean)]);
    if (picked !== null) drawMarks(context, mark("", ink, "ring"), 8 * scale, [pixel(run.position(picked))]);
  }

  destroy() {
    this.chart.destroy();
  }
}

function paintFigure(context, { lines, fills, strong }, pixel, scale) {
  const trace = (points) => {
    context.beginPath();
    for (const point of points) context.lineTo(...pixel(point));
  };
  context.strokeStyle = context.fillStyle = PALETTE.sample;
  context.lineWidth = (strong ? 2.6 : 1.2) * scale;
  context.globalAlpha = strong ? 0.2 : 0.08;
  for (const fill of fills) {
    trace(fill);
    context.fill();
  }
  context.globalAlpha = 1;
  for (const line of lines) {
    trace(line);
    context.stroke();
  }
}
