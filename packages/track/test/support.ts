import { expect } from "vitest";
import { readTrackStream } from "../src/index.js";

export const at = (iso) => Date.parse(iso);
export const coded = (code, message = /./) =>
  expect.objectContaining({ name: "TrackError", code, message: expect.stringMatching(message) });
export const over = (limit) => expect.objectContaining({ name: "TrackError", code: "limit-exceeded", limit });
export const pointsOf = (document) => document.tracks.flatMap((track) => track.segments.flat());
export const content = ({ tracks, routes, waypoints }) => ({ tracks, routes, waypoints });
export const gpx = (body) => `<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">${body}</gpx>`;
export const gpxPoints = (points) => gpx(`<trk><trkseg>${points}</trkseg></trk>`);
export const kml = (body) => `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;

export async function toArray(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export function* chunked(input, size) {
  for (let start = 0; start < input.length; start += size) yield input.slice(start, start + size);
}

/** Builds a document from a stream's events, as an application would. */
export async function readStreamed(source, options?) {
  const document = { tracks: [], routes: [], waypoints: [] };
  let points = [];
  for await (const event of readTrackStream(source, options)) {
    if (event.type === "segment" || event.type === "route") points = [];
    if (event.type === "track") document.tracks.push({ ...event.labels, segments: [] });
    if (event.type === "segment") document.tracks.at(-1).segments.push(points);
    if (event.type === "route") document.routes.push({ ...event.labels, points });
    if (event.type === "points") points.push(...event.points);
    if (event.type === "waypoint") document.waypoints.push(event.point);
  }
  return document;
}

export function* eventsOf({ waypoints = [], routes = [], tracks = [] }) {
  for (const point of waypoints) yield { type: "waypoint", point };
  for (const route of routes)
    yield* [
      { type: "route", labels: route },
      { type: "points", points: route.points },
    ];
  for (const track of tracks) {
    yield { type: "track", labels: track };
    for (const points of track.segments) yield* [{ type: "segment" }, { type: "points", points }];
  }
}

/** Matches `value` with every number loosened to what NMEA's decimals can hold. */
export function roughly(value, key = "") {
  if (typeof value === "number")
    return key === "time" ? value : expect.closeTo(value, /^l..g?itude/.test(key) ? 7 : 2);
  if (Array.isArray(value)) return value.map((item) => roughly(item));
  if (typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, roughly(item, name)]));
}

const start = at("2024-06-01T06:00:00Z");

/** Uses every field once. The stored samples in fixtures/formats hold this document, so it must not change. */
export const SAMPLE = {
  name: "Säntis & back",
  description: 'Two days, "light" packs',
  waypoints: [
    {
      latitude: 47.25,
      longitude: 9.34,
      altitude: 2502,
      time: start,
      name: "Gipfel <2502 m>",
      description: "Line one\nline two",
      comment: "=1+1",
      symbol: "Summit",
      type: "peak",
      link: "https://example.org/?a=1&b=2",
      extras: { colour: "red", speed: "brisk" },
    },
  ],
  routes: [
    {
      name: "Plan B",
      points: [
        { latitude: 47.28, longitude: 9.42, name: "Start" },
        { latitude: 47.26, longitude: 9.38, altitude: 0, name: "東京" },
      ],
    },
  ],
  tracks: [
    {
      name: "Day 1",
      description: "Up",
      comment: "Fog",
      type: "hiking",
      link: "https://example.org/1",
      extras: { DisplayColor: "Red" },
      segments: [
        [
          {
            latitude: 47.284,
            longitude: 9.428,
            time: start,
            altitude: 868.5,
            speed: 1.25,
            bearing: 270,
            accuracy: 4,
            altitudeAccuracy: 6,
            heartRate: 120,
            cadence: 55,
            power: 180,
            temperature: -2.5,
            waterTemperature: 4,
            depth: 0,
            satellites: 9,
            hdop: 0.9,
            vdop: 1.4,
            pdop: 1.7,
            geoidSeparation: 47.5,
          },
          { latitude: 47.2841, longitude: 9.4275, time: start + 30_500, extras: { lap: "1" } },
        ],
        [{ latitude: 47.27, longitude: 9.4, time: start + 3_600_000, heartRate: 131 }],
      ],
    },
    {
      name: "Drawn",
      segments: [
        [
          { latitude: -0.0000001, longitude: -179.5 },
          { latitude: 0, longitude: 179.5 },
        ],
      ],
    },
  ],
};
