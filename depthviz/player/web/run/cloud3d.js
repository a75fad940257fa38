// The cloud panel in three dimensions.
import { markRadius } from "./cloud2d.js";
import { el, lookOf, padded, plotText } from "../core/dom.js";
import { mark } from "../core/marks.js";
import { baseLayout, discard, plotConfig, pointClicks, redraw } from "../core/plotting.js";
import { fadeFrom } from "../core/chart.js";

// Plotly's nearest 3D symbol to each outline, and how much to scale it to look as large.
const SYMBOLS = { ring: ["circle-open", 1], square: ["square", 0.85], diamond: ["diamond", 0.8] };

export class SolidCloud {
  constructor(node, pick) {
    Object.assign(this, { node, pick, plot: el("div"), ghost: el("canvas", { class: "dv-marks dv-ghost" }) });
    this.config = plotConfig(["orbitRotation", "pan3d", "resetCameraDefault3d"]);
    node.replaceChildren(this.plot, el("div", { class: "dv-layers" }, this.ghost));
  }

  layOut(run) {
    const [low, high] = run.ranges;
    const axis = (k) => ({
      title: { text: plotText(run.axes[k]) },
      range: padded(low[k], high[k]),
      gridcolor: PALETTE.out, // WebGL draws a see-through grey as white
      zeroline: false,
      showspikes: false,
      showbackground: false,
      nticks: 5,
    });
    this.layout = () => ({
      ...baseLayout(this.node),
      margin: { l: 0, r: 0, t: 0, b: 0 },
      uirevision: "kept",
      scene: {
        xaxis: axis(0),
        yaxis: axis(1),
        zaxis: axis(2),
        aspectmode: "cube",
        camera: { eye: { x: 1.15, y: -1.62, z: 0.63 }, center: { x: 0, y: 0, z: -0.17 } },
      },
    });
  }

  show({ run, number, picked }, stepped) {
    const { ink, scale } = lookOf(this.node);
    const size = (run.size > 1000 ? 1 : 1.35) * markRadius(run.size) * scale;
    const figures = run.figures(number, picked);
    const traces = [
      ...[...run.layers(number)].map(([style, points]) => ({
        ...markers(points.map((i) => run.position(i)), style, size),
        customdata: points,
        text: points.map((i) => plotText(run.name(i))),
        hoverinfo: "text",
      })),
      markers(run.mean && run.isOver(number) ? [run.mean] : [], mark("", ink, "cross"), 16 * scale),
      markers(picked === null ? [] : [run.position(picked)], mark("", ink, "ring"), 18 * scale),
      edges(figures.filter((figure) => !figure.strong), 2 * scale),
      edges(figures.filter((figure) => figure.strong), 6 * scale),
    ];
    if (stepped) fadeFrom(this.plot.querySelector("canvas"), this.ghost);
    const first = !this.plot.layout;
    redraw(this.plot, traces, this.layout(), this.config);
    if (first) pointClicks(this.plot, this.pick);
  }

  destroy() {
    discard(this.plot);
  }
}

function columnsOf(points) {
  const [x, y, z] = [0, 1, 2].map((k) => points.map((point) => point?.[k] ?? null));
  return { type: "scatter3d", x, y, z, hoverinfo: "skip" };
}

function markers(points, style, size) {
  const [symbol, factor] = SYMBOLS[style.outline] ?? [style.outline, 1];
  const marker = { symbol, color: style.colour, opacity: style.opacity, size: size * style.size * factor, line: { width: 0 } };
  return { ...columnsOf(points), mode: "markers", marker };
}

// Edges only: a filled face would take the pointer from the points behind it.
function edges(figures, width) {
  const points = figures.flatMap((figure) => figure.lines.flatMap((line) => [...line, null]));
  return { ...columnsOf(points), mode: "lines", line: { color: PALETTE.sample, width } };
}
