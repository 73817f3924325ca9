import { describe, expect, it } from "vitest";
import { readFixes } from "../src/index.js";
import { decodeAll, gga, gll, isoTimes, line, record, rmc } from "./lines.js";

const timesOf = (log, options) => isoTimes(readFixes(log.join(""), options).fixes);
const at = (iso) => ({ clock: { now: () => Date.parse(iso) } });

describe("epochs", () => {
  const gsa = line("GNGSA,A,3,04,05,,09,,,,,,,,,2.5,1.3,2.1,1");
  const gst = (time) => line(`GPGST,${time},1.0,,,,3.0,4.0,7.5`);

  it.each([
    ["GGA first", (time) => [gga(time), gsa, rmc(time, "010124"), gst(time)]],
    ["RMC first", (time) => [rmc(time, "010124"), gga(time), gsa, gll(time), gst(time)]],
    ["GST first", (time) => [gst(time), gll(time), gga(time), gsa, rmc(time, "010124")]],
  ])("joins one instant's sentences, %s", (_, epoch) => {
    const { fixes } = readFixes([...epoch("120000.0"), ...epoch("120000.5")].join(""));
    expect(fixes).toStrictEqual(
      [0, 500].map((ms) => ({
        latitude: 46.5,
        longitude: 8,
        time: Date.UTC(2024, 0, 1, 12, 0, 0, ms),
        altitude: 59.9,
        geoidSeparation: 23.7,
        speed: expect.closeTo(5.14444, 4),
        bearing: 90,
        accuracy: 5,
        altitudeAccuracy: 7.5,
        satellites: 8,
        hdop: 0.9,
        vdop: 2.1,
        pdop: 2.5,
        quality: "gps",
        fixType: "3d",
      })),
    );
  });

  it("leaves out what is unknown, and makes no accuracy of HDOP", () => {
    expect(readFixes(line("GPGGA,120000,4630,N,00800,E,1,,0.9,0,M,,M,,")).fixes).toStrictEqual([
      { latitude: 46.5, longitude: 8, timeOfDayMs: 43_200_000, altitude: 0, hdop: 0.9, quality: "gps" },
    ]);
  });

  it("takes velocity from VTG when there is no RMC", () => {
    expect(readFixes(gga("120000") + line("GPVTG,360.0,T,,M,,N,36.0,K")).fixes[0]).toMatchObject({
      speed: 10,
      bearing: 0,
    });
  });

  it.each([
    ["RMC status V", rmc("120000", "010124", "V")],
    ["RMC status V beside a simulated GGA", rmc("120000", "010124", "V") + gga("120000", 8)],
    ["RMC mode N", line("GPRMC,120000,A,4630,N,00800,E,,,010124,,,N")],
    ["GGA quality 0", gga("120000", 0)],
    ["a placeholder", line("GPGGA,120000,8960.000000,N,00000.000000,E,0,0,,137.0,M,13.0,M,,")],
  ])("gives no fix for %s", (_, log) => {
    const seen = decodeAll([log]);
    expect([seen.fix.length, seen["no-fix"].length, seen.damage.length]).toEqual([0, 1, 0]);
  });

  it("prefers the talker that has a fix", () => {
    expect(
      timesOf([rmc("120000", "010124", "V"), line("GNRMC,120000,A,4630,N,00800,E,,,010124,,")]),
    ).toHaveLength(1);
  });

  it("is not split by a ZDA or a GST with a time of its own", () => {
    const log = [
      gga("120000.4"),
      line("GPZDA,120001,01,01,2024,,"),
      gst("115959.4"),
      rmc("120000.4", "010124"),
    ];
    expect(readFixes(log.join("")).fixes).toMatchObject([{ altitude: 59.9, bearing: 90 }]);
  });

  it("keeps epochs that have only GGA between slower RMCs", () => {
    expect(
      timesOf([rmc("120000", "010124"), gga("120000"), gga("120000.5"), rmc("120001", "010124")]),
    ).toHaveLength(3);
  });

  it("joins sentences that a logger wrote out of order", () => {
    const both = (time) => rmc(time, "010124") + gga(time);
    const log = [
      both("120000"),
      rmc("120002", "010124"),
      both("120001"),
      gga("120004"),
      gga("120002"),
      both("120003"),
      rmc("120004", "010124"),
    ];
    const whole = [0, 2, 1, 4, 3].map((second) => ({
      time: Date.UTC(2024, 0, 1, 12, 0, second),
      altitude: 59.9,
      bearing: 90,
    }));
    expect(readFixes(log.join("")).fixes).toMatchObject(whole);
    expect(timesOf(log, at("2024-01-01T12:00:00Z"))).toEqual(isoTimes(whole));
  });

  it("does not double a Garmin's fixes for its late GLL", () => {
    expect(
      timesOf([rmc("120000", "010124"), gll("120001"), rmc("120002", "010124"), gll("120003")]),
    ).toHaveLength(2);
  });

  it("drops the leftover of the cycle in which a log begins, and only that", () => {
    expect(timesOf([gll("115959"), rmc("120000", "010124"), gll("120000")])).toEqual([
      "2024-01-01T12:00:00.000Z",
    ]);
    expect(timesOf([gga("115959"), rmc("120000", "010124")])).toHaveLength(2);
  });

  it("gives one fix on flush, whatever comes late", () => {
    const { decoder, seen } = record(at("2024-01-01T12:00:00Z"));
    decoder.write(gga("120000"));
    expect(seen.fix).toHaveLength(0);
    decoder.flush();
    expect(seen.fix).toHaveLength(1);
    decoder.write(rmc("120000", "010124") + gga("120001"));
    decoder.close();
    expect(isoTimes(seen.fix)).toEqual(["2024-01-01T12:00:00.000Z", "2024-01-01T12:00:01.000Z"]);
  });
});

