// The one private name of Streamlit's page that the scripts watch. Without it, a restart is noticed only at the next click.
const STATE = "data-test-connection-state";

/** Returns a function that stops watching. @param {() => void} reconnected */
export function onReconnection(reconnected) {
  const app = document.querySelector(`[${STATE}]`);
  const observer = new MutationObserver(() => app?.getAttribute(STATE) === "CONNECTED" && reconnected());
  if (app) observer.observe(app, { attributeFilter: [STATE] });
  return () => observer.disconnect();
}
