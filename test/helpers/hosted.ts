import fs from "node:fs";
import http from "node:http";
import { lookup } from "mime-types";
import { onTestFinished } from "vitest";
import { readTree } from "./site.ts";

/** The folder of the browser's own file system in which Sveltia's test backend keeps its repository. */
const REPOSITORY = "sveltia-cms-test";

/** Serves a site's output on loopback, as a host would, and returns its address. */
export async function hosted(site, base = "") {
  const server = http.createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://x").pathname);
    const file = site.outputFile(path.slice(base.length));
    if (!path.startsWith(base) || !fs.existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": lookup(file) || "text/plain" }).end(fs.readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${base}`;
}

/** Puts the site's content into the test backend's repository. */
export function push(page, site) {
  return page.evaluate(
    async ([repository, files]) => {
      for (const [name, bytes] of Object.entries(files)) {
        const steps = [repository, "content", ...name.split("/")];
        let folder = await navigator.storage.getDirectory();
        for (const step of steps.slice(0, -1))
          folder = await folder.getDirectoryHandle(step, { create: true });
        const writer = await (await folder.getFileHandle(steps.at(-1), { create: true })).createWritable();
        await writer.write(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
        await writer.close();
      }
    },
    [REPOSITORY, readTree(site.path("content"))],
  );
}

/** Copies the test backend's repository into the site, and returns the names of the files that differed. */
export async function pull(page, site) {
  const files = await page.evaluate(async (repository) => {
    const found = {};
    async function read(folder, path) {
      for await (const [name, handle] of folder.entries()) {
        if (handle.kind === "directory") await read(handle, `${path}${name}/`);
        else found[path + name] = [...new Uint8Array(await (await handle.getFile()).arrayBuffer())];
      }
    }
    await read(await (await navigator.storage.getDirectory()).getDirectoryHandle(repository), "");
    return found;
  }, REPOSITORY);
  const changed = Object.entries(files)
    .map(([name, bytes]) => [name, Buffer.from(bytes)])
    .filter(
      ([name, bytes]) => !fs.existsSync(site.path(name)) || !bytes.equals(fs.readFileSync(site.path(name))),
    );
  site.write(Object.fromEntries(changed));
  return changed.map(([name]) => name).sort();
}
