import { expect, it } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

it("streams an undated log, an endless sentence and endless damage in a heap of 64 MB", () => {
  const { value } = underMemoryCap(
    `const { encodeSentence, streamFixes } = require("@ediza/nmea");
    const gll = (timeOfDayMs) => encodeSentence({ type: "GLL", talker: "GP", valid: true, latitude: 1, longitude: 2, timeOfDayMs });
    async function* chunks() {
      yield "$GPTXT,";
      for (const [text, times] of [["x".repeat(1e5), 300], ["$GPRMC,1".repeat(1e4), 20], [(gll(0) + gll(2000)).repeat(500), 500]])
        for (let count = 0; count < times; count++) yield Buffer.from(text);
    }
    const counts = { fixes: 0 };
    const onDamage = ({ reason }) => (counts[reason] = (counts[reason] ?? 0) + 1);
    for await (const fix of streamFixes(chunks(), { onDamage })) counts.fixes++;
    try {
      encodeSentence({ type: "other", address: "GPTXT", fields: ["x".repeat(1e7)] });
    } catch ({ code }) {
      return { counts, code };
    }`,
    { heapMb: 64 },
  );
  expect(value).toEqual({
    counts: { fixes: 500_000, "limit-exceeded": 1, truncated: 200_000 },
    code: "limit-exceeded",
  });
});
