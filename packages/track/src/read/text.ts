import { createStreamDecoder } from "@ediza/xml";
import { findLayout, missingColumnError } from "../csv/layout.js";
import { createCsvReader } from "../csv/read.js";
import { quote, TrackError, withRemedy } from "../error.js";
import { createGeoJsonReader } from "../geojson/read.js";
import type { TextFormat } from "../model.js";
import { createNmeaReader } from "../nmea/read.js";
import type { ReadOptions } from "./options.js";
import type { FormatReader, Sink } from "./sink.js";
import { createXmlReader } from "./xml.js";

/** Characters that the format, and a table's layout, are found from. */
const HEAD_LENGTH = 65_536;

const XML_START = /^\s*<(\?xml|!--|!doctype|[a-z][\w:.-]*[\s/>])/i;
const JSON_START = /^[\s\p{Cc}]*(\[\s*)?(\{\s*["}/]|\]\s*$)/u;
const NMEA_SENTENCE = /\$[A-Z]{2}[A-Z\d]{2,6},[^\r\n$]{0,200}\*[\dA-Fa-f]{2}|\$G[A-Z](RMC|GGA|GLL),/;

/** Any binary file can hold words that pass for a header. A logger pads cells with NULs, but only at their ends. */
const BINARY_START = /^[^\r\n\0]*\0+[^\r\n\0,;\t]/;

function describe(head: string): string {
  if (head.trim() === "") return "is empty";
  if (head.slice(8, 12) === ".FIT") return "is a FIT file. Export the activity as GPX";
  if (head.startsWith("ÐÏ\x11à")) return "is an Excel workbook. Save it as CSV";
  if (head.startsWith("SQLite format 3"))
    return "is an SQLite database or a GeoPackage. Export its tracks as GPX or GeoJSON";
  if (/^(.PNG|ÿØÿ|GIF8|II\*\0|MM\0\*)/.test(head)) return "is a picture, not a track";
  const isBinary = /(?![\t\r\n])\p{Cc}/u.test(head);
  const content = isBinary ? "holds binary data" : `starts with ${quote(head.trim())}`;
  return `is not GPX, KML, KMZ, GeoJSON, CSV or NMEA: it ${content}`;
}

const unknownFormat = (head: string) => new TrackError("unknown-format", `The file ${describe(head)}.`);

export interface TextReader {
  write(chunk: string | Uint8Array): void;
  end(): void;
  salvage(): void;
}

/** Decodes one file, finds its format from the start of the text, and hands the text to that format's reader. */
export function createTextReader(
  sink: Sink,
  options: ReadOptions,
  onFormat: (format: TextFormat) => void,
): TextReader {
  const decoder = createStreamDecoder({ encoding: options.encoding });
  let head = "";
  let reader: FormatReader | undefined;
  /** Whether the file holds users' text and has no way to name its code page. */
  let isUnlabelled = false;

  function chooseReader(): FormatReader {
    const start = head.slice(0, HEAD_LENGTH);
    if (XML_START.test(start)) return createXmlReader(sink, onFormat);
    if (JSON_START.test(start)) {
      onFormat("geojson");
      isUnlabelled = true;
      return createGeoJsonReader(sink);
    }
    // A table can quote a sentence, and a log's opening comments can mention latitude and longitude.
    const isNmea =
      NMEA_SENTENCE.test(start) && (/^\s*[#$]/.test(start) || !findLayout(start.split(/[\r\n]/, 1)[0]!, {}));
    if (isNmea) {
      onFormat("nmea");
      return createNmeaReader(sink);
    }
    if (BINARY_START.test(start)) throw unknownFormat(start);
    const { csv = {} } = options;
    const layout = findLayout(start, csv);
    if (!layout) throw missingColumnError(start, csv) ?? unknownFormat(start);
    onFormat("csv");
    isUnlabelled = true;
    return createCsvReader(sink, layout, csv);
  }

  function pass(text: string, isLast: boolean): void {
    if (reader) {
      reader.write(text);
      return;
    }
    head += text;
    if (head.length < HEAD_LENGTH && !isLast) return;
    reader = chooseReader();
    reader.write(head);
  }

  const isGuessed = () => isUnlabelled && !options.encoding && decoder.encoding === "windows-1252";

  /** Half of a Shift JIS or GBK character can read as a backslash, which breaks the JSON around it. */
  function withEncodingHint(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (error instanceof TrackError && error.code === "malformed" && isGuessed())
        throw withRemedy(
          error,
          { option: "encoding" },
          `${error.reason} The file is not UTF-8, which may be the cause.`,
        );
      throw error;
    }
  }

  return {
    write: (chunk) => withEncodingHint(() => pass(decoder.write(chunk), false)),
    end() {
      withEncodingHint(() => {
        pass(decoder.end(), true);
        reader?.end();
      });
      if (!isGuessed()) return;
      sink.warnOnce(
        "guessed-encoding",
        "The file is not UTF-8, so it was read as Windows-1252, and names may look wrong.",
        { option: "encoding" },
      );
    },
    salvage() {
      if (!reader && head !== "") {
        try {
          pass("", true);
        } catch {
          // The first fault is the one to report, and what precedes this one is already queued.
        }
      }
      reader?.salvage?.();
    },
  };
}
