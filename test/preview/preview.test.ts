import fs from "node:fs";
import net from "node:net";
import { basename } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { serve } from "../../dist/index.js";
import { Watcher } from "../../src/preview/watcher.ts";
import { EditedSite, edit } from "../helpers/edits.ts";
import { previewed, request, withoutClient } from "../helpers/preview.ts";
import { config, md, readTree, scratchFolder, site, startCli, TestSite, TITLES } from "../helpers/site.ts";

describe("the preview server", () => {
  const files = {
    "site.config.ts": config({ url: "https://example.com/blog/" }),
    "content/posts/чай.md": md({ title: "Tea", aliases: ["/old/"] }, "[menu](../menu.pdf)"),
    "content/menu.pdf": "menu",
    "content/unused.pdf": "unused",
    "static/a b.txt": "0123456789",
    "static/.env": "secret",
    "static/.well-known/x.txt": "known",
    "static/_redirects": "/blog/go/* https://example.org/:splat 302\n",
  };
  const tea = "/blog/%D1%87%D0%B0%D0%B9/";

  test("serves the base path, redirects and the 404 page", async () => {
    const { get } = await previewed(files);
    expect(await get(tea)).toMatchObject({
      status: 200,
      headers: { "content-type": "text/html; charset=utf-8" },
    });
    const moves = {
      "/": "/blog/",
      [`${tea.slice(0, -1)}?a=1`]: `${tea}?a=1`,
      "/blog/old/": tea,
      "/blog/feed/": "/blog/feed/index.xml",
      "/blog/go/far": "https://example.org/far",
    };
    for (const [from, to] of Object.entries(moves)) expect((await get(from)).headers.location, from).toBe(to);
    expect(await get("/blog/nothing/")).toMatchObject({
      status: 404,
      text: expect.stringContaining("Page not found"),
    });
    expect((await get("/blog/menu.pdf")).headers["content-type"]).toBe("application/pdf");
    expect((await get("/blog/.well-known/x.txt")).text).toBe("known");
  });

  test("answers HEAD and range requests", async () => {
    const { get } = await previewed(files);
    const file = (options) => get("/blog/a%20b.txt", options);
    expect(await file({ method: "HEAD" })).toMatchObject({
      status: 200,
      text: "",
      headers: { "content-length": "10" },
    });
    expect(await file({ headers: { range: "bytes=2-4" } })).toMatchObject({
      status: 206,
      text: "234",
      headers: { "content-range": "bytes 2-4/10" },
    });
    expect((await file({ headers: { range: "bytes=-2" } })).text).toBe("89");
    expect((await file({ headers: { range: "bytes=50-" } })).status).toBe(416);
    expect((await file({ method: "POST" })).status).toBe(405);
  });

  test("answers a suffix range that is longer than the file with the whole file", async () => {
    const result = await previewed({ "static/a.txt": "a".repeat(100) });
    const { status, headers } = await result.get("/a.txt", { headers: { range: "bytes=-500" } });
    expect([status, headers["content-range"]]).toEqual([206, "bytes 0-99/100"]);
  });

  test("serves only the output, and refuses an unknown Host header", async () => {
    const { get } = await previewed(files);
    const paths = [
      "site.config.ts",
      ".env",
      "unused.pdf",
      "content/menu.pdf",
      "../site.config.ts",
      "%2e%2e%2fsite.config.ts",
      "%",
      "%00",
    ];
    for (const path of [...paths.map((name) => `/blog/${name}`), "/__typecase/../package.json"]) {
      expect((await get(path)).status, path).toBe(404);
    }
    expect((await get(tea, { headers: { host: "evil.example" } })).status).toBe(403);
    expect((await get(tea, { headers: { host: "localhost:1" } })).status).toBe(200);
  });

  test("writes nothing into the site but its cache", async () => {
    const result = await previewed(files);
    expect((await result.get(tea)).status).toBe(200);
    expect(Object.keys(readTree(result.root)).filter((name) => !name.startsWith(".typecase/"))).toEqual(
      Object.keys(files).sort(),
    );
  });
});

