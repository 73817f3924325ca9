import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { measure, SCENES, shoot } from "../test/interop/develop/opencv.js";
import { develop } from "./commands.js";

const printRow = (name: string, ...cells: string[]) =>
  console.log(`  ${name.padEnd(34)}${cells.map((cell) => cell.padStart(10)).join("")}`);
const percent = (share: number, digits: number) => `${(100 * share).toFixed(digits)}%`;

export async function measureAccuracy(folder: string): Promise<void> {
  console.log(
    "\n40 frames of 1920x1280 with known truth, no settings, measured by OpenCV on the finished frames",
  );
  printRow("", "drift, px", "bend, px", "flicker", "kept");
  printRow("target", "0.1", "0.5", "1%", "75%");
  for (const [name, scene] of Object.entries(SCENES)) {
    const [input, out] = [join(folder, name, "in"), join(folder, name, "out")];
    await shoot(scene, input, folder);
    const [program, ...args] = develop(input, out, "--no-video");
    execFileSync(program, args, { stdio: "pipe" });
    const ruined = "ruined" in scene ? Object.keys(scene.ruined) : [];
    const { drift, bend, flicker, kept } = await measure("film", join(out, "frames"), folder, ...ruined);
    printRow(name, drift.toFixed(3), bend.toFixed(2), percent(flicker, 1), percent(kept, 0));
  }
}
