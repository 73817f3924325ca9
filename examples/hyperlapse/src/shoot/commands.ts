import { type Command, Option } from "commander";
import { numberFrom, wholeNumberFrom } from "../option-values.js";

const DAY_SECONDS = 86_400;
const metres = numberFrom(-1e6, 1e6);
const collect = (text: string, earlier: string[] = []) => [...earlier, text];

/** Each action is loaded on use, so that no command waits for another's native modules. */
export function addShootCommands(program: Command): void {
  const plan = program
    .command("plan")
    .description("Work out a shoot, and say what to change if it cannot be shot");
  addPlanOptions(plan, { required: true })
    .option("--json", "print the plan as JSON")
    .action(async (camera, options) => (await import("./plan-action.js")).planAction(camera, options));

  const shoot = program
    .command("shoot")
    .description("Run a shoot on a rig or a simulator, and log each frame");
  addConnectionOptions(addPlanOptions(shoot, { required: false }))
    .option("--at <metres>", "where the carriage stands now (default: 0)", metres)
    .option("--db <file>", "the shoot log", "shoots.db")
    .option(
      "--location <source>",
      "gpsd, gpsd://HOST:PORT, tcp://HOST:PORT, serial:PATH[,baud=N] or LAT,LON; may be repeated",
      collect,
    )
    .addOption(
      new Option("--resume [id]", "go on with an interrupted shoot (default: the newest)")
        .argParser(wholeNumberFrom(1, Number.MAX_SAFE_INTEGER))
        .conflicts([
          "frames",
          "interval",
          "exposure",
          "distance",
          "start",
          "continuous",
          "easeIn",
          "easeOut",
          "fps",
        ]),
    )
    .option("--yes", "resume without asking")
    .action(async (camera, options) => (await import("./shoot-action.js")).shootAction(camera, options));

  program
    .command("ports")
    .description("List the serial ports, and guess which controller is on each")
    .option("--json", "print the list as JSON")
    .action(async (options) => (await import("./ports-action.js")).portsAction(options));

  const jog = program
    .command("jog")
    .description("Move the carriage a little, or with no move show the controller's state");
  addConnectionOptions(jog)
    .option("--rig <file>", "a rig file (default: the cable cam)")
    .option("--by <metres>", "how far to move; negative goes back", metres)
    .addOption(new Option("--to <metres>", "where to move to").argParser(metres).conflicts("by"))
    .option("--at <metres>", "where the carriage stands now (default: 0)", metres)
    .option("--speed <m/s>", "how fast, up to the rig's top speed (the default)", numberFrom(1e-6, 100))
    .action(async (options) => (await import("./jog-action.js")).jogAction(options));
}

function addPlanOptions(command: Command, { required }: { required: boolean }): Command {
  const main = (flags: string, description: string, parse: (text: string) => number) =>
    new Option(flags, description).argParser(parse).makeOptionMandatory(required);
  return command
    .argument("[camera...]", "after --, a program that takes one frame; {frame} and {file} are filled in")
    .addOption(main("--frames <count>", "how many frames", wholeNumberFrom(2, 1_000_000)))
    .addOption(main("--interval <seconds>", "from one frame to the next", numberFrom(0.001, 7 * DAY_SECONDS)))
    .addOption(main("--exposure <seconds>", "the longest exposure, such as 2 or 1/60", parseExposure))
    .addOption(main("--distance <metres>", "from the first frame to the last; negative goes back", metres))
    .option("--start <metres>", "where the first frame is taken (default: as near to 0 as is safe)", metres)
    .option("--continuous", "keep moving during the exposures")
    .option("--ease-in <share>", "share of the shoot spent gathering speed, from 0 to 1", numberFrom(0, 1))
    .option("--ease-out <share>", "share of the shoot spent slowing down, from 0 to 1", numberFrom(0, 1))
    .option("--fps <rate>", "frames a second in the clip (default: 25)", numberFrom(0.1, 1000))
    .option("--rig <file>", "a rig file (default: the cable cam)");
}

function addConnectionOptions(command: Command): Command {
  return command
    .option("--port <port>", "a serial port, or tcp://HOST:PORT for a serial bridge")
    .addOption(new Option("--simulate", "use a simulated controller, without waiting").conflicts("port"))
    .addOption(new Option("--real-time", "with --simulate, take as long as a real rig").conflicts("port"));
}

function parseExposure(text: string): number {
  const divisor = /^\s*1\/(\d+(?:\.\d+)?)\s*$/.exec(text)?.[1];
  return numberFrom(0, DAY_SECONDS)(divisor ? String(1 / Number(divisor)) : text);
}