describe("the preview updates after", () => {
  const start = (files) =>
    previewed({ "templates/index.eta": TITLES, "content/a.md": md({ title: "Old" }), ...files });

  test("a save by rename, and a save in two writes", async () => {
    const result = await start();
    expect(await result.text("/a/")).toBe("Old");
    result.write({ "content/.a.md.tmp": md({ title: "Renamed" }) }).move("content/.a.md.tmp", "content/a.md");
    await expect.poll(() => result.text("/a/")).toBe("Renamed");
    result.write({ "content/a.md": "---\ntitle: Ha" });
    await expect.poll(() => result.text("/a/")).toContain("no closing fence");
    fs.appendFileSync(result.path("content/a.md"), "lves\n---\n");
    await expect.poll(() => result.text("/a/")).toBe("Halves");
  });

  test("a folder that is swapped for another, and a thousand files at once", async () => {
    const result = await start({ "other/a.md": md({ title: "New" }) });
    expect(await result.text("/a/")).toBe("Old");
    result.move("content", "away");
    result.move("other", "content");
    await expect.poll(() => result.text("/a/")).toBe("New");
    const flood = (title) =>
      Object.fromEntries(
        Array.from({ length: 1000 }, (_, index) => [`content/many/p${index}.md`, md({ title })]),
      );
    result.write({
      "templates/home.eta": '<%= it.query({ where: { title: "Second" } }).length %>',
      ...flood("First"),
    });
    await expect.poll(() => result.text("/p999/")).toBe("First");
    result.write(flood("Second"));
    await expect.poll(() => result.text("/")).toBe("1000");
  });

  test.each([
    ["title.ts", (title) => `export default "${title}" as string;`],
    ["title.mjs", (title) => `export default "${title}";`],
    ["title.json", (title) => `{ "title": "${title}" }`],
  ])("an edit to %s, which the config imports", async (name, text) => {
    const result = await start({
      "site.config.ts": `import value from "./lib/${name}"; export default { title: value.title ?? value };`,
      "templates/index.eta": "<%= it.site.title %>",
      [`lib/${name}`]: text("One"),
    });
    expect(await result.text("/")).toBe("One");
    result.write({ [`lib/${name}`]: text("Two") });
    await expect.poll(() => result.text("/")).toBe("Two");
  });

  test("an import from outside the site is deleted and restored", async () => {
    const outside = new TestSite(scratchFolder()).write({ "title.ts": 'export default "One";' });
    const specifier = `../${basename(outside.root)}/title.ts`;
    const result = await start({
      "site.config.ts": `import title from "${specifier}"; export default { title };`,
      "templates/index.eta": "<%= it.site.title %>",
    });
    expect(await result.text("/")).toBe("One");
    outside.write({ "title.ts": null });
    await expect.poll(() => result.text("/")).toContain("cannot be loaded");
    outside.write({ "title.ts": 'export default "Two";' });
    await expect.poll(() => result.text("/")).toBe("Two");
  });

  test("an edit to a theme in a package", async () => {
    const template = "node_modules/paper/templates/page.eta";
    const result = await start({ "site.config.ts": config({ theme: "paper" }), [template]: "One" });
    expect(await result.text("/a/")).toBe("One");
    result.write({ [template]: "Two" });
    await expect.poll(() => result.text("/a/")).toBe("Two");
  });

  test("a fix to a config that was broken at the start", async () => {
    const result = await start({ "site.config.ts": 'import "./later.ts";\nexport default {};' });
    expect(await result.get("/a/")).toMatchObject({
      status: 500,
      text: expect.stringContaining("site.config.ts:1"),
    });
    expect(result.told).toMatchObject([
      { file: "site.config.ts", excerpt: expect.stringContaining("later.ts") },
    ]);
    result.write({ "later.ts": "" });
    await expect.poll(() => result.text("/a/")).toBe("Old");
  });
});

test("the watcher reports a new folder again after scanning it, in case files were deleted during the scan", async () => {
  const result = site({ "content/a.md": "A" });
  const reported = [];
  const watcher = new Watcher(result.root, {
    onChange: (file) => reported.push(basename(file)),
    onError() {},
  });
  onTestFinished(() => watcher.close());
  await watcher.start();
  result.write({ "content/new/b.md": "B" });
  await expect.poll(() => reported.filter((name) => name === "new")).toHaveLength(2);
});

test("after any run of edits, the preview equals a clean build", async () => {
  let urlsThatWent = 0;
  const property = fc.asyncProperty(fc.array(edit, { minLength: 4, maxLength: 12 }), async (steps) => {
    const result = await previewed({});
    const author = new EditedSite(result);
    // Wait until the preview has the first posts, so that later edits remove URLs that it really served.
    await expect
      .poll(() => result.text("/sitemap.xml"))
      .toMatch(/^(?=.*file-0-0)(?=.*file-1-0)(?=.*file-2-0)/s);
    const seen = new Set();
    const noteUrls = async () => {
      for (const [, url] of (await result.text("/sitemap.xml")).matchAll(/example\.com([^<]*)/g))
        seen.add(url);
    };
    await noteUrls();
    for (const step of steps) {
      author.apply(step);
      await noteUrls();
    }
    const out = scratchFolder();
    await result.build({ out, drafts: true, future: true, cache: false });
    const { ".typecase-files": _, ...expected } = readTree(out, "utf8");
    const gone = [...seen].filter((url) => !(url.slice(1).replace(/(^|\/)$/, "$1index.html") in expected));
    urlsThatWent += gone.length;
    const served = async () => {
      const files = {};
      for (const name of Object.keys(expected))
        files[name] = withoutClient((await result.get(`/${name}`)).text);
      for (const url of gone) if ((await result.get(url)).status !== 404) files[url] = "still served";
      return files;
    };
    await expect.poll(served).toEqual(expected);
    await result.server.close();
  });
  await fc.assert(property, { seed: 4, numRuns: 12, endOnFailure: true });
  expect(urlsThatWent).toBeGreaterThan(10);
});

describe("typecase dev", () => {
  test("tries the next port if the default is taken, but fails if a chosen port is", async () => {
    const blocker = net.createServer();
    await new Promise((resolve) => blocker.listen(4000, "127.0.0.1", resolve).on("error", resolve));
    onTestFinished(() => blocker.close());
    const { root } = site({});
    const server = await serve(root);
    onTestFinished(() => server.close());
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:40(?!00)\d\d\/$/);
    await expect(serve(root, { port: server.port })).rejects.toThrow(/in use/);
  });

  test("prints errors, says when they are fixed, and stops at Ctrl-C", async () => {
    const result = site({ "content/a.md": md() });
    const run = startCli(result.root, ["dev", "--port", "0"]);
    await expect.poll(() => run.output).toMatch(/permalinks.json is behind[\s\S]*Ctrl-C/);
    result.write({ "content/a.md": md({ type: "pgae" }) });
    await expect
      .poll(() => run.output)
      .toMatch(/content\/a.md:2: error[\s\S]*> 2 \|[\s\S]*Did you mean "page"/);
    result.write({ "content/a.md": md() });
    await expect.poll(() => run.output).toContain("Mended.");
    expect((await request(/:(\d+)\//.exec(run.output)[1], "/a/")).status).toBe(200);
    run.child.kill("SIGINT");
    expect(await run.exited).toBe(0);
  });
});
