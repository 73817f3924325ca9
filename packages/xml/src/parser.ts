import { SaxesParser } from "saxes";
import { hideBareAmpersands, restoreAmpersands, settledLength } from "./ampersands.js";
import { checkObject, invalidArgument, toChunk } from "./arguments.js";
import { declareEntities } from "./entities.js";
import { overLimit, XmlError } from "./error.js";
import type { XmlHandler } from "./handler.js";
import { withDefaults, type XmlLimits } from "./limits.js";
import { PlainMarkupReader } from "./plain-markup.js";
import { createStreamDecoder, type DecodeOptions, type TextInput } from "./text/decode.js";

export interface XmlOptions extends DecodeOptions {
  limits?: XmlLimits | undefined;
}

export interface XmlParser {
  /** Parses the next chunk, which may end anywhere, and calls the handler before it returns. */
  write(chunk: TextInput): void;
  /** Throws if the document is incomplete. */
  end(): void;
  /** The line being read, counted from 1. */
  readonly line: number;
}

/** Breaches of the XML specification that leave no doubt about the content. */
const HARMLESS =
  /disallowed character\.|undefined entity|entity name|character entity|"\]\]>"|malformed comment|no whitespace between|duplicate attribute|XML declaration|version number|encoding value|standalone value|expected one of|expected the name|whitespace required/;

/** Characters handed to the parser at once, so that limits are checked while a large input is read. */
const SLICE_LENGTH = 65_536;

/** More than a slice can hold, so that only saxes needs to count them. */
const MAX_ATTRIBUTES = 20_000;
const FLATTEN_EVERY = 8 * SLICE_LENGTH;

/**
 * saxes builds text from pieces as short as one character, and V8 spends 32 bytes on each until something reads
 * the whole.
 */
function flatten(text: unknown): void {
  /^/.test(String(text));
}

