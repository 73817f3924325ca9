import { escapeXml } from "@ediza/xml";
import { TrackError } from "../error.js";
import type { FormatWriter, LineKind, WriterSettings } from "../write/writer.js";
import { labelElements, NAMESPACES, pointElement, textElement } from "./elements.js";

const ORDER = ["waypoint", "route", "track"] as const;

export function createGpxWriter(out: (text: string) => void, settings: WriterSettings): FormatWriter {
  const { gpxVersion: version = "1.1", creator = "Ediza" } = settings;
  let current: (typeof ORDER)[number] = "waypoint";
  let inSegment = false;

  function advanceTo(kind: LineKind | "waypoint"): void {
    if (ORDER.indexOf(kind) < ORDER.indexOf(current)) {
      throw new TrackError(
        "out-of-order",
        `GPX cannot hold a ${kind} after a ${current}. Give waypoints, then routes, then tracks, or use writeTrack, which sorts them.`,
      );
    }
    current = kind;
  }

  function endSegment(): void {
    if (inSegment) out("    </trkseg>\n");
    inSegment = false;
  }

  return {
    begin({ name, description }) {
      const namespace = `http://www.topografix.com/GPX/${version.replace(".", "/")}`;
      out(
        `<?xml version="1.0" encoding="UTF-8"?>\n<gpx version="${version}" creator="${escapeXml(creator)}" xmlns="${namespace}" ${NAMESPACES}` +
          ` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${namespace} ${namespace}/gpx.xsd">\n`,
      );
      const header = textElement("name", name) + textElement("desc", description);
      if (header) out(version === "1.0" ? `  ${header}\n` : `  <metadata>${header}</metadata>\n`);
    },
    waypoint(point) {
      advanceTo("waypoint");
      out(`  ${pointElement("wpt", point, version)}\n`);
    },
    beginLine(kind, labels) {
      advanceTo(kind);
      const children = labelElements(labels, version);
      out(`  <${kind === "track" ? "trk" : "rte"}>\n${children && `    ${children}\n`}`);
    },
    beginSegment() {
      if (current !== "track") return;
      endSegment();
      out("    <trkseg>\n");
      inSegment = true;
    },
    point(point) {
      out(
        inSegment
          ? `      ${pointElement("trkpt", point, version)}\n`
          : `    ${pointElement("rtept", point, version)}\n`,
      );
    },
    endLine() {
      endSegment();
      out(current === "track" ? "  </trk>\n" : "  </rte>\n");
    },
    end: () => out("</gpx>\n"),
  };
}
