import fs from "node:fs";
import http from "node:http";
import { onTestFinished } from "vitest";
import { FIXTURES } from "./wordpress.ts";
import { imported } from "./wxr.ts";

/**
 * Serves what a real WordPress answered. `interfere(url, reply)` may give another reply. The result lists all
 * `requests`, and the `unrecorded` ones that the recording lacks. Set its `delay` to answer that many milliseconds later.
 */
export async function replayed(name, interfere = () => undefined) {
  const { origin, replies } = JSON.parse(fs.readFileSync(`${FIXTURES}/live/${name}.json`, "utf8"));
  const live = { requests: [], unrecorded: [], open: 0, mostOpen: 0, delay: 0 };
  const server = http.createServer(({ url }, response) => {
    live.requests.push({ url, time: Date.now() });
    live.mostOpen = Math.max(live.mostOpen, ++live.open);
    response.on("close", () => live.open--);
    const reply = interfere(url, replies[url]) ?? replies[url];
    if (!reply) live.unrecorded.push(url);
    const moved = JSON.stringify(reply ?? { status: 404 }).replaceAll(
      new URL(origin).host,
      new URL(live.url).host,
    );
    const { status, headers, text } = JSON.parse(moved);
    const send = () => response.writeHead(status, headers).end(text);
    if (live.delay) setTimeout(send, live.delay);
    else send();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  live.url = `http://127.0.0.1:${server.address().port}/`;
  live.export = fs.readFileSync(`${FIXTURES}/live/${name}.xml`, "utf8");
  live.import = (options) => imported(live.export, { site: live.url, retryDelay: 1, ...options });
  return live;
}

/** Serves a small made-up site, and returns its address. By path, `replies` has a post's HTML or the API's data. */
export async function servedSite(replies) {
  const server = http.createServer(({ url }, response) => {
    const reply = { "/": "<p>Home</p>", ...replies }[url.split("?")[0]];
    if (reply === undefined) response.writeHead(404).end();
    else if (typeof reply !== "string") response.end(JSON.stringify(reply));
    else response.end(`<body><h1>Harbour Rowing Club</h1><div class="entry-content">${reply}</div></body>`);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}
