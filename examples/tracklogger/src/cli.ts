import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { createProgram } from "./commands/program.js";
import { describeFailure } from "./failure.js";

// On a machine with much memory V8 lets garbage grow to several times the live data. That matters for a KML or
// GeoJSON line of a million points, which is held whole while it is imported.
setFlagsFromString("--heap-growing-percent=40");

const { version } = createRequire(import.meta.url)("../package.json");

try {
  await createProgram(version).parseAsync();
} catch (error) {
  console.error(`tracklogger: ${describeFailure(error)}`);
  process.exitCode ||= 1;
}
