import fc from "fast-check";
import { expect, test } from "vitest";
import { createDecoder, decode, encode, runStatusNames } from "../../src/nmx/index.js";
import { cut, fromHex, pieceLengths, thrownBy } from "../support/bytes.js";

const HEADER = "0000000000ff";
const seeded = { seed: 5, numRuns: 300 };

function positionReply(value) {
  const reply = Buffer.from(`${HEADER}0000010503${"00000000"}`, "hex");
  reply.writeInt32BE(value, 11);
  return reply;
}

test.each([
  [{ type: "move", direction: 1, steps: 258 }, { motor: 2 }, "03 02 0f 05 01 00000102"],
  [{ type: "setContinuousSpeed", value: -2 }, { address: 9 }, "09 01 0d 04 c0000000"],
  [{ type: "setWatchdog", value: true }, undefined, "03 00 0e 01 01"],
  [{ type: "setKeyFrameCount", value: 3 }, undefined, "03 05 0b 02 0003"],
  [{ type: "addKeyFramePosition", value: 1 }, undefined, "03 05 0d 04 3f800000"],
  [{ type: "broadcastPause" }, { address: 7 }, "01 00 03 00"],
])("encodes %j", (command, options, expected) => {
  expect(encode(command, options)).toEqual(fromHex(HEADER + expected));
});

test.each([
  [{ type: "setInterval", value: 21_600_000 }, {}, /16777215/],
  [{ type: "move", direction: 1, steps: 2 ** 24 }, {}, /16777215/],
  [{ type: "move", direction: -1, steps: 1 }, {}, /direction/],
  [{ type: "setMaxSpeed", value: 65_536 }, {}, /65535/],
  [{ type: "sendTo", value: 2 ** 31 }, {}, /2147483647/],
  [{ type: "setMicrosteps", value: 3 }, {}, /1, 2, 4, 8, 16/],
  [{ type: "setContinuousSpeed", value: 1e39 }, {}, /finite/],
  [{ type: "setMotorEnable", value: 2 }, {}, /one of/],
  [{ type: "stopMotor" }, { motor: 4 }, /motor/],
  [{ type: "stopMotor" }, { address: 256 }, /address/],
])("refuses %j with %j", (command, options, message) => {
  const error = thrownBy(() => encode(command, options));
  expect(error.code).toBe("out-of-range");
  expect(error.message).toMatch(message);
});

test("any position can be read back from its request", () => {
  const property = fc.property(fc.integer(), fc.integer({ min: 2, max: 255 }), (value, address) => {
    const bytes = Buffer.from(encode({ type: "sendTo", value }, { address }));
    expect([bytes.length, bytes[6], bytes[9], bytes.readInt32BE(10)]).toEqual([14, address, 4, value]);
  });
  fc.assert(property, seeded);
});

test("replies are found among noise and echoed requests, whatever their data and however they are split", () => {
  const value = fc.oneof(fc.integer(), fc.constantFrom(0, 255, -1, 0xff00));
  const between = fc.oneof(
    fc.uint8Array({ min: 1, maxLength: 6 }),
    fc.constant(encode({ type: "sendTo", value: 255 })),
  );
  const property = fc.property(fc.array(fc.tuple(between, value)), pieceLengths, (parts, lengths) => {
    const stream = new Uint8Array(
      Buffer.concat(parts.flatMap(([noise, value]) => [noise, positionReply(value)])),
    );
    const decoder = createDecoder();
    const events = cut(stream, lengths).flatMap((piece) => decoder.push(piece));
    expect(events).toEqual(parts.map(([, value]) => ({ type: "done", value })));
  });
  fc.assert(property, seeded);
});

test("any split of damaged frames decodes the same", () => {
  const fragment = fc.oneof(
    fc.constant(fromHex(`${HEADER}0000`)),
    fc.uint8Array({ max: 7 }),
    fc.uint8Array(),
  );
  const property = fc.property(fc.array(fragment), pieceLengths, (fragments, lengths) => {
    const stream = new Uint8Array(Buffer.concat(fragments));
    const decoder = createDecoder();
    expect(cut(stream, lengths).flatMap((piece) => decoder.push(piece))).toEqual(
      createDecoder().push(stream),
    );
  });
  fc.assert(property, seeded);
});

test("an impossible length does not swallow the next reply", () => {
  const stream = Buffer.concat([fromHex(`${HEADER}000001c8`), positionReply(7)]);
  expect(createDecoder().push(stream)).toEqual([{ type: "garbled" }, { type: "done", value: 7 }]);
});

test("a reply that does not suit its request is refused", () => {
  expect(thrownBy(() => decode({ type: "getPosition" }, fromHex(`${HEADER}00000100`))).code).toBe(
    "invalid-reply",
  );
  expect(thrownBy(() => decode({ type: "stopMotor" }, positionReply(1))).code).toBe("invalid-reply");
  expect(thrownBy(() => decode({ type: "stopMotor" }, fromHex(`${HEADER}00000000`))).code).toBe("refused");
});

test("run status bits have names", () => {
  expect(runStatusNames(0b100011)).toEqual(["running", "paused", "pingPong"]);
});
