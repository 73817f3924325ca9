import { encodeSentence } from "@ediza/nmea";
import { asRecord } from "../fields.js";
import { LAYOUT_VERSION } from "../layout-version.js";

/**
 * NMEA has no tracks, segments or sensors, so those travel in proprietary sentences that other programs skip:
 * `$PEDZ,<version>,<subject>,<1 if more parts follow>,<JSON, percent-encoded>`. A note precedes what it describes.
 */
export const NOTE_ADDRESS = "PEDZ";

/**
 * A document, track, segment or route; the other fields of the next point or waypoint; or a whole fix. Sentences
 * with one time of day merge, so a second fix at that time is a `FIX`, which stands for all up to the next note.
 */
export type NoteSubject = "DOC" | "TRK" | "SEG" | "RTE" | "PNT" | "WPT" | "FIX";

/** Keeps a sentence within NMEA's 82 characters. */
const PART_LENGTH = 60;

export function encodeNote(subject: NoteSubject, values: object): string {
  const json = JSON.stringify(values);
  const text = json === "{}" ? "" : json.replace(/[^\w{}":.-]+/g, percentEncode);
  let sentences = "";
  for (let at = 0; at === 0 || at < text.length; at += PART_LENGTH) {
    const more = at + PART_LENGTH < text.length ? "1" : "0";
    const fields = [String(LAYOUT_VERSION), subject, more, text.slice(at, at + PART_LENGTH)];
    sentences += encodeSentence({ type: "other", address: NOTE_ADDRESS, fields });
  }
  return sentences;
}

/** encodeURIComponent leaves three of NMEA's reserved characters as they are. */
const percentEncode = (text: string) =>
  encodeURIComponent(text).replace(/[!*~]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);

/** The values of a note from its joined parts, or undefined if a part was lost. */
export function decodeNote(text: string): Record<string, unknown> | undefined {
  try {
    return text === "" ? {} : asRecord(decodeURIComponent(text));
  } catch {
    return undefined;
  }
}
