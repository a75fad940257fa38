// The cloud panel, in 2D or 3D: it follows the survivors, unless the user has zoomed.
import { Chart, nearest } from "../core/chart.js";
import { drawMarks, mark } from "../core/marks.js";
import { between, framed, projection, reachOf, toUnit, viewAround, wholeView } from "./camera.js";
import { paintFigure, paintInset, paintName, paintPoints, paintRoom } from "./cloud-painting.js";

const PITCH = 0.32;

export class Cloud {
  // `heard` has `pick(point)`, `hover(point)` and `zoomed()`.
  constructor(node, run, heard) {
    const solid = run.axes.length === 3;
    Object.assign(this, { node, heard, solid, unit: toUnit(run.ranges), own: null, drag: null });
    this.angles = { yaw: 0.6, pitch: PITCH, reach: [1, 1] };
    this.view = this.whole = wholeView(run.axes.length);
    this.chart = new Chart(node, (...pen) => this.paint(...pen));
    node.classList.toggle("dv-solid", solid);
    node.addEventListener("pointerdown", (event) => this.pressed(event));
    node.addEventListener("pointermove", (event) => this.moved(this.chart.pixelOf(event)));
    node.addEventListener("pointerup", (event) => this.released(this.chart.pixelOf(event)));
    node.addEventListener("pointercancel", () => (this.drag = null));
    node.addEventListener("pointerleave", () => heard.hover(null));
    node.addEventListener("dblclick", () => this.zoomTo(null));
    node.addEventListener("wheel", (event) => this.wheeled(event), { passive: false });
  }

  aim(scene) {
    const { run, number, follow } = scene;
    const fresh = run !== this.scene?.run;
    if (fresh) this.places = run.positions.map(this.unit.of);
    if (fresh && this.solid) this.wholeReach = reachOf(this.places, this.whole, PITCH);
    const shown = follow ? framed(run, number).map((i) => this.places[i]) : this.places;
    const view = follow ? viewAround(shown) : this.whole;
    this.scene = scene;
    this.from = { view: this.view, reach: this.angles.reach };
    this.to = { view, reach: this.solid && !this.own ? reachOf(shown, view, PITCH) : this.angles.reach };
  }

  // `share` is how much of the way to the scene has been gone.
  draw(share = this.share) {
    this.share = share;
    this.view = this.own ?? between(this.from.view, this.to.view, share);
    this.angles.reach = this.from.reach.map((value, k) => value + (this.to.reach[k] - value) * share);
    const { centre, size } = this.view;
    const axis = (title, k) => ({ title, range: [-size, size].map((end) => this.unit.back(centre[k] + end, k)) });
    if (!this.solid) this.chart.setAxes(...this.scene.run.axes.map(axis));
    this.chart.draw();
    this.node.dataset.view = [size, this.angles.yaw].map((value) => value.toPrecision(4));
  }

  paint(context, { box }, look) {
    const { scene, view, solid } = this;
    const { run, number, thrown, subject, hovered, champions, styles } = scene;
    const project = projection(view, box, this.angles);
    const hiding = run.hidesExtras(number);
    const isHidden = (i) => hiding && run.extras[i] && i !== subject && i !== hovered && !champions.includes(i);
    const pixels = (this.pixels = this.places.map((place, i) => (isHidden(i) ? [NaN, NaN, 0] : project(place))));
    const inSight = pixels.filter(([x, y]) => x > box[0] && x < box[0] + box[2] && y > 0 && y < box[3]).length;
    const radius = look.scale * Math.min(5, Math.max(1.4, (0.042 * Math.min(box[2], box[3])) / inSight ** 0.25)) * (run.isScan ? 0.7 : 1);
    const figure = thrown && run.figure(thrown, subject);
    if (solid) paintRoom(context, run, view, project, box, look);
    paintPoints(context, scene, pixels, { radius, solid, arrived: this.share });
    if (figure) paintFigure(context, figure, (point) => project(this.unit.of(point)), 2.5 * look.scale);
    drawMarks(context, styles.champion, 4.5 * look.scale, champions.map((i) => pixels[i]));
    if (run.mean && run.isOver(number)) drawMarks(context, mark("", look.ink, "cross"), 6 * look.scale, [project(this.unit.of(run.mean))]);
    const ringed = run.length ? [subject, hovered].filter((i) => i !== null) : [];
    drawMarks(context, mark("", look.ink, "ring"), (champions.length ? 13 : 7) * look.scale, ringed.filter((i) => !run.isAccepted(i, number) || i === scene.picked).map((i) => pixels[i]));
    for (const i of ringed.filter((own) => own === hovered || run.isOver(number))) paintName(context, run.name(i), pixels[i], box, look);
    if (view.size < 0.85) this.paintInset(context, box, figure, look);
    if (this.drag?.moved && !solid) context.strokeRect(...this.drag.from, ...this.drag.at.map((value, k) => value - this.drag.from[k]));
  }

  paintInset(context, [left, top, width, height], figure, look) {
    const box = [left + 0.76 * width - 1, top + 0.72 * height - 1, 0.24 * width, 0.28 * height];
    const project = projection(this.whole, box, { ...this.angles, reach: this.wholeReach });
    const pixel = (point) => project(this.unit.of(point));
    paintInset(context, box, { places: this.places.filter((_, i) => !this.scene.run.extras[i]), project, view: this.view, figure, pixel }, look);
  }

  turn(yaw, pitch = 0) {
    this.angles.yaw += yaw;
    this.angles.pitch = Math.max(-1.5, Math.min(1.5, this.angles.pitch + pitch));
  }

  zoomTo(view) {
    this.own = view;
    this.heard.zoomed();
  }

  pressed(event) {
    const at = this.chart.pixelOf(event);
    this.drag = { from: at, at, moved: false };
    this.node.setPointerCapture(event.pointerId);
  }

  moved(at) {
    const { drag } = this;
    if (!drag) return this.heard.hover(nearest(this.pixels, at, 14));
    drag.moved ||= Math.hypot(at[0] - drag.from[0], at[1] - drag.from[1]) > 5;
    if (this.solid) this.turn((at[0] - drag.at[0]) / 120, (at[1] - drag.at[1]) / 120);
    drag.at = at;
    this.draw();
  }

  released(at) {
    const { drag } = this;
    this.drag = null;
    if (drag && !drag.moved) this.heard.pick(nearest(this.pixels, at, 14));
    if (!drag?.moved || this.solid) return;
    const [from, to] = [drag.from, at].map((pixel) => this.unit.of(this.chart.scales().data(pixel)));
    this.zoomTo({ centre: from.map((value, k) => (value + to[k]) / 2), size: Math.max(...from.map((value, k) => Math.abs(value - to[k]) / 2), 1e-9) });
  }

  wheeled(event) {
    if (!this.solid) return;
    event.preventDefault();
    this.zoomTo({ centre: this.view.centre, size: Math.max(1e-6, Math.min(3, this.view.size * 1.15 ** Math.sign(event.deltaY))) });
  }
}
