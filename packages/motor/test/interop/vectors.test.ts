import { describe, expect, test } from "vitest";
import { sharedJson } from "../../../../test/support/shared-data.js";
import * as nmx from "../../src/nmx/index.js";
import * as smc from "../../src/smc/index.js";
import * as tic from "../../src/tic/index.js";
import { fromHex, hex, singly, thrownBy } from "../support/bytes.js";

const OPERAND_NAMES = {
  getSetting: ["offset", "length"],
  setMotorLimit: ["id", "value"],
  move: ["direction", "steps"],
};

const ERROR_CODES = { crc: "bad-checksum", refused: "refused" };

function commandOf({ command, args }) {
  const names = OPERAND_NAMES[command] ?? ["value"];
  return { type: command, ...Object.fromEntries(args.map((value, i) => [names[i], value])) };
}

/** What each codec's decoder makes of a reply that comes in these pieces. */
function decodeInPieces(codec, vector, pieces) {
  if (codec === nmx) {
    const decoder = nmx.createDecoder();
    const [event, ...more] = pieces.flatMap((piece) => decoder.push(piece));
    expect(more).toEqual([]);
    return event.type === "refused" ? { error: "refused" } : { value: event.value };
  }
  const decoder = codec.createDecoder(commandOf(vector), vector.options);
  try {
    return { value: pieces.flatMap((piece) => decoder.push(piece) ?? [])[0].value };
  } catch (error) {
    return { error: error.code };
  }
}

describe.each([
  ["smc", smc],
  ["tic", tic],
  ["nmx", nmx],
])("%s", (name, codec) => {
  const vectors = sharedJson("motor", `${name}.json`);

  test("every request is the vendor's, byte for byte", () => {
    expect(vectors.length).toBeGreaterThan(70);
    for (const vector of vectors) {
      const bytes =
        vector.command === "crc7"
          ? [codec.crc7(fromHex(vector.args[0]))]
          : codec.encode(commandOf(vector), vector.options);
      expect(hex(bytes), JSON.stringify(vector)).toBe(vector.hex);
    }
  });

  test("every reply decodes: whole, cut at each place, and byte by byte", () => {
    const replies = vectors.filter(({ response }) => response);
    expect(replies.length).toBeGreaterThan(15);
    for (const vector of replies) {
      const bytes = fromHex(vector.response);
      const decode = () => codec.decode(commandOf(vector), bytes, vector.options);
      const expected = vector.error ? { error: ERROR_CODES[vector.error] } : { value: vector.value };
      const label = JSON.stringify(vector);
      expect(vector.error ? { error: thrownBy(decode).code } : { value: decode() }, label).toEqual(expected);
      const cuts = [...bytes.keys()].map((at) => [bytes.slice(0, at), bytes.slice(at)]);
      for (const pieces of [...cuts, singly(bytes)]) {
        expect(decodeInPieces(codec, vector, pieces), label).toEqual(expected);
      }
    }
  });
});
