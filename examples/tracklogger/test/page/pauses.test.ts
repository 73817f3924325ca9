import { expect, test } from "vitest";
import { createPauseDetector } from "../../page/src/recorder/pauses.js";

test("a pause is an interruption of over a minute, and neither a rest nor a glance elsewhere", () => {
  const { endsPause, interrupt } = createPauseDetector();
  expect([endsPause(0), endsPause(1000), endsPause(600_000)]).toEqual([true, false, false]);
  interrupt();
  expect([endsPause(660_000), endsPause(900_000)]).toEqual([false, false]);
  interrupt();
  expect([endsPause(961_000), endsPause(962_000)]).toEqual([true, false]);
});
