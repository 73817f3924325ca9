import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createDecoder, createStreamer, encode } from "../../src/grbl/index.js";
import { createSimulator, createVirtualClock } from "../../src/simulator/index.js";
import { cut, fromLatin1, latin1, pieceLengths } from "../support/bytes.js";

const seeded = { seed: 5, numRuns: 300 };
const decodeText = (text) => createDecoder().push(fromLatin1(text));

describe("encode", () => {
  test.each([
    [{ type: "move", x: 10, z: -0.5, feed: 300 }, "G21 G90 G1 X10 Z-0.5 F300\n"],
    [{ type: "rapid", y: -1e-7, relative: true }, "G21 G91 G0 Y0\n"],
    [{ type: "jog", x: 100, feed: 7.5, machine: true }, "$J=G21 G90 G53 X100 F7.5\n"],
    [{ type: "setPosition", x: 0 }, "G21 G92 X0\n"],
    [{ type: "dwell", value: 0.5 }, "G4 P0.5\n"],
    [{ type: "setSetting", id: 1, value: 255 }, "$1=255\n"],
    [{ type: "unlock" }, "$X\n"],
    [{ type: "status" }, "?"],
    [{ type: "jogCancel" }, "\x85"],
    [{ type: "toggleMist" }, "\xa1"],
  ])("%j", (command, expected) => {
    expect(latin1(encode(command))).toBe(expected);
  });

  test("a number never has an exponent", () => {
    const property = fc.property(fc.double({ min: -9e7, max: 9e7, noNaN: true }), (x) => {
      const [, digits] = /^G21 G90 G0 X(-?\d+(?:\.\d+)?)\n$/.exec(latin1(encode({ type: "rapid", x })));
      expect(Math.abs(Number(digits) - x)).toBeLessThan(1e-5);
    });
    fc.assert(property, seeded);
  });

  test.each([
    [{ type: "line", value: "G0 X1\nG0 X2" }, /not one ASCII line/],
    [{ type: "line", value: "G0 X1 (ready?)" }, /even in a comment/],
    [{ type: "line", value: "G0 X1 (90°)" }, /not one ASCII line/],
    [{ type: "line", value: `X${"0".repeat(79)}` }, /79 characters/],
    [{ type: "move", X: 1, y: 1, feed: 1 }, /"X" is unknown/],
    [{ type: "rapid", x: 1, relative: "false" }, /relative must be a boolean/],
    [{ type: "move", x: 1, feed: 0 }, /feed/],
    [{ type: "move", x: Number.NaN, feed: 1 }, /x must be/],
    [{ type: "move", x: "1 M3", feed: 1 }, /x must be/],
    [{ type: "jog", feed: 1 }, /needs x, y or z/],
    [{ type: "valueOf" }, /not a command type/],
  ])("refuses %j", (command, message) => {
    expect(() => encode(command)).toThrow(message);
  });

  test("spaces and comments do not count toward the length", () => {
    const value = `X ${"0".repeat(78)} (a note) ; and another`;
    expect(latin1(encode({ type: "line", value }))).toBe(`${value}\n`);
  });
});

