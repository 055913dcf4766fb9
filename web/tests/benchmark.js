// Compares the cost of a tick in Chromium with the native one, and measures how long the page stands
// still for long jobs. Run web/build first, and `npm install` in this folder.
//
//     node web/tests/benchmark.js PATH/TO/hiernav [FILE[,FILE...] ...]
//
// Each further argument names files to open together, such as a ROS map and its image.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startSite } from "./site.js";

const [binary, ...groups] = process.argv.slice(2);
const hiernav = (...args) => execFileSync(binary, args, { encoding: "utf8" });
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const random = (disks, seed) => hiernav("new", "random", "--disks", `${disks}`, "--seed", `${seed}`);
const microsecondsPerTick = ([milliseconds, summary]) => (1000 * milliseconds) / JSON.parse(summary).ticks;

function timed(work) {
  const started = performance.now();
  const result = work();
  return [performance.now() - started, result];
}

/** The fastest of five runs. The time of `check`, which starts the program and reads the scene, is taken off. */
function native(scene) {
  const folder = mkdtempSync(join(tmpdir(), "hiernav-"));
  const file = join(folder, "scene.ron");
  writeFileSync(file, scene);
  const fastest = (...args) => Array.from({ length: 5 }, () => timed(() => hiernav(...args))).sort((a, b) => a[0] - b[0])[0];
  const [[start], [whole, summary]] = [fastest("check", file), fastest("run", file, "--json")];
  rmSync(folder, { recursive: true });
  return microsecondsPerTick([whole - start, summary]);
}

/** The fastest of five runs, which includes reading the scene. */
async function inBrowser(tab, scene) {
  const runs = await tab.page.evaluate(async (scene) => {
    const { simulate } = await import("./pkg/hiernav.js");
    return Array.from({ length: 5 }, () => {
      const started = performance.now();
      const summary = simulate(scene);
      return [performance.now() - started, summary];
    });
  }, scene);
  return Math.min(...runs.map(microsecondsPerTick));
}

/** The longest time for which the page took no input during `work`, in milliseconds. */
async function longestPause(tab, work) {
  await tab.page.evaluate(() => {
    window.longest = 0;
    window.observer ??= new PerformanceObserver((list) => {
      window.longest = Math.max(window.longest, ...list.getEntries().map((task) => task.duration));
    });
    window.observer.observe({ type: "longtask" });
  });
  await work();
  await tab.settle();
  return tab.page.evaluate(() => window.longest);
}

const site = await startSite();
await site.visit("", async (tab) => {
  await tab.pause();
  await sleep(5000);
  console.log("| 128 disks | Native µs a tick | Browser µs a tick | Ratio |");
  for (const strategy of ["Compact", "Direct"]) {
    const pairs = [];
    for (let seed = 0; seed < 5; seed++) {
      const scene = random(128, seed).replace("disks:", `strategy: ${strategy}, disks:`);
      pairs.push([native(scene), await inBrowser(tab, scene)]);
    }
    const [theirs, ours] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    console.log(`| ${strategy} | ${theirs.toFixed(0)} | ${ours.toFixed(0)} | ${(ours / theirs).toFixed(2)} |`);
  }

  console.log("\n| Job | Longest pause (ms) |");
  for (const key of ["Space", "v"]) await tab.press(key);
  await sleep(5000);
  await tab.press("v");
  console.log(`| A GIF of 5 s | ${await longestPause(tab, () => tab.download(() => tab.click("Render")))} |`);
  const read = (group) => Object.fromEntries(group.split(",").map((path) => [basename(path), readFileSync(path)]));
  for (const files of [{ "10000-disks.ron": random(10_000, 0) }, ...groups.map(read)]) {
    const pause = await longestPause(tab, async () => {
      await tab.choose(files);
      await sleep(3000);
    });
    console.log(`| Opening ${Object.keys(files).join(" and ")} | ${pause} | ${(await tab.state()).broken ?? ""}`);
  }
});
await site.close();
