// Matchers read a path where it lies in the URI's text, because cutting it into segments costs more than matching.
import { decodeUriPart } from "../uri/decode.js";

const HASH = 35;
const PERCENT = 37;
const SLASH = 47;
const QUESTION_MARK = 63;

/** Stands for the position of a segment when the path has no more. */
export const END = -1;

/** Where the next non-empty segment starts, from a position between segments. */
export function nextSegment(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== SLASH) return code === QUESTION_MARK || code === HASH ? END : at;
  }
  return END;
}

export function endsSegment(text: string, at: number): boolean {
  if (at >= text.length) return true;
  const code = text.charCodeAt(at);
  return code === SLASH || code === QUESTION_MARK || code === HASH;
}

export function segmentEnd(text: string, start: number): number {
  let end = start;
  while (!endsSegment(text, end)) end++;
  return end;
}

/** Like `segmentEnd`, but stops early at an escape. */
export function plainEnd(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUESTION_MARK || (code <= SLASH && (code === SLASH || code === HASH || code === PERCENT)))
      return at;
  }
  return text.length;
}

export function decodeSegment(text: string, start: number, end: number): string {
  return decodeUriPart(text.slice(start, end));
}

/** The character codes of a literal, or `null` for one that only a segment with escapes can spell. */
export function spellingOf(literal: string): number[] | null {
  return /^[^%/?#]+$/.test(literal) ? literal.split("").map((character) => character.charCodeAt(0)) : null;
}

/** Whether the segment at `start` is exactly `spelling`, whose first character the caller has compared. */
export function spells(text: string, start: number, spelling: number[]): boolean {
  const { length } = spelling;
  if (start + length > text.length) return false;
  for (let index = 1; index < length; index++)
    if (text.charCodeAt(start + index) !== spelling[index]) return false;
  return endsSegment(text, start + length);
}

/** Returns a function that finds where the path starts in text that begins `content://authority`, or gives `END`. */
export function createPathFinder(authority: string): (text: string) => number {
  const prefix = `content://${authority}`;
  const pattern = new RegExp(`^${prefix.replace(/\./g, "\\.")}(?![^/?#])`);
  return (text) => (pattern.test(text) ? prefix.length : END);
}
