// The interval panel: one bar a point, in an order that never changes, against each boundary's lines.
import { padded, prefersStillness } from "../core/dom.js";
import { drawMarks, mark } from "../core/marks.js";
import { FADE, Chart } from "../core/chart.js";

export function lineStyles(run) {
  const names = {
    median: ["must reach this line"],
    deepest: ["rejected below", "accepted above"],
    threshold: ["rejected below", "accepted above"],
    shallowest: ["accepted below", "rejected above"],
  }[run.question] ?? ["shallower group below", "deeper group above"];
  const colour = (name) => (name.startsWith("accepted") ? PALETTE.answer : name.includes("group") ? PALETTE.out : PALETTE.dropped);
  return names.map((name, k) => mark(name, colour(name), k ? "dots" : "dash"));
}

export class Intervals {
  constructor(node, pick) {
    this.chart = new Chart(node, (...pen) => this.paint(...pen));
    this.chart.onClick((pixel) => {
      const point = Math.round(this.chart.scales().data(pixel)[0]);
      pick(point >= 0 && point < this.scene.run.size ? point : null);
    });
    this.chart.onZoom = () => (this.zoomed = String(this.chart.axes.map((axis) => axis.range)) !== String(this.chart.home));
  }

  // Call when the panel should stop showing what the user zoomed to.
  release() {
    this.zoomed = false;
  }

  show(scene, stepped) {
    const before = stepped && !prefersStillness() && { number: this.scene.number, scales: this.chart.scales() };
    this.scene = scene;
    const ranges = rangesOf(scene);
    const [x, y] = this.zoomed ? [] : ranges;
    const title = scene.follow ? "points near the contest, deepest first" : "points, deepest first";
    this.chart.setAxes({ title, range: x, showticklabels: false, showgrid: false }, { title: "depth", range: y });
    this.chart.home = ranges;
    this.animate(before);
  }

  animate(before) {
    cancelAnimationFrame(this.frame);
    const start = performance.now();
    const step = () => {
      const share = before ? Math.min(1, (performance.now() - start) / FADE) : 1;
      this.motion = share < 1 && { ...before, share: 1 - (1 - share) ** 3 };
      this.chart.draw();
      if (share < 1) this.frame = requestAnimationFrame(step);
    };
    step();
  }

  paint(context, scales, { ink, scale }) {
    const { run, number, picked, depths } = this.scene;
    const from = this.motion || { number, scales, share: 1 };
    const mix = (old, now) => old + (now - old) * from.share;
    const across = (i) => mix(from.scales.x(i), scales.x(i));
    const height = (i, name) => mix(from.scales.y(run.latest(i, from.number)[name][i]), scales.y(run.latest(i, number)[name][i]));
    const pitch = across(1) - across(0);
    const width = Math.min(9 * scale, Math.max(pitch * 0.6, 0.5));
    const [left, , span] = scales.box;
    const visible = (i) => across(i) > left - width && across(i) < left + span + width;
    for (const [style, all] of run.layers(number)) {
      const points = all.filter(visible);
      context.fillStyle = style.colour;
      context.globalAlpha = style.opacity * (pitch < 1 ? 0.35 : 0.6);
      for (const i of points) {
        const top = height(i, "upper");
        context.fillRect(across(i) - width / 2, top, width, height(i, "lower") - top);
      }
      context.globalAlpha = 1;
      const centres = points.map((i) => [across(i), height(i, "estimate")]);
      const radius = Math.min(4 * scale, Math.max(1, pitch * 0.45));
      if (style.size > 1.9) drawMarks(context, { ...style, size: 1 }, 7 * scale, centres);
      else drawMarks(context, style, radius, centres);
    }
    if (depths) {
      context.fillStyle = PALETTE.theory;
      const tick = Math.max(2, width * 1.7);
      const exact = (i) => mix(from.scales.y(depths[i]), scales.y(depths[i]));
      depths.forEach((_, i) => visible(i) && context.fillRect(across(i) - tick / 2, exact(i) - 1, tick, 2));
    }
    paintLines(context, scales, this.scene, scale);
    if (picked !== null) {
      context.fillStyle = ink;
      context.fillRect(across(picked) - 1, height(picked, "upper"), 2, height(picked, "lower") - height(picked, "upper"));
      drawMarks(context, mark("", ink, "ring"), 7 * scale, [[across(picked), height(picked, "estimate")]]);
    }
  }

  destroy() {
    cancelAnimationFrame(this.frame);
    this.chart.destroy();
  }
}

function paintLines(context, { box, y }, { run, number }, scale) {
  lineStyles(run).forEach((style, end) => {
    context.strokeStyle = style.colour;
    context.lineWidth = 2 * scale;
    context.setLineDash(end ? [2, 4] : [8, 5]);
    context.beginPath();
    for (const pair of run.round(number).boundaries.filter((ends) => ends[end] !== null)) {
      context.moveTo(box[0], y(pair[end]));
      context.lineTo(box[0] + box[2], y(pair[end]));
    }
    context.stroke();
  });
}

// Following closes in on the points that entered the round, and on the picked one.
function rangesOf({ run, number, picked, follow }) {
  const { entered, boundaries } = run.round(number);
  const points = follow && entered.length ? [...entered, ...(picked === null ? [] : [picked])] : [...run.rows.keys()];
  const ends = boundaries.flat().filter((end) => end !== null);
  for (const i of points) {
    const round = run.latest(i, follow ? number : 1);
    ends.push(round.lower[i], round.upper[i]);
  }
  const [first, last] = [Math.min(...points), Math.max(...points)];
  const margin = 0.8 + (last - first) * 0.02;
  return [[first - margin, last + margin], padded(Math.min(...ends), Math.max(...ends), 0.08)];
}
