import { describe, expect, it, vi } from "vitest";
import { createManualProvider } from "../src/index.js";
import { failure, HUT, north, phone, puppet, rig, START, settle } from "./rig.js";

describe("providers", () => {
  it("run only while enabled and listened to, and tell each change", () => {
    const { manager, gps, listen } = phone();
    const statuses = [];
    manager.on("status", ({ status, enabled }) => statuses.push(enabled ? status : "disabled"));
    expect(gps.running).toBe(false);
    const [first, second] = [listen({ provider: "gps" }), listen({ provider: "gps" })];
    gps.report();
    gps.fail();
    first.subscription.close();
    expect([gps.running, gps.starts]).toEqual([true, 1]);
    manager.setEnabled("gps", false);
    expect(gps.running).toBe(false);
    gps.report();
    manager.setEnabled("gps", true);
    gps.report();
    second.subscription.close();
    expect([gps.running, second.fixes.length]).toEqual([false, 2]);
    manager.unregister("gps");
    expect(statuses).toEqual([
      "starting",
      "available",
      "unavailable",
      "disabled",
      "starting",
      "available",
      "idle",
      "removed",
    ]);
  });

  it("are listed, matched and selected, never the passive one", () => {
    const { manager } = phone();
    manager.register(puppet("paid", { cost: true, power: "low" }));
    expect(manager.listProviders().map(({ name }) => name)).toEqual(["gps", "network", "paid"]);
    expect(manager.matchProviders({ costAllowed: true }).map(({ name }) => name)).toEqual([
      "paid",
      "gps",
      "network",
    ]);
    expect(manager.selectProvider({ power: "low" }).provider.name).toBe("network");
  });

  it("are asked for their listeners' shortest interval", () => {
    const { gps, listen } = phone();
    listen({ provider: "gps", minTimeMs: 60_000 });
    const eager = listen({ provider: "gps", minTimeMs: 1000 });
    listen({ provider: "passive" });
    expect(gps.context.intervalMs).toBe(1000);
    eager.subscription.close();
    expect(gps.context.intervalMs).toBe(60_000);
  });

  it.each([
    [
      "throws",
      () => {
        throw new Error("no antenna");
      },
      failure("source-failed", "x: no antenna"),
    ],
    ["rejects", () => Promise.reject(new Error("no antenna")), failure("source-failed", "x: no antenna")],
    [
      "gives nonsense",
      ({ report }) => report({ latitude: 123, longitude: 0 }),
      failure("invalid-fix", "not 123"),
    ],
  ])("are unavailable when one %s", async (_, start, error) => {
    const { manager, listen } = rig([{ name: "x", accuracy: "fine", power: "low", start }]);
    const { fixes } = listen();
    await settle();
    expect(manager.listProviders()).toMatchObject([{ status: "unavailable", error }]);
    expect(fixes).toEqual([]);
  });

  it("have their fixes cleaned, stamped and frozen", () => {
    const { gps, listen } = phone();
    const { fixes } = listen();
    gps.report({ ...HUT, altitude: 0, speed: -1, bearing: 360, accuracy: null, heartRate: 90 });
    expect(fixes).toStrictEqual([
      { ...HUT, altitude: 0, bearing: 0, heartRate: 90, time: START, provider: "gps" },
    ]);
    expect(Object.isFrozen(fixes[0])).toBe(true);
  });
});

