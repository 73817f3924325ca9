import { once } from "node:events";
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import type { CsvOptions } from "@ediza/track";
import { type Command, Option } from "commander";
import type { ImportCounts, ImportReport } from "../api.js";
import { check, describeFailure } from "../failure.js";
import { openStore, type Store } from "../store/store.js";
import { sweep } from "../store/sweep.js";
import { importTracks } from "../transfer/import.js";
import { tableOptions } from "../transfer/options.js";
import { collect, databaseOption } from "./arguments.js";

interface Flags {
  db: string;
  recover?: boolean;
  encoding?: string;
  column?: string[];
}

/** A file's own text must not steer the terminal. */
const printable = (text: string) => text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");

function describeCounts(counts: ImportCounts): string {
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([things, count]) => `${count.toLocaleString("en")} ${count === 1 ? things.slice(0, -1) : things}`)
    .join(", ");
}

function describeReport({ added, duplicates }: ImportReport): string {
  const known = describeCounts(duplicates);
  return `added ${describeCounts(added) || "nothing"}${known && `; already stored: ${known}`}`;
}

/** The readers name their options as a program would pass them. */
function withFlagNames(message: string): string {
  return message
    .replace("Pass recover: true", "Pass --recover")
    .replace(/(?<= )csv\.(\w+)(?:\.(\w+))?/g, (_match, option: string, field = "FIELD") =>
      option === "columns"
        ? `--column ${field}=HEADER`
        : `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
    );
}

function readColumns(pairs: readonly string[]): CsvOptions["columns"] {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [field, header = ""] = pair.split(/=(.*)/s);
      return [field, /^\d+$/.test(header) ? Number(header) : header];
    }),
  );
}

async function importFiles(
  files: string[],
  { db, recover, encoding, column, ...table }: Flags,
): Promise<void> {
  const csv = { ...check(tableOptions, table), columns: column && readColumns(column) };
  let store: Store | undefined;
  try {
    for (const file of files) {
      try {
        const source = file === "-" ? process.stdin : createReadStream(file);
        // Before the database, so that a mistyped name does not leave an empty one behind.
        if (file !== "-") await once(source, "open");
        store ??= openStore(db);
        const name = file === "-" ? undefined : basename(file);
        const report = await importTracks(store, source, { name, recover, encoding, csv });
        for (const { message } of report.warnings)
          console.error(printable(`${file}: ${withFlagNames(message)}`));
        console.log(printable(`${file}: ${describeReport(report)}`));
      } catch (error) {
        console.error(
          printable(`tracklogger: ${file} was not imported. ${withFlagNames(describeFailure(error))}`),
        );
        process.exitCode = 1;
      }
      // What cannot be cleared away now, as on a full disk, stays hidden until the next time.
      if (store) await sweep(store).catch(() => {});
    }
  } finally {
    store?.close();
  }
}

export function addImportCommand(program: Command): void {
  const { dateOrder, speedUnit, altitudeUnit, rowsAs, decimalMark } = tableOptions.shape;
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
