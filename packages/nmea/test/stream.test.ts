import { PassThrough } from "node:stream";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createDecoder, readFixes, streamFixes } from "../src/index.js";
import { decodeAll, gga, line, rmc } from "./lines.js";

const epochs = ["120000", "120001", "120002"].map((time) => gga(time) + rmc(time, "010124"));
const log = epochs.join("");
const { fixes } = readFixes(log);
const seeded = { seed: 183, numRuns: 300 };

describe("damage", () => {
  it("counts two sentences run together, and goes on", () => {
    const seen = decodeAll([epochs[0], "$GPGSV,4,,,A*7A\r\n", epochs[1], epochs[2]]);
    expect(seen.fix).toEqual(fixes);
    expect(seen.damage).toMatchObject([{ line: 3, text: "$GPGSV,4,,,A" }]);
    expect(seen.stats).toMatchObject({ sentences: 6, fixes: 3, damaged: 1 });
  });

  it.each([
    ["bad-checksum", gga("115959").replace("4630", "4631")],
    ["truncated", "$GPGGA,115959,4630.000,N,008"],
    ["truncated", "$GPGGA,115959,4630.000,N,00800.000,E,1,08,0.9,5\r\n"],
    ["truncated", gga("115959").slice(0, -3)],
    ["malformed", line("GPGSV,4,,,A")],
    ["limit-exceeded", `$GPTXT,${"x".repeat(100_000)}`],
  ])("skips what is %s without harm to the next sentence", (reason, damaged) => {
    const seen = decodeAll([damaged + log]);
    expect(seen.fix).toEqual(fixes);
    expect(seen.damage.map((damage) => damage.reason)).toEqual([reason]);
  });

  it("passes over comments and prose", () => {
    const seen = decodeAll([`\ufeff# e.g. ${gga("100000")}It cost $5, or US$ 4.\n${log}`]);
    expect([seen.fix, seen.damage]).toEqual([fixes, []]);
  });

  it("takes whole sentences with no checksum unless one is required", () => {
    const bare = log.replace(/\*../g, "");
    expect(readFixes(bare).fixes).toEqual(fixes);
    expect(readFixes(bare, { requireChecksum: true }).stats).toMatchObject({ fixes: 0, badChecksums: 6 });
  });

  it("loses no sentence to binary frames around it", () => {
    fc.assert(
      fc.property(fc.array(fc.uint8Array({ maxLength: 200 }), { minLength: 3, maxLength: 3 }), (frames) => {
        const chunks = epochs.flatMap((epoch, index) => [
          Uint8Array.of(0xb5, 0x62),
          frames[index],
          Uint8Array.of(1),
          epoch,
        ]);
        expect(decodeAll(chunks).fix).toEqual(fixes);
      }),
      seeded,
    );
  });

  it("never gives an impossible fix, whatever the fields hold", () => {
    const field = fc.constantFrom(
      "",
      "A",
      "V",
      "N",
      "S",
      "E",
      "W",
      "1",
      "-1",
      "4630.5",
      "9999.9",
      "120000",
      "010124",
      "1e9",
      ".",
      "9".repeat(40),
    );
    const template = fc.constantFrom(...log.split("\r\n", 2).map((text) => text.slice(1, -3).split(",")));
    const mutated = fc
      .tuple(template, fc.integer({ min: 1, max: 11 }), field)
      .map(([fields, index, value]) => line(fields.with(index, value).join(",")));
    fc.assert(
      fc.property(fc.array(mutated, { maxLength: 8 }), (lines) => {
        const seen = decodeAll(lines);
        expect(seen.stats.sentences + seen.stats.damaged).toBe(lines.length);
        for (const fix of seen.fix) {
          expect(Math.abs(fix.latitude) <= 90 && Math.abs(fix.longitude) <= 180).toBe(true);
          expect(
            Object.values(fix).filter((value) => typeof value !== "string" && !Number.isFinite(value)),
          ).toEqual([]);
        }
      }),
      seeded,
    );
  });
});