/** A streaming parser that calls `handler` as it reads. What a handler throws passes through `write`. */
export function createXmlParser(handler: XmlHandler, options: XmlOptions = {}): XmlParser {
  checkObject("The handler", handler);
  for (const name of ["open", "text", "close"] as const)
    if (handler[name] && typeof handler[name] !== "function")
      throw invalidArgument(`handler.${name}`, "a function", handler[name]);
  const decoder = createStreamDecoder(options);
  const limits = withDefaults(options.limits);
  const saxes = new SaxesParser({
    xmlns: false,
    position: true,
    defaultXMLVersion: "1.0",
    forceXMLVersion: true,
  });
  const openNames: string[] = [];
  let sawRoot = false;
  let sawBareAmpersand = false;
  let opening = "";
  let unsettled = "";
  let bytesRead = 0;
  // Offsets into the text given to saxes.
  let written = 0;
  let lastMarkupStart = 0;
  let lastMarkupEnd = 0;
  let flattenedAt = 0;
  let attributeCount = 0;
  // saxes reports a close, and only then that its name does not match, so a close waits for the next event.
  let pendingClose: string | undefined;
  let catchingUp = false;

  // The plain reader takes what it can, and saxes is told of the elements it left open only when saxes must go on.
  const plain = new PlainMarkupReader({ open: emitOpen, text: emitText, close: emitClose });

  function currentLine(): number {
    saxes.line += plain.takeLineFeeds();
    return saxes.line;
  }

  const failure = (code: XmlError["code"], message: string) =>
    new XmlError(code, message, { line: currentLine() });
  const notXml = () =>
    failure(
      "not-xml",
      opening ? `The input is not XML: it starts with ${JSON.stringify(opening)}.` : "The input is empty.",
    );

  function flushClose(): void {
    if (pendingClose === undefined) return;
    const name = pendingClose;
    pendingClose = undefined;
    handler.close?.(name);
  }

  function emitOpen(name: string, attributes: Record<string, string>, qualifiedName: string): void {
    if (openNames.push(name) > limits.maxDepth) {
      throw overLimit(
        "maxDepth",
        `Elements nest more than ${limits.maxDepth} deep at line ${currentLine()}.`,
        currentLine(),
      );
    }
    if (sawBareAmpersand) for (const key in attributes) attributes[key] = restoreAmpersands(attributes[key]!);
    handler.open?.(name, attributes, qualifiedName);
  }

  function emitText(text: string): void {
    handler.text?.(sawBareAmpersand ? restoreAmpersands(text) : text);
  }

  function emitClose(name: string): void {
    openNames.pop();
    handler.close?.(name);
  }

  function onText(text: string): void {
    flushClose();
    flatten(text);
    if (openNames.length > 0) emitText(text);
  }

  saxes.on("opentag", ({ name, attributes }) => {
    flushClose();
    sawRoot = true;
    attributeCount = 0;
    lastMarkupEnd = saxes.position;
    if (!catchingUp) emitOpen(name.slice(name.indexOf(":") + 1), attributes, name);
  });
  saxes.on("attribute", ({ value }) => {
    flatten(value);
    if (++attributeCount <= MAX_ATTRIBUTES) return;
    throw overLimit(
      "maxAttributes",
      `A tag near line ${saxes.line} has more than ${MAX_ATTRIBUTES} attributes.`,
      saxes.line,
    );
  });
  saxes.on("closetag", () => {
    flushClose();
    lastMarkupEnd = saxes.position;
    pendingClose = openNames.pop();
  });
  saxes.on("text", onText);
  saxes.on("cdata", (text) => {
    lastMarkupEnd = saxes.position;
    onText(text);
  });
  saxes.on("doctype", (doctype) =>
    declareEntities(saxes.ENTITIES, restoreAmpersands(doctype), limits.maxEntityLength),
  );
  // The error event would make an Error, stack and all, for each of the million NULs that can pad a logger's file.
  saxes.fail = (message) => {
    if (HARMLESS.test(message)) return saxes;
    const reason = message.replace(/\.$/, "");
    if (reason.startsWith("text data outside")) {
      // Padding and server notices after the root are common and carry nothing.
      if (sawRoot) return saxes;
      throw notXml();
    }
    const mismatch = reason === "unexpected close tag";
    if (!mismatch) flushClose();
    const detail = mismatch ? `<${pendingClose}> is not closed` : reason;
    throw failure("malformed", `The XML is malformed at line ${saxes.line}: ${detail}.`);
  };

  function feed(text: string): void {
    saxes.write(text);
    written += text.length;
    flushClose();
    if (written - flattenedAt < FLATTEN_EVERY) return;
    flattenedAt = written;
    flatten(Reflect.get(saxes, "text"));
  }

  function catchUp(): void {
    currentLine();
    const startTags = plain.takeStartTags();
    catchingUp = true;
    if (startTags) feed(startTags);
    catchingUp = false;
  }

  function parseSlice(slice: string): void {
    if (!sawRoot && opening.length < 40) opening = (opening + slice).trimStart().slice(0, 40);
    const hidden = hideBareAmpersands(slice);
    if (hidden !== slice) sawBareAmpersand = true;
    const text = hidden.includes("\r") ? hidden.replace(/\r\n?/g, "\n") : hidden;
    plain.load(text);
    for (let at = 0; at < text.length; ) {
      const isBetweenMarkup = lastMarkupEnd === written && openNames.length > 0;
      if (isBetweenMarkup) at = plain.read(at);
      if (at === text.length) break;
      catchUp();
      // saxes gets no more than may end its piece of markup, so that what follows can be plain again.
      const end = text.indexOf(">", at) + 1 || text.length;
      parsePiece(text.slice(at, end));
      at = end;
    }
    currentLine();
  }

  function parsePiece(text: string): void {
    const markupAt = text.lastIndexOf("<");
    if (markupAt >= 0) lastMarkupStart = written + markupAt;
    feed(text);
    if (lastMarkupEnd > lastMarkupStart) {
      // saxes holds text until markup follows. An empty comment releases it, so a huge text node streams too.
      if (written - lastMarkupEnd < SLICE_LENGTH) return;
      feed("<!---->");
      lastMarkupEnd = written;
    } else if (written - lastMarkupEnd > limits.maxMarkupLength) {
      throw overLimit(
        "maxMarkupLength",
        `A tag, comment or CDATA section near line ${saxes.line} is longer than ${limits.maxMarkupLength} characters.`,
        saxes.line,
      );
    }
  }

  function parse(text: string): void {
    for (let start = 0; start < text.length; start += SLICE_LENGTH) {
      const slice = unsettled + text.slice(start, start + SLICE_LENGTH);
      const settled = settledLength(slice);
      unsettled = slice.slice(settled);
      parseSlice(slice.slice(0, settled));
    }
  }

  return {
    write(input) {
      const chunk = toChunk(input);
      bytesRead += chunk.length;
      if (bytesRead > limits.maxBytes) {
        throw overLimit("maxBytes", `The document is larger than ${limits.maxBytes} bytes.`);
      }
      parse(decoder.write(chunk));
    },
    end() {
      parse(decoder.end());
      parseSlice(unsettled);
      unsettled = "";
      if (!sawRoot && !opening.startsWith("<")) throw notXml();
      if (sawRoot && openNames.length === 0) return;
      const where = sawRoot ? `inside <${openNames.at(-1)}>` : "before its first element";
      throw failure("truncated", `The XML is cut off: it ends at line ${saxes.line}, ${where}.`);
    },
    get line() {
      return currentLine();
    },
  };
}
