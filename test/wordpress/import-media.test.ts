import { once } from "node:events";
import http from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { mayFetch } from "../../src/wordpress/download.ts";
import { readTree, scratchFolder, TestSite } from "../helpers/site.ts";
import { attachment, imported, item, wxr } from "../helpers/wxr.ts";

const UPLOADS = "/wp-content/uploads";

test("--uploads publishes the media library, but not drafts' or plugins' files", async () => {
  const names = [
    "2024/03/used.txt",
    "2024/03/loose.txt",
    "2024/03/draft.txt",
    "2024/03/draft-30x20.txt",
    "orders/list.txt",
    "2024/03/run.php",
  ];
  const uploads = new TestSite(scratchFolder()).write(Object.fromEntries(names.map((name) => [name, name])));
  const site = await imported(
    wxr([
      item({ slug: "a", body: `<a href="https://old.example${UPLOADS}/2024/03/used.txt?v=2">a</a>` }),
      item({ id: 2, status: "draft" }),
      attachment(4, `https://old.example${UPLOADS}/orders/list.txt`),
      attachment(3, `https://old.example${UPLOADS}/2024/03/draft.txt`, { parent: 2 }),
    ]),
    { uploads: uploads.root },
  );
  await site.build({ strict: true });
  expect(Object.keys(readTree(site.outputFile(UPLOADS)))).toEqual(["2024/03/loose.txt", "2024/03/used.txt"]);
  expect(Object.keys(readTree(site.path(`content${UPLOADS}`)))).toEqual([
    "2024/03/draft-30x20.txt",
    "2024/03/draft.txt",
    "orders/list.txt",
  ]);
  expect(site.page("/a/")).toContain(`href="${UPLOADS}/2024/03/used.txt"`);
});

/** An old site on loopback whose files each misbehave in the way that their names say. */
async function oldSite() {
  const site = { requests: [], open: 0, mostOpen: 0, isFixed: false };
  const server = http.createServer((request, response) => {
    const name = request.url.split("/").at(-1).replace(".txt", "");
    const isFirst = !site.requests.some(([earlier]) => earlier === name);
    site.requests.push([name, request.headers.range]);
    site.mostOpen = Math.max(site.mostOpen, ++site.open);
    response.on("close", () => site.open--);
    const from = Number(/\d+/.exec(request.headers.range ?? "0"));
    if (name === "gone") return response.writeHead(404).end();
    if (name === "page") return response.writeHead(200, { "content-type": "text/html" }).end("Log in");
    if (name === "moved") return response.writeHead(302, { location: "/elsewhere.txt" }).end();
    if (name === "busy" && isFirst) return response.writeHead(503).end();
    if (name === "silent" && isFirst) return;
    if (name === "cut" && !isFirst && !site.isFixed) return response.writeHead(500).end();
    response.writeHead(from ? 206 : 200, {
      "content-length": 10 - from,
      ...(from && { "content-range": `bytes ${from}-9/10` }),
    });
    if (name === "cut" && isFirst) response.write("0123");
    else setTimeout(() => response.end("0123456789".slice(from)), 20);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  site.origin = `http://127.0.0.1:${server.address().port}`;
  site.export = (names) =>
    wxr(
      names.map((name, index) => attachment(index + 1, `${site.origin}${UPLOADS}/${name}.txt`)),
      site.origin,
    );
  return site;
}

test("without --download, no request is made", async () => {
  const old = await oldSite();
  const site = await imported(old.export(["a"]));
  expect([old.requests, site.outcome.media]).toEqual([[], { named: 1, missing: 1, external: [] }]);
});

test("--download retries, times out, resumes, and keeps few requests open", async () => {
  const old = await oldSite();
  const plain = Array.from({ length: 20 }, (_, index) => `plain${index}`);
  const site = await imported(old.export([...plain, "gone", "page", "moved", "busy", "silent", "cut"]), {
    download: true,
    timeout: 1000,
    retryDelay: 1,
  });
  const files = () => readTree(site.path(`static${UPLOADS}`));
  expect(Object.keys(files()).filter((name) => !name.startsWith("plain"))).toEqual([
    "busy.txt",
    "moved.txt",
    "silent.txt",
  ]);
  expect(old.mostOpen).toBeGreaterThan(1);
  expect(old.mostOpen).toBeLessThanOrEqual(6);
  for (const reason of ["HTTP 404", "a page, not the file", "HTTP 500"])
    expect(site.report).toContain(reason);

  Object.assign(old, { isFixed: true, requests: [["cut"]] });
  await site.again();
  expect(old.requests.slice(1).sort()).toEqual([
    ["cut", "bytes=4-"],
    ["gone", undefined],
    ["page", undefined],
  ]);
  expect([Object.keys(files()).length, new Set(Object.values(files()))]).toEqual([
    24,
    new Set(["0123456789"]),
  ]);
});

test("downloads are allowed only from the site's own host and from public host names", () => {
  const allowed = (address) => mayFetch(new URL(address), new URL("http://localhost:8080/"));
  expect(["http://localhost:8080/a", "https://cdn.example/a"].map(allowed)).toEqual([true, true]);
  expect(
    [
      "http://localhost/a",
      "http://192.0.2.1/a",
      "http://[::1]/a",
      "http://files.internal/a",
      "file:///a",
    ].filter(allowed),
  ).toEqual([]);
});
