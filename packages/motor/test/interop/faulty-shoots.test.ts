// These need only Node, but take too long for the unit tests, which run a sample.
import { expect, test } from "vitest";
import { findBreaches, runFaultyShoot } from "../support/faulty-shoot.js";
import { CONTROLLERS } from "../support/rigs.js";

test.each(CONTROLLERS)(
  "%s: 250 shoots under faults end complete, or with a cause and the truth",
  async (type) => {
    const endings = [];
    for (let seed = CONTROLLERS.indexOf(type); seed < 1000; seed += CONTROLLERS.length) {
      const shoot = await runFaultyShoot(seed);
      expect(findBreaches(shoot), `seed ${seed}: ${shoot.error?.stack}`).toEqual([]);
      endings.push(shoot.error ? `${shoot.error.code} ${shoot.error.mayBeRunning}` : "complete");
    }
    // Neither giving up at once nor always fearing the worst would pass.
    expect(endings.filter((ending) => ending === "complete").length).toBeGreaterThan(90);
    const expected = ["link-lost true", "link-lost false", "controller-restarted false"];
    if (type !== "grbl") expected.push("low-battery false");
    expect(endings).toEqual(expect.arrayContaining(expected));
  },
);
