import { expect, onTestFinished, test } from "vitest";
import { bundle } from "../../../../test/support/bundle.js";
import { launchChromium } from "../../../../test/support/chromium.js";

// A page gets a real port only from a person's click, so this one is the browser's own streams over a simulator.
const PAGE = `
import { openCarriage, parseRig, planShoot, runShoot } from "@ediza/motor";
import { openWebSerial } from "@ediza/motor/browser";
import { createVirtualClock, simulateRig } from "@ediza/motor/simulator";

window.shoot = async () => {
  const rig = parseRig({
    version: 1,
    controller: { type: "grbl" },
    motor: { type: "stepper", microsteps: 8, maxRpm: 30 },
    drive: { type: "linear", mmPerTurn: 40 },
    travel: { min: -0.1, max: 1 },
    camera: { type: "controller" },
  });
  const clock = createVirtualClock();
  const simulator = simulateRig(rig, { clock });
  const port = {
    async open() {
      const cable = simulator.connect({ toHost: { split: 0.2 } });
      let unsubscribe;
      port.readable = new ReadableStream({
        type: "bytes",
        start(stream) { unsubscribe = cable.on("data", (bytes) => stream.enqueue(bytes)); },
        cancel: () => unsubscribe(),
      });
      port.writable = new WritableStream({ write: cable.write });
    },
    async close() { port.released = !port.readable.locked && !port.writable.locked; },
  };
  const transport = await openWebSerial(port, { baudRate: 115200 });
  const carriage = await clock.run(openCarriage(transport, rig, { clock, position: 0 }));
  await clock.run(runShoot(carriage, planShoot(rig, { frames: 5, intervalMs: 4000, exposureMs: 100, distance: 0.1 })));
  const closed = await clock.run(carriage.close());
  const shotsMm = simulator.truth().shots.map(({ position }) => Math.round(position * 1e6) / 1000);
  return { ...closed, released: port.released, shotsMm };
};`;

test("a bundled page shoots through Web Serial's streams in Chromium", async () => {
  const { code, warnings } = await bundle(PAGE);
  expect(warnings).toEqual([]);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: code, type: "module" });
  await page.waitForFunction("window.shoot");
  expect(await page.evaluate("shoot()")).toEqual({
    mayBeRunning: false,
    released: true,
    shotsMm: [0, 25, 50, 75, 100],
  });
});
