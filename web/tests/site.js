// Serves the site on the loopback address, from a subfolder, and drives it in Chromium.
// The input is a person's: a click or a tap is held for a moment, and nothing wakes the app beforehand.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SITE = process.env.SITE ?? join(ROOT, "web");
const SUBFOLDER = "/class/robots/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".png": "image/png" };
const PATIENCE = Number(process.env.PATIENCE ?? 90_000);

/** In milliseconds: how long a press lasts, and how long a person may rest before it. */
const HOLD = 100;
export const REST = 2000;

/** The options of a browser context for a phone of this size. */
export const phone = (width, height) => ({
  viewport: { width, height },
  deviceScaleFactor: 2,
  hasTouch: true,
  isMobile: true,
});

export function launch(...args) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", ...args],
  });
}

/** Starts a server and a browser. `requests` lists the paths that the server was asked for. */
export async function startSite() {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push(request.url);
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const file = pathname.slice(SUBFOLDER.length) || "index.html";
    const body = pathname.startsWith(SUBFOLDER) && (await readFile(join(SITE, file)).catch(() => null));
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(file)] ?? "text/plain" });
    response.end(body || "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${server.address().port}${SUBFOLDER}`;
  const browser = await launch();
  return {
    url,
    browser,
    requests,
    async close() {
      await browser.close();
      server.close();
    },
    /**
     * Runs `use` on a new tab at `address`, and then checks that nothing went wrong in it.
     * The option `prepare` is a function that runs in the page before its own scripts.
     */
    async visit(address, use, { prepare, ...options } = {}) {
      const context = await browser.newContext({
        viewport: { width: 1280, height: 720 },
        permissions: ["clipboard-read", "clipboard-write"],
        ...options,
      });
      try {
        if (prepare) await context.addInitScript(prepare);
        const tab = new Tab(await context.newPage(), url);
        await tab.go(address);
        await use(tab);
        assert.deepEqual(tab.problems, []);
      } finally {
        await context.close();
      }
    },
  };
}

export class Tab {
  /** Errors in the console, and requests to other hosts. */
  problems = [];

  constructor(page, url) {
    this.page = page;
    this.url = url;
    page.setDefaultTimeout(PATIENCE);
    page.on("console", (message) => {
      // Bevy logs its errors as ordinary messages.
      if (message.type() === "error" || message.text().includes("ERROR")) this.problems.push(message.text());
    });
    page.on("pageerror", (error) => this.problems.push(String(error.stack)));
    page.on("request", (request) => {
      if (!request.url().startsWith(url)) this.problems.push(`fetched ${request.url()}`);
    });
  }

  /** Goes to an address, relative to the site, with the app's report turned on. */
  async go(address) {
    const whole = new URL(address, this.url);
    whole.searchParams.set("report", "");
    await this.page.goto(whole.href);
    await this.started();
  }

  async reload() {
    await this.page.reload();
    await this.started();
  }

  async started() {
    await this.page.waitForSelector("#cover[hidden], #status.failed", { state: "attached" });
    assert.ok(await this.page.isHidden("#cover"), await this.page.textContent("#status"));
  }

  /** The app's state: see src/app/test_report.rs. */
  async state() {
    return JSON.parse(await this.page.evaluate(() => window.hiernavReport));
  }

  /** Waits until `condition` holds for the state, and returns that. */
  async until(condition) {
    for (const end = Date.now() + PATIENCE; ; await sleep(20)) {
      const state = await this.state();
      if (condition(state)) return state;
      if (Date.now() > end || this.problems.length > 0) {
        const { controls, ...rest } = state;
        assert.fail(`not true: ${condition}\n${this.problems.join("\n")}\n${JSON.stringify(rest)}`);
      }
    }
  }

