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
 * Opens the browser's file picker. events.js passes on what is chosen. The picker has no filter,
 * because iOS would grey out every extension that it does not know, such as .ron and .map.
 * @param {boolean} allowsSeveral
 */
export function chooseFiles(allowsSeveral) {
  const picker = element("picker");
  picker.multiple = allowsSeveral;
  try {
    picker.showPicker();
  } catch {
    // The app acts a frame after the click, and WebKit may refuse by then.
    showMessage("Open", "Choose the file on this device.", { label: "Choose…", run: () => picker.click() });
  }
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

/**
 * Copies a text. If the browser refuses, as WebKit may a frame after the click, shows it with a button.
 * @param {string} text
 * @param {() => void} [onCopied]
 */
export async function copyText(text, onCopied) {
  const copy = async () => {
    await navigator.clipboard.writeText(text);
    onCopied?.();
  };
  const show = (/** @type {string} */ title, /** @type {Action=} */ action) => {
    showMessage(title, text, action);
    getSelection().selectAllChildren(element("message-text"));
  };
  const copyByHand = () => show("The browser does not allow copying. Please copy this by hand:");
  await copy().catch(() => show("Not copied yet", { label: "Copy", run: () => copy().catch(copyByHand) }));
}

/** Copies the address without its query. events.js tells the app if that succeeds. */
export function copyAddress() {
  const address = new URL(location.href);
  address.search = "";
  copyText(address.href, () => dispatchEvent(new Event("linkcopied")));
}

const coarsePointer = matchMedia("(pointer: coarse)");

/** @returns {boolean} Whether the user points with a finger. */
export function isTouchScreen() {
  return coarsePointer.matches;
}

/**
 * Where the browser has no full screen, or refuses it, the app presents within the page.
 * @param {boolean} isWanted
 */
export function setFullScreen(isWanted) {
  const change = isWanted ? document.documentElement.requestFullscreen?.() : document.exitFullscreen?.();
  change?.catch(() => {});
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

/** @typedef {{label: string, run: () => void}} Action A button, which also closes the message. */

/**
 * @param {string} title
 * @param {string} text
 * @param {Action} [action]
 */
export function showMessage(title, text, action) {
  element("message-title").textContent = title;
  element("message-text").textContent = text;
  element("message-close").textContent = action ? "Cancel" : "OK";
  const button = element("message-action");
  button.hidden = !action;
  button.textContent = action?.label;
  button.onclick = () => {
    element("message").close();
    action.run();
  };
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
