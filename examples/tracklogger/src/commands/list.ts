import type { Command } from "commander";
import type { TrackSummary } from "../api.js";
import { openStore } from "../store/store.js";
import { listTracks, summarize } from "../store/tracks.js";
import { databaseOption } from "./arguments.js";
import { count, writeOutput } from "./output.js";

function lineOf({ id, startTime, points, distance, name }: TrackSummary): string {
  const start = startTime === undefined ? "-" : new Date(startTime).toISOString();
  const kilometres = `${(distance / 1000).toFixed(1)} km`;
  return `${[id, start, count(points, "point"), kilometres, name.replace(/\p{Cc}/gu, " ")].join("\t")}\n`;
}

async function list({ db }: { db: string }): Promise<void> {
  const store = openStore(db, { create: false });
  try {
    await writeOutput(listTracks(store).map(summarize).map(lineOf));
  } finally {
    store.close();
  }
}

export function addListCommand(program: Command): void {
  program
    .command("list")
    .description("List the stored tracks and routes")
    .addOption(databaseOption())
    .action(list);
}
