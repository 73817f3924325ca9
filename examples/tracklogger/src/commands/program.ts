import { Command } from "commander";
import { addDemoCommand } from "./demo.js";
import { addExportCommand } from "./export.js";
import { addImportCommand } from "./import.js";
import { addListCommand } from "./list.js";
import { addServeCommand } from "./serve.js";

export function createProgram(version: string): Command {
  const program = new Command("tracklogger")
    .description("Log GPS positions from receivers and phones, and show them on a map.")
    .version(version)
    .showHelpAfterError("Add --help to see the options.");
  addDemoCommand(program);
  addServeCommand(program);
  addImportCommand(program);
  addExportCommand(program);
  addListCommand(program);
  return program;
}
