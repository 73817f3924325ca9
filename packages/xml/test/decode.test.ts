import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createStreamDecoder, decodeText } from "../src/index.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const utf32le = (text) => Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)).buffer);
const ENCODERS = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
  "utf-32le": utf32le,
  "utf-32be": (text) => utf32le(text).swap32(),
};
const declared = (label, body) => `<?xml version="1.0" encoding="${label}"?><a>${body}</a>`;

describe.each(Object.entries(ENCODERS))("%s", (name, encode) => {
  const text = declared("ISO-8859-1", "Köln 東京 🏔");

  test("is found with and without a byte order mark, whatever is declared", () => {
    expect(decodeText(encode(text))).toBe(text);
    expect(decodeText(encode(`\ufeff${text}`))).toBe(text);
  });

  test("decodes alike however a reused buffer cuts it", () => {
    fc.assert(
      fc.property(
        fc.string({ unit: "grapheme", maxLength: 60 }),
        fc.integer({ min: 1, max: 9 }),
        (tail, size) => {
          const whole = "a,b\n".repeat(130) + tail;
          const bytes = encode(whole);
          const buffer = Buffer.alloc(size);
          const decoder = createStreamDecoder();
          let decoded = "";
          for (let at = 0; at < bytes.length; at += size) {
            decoded += decoder.write(buffer.subarray(0, bytes.copy(buffer, 0, at, at + size)));
          }
          expect(decoded + decoder.end()).toBe(whole);
          expect(decoder.encoding).toBe(name);
        },
      ),
      { seed: 1, numRuns: 40 },
    );
  });
});

test.each(["ISO-8859-1", "UTF-8", "utf-16"])(
  "Windows-1252 and UTF-8 bytes both read under a label of %s",
  (label) => {
    expect(decodeText(latin1(declared(label, "\xe4 \x80 \x93")))).toBe(declared(label, "ä € “"));
    expect(decodeText(Buffer.from(declared(label, "ä €")))).toBe(declared(label, "ä €"));
  },
);

test("a stray byte does not spoil the UTF-8 around it", () => {
  expect(decodeText(Buffer.concat([Buffer.from("Köln Zürich "), latin1("\xe4!")]))).toBe("Köln Zürich ä!");
});

test("Windows-1252 that is valid UTF-8 by chance stays Windows-1252", () => {
  expect(decodeText(latin1("\x84gro\xdf\x93 und sch\xf6n"))).toBe("„groß“ und schön");
});

test("a code page comes from the option, then the charset, then the declaration", () => {
  const bytes = latin1(declared("windows-1251", "\xe4"));
  expect(decodeText(bytes)).toContain("д");
  expect(decodeText(bytes, { contentType: 'text/xml; charset="ISO-8859-7"' })).toContain("δ");
  expect(decodeText(bytes, { contentType: "text/xml; charset=ISO-8859-7", encoding: "latin1" })).toContain(
    "ä",
  );
});

test("a server's default charset yields to a declared code page", () => {
  expect(
    decodeText(latin1(declared("Shift_JIS", "\x93\x8c\x8b\x9e")), { contentType: "a/b;charset=UTF-8" }),
  ).toContain("東京");
});

test("an unknown encoding is refused only when it matters", () => {
  expect(decodeText(latin1(declared("x-none", "a")))).toContain("<a>a</a>");
  expect(() => decodeText(latin1(declared("x-none", "\xe4")))).toThrow(/"x-none"/);
  expect(() => decodeText(latin1("a"), { encoding: "x-none" })).toThrow(
    expect.objectContaining({ code: "unknown-encoding" }),
  );
});

test("takes strings and ArrayBuffers", () => {
  expect(decodeText("\ufeffa")).toBe("a");
  expect(decodeText(Uint8Array.of(97).buffer)).toBe("a");
  expect(decodeText(new Uint8Array(0))).toBe("");
});

test.each([
  ["utf16le", "\x16\x04", "Ж"],
  ["UTF_16_BE", "\x04\x16", "Ж"],
  ["utf-8-sig", "\xd0\x96", "Ж"],
  ["win1251", "\xc6", "Ж"],
  ["Windows-1251", "\xc6", "Ж"],
  ["ISO8859_5", "\xb6", "Ж"],
  ["cp866", "\x86", "Ж"],
  ["cp932", "\x93\x8c", "東"],
  ["windows-31j", "\x93\x8c", "東"],
  ["MS949", "\xb0\xa1", "가"],
])("knows the encoding as %s", (encoding, bytes, text) => {
  expect(decodeText(latin1(bytes), { encoding })).toBe(text);
});
