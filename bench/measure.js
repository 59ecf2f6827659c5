import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Reads a memory figure, such as `VmRSS`, from Linux's `/proc/<pid>/status`, in MB. Zero on other systems. */
export function memoryOf(pid, name) {
  try {
    return (
      Number(
        new RegExp(`${name}:\\s*(\\d+)`).exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0,
      ) / 1024
    );
  } catch {
    return 0;
  }
}

/** The current resident memory of a process and all of its descendants, in MB. */
function memoryOfFamily(pid) {
  try {
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    return children.reduce((sum, child) => sum + memoryOfFamily(child), memoryOf(pid, "VmRSS"));
  } catch {
    return 0;
  }
}

export function launchBrowser() {
  const executablePath =
    process.env.TYPECASE_BROWSER ?? spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout.trim();
  return chromium.launch({ executablePath });
}

/** Runs a command in a new process, and returns its wall-clock time, peak memory and output. */
export async function timed([command, ...args], cwd) {
  // Flush the disk cache first, so that the previous run's writes are not counted in this run's time.
  spawnSync("sync");
  const start = performance.now();
  const child = spawn(command, args, { cwd });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  let megabytes = 0;
  const watch = setInterval(() => {
    megabytes = Math.max(megabytes, memoryOf(child.pid, "VmHWM"), memoryOfFamily(child.pid));
  }, 20);
  const [status] = await once(child, "close");
  clearInterval(watch);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${output}`);
  return { seconds: (performance.now() - start) / 1000, megabytes, output };
}

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * Starts a preview server and calls `use(save, pid)`. `save` edits `file`, and returns the seconds until the page at
 * `urlPath` shows the edit.
 */
export async function withPreview(commandFor, cwd, file, urlPath, use) {
  const port = await freePort();
  const [command, ...args] = commandFor(port);
  const child = spawn(command, args, { cwd, stdio: "ignore" });
  const original = fs.readFileSync(file, "utf8");
  async function untilServed(text) {
    for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(5)) {
      const page = await fetch(`http://127.0.0.1:${port}${urlPath}`).then(
        (response) => response.text(),
        () => "",
      );
      if (page.includes(text)) return;
    }
    throw new Error(`${command} never served "${text}".`);
  }
  let edits = 0;
  async function save() {
    const text = `Edit number ${++edits}.`;
    const start = performance.now();
    fs.writeFileSync(file, `${original}\n${text}\n`);
    await untilServed(text);
    return (performance.now() - start) / 1000;
  }
  try {
    await untilServed("<time>");
    return await use(save, child.pid);
  } finally {
    child.kill();
    await once(child, "close");
    fs.writeFileSync(file, original);
  }
}
