import { createXmlParser, XmlError } from "@ediza/xml";
import { TrackError } from "../error.js";
import { createGpxHandler } from "../gpx/read.js";
import { createKmlHandler } from "../kml/read.js";
import type { TrackRemedy } from "../model.js";
import type { FormatReader, Sink, TrackXmlHandler } from "./sink.js";

/** Turns an `XmlError` into this package's own, and leaves any other error as it is. */
export function fromXmlError(cause: unknown): unknown {
  if (!(cause instanceof XmlError)) return cause;
  const { code, reason, line } = cause;
  // Events are read with no tree, so `maxElements` never comes.
  const limit =
    cause.limit === "maxMarkupLength" || cause.limit === "maxElements" ? "maxTextLength" : cause.limit;
  const remedies: TrackRemedy[] = [];
  if (limit === "maxDepth" || limit === "maxTextLength") remedies.push({ option: `limits.${limit}` });
  if (code === "unknown-encoding") remedies.push({ option: "encoding" });
  return new TrackError(code === "not-xml" ? "unknown-format" : code, reason, {
    line,
    limit,
    remedies,
    cause,
  });
}

/** Reads GPX or KML, whichever the root element says. */
export function createXmlReader(sink: Sink, onFormat: (format: "gpx" | "kml") => void): FormatReader {
  const handler: Partial<TrackXmlHandler> = {
    open(name, attributes, qualifiedName) {
      const root = name.toLowerCase();
      // Early Google Earth saved a folder or placemark as the root.
      const isKml = ["kml", "document", "folder", "placemark"].includes(root);
      if (root !== "gpx" && !isKml) {
        const kind =
          root === "html"
            ? "a web page"
            : root === "trainingcenterdatabase"
              ? "TCX"
              : `XML with the root <${name}>`;
        throw new TrackError(
          "unknown-format",
          `The file is ${kind}, not GPX or KML. Export the track as one of those.`,
        );
      }
      onFormat(isKml ? "kml" : "gpx");
      if (!isKml) sink.currentLine = () => parser.line;
      const chosen = isKml
        ? createKmlHandler(sink)
        : createGpxHandler(sink, qualifiedName.slice(0, -name.length), attributes);
      Object.assign(handler, chosen);
      chosen.open(name, attributes, qualifiedName);
    },
  };
  const { maxDepth, maxTextLength } = sink.limits;
  const parser = createXmlParser(handler, {
    limits: { maxBytes: Number.POSITIVE_INFINITY, maxDepth, maxMarkupLength: maxTextLength },
  });
  return { write: parser.write, end: parser.end, salvage: () => handler.salvage?.() };
}
