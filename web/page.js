// What the page does for the app. src/platform/page.rs declares these functions.
// Text from a scene or a link reaches the page only as `textContent`, and so never becomes markup.

const element = (/** @type {string} */ id) => document.getElementById(id);

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 */
export function download(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Opens the browser's file picker. events.js passes on what is chosen.
 * @param {string} extensions Separated by commas.
 * @param {number} [formation] The field of the import dialog that the file is for.
 */
export function chooseFiles(extensions, formation) {
  const picker = element("picker");
  picker.accept = extensions.replace(/\w+/g, ".$&");
  picker.multiple = formation === undefined;
  picker.dataset.formation = formation ?? "";
  picker.click();
}

/** Throws if the user has blocked storage. */
const storage = (/** @type {boolean} */ isForThisTab) => (isForThisTab ? sessionStorage : localStorage);

/**
 * @param {string} key
 * @param {boolean} isForThisTab
 * @returns {string | null}
 */
export function stored(key, isForThisTab) {
  try {
    return storage(isForThisTab).getItem(`hiernav/${key}`);
  } catch {
    return null;
  }
}

/**
 * Replaces or removes a stored text.
 * @param {string} key
 * @param {boolean} isForThisTab
 * @param {string} [text]
 * @returns {boolean} False if the storage is full or blocked.
 */
export function store(key, isForThisTab, text) {
  try {
    storage(isForThisTab).removeItem(`hiernav/${key}`);
    if (text !== undefined) storage(isForThisTab).setItem(`hiernav/${key}`, text);
    return true;
  } catch {
    return false;
  }
}

const refuseToLeave = (/** @type {Event} */ event) => event.preventDefault();

/** @param {boolean} isWanted */
export function askBeforeLeaving(isWanted) {
  (isWanted ? addEventListener : removeEventListener)("beforeunload", refuseToLeave);
}

/**
 * @param {string} name
 * @returns {string | null}
 */
export function queryValue(name) {
  return new URLSearchParams(location.search).get(name);
}

/** @returns {string} The address after its `#`. */
export function fragment() {
  return location.hash.slice(1);
}

/**
 * Remembers the address.
 * @returns {boolean} Whether it differs from the one before. After a reload it does not.
 */
export function visitAddress() {
  const isNew = stored("address", true) !== location.href;
  store("address", true, location.href);
  return isNew;
}

/**
 * Changes the address, without loading anything or adding to the history.
 * @param {string | undefined} scene The name of a built-in scene.
 * @param {string} link
 */
export function setAddress(scene, link) {
  const address = new URL(location.href);
  if (scene === undefined) address.searchParams.delete("scene");
  else address.searchParams.set("scene", scene);
  address.hash = link;
  history.replaceState(null, "", address);
  visitAddress();
}

/** Copies the address without its query. If the browser refuses, shows it to be copied by hand. */
export async function copyAddress() {
  const address = new URL(location.href);
  address.search = "";
  try {
    await navigator.clipboard.writeText(address.href);
  } catch {
    showMessage("The browser did not allow copying. Here is the link:", address.href);
    getSelection().selectAllChildren(element("message-text"));
  }
}

/** @returns {string} */
export function userAgent() {
  return navigator.userAgent;
}

/** @param {string} title */
export function setTitle(title) {
  document.title = title;
}

export function showApp() {
  element("cover").hidden = true;
  element("app").focus();
}

/**
 * @param {string} title
 * @param {string} text
 */
export function showMessage(title, text) {
  element("message-title").textContent = title;
  element("message-text").textContent = text;
  if (!element("message").open) element("message").showModal();
}

/**
 * Says that the app has stopped for good. Only the first cause is shown.
 * @param {string} cause
 */
export function showCrash(cause) {
  const status = element("status");
  if (status.className === "failed") return;
  element("cover").hidden = false;
  element("progress").hidden = true;
  status.className = "failed";
  status.textContent = `hiernav has stopped. Reload the page to go on with your scene, or open a new tab to start afresh.\n\n${cause}`;
}

/**
 * Publishes the app's state for the tests, if the address has `?report`.
 * @param {string} json
 */
export function setReport(json) {
  window.hiernavReport = json;
}
