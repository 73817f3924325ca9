import type { Command } from "commander";

export function addDemoCommand(program: Command): void {
  program
    .command("demo")
    .description("Shoot a simulated mountain lake and develop it, with no hardware or network")
    .option("--out <folder>", "receives photos/, shoots.db and developed/", "ediza-output/hyperlapse")
    .action(async ({ out }) => (await import("./demo.js")).runDemo(out));
}
