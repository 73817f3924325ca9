import type { TrackFormat } from "@ediza/track";
import { type Command, InvalidArgumentError, Option } from "commander";
import { openStore } from "../store/store.js";
import { parseRange } from "../time.js";
import { exportTracks } from "../transfer/export.js";
import { FORMATS } from "../transfer/options.js";
import { databaseOption } from "./arguments.js";
import { writeOutput } from "./output.js";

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

async function exportToOutput({ db, format, track, from, to }: Flags): Promise<void> {
  const range = parseRange({ from, to });
  const store = openStore(db, { create: false });
  try {
    await writeOutput(exportTracks(store, format, { trackIds: track, ...range }));
  } finally {
    store.close();
  }
}

export function addExportCommand(program: Command): void {
  program
    .command("export")
    .description("Write tracks, routes and places to standard output")
    .addOption(databaseOption())
    .addOption(new Option("--format <format>", FORMATS.join(", ")).default("gpx").argParser(parseFormat))
    .option("--track <id>", "only this track; may be repeated", collectId)
    .option("--from <time>", "only points from this ISO 8601 date or time on")
    .option("--to <time>", "only points up to this date or time")
    .action(exportToOutput);
}
