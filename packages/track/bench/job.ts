/** One measurement, in a process of its own so that its peak memory is its own. Prints a `Result` as JSON. */
import { createReadStream, createWriteStream, readFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { readTrack, readTrackStream, type TrackFormat, writeTrackStream } from "@ediza/track";
import { walk } from "./walk.js";

export interface Result {
  points: number;
  latitudeSum: number;
  wallMs: number;
  cpuMs: number;
  peakMegabytes: number;
}

const [job, file, format, count] = process.argv.slice(2) as [string, string, TrackFormat, string];
let points = 0;
let latitudeSum = 0;

function tally(latitude: number): void {
  points++;
  latitudeSum += latitude;
}

const JOBS: Record<string, () => Promise<() => unknown>> = {
  ours: async () => () => {
    for (const { latitude } of readTrack(readFileSync(file)).tracks[0]!.segments[0]!) tally(latitude);
  },
  async togeojson() {
    const [{ gpx }, { DOMParser }] = await Promise.all([import("@tmcw/togeojson"), import("@xmldom/xmldom")]);
    return () => {
      const { geometry } = gpx(new DOMParser().parseFromString(readFileSync(file, "utf8"), "text/xml"))
        .features[0]!;
      if (geometry.type === "LineString") for (const position of geometry.coordinates) tally(position[1]!);
    };
  },
  write: async () => () => pipeline(writeTrackStream(walk(Number(count)), format), createWriteStream(file)),
  read: async () => async () => {
    for await (const event of readTrackStream(createReadStream(file))) {
      if (event.type === "points") for (const { latitude } of event.points) tally(latitude);
    }
  },
};

const run = await JOBS[job]!();
const started = { wall: performance.now(), cpu: process.cpuUsage() };
await run();
const { user, system } = process.cpuUsage(started.cpu);
const result: Result = {
  points,
  latitudeSum,
  wallMs: performance.now() - started.wall,
  cpuMs: (user + system) / 1000,
  peakMegabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
};
console.log(JSON.stringify(result));
