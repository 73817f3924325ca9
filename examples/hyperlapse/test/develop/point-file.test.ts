import fc from "fast-check";
import { expect, test } from "vitest";
import { parsePointFile } from "../../src/develop/input/point-file.js";

const read = (content) => parsePointFile(Buffer.from(content), "points.csv");

test.each([
  ["commas", "1200,800\n340.5,912\n"],
  ["spaces and comments", "# ridge\n1200 800 # summit\n\n340.5   912"],
  ["a byte-order mark and CRLF", "\ufeffx,y\r\n1200,800\r\n340.5,912\r\n"],
  ["UTF-16 with tabs", Buffer.from("\ufeffX\tY\r\n1200\t800\r\n340,5\t912", "utf16le")],
  ["a legacy code page", Buffer.from("name;x;y\nGrat Süd;1200;800\nHütte;340,5;912", "latin1")],
  ["a title, and y first", "Still points,\ny,x\n800,1200\n912,340.5\n,\n"],
  ["quotes and decimal commas", 'sep=,\n"1200","800"\n"340,5","912"'],
  ["ImageJ's columns", " ,Area,X,Y\n1,0,1200.000,800.000\n2,0,340.500,912.000"],
  ["ImageJ's tabs", " \tArea\tX\tY\n1\t0\t1200\t800\n2\t0\t340.5\t912"],
  ["names with commas, spaces and #", 'name,x,y\n"Peak, north 2 3",1200,800\nrock #2 ,340.5,912'],
  ["units in the heading", "X (px), Y [px]\n1200, 800\n340.5, 912"],
  ["whatever was typed", "x y # pixels\n1200,800\n  340,5 912,0  # hut"],
  ["decimal commas beside a comma and a space", "1200 , 800\n340,5, 912"],
])("reads %s", (_, content) => {
  expect(read(content)).toEqual([
    [1200, 800],
    [340.5, 912],
  ]);
});

test.each([
  ["", /holds no points/],
  ["1,2\nabout 3,4", /"about 3,4" on line 2/],
  ["1,2\n#REF!,4", /line 2/],
  ["1e999,4", /line 1/],
  ["1.200;800", /thousands separator/],
  ["x,y\n1,200,800", /no more columns/],
  ['"1,2', /line 1/],
  ["1,2\n".repeat(10_001), /more than 10000 rows/],
  ["5,6\nx,y\n1,2", /line 2/],
])("refuses case %#", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("any text gives finite points or a message", () => {
  const holds = (text) => {
    try {
      return read(text).flat().every(Number.isFinite);
    } catch (error) {
      return error.code === "bad-points";
    }
  };
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom(...'0123.,; \t\n"#xye-') }), holds), {
    seed: 4,
    numRuns: 500,
  });
});
