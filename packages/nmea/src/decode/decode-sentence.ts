import { invalidArgument } from "../check.js";
import { NmeaError } from "../error.js";
import type { Sentence } from "../sentences.js";
import type { Framer } from "./framer.js";
import { createSentenceReader, type Damage } from "./sentence-reader.js";

let shared: Framer | undefined;
let found = 0;
let latest: Sentence | undefined;
let damage: Damage | undefined;

function keep(sentence: Sentence): void {
  found++;
  latest = sentence;
}

/**
 * Decodes one sentence, and throws if it is damaged. The checksum may be left out.
 *
 * @example
 * decodeSentence("$GPGLL,5000.05254,N,04500.02356,E,090037.059,A*35"); // { type: "GLL", latitude: 50.0008…, … }
 */
export function decodeSentence(text: string): Sentence {
  if (typeof text !== "string") throw invalidArgument("The sentence", "a string", text);
  // One reader serves every call, since making its buffers costs more than decoding a line.
  shared ??= createSentenceReader(
    {
      sentence: keep,
      other: (read) => keep(read()),
      damage: (skipped) => {
        damage ??= skipped;
      },
    },
    false,
  );
  found = 0;
  latest = damage = undefined;
  shared.writeText(text);
  shared.end();
  return outcome();
}

function outcome(): Sentence {
  if (damage) throw new NmeaError(damage.reason, damage.message);
  if (latest && found === 1) return latest;
  throw new NmeaError(
    "malformed",
    found === 0
      ? "The text holds no sentence. One begins with $ and an address, as in $GPRMC."
      : `The text holds ${found} sentences. Use createDecoder or readFixes for more than one.`,
  );
}
