import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { ROOT, Tab, launch, startSite } from "./site.js";

const site = await startSite();
after(() => site.close());

const linkTo = (text) => `#scene=${deflateSync(text).toString("base64url")}`;
const goalsOf = (state) => state.goals.map((goal) => goal.at);
const PAIR = "(max_speed: 2, disks: [(start: (0, 0), goal: (8, 0)), (start: (8, 1), goal: (0, 1))])";

/** The share of a screenshot's pixels that are near one colour. */
function shareOf(tab, png, color) {
  return tab.page.evaluate(
    async ([base64, color]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4) count += color.every((c, k) => Math.abs(data[at + k] - c) < 4);
      return count / (data.length / 4);
    },
    [png.toString("base64"), color],
  );
}

for (const renderer of ["gpu", "cpu"]) {
  test(`a goal is dragged and the disks arrive, drawn by the ${renderer}`, () =>
    site.visit(`?renderer=${renderer}`, async (tab) => {
      const before = await tab.pause();
      const moved = await tab.moveGoal();
      assert.notDeepEqual(moved.goals[0].at, before.goals[0].at);
      for (const key of ["ArrowUp", "ArrowUp", "ArrowUp", "Space"]) await tab.press(key);
      const { summary, disks } = await tab.until((state) => state.summary.arrived);
      assert.ok(summary.min_clearance > 0);
      const picture = await tab.screenshot(`welcome-${renderer}`);
      assert.ok((await shareOf(tab, picture, [0x0e, 0x12, 0x18])) > 0.2, "the background");
      assert.ok((await shareOf(tab, picture, [0xe6, 0x9f, 0x00])) > 0.0002, "the first disk");
      assert.ok(Math.hypot(...disks[0].at.map((x, axis) => x - moved.goals[0].at[axis])) < 0.05);
      assert.equal(await tab.page.title(), "welcome* - hiernav");
    }));
}

test("a copied link opens the same scene elsewhere, and no server sees it", () =>
  site.visit("", async (tab) => {
    const moved = await tab.moveGoal();
    await tab.click("Copy link", undefined, { rests: true });
    await tab.until((state) => state.notice?.startsWith("Copied"));
    const link = await tab.page.evaluate(() => navigator.clipboard.readText());
    assert.ok(link.startsWith(`${site.url}#scene=`), link);
    await site.visit(link, async (other) => {
      const opened = await other.until((state) => state.name === "Welcome");
      assert.deepEqual([goalsOf(opened), opened.unsaved], [goalsOf(moved), false]);
      assert.equal(new URL(other.page.url()).hash, new URL(link).hash);
    });
    assert.ok(!site.requests.some((path) => path.includes(link.slice(-20))));
  }));

test("a bad link gets a message, and text from a link stays text", () =>
  site.visit(linkTo(PAIR).slice(0, -9), async (tab) => {
    await tab.screenshot("damaged-link");
    assert.match(await tab.message(), /damaged or cut short/);
    const markup = "<img src=x onerror=alert(1)>";
    for (const [address, expected] of [
      [`#scene=${"A".repeat(70_000)}`, /70006 characters, and the limit is 64000/],
      [linkTo(" ".repeat(9e6)), /larger than 4 MB/],
      [linkTo(`(disks: [(start: "${markup}")])`), /<img src=x onerror=alert\(1\)>/],
      [linkTo('(version: 3, paths: "log.csv")'), /does not hold this file/],
      ["?scene=tuor", /no built-in scene "tuor"; did you mean `tour`/],
    ]) {
      await tab.go(address);
      assert.match(await tab.message(), expected);
      assert.equal((await tab.state()).name, "welcome");
    }
    await tab.go(linkTo(PAIR.replace("(", `(name: "../${markup}", `)));
    await tab.until((state) => state.disks.length === 2);
    assert.equal(await tab.page.title(), "..--img src=x onerror=alert(1)- - hiernav");
    assert.equal(await tab.page.locator("img").count(), 1);
  }));

