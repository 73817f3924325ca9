export type WideEncoding = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** Bytes that detection looks at. */
export const HEAD_BYTES = 512;

const startsWith = (head: Uint8Array, ...bytes: number[]) => bytes.every((byte, at) => head[at] === byte);

export function encodingFromBom(head: Uint8Array): WideEncoding | "utf-8" | undefined {
  if (startsWith(head, 0xef, 0xbb, 0xbf)) return "utf-8";
  if (startsWith(head, 0xff, 0xfe, 0, 0)) return "utf-32le";
  if (startsWith(head, 0, 0, 0xfe, 0xff)) return "utf-32be";
  if (startsWith(head, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(head, 0xfe, 0xff)) return "utf-16be";
  return undefined;
}

/** ASCII in a wide encoding is one byte of text among zeros, which no narrow encoding produces. */
export function encodingFromPattern(head: Uint8Array): WideEncoding | undefined {
  const view = new DataView(head.buffer, head.byteOffset, head.byteLength);
  const mostlyAscii = (width: 2 | 4, littleEndian: boolean) => {
    const units = Math.floor(head.length / width);
    let ascii = 0;
    for (let at = 0; at < units * width; at += width) {
      const unit = width === 2 ? view.getUint16(at, littleEndian) : view.getUint32(at, littleEndian);
      if (unit >= 9 && unit < 127) ascii++;
    }
    return ascii > 0.4 * units;
  };
  if (mostlyAscii(4, true)) return "utf-32le";
  if (mostlyAscii(4, false)) return "utf-32be";
  if (mostlyAscii(2, true)) return "utf-16le";
  if (mostlyAscii(2, false)) return "utf-16be";
  return undefined;
}

export function declaredLabel(head: Uint8Array): string | undefined {
  return /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/i.exec(String.fromCharCode(...head))?.[1];
}

export function charsetLabel(contentType: string | null | undefined): string | undefined {
  return /;\s*charset\s*=\s*["']?([^\s"';,]+)/i.exec(contentType ?? "")?.[1];
}

/** Windows' numbers for code pages that WHATWG knows by name alone. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  874: "windows-874",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
};

/** The WHATWG name for a label, in Node's, Python's or Java's spelling too, or undefined when this runtime cannot decode it. */
export function resolveLabel(label: string): string | undefined {
  const name = label.trim().toLowerCase();
  const bare = name.replace(/[-_ ]/g, "");
  // These are named here because some runtimes' TextDecoder knows UTF-8 alone.
  if (/^utf8(sig|bom)?$/.test(bare)) return "utf-8";
  if (/^(iso88591|latin1|(windows|win|cp)1252|(us)?ascii|ansi)$/.test(bare)) return "windows-1252";
  const [, bits, order = "le"] = /^utf(16|32)(le|be)?$/.exec(bare) ?? [];
  if (bits) return `utf-${bits}${order}`;
  const [, page] = /^(?:windows|win|cp|ms)(\d+)$/.exec(bare) ?? [];
  const known = page
    ? (CODE_PAGES[page] ?? `cp${page}`)
    : /^iso8859\d+$/.test(bare)
      ? `iso-8859-${bare.slice(7)}`
      : name;
  try {
    return new TextDecoder(known).encoding;
  } catch {
    return undefined;
  }
}
