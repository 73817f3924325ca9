import { open } from "node:fs/promises";
import { basename } from "node:path";
import { TrackError, type TrackSource } from "@ediza/track";
import { type Command, Option } from "commander";
import type { ImportCounts, ImportReport, Remedy } from "../api.js";
import { check } from "../check.js";
import { describeFailure, invalid, quote } from "../failure.js";
import { openStore, type Store } from "../store/store.js";
import { sweep } from "../store/sweep.js";
import { importTracks } from "../transfer/import.js";
import { fileOptions, toReadOptions, toRemedies } from "../transfer/options.js";
import { collect, databaseOption } from "./arguments.js";
import { count } from "./output.js";

/** A file's own text must not steer the terminal. */
const printable = (text: string) => text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");

function describeCounts({ tracks, routes, points, places }: ImportCounts): string {
  return Object.entries({ track: tracks, route: routes, point: points, place: places })
    .filter(([, amount]) => amount > 0)
    .map(([noun, amount]) => count(amount, noun))
    .join(", ");
}

function describeReport({ added, duplicates }: ImportReport): string {
  const known = describeCounts(duplicates);
  return `added ${describeCounts(added) || "nothing"}${known && `; already stored: ${known}`}`;
}

const flagOf = (option: string) => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function adviceFor({ option, field, values }: Remedy): string {
  if (option === "recover") return "Pass --recover to keep what comes before.";
  if (option === "column") return `Pass --column ${field ?? "FIELD"}=HEADER.`;
  const flag = flagOf(option);
  return values ? `Pass ${flag} ${values.map(String).map(quote).join(" or ")}.` : `Pass ${flag}.`;
}

const withAdvice = (message: string, remedies: readonly Remedy[]) =>
  [message, ...remedies.map(adviceFor)].join(" ");

function reportRefusal(file: string, error: unknown): void {
  const remedies = error instanceof TrackError ? toRemedies(error.remedies) : [];
  const cause = withAdvice(describeFailure(error), remedies);
  console.error(printable(`tracklogger: ${file} was not imported. ${cause}`));
  process.exitCode = 1;
}

async function openSource(file: string): Promise<TrackSource> {
  if (file === "-") return process.stdin;
  const handle = await open(file);
  if (!(await handle.stat()).isDirectory()) return handle.createReadStream();
  await handle.close();
  throw invalid("It is a folder. Name the files in it.");
}

async function importFiles(files: string[], { db, ...flags }: { db: string }): Promise<void> {
  const options = toReadOptions(check(fileOptions, flags, { nameOf: flagOf }));
  let store: Store | undefined;
  try {
    for (const file of files) {
      const source = await openSource(file).catch((error) => reportRefusal(file, error));
      if (!source) continue;
      // Only now, so that a mistyped name does not leave an empty database behind.
      store ??= openStore(db);
      try {
        const name = file === "-" ? undefined : basename(file);
        const report = await importTracks(store, source, { ...options, name });
        for (const { message, remedies } of report.warnings)
          console.error(printable(`${file}: ${withAdvice(message, remedies)}`));
        console.log(printable(`${file}: ${describeReport(report)}`));
      } catch (error) {
        reportRefusal(file, error);
      }
      // What cannot be cleared away now, as on a full disk, stays hidden until the next time.
      await sweep(store).catch(() => {});
    }
  } finally {
    store?.close();
  }
}

export function addImportCommand(program: Command): void {
  const { dateOrder, speedUnit, altitudeUnit, rowsAs, decimalMark } = fileOptions.shape;
  const choice = (flags: string, description: string, schema: { unwrap(): { options: string[] } }) =>
    new Option(flags, description).choices(schema.unwrap().options);
  program
    .command("import")
    .description("Store the tracks, routes and waypoints of GPX, KML, KMZ, GeoJSON, CSV or NMEA files")
    .argument("<file...>", "a track file, or - for standard input")
    .addOption(databaseOption())
    .option("--recover", "keep what precedes the damage in a cut-off file")
    .option("--encoding <name>", "the code page of a file that does not name its own")
    .optionsGroup("Tables that can be read in two ways:")
    .option("--column <field=header>", "where a field is: a header, or a position from 0", collect)
    .option("--separator <text>", "what parts the cells")
    .addOption(choice("--decimal-mark <mark>", "the decimal mark", decimalMark))
    .addOption(choice("--date-order <order>", "how to read 01/02/24", dateOrder))
    .option("--time-zone <zone>", "the IANA zone of times that name none (default: UTC)")
    .addOption(choice("--speed-unit <unit>", "of a speed column that names none", speedUnit))
    .addOption(choice("--altitude-unit <unit>", "of an altitude column that names none", altitudeUnit))
    .addOption(choice("--rows-as <kind>", "what the rows are", rowsAs))
    .option("--keep-other-columns", "store unknown columns too")
    .action(importFiles);
}
