import { checkOptions } from "../arguments.js";
import type {
  Labels,
  TrackDocument,
  TrackFormat,
  TrackPoint,
  TrackStreamEvent,
  TrackWarning,
} from "../model.js";
import {
  checkLineCount,
  checkPointCount,
  MEBI,
  type ReadOptions,
  readRules,
  resolveLimits,
} from "./options.js";
import { createReader, type TrackInput } from "./reader.js";

export interface ReadResult extends TrackDocument {
  format: TrackFormat;
  /** What was skipped or assumed. Empty for a sound file. */
  warnings: TrackWarning[];
}

/**
 * Reads GPX, KML, KMZ, GeoJSON, CSV or NMEA, finding the format and the encoding from the input itself.
 *
 * @example
 * const { tracks, waypoints, warnings } = readTrack(await readFile("hike.gpx"));
 */
export function readTrack(input: TrackInput, options: ReadOptions = {}): ReadResult {
  const checked = checkOptions(options, readRules());
  const limits = resolveLimits(checked.limits, 512 * MEBI);
  const result: ReadResult = { format: "gpx", tracks: [], routes: [], waypoints: [], warnings: [] };
  /** Labels are copied last, since some GPX files put a track's name after its points. */
  const labelled: [object, Labels | undefined][] = [];
  let points: TrackPoint[] = [];
  let pointCount = 0;
  let lineCount = 0;

  function collect(event: TrackStreamEvent): void {
    switch (event.type) {
      case "points":
        points.push(...event.points);
        break;
      case "segment":
        points = [];
        result.tracks.at(-1)!.segments.push(points);
        break;
      case "track":
        result.tracks.push({ segments: [] });
        labelled.push([result.tracks.at(-1)!, event.labels]);
        break;
      case "route":
        points = [];
        result.routes.push({ points });
        labelled.push([result.routes.at(-1)!, event.labels]);
        break;
      case "waypoint":
        result.waypoints.push(event.point);
        break;
      case "document":
        // An archive can hold several documents, and the first is the main one.
        if (!(result.name ?? result.description)) Object.assign(result, event.labels);
        return;
      case "warning":
        result.warnings.push(event.warning);
        return;
      case "format":
        result.format = event.format;
        return;
    }
    if (event.type === "points") pointCount += event.points.length;
    else if (event.type === "waypoint") pointCount++;
    else checkLineCount(++lineCount, limits);
    checkPointCount(pointCount, limits);
  }

  const reader = createReader(checked, limits);
  for (const event of reader.write(input)) collect(event);
  for (const event of reader.end()) collect(event);
  for (const [line, labels] of labelled) Object.assign(line, labels);
  return result;
}
