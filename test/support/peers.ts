import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Path of a real program to test against. A missing one fails the test, so that no check passes by absence. */
export function requirePeer(program: string): string {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  const path = folders.map((folder) => join(folder, program)).find((candidate) => existsSync(candidate));
  if (!path) throw new Error(`${program} is not on PATH. Install the packages in .ci/debian-packages.`);
  return path;
}
