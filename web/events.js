// Passes the page's events to the app, and keeps the browser from acting on those meant for it.

import { showCrash, showMessage } from "./page.js";

/** @typedef {typeof import("./pkg/hiernav.js")} App */

/** Letters that the app uses with Ctrl or Cmd. The browser keeps the rest, such as those to paste and reload. */
const COMMAND_KEYS = /^[aiosyz]$/i;
const FUNCTION_KEYS = /^F(1|2|4|11)$/;
const EDITING_KEYS = /^(Enter|Escape|Delete|Home|End|Arrow.+)$/;

/** @param {KeyboardEvent} event */
function isForApp(event) {
  if (event.ctrlKey || event.metaKey) {
    // With Shift, Ctrl+I opens the browser's own tools.
    return COMMAND_KEYS.test(event.key) && (!event.shiftKey || /z/i.test(event.key));
  }
  return !event.altKey && (FUNCTION_KEYS.test(event.key) || !/^F\d+$/.test(event.key));
}

/** Resolves once the browser has drawn the page as it is now. */
const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/**
 * @param {App} app
 * @param {File[]} files
 * @param {boolean} isFromPicker
 */
async function open(app, files, isFromPicker) {
  if (files.length === 0) return;
  const names = files.map((file) => file.name);
  if (files.reduce((sum, file) => sum + file.size, 0) > app.maxBytes()) {
    const limit = `A page opens at most ${app.maxBytes() >> 20} MB at once.`;
    return showMessage("That is too large", `${names.join(", ")}\n${limit}`);
  }
  const busy = document.getElementById("busy");
  busy.hidden = false;
  try {
    const read = (/** @type {File} */ file) =>
      file.arrayBuffer().catch(() => {
        throw new Error(`${file.name} cannot be read. If it is a folder, choose the files in it.`);
      });
    const contents = await Promise.all(files.map(read));
    await painted();
    // With no wait in between, so that these cannot mix with the files of another drop.
    names.forEach((name, index) => app.addFile(name, new Uint8Array(contents[index])));
    app.openFiles(names, isFromPicker);
    await painted();
  } catch (error) {
    showMessage("Nothing was opened", error.message);
  }
  busy.hidden = true;
}

/** @param {App} app */
export function listen(app) {
  const canvas = document.getElementById("app");
  const picker = document.getElementById("picker");
  const prevent = (/** @type {Event} */ event) => event.preventDefault();

  canvas.addEventListener("keydown", (event) => isForApp(event) && event.preventDefault());
  canvas.addEventListener("pointerdown", () => canvas.focus());
  canvas.addEventListener("contextmenu", prevent);
  // The mouse events that follow a tap would focus the canvas, and so close the on-screen keyboard.
  canvas.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
  canvas.addEventListener("wheel", prevent, { passive: false });
  canvas.addEventListener("webglcontextlost", () => showCrash("The browser took away its WebGL2 context."));
  document.getElementById("message").addEventListener("close", () => canvas.focus());

  // bevy_egui queues these, but does not ask for a frame.
  for (const type of ["copy", "cut", "paste", "input"]) {
    document.addEventListener(type, () => app.wake());
  }
  // After a tap on a text field, bevy_egui focuses an input of its own, but reads it only on a phone.
  if (!/Android|iPhone|iPad|iPod/.test(navigator.userAgent)) {
    document.addEventListener("focusin", (event) => event.target.id === "egui_text_agent" && canvas.focus());
  }
  // That input passes on only text and Backspace.
  for (const type of ["keydown", "keyup"]) {
    document.addEventListener(type, (/** @type {KeyboardEvent} */ event) => {
      if (event.target.id !== "egui_text_agent") return;
      if (EDITING_KEYS.test(event.key)) {
        event.preventDefault();
        canvas.dispatchEvent(new KeyboardEvent(type, event));
      }
      app.wake();
    });
  }
  addEventListener("linkcopied", () => app.linkCopied());
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || app.endPresenting());
  addEventListener("hashchange", () => app.openAddress());
  addEventListener("error", (event) => {
    if (event.error instanceof WebAssembly.RuntimeError || event.error instanceof RangeError) {
      showCrash(event.message);
    }
  });

  addEventListener("dragover", prevent);
  addEventListener("drop", (event) => {
    event.preventDefault();
    open(app, [...event.dataTransfer.files], false);
  });
  picker.addEventListener("change", () => {
    open(app, [...picker.files], true);
    // Otherwise choosing the same file again would not count as a change.
    picker.value = "";
  });
}
