// What the lessons' hands-on figures share: an SVG picture with a draggable handle, and a side panel.
import { el } from "../core/dom.js";
import { snap } from "./geometry.js";
import { OUTLINES, legendOf } from "../core/marks.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class Picture {
  // `box` is [left, bottom, right, top] in data units. The y axis points up.
  constructor(parent, box, label, legend) {
    const [left, bottom, right, top] = box;
    this.box = box;
    this.unit = (right - left) / 100;
    this.drawing = el("g");
    this.plane = el("g", { transform: "scale(1, -1)" }, this.drawing);
    const svg = el("svg", { viewBox: `${left} ${-top} ${right - left} ${top - bottom}`, role: "group", "aria-label": label }, this.plane);
    this.readout = el("div", { class: "dv-readout", role: "status" });
    this.side = el("div", { class: "dv-side" }, this.readout);
    const picture = el("div", { class: "dv-panel dv-picture" }, svg, el("ul", { class: "dv-legend" }, legendOf(legend)));
    parent.replaceChildren(el("div", { class: "dv dv-stage" }, picture, this.side));
  }

  marker([x, y], style) {
    const size = this.unit * style.size;
    const transform = `translate(${x} ${y}) scale(${size} ${-size})`;
    return el("path", { d: OUTLINES[style.outline], fill: style.colour, opacity: style.opacity, transform });
  }

  triangle(corners, colour, opacity, outlined = true) {
    const stroke = { stroke: colour, "stroke-width": this.unit * 0.2, "stroke-opacity": outlined ? 0.6 : 0.25 };
    return el("polygon", { points: corners.join(" "), fill: colour, "fill-opacity": opacity, ...stroke });
  }

  // A handle that follows the pointer or the arrow keys. Returns a function that places it.
  handle(label, style, moved, dropped = () => {}) {
    const grip = el("circle", { r: this.unit * 4, fill: "transparent" });
    const attributes = { class: "dv-handle", tabindex: 0, role: "application", "aria-label": `${label}: drag it, or use the arrow keys` };
    const node = el("g", attributes, grip, this.marker([0, 0], style));
    let at;
    const move = (point) => moved(point.map((value, k) => snap(Math.min(Math.max(value, this.box[k]), this.box[k + 2]))));
    node.addEventListener("pointerdown", (event) => node.setPointerCapture(event.pointerId));
    node.addEventListener("pointerup", dropped);
    node.addEventListener("pointermove", (event) => {
      if (!node.hasPointerCapture(event.pointerId)) return;
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.plane.getScreenCTM().inverse());
      move([x, y]);
    });
    node.addEventListener("keydown", (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      move(at.map((value, k) => value + 2 * this.unit * ARROWS[event.key][k]));
    });
    node.addEventListener("keyup", dropped);
    this.plane.append(node);
    return (point) => node.setAttribute("transform", `translate(${(at = point).join(" ")})`);
  }
}

export function slider(label, attributes, changed, dropped) {
  const shown = el("b");
  const input = el("input", { type: "range", value: 0, ...attributes, oninput: changed, onchange: dropped });
  return { node: el("label", { class: "dv-slider" }, el("span", {}, `${label} `, shown), input), input, shown };
}
