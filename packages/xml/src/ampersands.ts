/**
 * Files written by string concatenation hold bare ampersands ("Bed & Breakfast", URLs), and saxes would take all
 * that follows one, markup included, for an entity's name. So each is swapped for U+FFFF, which no XML may hold, before
 * parsing and back after, which leaves CDATA as it was too.
 */
const STAND_IN = "\uffff";
const MAX_REFERENCE_LENGTH = 64;
const BARE = /&(?!#?[\w.:\u00c0-\ufdcf-]{1,61};)/g;

/** No XML holds these. saxes would take the character after half a surrogate pair, even a `<`, for its other half. */
const UNSOUND = /\uffff|[\ud800-\udbff](?![\udc00-\udfff])/g;

export function hideBareAmpersands(text: string): string {
  const sound = text.replace(UNSOUND, "\ufffd");
  return sound.includes("&") ? sound.replace(BARE, STAND_IN) : sound;
}

export const restoreAmpersands = (text: string): string =>
  text.includes(STAND_IN) ? text.replaceAll(STAND_IN, "&") : text;

/** Length of the part of `text` whose meaning cannot change with what comes next. */
export function settledLength(text: string): number {
  const tailStart = Math.max(0, text.length - MAX_REFERENCE_LENGTH);
  const open = text.slice(tailStart).search(/(?:&[^&;<\s]*|[\r\ud800-\udbff])$/);
  return open < 0 ? text.length : tailStart + open;
}
