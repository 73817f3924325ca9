import { chromium } from "playwright-core";
import { requirePeer } from "./peers.js";

// This replaces Playwright's own list. The address bar's pop-ups alone cost over a second of CPU for each window.
const FEATURES_OFF = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "AimEnabled",
  "DestroyProfileOnBrowserClose",
  "HttpsUpgrades",
  "HttpsFirstBalancedModeAutoEnable",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
];

/** Headless Chromium that can reach loopback and nothing else. */
export function launchChromium(args: string[] = []) {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? requirePeer("chromium"),
    args: [
      `--disable-features=${FEATURES_OFF.join(",")}`,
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
