import { describe, expect, it } from "vitest";
import { decodeSentence } from "../src/index.js";
import { line } from "./lines.js";

const decode = (body) => decodeSentence(line(body));
const near = (value) => expect.closeTo(value, 6);
const failure = (code, message) =>
  expect.objectContaining({ name: "NmeaError", code, message: expect.stringContaining(message) });

describe("each type", () => {
  it("reads RMC in SI units, with the fields of 2.3 and 4.10", () => {
    expect(decode("GNRMC,030719.25,A,3747.0873,S,17518.8938,E,10.0,94.5,311214,24.1,W,D,V")).toEqual({
      type: "RMC",
      talker: "GN",
      timeOfDayMs: 11_239_250,
      valid: true,
      latitude: near(-37.7847883),
      longitude: near(175.3148967),
      speed: near(5.1444444),
      bearing: 94.5,
      date: Date.UTC(2014, 11, 31),
      magneticVariation: -24.1,
      mode: "D",
      navigationStatus: "V",
    });
  });

  it("reads GGA", () => {
    expect(
      decode("GPGGA,132819.6,4134.49795459,N,09345.03431408,W,4,12,0.7,59.9,M,-23.7,M,1.5,0031"),
    ).toEqual({
      type: "GGA",
      talker: "GP",
      timeOfDayMs: 48_499_600,
      latitude: expect.closeTo(41 + 34.49795459 / 60, 12),
      longitude: expect.closeTo(-93 - 45.03431408 / 60, 12),
      quality: "rtk-fixed",
      satellites: 12,
      hdop: 0.7,
      altitude: 59.9,
      geoidSeparation: -23.7,
      correctionAgeMs: 1500,
      stationId: "0031",
    });
  });

  it("converts an altitude in feet", () => {
    expect(decode("GPGGA,120000,4630,N,00800,E,1,08,1.0,1000,f,,,,").altitude).toBeCloseTo(304.8);
  });

  it("reads GLL without its trailing fields", () => {
    expect(decodeSentence("$GPGLL,5000.05254,N,04500.02356,E,090037.059,A*35")).toMatchObject({
      latitude: near(50.0008757),
      longitude: near(45.0003927),
      valid: true,
    });
    expect(decode("LCGLL,5000.05,N,04500.02,E")).toMatchObject({ valid: true, timeOfDayMs: undefined });
  });

  it.each([
    ["twelve slots", "GPGSA,A,3,04,05,,09,,,,,,,,,2.5,1.3,2.1", undefined],
    ["a system id", "GNGSA,A,3,04,05,,09,,,,,,,,,2.5,1.3,2.1,4", 4],
    ["few slots", "GPGSA,A,3,04,05,09,2.5,1.3,2.1", undefined],
    ["thirteen slots", "GPGSA,A,3,04,05,09,,,,,,,,,,,2.5,1.3,2.1", undefined],
    ["sixteen slots and a system id", "GNGSA,A,3,04,05,09,,,,,,,,,,,,,,2.5,1.3,2.1,1", 1],
  ])("reads GSA with %s", (_, body, systemId) => {
    expect(decode(body)).toMatchObject({
      fixType: "3d",
      satelliteIds: [4, 5, 9],
      pdop: 2.5,
      hdop: 1.3,
      vdop: 2.1,
      systemId,
    });
  });

  it("takes GSV's last field as a signal id, not a satellite", () => {
    const gsv = decodeSentence("$GPGSV,3,3,11,26,49,301,08,29,58,056,37,31,50,235,22,1*55");
    expect(gsv).toMatchObject({ parts: 3, part: 3, satellitesInView: 11, signalId: 1 });
    expect(gsv.satellites.map(({ id }) => id)).toEqual([26, 29, 31]);
    expect(gsv.satellites[0]).toEqual({ id: 26, elevation: 49, azimuth: 301, snr: 8 });
    expect(decode("GBGSV,1,1,01,07,,,,,,,,B")).toMatchObject({
      satellites: [{ id: 7, snr: undefined }],
      signalId: 11,
    });
  });

  it.each([
    ["GPVTG,54.7,T,34.4,M,5.5,N,10.2,K,A", 2.8294444],
    ["GPVTG,54.7,T,34.4,M,,N,36.0,K", 10],
    ["GPVTG,54.7,34.4,5.5,10.2", 2.8294444],
  ])("reads %s", (body, speed) => {
    expect(decode(body)).toMatchObject({ bearing: 54.7, magneticBearing: 34.4, speed: near(speed) });
  });

  it("reads ZDA", () => {
    expect(decode("GPZDA,201530.00,29,02,2024,-00,30")).toMatchObject({
      date: Date.UTC(2024, 1, 29),
      zoneMinutes: -30,
    });
    expect(decode("GPZDA,201530.00,04,07,02,,").date).toBe(Date.UTC(2002, 6, 4));
    expect(decode("GPZDA,,00,00,0000,,").date).toBeUndefined();
  });

  it("reads GST", () => {
    expect(decode("GPGST,172814.0,0.006,0.023,0.020,273.6,0.024,0.021,0.031")).toMatchObject({
      rangeRms: 0.006,
      semiMajorError: 0.023,
      semiMinorError: 0.02,
      orientation: 273.6,
      latitudeError: 0.024,
      longitudeError: 0.021,
      altitudeError: 0.031,
    });
  });

  it.each(["GP", "GN", "GL", "GA", "GB", "BD", "QZ", "II", "U1"])("takes the talker %s", (talker) => {
    expect(decode(`${talker}GLL,4630,N,00800,E`)).toMatchObject({ type: "GLL", talker });
  });

  it("does not take $PGRMC for an RMC", () => {
    expect(decode("PGRMC,A,218.8,,100")).toEqual({
      type: "other",
      address: "PGRMC",
      fields: ["A", "218.8", "", "100"],
    });
  });
});

