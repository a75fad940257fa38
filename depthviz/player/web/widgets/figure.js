// A Plotly figure made in Python, in the page's theme, with buttons that save it.
import { button, el, lookOf, watchLook } from "../core/dom.js";
import { baseLayout, discard, plotConfig, pointClicks, redraw } from "../core/plotting.js";

const PIXELS_PER_EM = 14; // heights are set in ems, so that they grow in presentation mode
const PRINT = { ink: "#222", paper: "#fff", width: 900, height: 600 };

// Python draws in a neutral ink, which becomes the theme's here.
function themed(json, ink) {
  return JSON.parse(json.replaceAll(`"color":"${PALETTE.ink}"`, `"color":"${ink}"`));
}

export class Figure {
  plot = el("div");
  frame = el("div", { class: "dv-chart", role: "group" }, this.plot);
  saves = el("div", { class: "dv-saves" }, this.#saveButton("PNG"), this.#saveButton("SVG"));
  extraTraces = [];
  #data = null;

  // `picked`, if given, hears the customdata of the points that were clicked or lassoed.
  constructor(parent, _report, picked) {
    this.picked = picked;
    const root = el("div", { class: "dv dv-figure" }, this.frame, this.saves);
    parent.replaceChildren(root);
    this.stopWatching = watchLook(root, () => this.draw());
  }

  #saveButton(format) {
    return button(format, () => this.#save(format.toLowerCase()), { title: `Save the figure as ${format}` });
  }

  update(data) {
    const isNew = data.figure !== this.#data?.figure;
    this.#data = data;
    this.frame.style.height = data.height ? `${data.height / PIXELS_PER_EM}em` : "";
    this.frame.setAttribute("aria-label", data.name);
    this.saves.hidden = !data.saves;
    if (isNew) this.draw();
  }

  draw() {
    if (!this.#data || !this.frame.clientWidth) return;
    const figure = themed(this.#data.figure, lookOf(this.frame).ink);
    const isFirstDrawing = !this.plot.layout;
    const layout = this.#layoutOf(figure);
    redraw(this.plot, [...figure.data, ...this.extraTraces], layout, plotConfig(this.#toolsFor(layout)));
    if (isFirstDrawing && this.picked) this.#listen();
  }

  // The zoom lasts until the view changes, and a lasso only until the next drawing.
  #layoutOf(figure) {
    const revisions = { uirevision: this.#data.view, selectionrevision: performance.now() };
    const layout = { ...baseLayout(this.frame), ...figure.layout, ...revisions };
    if (this.picked && !layout.scene) {
      layout.dragmode = this.plot.layout?.dragmode ?? "lasso";
      layout.selections = [];
    }
    if (layout.modebar) layout.modebar.orientation = "v";
    return layout;
  }

  #toolsFor(layout) {
    if (layout.scene) return ["orbitRotation", "pan3d", "resetCameraDefault3d"];
    const tools = ["zoom2d", "pan2d", "resetScale2d"];
    return this.picked ? ["lasso2d", ...tools] : tools;
  }

  #listen() {
    pointClicks(this.plot, (point) => this.picked([point]));
    this.plot.on("plotly_selected", (event) => {
      const points = (event?.points ?? []).map((point) => point.customdata).filter((point) => point !== undefined);
      if (points.length) setTimeout(() => this.picked([...new Set(points)]));
    });
  }

  // Saved figures go into reports, so they are dark on white whatever the page's theme.
  #save(format) {
    const { ink, paper, width, height } = PRINT;
    const { data } = themed(this.#data.figure, ink);
    const layout = { ...structuredClone(this.plot.layout), paper_bgcolor: paper, font: { color: ink, size: 14 } };
    const scale = format === "png" ? 2 : 1;
    Plotly.downloadImage({ data, layout }, { format, filename: this.#data.file, width, height, scale });
  }

  destroy() {
    this.stopWatching();
    discard(this.plot);
  }
}
