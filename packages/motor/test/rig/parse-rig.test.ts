import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defaultRig, MotorError, parseRig, planShoot } from "../../src/index.js";
import { thrownBy } from "../support/bytes.js";

const sample = (name) => readFileSync(new URL(`../fixtures/formats/${name}`, import.meta.url));
const text = sample("rig-v1.json").toString();
const rig = JSON.parse(text);

describe("version 1", () => {
  test("opens whole", () => {
    expect(parseRig(sample("rig-v1.json"))).toEqual(rig);
  });

  test("keeps its defaults", () => {
    expect(parseRig(sample("rig-v1-minimal.json"))).toEqual({
      version: 1,
      name: "Unnamed rig",
      controller: {
        type: "smc",
        baudRate: 9600,
        echo: false,
        crcForCommands: false,
        crcForResponses: false,
        commandTimeoutMs: 0,
      },
      motor: { type: "dc", rpm: 2, volts: 12, minDuty: 0.1, tolerance: 0.03 },
      gearRatio: 1,
      reversed: false,
      drive: { type: "spool", coreDiameterMm: 50, widthMm: 30, ropeDiameterMm: 1, woundMetres: 0 },
      travel: { min: 0, max: 20 },
      camera: { type: "command", command: ["gphoto2", "--capture-image"], overheadMs: 2000 },
      settleMs: 500,
    });
  });

  test("holds the default rig", () => {
    expect(parseRig(JSON.stringify(defaultRig))).toEqual(defaultRig);
  });
});

test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${text}`)],
  ["a byte-order mark in text", `\uFEFF${text}`],
  ["UTF-16 LE", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 BE", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["UTF-16 without a mark", Buffer.from(text, "utf16le")],
  ["Windows-1252", Buffer.from(text, "latin1")],
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["no-break spaces for indentation", text.replaceAll("  ", "\u00a0\u00a0")],
  ["other letter case", text.replace(/"\w+"/g, (word) => word.toUpperCase())],
  ["spaces around a keyword", text.replace('"nmx"', '" nmx "')],
  ["a DataView", new DataView(new TextEncoder().encode(`..${text}`).buffer, 2)],
  ["an ArrayBuffer", new TextEncoder().encode(text).buffer],
])("reads the same with %s", (_, source) => {
  expect(parseRig(source)).toEqual(rig);
});

test.each([
  [{ ...rig, version: undefined }, /version: .*1/],
  [{ ...rig, travel: undefined }, /travel: is missing/],
  [{ ...rig, setleMs: 1 }, /setleMs/],
  [{ ...rig, SettleMs: 1 }, /given twice/],
  [{ ...rig, gearRatio: "5,18" }, /gearRatio: .*number/],
  [{ ...rig, controller: { type: "marlin" } }, /controller.type: .*smc.*tic.*nmx.*grbl/],
  [{ ...rig, travel: { min: 2, max: 1 } }, /travel.max: must be above/],
  [{ ...rig, controller: { type: "smc" } }, /motor.type: must be "dc"/],
  [{ ...rig, controller: { type: "tic" } }, /no camera output/],
  [{ ...rig, battery: { ...rig.battery, stopVoltsPerCell: 2.5 } }, /battery.stopVoltsPerCell/],
  [{ ...defaultRig, travel: { min: -1, max: 5 } }, /spool runs out/],
  [`\n\n${text.replace("800", "800,")}`, /not JSON at line 21.*trailing commas/],
  [Buffer.from(text.replace("Slider", "\xd2\xf0\xee\xf1"), "latin1"), /Line 3 .*code page.*UTF-8/],
  [Buffer.concat([Buffer.from(text), Buffer.of(0xa0)]), /Line 3 .*code page/],
  [`// Our slider\n${text}`, /not JSON at line 1:.*no comments/],
  [text.replace('"nmx"', "“nmx”"), /not JSON at line 4:.*straight double quotes/],
  [text.replace("{", '{ "travel": { "max": 9 },'), /Line \d+ of the rig gives "travel" a second time/],
  ["", /empty/],
  ["null", /the rig: .*object/],
])("names the cause, case %#", (source, message) => {
  const error = thrownBy(() => parseRig(source));
  expect(error.code).toBe("invalid-rig");
  expect(error.message).toMatch(message);
});

test.each([
  [{ ...rig, version: 2 }, "unsupported-version"],
  ['{ "Version": 2, "axes": [] }', "unsupported-version"],
  ["[".repeat(17) + "]".repeat(17), "limit-exceeded"],
  [new Uint8Array(70_000), "limit-exceeded"],
])("tells a newer or an outsize file from a wrong one, case %#", (source, code) => {
  expect(thrownBy(() => parseRig(source)).code).toBe(code);
});

test("a damaged file is refused by name, or gives a rig that plans in finite numbers", () => {
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(3),
    fc.constantFrom("", "0", "-", "e9", '"', "null", "{}", "\0"),
  );
  const property = fc.property(edit, ([at, length, insertion]) => {
    let plan;
    try {
      const damaged = parseRig(text.slice(0, at) + insertion + text.slice(at + length));
      plan = planShoot(damaged, { frames: 3, intervalMs: 9000, exposureMs: 1, distance: 0.01 });
    } catch (error) {
      expect(error).toBeInstanceOf(MotorError);
      return;
    }
    expect(JSON.parse(JSON.stringify(plan))).toEqual(plan);
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});