describe("updates", () => {
  it("need the minimum time since the last delivered, less a tenth", () => {
    const { gps, listen } = phone();
    const [slow, slower] = [10_000, 600_000].map((minTimeMs) => listen({ provider: "gps", minTimeMs }));
    for (const offset of [0, 5000, 8999, 9000, 17_000, 569_999, 570_000])
      gps.report({ ...HUT, time: START + offset });
    expect(slow.fixes.map(({ time }) => time - START)).toEqual([0, 9000, 569_999]);
    expect(slower.fixes.map(({ time }) => time - START)).toEqual([0, 570_000]);
  });

  it("go on when the source's time jumps back", () => {
    const { gps, listen } = phone();
    const { fixes } = listen({ minTimeMs: 10_000 });
    for (const offset of [0, -3_600_000, -3_599_000]) gps.report({ ...HUT, time: START + offset });
    expect(fixes).toHaveLength(2);
  });

  it("need both the time and the distance", () => {
    const { gps, listen } = phone();
    const { fixes } = listen({ minTimeMs: 1000, minDistance: 10 });
    for (const [metres, ms] of [
      [0, 0],
      [50, 100],
      [6, 2000],
      [9.9, 3000],
      [10.1, 4000],
      [15, 5000],
    ])
      gps.report(north(metres, { time: START + ms }));
    expect(fixes.map(({ time }) => time - START)).toEqual([0, 4000]);
  });

  it("reach a passive listener, which starts nothing", () => {
    const { gps, network, listen } = phone();
    const passive = listen({ provider: "passive" });
    expect(gps.starts + network.starts).toBe(0);
    listen({ provider: "network" });
    network.report();
    expect(passive.fixes).toMatchObject([{ provider: "network" }]);
  });

  it("never come before the listener can be added", async () => {
    const { listen } = rig([
      { name: "eager", accuracy: "fine", power: "low", start: ({ report }) => report(HUT) },
    ]);
    const { fixes, changes } = listen();
    await settle();
    expect([fixes.length, changes.length]).toEqual([1, 1]);
  });

  it("stay in order when a listener causes more, and survive one that throws", () => {
    const { gps, listen } = phone();
    const thrown = [];
    const spy = vi.spyOn(globalThis, "queueMicrotask").mockImplementation((task) => thrown.push(task));
    listen().subscription.on("fix", ({ altitude }) => {
      if (altitude === 1) gps.report({ ...HUT, altitude: 2 });
      throw new Error("listener's fault");
    });
    const { fixes } = listen();
    gps.report({ ...HUT, altitude: 1 });
    spy.mockRestore();
    expect(fixes.map(({ altitude }) => altitude)).toEqual([1, 2]);
    expect(thrown[0]).toThrow("listener's fault");
  });
});

describe("the async iterator", () => {
  it("buffers, and stops the source when the loop is left", async () => {
    const { manager, gps } = phone();
    const altitudes = [];
    setImmediate(() => {
      for (const altitude of [1, 2, 3, 4]) gps.report({ ...HUT, altitude });
    });
    for await (const { altitude } of manager.subscribe()) if (altitudes.push(altitude) === 3) break;
    expect([altitudes, gps.running]).toEqual([[1, 2, 3], false]);
  });

  it("rejects with the signal's reason", async () => {
    const { manager, gps } = phone();
    const controller = new AbortController();
    const next = manager.subscribe({ signal: controller.signal })[Symbol.asyncIterator]().next();
    controller.abort("enough");
    await expect(next).rejects.toBe("enough");
    expect(gps.running).toBe(false);
  });

  it("keeps the newest fixes for a loop that is far behind", async () => {
    const { manager, gps } = phone();
    const fixes = manager.subscribe({ provider: "gps" })[Symbol.asyncIterator]();
    for (let altitude = 0; altitude <= 100_000; altitude++) gps.report({ ...HUT, altitude });
    expect((await fixes.next()).value.altitude).toBe(50_000);
  });
});

