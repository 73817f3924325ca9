import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SCENES, shoot } from "../test/interop/develop/opencv.js";
import { develop } from "./commands.js";

const DISTINCT_FRAMES = 6;

/** Empty once the process has ended. */
function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

function megabytes(pid: string, field: string): number {
  return (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readProc(`${pid}/status`))?.[1] ?? 0) * 1024) / 1e6;
}

export async function measureMemory(folder: string, counts: number[]): Promise<void> {
  const photos = join(folder, "photos");
  const camera = { width: 5760, height: 3840, focal: 3150, margin: 1.2 };
  await shoot({ ...SCENES["rock face"], ...camera, frames: DISTINCT_FRAMES }, photos, folder);
  const names = readdirSync(photos);
  console.log("\nPeak resident memory on frames of 5760x3840 (target: under 1500 MB, whatever their number)");
  for (const count of counts) {
    const [input, out] = [join(folder, `in-${count}`), join(folder, "out")];
    mkdirSync(input);
    for (let i = 0; i < count; i++) linkSync(join(photos, names[i % names.length]!), join(input, `${i}.jpg`));
    const [program, ...args] = develop(input, out);
    const child = spawn(program, args, { stdio: "ignore" });
    const pid = `${child.pid}`;
    let [own, together] = [0, 0];
    const sampler = setInterval(() => {
      const family = [pid, ...readProc(`${pid}/task/${pid}/children`).split(" ").filter(Boolean)];
      own = Math.max(own, megabytes(pid, "VmHWM"));
      together = Math.max(
        together,
        own,
        family.reduce((sum, member) => sum + megabytes(member, "VmRSS"), 0),
      );
    }, 100);
    const [status] = await once(child, "exit");
    clearInterval(sampler);
    if (status !== 0) throw new Error(`develop ended with status ${status}.`);
    console.log(`  ${count} frames: ${own.toFixed(0)} MB, or ${together.toFixed(0)} MB together with ffmpeg`);
    rmSync(out, { recursive: true });
  }
}
