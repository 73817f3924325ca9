import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

const CODE_OF = `const codeOf = (call) => { try { call(); } catch ({ code }) { return code; } };`;

test("each decoder takes twice the heap in bytes without an end, and reads what follows", () => {
  const outcome = underMemoryCap(
    String.raw`
    const [grbl, nmx, smc, tic] = ["grbl", "nmx", "smc", "tic"].map((name) => require("@ediza/motor/" + name));
    const flood = (decoder, byte, ending) => {
      const megabyte = new Uint8Array(2 ** 20).fill(byte);
      for (let i = 0; i < 32; i++) decoder.push(megabyte);
      return decoder.push(ending);
    };
    return [
      flood(grbl.createDecoder(), 0x78, Buffer.from("\nok\r\n")).map(({ type }) => type),
      flood(nmx.createDecoder(), 0, Uint8Array.of(0xff, 0, 0, 1, 0)),
      flood(smc.createDecoder({ type: "getVariable", value: "speed" }), 1, Uint8Array.of(7, 0)).value,
      flood(tic.createDecoder({ type: "getVinVoltage" }), 1, Uint8Array.of(9, 0)).value,
    ];`,
    { heapMb: 16 },
  );
  expect(outcome).toEqual({ value: [["unknown", "ok"], [{ type: "done", value: null }], 7, 9] });
});

test("the streamer holds a million lines, and refuses one more or one without end", () => {
  const outcome = underMemoryCap(
    `${CODE_OF}
    const { createStreamer, encode } = require("@ediza/motor/grbl");
    const streamer = createStreamer();
    const endless = codeOf(() => { for (let i = 0; ; i++) streamer.add("X" + i); });
    const { pending } = streamer;
    while (streamer.pending > 0) {
      streamer.take();
      streamer.receive({ type: "ok" });
    }
    return [endless, pending, codeOf(() => encode({ type: "line", value: "(".repeat(1e7) }))];`,
    { heapMb: 128 },
  );
  expect(outcome).toEqual({ value: ["limit-exceeded", 1e6, "limit-exceeded"] });
});

test("a rig that is vast, deep or full of faults is refused, and the longest shoot is planned", () => {
  const outcome = underMemoryCap(
    String.raw`${CODE_OF}
    const { defaultRig, parseRig, planShoot } = require("@ediza/motor");
    const camera = { type: "command", command: Array(30_000).fill(0) };
    const files = [
      new Uint8Array(2 ** 30),
      "[".repeat(30_000) + "]".repeat(30_000),
      '"\\'.repeat(30_000),
      "," + " ".repeat(60_000),
      JSON.stringify({ ...defaultRig, camera }),
    ];
    const { problems } = planShoot(defaultRig, { frames: 1e6, intervalMs: 1000, exposureMs: 1, distance: 9e5 });
    return [...files.map((file) => codeOf(() => parseRig(file))), problems.map(({ code }) => code)];`,
    { heapMb: 64 },
  );
  expect(outcome).toEqual({
    value: [
      "limit-exceeded",
      "limit-exceeded",
      "invalid-rig",
      "invalid-rig",
      "invalid-rig",
      ["too-far", "too-fast", "battery"],
    ],
  });
});
