import { Fields, hexValue, MAX_SENTENCE_BYTES } from "./fields.js";

/** How a run that began with `$` ended. `unchecked` is a whole line with no checksum. */
export type FrameEnd = "checked" | "unchecked" | "bad-checksum" | "truncated" | "limit-exceeded";

const NUL = 0x00;
const TAB = 0x09;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const HASH = 0x23;
const DOLLAR = 0x24;
const STAR = 0x2a;
const COMMA = 0x2c;
/** Stands in for characters that no byte can hold, and appears in byte-order marks. */
const NOT_TEXT = 0xff;

const LINE_START = 0;
const BETWEEN = 1;
const COMMENT = 2;
const BODY = 3;
const FIRST_DIGIT = 4;
const SECOND_DIGIT = 5;

const TEXT_BLOCK = 4096;

/**
 * Finds sentences in a byte stream, however it is cut into chunks and whatever lies between them. NUL bytes
 * are passed over everywhere, which makes UTF-16 of either byte order read as ASCII with no detection.
 */
export class Framer {
  /** The latest frame. Valid only during `onFrame`. */
  readonly fields = new Fields();
  /** Counts from 1. */
  line = 1;
  /** XOR of the latest frame's bytes. */
  checksum = 0;
  private state = LINE_START;
  private length = 0;
  private firstDigit = 0;
  private textBlock: Uint8Array | undefined;
  private readonly onFrame: (end: FrameEnd) => void;

  constructor(onFrame: (end: FrameEnd) => void) {
    this.onFrame = onFrame;
  }

  writeText(text: string): void {
    this.textBlock ??= new Uint8Array(TEXT_BLOCK);
    const block = this.textBlock;
    for (let start = 0; start < text.length; start += TEXT_BLOCK) {
      const size = Math.min(TEXT_BLOCK, text.length - start);
      for (let at = 0; at < size; at++) block[at] = Math.min(text.charCodeAt(start + at), NOT_TEXT);
      this.write(block, size);
    }
  }

  write(chunk: Uint8Array, size = chunk.length): void {
    let at = 0;
    while (at < size) {
      if (this.state === BODY) {
        at = this.copyBody(chunk, at, size);
        if (at === size) return;
      }
      const byte = chunk[at++]!;
      if (byte !== NUL) this.step(byte);
    }
  }

  /** The input is over, so a last line with no line break is complete. */
  end(): void {
    this.step(CARRIAGE_RETURN);
  }

  /** The latest frame as text, without its checksum. */
  text(): string {
    return `$${this.fields.slice(0, this.length)}`;
  }

  /** The hot loop. Returns the position of the first byte that is not an ordinary part of the body. */
  private copyBody(chunk: Uint8Array, from: number, size: number): number {
    const { bytes, starts } = this.fields;
    let { count } = this.fields;
    let { length, checksum } = this;
    const stop = Math.min(size, from + MAX_SENTENCE_BYTES - length);
    let at = from;
    for (; at < stop; at++) {
      const byte = chunk[at]!;
      if (byte <= COMMA) {
        if (byte === COMMA) starts[++count] = length + 1;
        else if (byte === STAR || byte === DOLLAR || byte < SPACE) break;
      }
      bytes[length++] = byte;
      checksum ^= byte;
    }
    this.fields.count = count;
    this.length = length;
    this.checksum = checksum;
    return at;
  }

  private step(byte: number): void {
    if (this.state >= BODY && this.continueFrame(byte)) return;
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
      if (byte === LINE_FEED) this.line++;
      this.state = LINE_START;
    } else if (this.state === COMMENT) {
      // A control byte shows that the `#` was part of a binary frame.
      if (byte < SPACE && byte !== TAB) this.state = BETWEEN;
    } else if (byte === DOLLAR) {
      this.state = BODY;
      this.length = this.checksum = this.fields.count = 0;
    } else if (this.state === LINE_START && byte < 0x80) {
      // Higher bytes leave the state alone, so a comment may follow a byte-order mark.
      this.state = byte === HASH ? COMMENT : BETWEEN;
    }
  }

  /** Returns whether the byte belonged to the frame. */
  private continueFrame(byte: number): boolean {
    if (this.state === BODY) {
      if (byte === STAR) {
        this.state = FIRST_DIGIT;
        return true;
      }
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN) this.finish("unchecked");
      else this.finish(byte === DOLLAR || byte < SPACE ? "truncated" : "limit-exceeded");
      return false;
    }
    const digit = hexValue(byte);
    if (digit < 0) {
      // Some firmware prints a checksum under 0x10 with one digit.
      const endsLine = byte === LINE_FEED || byte === CARRIAGE_RETURN;
      const isWhole = endsLine && this.state === SECOND_DIGIT && this.firstDigit === this.checksum;
      this.finish(isWhole ? "checked" : "truncated");
      return false;
    }
    if (this.state === FIRST_DIGIT) {
      this.firstDigit = digit;
      this.state = SECOND_DIGIT;
    } else this.finish(this.firstDigit * 16 + digit === this.checksum ? "checked" : "bad-checksum");
    return true;
  }

  private finish(end: FrameEnd): void {
    const { fields } = this;
    fields.starts[fields.count + 1] = this.length + 1;
    fields.fault = undefined;
    this.state = BETWEEN;
    this.onFrame(end);
  }
}
