// A first call to each library, as a user would make it. Plain JavaScript, since it also runs in
// installed copies and in the browser. `use` takes the loaded main entry and gives `expected`.

const barrel = {
  model: "brown",
  width: 5,
  height: 5,
  fx: 4,
  fy: 4,
  cx: 2,
  cy: 2,
  coefficients: [-0.25, 0, 0, 0],
};

export const firstCalls = {
  location: {
    use({ selectProvider, distanceBetween }) {
      const gps = { name: "gps", accuracy: "fine", power: "high" };
      const { provider, relaxed } = selectProvider([gps], { power: "low" });
      const metres = distanceBetween({ latitude: 0, longitude: 0 }, { latitude: 0, longitude: 1 });
      return [provider.name, relaxed.length, Math.round(metres)];
    },
    expected: ["gps", 2, 111319],
  },
  wms: {
    use({ getMapUrl, parseCapabilities }) {
      const { version, layers } = parseCapabilities(
        '<WMS_Capabilities version="1.3.0"><Capability><Layer><Name>a</Name></Layer></Capability></WMS_Capabilities>',
      );
      const view = { crs: "EPSG:4326", bbox: [5, 45, 15, 55], width: 8, height: 8, format: "image/png" };
      const url = getMapUrl("https://example.org/wms", { version, layers: [layers[0].name], ...view });
      return new URL(url).searchParams.get("BBOX");
    },
    expected: "45,5,55,15",
  },
  "content-uri": {
    use({ parseUri, tryParseId, UriMatcher }) {
      const uri = parseUri("content://notes/a%2Fb/9007199254740993");
      return [
        uri.pathSegments[0],
        String(tryParseId(uri)),
        new UriMatcher().add("notes", "*/#", "row").match(uri),
      ];
    },
    expected: ["a/b", "9007199254740993", "row"],
  },
  lens: {
    async use({ createLens, correctImage }) {
      const lens = createLens(barrel);
      const columnTimes32 = Uint8Array.from({ length: 25 }, (_, index) => 32 * (index % 5));
      const image = { data: columnTimes32, shape: [5, 5, 1], stride: [5, 1, 1], offset: 0 };
      const corrected = await correctImage(image, lens, { interpolation: "linear", fit: "none", threads: 2 });
      return [lens.distort([4, 2]), corrected.get(2, 4, 0)];
    },
    expected: [[3.875, 2], 124],
  },
  motor: {
    use({ planShoot, defaultRig, framePosition }) {
      const plan = planShoot(defaultRig, { frames: 301, intervalMs: 10_000, exposureMs: 1000, distance: 3 });
      return Math.round(1000 * (framePosition(plan, 100) - framePosition(plan, 0)));
    },
    expected: 1000,
  },
  stabilize: {
    use({ createTracker }) {
      const [width, height] = [240, 160];
      const tile = (x, y) => ((x >> 3) * 7919 + (y >> 3) * 104729 + 13) ** 2 % 251;
      const tracker = createTracker({ width, height });
      for (const shift of [0, 3]) {
        const data = Uint8Array.from({ length: width * height }, (_, at) =>
          tile((at % width) + shift, at / width),
        );
        tracker.add({ data, shape: [height, width, 1], stride: [width, 1, 1], offset: 0 });
      }
      const moves = tracker.end().tracks.map(({ points }) => points[2] - points[0]);
      return Math.round(moves.sort((a, b) => a - b)[moves.length >> 1]);
    },
    expected: -3,
  },
  geocode: {
    async use({ createGazetteer }) {
      const [place] = await createGazetteer([{ name: "Zürich", latitude: 47.37, longitude: 8.54 }]).search(
        "zurich",
      );
      return place.name;
    },
    expected: "Zürich",
  },
  "lensfun-data": {
    use: ({ database }) => database.cameras.find(({ model }) => model === "Canon EOS 5D Mark III").cropFactor,
    expected: 1,
  },
  xml: {
    use: ({ parseXml, childText }) => childText(parseXml(new TextEncoder().encode("<a><b>ä</b></a>")), "b"),
    expected: "ä",
  },
  nmea: {
    use: ({ decodeSentence }) =>
      decodeSentence("$GPGLL,5000.05254,N,04500.02356,E,090037.059,A*35").latitude.toFixed(6),
    expected: "50.000876",
  },
  track: {
    use({ readTrack, writeTrack }) {
      const document = readTrack('<gpx><trk><trkseg><trkpt lat="46" lon="8"/></trkseg></trk></gpx>');
      const { latitude, longitude } = readTrack(writeTrack(document, "kml")).tracks[0].segments[0][0];
      return [latitude, longitude];
    },
    expected: [46, 8],
  },
};
