import { createDecoder } from "../src/index.js";

/** A sentence with its checksum, worked out apart from the encoder. */
export function line(body) {
  const checksum = [...body].reduce((sum, character) => sum ^ character.charCodeAt(0), 0);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, "0")}\r\n`;
}

export const rmc = (time, date, status = "A") =>
  line(`GPRMC,${time},${status},4630.000,N,00800.000,E,10.0,90.0,${date},,`);
export const gga = (time, quality = 1) =>
  line(`GPGGA,${time},4630.000,N,00800.000,E,${quality},08,0.9,59.9,M,23.7,M,,`);
export const gll = (time) => line(`GPGLL,4630.000,N,00800.000,E,${time},A`);
export const isoTimes = (fixes) => fixes.map(({ time }) => time && new Date(time).toISOString());

export function record(options = {}) {
  const decoder = createDecoder(options);
  const seen = { sentence: [], fix: [], "no-fix": [], damage: [] };
  for (const name of Object.keys(seen)) decoder.on(name, (event) => seen[name].push(event));
  return { decoder, seen };
}

export function decodeAll(chunks, options = {}) {
  const { decoder, seen } = record(options);
  for (const chunk of chunks) decoder.write(chunk);
  decoder.close();
  return { ...seen, stats: decoder.stats };
}
