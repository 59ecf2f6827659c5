// Measures how much a reader's first search downloads, in a real browser.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";
import mime from "mime-types";
import { launchBrowser } from "./measure.js";

/** Totals the requests under `/pagefind/` until ten results show. Scripts are counted gzipped, as hosts send them. */
export async function weighFirstSearch(out, query) {
  const sizes = [];
  const server = http.createServer((request, response) => {
    const name = new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html");
    const file = path.join(out, name);
    if (!fs.existsSync(file)) return response.writeHead(404).end();
    const bytes = fs.readFileSync(file);
    if (name.startsWith("/pagefind/")) sizes.push((name.endsWith(".js") ? gzipSync(bytes) : bytes).length);
    response.writeHead(200, { "content-type": mime.lookup(name) || "application/octet-stream" }).end(bytes);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/search/?q=${query}`);
    await page.locator(".entry").nth(9).waitFor({ timeout: 120_000 });
    return `${sizes.length} requests, ${Math.round(sizes.reduce((sum, size) => sum + size) / 1000)} kB`;
  } finally {
    await browser.close();
    server.close();
  }
}
