// The page under a finger, at the sizes of a phone and of a tablet.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { phone, startSite } from "./site.js";

const site = await startSite();
after(() => site.close());

const heightOf = ([, top, , bottom]) => bottom - top;

for (const [width, height] of [[390, 720], [800, 340]]) {
  test(`the whole tour is taken by touch at ${width} by ${height}`, () =>
    site.visit(
      "",
      async (tab) => {
        await tab.tap("Play or pause");
        await tab.rest();
        await tab.screenshot(`first-${width}`);
        await tab.tap("Take the tour");
        const first = await tab.tap("Play or pause");
        assert.equal(first.zoom, 1);
        assert.ok(heightOf(first.controls["Next step"]) >= 44);
        for (let step = 1; step <= 17; step++) {
          const { controls } = await tab.until((state) => state.controls[`Step ${step} of 17`]);
          assert.deepEqual(controls["Next step"], first.controls["Next step"]);
          if (process.env.SCREENSHOTS) await tab.screenshot(`tour-${width}-${step}`);
          // Stop to read, with the picture still.
          if ([2, 6, 10].includes(step)) {
            await tab.tap("Play or pause");
            await tab.rest();
          }
          if (step === 10) {
            assert.ok((await tab.tap("Scene")).controls.sidebar);
            assert.ok((await tab.tap("Portal")).controls["1 Centroids"]);
          }
          await tab.tap("Next step");
        }
        await tab.until((state) => state.summary.arrived);
      },
      phone(width, height),
    ));
}

test("one finger drags, two zoom, and a double tap adds a disk", () =>
  site.visit(
    "",
    async (tab) => {
      await tab.tap("Not now");
      const before = await tab.pause();
      const [x, y] = before.goals[0].screen;
      const moved = await tab.swipe([x, y], [x - 30, y + 30]);
      assert.ok(moved.goals[0].at[0] < before.goals[0].at[0] - 1 && moved.unsaved);

      const { camera } = await tab.pause();
      await tab.touch("touchStart", [150, 110], [230, 110]);
      await tab.settle();
      await tab.touch("touchMove", [110, 110], [270, 110]);
      await tab.settle();
      await tab.touch("touchEnd");
      const zoomed = await tab.settle();
      assert.ok(Math.abs(camera[1][0] / zoomed.camera[1][0] - 2) < 0.1, JSON.stringify([camera, zoomed.camera]));
      assert.deepEqual(zoomed.goals[0].at, moved.goals[0].at);

      await tab.tap("Fit");
      await tab.rest();
      const corner = await tab.pointIn("canvas", [0.93, 0.9]);
      await Promise.all([0, 1].flatMap(() => [tab.touch("touchStart", corner), tab.touch("touchEnd")]));
      await tab.until((state) => state.disks.length === 7);
    },
    phone(390, 720),
  ));

test("without the Fullscreen API it presents in the page, and Present and Help can be left", () =>
  site.visit(
    "?scene=three",
    async (tab) => {
      await tab.tap("View");
      await tab.screenshot("phone-menu");
      assert.ok((await tab.tap("Present")).presenting);
      await tab.screenshot("phone-presenting");
      assert.ok(!(await tab.tap("Present")).presenting);
      await tab.tap("View");
      await tab.tap("Help");
      await tab.screenshot("phone-help");
      assert.ok(!(await tab.tap("Close help")).asking);
    },
    {
      ...phone(390, 720),
      prepare: () => {
        delete Element.prototype.requestFullscreen;
        delete Element.prototype.webkitRequestFullscreen;
        delete Document.prototype.exitFullscreen;
      },
    },
  ));

test("an iPad that calls itself a Macintosh can type", () =>
  site.visit(
    "?scene=three",
    async (tab) => {
      await tab.pause();
      await tab.screenshot("tablet");
      await tab.tap("File");
      await tab.tap("Edit as RON");
      await tab.tap("RON text", [0.5, 0.95]);
      await tab.page.waitForFunction(() => document.activeElement.id === "egui_text_agent");
      await tab.press("Enter");
      await tab.page.keyboard.insertText("// mine");
      await tab.until((state) => state.text.includes("\n// mine"));
    },
    {
      ...phone(1180, 820),
      userAgent: "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 Version/18.0 Safari/605.1.15",
    },
  ));
