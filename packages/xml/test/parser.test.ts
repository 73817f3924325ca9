import fc from "fast-check";
import { expect, test } from "vitest";
import {
  childText,
  createXmlParser,
  decodeText,
  escapeXml,
  findAttribute,
  findChild,
  findChildren,
  parseXml,
  XmlError,
} from "../src/index.js";

const coded = (code) => expect.objectContaining({ name: "XmlError", code });
const over = (limit) => expect.objectContaining({ name: "XmlError", code: "limit-exceeded", limit });

function events(chunks) {
  let log = "";
  const parser = createXmlParser({
    open: (name, attributes) => (log += `[${name} ${JSON.stringify(attributes)}`),
    text: (text) => (log += text),
    close: (name) => (log += `${name}]`),
  });
  for (const chunk of chunks) parser.write(chunk);
  parser.end();
  return log;
}

test("a tree drops prefixes and joins text with CDATA", () => {
  const root = parseXml('<w:A><Title> a <![CDATA[<b> & ]]>c </Title><x:L xlink:href = "u>v"/><l/></w:A>');
  expect(root.name).toBe("A");
  expect(childText(root, "title")).toBe("a <b> & c");
  expect(findChildren(root, "L")).toHaveLength(2);
  expect(findAttribute(findChild(root, "L"), "HREF")).toBe("u>v");
  expect(childText(findChild(root, "none"), "x")).toBeUndefined();
  expect(findAttribute(root, "constructor")).toBeUndefined();
});

test.each([
  ["a bare ampersand", "<a>B & B; x&y</a>", "B & B; x&y"],
  ["an undefined entity", "<a>&nbsp;&constructor;&#x1F3D4;&lt;</a>", "&nbsp;&constructor;🏔<"],
  ["a control character", "<a>x\x01y</a>", "x\x01y"],
  ["a blank line before the declaration", '\n <?xml version="1.0"?><a>x</a>', "x"],
  ["a declaration without a version", '<?xml encoding="UTF-8"?><a>x</a>', "x"],
  ["padding after the root", "<a>x</a>\0\0\x1a notice", "x"],
  ["an internal subset", '<!DOCTYPE a SYSTEM "a.dtd" [ <!ELEMENT V EMPTY> <!-- it\'s --> ]><a>x</a>', "x"],
  ["internal entities", "<!DOCTYPE a [<!ENTITY b \"&#228;\"><!ENTITY c '&b;&amp;'>]><a>&c;</a>", "ä&"],
  ["a broken reference in an entity", '<!DOCTYPE a [<!ENTITY b "&#1.5;">]><a>&b;</a>', "&#1.5;"],
  ["noncharacters beside a bare ampersand", "<a>& \ufdd0&#xFDD0;\uffff</a>", "& \ufdd0\ufdd0\ufffd"],
  ["half of a surrogate pair", "<a>\ud83c</a>", "\ufffd"],
  ["an external entity, unread", '<!DOCTYPE a [<!ENTITY b SYSTEM "b.txt">]><a>&b;</a>', "&b;"],
])("reads %s", (_, xml, text) => {
  expect(parseXml(xml).text).toBe(text);
});

test("a URL with bare ampersands survives in an attribute", () => {
  expect(parseXml('<a href="?a=1&b=2&amp;c=3&"/>').attributes.href).toBe("?a=1&b=2&c=3&");
});

test("a file cut at any point is refused", () => {
  const xml = '<?xml version="1.0"?><a x="1"><!-- c --><b>t&amp;<![CDATA[d]]></b></a>';
  for (let length = 1; length < xml.length; length++) {
    expect(() => parseXml(xml.slice(0, length))).toThrow(coded("truncated"));
  }
});