  /** Waits until the app has drawn a few more frames, or is idle. */
  async settle() {
    await this.page.evaluate(async () => {
      for (let count = 0; count < 3; count++) await new Promise(requestAnimationFrame);
    });
    const { frames } = await this.state();
    return this.until((state) => state.idle || state.frames >= frames + 2);
  }

  /** Waits until the app is idle and then for a while, and checks that it drew nothing meanwhile. */
  async rest() {
    for (let before; before !== (before = (await this.until((state) => state.idle)).frames); ) await sleep(500);
    const { frames, notice } = await this.state();
    await sleep(REST);
    if (!notice) assert.equal((await this.state()).frames, frames);
  }

  async press(keys) {
    await this.page.keyboard.press(keys);
    return this.settle();
  }

  /** Pauses, and waits for the camera to come to rest. */
  async pause() {
    if ((await this.state()).playing) await this.press("Space");
    for (let before; ; await sleep(150)) {
      const state = await this.settle();
      if (before === (before = JSON.stringify(state.camera))) return state;
    }
  }

  /** A point in a tagged control, as fractions of its width and height. */
  async pointIn(name, [across, down] = [0.5, 0.5]) {
    await this.until((state) => state.controls[name]);
    const [left, top, right, bottom] = (await this.settle()).controls[name];
    return [left + across * (right - left), top + down * (bottom - top)];
  }

  async click(name, where, { rests = false } = {}) {
    await this.page.mouse.move(...(await this.pointIn(name, where)));
    await (rests ? this.rest() : this.settle());
    await this.page.mouse.down();
    await sleep(HOLD);
    await this.page.mouse.up();
    return this.settle();
  }

  /** Sends a touch event, with the fingers that are then on the screen. */
  async touch(type, ...points) {
    this.devTools ??= await this.page.context().newCDPSession(this.page);
    const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
    await this.devTools.send("Input.dispatchTouchEvent", { type, touchPoints });
  }

  async tap(name, where) {
    await this.touch("touchStart", await this.pointIn(name, where));
    await sleep(HOLD);
    await this.touch("touchEnd");
    return this.settle();
  }

  /** Drags one finger from point to point. */
  async swipe([x, y], [toX, toY]) {
    await this.touch("touchStart", [x, y]);
    for (const share of [0, 0.3, 0.6, 1, 1]) {
      await this.touch("touchMove", [x + share * (toX - x), y + share * (toY - y)]);
      await this.settle();
    }
    await this.touch("touchEnd");
    return this.settle();
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.settle();
    await this.page.mouse.move(...to, { steps: 4 });
    await this.settle();
    await this.page.mouse.up();
    return this.settle();
  }

  /** Drags the first goal a little way, and returns the state after that. */
  async moveGoal() {
    const [x, y] = (await this.pause()).goals[0].screen;
    await this.drag([x, y], [x - 50, y + 30]);
    return this.until((state) => state.unsaved);
  }

  /** Returns the name and the bytes of the file that `action` downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** Chooses files, given as contents by name, in the picker that `action` opens. */
  async choose(files, action = () => this.press("Control+o")) {
    const [picker] = await Promise.all([this.page.waitForEvent("filechooser"), action()]);
    const entries = Object.entries(files);
    await picker.setFiles(entries.map(([name, data]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(data) })));
  }

  async drop(files) {
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
      const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
      document.getElementById("app").dispatchEvent(event);
    }, files);
  }

  /** Closes the page's message, and returns its text. */
  async message(button = "#message-close") {
    const text = await this.page.locator("#message[open]").innerText();
    await this.page.click(button);
    return text;
  }

  /** The parts of the address that name a scene. */
  async address() {
    const { searchParams, hash } = new URL(await this.page.evaluate(() => location.href));
    return searchParams.get("scene") ?? hash;
  }

  /** Takes a screenshot. It is also saved if SCREENSHOTS names a folder. */
  screenshot(name) {
    const folder = process.env.SCREENSHOTS;
    return this.page.screenshot({ path: folder && join(folder, `${name}.png`) });
  }
}
