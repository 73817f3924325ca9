import { Command } from "commander";
import { addDemoCommand } from "./commands/demo.js";
import { addExportCommands } from "./commands/export.js";
import { addImportCommand } from "./commands/import.js";
import { addServeCommand } from "./commands/serve.js";
import { describeFailure } from "./failure.js";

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
