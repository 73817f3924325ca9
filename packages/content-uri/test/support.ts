import fc from "fast-check";
import { expect } from "vitest";
import { ContentUriError } from "../src/index.js";

export function expectError(work, code, message = /./) {
  let thrown: unknown;
  try {
    work();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(ContentUriError);
  expect(thrown).toMatchObject({ code, message: expect.stringMatching(message) });
}

export const seeded = (numRuns) => ({ seed: 15, numRuns });

/** Text dense in the characters that steer a URI parser. */
export const awkwardText = fc
  .array(
    fc.oneof(
      fc.constantFrom(
        ..."/:?#%&=+@\\ .a1",
        "//",
        "content://",
        "%2F",
        "%C3",
        "%A9",
        "%zz",
        "\ud800",
        "tree/",
        "document/",
      ),
      fc.string({ unit: "binary", maxLength: 2 }),
    ),
    { maxLength: 20, size: "max" },
  )
  .map((parts) => parts.join(""));

export const wellFormedText = awkwardText.map((text) => text.toWellFormed());
export const segmentText = wellFormedText.filter((text) => text !== "");
