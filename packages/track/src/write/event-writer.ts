import { isIterable } from "../arguments.js";
import { createCsvWriter } from "../csv/write.js";
import { invalidArgument, TrackError } from "../error.js";
import { createGeoJsonWriter } from "../geojson/write.js";
import { createGpxWriter } from "../gpx/write.js";
import { createKmlWriter } from "../kml/write.js";
import type { Labels, TextFormat, TrackFormat, TrackStreamEvent } from "../model.js";
import { createNmeaWriter } from "../nmea/write.js";
import { checkedPoint, copyLabels } from "./check.js";
import type { CreateWriter, LineKind, WriterSettings } from "./writer.js";

const WRITERS: Readonly<Record<TextFormat, CreateWriter>> = {
  gpx: createGpxWriter,
  kml: createKmlWriter,
  geojson: createGeoJsonWriter,
  csv: createCsvWriter,
  nmea: createNmeaWriter,
};

export interface EventWriter {
  write(event: TrackStreamEvent): void;
  end(): void;
}

/** Checks events and puts them in the order that every format's writer relies on. KMZ is written as its KML. */
export function createEventWriter(
  format: TrackFormat,
  out: (text: string) => void,
  settings: WriterSettings,
): EventWriter {
  const textFormat = format === "kmz" ? "kml" : format;
  if (!Object.hasOwn(WRITERS, textFormat))
    throw invalidArgument("The format", "gpx, kml, kmz, geojson, csv or nmea", format);
  const writer = WRITERS[textFormat](out, settings);
  let begun = false;
  let line: LineKind | undefined;
  let inSegment = false;
  let ordinal = 0;

  function begin(labels?: Labels): void {
    if (!begun) writer.begin(copyLabels({}, { name: labels?.name, description: labels?.description }));
    begun = true;
  }

  function endLine(): void {
    begin();
    if (line) writer.endLine();
    line = undefined;
    inSegment = false;
  }

  return {
    write(event) {
      switch (event?.type) {
        case "document":
          begin(event.labels);
          break;
        case "waypoint":
          endLine();
          writer.waypoint(checkedPoint(event.point, ++ordinal));
          break;
        case "track":
        case "route":
          endLine();
          line = event.type;
          writer.beginLine(line, copyLabels({}, event.labels));
          break;
        case "segment":
          if (line === "track") inSegment = false;
          break;
        case "points":
          if (!line)
            throw new TrackError(
              "out-of-order",
              "Points must follow a track or route event, with no waypoint between.",
            );
          if (!isIterable(event.points)) throw invalidArgument("An event's points", "a list", event.points);
          for (const point of event.points) {
            if (!inSegment) writer.beginSegment();
            inSegment = true;
            writer.point(checkedPoint(point, ++ordinal));
          }
          break;
        case "format":
        case "warning":
          break;
        default:
          throw invalidArgument(
            "An event's type",
            "document, waypoint, route, track, segment or points",
            (event as TrackStreamEvent | null)?.type,
          );
      }
    },
    end() {
      endLine();
      writer.end();
    },
  };
}
