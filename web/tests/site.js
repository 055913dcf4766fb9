// Serves the site on the loopback address, from a subfolder, and drives it in Chromium.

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
    /** Runs `use` on a new tab at `address`, and then checks that nothing went wrong in it. */
    async visit(address, use, options = {}) {
      const context = await browser.newContext({
        viewport: { width: 1280, height: 720 },
        permissions: ["clipboard-read", "clipboard-write"],
        ...options,
      });
      try {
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

  /** Waits until `condition` holds for the state, and returns that. Calls `nudge` before each look. */
  async until(condition, nudge = () => {}) {
    for (const end = Date.now() + PATIENCE; ; await sleep(20)) {
      await nudge();
      const state = await this.state();
      if (condition(state)) return state;
      if (Date.now() > end || this.problems.length > 0) {
        const { controls, ...rest } = state;
        assert.fail(`not true: ${condition}\n${this.problems.join("\n")}\n${JSON.stringify(rest)}`);
      }
    }
  }

  /** Waits until the app has drawn a few more frames. */
  async settle() {
    const { frames } = await this.state();
    const wake = () => this.page.evaluate(async () => (await import("./pkg/hiernav.js")).wake());
    return this.until((state) => state.frames >= frames + 3, wake);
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

  async click(name, where) {
    await this.page.mouse.move(...(await this.pointIn(name, where)));
    await this.settle();
    await this.page.mouse.down();
    await this.page.mouse.up();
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
  async message() {
    const text = await this.page.locator("#message[open]").innerText();
    await this.page.click("#message button");
    return text;
  }

  /** Takes a screenshot. It is also saved if SCREENSHOTS names a folder. */
  screenshot(name) {
    const folder = process.env.SCREENSHOTS;
    return this.page.screenshot({ path: folder && join(folder, `${name}.png`) });
  }
}
