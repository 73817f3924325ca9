import { pipeline } from "node:stream/promises";
import type { TrackFormat } from "@ediza/track";
import { type Command, InvalidArgumentError, Option } from "commander";
import { parseTime } from "../logging/time.js";
import { openStore } from "../store/store.js";
import { listTracks, summarize } from "../store/tracks.js";
import { exportTracks } from "../transfer/export.js";
import { FORMATS } from "../transfer/options.js";
import { databaseOption } from "./arguments.js";

interface Flags {
  db: string;
  format: TrackFormat;
  track?: number[];
  from?: string;
  to?: string;
}

function parseFormat(text: string): TrackFormat {
  const format = FORMATS.find((name) => name === text.toLowerCase());
  if (!format) throw new InvalidArgumentError(`The formats are ${FORMATS.join(", ")}.`);
  return format;
}

function collectId(text: string, earlier: number[] = []): number[] {
  if (!/^\d{1,15}$/.test(text))
    throw new InvalidArgumentError("`tracklogger list` shows the tracks' numbers.");
  return [...earlier, Number(text)];
}

/** A date alone stands for the first or last instant of that day. */
function parseBound(flag: string, text: string | undefined, clock: string): number | undefined {
  return text === undefined
    ? undefined
    : parseTime(flag, /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T${clock}` : text);
}

async function exportToOutput({ db, format, track, from, to }: Flags): Promise<void> {
  const range = { from: parseBound("--from", from, "00:00"), to: parseBound("--to", to, "23:59:59.999") };
  const store = openStore(db, { create: false });
  try {
    await pipeline(exportTracks(store, format, { trackIds: track, ...range }), process.stdout);
  } catch (error) {
    // A reader such as `head` has had enough.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  } finally {
    store.close();
  }
}

function list({ db }: Pick<Flags, "db">): void {
  const store = openStore(db, { create: false });
  try {
    for (const { id, startTime, points, distance, name } of listTracks(store).map(summarize)) {
      const start = startTime === undefined ? "-" : new Date(startTime).toISOString();
      const kilometres = `${(distance / 1000).toFixed(1)} km`;
      console.log(
        [
          id,
          start,
          `${points} ${points === 1 ? "point" : "points"}`,
          kilometres,
          name.replace(/\p{Cc}/gu, " "),
        ].join("\t"),
      );
    }
  } finally {
    store.close();
  }
}

export function addExportCommands(program: Command): void {
  program
    .command("export")
    .description("Write tracks, routes and places to standard output")
    .addOption(databaseOption())
    .addOption(new Option("--format <format>", FORMATS.join(", ")).default("gpx").argParser(parseFormat))
    .option("--track <id>", "only this track; may be repeated", collectId)
    .option("--from <time>", "only points from this date or time on")
    .option("--to <time>", "only points up to this date or time")
    .action(exportToOutput);
  program
    .command("list")
    .description("List the stored tracks and routes")
    .addOption(databaseOption())
    .action(list);
}
