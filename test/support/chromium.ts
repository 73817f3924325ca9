import { chromium } from "playwright-core";
import { requirePeer } from "./peers.js";

/** Headless Chromium that can reach loopback and nothing else. */
export function launchChromium(args: string[] = []) {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? requirePeer("chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
      ...args,
    ],
  });
}
