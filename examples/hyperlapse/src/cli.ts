import { Command } from "commander";
import { addDemoCommand } from "./demo/command.js";
import { addDevelopCommands } from "./develop/commands.js";
import { describeFailure } from "./failure.js";
import { addShootCommands } from "./shoot/commands.js";

const program = new Command("hyperlapse")
  .description("Plan and shoot a cable-cam hyperlapse, then develop its frames into a steady film.")
  .showHelpAfterError("Add --help to see the options.");
addDemoCommand(program);
addShootCommands(program);
addDevelopCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`hyperlapse: ${describeFailure(error)}`);
  process.exitCode ||= 1;
}
