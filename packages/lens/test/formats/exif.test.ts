import fc from "fast-check";
import { expect, test } from "vitest";
import { readExif } from "../../src/exif/index.js";
import { LensError } from "../../src/index.js";
import { expectFailure } from "../support.js";

const TAGS = {
  make: 0x10f,
  model: 0x110,
  fNumber: 0x829d,
  distance: 0x9206,
  focal: 0x920a,
  specification: 0xa432,
  lensMake: 0xa433,
  lensModel: 0xa434,
};

/** A little-endian TIFF with one directory. A value is text, or a flat list of numerators and denominators. */
function tiff(fields) {
  const entries = Object.entries(fields);
  const head = Buffer.alloc(14 + 12 * entries.length);
  head.write("II*\0\x08", "latin1");
  head.writeUInt16LE(entries.length, 8);
  const parts = [head];
  for (const [index, [name, value]] of entries.entries()) {
    const isText = typeof value === "string";
    const data = isText ? Buffer.from(`${value.padEnd(4)}\0`) : Buffer.from(Uint32Array.from(value).buffer);
    head.writeUInt16LE(TAGS[name], 10 + 12 * index);
    head.writeUInt16LE(isText ? 2 : 5, 12 + 12 * index);
    head.writeUInt32LE(isText ? data.length : value.length / 2, 14 + 12 * index);
    head.writeUInt32LE(Buffer.concat(parts).length, 18 + 12 * index);
    parts.push(data);
  }
  return Buffer.concat(parts);
}

const PHOTO = tiff({
  make: "Acme  ",
  model: "S10",
  fNumber: [28, 10],
  distance: [3, 2],
  focal: [35, 2],
  lensMake: "Löwe",
  lensModel: "17.5mm F2",
});

test("reads a file, a bare EXIF block and a view into a larger buffer", () => {
  const expected = {
    cameraMaker: "Acme",
    cameraModel: "S10",
    aperture: 2.8,
    distance: 1.5,
    focal: 17.5,
    maker: "Löwe",
    model: "17.5mm F2",
  };
  expect(readExif(PHOTO)).toEqual(expected);
  expect(readExif(Buffer.concat([Buffer.from("Exif\0\0"), PHOTO]))).toEqual(expected);
  expect(readExif(Buffer.concat([Buffer.alloc(7), PHOTO]).subarray(7))).toEqual(expected);
});

test.each(["----", "0.0 mm f/0.0", "", "N/A"])(
  "a lens without contacts that reads %j is absent",
  (lensModel) => {
    expect(readExif(tiff({ model: "S10", lensModel, focal: [0, 1], fNumber: [0, 0] }))).toStrictEqual({
      cameraModel: "S10",
    });
  },
);

test("the lens's specification stands in for its name", () => {
  expect(readExif(tiff({ specification: [18, 1, 55, 1, 35, 10, 56, 10] })).model).toBe("18-55mm f/3.5-5.6");
  expect(readExif(tiff({ specification: [50, 1, 50, 1, 0, 0, 0, 0] })).model).toBe("50mm");
});

test("names that a cut file has lost are absent", () => {
  expect(readExif(PHOTO.subarray(0, PHOTO.indexOf("Löwe")))).toStrictEqual({
    cameraMaker: "Acme",
    cameraModel: "S10",
    aperture: 2.8,
    distance: 1.5,
    focal: 17.5,
  });
});

test("the largest numerator is a focus at infinity", () => {
  expect(readExif(tiff({ distance: [0xffffffff, 0xffffffff] })).distance).toBe(Infinity);
});

test("refuses a file beyond the limit", () => {
  expectFailure(() => readExif(PHOTO, { limits: { maxBytes: 50 } }), "limit-exceeded", /limit is 50/);
});

test("refuses a path and bytes that are no photo", () => {
  expectFailure(() => readExif("photo.jpg"), "invalid-argument", /bytes/);
  expectFailure(() => readExif(Buffer.from("plain text, no photo")), "invalid-file", /no JPEG/);
});

test("a damaged block gives facts or a LensError", () => {
  fc.assert(
    fc.property(fc.nat(PHOTO.length - 1), fc.nat(255), fc.nat(40), (at, byte, cut) => {
      try {
        const { focal = 1, model = "" } = readExif(
          Uint8Array.from(PHOTO)
            .with(at, byte)
            .subarray(0, PHOTO.length - cut),
        );
        expect([focal > 0, typeof model]).toEqual([true, "string"]);
      } catch (error) {
        expect(error).toBeInstanceOf(LensError);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
