import fc from "fast-check";

export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const fromHex = (text) => new Uint8Array(Buffer.from(text.replaceAll(" ", ""), "hex"));
export const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
export const fromLatin1 = (text) => new Uint8Array(Buffer.from(text, "latin1"));

/** Lengths of pieces, for `cut`. */
export const pieceLengths = fc.array(fc.nat(9), { maxLength: 40 });

export function cut(bytes, lengths) {
  let start = 0;
  const pieces = lengths.map((length) => {
    start += length;
    return bytes.slice(start - length, start);
  });
  return [...pieces, bytes.slice(start)];
}

export const singly = (bytes) => [...bytes].map((byte) => Uint8Array.of(byte));

/** The error that a call throws. */
export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}
