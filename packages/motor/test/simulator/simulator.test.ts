// Each simulator against its vendor's documented behaviour, spoken to in raw bytes.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSimulator, createVirtualClock } from "../../src/simulator/index.js";
import { fromHex, hex } from "../support/bytes.js";
import { CONTROLLERS } from "../support/rigs.js";

function bench(controller, options, cable) {
  const clock = createVirtualClock();
  const simulator = createSimulator(controller, { clock, ...options });
  const transport = simulator.connect(cable);
  let received = "";
  transport.on("data", (bytes) => {
    received += hex(bytes);
  });
  const send = async (request, waitMs = 50) => {
    received = "";
    transport.write(fromHex(request));
    await clock.advance(waitMs);
    return received;
  };
  return { clock, simulator, send, speed: () => simulator.truth().speed };
}

describe("the Simple Motor Controller", () => {
  test("runs only out of safe start, which Stop arms again", async () => {
    const { send, speed } = bench({ type: "smc" });
    expect([await send("850064 a100"), speed()]).toEqual(["0100", 0]);
    expect([await send("83 850064 a100"), speed()]).toEqual(["0000", expect.closeTo(2 / 60, 9)]);
    expect([await send("e0 850064 a100"), speed()]).toEqual(["0100", 0]);
  });

  test("ramps, and reads feed its timeout", async () => {
    const { send, speed } = bench({ type: "smc", maxAcceleration: 2, commandTimeoutMs: 1000 });
    await send("83 850064", 804);
    expect(speed() / (2 / 60)).toBeCloseTo(0.5, 2);
    await send("a117", 900);
    expect(speed() / (2 / 60)).toBeCloseTo(1, 6);
    await send("", 2000);
    expect(speed()).toBe(0);
  });

  test("drops a command with a wrong CRC, and ignores one for another device", async () => {
    const { send } = bench({ type: "smc", crcForCommands: true });
    expect([await send("a1176a"), await send("a1176b"), await send("aa0e211700")]).toEqual(["e02e", "", ""]);
  });
});

describe("the Tic", () => {
  const RUN = "85 83 e3 03 00041e00";

  test("accelerates at 400 steps/s² to 200 steps/s", async () => {
    const { send, speed } = bench({ type: "tic" });
    await send(RUN, 258);
    expect(speed()).toBeCloseTo(100, 0);
    await send("", 300);
    expect(speed()).toBe(200);
  });

  test.each([
    ["8c", 200],
    ["a13302", 0],
  ])("when it hears only %s, its speed becomes %i", async (request, expected) => {
    const { send, speed } = bench({ type: "tic" });
    await send(RUN);
    for (let i = 0; i < 6; i++) await send(request, 500);
    expect(speed()).toBe(expected);
  });

  test("comes out of a restart at position 0, uncertain and in safe start", async () => {
    const { send, simulator } = bench({ type: "tic" });
    await send(`ec0000000000 ${RUN}`, 900);
    simulator.restart();
    expect(await send("a12204 a10103")).toBe("00000000038000");
    expect(simulator.truth().position).toBeGreaterThan(100);
  });
});

describe("the NMX", () => {
  const request = (body) => `0000000000ff03${body}`;
  const SPEED = request("010d04 447a0000");
  const DONE = "0000000000ff00000100";

  test("takes a move of 0 steps as a run without end, which only its watchdog stops", async () => {
    const { send, speed } = bench({ type: "nmx" });
    await send(SPEED + request("010f05 01 00000000"), 5000);
    expect(speed()).toBe(1000);
    await send(request("000e01 01"), 1100);
    expect(speed()).toBe(0);
  });

  test("loses the top byte of a u32", async () => {
    const { send, simulator } = bench({ type: "nmx" });
    await send(SPEED + request("010f05 01 01000064"), 5000);
    expect(simulator.truth().position).toBe(100);
  });

  test("in joystick mode starts on a speed without a reply, and refuses moves", async () => {
    const { send, speed } = bench({ type: "nmx" });
    expect(await send(request("001701 01"))).toBe(DONE);
    expect([await send(SPEED, 200), speed()]).toEqual(["", 1000]);
    expect(await send(request("011f04 00000000"))).toBe("0000000000ff00000000");
  });

  test("drops a frame with a gap of 100 ms, and reports a power cycle once", async () => {
    const { send } = bench({ type: "nmx" });
    await send(request("00"), 150);
    expect(await send("7700")).toBe("");
    const flags = [await send(request("007700")), await send(request("007700"))];
    expect(flags.map((reply) => reply.slice(-2))).toEqual(["01", "00"]);
  });
});

test("a pack drains by its current and time, and sags under load", async () => {
  const battery = { cells: 3, capacityMah: 1000, idleMa: 100, movingMa: 400, resistanceOhms: 1 };
  const { send, simulator } = bench({ type: "smc" }, { battery });
  await send("83 850064", 3_600_000);
  const loaded = simulator.truth();
  await send("e0");
  expect(loaded.usedMah).toBeCloseTo(500, 0);
  expect([loaded.volts, simulator.truth().volts]).toEqual(
    [11.02, 11.42].map((volts) => expect.closeTo(volts, 2)),
  );
});

test("a cable's faults follow its seed", async () => {
  const replies = (seed) =>
    bench({ type: "smc" }, {}, { seed, toHost: { drop: 0.1, corrupt: 0.1 } }).send("a117".repeat(50), 500);
  expect(await replies(1)).toBe(await replies(1));
  expect(await replies(1)).not.toBe(await replies(2));
  expect((await replies(1)).length).toBeLessThan(200);
});

test.each(CONTROLLERS)("%s survives any bytes", (type) => {
  const openers = [
    "83",
    "85",
    "e0",
    "e3",
    "aa0e",
    "a2",
    "0000000000ff0301",
    "244a3d58",
    "46",
    "2431",
    "3d",
    "0a",
  ];
  const fragment = fc.oneof(fc.constantFrom(...openers), fc.uint8Array({ max: 0x7f, maxLength: 6 }).map(hex));
  const property = fc.asyncProperty(fc.array(fragment, { maxLength: 60, size: "max" }), async (fragments) => {
    const { send, simulator } = bench({ type, ...(type === "grbl" && { resetsOnConnect: false }) });
    await send(fragments.join(""), 2000);
    expect(simulator.truth().position).toSatisfy(Number.isFinite);
  });
  return fc.assert(property, { seed: 5, numRuns: 100 });
});

test("the virtual clock stands still for real work that it holds, and names work that it does not", async () => {
  const clock = createVirtualClock({ start: 1000 });
  const real = () => new Promise((resolve) => setTimeout(resolve, 5));
  clock.setTimeout(() => {}, 50);
  await clock.run(clock.hold(real()));
  expect(clock.now()).toBe(1000);
  await expect(clock.run(new Promise(() => {}))).rejects.toThrow(/clock.hold/);
});
