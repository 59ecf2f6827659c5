import fs from "node:fs";
import { expect, test } from "vitest";
import { replayed } from "../helpers/live-site.ts";
import { scratchFolder } from "../helpers/site.ts";
import { ourPath, RECORDED_SITES } from "../helpers/wordpress.ts";

const BLOCKED = { status: 401, text: '{"code":"rest_login_required"}' };
const isApi = (url) => /wp-json|rest_route/.test(url);
const withoutClasses = (_, reply) => reply && { ...reply, text: reply.text.replace(/ class="[^"]*"/g, "") };

test.each([
  ["its API", undefined, "wp-json"],
  [
    "only ?rest_route=",
    (url) => (url.includes("wp-json") ? { status: 404, text: "Not found" } : undefined),
    "rest_route",
  ],
  ["no API", (url) => (isApi(url) ? BLOCKED : undefined), undefined],
  ["a theme with no classes", withoutClasses, "wp-json"],
])("--site finds the archives and the hidden text of a site with %s", async (_, interfere, apiRoot) => {
  const live = await replayed("club", interfere);
  const site = await (await live.import()).build();
  // The importer asks for the taxonomies only through an API root that has answered.
  const apiRequest = live.requests.find(({ url }) => isApi(url) && url.includes("taxonomies"));
  expect(apiRequest?.url.match(/wp-json|rest_route/)[0]).toBe(apiRoot);
  for (const text of ["gate code", "[hours", "winter-plans"]) expect(live.export).toContain(text);
  const paths = [
    "/fleet/",
    "/fleet/page/2/",
    "/voyages/",
    "/logbook/page/3/",
    "/topics/",
    "/roster/",
    "/trip/secret-cove/",
    "/memos/insurance-renewal/",
  ];
  expect(paths.filter((path) => site.has(path))).toEqual(paths.slice(0, 4));
  expect(site.page("/visit/")).toMatch(/<td>09:00<\/td>[\s\S]*<h3[^>]*>Please note/);
  expect(site.page("/tides/")).toContain("High water is at 06:42");
  expect(site.page("/minutes/")).toContain("The committee met");
  expect(JSON.stringify(site.output())).not.toMatch(/gate code|shortfall|\[hours/);
  expect(site.source("content/pages/minutes.md")).toContain("shortfall");
  expect(site.outcome.sitemap).toEqual({
    urls: 27,
    lost: ["/committee-notes/", "/roster/", "/trip/secret-cove/"],
  });
  expect(live.unrecorded).toEqual([]);
  expect(live.requests.filter(({ url }) => /wp-login|winter-plans/.test(url))).toEqual([]);
});

test("--site finds the archives of types that are not in the REST API", async () => {
  const live = await replayed("shop");
  const site = await (await live.import()).build();
  const { routes } = RECORDED_SITES.find(({ name }) => name === "shop");
  const built = (await site.load()).pages.map(({ path }) => path).filter((path) => path !== "/404.html");
  expect(built.sort()).toEqual(routes.map(({ path }) => ourPath(path)).sort());
});

test("posts are fetched two at a time", async () => {
  const live = await replayed("club");
  // Without a delay, each reply would be sent before the next request is seen.
  live.delay = 10;
  await live.import();
  expect(live.mostOpen).toBe(2);
});

test("HTTP 429 pauses all requests for as long as Retry-After asks", async () => {
  let refusedAt;
  const live = await replayed("club", (url) => {
    // Posts are fetched in parallel, so the pause has other requests to hold back.
    if (url !== "/visit/" || refusedAt) return undefined;
    refusedAt = live.requests.length - 1;
    return { status: 429, headers: { "retry-after": "1" } };
  });
  const site = await live.import();
  const [refused, ...later] = live.requests.slice(refusedAt);
  const duringPause = later.filter(({ time }) => time - refused.time < 990).map(({ url }) => url);
  // The other worker may send a request or two before the refusal has been read.
  expect(duringPause.length).toBeLessThanOrEqual(2);
  expect(duringPause).not.toContain("/visit/");
  expect(site.source("content/pages/visit.md")).toContain("09:00");
});

test("a page that cannot be fetched stays private until an update fetches it", async () => {
  let isBroken = true;
  const live = await replayed("club", (url) => (isBroken && url === "/tides/" ? { status: 500 } : undefined));
  const site = await live.import();
  expect(site.source("content/pages/tides.md")).toContain("status: private");
  expect(site.report).toMatch(/did not answer.*\/tides\//);
  await expect(site.again({ update: true, site: undefined })).rejects.toThrow(/imported with --site/);
  isBroken = false;
  await site.update(live.export);
  expect(site.source("content/pages/tides.md")).not.toContain("status:");
});

test.each([
  [{ status: 403 }, "HTTP 403"],
  [{ status: 503 }, "HTTP 503"],
  [{ status: 302, headers: { location: "/wp-login.php" } }, "sends visitors to"],
])("a site that answers %j is an error, and nothing is written", async (reply, words) => {
  const live = await replayed("club", () => reply);
  const into = `${scratchFolder()}/new`;
  await expect(live.import({ into })).rejects.toThrow(words);
  expect(fs.existsSync(into)).toBe(false);
});

test("the REST API's lists are read page by page", async () => {
  let terms;
  const live = await replayed("club", (url, reply) => {
    if (/sitemap|robots|^\/\?taxonomy/.test(url)) return { status: 404, text: "" };
    if (!url.startsWith("/wp-json/wp/v2/rig?")) return undefined;
    // Only the second page has terms whose links show the archive base.
    const text = terms ?? '[{"link":"?rig=other"}]';
    terms ??= reply.text;
    return { status: 200, headers: { "x-wp-totalpages": "2" }, text };
  });
  const site = await live.import();
  const listRequests = live.requests.filter(({ url }) => url.startsWith("/wp-json/wp/v2/rig?"));
  expect(listRequests.map(({ url }) => /&page=(\d+)/.exec(url)[1])).toEqual(["1", "2"]);
  expect(site.source("site.config.ts")).toContain('rewrite: { slug: "rigs" }');
  expect(site.report).toContain("has no sitemap");
});

test("embeds and fields that the live page does not show are kept unpublished", async () => {
  const live = await replayed("club");
  const hidden = '<iframe src="https://player.vimeo.com/video/hush1"></iframe>';
  const meta = [
    ["link", "https://meet.example/hush2"],
    ["_link", "field_1"],
    ["code", "90417"],
    ["_code", "field_2"],
  ];
  const fields = meta.map(
    ([key, value]) =>
      `<wp:postmeta><wp:meta_key>${key}</wp:meta_key><wp:meta_value>${value}</wp:meta_value></wp:postmeta>`,
  );
  live.export = live.export.replace(
    /(<title><!\[CDATA\[Tides[\s\S]*?<content:encoded><!\[CDATA\[)([\s\S]*?)<\/item>/,
    `$1${hidden}$2${fields.join("")}</item>`,
  );
  const site = await (await live.import()).build();
  expect(site.source("content/pages/tides.md")).toMatch(/hush1[\s\S]*hush2[\s\S]*90417/);
  expect(JSON.stringify(site.output())).not.toMatch(/hush\d|90417/);
});
