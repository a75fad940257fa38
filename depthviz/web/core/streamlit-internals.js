// The private names of Streamlit's page that the scripts use. Without them, a restart is noticed only at the next click,
// and very quick presses of Back can leave the settings of another entry.
const STATE = "data-test-connection-state";

/** Returns a function that stops watching. @param {() => void} reconnected */
export function onReconnection(reconnected) {
  const app = document.querySelector(`[${STATE}]`);
  const observer = new MutationObserver(() => app?.getAttribute(STATE) === "CONNECTED" && reconnected());
  if (app) observer.observe(app, { attributeFilter: [STATE] });
  return () => observer.disconnect();
}

/** Whether the server has finished the page. */
export function isIdle() {
  return Boolean(document.querySelector("[data-test-script-state=notRunning]"));
}
