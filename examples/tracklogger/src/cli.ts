import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { addDemoCommand } from "./commands/demo.js";
import { addExportCommands } from "./commands/export.js";
import { addImportCommand } from "./commands/import.js";
import { addServeCommand } from "./commands/serve.js";
import { describeFailure } from "./failure.js";

// On a machine with much memory V8 lets garbage grow to several times the live data. That matters for a KML or
// GeoJSON line of a million points, which is held whole while it is imported.
setFlagsFromString("--heap-growing-percent=40");

const program = new Command("tracklogger")
  .description("Log GPS positions from receivers and phones, and show them on a map.")
  .showHelpAfterError("Add --help to see the options.");
addDemoCommand(program);
addServeCommand(program);
addImportCommand(program);
addExportCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`tracklogger: ${describeFailure(error)}`);
  process.exitCode ||= 1;
}