describe("fields", () => {
  it("tells empty from zero", () => {
    expect(decode("GPRMC,120000,A,0000.000,S,00000.000,W,0.0,,010124,,")).toMatchObject({
      latitude: 0,
      longitude: 0,
      speed: 0,
      bearing: undefined,
    });
  });

  it("takes padding, a plus sign, a lower-case checksum and none", () => {
    expect(decode("GPGGA,120000,4630,N,00800,E,1, 8, 1.0,+0012.5 ,M,,,,")).toMatchObject({
      satellites: 8,
      altitude: 12.5,
    });
    expect(decodeSentence("$GPRMC,144602.00,V,,,,,,,011120,,,N*7b").date).toBe(Date.UTC(2020, 10, 1));
    expect(decodeSentence("  $GPRMC,144602.00,V,,,,,,,011120,,,N ").valid).toBe(false);
  });

  it("takes a checksum of one digit only where that is all of it", () => {
    const text = "$GPRMC,114130,A,3809.1250,N,02415.8050,E,12195.6,341.5,280915,5,E,A*1";
    expect(line(text.slice(1, -2))).toContain("*01");
    expect(decodeSentence(`${text}\r\n`).bearing).toBe(341.5);
    expect(() => decodeSentence(text.replace("*1", "*0"))).toThrow(failure("truncated", "cut off"));
  });

  it.each(["nan,NaN", "-nan,-nan", "-1.9,-1.0", ",999.9"])(
    "takes speed and course %s as unknown",
    (velocity) => {
      const unknown = { speed: undefined, bearing: undefined };
      const [speed, course] = velocity.split(",");
      expect(decode(`GPRMC,120000,A,4630,N,00800,E,${velocity},010124,,`)).toMatchObject({
        latitude: 46.5,
        ...unknown,
      });
      expect(decode(`GPVTG,${course},T,,M,${speed},N,${speed},K`)).toMatchObject(unknown);
    },
  );

  it("drops the impossible placeholder of a receiver with no fix", () => {
    expect(decode("GPRMC,000416.984,V,36000.0000,N,72000.0000,E,0.0,,260120,,")).toMatchObject({
      valid: false,
      latitude: undefined,
    });
  });

  it.each([
    ["GPGLL,9100.0,N,00800,E,120000,A", 'field 1 is "9100.0"'],
    ["GPGLL,4675.0,N,00800,E,120000,A", 'field 1 is "4675.0"'],
    ["GPGLL,4630,N,18100,E,120000,A", "up to 180°"],
    ["GPGLL,4630,E,00800,E,120000,A", "a hemisphere"],
    ["GPGLL,4630,,00800,E,120000,A", "a hemisphere"],
    ["GPGLL,46.3.0,N,00800,E,120000,A", "a number"],
    ["GPGLL,4630,N,00800,E,250000,A", "a time"],
    ["GPRMC,120000,A,4630,N,00800,E,,,300223,,", "a date"],
    ["GPRMC,120000,A,4630,N,00800,E,,,011323,,", "a date"],
    ["GPRMC,120000,A", "has 2 fields and needs at least 9"],
  ])("refuses %s", (body, message) => {
    expect(() => decode(body)).toThrow(failure("malformed", message));
  });
});

it("names what is wrong with the text as a whole", () => {
  expect(() => decodeSentence("$GPGLL,4630,N,00800,E*00")).toThrow(failure("bad-checksum", "its bytes give"));
  expect(() => decodeSentence("$GPRMC,120000,A,4630,N,008")).toThrow(failure("truncated", "cut off"));
  expect(() => decode(`GPTXT,${"x".repeat(2000)}`)).toThrow(failure("limit-exceeded", "1024 bytes"));
  expect(() => decodeSentence("hello")).toThrow(failure("malformed", "no sentence"));
  expect(() => decodeSentence(line("GPTXT,a").repeat(2))).toThrow(failure("malformed", "2 sentences"));
  expect(() => decodeSentence(5)).toThrow(failure("invalid-argument", "a string"));
  expect(decode("GPTXT,a").fields).toEqual(["a"]);
});
