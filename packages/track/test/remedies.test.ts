import { expect, test } from "vitest";
import { readTrack } from "../src/index.js";
import { gpxPoints } from "./support.js";

function failureOf(file, options?) {
  try {
    readTrack(file, options);
  } catch (error) {
    return error;
  }
  throw new Error("The file was read.");
}

function optionsFor({ option, field }, value) {
  const [group, name] = option.split(".");
  return { [group]: name ? { [name]: field ? { [field]: value } : value } : value };
}

const cutOff = gpxPoints('<trkpt lat="1" lon="2"/>').slice(0, -9);

test.each([
  ["lat,lon,date\n1,2,01/02/2024\n", { option: "csv.dateOrder", values: ["day-first", "month-first"] }],
  [
    "lat,lon,date\n1,2,010203\n",
    { option: "csv.dateOrder", values: ["day-first", "month-first", "year-first"] },
  ],
  ["lat;lon;ele\n1;2;1,234\n", { option: "csv.decimalMark", values: [".", ","] }],
  [
    "start_lat,end_lat,lon\n1,2,3\n",
    { option: "csv.columns", field: "latitude", values: ["start_lat", "end_lat"] },
  ],
  [cutOff, { option: "recover", values: [true] }],
])("each value that the error of %j offers settles it", (file, remedy) => {
  const { remedies, reason, message } = failureOf(file);
  expect(remedies).toEqual([remedy]);
  expect(reason).not.toContain(remedy.option);
  expect(message.slice(reason.length)).toContain(remedy.option);
  for (const value of remedy.values)
    expect(readTrack(file, optionsFor(remedy, value)).tracks).toHaveLength(1);
});

test("a table without a position offers its headers for each coordinate", () => {
  expect(failureOf("a,b\n1,2\n").remedies).toEqual(
    ["latitude", "longitude"].map((field) => ({ option: "csv.columns", field, values: ["a", "b"] })),
  );
});

test("a limit has a remedy only where this package has an option for it", () => {
  expect(failureOf(`<gpx><!--${"x".repeat(99)}`, { limits: { maxTextLength: 9 } })).toMatchObject({
    message: expect.stringMatching(/Raise limits\.maxTextLength if you trust the file\.$/),
    remedies: [{ option: "limits.maxTextLength" }],
  });
  const error = failureOf(`<!DOCTYPE gpx [<!ENTITY a "${"x".repeat(2000)}">]><gpx>${"&a;".repeat(2000)}`);
  expect(error).toMatchObject({ limit: "maxEntityLength", remedies: [], message: error.reason });
});

test.each([
  [Buffer.from("lat,lon,name\n1,2,K\xf6ln\n", "latin1"), "encoding"],
  ["lat,lon,local time\n1,2,2024-06-01 12:00\n", "csv.timeZone"],
])("a warning names the option that settles it (%#)", (file, option) => {
  const [{ remedies, reason, message }] = readTrack(file).warnings;
  expect(remedies).toEqual([{ option }]);
  expect([reason.includes(option), message.includes(option)]).toEqual([false, true]);
});

test("a two-digit year with hyphens is read last, with a warning that offers the other reading", () => {
  const table = (date) => `lat,lon,time\n47.2,9.4,${date} 10:00Z`;
  const read = (date, dateOrder) => {
    const { tracks, warnings } = readTrack(table(date), { csv: { dateOrder } });
    return [
      new Date(tracks[0].segments[0][0].time).toISOString().slice(0, 10),
      warnings.flatMap(({ remedies }) => remedies),
    ];
  };
  expect(read("24-06-21")).toEqual([
    "2021-06-24",
    [{ option: "csv.dateOrder", values: ["day-first", "year-first"] }],
  ]);
  expect(read("24-06-21", "year-first")).toEqual(["2024-06-21", []]);
  expect(read("24-06-2021")).toEqual(["2021-06-24", []]);
});
