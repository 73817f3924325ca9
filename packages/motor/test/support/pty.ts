import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { vi } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";

/**
 * A pseudo-terminal with `device`, a transport, at its far end. It starts in the cooked mode of a real port, so
 * whoever opens it has to make it raw.
 */
export async function createPty(device, onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), "ediza-pty-"));
  const path = join(folder, "tty");
  const socat = spawn(requirePeer("socat"), [`PTY,link=${path}`, "STDIO"], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  socat.stdin.on("error", () => {});
  const gone = new Promise((resolve) => socat.once("close", resolve));
  const unplug = () => {
    socat.kill("SIGKILL");
    return gone;
  };
  onTestFinished(() => {
    unplug();
    rmSync(folder, { recursive: true });
  });
  let spokenTo = false;
  socat.stdout.on("data", (bytes) => {
    spokenTo = true;
    device.write(bytes);
  });
  // What a device says before the port is open never arrives.
  device.on("data", (bytes) => spokenTo && socat.stdin.write(bytes));
  await vi.waitUntil(() => existsSync(path), { timeout: 60_000, interval: 10 });
  return { path, unplug };
}
