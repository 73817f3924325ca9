import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readLensfun } from "@ediza/lens/formats";

const [
  folder = "/usr/share/lensfun/version_1",
  target = fileURLToPath(new URL("../data/lensfun.ts", import.meta.url)),
] = process.argv.slice(2);

const names = readdirSync(folder)
  .filter((name) => name.endsWith(".xml"))
  .sort();
const database = readLensfun(names.map((name) => readFileSync(join(folder, name))));
const edition = new Date(1000 * Number(readFileSync(join(folder, "timestamp.txt"), "utf8")))
  .toISOString()
  .slice(0, 10);

/** JSON inside a template literal, one entry a line, so that a new edition gives a readable diff. */
function table(name: "lenses" | "cameras" | "mounts"): string {
  const lines = database[name].map((entry) => JSON.stringify(entry).replace(/[\\`$]/g, "\\$&"));
  return `export const ${name}: string = \`[\n${lines.join(",\n")}\n]\`;\n`;
}

writeFileSync(
  target,
  `/*! The Lensfun database, by the Lensfun contributors and Tom Niemann (PTLens), converted from XML.
 * Licence: CC BY-SA 3.0, https://creativecommons.org/licenses/by-sa/3.0/ */
// Written by scripts/generate.ts. Do not edit.
export const version = ${database.version};
export const edition: string = "${edition}";
${table("mounts")}${table("cameras")}${table("lenses")}`,
);
console.log(
  `Wrote ${database.lenses.length} lenses and ${database.cameras.length} cameras of ${edition} to ${target}`,
);
