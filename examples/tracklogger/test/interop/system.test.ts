import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeTrack } from "@ediza/track";
import { expect, it } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { listening, run } from "../support/command.js";
import { pointsOf, scratch, walk } from "../support/files.js";
import { start } from "../support/service.js";

const peer = (program, ...args) =>
  execFileSync(requirePeer(program), args, { encoding: "utf8", stdio: "pipe" });
/** The kernel refuses to let any of the program's files grow beyond this. */
const withFileLimit = (bytes) => ({ through: [requirePeer("prlimit"), `--fsize=${bytes}:unlimited`] });

it("loses nothing that it acknowledged when its files cannot grow, and goes on when they can", async () => {
  const database = scratch();
  const service = await listening(["serve", "--db", database], withFileLimit(400_000));
  const points = walk(60);
  const send = ({ latitude, longitude, time, altitude }) =>
    service.send(
      "GET",
      `/osmand?id=a&lat=${latitude}&lon=${longitude}&timestamp=${time}&altitude=${altitude}`,
    );
  const replies = [];
  for (const point of points) replies.push(await send(point));
  expect(replies[0].status).toBe(200);
  expect(replies.at(-1).status).toBeGreaterThan(500);
  expect(pointsOf(await service.exported())).toEqual(
    points.filter((_, index) => replies[index].status === 200),
  );
  expect((await service.get("/api/status")).storageProblem).toBe(replies.at(-1).body.error.message);

  peer("prlimit", "--pid", String(service.child.pid), "--fsize=unlimited");
  for (const point of points) expect((await send(point)).status).toBe(200);
  await service.stop();
  expect(peer("sqlite3", database, "PRAGMA integrity_check; SELECT count(*) FROM points")).toBe("ok\n60\n");
});

it("imports none of a file that does not fit, and all of it later", async () => {
  const database = scratch();
  const input = writeTrack({ tracks: [{ segments: [walk(40_000)] }] }, "csv");
  const args = ["import", "-", "--db", database];
  expect(await run(args, { input, ...withFileLimit(2_000_000) })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/not imported.*disk/),
  });
  expect(await run(["list", "--db", database])).toMatchObject({ code: 0, stdout: "" });
  expect((await run(args, { input })).stdout).toBe("-: added 1 track, 40,000 points\n");
});

it.each(["list", "export"])("fails to %s into a file that cannot be written", async (command) => {
  const service = await start();
  await service.get("/osmand?id=a&lat=1&lon=2");
  const through = ["sh", "-c", '"$@" > /dev/full', "sh"];
  expect(await run([command, "--db", service.database], { through })).toMatchObject({
    code: 1,
    stderr: "tracklogger: No space left on device.\n",
  });
});

it("speaks HTTPS under its certificate's name, with a token from a file", async () => {
  const [cert, key, tokenFile] = [scratch("cert.pem"), scratch("key.pem"), scratch("token")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=van -addext";
  peer(
    "openssl",
    ...request.split(" "),
    "subjectAltName=DNS:van.example,IP:127.0.0.1",
    "-keyout",
    key,
    "-out",
    cert,
  );
  writeFileSync(tokenFile, "\uFEFFa-long-token\r\n");
  const args = ["serve", "--db", scratch(), "--token-file", tokenFile, "--cert", cert];
  const service = await listening([...args, "--key", key], { client: { ca: readFileSync(cert) } });
  expect(service.url).toMatch(/^https:/);
  const headers = { host: "van.example", origin: "https://van.example" };
  expect((await service.send("GET", "/osmand?id=a&lat=1&lon=2", { headers })).status).toBe(401);
  expect((await service.send("GET", "/osmand?id=a&lat=1&lon=2&token=a-long-token", { headers })).status).toBe(
    200,
  );
  expect(service.text("stdout") + service.text("stderr")).not.toContain("a-long-token");

  expect((await run(args)).stderr).toContain("both --cert and --key");
  expect((await run([...args, "--key", cert])).stderr).toContain("a certificate and its key");
});

it("has a unit that systemd accepts, whose command starts the service", async () => {
  const unit = fileURLToPath(new URL("../../systemd/tracklogger.service", import.meta.url));
  const { status, stderr } = spawnSync(requirePeer("systemd-analyze"), ["verify", unit], {
    encoding: "utf8",
  });
  expect([status, stderr.split("\n").filter((line) => line.includes("tracklogger"))]).toEqual([0, []]);

  const folder = dirname(scratch());
  const [, command] = /^ExecStart=\/usr\/bin\/env tracklogger (.*)$/m.exec(readFileSync(unit, "utf8"));
  const args = command
    .replace(/\$\{STATE_DIRECTORY\}/, folder)
    .replace(" $TRACKLOGGER_OPTIONS", "")
    .split(" ");
  const service = await listening(args, {
    env: { ...process.env, TRACKLOGGER_TOKEN: "from-the-environment" },
  });
  expect((await service.send("GET", "/api/status")).status).toBe(401);
  expect(existsSync(join(folder, "tracks.db"))).toBe(true);
  expect((await service.stop("SIGTERM")).code).toBe(0);
});
