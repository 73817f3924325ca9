import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MotorError } from "../../src/index.js";
import * as smc from "../../src/smc/index.js";
import * as tic from "../../src/tic/index.js";
import { cut, fromHex, hex, pieceLengths, thrownBy } from "../support/bytes.js";

const seeded = { seed: 5, numRuns: 300 };

describe("requests", () => {
  test.each([
    [tic, { type: "setTargetPosition", value: 200 }, { deviceNumber: 14 }, "aa0e60 01 48000000"],
    [tic, { type: "energize" }, { deviceNumber: 300, fourteenBitDeviceNumber: true }, "aa2c02 05"],
    [tic, { type: "getVariable", offset: 0xff, length: 1 }, {}, "a1 7f 41"],
    [tic, { type: "setCurrentLimit", value: 1091 }, { product: "T500" }, "91 08"],
    [smc, { type: "motorReverse", value: 33 }, {}, "86 01 01"],
    [smc, { type: "getVariable", value: "inputVoltage" }, {}, "a1 17"],
    [smc, { type: "setSpeedMiniSsc", value: -1 }, { deviceNumber: 254, crcForCommands: true }, "ff fe 7e"],
  ])("case %#", (codec, command, options, expected) => {
    expect(codec.encode(command, options)).toEqual(fromHex(expected));
  });

  test("any Tic position can be read back from its seven-bit bytes", () => {
    const property = fc.property(fc.integer(), (value) => {
      const [, tops, ...low] = tic.encode({ type: "setTargetPosition", value });
      expect(Math.max(tops, ...low)).toBeLessThan(0x80);
      expect(Buffer.from(low.map((byte, i) => byte + 128 * ((tops >> i) & 1))).readInt32LE()).toBe(value);
    });
    fc.assert(property, seeded);
  });

  test("any SMC speed can be read back from its five and seven bits, under any address", () => {
    const property = fc.property(fc.nat(3200), fc.nat(127), (value, deviceNumber) => {
      const bytes = smc.encode({ type: "motorReverse", value }, { deviceNumber, crcForCommands: true });
      expect([...bytes.slice(0, 5)]).toEqual([0xaa, deviceNumber, 6, value % 32, Math.floor(value / 32)]);
      // A packet that ends with its own CRC leaves no remainder.
      expect(smc.crc7(bytes)).toBe(0);
    });
    fc.assert(property, seeded);
  });

  test("a current limit is the greatest that does not exceed the request", () => {
    const products = fc.constantFrom("T825", "N825", "T834", "T500", "T249", "Tic36v4");
    const property = fc.property(products, fc.nat(3000), (product, value) => {
      const [, code] = tic.encode({ type: "setCurrentLimit", value }, { product });
      const milliamps = (of) => tic.decode({ type: "getCurrentLimit" }, Uint8Array.of(of), { product });
      expect(milliamps(code)).toBeLessThanOrEqual(value);
      expect(milliamps(code + 1)).toBeGreaterThan(value);
    });
    fc.assert(property, seeded);
  });
});

describe("operands are refused, never wrapped", () => {
  test.each([
    [tic, "setTargetPosition", -(2 ** 31), 2 ** 31 - 1],
    [tic, "haltAndSetPosition", -(2 ** 31), 2 ** 31 - 1],
    [tic, "setTargetVelocity", -5e8, 5e8],
    [tic, "setMaxSpeed", 0, 5e8],
    [tic, "setStartingSpeed", 0, 5e8],
    [tic, "setMaxAccel", 100, 2 ** 31 - 1],
    [tic, "setMaxDecel", 100, 2 ** 31 - 1],
    [tic, "setStepMode", 0, 9],
    [tic, "setAgcBottomCurrentLimit", 0, 7],
    [smc, "motorForward", 0, 3200],
    [smc, "motorReverse", 0, 3200],
    [smc, "motorForward7Bit", 0, 127],
    [smc, "motorBrake", 0, 32],
    [smc, "setSpeedMiniSsc", -127, 127],
    [smc, "setCurrentLimit", 0, 16383],
    [smc, "getVariable", 0, 127],
  ])("range %#", (codec, type, min, max) => {
    const encode = (value) => codec.encode({ type, value }, { deviceNumber: 1 });
    expect(hex(encode(min))).not.toBe(hex(encode(max)));
    for (const value of [min - 1, max + 1, min + 0.5, Number.NaN, Infinity, String(max), null, undefined]) {
      const error = thrownBy(() => encode(value));
      expect(error).toBeInstanceOf(MotorError);
      expect(error.code).toBe(
        typeof value === "number" && !Number.isNaN(value) ? "out-of-range" : "invalid-argument",
      );
      expect(error.message).toContain(String(value));
    }
  });

  test.each([
    [tic, { type: "energize" }, { deviceNumber: 128 }, /deviceNumber.*127/],
    [tic, { type: "getSetting", offset: 0, length: 16 }, {}, /length.*15/],
    [tic, { type: "getVariable", offset: 0, length: 8 }, { sevenBitResponses: true }, /length.*7/],
    [tic, { type: "setCurrentLimit", value: 500 }, {}, /product/],
    [tic, { type: "setCurrentLimit", value: 3094 }, { product: "T500" }, /3093/],
    [tic, { type: "constructor" }, {}, /not a command type/],
    [tic, undefined, {}, /not a command type/],
    [smc, { type: "setSpeedMiniSsc", value: 0 }, {}, /deviceNumber/],
    [smc, { type: "setMotorLimit", id: 12, value: 0 }, {}, /id.*11/],
    [smc, { type: "setMotorLimit", id: 5, value: 3201 }, {}, /3200/],
    [smc, { type: "toString" }, {}, /not a command type/],
  ])("case %#", (codec, command, options, message) => {
    expect(() => codec.encode(command, options)).toThrow(message);
  });
});

