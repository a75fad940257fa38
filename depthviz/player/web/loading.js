// Plotly takes over a second to load, so what can be drawn without it does not wait.

let loading;

export function withPlotly(action) {
  if (globalThis.Plotly) return action();
  loading ??= new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src: PLOTLY_URL, onload, onerror }));
  });
  loading.then(action);
}
