import type { XmlAttributes, XmlHandler } from "./handler.js";

const TAB = 0x09;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;

const CDATA_START = "<![CDATA[";
/** Links are full of `&amp;`. Any other reference is left to saxes. */
const OTHER_REFERENCE = /&(?!amp;)/;
/** A power of two. */
const NAME_SLOTS = 512;
/** Stands for the position after markup that is not plain. */
const NOT_PLAIN = -1;

const isNameStart = (code: number) =>
  (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f;
/** Digits, the colon, the hyphen and the full stop. */
const isNameTail = (code: number) => code >= 0x2d && code <= 0x3a && code !== SLASH;

function skipSpace(text: string, from: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== SPACE && code !== LINE_FEED && code !== TAB) break;
  }
  return at;
}

/** Engines keep one copy of a property key, which compares by identity and holds no chunk of the input in memory. */
const intern = (text: string) => Object.keys({ [text]: 0 })[0]!;

interface Name {
  qualified: string;
  local: string;
}

/**
 * Reads the markup that makes up nearly all of a large document, much faster than saxes does: ASCII names,
 * quoted attributes with no reference but `&amp;`, matching end tags, CDATA, and text without references. It
 * judges nothing: it stops before whatever else it meets, a fault or the end of a chunk included, and saxes
 * goes on from there.
 *
 * With saxes alone, `@ediza/wms` misses its speed target for capabilities (docs/benchmarks.md).
 * test/plain-markup.test.ts holds this reader to the events, lines and errors that saxes gives.
 */
export class PlainMarkupReader {
  /** The elements that it opened and saxes has not been told of, outermost first. */
  private readonly opened: Name[] = [];
  private readonly names: (Name | undefined)[] = new Array(NAME_SLOTS).fill(undefined);
  /** Objects that inherit from an empty one are quicker to make than those with no prototype at all. */
  private readonly noAttributes: XmlAttributes = Object.freeze(Object.create(null));
  private text = "";
  private position = 0;
  /** Line feeds before this have been counted. */
  private counted = 0;
  private ampersandAt = 0;

  constructor(private readonly handler: Required<XmlHandler>) {}

  /** Starts on the next chunk, whose line ends must be line feeds. */
  load(text: string): void {
    this.text = text;
    this.position = this.counted = 0;
    this.ampersandAt = -1;
  }

  /** Reports what is plain from `from` on, which must lie between two pieces of markup. Returns where that ends. */
  read(from: number): number {
    const { text, handler } = this;
    if (this.ampersandAt < from) this.findAmpersand(from);
    this.position = this.counted = from;
    while (this.position < text.length) {
      const at = this.position;
      if (text.charCodeAt(at) !== LESS) {
        const markupAt = text.indexOf("<", at);
        const end = markupAt < 0 ? text.length : markupAt;
        if (end > this.ampersandAt) break;
        this.position = end;
        handler.text(text.slice(at, end));
      } else if (!this.readMarkup(at + 1)) break;
    }
    return this.position;
  }

  /** The line feeds that it has passed since the last call. */
  takeLineFeeds(): number {
    const { text, position } = this;
    if (this.counted === position) return 0;
    const passed = text.slice(this.counted, position);
    this.counted = position;
    let count = 0;
    for (let at = passed.indexOf("\n"); at >= 0; at = passed.indexOf("\n", at + 1)) count++;
    return count;
  }

  /** Start tags that bring saxes to the same depth. Their elements are then for saxes to close. */
  takeStartTags(): string {
    let tags = "";
    for (const { qualified } of this.opened.splice(0)) tags += `<${qualified}>`;
    return tags;
  }

  private findAmpersand(from: number): void {
    const found = this.text.indexOf("&", from);
    this.ampersandAt = found < 0 ? this.text.length : found;
  }

  private readMarkup(at: number): boolean {
    if (at === this.text.length) return false;
    const code = this.text.charCodeAt(at);
    if (code === SLASH) return this.readEndTag(at + 1);
    return isNameStart(code) ? this.readStartTag(at) : this.readCdata(at - 1);
  }

  private readEndTag(at: number): boolean {
    const { text, opened } = this;
    if (opened.length === 0) return false;
    const { qualified, local } = opened[opened.length - 1]!;
    const end = at + qualified.length;
    if (end >= text.length || text.charCodeAt(end) !== GREATER || !this.holds(qualified, at)) return false;
    opened.pop();
    this.position = end + 1;
    this.handler.close(local);
    return true;
  }

  private readStartTag(from: number): boolean {
    const { text } = this;
    const name = this.nameAt(from);
    let attributes = this.noAttributes;
    let at = skipSpace(text, from + name.qualified.length);
    while (at < text.length && isNameStart(text.charCodeAt(at))) {
      if (attributes === this.noAttributes) attributes = Object.create(this.noAttributes);
      const end = this.readAttribute(at, attributes);
      if (end === NOT_PLAIN) return false;
      at = skipSpace(text, end);
    }
    const isEmpty = at < text.length && text.charCodeAt(at) === SLASH;
    if (isEmpty) at++;
    if (at >= text.length || text.charCodeAt(at) !== GREATER) return false;
    this.position = at + 1;
    this.handler.open(name.local, attributes, name.qualified);
    if (isEmpty) this.handler.close(name.local);
    else this.opened.push(name);
    return true;
  }

  /** Returns where the attribute ends. */
  private readAttribute(from: number, attributes: Record<string, string>): number {
    const { text } = this;
    const { qualified } = this.nameAt(from);
    const start = from + qualified.length + 2;
    if (start >= text.length || text.charCodeAt(start - 2) !== EQUALS) return NOT_PLAIN;
    const quote = text.charCodeAt(start - 1);
    if (quote !== QUOTE && quote !== APOSTROPHE) return NOT_PLAIN;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < SPACE || code === LESS) break;
      if (code !== quote) continue;
      let value = text.slice(start, at);
      if (at > this.ampersandAt) {
        if (OTHER_REFERENCE.test(value)) break;
        value = value.split("&amp;").join("&");
        this.findAmpersand(at);
      }
      attributes[qualified] = value;
      return at + 1;
    }
    return NOT_PLAIN;
  }

  private readCdata(at: number): boolean {
    const { text } = this;
    const end = text.startsWith(CDATA_START, at) ? text.indexOf("]]>", at) : NOT_PLAIN;
    if (end === NOT_PLAIN || end > this.ampersandAt) return false;
    this.position = end + 3;
    this.handler.text(text.slice(at + CDATA_START.length, end));
    return true;
  }

  /** A document repeats a few names, so each is kept by its hash and no string is made for it again. */
  private nameAt(from: number): Name {
    const { text, names } = this;
    let hash = 0;
    let end = from;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (!isNameStart(code) && !isNameTail(code)) break;
      hash = (hash * 31 + code) & (NAME_SLOTS - 1);
    }
    const known = names[hash];
    if (known?.qualified.length === end - from && this.holds(known.qualified, from)) return known;
    const qualified = intern(text.slice(from, end));
    const name = { qualified, local: intern(qualified.slice(qualified.indexOf(":") + 1)) };
    names[hash] = name;
    return name;
  }

  /** Quicker than `startsWith` for a few characters. */
  private holds(word: string, at: number): boolean {
    const { text } = this;
    for (let index = 0; index < word.length; index++)
      if (text.charCodeAt(at + index) !== word.charCodeAt(index)) return false;
    return true;
  }
}
