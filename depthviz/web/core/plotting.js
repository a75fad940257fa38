// What every Plotly plot shares: loading, look, redrawing and clicks.
import { el, lookOf } from "./dom.js";
import { liveCamera } from "./plotly-internals.js";


let loading;

// Plotly takes over a second to load, so what can be drawn without it does not wait.
export function withPlotly(action) {
  if (globalThis.Plotly) return action();
  loading ??= new Promise((resolve, reject) => {
    document.head.append(el("script", { src: PLOTLY_URL, onload: resolve, onerror: reject }));
  });
  loading.then(action);
}

export function plotConfig(buttons) {
  return { displaylogo: false, displayModeBar: buttons.length ? "hover" : false, modeBarButtons: [buttons], showTips: false };
}

export function baseLayout(node) {
  const { ink, font, scale } = lookOf(node);
  return {
    width: node.clientWidth,
    height: node.clientHeight,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font: { color: ink, family: font, size: 12 * scale },
    modebar: { bgcolor: "rgba(0,0,0,0)", color: PALETTE.out, activecolor: ink },
    showlegend: false,
  };
}

// Plotly's `uirevision` remembers the camera as of the last mouse release, so a redraw during a drag would undo the drag.
export function redraw(plot, traces, layout, config) {
  const sameView = layout.scene && layout.uirevision && layout.uirevision === plot.layout?.uirevision;
  const camera = sameView && liveCamera(plot);
  Plotly.react(plot, traces, camera ? { ...layout, scene: { ...layout.scene, camera } } : layout, config);
}

// Plotly finishes a drawing in promises, which throw if the plot is purged before they have run.
export function discard(plot) {
  setTimeout(() => globalThis.Plotly?.purge(plot), 100);
}