describe("one fix", () => {
  it("comes from a run that ends with it, and is then the last known", async () => {
    const { manager, gps, clock } = phone();
    expect(manager.getLastKnown()).toBeUndefined();
    const promise = manager.getCurrent();
    gps.report();
    const fix = await promise;
    expect([gps.running, clock.timers.size]).toEqual([false, 0]);
    clock.advance(4000);
    expect(manager.getLastKnown("gps")).toEqual({ fix, ageMs: 4000 });
    expect(manager.getLastKnown("network")).toBeUndefined();
    expect(await manager.getCurrent({ maxAgeMs: 4000 })).toBe(fix);
    expect(gps.starts).toBe(1);
    manager.getCurrent({ maxAgeMs: 3999 });
    expect(gps.starts).toBe(2);
  });

  it("fails over too", async () => {
    const { manager, network, clock } = phone();
    const promise = manager.getCurrent();
    clock.advance(10_000);
    network.report();
    expect((await promise).provider).toBe("network");
  });

  it("comes from a running source that speaks only when it moves", async () => {
    const manual = createManualProvider();
    const { manager, listen } = rig([manual]);
    const first = listen();
    manual.push(HUT);
    for (const request of [{}, { provider: "manual" }, { provider: "fused" }]) {
      expect(await manager.getCurrent(request)).toMatchObject(HUT);
    }
    expect(first.fixes).toHaveLength(1);
  });

  it("times out with each provider's trouble", async () => {
    const { manager, gps, network, clock } = phone();
    const promise = manager.getCurrent({ timeoutMs: 2000 });
    gps.fail();
    clock.advance(2000);
    await expect(promise).rejects.toEqual(
      failure("timeout", "2000 ms: gps: unplugged; network has given none."),
    );
    expect([gps.running, network.running, clock.timers.size]).toEqual([false, false, 0]);
  });

  it("fails at once when nothing can answer", async () => {
    await expect(rig([puppet("paid", { cost: true })]).manager.getCurrent()).rejects.toEqual(
      failure("no-provider", "paid costs money"),
    );
    await expect(rig([]).manager.getCurrent()).rejects.toEqual(failure("no-provider", "none is registered"));
    await expect(
      rig([puppet("off", { enabled: false })]).manager.getCurrent({ provider: "off" }),
    ).rejects.toEqual(failure("no-provider", "disabled"));
    await expect(phone().manager.getCurrent({ signal: AbortSignal.abort("no") })).rejects.toBe("no");
  });
});

it("close ends everything", async () => {
  const { manager, gps, clock, listen } = phone();
  const { subscription } = listen();
  const pending = manager.getCurrent();
  manager.monitorProximity().add({ ...HUT, radius: 5, expiresInMs: 1000 });
  manager.close();
  await expect(pending).rejects.toEqual(failure("closed"));
  expect([subscription.closed, gps.running, clock.timers.size]).toEqual([true, false, 0]);
  expect(() => manager.subscribe()).toThrow(failure("closed"));
});

it.each([
  [
    (manager) => manager.subscribe({ provider: "gsp" }),
    failure("unknown-provider", 'Registered: "gps", "network"'),
  ],
  [(manager) => manager.register(puppet("gps")), failure("duplicate-provider")],
  [(manager) => manager.register(puppet("passive")), failure("duplicate-provider")],
  [
    (manager) => manager.register({ name: "x", accuracy: "fine", power: "low" }),
    failure("invalid-argument", "start"),
  ],
  [(manager) => manager.subscribe({ accuracy: "fine" }), failure("invalid-argument", "inside its criteria")],
  [
    (manager) => manager.subscribe({ provider: "gps", criteria: {} }),
    failure("invalid-argument", "one or the other"),
  ],
  [(manager) => manager.subscribe({ intervalMs: 5 }), failure("invalid-argument", "fused")],
  [(manager) => manager.subscribe({ minTimeMs: -1 }), failure("invalid-argument", "minTimeMs")],
  [(manager) => manager.subscribe({ ranking: "best" }), failure("invalid-argument", "ranking")],
  [
    (manager) => manager.monitorProximity({ criteria: { power: "max" } }),
    failure("invalid-argument", "power"),
  ],
  [(manager) => manager.monitorProximity({ provider: "gsp" }), failure("unknown-provider")],
  [(manager) => manager.on("fix", () => {}), failure("invalid-argument", '"status"')],
])("names a wrong call, and starts nothing (%#)", (call, error) => {
  const { manager, gps } = phone();
  expect(() => call(manager)).toThrow(error);
  expect(gps.starts).toBe(0);
});
