import { describe, expect, test } from "vitest";
import { readTrack, writeTrack } from "../src/index.js";
import { at, coded, pointsOf } from "./support.js";

const read = (text, csv?) => readTrack(text, { csv });
const first = (text, csv?) => pointsOf(read(text, csv))[0];

describe("layouts", () => {
  const expected = [
    { latitude: 46.5, longitude: -7.25, altitude: 1234.5 },
    { latitude: 46.75, longitude: -7.5, altitude: 0 },
  ];
  const plain = "lat,lon,ele\n46.5,-7.25,1234.5\n46.75,-7.5,0\n";

  test.each([
    ["old Mac line ends", plain.replaceAll("\n", "\r")],
    ["mixed line ends and blank rows", "lat,lon,ele\r\n46.5,-7.25,1234.5\n  \n,,\r46.75,-7.5,0"],
    ["semicolons and decimal commas", "Breite;Länge;Höhe\n46,5;-7,25;1.234,5\n46,75;-7,5;0"],
    ["quoted decimal commas", 'lat,lon,ele\n"46,5", "-7,25", "1 234,5"\n"46,75","-7,5",0'],
    ["thousands commas", 'lat,lon,ele\n46.5,-7.25,"1,234.5"\n46.75,-7.5,0'],
    ["Excel's Unicode text", Buffer.from(`\ufeff${plain.replaceAll(",", "\t")}`, "utf16le")],
    ["pipes", plain.replaceAll(",", " | ")],
    ["aligned spaces", plain.replaceAll(",", "   ")],
    ["a sep line", `sep=~\n${plain.replaceAll(",", "~")}`],
    ["title rows", `Latitude, longitude and height of "my" hike\n\nExported;2024\nLatitude,46\n${plain}`],
    ["a code fence and comments", `\`\`\`csv\n# ${plain}# end\n\`\`\``],
    ["a units row", plain.replace("\n", "\n(deg),(deg),[m]\n")],
    ["a repeated header", plain.replace("46.75", "lat,lon,ele\n46.75")],
    [
      "qualified headers",
      plain.replace("lat,lon,ele", "GPS Latitude (WGS84),locationLongitude,enhanced_altitude_m"),
    ],
    ["x, y and z", "X,Y,Z\n-7.25,46.5,1234.5\n-7.5,46.75,0"],
    ["hemisphere columns", "lat,N/S,lon,E/W,height\n46.5,N,7.25,W,1234.5 M\n46.75,N,-7.5,W,0"],
    ["degrees and minutes", `lat,lon,ele\n46°30'0"N,W 7° 15',1234.5\n46:45,7.5W,0`],
    ["other minus signs", "lat,lon,ele\n4.65E+1,\u22127.25,1234.5\n４６.７５,(7.5),0"],
    ["one position column", 'Coordinates,ele\n"46.5, -7.25",1234.5\nPOINT (-7.5 46.75),0'],
    ["scaled integers", "latitudeE7,longitudeE7,ele\n465000000,-72500000,1234.5\n467500000,-75000000,0"],
  ])("%s", (_, text) => {
    expect(read(text)).toEqual({
      format: "csv",
      tracks: [{ segments: [expected] }],
      routes: [],
      waypoints: [],
      warnings: [],
    });
  });

  test("columns can be named, or numbered where there is no header", () => {
    expect(
      pointsOf(
        read(plain.replace("lat,lon,ele", "a,B,c"), {
          columns: { latitude: "a", longitude: "b", altitude: "c" },
        }),
      ),
    ).toEqual(expected);
    expect(pointsOf(read(plain.slice(12), { columns: { latitude: 0, longitude: 1, altitude: 2 } }))).toEqual(
      expected,
    );
  });

  test("numbered columns can stand under a title, or beside named ones", () => {
    const columns = { latitude: 0, longitude: 1, altitude: 2 };
    expect(pointsOf(read(`My hike\n${plain.slice(12)}`, { columns }))).toEqual(expected);
    const named = plain.replace("lat,lon,ele", "a,b,c");
    expect(pointsOf(read(named, { columns: { ...columns, altitude: "c" } }))).toEqual(expected);
    expect(() => read(named, { columns: { ...columns, altitude: "d" } })).toThrow(
      coded("missing-column", /"d"/),
    );
  });

  test("a row of totals is skipped even where it passes for a position", () => {
    for (const label of ["no", "name"]) {
      const result = read(`${label},lat,lon\na,1.5,2\nb,1.5,3\nTotal,3,5`, { rowsAs: "track" });
      expect([pointsOf(result).length, result.warnings[0].line]).toEqual([2, 4]);
    }
  });

  test("named rows without times are waypoints, a fuel station called Total included", () => {
    expect(read("name,lat,lon\nShell,1,2\nBP,3,2\nTotal,5,2").waypoints.map(({ name }) => name)).toEqual([
      "Shell",
      "BP",
      "Total",
    ]);
  });

  test("other columns are kept on request", () => {
    expect(first("lat,lon,Battery\n1,2,80", { keepOtherColumns: true }).extras).toEqual({ Battery: "80" });
  });
});

