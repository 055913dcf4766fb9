// Each drop has its own files, and the address and the tab's copy follow the scene on screen.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startSite } from "./site.js";

const site = await startSite();
after(() => site.close());

const PAIR = "(max_speed: 2, disks: [(start: (0, 0), goal: (8, 0)), (start: (8, 1), goal: (0, 1))])";
const logTo = (x) => `t,disk,x,y\n0,1,0,0\n0,2,0,3\n9,1,${x},0\n9,2,5,3\n`;
const firstGoal = (state) => state.goals[0].at;

test("a refused or cancelled drop of the same name changes neither the tab's copy nor the link", () =>
  site.visit("", async (tab) => {
    await tab.drop({ "log.csv": logTo(5) });
    await tab.until((state) => state.name === "log");
    await tab.drop({ "log.csv": "t,disk,x,y\n0,1,oops,0\n" });
    await tab.until((state) => state.broken);
    await tab.drag(await tab.pointIn("recorded radius"), await tab.pointIn("recorded radius", [2, 0.5]));
    await tab.until((state) => state.unsaved);
    await tab.drop({ "log.csv": logTo(7) });
    await tab.click("Cancel");
    await tab.reload();
    const restored = await tab.until((state) => state.name === "log");
    assert.deepEqual([firstGoal(restored), restored.unsaved], [[5, 0], true]);
    await tab.click("Copy link");
    await site.visit(tab.page.url(), (other) => other.until((state) => firstGoal(state)[0] === 5));
  }));

test("a map does not borrow an earlier drop's image, and a second scene is named", () =>
  site.visit("", async (tab) => {
    const yaml = "image: map.pgm\nresolution: 0.2\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n";
    await tab.drop({ "map.yaml": yaml, "map.pgm": `P2 50 50 255 ${"254 ".repeat(2500)}\n` });
    await tab.until((state) => state.name === "map");
    await tab.drop({ "map.yaml": yaml });
    assert.match((await tab.until((state) => state.broken)).broken, /map\.pgm/);
    await tab.drop({ "a.ron": PAIR, "b.ron": PAIR });
    await tab.until((state) => state.name === "a" && state.notice?.includes("b.ron"));
  }));

test("a long scene keeps its comments at a reload, and opening it again discards the edits", () =>
  site.visit("", async (tab) => {
    const files = { "long.ron": `${"// A comment.\n".repeat(20_000)}${PAIR}` };
    await tab.choose(files);
    await tab.until((state) => state.name === "long");
    await tab.moveGoal();
    await tab.reload();
    assert.ok((await tab.download(() => tab.press("Control+s"))).bytes.length > 280_000);
    await tab.moveGoal();
    await tab.choose(files);
    assert.deepEqual(firstGoal(await tab.click("Discard")), [8, 0]);
  }));

test("the address names a scene only while that is on screen, and opens it again", () =>
  site.visit("?scene=three", async (tab) => {
    const moved = await tab.moveGoal();
    assert.equal(await tab.address(), "");
    await tab.press("Control+z");
    assert.equal(await tab.address(), "three");
    await tab.press("Control+y");
    await tab.click("Copy link");
    const link = await tab.address();
    assert.match(link, /^#scene=/);
    await tab.moveGoal();
    assert.equal(await tab.address(), "");
    await tab.page.evaluate((link) => (location.hash = link), link);
    assert.deepEqual(firstGoal(await tab.click("Discard")), firstGoal(moved));
    assert.equal(await tab.address(), link);
  }));

test("a browser that allows Open and Copy only within a click gets a button for each", () =>
  site.visit(
    "",
    async (tab) => {
      assert.equal((await tab.click("Copy link")).notice, null);
      assert.match(await tab.message("#message-action"), /Not copied yet/);
      await tab.until((state) => state.notice?.startsWith("Copied"));
      await tab.press("Control+o");
      await tab.choose({ "pair.ron": PAIR }, () => tab.message("#message-action"));
      await tab.until((state) => state.name === "pair");
      assert.equal(await tab.page.getAttribute("#picker", "accept"), null);
    },
    {
      prepare: () => {
        const refuse = () => {
          if (window.event?.type !== "click") throw new DOMException("", "NotAllowedError");
        };
        HTMLInputElement.prototype.showPicker = refuse;
        navigator.clipboard.writeText = async () => refuse();
      },
    },
  ));

test("a plan finds its map in a later choice, and no advice is for the command line", () =>
  site.visit("", async (tab) => {
    await tab.drop({ "plan.txt": "agents=1\nmap_file=room.map\nsolution=\n0:(0,0),\n1:(1,0),\n2:(2,0),\n" });
    assert.doesNotMatch((await tab.until((state) => state.asking)).notice, /hiernav|--/);
    await tab.choose({ "room.map": "type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n" }, () => tab.click("Find the map…"));
    await tab.until((state) => state.summary.collisions.length === 1);
    await tab.reload();
    await tab.until((state) => state.summary.collisions.length === 1);
  }));