test.each([
  ["", "not-xml", /empty/],
  ['{"a": 1}', "not-xml", /starts with "\{/],
  ["<a>\n<b></a>", "malformed", /line 2: <b> is not closed/],
  ["<a/><a/>", "malformed", /one root/],
])("%j is refused as %s", (xml, code, message) => {
  expect(() => parseXml(xml)).toThrow(coded(code));
  expect(() => parseXml(xml)).toThrow(message);
});

test("an element closed by the wrong tag is not reported as closed", () => {
  const closed = [];
  expect(() => createXmlParser({ close: (name) => closed.push(name) }).write("<a><b/><c></a>")).toThrow(
    XmlError,
  );
  expect(closed).toEqual(["b"]);
});

test.each([
  [() => parseXml(undefined), /input .* undefined/],
  [() => decodeText(5), /input .* 5/],
  [() => decodeText([65]), /input/],
  [() => decodeText(Uint8Array.of(65), "latin1"), /options/],
  [() => decodeText("a", { encoding: 1252 }), /encoding/],
  [() => parseXml("<a/>", null), /options/],
  [() => parseXml("<a/>", { limits: { maxDepth: Number.NaN } }), /limits.maxDepth .* NaN/],
  [() => parseXml("<a/>", { limits: { depth: 1 } }), /limits.depth is none of .*maxDepth/],
  [() => parseXml("<a/>", { maxDepth: 1 }), /options.maxDepth is none of .*limits/],
  [() => createXmlParser(() => {}), /handler/],
  [() => createXmlParser({ open: true }), /handler.open/],
  [() => escapeXml(5), /string/],
  [() => findChild(parseXml("<a/>")), /name/],
  [() => findChildren("<a/>", "a"), /parent/],
  [() => findAttribute({ id: "1" }, "id"), /element/],
])("a wrong argument is refused by name (%#)", (call, message) => {
  expect(call).toThrow(coded("invalid-argument"));
  expect(call).toThrow(message);
});

test("each limit refuses", () => {
  expect(() => parseXml('<a b="" c="" d=""/>', { limits: { maxElements: 1 } })).toThrow(over("maxElements"));
  expect(() => parseXml("<a>".repeat(257))).toThrow(over("maxDepth"));
  expect(() => parseXml("<a></a>", { limits: { maxBytes: 6 } })).toThrow(over("maxBytes"));
  expect(() => parseXml("<a><b/><b/></a>", { limits: { maxElements: 2 } })).toThrow(over("maxElements"));
  expect(() => parseXml(`<a><!--${"<".repeat(999)}`, { limits: { maxMarkupLength: 99 } })).toThrow(
    over("maxMarkupLength"),
  );
});

test.each(["ha", ""])("entities that multiply %j are stopped", (seed) => {
  const levels = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
  expect(() => parseXml(`<!DOCTYPE a [<!ENTITY e0 "${seed}">${levels.join("")}]><a>&e12;</a>`)).toThrow(
    over("maxEntityLength"),
  );
});

test("an entity that refers to itself is stopped", () => {
  expect(() => parseXml('<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>')).toThrow(over("maxEntityDepth"));
});

test("a huge text node arrives in pieces, unchanged", () => {
  const pieces = [];
  const parser = createXmlParser({ text: (text) => pieces.push(text) });
  parser.write(`<a>${"1,2 &amp;🏔\r\n".repeat(100_000)}</a>`);
  expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(140_000);
  expect(pieces.join("") === "1,2 &🏔\n".repeat(100_000)).toBe(true);
});

test("events do not depend on where chunks end", () => {
  const xml = '<!DOCTYPE a [<!ENTITY e "E">]><a x="1>&amp;&">&e;\r\n& 🏔<![CDATA[]]&]]><g:b/>&#228;</a>';
  for (let at = 0; at < xml.length; at++) {
    expect(events([xml.slice(0, at), xml.slice(at)])).toBe('[a {"x":"1>&&"}E\n& 🏔]]&[b {}b]äa]');
  }
});

test("escaped text comes back as it was", () => {
  const unit = fc.oneof(fc.constantFrom(..."&<>\"'\t\r\n];#"), fc.string({ unit: "grapheme", maxLength: 2 }));
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      const root = parseXml(`<a x="${escapeXml(text)}">|${escapeXml(text)}|</a>`);
      expect([root.attributes.x, root.text]).toEqual([text, `|${text}|`]);
    }),
    { seed: 2 },
  );
  expect(escapeXml("\0\ud800")).toBe("\ufffd\ufffd");
});

test("any input parses or throws an XmlError", () => {
  const unit = fc.constantFrom(
    "<a>",
    "</a>",
    "<",
    ">",
    "&",
    ";",
    "#",
    '"',
    "<!",
    "--",
    "[CDATA[",
    "]]",
    "<?",
    "?",
    "x=",
    " ",
    "/",
    "DOCTYPE",
  );
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 25 }), (xml) => {
      try {
        return typeof parseXml(xml).name === "string";
      } catch (error) {
        return error instanceof XmlError;
      }
    }),
    { seed: 3, numRuns: 3000 },
  );
});

test("a tag with too many attributes is refused", () => {
  expect(() => parseXml(`<a><b ${'c="" '.repeat(20_001)}/></a>`)).toThrow(over("maxAttributes"));
});