test.each([
  ["speed (km/h)", "36", { speed: 10 }],
  ["Speed_kmh", "36", { speed: 10 }],
  ["Speed (in km/h)", "36", { speed: 10 }],
  ["Geschwindigkeit [km/Std.]", "36", { speed: 10 }],
  ["speed", "36 km/h", { speed: 10 }],
  ["speed", "10", { speed: 10 }],
  ["SOG [kn]", "3600", { speed: 1852 }],
  ["Elevation (ft)", "1000", { altitude: 304.8 }],
  ["Elevation", "800.00 m from MSL", { altitude: 800 }],
  ["Course", "90.00 ° True", { bearing: 90 }],
  ["Temp (°F)", "212", { temperature: 100 }],
  ["Heart Rate (bpm)", "88", { heartRate: 88 }],
  ["altitude", '"1,234"', { altitude: 1234 }],
  ["altitude", "1.234", { altitude: 1.234 }],
])("reads %s of %s", (header, cell, fields) => {
  expect(first(`lat,lon,${header}\n1.5,2.5,${cell}`)).toEqual({ latitude: 1.5, longitude: 2.5, ...fields });
});

test("a unit that is not known gives a warning, and a remark that names none does not", () => {
  const table = "lat,lon,Altitude (GPS),Speed (furlongs/h)\n1,2,3,36";
  expect(read(table).warnings).toMatchObject([
    {
      code: "guessed-unit",
      reason: expect.stringContaining("furlongs"),
      remedies: [{ option: "csv.speedUnit" }],
    },
  ]);
  expect([first(table, { speedUnit: "km/h" }).speed, read(table, { speedUnit: "km/h" }).warnings]).toEqual([
    10,
    [],
  ]);
});

describe("times", () => {
  const timeOf = (headers, cells, csv?) => first(`lat;lon;${headers}\n1;2;${cells}`, csv).time;

  test.each([
    ["time", "2023-01-16 18:02:26"],
    ["time", "2023-01-16T23:32:26+0530"],
    ["time", "2023:01:16 18:02:26"],
    ["time", "20230116T180226Z"],
    ["time", "20230116180226"],
    ["Timestamp", "1/16/2023 6:02:26 PM"],
    ["Timestamp", "16/01/23 18:02:26"],
    ["Zeit", "16.01.2023, 19:02:26 MEZ"],
    ["date", "Mon Jan 16 2023 19:02:26 GMT+0100 (Central European Time)"],
    ["date", "16-Jan-23 18:02:26"],
    ["date", "16 janvier 2023 18:02:26"],
    ["time", "January 16th, 2023 at 6:02:26 p.m."],
    ["time", "2023年1月16日 18時02分26秒"],
    ["time", "2023년 1월 16일 오후 6시 2분 26초"],
    ["time", "2023-01-16 18 h 02 min 26 s"],
    ["Time (CET)", "2023-01-16 19:02:26"],
    ["Time (UTC-5)", "2023-01-16 13:02:26"],
    ["Date Time, GMT+05:30", "2023-01-16 23:32:26"],
    ["Time;Time UTC", "2023-01-16 19:02:26;2023-01-16 18:02:26"],
    ["time", "1673892146"],
    ["time (ms)", "1673892146000"],
    ["time", "44942.75169"],
    ["Date;Time", "2023/01/16;18:02:26"],
    ["Date;Time", "20230116;180226"],
    ["Date;Time", "16.1.2023;18.02.26"],
    ["Date;Time", "44942;0,7516898"],
    ["Date;Time", "2023-01-16 18:02:26;12"],
    ["LOCAL DATE;LOCAL TIME;UTC DATE;UTC TIME", "2023/01/17;03:02:26;2023/01/16;18:02:26"],
    ["INDEX;DATE;TIME;N/S", "1;230116;180226;N"],
  ])("%s of %s", (headers, cells) => {
    expect(timeOf(headers, cells)).toBe(at("2023-01-16T18:02:26Z"));
  });

  test("a later row, or the option, settles the order of day and month", () => {
    expect(first("lat,lon,date\n1,2,01/02/2024\n1,2,01/13/2024").time).toBe(at("2024-01-02"));
    expect(first("lat,lon,date\n1,2,01/02/2024\n1,2,13/02/2024").time).toBe(at("2024-02-01"));
    expect(timeOf("date", "01/02/2024", { dateOrder: "month-first" })).toBe(at("2024-01-02"));
    expect(timeOf("date", "01.02.2024")).toBe(at("2024-02-01"));
  });

  test("Finnish November is not March", () => {
    expect(timeOf("date", "16. marraskuuta 2023")).toBe(at("2023-11-16"));
  });

  test("local times run on through the hour that repeats", () => {
    const rows = ["01:50", "02:50", "02:10", "03:10"].map((clock) => `1,2,2023-10-29 ${clock}`);
    const points = pointsOf(read(["lat,lon,time", ...rows].join("\n"), { timeZone: "Europe/Zurich" }));
    expect(points.map(({ time }) => new Date(time).toISOString().slice(11, 16))).toEqual([
      "23:50",
      "00:50",
      "01:10",
      "02:10",
    ]);
  });

  test.each([
    ["time", "18:02:26", "no-date", undefined],
    ["time", "45000", "no-date", undefined],
    ["time", "2023-01-16 18:02 IST", "invalid-value", undefined],
    ["Time (IST)", "2023-01-16 18:02", "local-time", at("2023-01-16T18:02Z")],
    ["local time", "2023-01-16 18:02", "local-time", at("2023-01-16T18:02Z")],
  ])("%s of %s gives the warning %s", (header, cell, code, time) => {
    const result = read(`lat,lon,${header}\n1,2,${cell}`);
    expect([result.warnings.map((warning) => warning.code), pointsOf(result)[0].time]).toEqual([
      [code],
      time,
    ]);
  });
});