test("every built-in scene opens and moves, and the address follows the sidebar", () =>
  site.visit("?scene=tour", async (tab) => {
    await tab.until((state) => state.name === "tour" && state.caption);
    await tab.screenshot("tour");
    await tab.click("three");
    assert.equal(new URL(tab.page.url()).searchParams.get("scene"), "three");
    for (const file of readdirSync(join(ROOT, "scenes"))) {
      const name = file.replace(".ron", "");
      await tab.page.evaluate(async (name) => {
        history.replaceState(null, "", `?report&scene=${name}`);
        (await import("./pkg/hiernav.js")).openAddress();
      }, name);
      await tab.until((state) => state.name === name && state.tick > 5);
    }
  }));

test("walls are drawn, the timeline seeks, and plots and comparison open", () =>
  site.visit("", async (tab) => {
    await tab.pause();
    await tab.press("p");
    assert.ok((await tab.press("w")).rivals.length > 0);
    await tab.until((state) => state.end > 200);
    await tab.click("timeline", [0.4, 0.5]);
    await tab.until((state) => state.tick > 50);
    await tab.screenshot("comparison");
    for (const key of ["w", "p", "b"]) await tab.press(key);
    await tab.drag(await tab.pointIn("canvas", [0.05, 0.8]), await tab.pointIn("canvas", [0.12, 0.88]));
    assert.equal((await tab.until((state) => state.obstacles.length === 1)).strategy, "Direct");
  }));

test("scenes, figures, stills and GIFs download, and what needs a desktop is hidden", () =>
  site.visit("", async (tab) => {
    const moved = await tab.moveGoal();
    const scene = await tab.download(() => tab.press("Control+s"));
    assert.equal(scene.name, "welcome.ron");
    assert.ok(scene.bytes.includes(`goal: (${moved.goals[0].at.join(", ")})`), scene.bytes.toString());
    await tab.until((state) => !state.unsaved);
    assert.match((await tab.download(() => tab.press("Shift+S"))).bytes.toString(), /<svg/);
    assert.equal((await tab.download(() => tab.press("s"))).bytes.toString("latin1", 1, 4), "PNG");

    const { controls } = await tab.click("File");
    await tab.screenshot("file-menu");
    const names = ["Open…", "Save as…", "Open recent", "Export a flight…", "Quit"];
    assert.deepEqual(names.filter((name) => controls[name]), ["Open…"]);
    for (const key of ["Escape", "Space"]) await tab.press(key);
    const { tick } = await tab.press("v");
    await tab.until((state) => state.tick > tick + 120);
    for (const key of ["v", "Space"]) await tab.press(key);
    assert.equal((await tab.click("Video settings")).controls.MP4, undefined);
    await tab.screenshot("take");
    const gif = await tab.download(async () => {
      // The page goes on drawing frames, and so taking input, while it renders.
      await tab.click("Render");
      assert.ok((await tab.settle()).controls["Cancel render"]);
    });
    assert.deepEqual([gif.name, gif.bytes.toString("latin1", 0, 6), gif.bytes.at(-1)], ["welcome-take-1.gif", "GIF89a", 0x3b]);
  }));

test("a map opens with its image or its paths, by picker or by drop", () =>
  site.visit("", async (tab) => {
    const yaml = "image: maps/lab.pgm\nresolution: 0.2\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n";
    const pixels = Array.from({ length: 2500 }, (_, at) => (at % 50 === 25 && at < 1500 ? 0 : 254));
    await tab.choose({ "lab.yaml": yaml });
    assert.match((await tab.until((state) => state.broken)).broken, /lab\.pgm/);
    await tab.choose({ "lab.pgm": `P2 50 50 255 ${pixels.join(" ")}\n`, "lab.yaml": yaml });
    assert.equal((await tab.until((state) => state.name === "lab")).map.cell, 0.2);
    await tab.screenshot("map");

    await tab.drop({
      "plan.txt": "Agent 0: (0,0)->(0,1)->(0,2)->(0,3)->\nAgent 1: (0,3)->(0,2)->(0,1)->(0,0)->\n",
      "room.map": "type octile\nheight 2\nwidth 4\nmap\n....\n.@@.\n",
    });
    const collides = (state) => state.strategy === "Recorded" && state.summary.collisions.length === 1;
    await tab.until(collides);
    await tab.reload();
    await tab.until(collides);
    await tab.click("Copy link");
    await site.visit(tab.page.url(), (other) => other.until(collides));
  }));

