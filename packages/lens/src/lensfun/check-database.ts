import { show } from "../checks.js";
import { LensError } from "../error.js";
import { PROJECTIONS } from "../model/profile.js";
import {
  type CameraEntry,
  DATABASE_VERSION,
  DISTORTION_TERMS,
  type LensDatabase,
  type LensEntry,
  type MountEntry,
} from "./database.js";

/** For each field, whether its value is sound. Kept free of zod, like the rest of the main entry. */
type Rules<Entry> = Record<keyof Entry, (value: unknown) => boolean>;

const MAX_ENTRIES = 100_000;
const MAX_ROWS = 10_000;

const checkedLists = /* @__PURE__ */ new WeakSet<readonly unknown[]>();

/** A database may have been stored and edited, so its entries are checked, once for each list. */
export function checkDatabase(database: LensDatabase): void {
  if (database?.version > DATABASE_VERSION) {
    throw new LensError(
      "unsupported-version",
      `The lens database has version ${database.version}, and this release reads ${DATABASE_VERSION}. Update @ediza/lens.`,
    );
  }
  if (![database?.lenses, database?.cameras, database?.mounts].every(Array.isArray)) {
    throw new LensError(
      "invalid-argument",
      'The first argument must be a lens database: import { database } from "@ediza/lensfun-data".',
    );
  }
  const named = { maker: isText, model: isText, aliases: optional(isTexts), cropFactor: isPositive };
  checkList<MountEntry>("mounts", database.mounts, { name: isText, accepts: isTexts });
  checkList<CameraEntry>("cameras", database.cameras, { ...named, variant: optional(isText), mount: isText });
  checkList<LensEntry>("lenses", database.lenses, {
    ...named,
    mounts: isTexts,
    aspectRatio: isPositive,
    projection: optional((value) => value === "other" || PROJECTIONS.some((name) => name === value)),
    center: optional((value) => isRow(value, 2)),
    focalRange: optional((value) => isRow(value, 2)),
    distortion: optional(isDistortion),
    tca: optional((value) => isTable(value, 7)),
    vignetting: optional((value) => isTable(value, 6)),
    realFocal: optional((value) => isTable(value, 2)),
  });
}

function checkList<Entry>(name: string, entries: readonly Entry[], rules: Rules<Entry>): void {
  if (checkedLists.has(entries)) return;
  checkLength(entries, MAX_ENTRIES, name);
  for (const [index, entry] of entries.entries()) {
    for (const field in rules) {
      if (rules[field](entry?.[field])) continue;
      throw new LensError(
        "invalid-argument",
        `In the lens database, ${name}[${index}].${field} cannot be ${show(entry?.[field])}.`,
      );
    }
  }
  checkedLists.add(entries);
}

function checkLength({ length }: readonly unknown[], most: number, what: string): void {
  if (length > most)
    throw new LensError(
      "limit-exceeded",
      `The lens database has ${length} ${what}, and the limit is ${most}.`,
    );
}

function optional(isSound: (value: unknown) => boolean) {
  return (value: unknown) => value === undefined || isSound(value);
}

function isText(value: unknown): boolean {
  return typeof value === "string";
}

function isTexts(value: unknown): boolean {
  return Array.isArray(value) && value.every(isText);
}

function isPositive(value: unknown): boolean {
  return typeof value === "number" && value > 0 && value < Infinity;
}

function isRow(value: unknown, length: number): boolean {
  return Array.isArray(value) && value.length === length && value.every(Number.isFinite);
}

function isTable(rows: unknown, columns: number): boolean {
  if (!Array.isArray(rows) || rows.length === 0) return false;
  checkLength(rows, MAX_ROWS, "rows in one table");
  return rows.every((row, index) => isRow(row, columns) && row[0] >= (rows[index - 1]?.[0] ?? 0));
}

function isDistortion(value: unknown): boolean {
  const { model, rows } = Object(value);
  return Object.entries(DISTORTION_TERMS).some(
    ([name, terms]) => name === model && isTable(rows, 1 + terms.length),
  );
}