describe("dates", () => {
  it("advances the day once at midnight", () => {
    expect(timesOf([rmc("235901", "010124"), gga("000001"), rmc("000001", "020124")])).toEqual([
      "2024-01-01T23:59:01.000Z",
      "2024-01-02T00:00:01.000Z",
    ]);
    expect(timesOf([rmc("235959", "311223"), gga("000000"), gga("000001")]).at(-1)).toBe(
      "2024-01-01T00:00:01.000Z",
    );
  });

  it("dates a live fix within 12 hours of the clock", () => {
    expect(timesOf([gga("235959")], at("2024-01-02T00:00:00.700Z"))).toEqual(["2024-01-01T23:59:59.000Z"]);
    expect(timesOf([gga("000000")], at("2024-01-01T23:59:59.700Z"))).toEqual(["2024-01-02T00:00:00.000Z"]);
  });

  it("keeps a replayed log's date over the clock's", () => {
    expect(timesOf([rmc("235958", "050608"), gga("235959")], at("2024-01-02T00:00:00.700Z"))).toEqual([
      "2008-06-05T23:59:58.000Z",
      "2008-06-05T23:59:59.000Z",
    ]);
  });

  it("learns the date from an RMC with no fix", () => {
    const seen = decodeAll(["$GPRMC,144602.00,V,,,,,,,011120,,,N*7B\r\n", gga("144603")]);
    expect(seen["no-fix"]).toEqual([{ time: Date.parse("2020-11-01T14:46:02Z") }]);
    expect(isoTimes(seen.fix)).toEqual(["2020-11-01T14:46:03.000Z"]);
  });

  it("ignores the made-up date of a restart", () => {
    expect(timesOf([rmc("120000", "010124"), rmc("235947", "060180", "V"), gga("120100")]).at(-1)).toBe(
      "2024-01-01T12:01:00.000Z",
    );
  });

  it("undoes a week rollover against the clock, a reference time or the log", () => {
    const wrapped = rmc("000425", "220899");
    const now = "2019-04-07T00:04:25.000Z";
    expect(timesOf([wrapped], at(now))).toEqual([now]);
    expect(timesOf([wrapped], { referenceTime: Date.parse("2019-04-07") })).toEqual([now]);
    expect(timesOf([rmc("235959", "060419"), wrapped])[1]).toBe(now);
    expect(timesOf([wrapped], at("2038-11-21T00:04:25Z"))).toEqual(["2038-11-21T00:04:25.000Z"]);
  });

  it("leaves old logs their dates", () => {
    const old = ["1999-08-22T00:04:25.000Z"];
    expect(timesOf([rmc("000425", "220899")])).toEqual(old);
    expect(timesOf([rmc("000425", "220899")], at("2019-04-20T00:00:00Z"))).toEqual(old);
  });

  it("counts back from a date at the end of the log", () => {
    const log = [gga("235959"), gga("000000"), gga("000001"), line("GPZDA,000002,09,03,2019,,")];
    expect(timesOf(log)).toEqual([
      "2019-03-08T23:59:59.000Z",
      "2019-03-09T00:00:00.000Z",
      "2019-03-09T00:00:01.000Z",
    ]);
    expect(timesOf(log, { referenceTime: Date.UTC(2024, 0) })).toEqual(timesOf(log));
  });

  it("dates an undated log from a reference time, through a night's pause", () => {
    expect(
      timesOf([gga("180000"), gga("090000")], { referenceTime: Date.parse("2024-06-01T12:00Z") }),
    ).toEqual(["2024-06-01T18:00:00.000Z", "2024-06-02T09:00:00.000Z"]);
  });

  it("holds a bounded number of fixes for a date", () => {
    const { decoder, seen } = record();
    decoder.write((gll("120000") + gll("120002")).repeat(50_001));
    expect(seen.fix.length).toBe(100_001);
    expect(seen.fix[0]).toStrictEqual({ latitude: 46.5, longitude: 8, timeOfDayMs: 43_200_000 });
  });
});
