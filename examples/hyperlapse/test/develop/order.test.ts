import fc from "fast-check";
import { expect, test } from "vitest";
import { inShootingOrder } from "../../src/develop/input/order.js";

test.each([
  "2.jpg 9.jpg 10.jpg 100.jpg",
  "IMG_9998.JPG IMG_9999.JPG IMG_0001.JPG IMG_0002.JPG",
  "IMG_9999.jpg img_0000.JPG IMG_0001.jpg",
  "DSC09998.JPG DSC09999.JPG DSC00001.JPG",
  "_MG_9999-edit.tif _MG_0001-edit.tif",
  "f999.png f1000.png f9999.png f10000.png",
  "f00100.png f03000.png f09500.png f12000.png",
  "G0019999.JPG G0020001.JPG",
  "P1000999.JPG P1010001.JPG",
  "2014-08-01_235959.jpg 2014-08-02_000001.jpg",
  "2014-08-01_2359.jpg 2014-08-02_0000.jpg",
  "0001.jpg 2500.jpg 5000.jpg 7500.jpg",
])("%s", (list) => {
  const names = list.split(" ");
  expect(inShootingOrder(names.toReversed())).toEqual(names);
});

test("follows a counter from any start", () => {
  const holds = (start, count, step) => {
    const numbers = Array.from({ length: count }, (_, i) => ((start + i * step) % 9999) + 1);
    const names = numbers.map((number) => `IMG_${String(number).padStart(4, "0")}.CR2`);
    expect(inShootingOrder(names.toSorted())).toEqual(names);
  };
  const range = (min, max) => fc.integer({ min, max });
  fc.assert(fc.property(range(0, 9998), range(1, 800), range(1, 10), holds), { seed: 4, numRuns: 40 });
});
