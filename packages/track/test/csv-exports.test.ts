import { expect, test } from "vitest";
import { readTrack } from "../src/index.js";
import { at, over, pointsOf } from "./support.js";

const point = { latitude: 47.1, longitude: 9.2, time: at("2024-06-21T18:00:05Z"), altitude: 800 };

test.each([
  ["Polish", "Czas;Szerokość geograficzna;Długość geograficzna;Wysokość\n2024-06-21 18:00:05;47,1;9,2;800"],
  ["Czech", "Čas;Zeměpisná šířka;Zeměpisná délka;Nadmořská výška\n21. 6. 2024 18:00:05;47,1;9,2;800"],
  ["Norwegian", "Tid;Breddegrad;Lengdegrad;Høyde\n21.06.2024 18:00:05;47,1;9,2;800"],
  ["Finnish", "Aika;Leveysaste;Pituusaste;Korkeus\n21.6.2024 klo 18.00.05;47,1;9,2;800"],
  ["Spanish", "Fecha y hora;Latitud;Longitud;Elevación\n21/06/2024 6:00:05 p. m.;47,1;9,2;800"],
  ["Russian", "Дата и время;Широта;Долгота;Высота\n21.06.2024 18:00:05;47,1;9,2;800"],
  ["Korean", "시간,위도,경도,고도\n2024. 6. 21. 오후 6:00:05,47.1,9.2,800"],
  ["Chinese", "时间,纬度,经度,海拔\n2024/6/21 下午6:00:05,47.1,9.2,800"],
  [
    "ExifTool",
    'SourceFile,GPSLatitude,GPSLongitude,GPSAltitude,CreateDate\na.jpg,"47 deg 6\' 0.00"" N","9 deg 12\' 0.00"" E",800 m Above Sea Level,2024:06:21 18:00:05',
  ],
  [
    "a logger that pads with NULs",
    "INDEX,DATE,TIME,LATITUDE N/S,LONGITUDE E/W,HEIGHT\r\n1\0\0,240621,180005,47.100000N,009.200000E,800\0\0\r\n\0\0\0\x1a",
  ],
])("reads a table from %s", (_, text) => {
  const read = readTrack(text);
  expect([pointsOf(read), read.warnings]).toEqual([[point], []]);
});

test("an unnamed column of times is left alone when it has a rival, or the rows are places", () => {
  const stamp = "2024-06-21 18:00";
  expect(pointsOf(readTrack(`lat,lon,made,changed\n1,2,${stamp},${stamp}`))).toEqual([
    { latitude: 1, longitude: 2 },
  ]);
  expect(readTrack(`lat,lon,name,made\n1,2,Hut,${stamp}`).waypoints).toEqual([
    { latitude: 1, longitude: 2, name: "Hut" },
  ]);
});

test("GPS Visualizer's first column parts waypoints from the track", () => {
  const header = "type\tlatitude\tlongitude\n";
  expect(readTrack(`${header}W\t1\t2\n\n${header}T\t3\t4\n`)).toMatchObject({
    waypoints: [{ latitude: 1, longitude: 2 }],
    tracks: [{ segments: [[{ latitude: 3, longitude: 4 }]] }],
  });
});

test.each([
  ["47.1,1", 1, ["damaged"]],
  ["47.1,19.3", 2, ["damaged"]],
  ["47.1,1\n", 2, []],
  ["47.1,1,8", 2, []],
])("a last row of %j leaves %i points and the warnings %j", (row, count, codes) => {
  const read = readTrack(`lat,lon,ele\n47.1,19.25,800\n${row}`);
  expect([pointsOf(read).length, read.warnings.map(({ code }) => code)]).toEqual([count, codes]);
});

test("a row of endless cells is refused, and a long one is read", () => {
  for (const cell of ["1,", '"",'])
    expect(() => readTrack(`lat,lon\n1,2\n${cell.repeat(200_000)}`)).toThrow(over("maxCells"));
  const read = readTrack(`lat,lon,desc\n1,2,a\n1,2,"${"x\n".repeat(200_000)}y"\n3,4,z\n`);
  expect(pointsOf(read).map(({ description }) => description.length)).toEqual([1, 400_001, 1]);
});

test.each([
  [
    "Flightradar24",
    'Timestamp,UTC,Callsign,Position,Altitude,Speed,Direction\n1718992805,2024-06-21T18:00:05Z,AB12,"47.1,9.2",1000,3600,90',
  ],
  [
    "a Garmin G1000",
    "#airframe_info, mode=NORMAL\n#yyy-mm-dd, hh:mm:ss, degrees, degrees, ft msl, kt\n" +
      "Lcl Date, Lcl Time, Latitude, Longitude, AltMSL, GndSpd\n2024-06-21, 20:00:05, 47.1, 9.2, 1000, 3600",
  ],
])("the feet and knots of %s become metres and m/s", (_, text) => {
  const read = readTrack(text, { csv: { timeZone: "Europe/Zurich" } });
  expect([pointsOf(read), read.warnings]).toMatchObject([[{ ...point, altitude: 304.8, speed: 1852 }], []]);
});

test("a DJI flight log gives the drone's place and the clock's time", () => {
  const text =
    "CUSTOM.date [local],CUSTOM.updateTime [local],OSD.flyTime [s],OSD.latitude,OSD.longitude,OSD.altitude [m],HOME.latitude,HOME.longitude\n" +
    "6/21/2024,8:00:05.00 PM,12,47.1,9.2,800,47,9";
  expect(pointsOf(readTrack(text, { csv: { timeZone: "Europe/Zurich" } }))).toEqual([point]);
});
