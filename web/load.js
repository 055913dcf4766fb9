// Checks that the browser can run hiernav, loads it with a progress bar, and starts it.
// This is a classic script, so that it can also explain why modules fail to load.
"use strict";

const progressBar = document.getElementById("progress");
const statusLine = document.getElementById("status");

/** @returns {string | undefined} Why the app cannot run here, if it cannot. */
function obstacle() {
  if (location.protocol === "file:") {
    return "This page must come from a web server. In its folder, run: python3 -m http.server";
  }
  if (typeof WebAssembly !== "object") {
    return "hiernav needs WebAssembly, which this browser lacks or has turned off.";
  }
  const context = document.createElement("canvas").getContext("webgl2");
  if (!context) {
    return (
      "hiernav needs WebGL2, which this browser lacks or has turned off. " +
      "Turn on hardware acceleration in its settings, or try another browser."
    );
  }
  context.getExtension("WEBGL_lose_context")?.loseContext();
}

/**
 * Fetches the WebAssembly module, and moves the progress bar as it arrives.
 * @param {number} size Its size in bytes. The server reports only the size after compression.
 * @returns {Promise<Response>}
 */
async function fetchModule(size) {
  const response = await fetch("pkg/hiernav_bg.wasm");
  if (!response.ok) {
    throw new Error(`the server answered ${response.status} for pkg/hiernav_bg.wasm`);
  }
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, stream) {
      received += chunk.byteLength;
      progressBar.value = received / size;
      statusLine.textContent =
        received < size ? `Loading… ${Math.floor((100 * received) / size)}%` : "Starting…";
      stream.enqueue(chunk);
    },
  });
  // Not every server knows this type, and compiling during the download needs it.
  const headers = { "Content-Type": "application/wasm" };
  return new Response(response.body.pipeThrough(counter), { headers });
}

/**
 * While Chromium emulates a phone, it reports sizes in the real screen's pixels, and touches would miss.
 * Without that report, winit works the size out from `devicePixelRatio`, as it does in Safari.
 */
async function hideWrongPixelSizes() {
  let observer;
  const [entry] = await new Promise((resolve) => (observer = new ResizeObserver(resolve)).observe(document.body));
  observer.disconnect();
  const expected = entry.contentRect.width * devicePixelRatio;
  if (Math.abs(entry.devicePixelContentBoxSize?.[0].inlineSize - expected) > 2) {
    delete ResizeObserverEntry.prototype.devicePixelContentBoxSize;
  }
}

/**
 * bevy_egui offers the on-screen keyboard only if the user agent names a mobile system. An iPad calls
 * itself a Macintosh, and an Android tablet may call itself Linux.
 */
function nameTabletAsMobile() {
  const { userAgent } = navigator;
  const isIpad = /Macintosh/.test(userAgent) && navigator.maxTouchPoints > 0;
  const isAndroid = /Linux/.test(userAgent) && matchMedia("(pointer: coarse)").matches;
  if ((isIpad || isAndroid) && !/Android/.test(userAgent)) {
    Object.defineProperty(navigator, "userAgent", { value: `${userAgent} ${isIpad ? "iPad" : "Android"}` });
  }
}

/** @param {string} text */
function giveUp(text) {
  progressBar.hidden = true;
  statusLine.className = "failed";
  statusLine.textContent = text;
}

async function load() {
  const reason = obstacle();
  if (reason) return giveUp(reason);
  statusLine.textContent = "Loading…";
  try {
    const [app, { WASM_BYTES }, { listen }] = await Promise.all([
      import("./pkg/hiernav.js"),
      import("./pkg/size.js"),
      import("./events.js"),
    ]);
    await app.default({ module_or_path: fetchModule(WASM_BYTES) });
    await hideWrongPixelSizes();
    nameTabletAsMobile();
    listen(app);
    app.start();
  } catch (error) {
    giveUp(`hiernav did not load: ${error.message}\nCheck the connection, and reload the page.`);
  }
}

load();
