import fc from "fast-check";
import { expect, it } from "vitest";
import { createManualProvider } from "../src/index.js";
import { HUT, phone, puppet, rig, settle } from "./rig.js";

const story = (changes) => changes.map(({ cause, provider }) => `${cause} ${provider}`);

function run(clock, seconds, ...providers) {
  for (let second = 0; second < seconds; second++) {
    for (const provider of providers) provider.report();
    clock.advance(1000);
  }
}

it("leaves a lost provider, says why, and returns once it has worked for a while", () => {
  const { gps, network, clock, listen } = phone();
  const { subscription, fixes, changes } = listen({ criteria: { accuracy: "fine" } });
  run(clock, 2, gps);
  expect(network.running).toBe(false);
  gps.fail();
  expect(changes.at(-1)).toMatchObject({
    previous: "gps",
    message: "Using network: gps is unavailable (gps: unplugged).",
    selection: {
      relaxed: [{ from: "fine", to: "coarse" }],
      rejected: [{ name: "gps", reasons: ["unavailable"] }],
    },
  });
  run(clock, 1, network);
  run(clock, 5, gps, network);
  expect(subscription.selection.rejected).toMatchObject([{ reasons: ["recovering"] }]);
  run(clock, 1, gps, network);
  expect(story(changes)).toEqual(["initial gps", "unavailable network", "recovered gps"]);
  expect(fixes.map(({ provider }) => provider[0]).join("")).toBe("ggnnnnnng");
  expect(network.running).toBe(false);
});

it("leaves a silent provider, allowing for the interval asked of it", () => {
  const { gps, clock, listen } = phone();
  const { changes } = listen({ silenceMs: 3000, minTimeMs: 2000 });
  gps.report();
  clock.advance(4999);
  expect(changes).toHaveLength(1);
  clock.advance(1);
  expect(changes[1].message).toBe("Using network: gps went silent.");
});

it("does not return for a stray fix", () => {
  const { gps, network, clock, listen } = phone();
  const { changes } = listen();
  gps.fail();
  for (let round = 0; round < 20; round++) {
    run(clock, 1, network, gps);
    run(clock, 15, network);
  }
  expect(story(changes)).toEqual(["initial gps", "unavailable network"]);
});

it("stops returning to a provider that keeps relapsing, and forgives it later", () => {
  const { gps, network, clock, listen } = phone();
  const { changes } = listen();
  const returns = () => changes.filter(({ cause }) => cause === "recovered").length;
  const relapse = (secondsUp) => {
    gps.fail();
    run(clock, 2, network);
    run(clock, secondsUp, network, gps);
  };
  for (let round = 0; round < 50; round++) relapse(12);
  expect(returns()).toBe(2);
  run(clock, 700, network, gps);
  expect(returns()).toBe(3);
  relapse(6);
  expect(returns()).toBe(4);
});

it("says when none is left, offers the last fix, and takes the first that comes back", () => {
  const { gps, network, clock, listen } = phone();
  const { changes, fixes } = listen();
  gps.report();
  clock.advance(20_000);
  expect(changes.at(-1)).toMatchObject({
    provider: null,
    message: "No provider is left: network went silent.",
    lastKnown: { fix: fixes[0], ageMs: 20_000 },
  });
  network.report();
  expect([changes.at(-1).provider, fixes.length]).toEqual(["network", 2]);
});

it("does not wait out a recovery while the stand-in has given nothing", () => {
  const { gps, listen } = phone();
  const { fixes } = listen();
  gps.fail();
  gps.report();
  expect(fixes).toMatchObject([{ provider: "gps" }]);
});

it.each([
  [false, null],
  [true, "paid"],
])("with costAllowed %s, falls back to %s", (costAllowed, expected) => {
  const [gps, paid] = [puppet("gps"), puppet("paid", { accuracy: "coarse", cost: true })];
  const { changes } = rig([gps, paid]).listen({ criteria: { costAllowed } });
  gps.fail();
  expect([changes.at(-1).provider, paid.running]).toEqual([expected, costAllowed]);
});