describe("however the log was saved", () => {
  const commented = `# Zürich, 5 € — ${gga("100000")}${log}`;
  const forms = {
    "UTF-8 with a BOM": Buffer.from(`\ufeff${commented}`),
    "Latin-1": Buffer.from(`# Zürich\n${log}`, "latin1"),
    "UTF-16LE": Buffer.from(`\ufeff${commented}`, "utf16le"),
    "UTF-16BE with no BOM": Buffer.from(commented, "utf16le").swap16(),
    "line feeds": Buffer.from(log.replaceAll("\r", "")),
    "carriage returns": Buffer.from(log.replaceAll("\n", "")),
    "no line breaks": Buffer.from(log.replace(/\s/g, "")),
    "a logger's prefix and suffix": Buffer.from(log.replace(/^(\$.*)\r$/gm, "NMEA,$1,1704110400000")),
  };

  it.each(Object.entries(forms))("reads %s, cut anywhere", (_, bytes) => {
    expect(fixes).toHaveLength(3);
    for (let cut = 0; cut <= bytes.length; cut++) {
      expect(decodeAll([bytes.subarray(0, cut), bytes.subarray(cut)]).fix).toEqual(fixes);
    }
  });

  it("takes an ArrayBuffer, and names other input", () => {
    expect(readFixes(new TextEncoder().encode(log).buffer).fixes).toEqual(fixes);
    expect(() => readFixes(null)).toThrow("must be a Uint8Array, an ArrayBuffer or a string, not null");
  });
});

describe("streamFixes", () => {
  it("yields before the input ends, and releases it on break", async () => {
    let [pulled, released] = [0, false];
    async function* input() {
      try {
        for (const epoch of epochs) {
          pulled++;
          yield epoch;
        }
      } finally {
        released = true;
      }
    }
    for await (const fix of streamFixes(input())) {
      expect(fix).toEqual(fixes[0]);
      break;
    }
    expect([pulled, released]).toEqual([2, true]);
  });

  it("gives what was read before the input failed", async () => {
    function* input() {
      yield log;
      throw new Error("disk");
    }
    const seen = [];
    await expect(async () => {
      for await (const fix of streamFixes(input())) seen.push(fix);
    }).rejects.toThrow("disk");
    expect(seen).toEqual(fixes);
  });

  it("rejects with the signal's reason", async () => {
    const controller = new AbortController();
    const stream = streamFixes([log], { signal: controller.signal });
    await stream.next();
    controller.abort("enough");
    await expect(stream.next()).rejects.toBe("enough");
  });

  it("stops waiting for a stalled input on the signal, and releases it", async () => {
    const [input, controller] = [new PassThrough(), new AbortController()];
    const next = streamFixes(input, { signal: controller.signal }).next();
    setImmediate(() => controller.abort("enough"));
    await expect(next).rejects.toBe("enough");
    expect(input.destroyed).toBe(true);
  });

  it("times out on a stalled input, after giving what it held", async () => {
    const input = new ReadableStream({ start: (controller) => controller.enqueue(log) });
    const seen = [];
    await expect(async () => {
      for await (const fix of streamFixes(input, { timeoutMs: 5 })) seen.push(fix);
    }).rejects.toMatchObject({ code: "timeout" });
    expect(seen).toEqual(fixes);
  });
});

it.each([
  [() => streamFixes("walk.nmea").next(), "a stream or a list"],
  [() => streamFixes(Buffer.from(log)).next(), "a stream or a list"],
  [() => streamFixes().next(), "a stream or a list"],
  [() => streamFixes([log], { signal: new AbortController() }).next(), "signal"],
  [() => streamFixes([log], { timeoutMs: "5" }).next(), "timeoutMs"],
  [() => readFixes(log, { referenceDate: 0 }), 'cannot hold "referenceDate"'],
  [() => readFixes(log, { onDamage: true }), "onDamage"],
  [() => createDecoder({ clock: Date.now }), "clock.now"],
  [() => createDecoder({ requireChecksum: "false" }), "requireChecksum"],
  [() => createDecoder().on("fix"), "The listener"],
])("names a wrong call (%#)", async (call, message) => {
  await expect(async () => call()).rejects.toMatchObject({
    code: "invalid-argument",
    message: expect.stringContaining(message),
  });
});

it("unsubscribes, and refuses input after close", () => {
  const decoder = createDecoder();
  const seen = [];
  const off = decoder.on("fix", (fix) => {
    seen.push(fix);
    off();
  });
  decoder.write(log);
  decoder.close();
  expect(seen).toEqual([fixes[0]]);
  expect(() => decoder.write(log)).toThrow(expect.objectContaining({ code: "closed" }));
});