test.each([
  ["lat,lon,date\n1,2,01/02/2024", "ambiguous", /Line 2: the date "01\/02\/2024".*dateOrder/],
  ["lat,lon,date\n1,2,230116", "ambiguous", /"230116".*dateOrder/],
  ["lat;lon;ele\n1;2;1.234", "ambiguous", /"1.234".*decimalMark/],
  ["start_lat,start_lon,end_lat,end_lon\n1,2,3,4", "ambiguous", /"start_lat" and "end_lat"/],
  ["lat,height\n1,2", "missing-column", /no longitude column.*"height"/],
  ["46.5,7.25\n46.6,7.26", "missing-column", /csv\.columns/],
  ["lat,lon\n46,5,7,25", "invalid-point", /4 cells under a header of 2/],
  ["lat;lon\n46.512.345;7.251.234", "invalid-point", /"46.512.345"/],
  ['WKT,name\n"LINESTRING (7 46, 8 47)",a', "invalid-point", /one point only.*KML or GeoJSON/],
  ["x,y\n2600000,1200000", "invalid-point", /projected/],
  ['lat,lon,name\n1,2,"open\n3,4,x', "malformed", /line 2 is never closed/],
])("%j is refused as %s", (text, code, message) => {
  expect(() => read(text)).toThrow(coded(code, message));
});

test("a bad cell costs its own value or row, and the warning gives its line", () => {
  const result = read('lat,lon,ele,desc\n1.5,2,about 3,"two\nlines"\n#DIV/0!,2,3,\n1.5,2,n/a,');
  expect(pointsOf(result)).toEqual([
    { latitude: 1.5, longitude: 2, description: "two\nlines" },
    { latitude: 1.5, longitude: 2 },
  ]);
  expect(result.warnings.map(({ code, line }) => [code, line])).toEqual([
    ["invalid-value", 2],
    ["invalid-point", 4],
  ]);
});

test("a code page is guessed with a warning, or given", () => {
  const bytes = Buffer.from("name,lat,lon\n\xc4\xee\xec,1,2", "latin1");
  expect(readTrack(bytes)).toMatchObject({
    waypoints: [{ name: "Äîì" }],
    warnings: [{ code: "guessed-encoding" }],
  });
  expect(readTrack(bytes, { encoding: "windows-1251" })).toMatchObject({
    waypoints: [{ name: "Дом" }],
    warnings: [],
  });
});

test.each(["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "'=1"])(
  "the name %j is written so that no spreadsheet runs it",
  (name) => {
    const written = writeTrack(
      { tracks: [{ name, segments: [[{ latitude: -1, longitude: 2, name }]] }] },
      "csv",
    );
    const guarded = `'${name.trim()}`;
    expect(written.split("\r\n")[1]).toBe(`-1,2,${guarded},track,1,${guarded},1,`);
  },
);
