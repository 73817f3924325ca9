import { Tokenizer, TokenParser, TokenType } from "@streamparser/json";
import { overLimit, TrackError } from "../error.js";
import type { FormatReader, Sink } from "../read/sink.js";

type Key = string | number | undefined;

/** A value that has just ended, the array or object that holds it, and the keys of that one's ancestors and itself. */
export type JsonListener = (
  value: unknown,
  key: Key,
  parent: unknown,
  ancestors: readonly { key: Key }[],
) => void;

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Parses one or more JSON documents from chunks, within the sink's limits, and reports innermost values first. */
export function createJsonStream(sink: Sink, listener: JsonListener): FormatReader {
  const { maxDepth } = sink.limits;
  const encoder = new TextEncoder();
  const tokenizer = new Tokenizer();
  const parser = new TokenParser({ separator: "" });
  let depth = 0;
  let bytesBefore = 0;
  let linesBefore = 0;
  let tokenOffset = 0;

  parser.onValue = ({ value, key, parent, stack }) => listener(value, key, parent, stack);
  tokenizer.onToken = (info) => {
    const { token } = info;
    tokenOffset = info.offset;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    else if ((token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) && ++depth > maxDepth) {
      throw overLimit("The depth of the JSON", maxDepth, "maxDepth");
    }
    parser.write(info);
  };

  function malformed(cause: unknown, bytes: Uint8Array): TrackError {
    const message = cause instanceof Error ? cause.message : "";
    const offset = Number(/absolute position "(\d+)"/.exec(message)?.[1] ?? tokenOffset) - bytesBefore;
    const line =
      linesBefore + bytes.subarray(0, Math.max(0, offset)).filter((byte) => byte === 10).length + 1;
    const found = /^Unexpected (?:\w+ \()?("[^"]{1,40}"|""")/.exec(message)?.[1] ?? "text";
    return new TrackError(
      "malformed",
      `The JSON is malformed at line ${line}: unexpected ${found}. JSON allows no comments, trailing commas or NaN.`,
      { line, cause },
    );
  }

  return {
    write(text) {
      // A GeoJSON text sequence starts each feature with a record separator.
      const bytes = encoder.encode(text.includes("\x1e") ? text.replaceAll("\x1e", " ") : text);
      try {
        tokenizer.write(bytes);
      } catch (error) {
        throw error instanceof TrackError ? error : malformed(error, bytes);
      }
      bytesBefore += bytes.length;
      linesBefore += countLines(text);
      sink.checkTextLength(bytesBefore - tokenOffset);
    },
    end() {
      if (depth === 0) return;
      const line = linesBefore + 1;
      throw new TrackError(
        "truncated",
        `The JSON is cut off: it ends at line ${line} with ${depth} brackets open.`,
        { line },
      );
    },
  };
}