test("two formations are imported", () =>
  site.visit("", async (tab) => {
    await tab.press("Control+i");
    await tab.choose({ "b.csv": "x,y\n5,0\n5,1\n" }, () => tab.click("Choose goals"));
    await tab.choose({ "a.csv": "x,y\n0,0\n0,1\n" }, () => tab.click("Choose starts"));
    await tab.page.waitForSelector("#busy", { state: "hidden" });
    await tab.click("Import");
    assert.deepEqual(goalsOf(await tab.until((state) => state.goals.length === 2)), [[5, 0], [5, 1]]);
  }));

test("a scene that would hold up the page is refused", () =>
  site.visit("", async (tab) => {
    const bars = Array.from({ length: 100 }, (_, k) => [
      `Box(min: (0, ${k}), max: (100, ${k}.1))`,
      `Box(min: (${k}, 0), max: (${k}.1, 100))`,
    ]);
    await tab.drop({ "bars.ron": `(version: 2, disks: [(start: (-5, 0), goal: (-9, 0))], obstacles: [${bars}])` });
    assert.match((await tab.until((state) => state.broken)).broken, /at most 20000 times/);
  }));

test("the RON text is edited, and both it and unsaved edits survive a reload", () =>
  site.visit("", async (tab) => {
    await tab.pause();
    await tab.press("F2");
    await tab.click("RON text");
    await tab.page.evaluate((text) => navigator.clipboard.writeText(text), `// mine\n${PAIR}\n`);
    for (const keys of ["Control+a", "Control+v"]) await tab.press(keys);
    await tab.until((state) => state.disks.length === 2);
    const moved = await tab.moveGoal();
    await tab.click("RON text");
    await tab.page.keyboard.type("oops");
    const { text } = await tab.until((state) => state.text_error);
    await tab.settle();
    await tab.screenshot("ron");

    await tab.reload();
    const restored = await tab.until((state) => state.text_error);
    assert.deepEqual([restored.text, restored.unsaved, goalsOf(restored)], [text, true, goalsOf(moved)]);
    assert.match((await tab.click("Revert text")).text, /^\/\/ mine\n(?!.*oops)/s);

    await tab.go("?scene=ring");
    assert.deepEqual(goalsOf(await tab.until((state) => state.asking)), goalsOf(moved));
    await tab.click("Discard");
    await tab.until((state) => state.name === "ring");
  }));

test("the page shows its progress, and says if the download fails", async () => {
  const tab = new Tab(await site.browser.newPage(), site.url);
  const session = await tab.page.context().newCDPSession(tab.page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", { offline: false, latency: 0, downloadThroughput: 2e6, uploadThroughput: -1 });
  await tab.page.goto(site.url);
  await tab.page.getByText(/Loading… [1-9]\d%/).waitFor();
  await tab.screenshot("loading");
  await tab.page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await tab.page.reload();
  assert.match(await tab.page.textContent("#status.failed"), /answered 404/);
  await tab.page.close();
});

test("a browser without WebGL2 is told so", async (t) => {
  const browser = await launch("--disable-webgl2");
  t.after(() => browser.close());
  const tab = new Tab(await browser.newPage(), site.url);
  await tab.page.goto(site.url);
  assert.match(await tab.page.textContent("#status.failed"), /needs WebGL2/);
  await tab.screenshot("no-webgl");
  assert.deepEqual(tab.problems, []);
});
