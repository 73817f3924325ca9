import { createRequire } from "node:module";
import { describeFailure } from "./failure.js";
import { printable } from "./printable.js";
import { createProgram } from "./program.js";

// A closed pipe or a dropped SSH link must not crash the program while a motor runs or frames are written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", ({ code }: NodeJS.ErrnoException) => {
    if (code !== "EPIPE") process.exitCode ||= 1;
  });
}

const { version } = createRequire(import.meta.url)("../package.json");

try {
  await createProgram(version).parseAsync();
} catch (error) {
  console.error(`hyperlapse: ${describeFailure(error).split("\n").map(printable).join("\n")}`);
  process.exitCode ||= 1;
}
