import { checksumText } from "../encode/format.js";
import type { OtherSentence, Sentence } from "../sentences.js";
import { type Fields, MAX_SENTENCE_BYTES } from "./fields.js";
import { type FrameEnd, Framer } from "./framer.js";
import { layoutOf } from "./layouts.js";

export type DamageReason = "bad-checksum" | "malformed" | "truncated" | "limit-exceeded";

/** A stretch of input that began like a sentence and was skipped. */
export interface Damage {
  reason: DamageReason;
  /** Counts line feeds, from 1. */
  line: number;
  /** From the `$`, without the checksum. */
  text: string;
  message: string;
}

export interface SentenceSink {
  sentence(sentence: Sentence): void;
  /** A sound sentence of a type with no layout. Its strings are built only if `read` is called. */
  other(read: () => OtherSentence): void;
  damage(damage: Damage): void;
}

const PROPRIETARY = 0x50;
const MAX_QUOTED = 90;

/** Three to ten capitals and digits, a capital first. Any other `$` comes from prose or a binary frame. */
function hasAddress(fields: Fields): boolean {
  const length = fields.length(0);
  if (length < 3 || length > 10) return false;
  for (let at = 0; at < length; at++) {
    const byte = fields.bytes[at]!;
    if (!(byte >= 0x41 && byte <= 0x5a) && !(at > 0 && byte >= 0x30 && byte <= 0x39)) return false;
  }
  return true;
}

/** A framer that hands each frame to the sink as a sentence or as damage. */
export function createSentenceReader(sink: SentenceSink, requireChecksum: boolean): Framer {
  const framer = new Framer(onFrame);
  const { fields } = framer;
  const { bytes } = fields;
  const talkers = new Map<number, string>();

  function talker(): string {
    const code = (bytes[0]! << 8) | bytes[1]!;
    let name = talkers.get(code);
    if (name === undefined) {
      name = fields.slice(0, 2);
      talkers.set(code, name);
    }
    return name;
  }

  function readOther(): OtherSentence {
    const [address = "", ...rest] = framer.text().slice(1).split(",");
    return { type: "other", address, fields: rest };
  }

  function skip(reason: DamageReason, problem: string): void {
    const text = framer.text();
    const quoted = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
    sink.damage({ reason, line: framer.line, text, message: `"${quoted}" ${problem}.` });
  }

  function readSound(checked: boolean): void {
    const standard = fields.length(0) === 5 && bytes[0] !== PROPRIETARY;
    const layout = standard ? layoutOf((bytes[2]! << 16) | (bytes[3]! << 8) | bytes[4]!) : undefined;
    if (!layout) sink.other(readOther);
    else if (!checked && fields.count < layout.whole) skip("truncated", "is cut off");
    else if (fields.count < layout.least) {
      skip("malformed", `has ${fields.count} fields and needs at least ${layout.least}`);
    } else {
      const sentence = layout.read(fields, talker());
      if (fields.fault === undefined) sink.sentence(sentence);
      else skip("malformed", `is malformed: ${fields.fault}`);
    }
  }

  function onFrame(end: FrameEnd): void {
    if (!hasAddress(fields)) {
      if (end === "checked" || end === "bad-checksum")
        skip("malformed", "does not begin with an address such as GPRMC");
    } else if (end === "checked") readSound(true);
    else if (end === "bad-checksum")
      skip(end, `has the wrong checksum; its bytes give ${checksumText(framer.checksum)}`);
    else if (end === "limit-exceeded") skip(end, `is longer than ${MAX_SENTENCE_BYTES} bytes`);
    else if (end === "truncated" || fields.count === 0) skip("truncated", "is cut off");
    else if (requireChecksum) skip("bad-checksum", "has no checksum");
    else readSound(false);
  }

  return framer;
}
