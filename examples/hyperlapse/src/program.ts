import { Command } from "commander";
import { addDemoCommand } from "./demo/command.js";
import { addDevelopCommands } from "./develop/commands.js";
import { addShootCommands } from "./shoot/commands.js";

export function createProgram(version: string): Command {
  const program = new Command("hyperlapse")
    .description("Plan and shoot a cable-cam hyperlapse, then develop its frames into a steady film.")
    .version(version)
    .showHelpAfterError("Add --help to see the options.")
    .hook("preAction", (_, command) => refuseEmptyValues(command));
  addDemoCommand(program);
  addShootCommands(program);
  addDevelopCommands(program);
  return program;
}

/** A shell variable that is not set gives an empty path, which would name the current folder. */
function refuseEmptyValues(command: Command): void {
  const empty = command.options.find((option) => command.getOptionValue(option.attributeName()) === "");
  if (empty) command.error(`error: option '${empty.flags}' is empty`);
}