describe("the decoder", () => {
  test("reads each status field and skips unknown ones", () => {
    const line = "<Hold:1|MPos:1.500,-0.000,2.000|New:1|Ln:7|F:30|Pn:XP|WCO:0.500,0.000,0.000|A:F>\r\n";
    expect(decodeText(line)).toEqual([
      {
        ...{
          type: "status",
          state: "Hold",
          substate: 1,
          lineNumber: 7,
          feed: 30,
          pins: "XP",
          accessories: "F",
        },
        ...{ machinePosition: [1.5, 0, 2], workPosition: [1, 0, 2], workOffset: [0.5, 0, 0] },
      },
    ]);
  });

  test("forgets the work offset at a restart", () => {
    const events = decodeText(
      "<Idle|WPos:1,1,1|WCO:2,2,2>\r\nGrbl 1.1h ['$' for help]\r\n<Idle|WPos:1,1,1>\r\n",
    );
    expect(events.map(({ machinePosition }) => machinePosition)).toEqual([[3, 3, 3], undefined, undefined]);
  });

  test.each(["<Idle|MPos:1.0x,0,0>", "<Idle|MPos:1,0,0", "<Idl|MPos:1,0,0>", "okay", "error:"])(
    "does not guess at %s",
    (text) => expect(decodeText(`${text}\r\n`)).toEqual([{ type: "unknown", text }]),
  );

  test("keeps 1024 characters of a line without end, and reads the next", () => {
    const [long, next] = decodeText(`${"x".repeat(1e6)}\r\nok\r\n`);
    expect([long.text.length, next.type]).toEqual([1024, "ok"]);
  });

  test("any split of any bytes decodes the same", () => {
    const lines = [
      "ok\r\n",
      "error:9\r\n",
      "<Run|WPos:1,2,3|WCO:1,1,1>\r\n",
      "<Run|WPos:1,2,3>\r\n",
      "[MSG:",
      "]\n",
    ];
    const fragment = fc.oneof(fc.constantFrom(...lines), fc.uint8Array().map(latin1));
    const property = fc.property(fc.array(fragment), pieceLengths, (fragments, lengths) => {
      const decoder = createDecoder();
      const pieces = cut(fromLatin1(fragments.join("")), lengths);
      expect(pieces.flatMap((piece) => decoder.push(piece))).toEqual(decodeText(fragments.join("")));
    });
    fc.assert(property, seeded);
  });
});

describe("the streamer", () => {
  test("runs 300 lines through a full planner without losing a byte", async () => {
    const clock = createVirtualClock();
    const simulator = createSimulator({ type: "grbl", resetsOnConnect: false }, { clock });
    const transport = simulator.connect({ toHost: { split: 0.3 } });
    const [streamer, decoder] = [createStreamer(), createDecoder()];
    const lines = Array.from({ length: 300 }, (_, i) => `G1 X${(i + 1) / 10} F500`);
    const answered = [];
    for (const line of lines) streamer.add(line);
    const pump = () => {
      for (const bytes of streamer.take()) transport.write(bytes);
    };
    transport.on("data", (bytes) => {
      for (const event of decoder.push(bytes)) answered.push([event.type, streamer.receive(event)]);
      pump();
    });
    pump();
    await clock.advance(10_000);
    expect(answered).toEqual(lines.map((line) => ["ok", line]));
    expect(simulator.truth().position).toBe(30 * 250);
  });

  test.each(["$100=80", "g10 l2 p1 x0", "G28.1", "$N0=G21"])(
    "sends %s alone, since it writes EEPROM",
    (line) => {
      const streamer = createStreamer();
      for (const each of ["G21", line, "G90"]) streamer.add(each);
      const batches = [0, 1, 2].map(() => {
        const batch = streamer.take().map(latin1);
        streamer.receive({ type: "ok" });
        return batch;
      });
      expect(batches).toEqual([["G21\n"], [`${line}\n`], ["G90\n"]]);
    },
  );

  test("sends any lines once and in order, and never overfills the buffer", () => {
    const line = fc.oneof(
      fc.constantFrom("", "$1=255"),
      fc.nat(38).map((digits) => `X${"1".repeat(digits)}`),
    );
    const property = fc.property(
      fc.array(line, { maxLength: 60 }),
      fc.integer({ min: 40, max: 128 }),
      (lines, bufferBytes) => {
        const streamer = createStreamer({ bufferBytes });
        for (const each of lines) streamer.add(each);
        const buffered = [];
        for (const each of lines) {
          buffered.push(...streamer.take().map(latin1));
          expect(buffered.join("").length).toBeLessThanOrEqual(bufferBytes);
          expect([buffered.shift(), streamer.receive({ type: "ok" })]).toEqual([`${each}\n`, each]);
        }
        expect([streamer.pending, buffered]).toEqual([0, []]);
      },
    );
    fc.assert(property, { ...seeded, numRuns: 100 });
  });

  test("drops its lines at a restart", () => {
    const streamer = createStreamer({ bufferBytes: 8 });
    for (const line of ["X1", "X2", "X3"]) streamer.add(line);
    expect(streamer.take()).toHaveLength(2);
    streamer.receive({ type: "banner", version: "1.1h" });
    expect([streamer.pending, streamer.take()]).toEqual([0, []]);
  });
});
