import { expect, it } from "vitest";
import { HUT, phone, puppet, rig, START } from "./rig.js";

const fused = { provider: "fused", priority: "high-accuracy" };

it.each([
  ["high-accuracy", false, "gps wifi cell"],
  ["high-accuracy", true, "gps wifi cell paid"],
  ["balanced", false, "wifi cell"],
  ["low-power", false, "cell"],
  ["passive", true, ""],
])("priority %s with costAllowed %s runs: %s", (priority, costAllowed, expected) => {
  const providers = [
    puppet("gps"),
    puppet("wifi", { power: "medium" }),
    puppet("cell", { power: "low" }),
    puppet("paid", { power: "low", cost: true }),
  ];
  const running = () =>
    providers
      .filter((provider) => provider.running)
      .map(({ name }) => name)
      .join(" ");
  const { subscription } = rig(providers).listen({ provider: "fused", priority, costAllowed });
  expect(running()).toBe(expected);
  subscription.close();
  expect(running()).toBe("");
});

it("runs the thriftiest there is when none fits the priority", () => {
  const { manager, gps, listen } = phone();
  listen({ provider: "fused", priority: "low-power" });
  manager.setEnabled("network", false);
  expect(gps.running).toBe(true);
  manager.setEnabled("network", true);
  expect(gps.running).toBe(false);
});

it.each([
  ["the more accurate", { accuracy: 5 }, { accuracy: 500 }, 11_000, "gps"],
  ["one over 11 s newer", { accuracy: 5 }, { accuracy: 500 }, 11_001, "gps network"],
  ["network in a tie", { accuracy: 20 }, { accuracy: 20 }, 0, "gps network"],
  ["network over GPS with no accuracy", {}, { accuracy: 500 }, 0, "gps network"],
  ["GPS over network with no accuracy", { accuracy: 500 }, {}, 0, "gps"],
  ["network when neither has one", {}, {}, 0, "gps network"],
  ["a receiver with only HDOP over a cell tower", { hdop: 1 }, { accuracy: 500 }, 0, "gps"],
])("picks %s, and reports only changes", (_, fromGps, fromNetwork, laterMs, expected) => {
  const { gps, network, clock, listen } = phone();
  const { fixes } = listen(fused);
  gps.report({ ...HUT, ...fromGps });
  clock.advance(laterMs);
  network.report({ ...HUT, ...fromNetwork });
  expect(fixes.map(({ provider }) => provider).join(" ")).toBe(expected);
});

it("forgets a disabled source's fix", () => {
  const { manager, gps, network, listen } = phone();
  const { fixes } = listen(fused);
  gps.report({ ...HUT, accuracy: 5 });
  manager.setEnabled("gps", false);
  network.report({ ...HUT, accuracy: 500 });
  expect(fixes.at(-1).provider).toBe("network");
});

it("keeps its interval alone, and its fastest interval beside a busier listener", () => {
  const { gps, clock, listen } = phone();
  const { fixes } = listen({ ...fused, intervalMs: 5000, fastestIntervalMs: 2000 });
  for (let second = 0; second <= 16; second++) {
    if (second === 11) listen({ provider: "gps" });
    gps.report();
    clock.advance(1000);
  }
  expect(fixes.map(({ time }) => (time - START) / 1000)).toEqual([0, 5, 10, 12, 14, 16]);
});

it("takes a null priority, as JSON gives it, for the default", () => {
  const { gps, network, listen } = phone();
  listen({ provider: "fused", priority: null });
  expect([gps.running, network.running]).toEqual([false, true]);
});
