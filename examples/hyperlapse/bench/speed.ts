import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { measure, SCENES, shoot } from "../test/interop/develop/opencv.js";
import { type Command, develop, vidStab } from "./commands.js";

const ROUNDS = 3;

/** Of all child processes that have ended. Linux counts hundredths. */
function childCpuSeconds(): number {
  const fields = readFileSync("/proc/self/stat", "utf8").replace(/.*\) /, "").split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

export async function compareSpeed(folder: string): Promise<void> {
  const [input, out] = [join(folder, "in"), join(folder, "out")];
  await shoot(SCENES["rock face"], input, folder);
  const entrants: [string, Command[]][] = [
    ["develop", [develop(input, out)]],
    ["develop --no-video", [develop(input, out, "--no-video")]],
    ["vid.stab", vidStab(input, out)],
  ];
  const times = entrants.map(() => ({ wall: [] as number[], cpu: [] as number[] }));
  for (let round = 0; round < ROUNDS; round++) {
    entrants.forEach(([, commands], entrant) => {
      rmSync(out, { recursive: true, force: true });
      mkdirSync(out);
      const [started, cpu] = [performance.now(), childCpuSeconds()];
      for (const [program, ...args] of commands) execFileSync(program, args, { cwd: folder, stdio: "pipe" });
      times[entrant]!.wall.push((performance.now() - started) / 1000);
      times[entrant]!.cpu.push(childCpuSeconds() - cpu);
    });
  }
  const median = (values: number[]) => values.toSorted((a, b) => a - b)[ROUNDS >> 1]!;
  console.log(
    `\nWhole commands on 40 frames of 1920x1280, median of ${ROUNDS} (target: 1.0x at most, toward 0.4x)`,
  );
  times.forEach(({ wall, cpu }, entrant) => {
    const ratio = (median(wall) / median(times.at(-1)!.wall)).toFixed(2);
    console.log(
      `  ${entrants[entrant]![0].padEnd(20)}${ratio}x  ${median(wall).toFixed(1)} s, ${median(cpu).toFixed(1)} s of CPU`,
    );
  });
  const { drift, bend } = await measure("film", out, folder);
  console.log(`  vid.stab leaves a drift of ${drift.toFixed(1)} px and a bend of ${bend.toFixed(1)} px`);
}
