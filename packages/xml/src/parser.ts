import { SaxesParser } from "saxes";
import { hideBareAmpersands, restoreAmpersands, settledLength } from "./ampersands.js";
import { declareEntities } from "./entities.js";
import { XmlError } from "./error.js";
import { withDefaults, type XmlLimits } from "./limits.js";
import { createStreamDecoder, type DecodeOptions, type TextInput } from "./text/decode.js";

/** Values by name as written, prefix included. The object has no prototype. */
export type XmlAttributes = Readonly<Record<string, string>>;

export interface XmlHandler {
  /** `name` has no namespace prefix; `qualifiedName` is as written. */
  open?(name: string, attributes: XmlAttributes, qualifiedName: string): void;
  /** Text or CDATA inside the root, with references resolved. One run of text can arrive in several calls. */
  text?(text: string): void;
  close?(name: string): void;
}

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

/** A streaming parser that calls `handler` as it reads. What a handler throws passes through `write`. */
export function createXmlParser(handler: XmlHandler, options: XmlOptions = {}): XmlParser {
  const limits = withDefaults(options.limits);
  const decoder = createStreamDecoder(options);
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
  // saxes reports a close, and only then that its name does not match, so a close waits for the next event.
  let pendingClose: string | undefined;

  const failure = (code: XmlError["code"], message: string, cause?: unknown) =>
    new XmlError(code, message, { line: saxes.line, cause });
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

  function emitText(text: string): void {
    flushClose();
    if (openNames.length > 0) handler.text?.(sawBareAmpersand ? restoreAmpersands(text) : text);
  }

  saxes.on("opentag", ({ name: qualifiedName, attributes }) => {
    flushClose();
    sawRoot = true;
    lastMarkupEnd = saxes.position;
    const name = qualifiedName.slice(qualifiedName.indexOf(":") + 1);
    if (openNames.push(name) > limits.maxDepth) {
      throw failure(
        "too-deep",
        `Elements nest more than ${limits.maxDepth} deep at line ${saxes.line}. Raise limits.maxDepth if you trust the document.`,
      );
    }
    if (sawBareAmpersand) for (const key in attributes) attributes[key] = restoreAmpersands(attributes[key]!);
    handler.open?.(name, attributes, qualifiedName);
  });
  saxes.on("closetag", () => {
    flushClose();
    lastMarkupEnd = saxes.position;
    pendingClose = openNames.pop();
  });
  saxes.on("text", emitText);
  saxes.on("cdata", (text) => {
    lastMarkupEnd = saxes.position;
    emitText(text);
  });
  saxes.on("doctype", (doctype) =>
    declareEntities(saxes.ENTITIES, restoreAmpersands(doctype), limits.maxEntityLength),
  );
  saxes.on("error", (cause) => {
    const reason = cause.message.replace(/^\d+:\d+: |\.$/g, "");
    if (HARMLESS.test(cause.message)) return;
    if (reason.startsWith("text data outside")) {
      // Padding and server notices after the root are common and carry nothing.
      if (sawRoot) return;
      throw notXml();
    }
    const mismatch = reason === "unexpected close tag";
    if (!mismatch) flushClose();
    const detail = mismatch ? `<${pendingClose}> is not closed` : reason;
    throw failure("malformed", `The XML is malformed at line ${saxes.line}: ${detail}.`, cause);
  });

  function feed(text: string): void {
    saxes.write(text);
    written += text.length;
    flushClose();
  }

  function parseSlice(slice: string): void {
    if (!sawRoot && opening.length < 40) opening = (opening + slice).trimStart().slice(0, 40);
    const text = hideBareAmpersands(slice);
    if (text !== slice) sawBareAmpersand = true;
    const markupAt = text.lastIndexOf("<");
    if (markupAt >= 0) lastMarkupStart = written + markupAt;
    feed(text);
    if (lastMarkupEnd > lastMarkupStart) {
      // saxes holds text until markup follows. An empty comment releases it, so a huge text node streams too.
      if (written - lastMarkupEnd < SLICE_LENGTH) return;
      feed("<!---->");
      lastMarkupEnd = written;
    } else if (written - lastMarkupEnd > limits.maxMarkupLength) {
      throw failure(
        "too-large",
        `A tag, comment or CDATA section near line ${saxes.line} is longer than ${limits.maxMarkupLength} characters. Raise limits.maxMarkupLength if you trust the document.`,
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
    write(chunk) {
      bytesRead += typeof chunk === "string" ? chunk.length : chunk.byteLength;
      if (bytesRead > limits.maxBytes) {
        throw new XmlError(
          "too-large",
          `The document is larger than ${limits.maxBytes} bytes. Raise limits.maxBytes if you trust it.`,
        );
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
      return saxes.line;
    },
  };
}
