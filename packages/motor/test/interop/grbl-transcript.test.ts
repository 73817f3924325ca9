import { describe, expect, test } from "vitest";
import { sharedJson } from "../../../../test/support/shared-data.js";
import { createDecoder, createStreamer, encode } from "../../src/grbl/index.js";
import { createSimulator, createVirtualClock } from "../../src/simulator/index.js";
import { fromLatin1, latin1, singly } from "../support/bytes.js";

const { scenarios } = sharedJson("motor", "grbl-transcript.json");
const scenario = (name) => scenarios.find((each) => each.name === name);
const outputOf = ({ steps }) => steps.map(({ receive }) => receive).join("");
const decodeText = (text) => createDecoder().push(fromLatin1(text));
const eventsOf = (name, type) => decodeText(outputOf(scenario(name))).filter((event) => event.type === type);

describe("the decoder, on the output of real firmware", () => {
  test.each(scenarios)("$name: one known event for each line, however it is split", (each) => {
    const output = outputOf(each);
    const events = decodeText(output);
    expect(events).toHaveLength(output.split("\r\n").filter(Boolean).length);
    expect(events.filter(({ type, name }) => type === "unknown" || name === "unknown")).toEqual([]);
    const decoder = createDecoder();
    expect(singly(fromLatin1(output)).flatMap((piece) => decoder.push(piece))).toEqual(events);
  });

  test("names errors and alarms", () => {
    expect(eventsOf("errors", "error").map(({ name }) => name)).toEqual([
      ...["letterExpected", "badNumber", "badNumber", "negativeValue", "homingDisabled", "noFeedRate"],
      ...["unsupportedCommand", "modalConflict", "axisConflict", "repeatedWord", "unsupportedCommand"],
      ...["valueMissing", "lineTooLong", "notIdle", "notIdle"],
    ]);
    expect(eventsOf("hard-limit", "alarm")).toEqual([{ type: "alarm", code: 1, name: "hardLimit" }]);
    expect(eventsOf("soft-reset-moving", "alarm")[0].name).toBe("resetInMotion");
  });

  test("takes no startup result for an acknowledgement", () => {
    expect(eventsOf("first-boot", "error")).toHaveLength(1);
    expect(eventsOf("first-boot", "startupResult")[1]).toEqual({
      type: "startupResult",
      line: "",
      errorCode: 7,
    });
  });

  test("works out the machine position from a work offset that came earlier", () => {
    expect(eventsOf("settings", "status")[2]).toMatchObject({
      workPosition: [5, 0, 0],
      machinePosition: [0, 0, 0],
      buffer: { blocks: 15, bytes: 128 },
      overrides: { feed: 100, rapid: 100, spindle: 100 },
    });
    expect(eventsOf("boot", "options")).toEqual([{ type: "options", codes: "V", blocks: 15, bytes: 128 }]);
  });
});

test("the encoder refuses the line that the firmware finds too long", () => {
  const { send } = scenario("errors").steps.find(({ receive }) => receive === "error:11\r\n");
  expect(() => encode({ type: "line", value: send.trim() })).toThrow(/79 characters/);
});

test("the streamer counts the bytes that the firmware reports in its buffer", () => {
  const streamer = createStreamer();
  const steps = scenario("planner-full").steps.slice(3);
  let compared = 0;
  for (const { send, receive } of steps) {
    if (send !== "?") for (const line of send.trim().split("\n")) streamer.add(line);
    streamer.take();
    for (const event of decodeText(receive)) {
      // The line that waits for the planner has left the buffer, but is not yet answered.
      if (event.type === "status") {
        expect(128 - event.buffer.bytes).toBe(3 * Math.max(0, streamer.pending - 1));
        compared++;
      }
      streamer.receive(event);
    }
  }
  expect([compared, streamer.pending]).toEqual([4, 0]);
});

describe("the simulator answers as the firmware did", () => {
  /** Positions and feeds in mid-move depend on timing. */
  const MOVING = /<(Run|Jog|Hold:\d|Alarm|Idle)\|MPos:([-\d.]+)([^>]*?)\|FS:(\d+)/g;
  const figuresIn = (text) => [...text.matchAll(MOVING)].map((match) => [Number(match[2]), Number(match[4])]);
  const shapeOf = (text) => text.replace(MOVING, "<$1|MPos:x$3|FS:f");

  // The simulator's EEPROM is never blank.
  test.each(scenarios.filter(({ name }) => name !== "first-boot"))("$name", async ({ steps }) => {
    const clock = createVirtualClock();
    const simulator = createSimulator({ type: "grbl", resetsOnConnect: false }, { clock });
    const transport = simulator.connect();
    let received = "";
    transport.on("data", (bytes) => {
      received += latin1(bytes);
    });
    for (const { atMs, send, event, waitMs, receive } of steps) {
      received = "";
      if (event === "power-on") simulator.restart();
      else if (event) simulator.setLimitSwitch(event === "x-limit-pressed");
      else transport.write(fromLatin1(send));
      await clock.advance(waitMs);

      expect(shapeOf(received), `at ${atMs} ms`).toBe(shapeOf(receive));
      figuresIn(receive).forEach(([position, feed], i) => {
        expect(Math.abs(figuresIn(received)[i][0] - position), `position at ${atMs} ms`).toBeLessThan(0.25);
        expect(Math.abs(figuresIn(received)[i][1] - feed), `feed at ${atMs} ms`).toBeLessThan(40);
      });
    }
  });
});
