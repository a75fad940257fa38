// A Plotly figure made in Python, in the page's theme, with buttons that save it.
import { button, el, lookOf, watchLook } from "../core/dom.js";
import { liveCamera } from "../core/plotly-internals.js";
import { baseLayout, discard, plotConfig, redraw } from "../core/plotting.js";
import { saveOffered } from "../core/server.js";

const PIXELS_PER_EM = 14; // heights are set in ems, so that they grow in presentation mode
const WIDE_SCENE = 1.55; // width over height, for which Python sets the camera
const HIGH_SCENE = 400; // its least height, in pixels at the usual size of type
const PRINT = { ink: "#222", paper: "#fff", width: 900, height: 600, creditRoom: 60 };

// Python draws in a neutral ink, which becomes the theme's here.
function themed(json, ink) {
  return JSON.parse(json.replaceAll(`"color":"${PALETTE.ink}"`, `"color":"${ink}"`));
}

// The camera of each view of a solid. It outlasts its figure, which goes while the server works on a new setting.
const cameras = new Map();

export class Figure {
  plot = el("div");
  frame = el("div", { class: "dv-chart", role: "group" }, this.plot);
  csv = button("CSV", () => this.#saveNumbers(), { title: "Save the figure's numbers" });
  menu = el("details", {}, el("summary", {}, "Download"), el("div", {}, this.#saveButton("PNG"), this.#saveButton("SVG"), this.csv));
  status = el("span", { role: "status" });
  saves = el("div", { class: "dv-saves" }, this.status, this.menu);
  #data = null;

  constructor(parent) {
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
    this.csv.hidden = !data.hasNumbers;
    this.saves.hidden = !data.saves;
    if (isNew) this.draw();
  }

  draw() {
    if (!this.#data || !this.frame.clientWidth) return;
    const figure = themed(this.#data.figure, lookOf(this.frame).ink);
    const layout = this.#layoutOf(figure);
    redraw(this.plot, figure.data, layout, plotConfig(this.#toolsFor(layout)));
    this.plot.removeAllListeners("plotly_relayout");
    this.plot.on("plotly_relayout", () => layout.scene && cameras.set(this.#data.view, liveCamera(this.plot)));
  }

  // The zoom lasts until the view changes.
  #layoutOf(figure) {
    const layout = { ...baseLayout(this.frame), ...figure.layout, uirevision: this.#data.view };
    if (layout.scene) layout.scene.camera = cameras.get(this.#data.view) ?? this.#fitted(layout.scene.camera);
    if (layout.modebar) layout.modebar.orientation = "v";
    return layout;
  }

  // A camera sees a fixed height, so in a narrow or low panel it steps back until the axes' titles fit.
  #fitted(camera) {
    const { clientWidth: width, clientHeight: height } = this.frame;
    const back = Math.sqrt(Math.max(1, (WIDE_SCENE * height) / width, (HIGH_SCENE * lookOf(this.frame).scale) / height));
    return { ...camera, eye: Object.fromEntries(Object.entries(camera.eye).map(([axis, place]) => [axis, back * place])) };
  }

  #toolsFor(layout) {
    if (layout.scene) return ["orbitRotation", "pan3d", "resetCameraDefault3d"];
    return ["zoom2d", "pan2d", "resetScale2d"];
  }

  async #saveNumbers() {
    this.menu.open = false;
    this.status.textContent = await saveOffered(`${this.#data.file}.csv`).then(() => "", (error) => error.message);
  }

  // Saved figures go into reports, so they are dark on white whatever the page's theme.
  #save(format) {
    this.menu.open = false;
    const { ink, paper, width, height } = PRINT;
    const { data } = themed(this.#data.figure, ink);
    const layout = { ...structuredClone(this.plot.layout), paper_bgcolor: paper, font: { color: ink, size: 14 } };
    if (this.#data.credit) {
      layout.title = { text: this.#data.credit, font: { size: 12 }, x: 0.01, y: 0.99, yanchor: "top" };
      layout.margin = { ...layout.margin, t: PRINT.creditRoom };
    }
    const scale = format === "png" ? 2 : 1;
    Plotly.downloadImage({ data, layout }, { format, filename: this.#data.file, width, height, scale });
  }

  destroy() {
    this.stopWatching();
    discard(this.plot);
  }
}
