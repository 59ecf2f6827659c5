import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { findGitea } from "./find-programs.ts";
import { scratchFolder } from "./site.ts";

export const USER = { name: "ann", password: "a-test-password" };

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** The `[cors]` section is the one that docs/hosted-editing.md asks for. */
const settings = (folder, port, editorOrigin) => `
WORK_PATH = ${folder}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
PATH = ${folder}/gitea.db
[security]
INSTALL_LOCK = true
[cron.update_checker]
ENABLED = false
[log]
LEVEL = Warn
[cors]
ENABLED = true
ALLOW_DOMAIN = ${editorOrigin}
HEADERS = Authorization,Content-Type,User-Agent
`;

/** Starts a Gitea on loopback with one user, and ends it with the test. */
export async function startGitea(editorOrigin) {
  const folder = scratchFolder();
  const port = await freePort();
  const address = `http://127.0.0.1:${port}`;
  const ini = path.join(folder, "app.ini");
  fs.writeFileSync(ini, settings(folder, port, editorOrigin));

  const command = [findGitea(), "--config", ini];
  // Gitea refuses to run as root.
  if (process.getuid?.() === 0) {
    const group = execFileSync("id", ["-g", "nobody"], { encoding: "utf8" }).trim();
    execFileSync("chown", ["-R", "nobody", folder]);
    command.unshift("setpriv", "--reuid=nobody", `--regid=${group}`, "--clear-groups");
  }
  const [program, ...words] = command;
  const options = { cwd: folder, env: { PATH: process.env.PATH, HOME: folder, GITEA_WORK_DIR: folder } };
  const run = (...more) => execFileSync(program, [...words, ...more], options);
  run("migrate");
  const account = ["--username", USER.name, "--password", USER.password, "--email", "ann@example.com"];
  run("admin", "user", "create", ...account, "--must-change-password=false");

  const server = spawn(program, [...words, "web"], { ...options, stdio: ["ignore", "ignore", "inherit"] });
  const closed = once(server, "close");
  onTestFinished(async () => {
    server.kill("SIGKILL");
    await closed;
  });
  const isUp = async () => (await fetch(`${address}/api/healthz`).catch(() => undefined))?.ok;
  await expect.poll(isUp, { timeout: 60_000, interval: 200 }).toBe(true);

  return {
    address,
    remote: (repo) => `http://${USER.name}:${USER.password}@127.0.0.1:${port}/${repo}.git`,
    async post(route, body) {
      const reply = await fetch(`${address}/api/v1${route}`, {
        method: "POST",
        headers: {
          authorization: `Basic ${btoa(`${USER.name}:${USER.password}`)}`,
          "content-type": "application/json",
        },
        body: JSON.stringify(body),
      });
      if (!reply.ok) throw new Error(`Gitea refused ${route}: ${await reply.text()}`);
      return reply.json();
    },
  };
}
