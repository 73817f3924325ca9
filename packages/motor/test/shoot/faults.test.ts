import { expect, test } from "vitest";
import { findBreaches, runFaultyShoot } from "../support/faulty-shoot.js";

test("a sample of the shoots under faults breaks no promise", async () => {
  for (let seed = 480; seed < 560; seed++) {
    expect(findBreaches(await runFaultyShoot(seed)), `seed ${seed}`).toEqual([]);
  }
});
