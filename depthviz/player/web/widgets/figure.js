// A Plotly figure made in Python, in the page's theme, with buttons that save it.
import { button, el, lookOf, watchLook } from "../core/dom.js";
import { baseLayout, discard, plotConfig, pointClicks, redraw } from "../core/plotting.js";

function themed(json, ink) {
  return JSON.parse(json.replaceAll(`"color":"${PALETTE.ink}"`, `"color":"${ink}"`));
}

export class Figure {
  // `picked` hears the customdata of the points that were clicked or lassoed.
  constructor(parent, _report, picked) {
    Object.assign(this, { picked, extra: [], plot: el("div") });
    this.frame = el("div", { class: "dv-chart", role: "group" }, this.plot);
    this.saves = el("div", { class: "dv-saves" }, ["png", "svg"].map((format) => button(format.toUpperCase(), () => this.save(format), { title: `Save the figure as ${format.toUpperCase()}` })));
    const root = el("div", { class: "dv dv-figure" }, this.frame, this.saves);
    parent.replaceChildren(root);
    this.unwatch = watchLook(root, () => this.draw());
  }

  update(data) {
    const same = data.figure === this.data?.figure;
    this.data = data;
    this.frame.style.height = data.height ? `${data.height / 14}em` : "";
    this.frame.setAttribute("aria-label", data.name);
    this.saves.hidden = !data.saves;
    if (!same) this.draw();
  }

  draw() {
    if (!this.data || !this.frame.clientWidth) return;
    const { data, layout } = themed(this.data.figure, lookOf(this.frame).ink);
    const first = !this.plot.layout;
    const buttons = layout.scene ? ["orbitRotation", "pan3d", "resetCameraDefault3d"] : [...(this.picked ? ["lasso2d"] : []), "zoom2d", "pan2d", "resetScale2d"];
    const look = { ...baseLayout(this.frame), ...layout, uirevision: this.data.view, selectionrevision: performance.now() };
    if (this.picked && !layout.scene) Object.assign(look, { dragmode: this.plot.layout?.dragmode ?? "lasso", selections: [] });
    if (look.modebar) look.modebar.orientation = "v";
    redraw(this.plot, [...data, ...this.extra], look, plotConfig(buttons));
    if (first && this.picked) this.listen();
  }

  listen() {
    pointClicks(this.plot, (point) => this.picked([point]));
    this.plot.on("plotly_selected", (event) => {
      const points = (event?.points ?? []).map((point) => point.customdata).filter((point) => point !== undefined);
      if (points.length) setTimeout(() => this.picked([...new Set(points)]));
    });
  }

  // Saved figures go into reports, so they are dark on white whatever the page's theme.
  save(format) {
    const { data } = themed(this.data.figure, "#222");
    const layout = { ...structuredClone(this.plot.layout), paper_bgcolor: "#fff", font: { color: "#222", size: 14 } };
    Plotly.downloadImage({ data, layout }, { format, filename: this.data.file, width: 900, height: 600, scale: format === "png" ? 2 : 1 });
  }

  destroy() {
    this.unwatch();
    discard(this.plot);
  }
}
