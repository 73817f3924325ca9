import { decodeSentence, readFixes } from "@ediza/nmea";
import { checkLength, checkText, show } from "../check.js";
import { LocationError } from "../error.js";
import type { Fix } from "../fix.js";

/** In m/s. */
const KNOT = 1852 / 3600;
/** Room for the longest NMEA sentence. */
const MAX_COMMAND_LENGTH = 2000;
const USAGE =
  "Use geo fix <longitude> <latitude> [<altitude> [<satellites> [<knots>]]], or geo nmea <sentence>.";

function badCommand(command: string, problem: string, cause?: unknown): LocationError {
  return new LocationError("invalid-argument", `${show(command)} ${problem}`, { cause });
}

function fromNumbers(command: string, words: string[]): Fix {
  if (words.length < 2 || words.length > 5) throw badCommand(command, `takes two to five numbers. ${USAGE}`);
  const stray = words.find(
    (word) => !/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(word) || !Number.isFinite(Number(word)),
  );
  if (stray) throw badCommand(command, `has ${show(stray)} where a number belongs. ${USAGE}`);
  const [longitude, latitude, altitude, satellites, knots] = words.map(Number) as [
    number,
    number,
    ...number[],
  ];
  if (Math.abs(latitude) > 90)
    throw badCommand(command, `has a latitude of ${latitude}. The longitude comes first.`);
  if (Math.abs(longitude) > 180) throw badCommand(command, `has a longitude of ${longitude}.`);
  if (satellites !== undefined && !(Number.isInteger(satellites) && satellites >= 1 && satellites <= 12)) {
    throw badCommand(command, `has ${satellites} satellites; give a whole number from 1 to 12.`);
  }
  if (knots !== undefined && knots < 0) throw badCommand(command, "has a negative speed.");
  return { latitude, longitude, altitude, satellites, speed: knots === undefined ? undefined : knots * KNOT };
}

function fromSentence(command: string, sentence: string): Fix {
  try {
    decodeSentence(sentence);
  } catch (cause) {
    throw badCommand(command, `cannot be read. ${(cause as Error).message}`, cause);
  }
  const [fix] = readFixes(sentence).fixes;
  if (!fix) throw badCommand(command, "holds no position. Give an RMC, GGA or GLL sentence with a fix.");
  // A time of day with no date is of no use; the manager stamps the fix.
  delete fix.timeOfDayMs;
  return fix;
}

/** The fix that a command of the Android emulator's console sets. */
export function parseGeoCommand(command: string): Fix {
  checkLength("The command", checkText("The command", command), MAX_COMMAND_LENGTH);
  const [geo, verb, ...words] = command.trim().split(/\s+/);
  const action = `${geo} ${verb}`.toLowerCase();
  if (action === "geo fix") return fromNumbers(command, words);
  if (action === "geo nmea") return fromSentence(command, words.join(" "));
  throw badCommand(command, `is not a geo command. ${USAGE}`);
}