describe("replies", () => {
  const queries = fc.constantFrom(
    [tic, { type: "getCurrentPosition" }],
    [tic, { type: "getEnergized" }],
    [tic, { type: "getVariable", offset: 0, length: 7 }],
    [smc, { type: "getVariable", value: "speed" }],
    [smc, { type: "setMotorLimit", id: 0, value: 1 }],
    [smc, { type: "getFirmwareVersion" }],
  );
  const outcomeOf = (decode) => {
    try {
      return decode();
    } catch (error) {
      expect(error).toBeInstanceOf(MotorError);
      return error.code;
    }
  };

  test("any split of any bytes gives the same value or error, and loses none of what follows", () => {
    const options = fc.record({ crcForResponses: fc.boolean(), sevenBitResponses: fc.boolean() });
    const stream = fc.uint8Array({ minLength: 12, maxLength: 12 });
    const property = fc.property(
      queries,
      options,
      stream,
      pieceLengths,
      ([codec, query], { crcForResponses, sevenBitResponses }, bytes, lengths) => {
        const options = { crcForResponses, ...(codec === tic && { sevenBitResponses }) };
        const length = codec.replyLength(query, options);
        const whole = outcomeOf(() => [
          codec.decode(query, bytes.slice(0, length), options),
          hex(bytes.slice(length)),
        ]);
        const split = outcomeOf(() => {
          const decoder = codec.createDecoder(query, options);
          const pieces = cut(bytes, lengths);
          for (;;) {
            const reply = decoder.push(pieces.shift());
            if (reply) return [reply.value, hex(Buffer.concat([reply.rest, ...pieces]))];
          }
        });
        expect(split).toEqual(whole);
      },
    );
    fc.assert(property, seeded);
  });

  test("the CRC catches every flipped bit", () => {
    const data = fromHex("38ffff7f");
    for (let bit = 0; bit < 40; bit++) {
      const reply = Uint8Array.of(...data, tic.crc7(data));
      reply[bit >> 3] ^= 1 << (bit & 7);
      const decode = () => tic.decode({ type: "getCurrentPosition" }, reply, { crcForResponses: true });
      expect(thrownBy(decode).code).toBe("bad-checksum");
    }
  });

  test("a Tic's long reply has no CRC, and a 7-bit one ends with its top bits", () => {
    const lengthOf = (length) =>
      tic.replyLength({ type: "getVariable", offset: 0, length }, { crcForResponses: true });
    expect([13, 14, 15].map(lengthOf)).toEqual([14, 14, 15]);
    expect(tic.decode({ type: "getVinVoltage" }, fromHex("681c01"), { sevenBitResponses: true })).toBe(7400);
  });

  test("a reply of the wrong length is refused", () => {
    expect(() => smc.decode({ type: "getVariable", value: 23 }, fromHex("01"))).toThrow(
      /1 bytes instead of 2/,
    );
  });

  test("error bits have names", () => {
    expect(smc.errorNames(0x221)).toEqual(["safeStart", "lowVin", "errLineHigh"]);
    expect(smc.limitNames(0x210)).toEqual(["ramp", "usbKillSwitch"]);
    expect(smc.serialErrorNames(0b1010)).toEqual(["frame", "overrun"]);
    expect(tic.errorNames(0x800c4)).toEqual(["lowVin", "commandTimeout", "safeStart", "crc"]);
  });
});
