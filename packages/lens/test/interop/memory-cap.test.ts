import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

// Most files nearly fill their limit with what costs the reader most.
const PRELUDE = `
  const { findLens } = require("@ediza/lens");
  const { readLens, readLensfun } = require("@ediza/lens/formats");
  const { readExif } = require("@ediza/lens/exif");
  const fill = (piece, mebibytes = 4) => piece.repeat((mebibytes * 2 ** 20 - 200) / piece.length);
  const count = (length, piece) => Array.from({ length }, (_, index) => piece(index)).join("");
  const size = { width: 9, height: 9, aperture: 3 };
  const lensOf = (content) => "<lens><model>A 5mm</model>" + content + "<cropfactor>1</cropfactor></lens>";
  function tiffWith(tag) {
    const bytes = Buffer.alloc(2 ** 26, 65);
    bytes.write("49492a00080000000200" + "10010200020000004100" + "0000" + tag + "0700" + "00f0ff03" + "30000000" + "00000000", "hex");
    return bytes;
  }`;

test.each([
  [
    "lens.json with faulty terms",
    `readLens('{"model":"brown","coefficients":[' + fill('"",') + '1]}')`,
    "invalid-file",
  ],
  ["a matrix of objects", `readLens('{"K":[' + fill("{},") + "1]}")`, "invalid-file"],
  ["nested JSON", `readLens('{"a":' + fill("[", 2) + fill("]", 2) + "}")`, "limit-exceeded"],
  ["open comments", `readLens("{" + fill('/* '))`, "invalid-file"],
  ["a YAML list", `readLens("K: [" + fill("1,") + "]")`, "invalid-file"],
  [
    "a matrix of aliases",
    `readLens("a: &a [" + fill("1,") + "]\\nK: [" + "*a,".repeat(16) + "]")`,
    "invalid-file",
  ],
  ["YAML faults", `readLens(fill("a: ]\\n"))`, "invalid-file"],
  [
    "YAML aliases",
    `readLens(count(1e5, (i) => "k" + i + ": &a" + (i + 1) + " [*a" + i + ",*a" + i + "]\\n"))`,
    "limit-exceeded",
  ],
  [
    "empty elements",
    `readLensfun("<lensdatabase>" + fill("<a/>", 32) + "</lensdatabase>")`,
    "limit-exceeded",
  ],
])("refuses %s in 256 MB", (_, call, code) => {
  expect(underMemoryCap(`${PRELUDE} ${call};`)).toMatchObject({ name: "LensError", code });
});

test.each([
  [
    "a lens with many calibrations",
    `readLens(lensOf(fill("<calibration/>", 2)), size).name`,
    "A 5mm at 5 mm",
  ],
  [
    "the longest vignetting table",
    `readLens(lensOf("<calibration>" + count(1e4, (i) => '<vignetting model="pa" focal="5" aperture="3" k1="-0.5" distance="' + (i + 1) + '"/>') + "</calibration>"), size).vignetting.coefficients`,
    [-0.5, 0, 0],
  ],
  [
    "ten times Lensfun's number of lenses",
    `findLens(readLensfun("<lensdatabase>" + count(12_000, (i) => lensOf("").replace("5mm", i + 1 + "mm")) + "</lensdatabase>"), { ...size, model: "a 77 mm", cropFactor: 1 }).name`,
    "A 77mm at 77 mm",
  ],
  ["a TIFF with 64 MiB of Photoshop layers", `readExif(tiffWith("5c93"))`, { cameraModel: "A" }],
  ["a maker note of 64 MiB", `readExif(tiffWith("7c92"))`, { cameraModel: "A" }],
])("reads %s in 256 MB", (_, call, value) => {
  expect(underMemoryCap(`${PRELUDE} return ${call};`)).toEqual({ value });
});
