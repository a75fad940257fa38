// The one private name of Plotly that we use. Without it, a redraw during a drag puts the camera back.

export function liveCamera(plot) {
  return plot._fullLayout?.scene?._scene?.getCamera?.();
}
