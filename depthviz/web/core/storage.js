// The tab's own storage. It outlives a reload and the server, and a duplicated tab gets a copy.

/** What is written while the storage is full or turned off lasts only as long as the page. @type {Map<string, string>} */
const unsaved = new Map();

/** @param {string} name @returns {any} Null if there is nothing. */
export function stored(name) {
  try {
    return JSON.parse(unsaved.get(name) ?? sessionStorage.getItem(`depthviz ${name}`) ?? "null");
  } catch {
    return null;
  }
}

/** Returns whether it will outlive the page. @param {string} name @param {unknown} value Null removes it. */
export function store(name, value) {
  const text = JSON.stringify(value);
  unsaved.delete(name);
  try {
    sessionStorage.removeItem(`depthviz ${name}`); // so that a failure leaves nothing out of date
    if (value !== null) sessionStorage.setItem(`depthviz ${name}`, text);
    return true;
  } catch {
    unsaved.set(name, text);
    return false;
  }
}
