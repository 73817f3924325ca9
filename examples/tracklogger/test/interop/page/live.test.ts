import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { encodeFix } from "@ediza/nmea";
import { expect, onTestFinished, test } from "vitest";
import { requirePeer } from "../../../../../test/support/peers.js";
import {
  LAND,
  MARKUP,
  openPage,
  POSITION,
  pixelOf,
  screenOf,
  shows,
  showsColours,
  until,
  useChromium,
  viewOf,
} from "./browser.js";
import { startService } from "./service.js";

useChromium();

/** A receiver that stands at one place and speaks NMEA on a loopback port. */
async function startReceiver(fix) {
  const server = createServer((socket) => {
    const timer = setInterval(() => socket.write(encodeFix({ ...fix, time: Date.now() })), 250);
    socket
      .on("error", () => {})
      .on("close", () => clearInterval(timer))
      .resume();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

async function startGpsd(fix) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const feed = `tcp://127.0.0.1:${await startReceiver(fix)}`;
  const gpsd = spawn(requirePeer("gpsd"), ["-N", "-b", "-S", String(port), feed], { stdio: "ignore" });
  onTestFinished(() => void gpsd.kill("SIGKILL"));
  return { port, stop: () => gpsd.kill("SIGKILL") };
}

test("shows gpsd's position, why the others lost, and what was loosened when it fails", async () => {
  const gpsd = await startGpsd({ latitude: 46.5, longitude: 8, altitude: 2100, speed: 2, bearing: 90 });
  const spare = await startReceiver({ latitude: 46.51, longitude: 8.01, altitude: 900 });
  const service = await startService({
    flags: [
      ...["--gpsd", `127.0.0.1:${gpsd.port}`],
      ...["--tcp", `127.0.0.1:${spare},name=network,accuracy=coarse,power=low`],
      ...["--tcp", `127.0.0.1:${spare},name=iridium,cost=true`],
    ],
  });
  const { page, panel, readout, status, openTab } = await openPage(service.url);
  const card = (name) => page.getByRole("listitem", { name });
  const loosened = page.getByRole("list", { name: "Loosened criteria" });
  await openTab("GPS");
  await page.getByLabel("Accuracy").selectOption("Fine");
  await shows(readout, /Speed 7\.2 km\/h Altitude 2,100 m Heading 90° E .*46\.50000°N, 8\.00000°E/);
  await showsColours(page, [[[8, 46.5], POSITION]]);
  await shows(status, "Logging · gpsd");
  await shows(card("gpsd"), "In use");
  await shows(card("network"), /Not used.*not accurate enough/);
  await shows(card("iridium"), "costs money");
  expect(await loosened.count()).toBe(0);

  gpsd.stop();
  await shows(card("network"), "In use");
  await shows(card("gpsd"), /Unavailable.*127\.0\.0\.1/);
  await shows(loosened, "Accuracy loosened from fine to coarse.");
  await shows(readout, "Altitude 900 m");

  await page.getByLabel("May cost money").check();
  await shows(card("iridium"), "In use");
  await page.getByLabel("Minimum time").selectOption("30\u00a0s");
  await page.getByRole("switch", { name: "Log positions" }).uncheck();
  await shows(status, "Logging off");
  await until(async () =>
    expect(await service.api("GET /api/settings")).toMatchObject({
      logging: false,
      minTimeMs: 30_000,
      criteria: { accuracy: "fine", costAllowed: true },
    }),
  );

  await service.kill();
  await shows(status, "Disconnected");
  await page.getByRole("switch", { name: "Log positions" }).click();
  await shows(page.getByRole("log"), "out of reach");
  await until(async () => expect(await panel.getByRole("switch").isChecked()).toBe(false));
});

test("draws accuracy to scale and the heading's way, and leaves out what is unknown", async () => {
  const service = await startService();
  const here = [8.005, 60.005];
  const { page, readout, openTab } = await openPage(service.url, {
    view: { latitude: 60.005, longitude: 8.005, zoom: 14 },
  });
  await service.report({ latitude: 60.005, longitude: 8.005, accuracy: 400, bearing: 270, speed: 0 });
  // 400 m is 84 pixels at this zoom and latitude.
  const tinted = LAND.map((value, index) => 0.86 * value + 0.14 * POSITION[index]);
  await showsColours(page, [
    [here, POSITION],
    [here, tinted, [80, 0]],
    [here, LAND, [88, 0]],
    [here, tinted, [20, 0]],
  ]);
  const [x, y] = await pixelOf(page, here);
  expect((await screenOf(page)).at(x - 20, y)[0]).toBeLessThan(tinted[0] - 40);
  await shows(readout, "Speed 0.0 km/h Altitude – Heading 270° W Accuracy ±400 m");

  await openTab("Layers");
  await page.getByRole("switch", { name: "Miles and feet" }).check();
  await shows(readout, "Speed 0.0 mph Altitude – Heading 270° W Accuracy ±1,312 ft");

  await service.report({ latitude: 60.005, longitude: 8.005 });
  await showsColours(page, [
    [here, POSITION],
    [here, LAND, [-20, 0]],
  ]);
  await shows(readout, "Speed – Altitude – Heading – Accuracy –");
});

test("follows one device, across the antimeridian too, until the map is dragged", async () => {
  const service = await startService();
  const { page, readout, button, openTab } = await openPage(service.url);
  const centresOn = (latitude, longitude) =>
    until(async () =>
      expect(await viewOf(page)).toMatchObject({
        latitude: expect.closeTo(latitude, 4),
        longitude: expect.closeTo(longitude, 4),
        zoom: 14,
        follow: true,
      }),
    );
  await service.report({ latitude: -16.8, longitude: 179.995 });
  await centresOn(-16.8, 179.995);
  await service.report({ latitude: 50, longitude: 10 }, MARKUP);
  await service.report({ latitude: -16.8, longitude: -179.995 });
  await centresOn(-16.8, -179.995);
  await showsColours(page, [[[-179.995, -16.8], POSITION]]);

  await page.mouse.move(800, 500);
  await page.mouse.down();
  await page.mouse.move(700, 450, { steps: 4 });
  await page.mouse.up();
  await service.report({ latitude: -16.9, longitude: -179.9, altitude: 7 });
  await shows(readout, "Altitude 7 m");
  await until(async () =>
    expect(await viewOf(page)).toMatchObject({ latitude: expect.closeTo(-16.8, 1), follow: false }),
  );
  await button("Follow position").click();
  await centresOn(-16.9, -179.9);

  await openTab("GPS");
  await page.getByRole("button", { name: MARKUP }).click();
  await centresOn(50, 10);
  await shows(readout, MARKUP);
});