it("says at the start when there is none, and follows providers as they come and go", async () => {
  const { manager, listen } = rig([puppet("gps", { enabled: false })]);
  const { changes } = listen();
  await settle();
  expect(changes[0].message).toBe("No provider is left: gps is disabled.");
  manager.register(puppet("network", { accuracy: "coarse" }));
  manager.setEnabled("gps", true);
  manager.setEnabled("gps", false);
  manager.unregister("network");
  expect(story(changes)).toEqual([
    "initial null",
    "better network",
    "better gps",
    "disabled network",
    "removed null",
  ]);
});

it("ranks by power on request", () => {
  expect(phone().listen({ ranking: "power" }).subscription.selection.provider.name).toBe("network");
});

it("skips a provider that another subscription has found to be down", async () => {
  const { gps, listen } = phone();
  listen({ provider: "gps" });
  gps.fail();
  const { changes } = listen();
  await settle();
  expect(story(changes)).toEqual(["initial network"]);
});

it("returns to a source that stands still, with its standing fix", () => {
  const [best, spare] = [createManualProvider({ name: "best" }), createManualProvider({ name: "spare" })];
  const { clock, listen } = rig([best, spare]);
  const { fixes } = listen();
  spare.push(HUT);
  best.fail("indoors");
  best.push(HUT);
  clock.advance(3_600_000);
  expect(fixes.map(({ provider }) => provider)).toEqual(["spare", "best"]);
});

it("keeps its promises through any history", () => {
  const act = fc.tuple(
    fc.constantFrom("report", "report", "fail", "end", "wait", "enable", "disable", "deny", "allow"),
    fc.nat(3),
    fc.boolean(),
  );
  fc.assert(
    fc.property(fc.array(act, { maxLength: 60, size: "max" }), (history) => {
      const providers = [
        puppet("paid", { cost: true, power: "low" }),
        puppet("a", { power: "medium" }),
        puppet("b", { silenceMs: Infinity }),
        puppet("c", { accuracy: "coarse" }),
      ];
      const { manager, clock, listen } = rig(providers);
      const { subscription, changes } = listen();
      const strays = [];
      subscription.on("fix", ({ provider }) => provider === changes.at(-1).provider || strays.push(provider));
      const perform = (name, index) =>
        ({
          report: () => providers[index].report(),
          fail: () => providers[index].fail(),
          end: () => providers[index].context?.end(),
          wait: () => clock.advance(4000 * index),
          enable: () => manager.setEnabled(providers[index].name, true),
          disable: () => manager.setEnabled(providers[index].name, false),
          deny: () => manager.setPermission("none"),
          allow: () => manager.setPermission("fine"),
        })[name]();

      // Some acts wait for the next change, and happen inside its listener.
      const nested = [];
      subscription.on("change", () => nested.shift()?.());
      for (const [name, index, inListener] of history) {
        if (inListener && name !== "wait") nested.push(() => perform(name, index));
        else perform(name, index);
        const inUse = providers.find((provider) => provider.name === changes.at(-1)?.provider);
        if (inUse) expect(inUse.running).toBe(true);
        if (changes.length > 0) expect(subscription.selection.provider?.name).toBe(inUse?.name);
      }
      nested.length = 0;
      expect(changes.map(({ previous }) => previous).slice(1)).toEqual(
        changes.map(({ provider }) => provider).slice(0, -1),
      );
      expect([strays, providers[0].starts]).toEqual([[], 0]);

      manager.setPermission("fine");
      manager.setEnabled("a", false);
      manager.setEnabled("a", true);
      run(clock, 3, providers[1]);
      expect(changes.at(-1).provider).toBe("a");
      expect(providers.filter(({ running }) => running)).toHaveLength(1);
      subscription.close();
      expect([providers[1].running, clock.timers.size]).toEqual([false, 0]);
    }),
    { seed: 7, numRuns: 1500, endOnFailure: true },
  );
});
