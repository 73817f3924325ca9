import {
  type Block,
  blockProperties,
  collectBlocks,
  coordinateProperties,
  flatProperties,
  padded,
} from "../features/blocks.js";
import { LAYOUT_VERSION } from "../layout-version.js";
import type { TrackPoint } from "../model.js";
import type { FormatWriter, WriterSettings } from "../write/writer.js";

const position = ({ longitude, latitude, altitude }: TrackPoint) =>
  altitude === undefined ? `[${longitude},${latitude}]` : `[${longitude},${latitude},${altitude}]`;

export function createGeoJsonWriter(
  out: (text: string) => void,
  { maxHeldPoints }: WriterSettings,
): FormatWriter {
  let separator = "\n";

  function beginFeature(properties: object, type: string): void {
    out(
      `${separator}{"type":"Feature","properties":${JSON.stringify(properties)},"geometry":{"type":"${type}","coordinates":`,
    );
    separator = ",\n";
  }

  function writeLine(points: TrackPoint[]): void {
    out(`[${padded(points).map(position).join(",")}]`);
  }

  /** GPSBabel and GDAL take a MultiLineString for a track and a LineString for a route. */
  function writeBlock(block: Block): void {
    const { kind, segments } = block;
    const properties = {
      ...blockProperties(block),
      coordinateProperties: coordinateProperties(segments, kind === "track"),
    };
    beginFeature(properties, kind === "track" ? "MultiLineString" : "LineString");
    if (kind === "route") writeLine(segments[0] ?? []);
    else {
      out("[");
      for (const points of segments) {
        if (points !== segments[0]) out(",");
        writeLine(points);
      }
      out("]");
    }
    out("}}");
  }

  return {
    begin(labels) {
      out(
        `${JSON.stringify({ type: "FeatureCollection", ediza: LAYOUT_VERSION, ...labels }).slice(0, -1)},"features":[`,
      );
    },
    waypoint(point) {
      beginFeature(flatProperties(point), "Point");
      out(`${position(point)}}}`);
    },
    ...collectBlocks(maxHeldPoints, writeBlock),
    end: () => out("\n]}\n"),
  };
}
