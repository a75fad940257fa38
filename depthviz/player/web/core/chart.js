// Plotly's axes, zoom and pan, with a canvas on top for the marks: thousands redraw in a few milliseconds.
import { el, lookOf, plotText, prefersStillness } from "./dom.js";
import { baseLayout, discard, plotConfig, stillClicks, withPlotly } from "./plotting.js";

export const FADE = 450;
const GRID = "rgba(140, 147, 157, 0.18)";

// Keeps a copy of the picture as it was, and fades it out over the new one.
export function fadeFrom(canvas, ghost) {
  if (!canvas?.width || !canvas.height || prefersStillness()) return;
  [ghost.width, ghost.height] = [canvas.width, canvas.height];
  ghost.getContext("2d").drawImage(canvas, 0, 0);
  ghost.animate({ opacity: [1, 0] }, FADE);
}

export class Chart {
  constructor(node, paint, { zoom = true } = {}) {
    Object.assign(this, { node, paint, zoom });
    this.plot = el("div");
    this.canvas = el("canvas", { class: "dv-marks" });
    this.ghost = el("canvas", { class: "dv-marks dv-ghost" });
    node.replaceChildren(this.plot, el("div", { class: "dv-layers" }, this.canvas, this.ghost));
  }

  // `x` and `y` are Plotly axes with a plain-text title. A range that is left out stays as it is.
  setAxes(x, y) {
    this.home ??= [x, y].map((axis) => [...axis.range]);
    const { scale } = lookOf(this.node);
    this.axes = [x, y].map((axis, k) => ({ ...axis, range: [...(axis.range ?? this.axes[k].range)] }));
    this.margin = { l: 58 * scale, r: 8, t: 6, b: 40 * scale };
    withPlotly(() => this.node.isConnected && this.drawAxes());
  }

  drawAxes() {
    const first = !this.config;
    const [xaxis, yaxis] = this.axes.map((axis) => ({
      gridcolor: GRID,
      zeroline: false,
      fixedrange: !this.zoom,
      type: "linear",
      exponentformat: "e",
      ...axis,
      range: [...axis.range],
      title: { text: plotText(axis.title), standoff: 6 },
    }));
    const layout = { ...baseLayout(this.node), margin: this.margin, xaxis, yaxis, dragmode: this.zoom && "zoom", hovermode: false };
    const home = { name: "home", title: "Show all", icon: Plotly.Icons.home, click: () => this.showAll() };
    const config = plotConfig(this.zoom ? ["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", home] : []);
    this.config ??= { ...config, doubleClick: false };
    Plotly.react(this.plot, [], layout, this.config);
    if (first) this.listen();
  }

  listen() {
    const moved = (change) => {
      ["xaxis", "yaxis"].forEach((name, k) => {
        const live = [change[`${name}.range[0]`], change[`${name}.range[1]`]];
        this.axes[k].range = live[0] === undefined ? [...this.plot.layout[name].range] : live;
      });
      this.onZoom?.();
      this.draw();
    };
    this.plot.on("plotly_relayout", moved);
    this.plot.on("plotly_doubleclick", () => this.showAll());
    this.plot.on("plotly_relayouting", (change) => this.plot.layout.dragmode === "pan" && moved(change));
  }

  showAll() {
    Plotly.relayout(this.plot, { "xaxis.range": [...this.home[0]], "yaxis.range": [...this.home[1]] });
  }

  // Maps between data and pixels within the node.
  scales() {
    const { l, r, t, b } = this.margin;
    const [width, height] = [this.node.clientWidth - l - r, this.node.clientHeight - t - b];
    const [[x0, x1], [y0, y1]] = this.axes.map((axis) => axis.range);
    return {
      box: [l, t, width, height],
      x: (value) => l + ((value - x0) / (x1 - x0)) * width,
      y: (value) => t + ((y1 - value) / (y1 - y0)) * height,
      data: ([px, py]) => [x0 + ((px - l) / width) * (x1 - x0), y1 - ((py - t) / height) * (y1 - y0)],
    };
  }

  pixelOf(event) {
    const box = this.node.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  onClick(clicked) {
    stillClicks(this.node, (event) => clicked(this.pixelOf(event)));
  }

  draw(fade = false) {
    if (fade && !prefersStillness()) {
      fadeFrom(this.canvas, this.ghost);
      this.canvas.animate({ opacity: [0, 1] }, FADE);
    }
    this.canvas.width = this.node.clientWidth * devicePixelRatio;
    this.canvas.height = this.node.clientHeight * devicePixelRatio;
    const context = this.canvas.getContext("2d");
    const scales = this.scales();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.rect(...scales.box);
    context.clip();
    this.paint(context, scales, lookOf(this.node));
  }

  destroy() {
    discard(this.plot);
  }
}

// The index of the position nearest to a pixel, or null if none is within reach.
export function nearest(positions, [x, y], reach) {
  let best = null;
  positions.forEach(([px, py], i) => {
    const distance = Math.hypot(px - x, py - y);
    if (distance < reach) [best, reach] = [i, distance];
  });
  return best;
}
