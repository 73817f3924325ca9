import fc from "fast-check";
import { expect, it } from "vitest";
import { gpsdProtocol } from "../src/node/gpsd-protocol.js";
import { failure, fakeClock, HUT, START } from "./rig.js";

const lines = (...messages) => messages.map((message) => `${JSON.stringify(message)}\r\n`).join("");
const tpv = (second, more = {}) => ({
  class: "TPV",
  device: "/dev/a",
  mode: 3,
  time: new Date(START + second * 1000).toISOString(),
  lat: 46.5,
  lon: 8,
  ...more,
});

function client(device) {
  const [clock, fixes, errors] = [fakeClock(), [], []];
  const context = {
    clock,
    signal: new AbortController().signal,
    report: (fix) => fixes.push(fix),
    fail: (error) => errors.push(error),
  };
  const protocol = gpsdProtocol("gpsd", device, context);
  function send(...messages) {
    for (const byte of Buffer.from(lines(...messages))) protocol.write(Uint8Array.of(byte));
    clock.advance(200);
  }
  return { clock, fixes, errors, protocol, send };
}

it("merges an epoch's reports, and takes no other class for a position", () => {
  const { fixes, send } = client();
  send(
    { class: "VERSION" },
    tpv(0, { mode: 2, speed: 1.5, track: 0, alt: 1 }),
    { class: "GST", lat: 2, lon: 3 },
    { class: "NEW" },
    tpv(0, { altMSL: 59.9, altHAE: 83.6, eph: 4, epv: 9, sep: 20 }),
  );
  send(tpv(0));
  expect(fixes).toStrictEqual([
    { ...HUT, time: START, speed: 1.5, bearing: 0, altitude: 59.9, accuracy: 4, altitudeAccuracy: 9 },
  ]);
});

it("copes with absent and older fields", () => {
  const { fixes, send } = client();
  send(tpv(0, { time: undefined, alt: 12, epx: 3, epy: 4 }), tpv(1, { mode: 2, alt: 12 }));
  expect(fixes).toStrictEqual([
    { ...HUT, altitude: 12, accuracy: 5 },
    { ...HUT, time: START + 1000 },
  ]);
});

it("follows one receiver until it is lost", () => {
  const { fixes, errors, clock, send } = client();
  const other = { device: "/dev/b", lat: 1 };
  send(tpv(0), tpv(0, other), tpv(1, { ...other, mode: 1 }), tpv(1));
  clock.advance(5000);
  send(tpv(7, other), tpv(7));
  expect([fixes.map(({ latitude }) => latitude), errors]).toEqual([[46.5, 46.5, 1], []]);
});

it("keeps to the receiver it was given", () => {
  const { fixes, send } = client("/dev/ü");
  send(tpv(0), tpv(0, { device: "/dev/ü", lat: 1 }));
  expect(fixes).toMatchObject([{ latitude: 1 }]);
});

it.each([
  [tpv(0, { mode: 1 }), "has no fix"],
  [{ class: "DEVICES", devices: [] }, "has no receiver"],
  [{ class: "DEVICES", devices: [{ path: "/dev/b" }] }, "no receiver /dev/a, only /dev/b"],
  [{ class: "DEVICE", path: "/dev/a", activated: 0 }, "lost its receiver"],
  [{ class: "ERROR", message: "busy" }, "busy"],
])("explains %j", (message, text) => {
  const { fixes, errors, send } = client("/dev/a");
  send(message);
  expect([fixes, errors]).toEqual([[], [failure("source-failed", text)]]);
});

it("refuses another protocol and an endless line, and skips a damaged one", () => {
  expect(() => client().protocol.write("$GPRMC,1\r\n")).toThrow("not gpsd's protocol");
  for (const end of ["", "\n"])
    expect(() => client().protocol.write("x".repeat(1_000_001) + end)).toThrow(failure("limit-exceeded"));
  const { fixes, protocol, send } = client();
  protocol.write(`${lines({ class: "VERSION" })}{"class":"TP\r\nnull\r\n`);
  send(tpv(0, { lat: "x" }), tpv(1));
  expect(fixes).toHaveLength(1);
});

it("keeps the position of a report whatever another field holds, wherever it is cut", () => {
  const field = fc.constantFrom(
    "device",
    "time",
    "alt",
    "altMSL",
    "speed",
    "track",
    "eph",
    "epx",
    "epv",
    "new",
  );
  fc.assert(
    fc.property(field, fc.jsonValue({ maxDepth: 1 }), fc.nat(120), (name, value, cut) => {
      const { fixes, protocol } = client();
      const bytes = Buffer.from(lines(tpv(0, { [name]: value })));
      protocol.write(bytes.subarray(0, cut));
      protocol.write(bytes.subarray(cut));
      protocol.close();
      expect(fixes).toMatchObject([HUT]);
      expect(Object.values(fixes[0]).filter((part) => typeof part !== "number")).toEqual([]);
    }),
    { seed: 2947, numRuns: 300 },
  );
});
