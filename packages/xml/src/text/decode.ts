import { checkNames, checkString, toChunk } from "../arguments.js";
import { XmlError } from "../error.js";
import { type Codec, codecFor, concatenate, isWide } from "./codecs.js";
import {
  charsetLabel,
  declaredLabel,
  encodingFromBom,
  encodingFromPattern,
  HEAD_BYTES,
  resolveLabel,
} from "./detect.js";
import { utf8Codec } from "./utf8.js";

/** Bytes in any encoding, or text that is decoded already. */
export type TextInput = string | Uint8Array | ArrayBuffer;

export interface DecodeOptions {
  /** The encoding, when you know it, such as `"windows-1251"`. Only a byte order mark or UTF-16/32 bytes outrank it. */
  encoding?: string | undefined;
  /** An HTTP `Content-Type` header. Its charset outranks an XML declaration. */
  contentType?: string | null | undefined;
}

export interface StreamDecoder {
  /** The text of the whole characters so far. A chunk may end anywhere. */
  write(chunk: TextInput): string;
  /** The rest of the text. */
  end(): string;
  /** The encoding in use, once bytes have been decoded. It changes from `"utf-8"` if later bytes are not. */
  readonly encoding: string | undefined;
}

function unknownEncoding(label: string): XmlError {
  return new XmlError("unknown-encoding", `This runtime cannot decode the encoding "${label}".`, {
    advice: "Save the file as UTF-8, or pass another encoding.",
  });
}

function chooseCodec(head: Uint8Array, options: DecodeOptions): Codec {
  const marked = encodingFromBom(head) ?? encodingFromPattern(head);
  if (marked) return marked === "utf-8" ? utf8Codec(() => undefined) : codecFor(marked);

  if (options.encoding) {
    const encoding = resolveLabel(options.encoding);
    if (!encoding) throw unknownEncoding(options.encoding);
    return codecFor(encoding);
  }

  const labels = [charsetLabel(options.contentType), declaredLabel(head)].filter(
    (label) => label !== undefined,
  );
  // The byte pattern has ruled out a wide encoding, whatever a label says.
  const named = labels.flatMap((label) => resolveLabel(label) ?? []).filter((encoding) => !isWide(encoding));
  // Servers and templates say UTF-8 or ISO-8859-1 by default, so only another label shows that someone chose it.
  const chosen = named.find((encoding) => encoding !== "utf-8" && encoding !== "windows-1252");
  if (chosen && chosen === named[0]) return codecFor(chosen);

  return utf8Codec((sawUtf8) => {
    if (chosen) return codecFor(chosen);
    const unknown = labels.find((label) => !resolveLabel(label));
    if (unknown && named.length === 0) throw unknownEncoding(unknown);
    return sawUtf8 && named[0] === "utf-8" ? undefined : codecFor("windows-1252");
  });
}

/** Decodes any text file chunk by chunk, finding the encoding as `decodeText` does. */
export function createStreamDecoder(options: DecodeOptions = {}): StreamDecoder {
  // The parsers pass their own options on.
  checkNames("options", options, ["encoding", "contentType", "limits"]);
  checkString("encoding", options.encoding ?? "");
  checkString("contentType", options.contentType ?? "");
  let codec: Codec | undefined;
  let head: Uint8Array = new Uint8Array(0);
  let atStart = true;

  function dropBom(text: string): string {
    if (!atStart || text === "") return text;
    // Tools that convert a file can put a second mark before the first.
    let start = 0;
    while (text.charCodeAt(start) === 0xfeff) start++;
    atStart = start === text.length;
    return text.slice(start);
  }

  function decode(chunk: Uint8Array, last: boolean): string {
    if (codec) return codec.decode(chunk, last);
    const bytes = concatenate(head, chunk);
    if (bytes.length === 0) return "";
    if (bytes.length < HEAD_BYTES && !last) {
      head = new Uint8Array(bytes);
      return "";
    }
    codec = chooseCodec(bytes.subarray(0, HEAD_BYTES), options);
    return codec.decode(bytes, last);
  }

  const end = () => dropBom(decode(new Uint8Array(0), true));
  return {
    write(input) {
      const chunk = toChunk(input);
      return typeof chunk === "string" ? end() + dropBom(chunk) : dropBom(decode(chunk, false));
    },
    end,
    get encoding() {
      return codec?.encoding;
    },
  };
}

/**
 * The text of any text file, without its byte order mark. The encoding comes from the mark, the byte pattern, the
 * options or an XML declaration, in that order; else it is UTF-8, or Windows-1252 when the bytes are not UTF-8.
 */
export function decodeText(input: TextInput, options: DecodeOptions = {}): string {
  const decoder = createStreamDecoder(options);
  return decoder.write(input) + decoder.end();
}
