// The interval panel: a few dozen bars over a band for all the others, against each boundary's lines.
import { stroke } from "../core/axes.js";
import { Chart } from "../core/chart.js";
import { padded, whole } from "../core/dom.js";
import { drawMarks, mark } from "../core/marks.js";
import { selectionOf } from "./selection.js";
import { lineStyles } from "./styles.js";

const MOST_IN_BAND = 400;

export class Intervals {
  constructor(node, heard) {
    this.chart = new Chart(node, (...pen) => this.paint(...pen));
    const pointAt = (event) => this.now.bars[Math.round(this.chart.scales().data(this.chart.pixelOf(event))[0])] ?? null;
    node.addEventListener("click", (event) => heard.pick(pointAt(event)));
    node.addEventListener("pointermove", (event) => heard.hover(pointAt(event)));
    node.addEventListener("pointerleave", () => heard.hover(null));
  }

  aim(scene) {
    const { run, number, subject, champions, layers } = scene;
    const [round, estimate] = [run.round(number), run.estimates(scene)];
    const selection = selectionOf(round, estimate, { sign: run.sign, wanted: [subject, ...champions] });
    const ends = [...round.entered.flatMap((i) => [round.lower[i], round.upper[i]]), ...round.boundaries.flat().filter((end) => end !== null)];
    const before = run === this.scene?.run && this.now;
    this.now = { ...round, ...selection, estimate, range: ends.length ? padded(Math.min(...ends), Math.max(...ends), 0.07) : [0, 1] };
    this.before = before || this.now;
    this.scene = scene;
    this.styleOf = new Map([...layers].flatMap(([style, points]) => points.map((i) => [i, style])));
    const [shown, all] = [selection.bars.length, whole(round.count)];
    const which = shown < round.count ? `a selection: ${shown} of the ${all} points` : `all ${all} points left`;
    this.title = `${which}, ${round.exact ? "by exact depth" : "by their estimate so far"}`;
    this.chart.node.setAttribute("aria-label", `Confidence intervals of ${this.title}`);
  }

  draw(share = this.share) {
    this.share = share;
    const range = this.now.range.map((end, k) => this.mix(this.before.range[k], end));
    const title = this.scene.number ? "depth" : this.scene.run.hasHits ? "share of hits so far" : "no estimate until round 1 ends";
    this.chart.setAxes({ title: this.title, range: [-0.8, this.now.bars.length - 0.2], bare: true }, { title, range });
    this.chart.draw();
  }

  mix(before, now) {
    return Number.isFinite(before) ? before + (now - before) * this.share : now;
  }

  paint(context, { box, x, y }, { ink, scale }) {
    const { now, before, scene } = this;
    const height = (i, name) => y(this.mix(before.place.has(i) ? before[name][i] : NaN, now[name][i]));
    const at = (i, name) => [x(now.place.get(i)), height(i, name)];
    const width = Math.min(9 * scale, (x(1) - x(0)) * 0.5);
    if (scene.number && now.order.length > now.bars.length) paintBand(context, now.order, at);
    for (const i of now.bars) {
      const style = this.styleOf.get(i);
      Object.assign(context, { strokeStyle: style.colour, lineWidth: scene.number ? width : 2, globalAlpha: 0.6 });
      stroke(context, [at(i, "lower"), at(i, "upper")]);
      context.globalAlpha = 1;
      drawMarks(context, { ...style, size: style.size > 1.5 ? 2 : 1, opacity: 1 }, Math.max(3, 0.7 * width), [at(i, "estimate")]);
      if (scene.depths) drawMarks(context, mark("", PALETTE.theory, "tick"), Math.max(4, width), [[at(i, "lower")[0], y(scene.depths[i])]]);
    }
    paintLines(context, box, y, scene, scale);
    const here = (points) => points.filter((i) => now.place.has(i));
    drawMarks(context, scene.styles.champion, 4 * scale, here(scene.champions).map((i) => at(i, "estimate")));
    Object.assign(context, { strokeStyle: ink, lineWidth: 1.5 });
    for (const i of here(scene.run.length ? [scene.subject, scene.hovered] : [])) {
      stroke(context, [at(i, "lower"), at(i, "upper")]);
      drawMarks(context, mark("", ink, "ring"), 8 * scale, [at(i, "estimate")]);
    }
  }
}

function paintBand(context, order, at) {
  const some = order.filter((_, rank) => rank < 50 || rank === order.length - 1 || rank % Math.ceil(order.length / MOST_IN_BAND) === 0);
  context.fillStyle = "rgba(140, 147, 157, 0.16)";
  context.beginPath();
  for (const pixel of [...some.map((i) => at(i, "upper")), ...some.map((i) => at(i, "lower")).reverse()]) context.lineTo(...pixel);
  context.fill();
}

function paintLines(context, [left, , width], y, { run, number }, scale) {
  const { boundaries, contest } = run.round(number);
  const line = (value, colour, dashes) => {
    if (value === null) return;
    Object.assign(context, { strokeStyle: colour, lineWidth: 2 * scale });
    context.setLineDash(dashes);
    stroke(context, [[left, y(value)], [left + width, y(value)]]);
  };
  lineStyles(run).forEach((style, end) => boundaries.forEach((ends) => line(ends[end], style.colour, end ? [2, 4] : [8, 5])));
  line(contest?.line ?? null, PALETTE.theory, []);
  context.setLineDash([]);
}
