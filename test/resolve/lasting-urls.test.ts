import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EditedSite, edit } from "../helpers/edits.ts";
import { built, cli, config, LIBRARY_TYPES, md, site } from "../helpers/site.ts";

const redirectOf = (result, path) =>
  /http-equiv="refresh" content="0; url=([^"]*)"/.exec(result.page(path))?.[1];
const guids = (result) => result.page("/feed/index.xml").match(/urn:uuid:[\w-]+/g);

describe("a former URL redirects", () => {
  test("for every book and chapter of a renamed author, in one hop", async () => {
    const result = await built({
      "site.config.ts": config({ url: "https://example.com/x/", postTypes: LIBRARY_TYPES }),
      "content/authors/ann.md": md(),
      "content/authors/ann/tide.md": md({ type: "books" }),
      "content/authors/ann/tide/one.md": md({ type: "chapters" }, "A\n<!--nextpage-->\nB"),
      "static/_redirects": "/mine /elsewhere 302",
    });
    for (const slug of ["anna", "annie"])
      await result.write({ "content/authors/ann.md": md({ slug }) }).build();
    for (const former of ["ann", "anna"]) {
      for (const rest of ["", "tide/", "tide/one/", "tide/one/2/"]) {
        expect(redirectOf(result, `/authors/${former}/${rest}`)).toBe(`/x/authors/annie/${rest}`);
      }
    }
    expect(result.page("/authors/ann/")).toContain(
      '<link rel="canonical" href="https://example.com/x/authors/annie/">',
    );
    const rules = result.page("/_redirects").split("\n");
    expect(rules[0]).toBe("/mine /elsewhere 302");
    expect(rules).toEqual(
      expect.arrayContaining([
        "/x/authors/ann/tide/ /x/authors/annie/tide/ 301",
        "/x/feed/ /x/feed/index.xml 301",
      ]),
    );
    expect(result.page("/sitemap.xml")).not.toContain("/ann/");
    expect(result.warnings).toEqual([]);
  });

  test("where children name a parent whose slug has changed", async () => {
    const result = await built({
      "site.config.ts": config({ postTypes: LIBRARY_TYPES }),
      "content/authors/ann.md": md(),
      "content/books/tide.md": md({ parent: "ann" }),
    });
    await result.write({ "content/authors/ann.md": md({ slug: "anne" }) }).build();
    expect(redirectOf(result, "/authors/ann/tide/")).toBe("/authors/anne/tide/");
    // A slug comes before a file's name.
    await result.write({ "content/authors/other.md": md({ slug: "ann" }) }).build();
    expect(redirectOf(result, "/authors/anne/tide/")).toBe("/authors/ann/tide/");
  });

  test.each([
    ["its body", md({}, "Same"), md({}, "Same")],
    ["its front matter, where it has no body", md({ title: "Ann" }), md({ title: "Ann" })],
    [
      "its title and date",
      md({ title: "Ann", date: "2024-03-01" }, "One"),
      md({ title: "Ann", date: "2024-03-01" }, "Two"),
    ],
    ["its id", md({ id: 4 }, "One"), md({ id: 4 }, "Two")],
    ["its guid", md({ guid: "g" }, "One"), md({ guid: "g" }, "Two")],
  ])("for a renamed file, known by %s", async (_, before, after) => {
    const result = await built({ "content/a.md": before });
    await result.write({ "content/a.md": null, "content/b.md": after }).build();
    expect(redirectOf(result, "/a/")).toBe("/b/");
  });

  test("for a term with a new slug, and a new structure, while guids stay", async () => {
    const result = await built({ "content/posts/a.md": md({ category: "Sea" }) });
    const before = guids(result);
    result.write({
      "site.config.ts": config({ url: "https://example.org/", permalink: "/%category%/%postname%.html" }),
      "content/sea.md": md({ taxonomy: "category", slug: "ocean" }),
    });
    await result.build();
    expect([redirectOf(result, "/category/sea/"), redirectOf(result, "/a/")]).toEqual([
      "/category/ocean/",
      "/ocean/a.html",
    ]);
    expect([guids(result), before.length]).toEqual([before, 1]);
  });

  test("unless a live page has it, and then the two have different guids", async () => {
    const result = await built({ "content/posts/a.md": md({}, "First") });
    await result
      .write({
        "content/posts/a.md": md({ slug: "b" }, "First"),
        "content/posts/c.md": md({ slug: "a" }, "Second"),
      })
      .build();
    expect(result.page("/a/")).toContain("Second");
    expect(new Set(guids(result)).size).toBe(2);
  });

  test("from aliases and Jekyll's redirect_from", async () => {
    const result = await built({
      "content/a.md": md({ aliases: ["old", "/b/", "/é x.html"], redirect_from: "/older/" }),
      "content/b.md": md(),
    });
    expect(["/old/", "/older/", "/b/"].map((path) => redirectOf(result, path))).toEqual([
      "/a/",
      "/a/",
      undefined,
    ]);
    expect(result.page("/_redirects")).toContain("/%C3%A9%20x.html /a/ 301");
    expect(result.warnings).toMatchObject([{ code: "alias" }]);
  });
});

test("a new file with a deleted post's title, but another date, is a different post", async () => {
  const result = await built({ "content/a.md": md({ title: "Ann", date: "2024-03-01" }, "One") });
  await result
    .write({ "content/a.md": null, "content/b.md": md({ title: "Ann", date: "2024-03-02" }, "Two") })
    .build();
  expect([result.has("/a/"), result.warnings]).toMatchObject([false, [{ code: "lost-url" }]]);
});

test("type, date and scoped archives redirect when they move, with their later pages and feeds", async () => {
  const settings = (start, slug) =>
    config({
      permalink: `${start}/%postname%/`,
      postsPerPage: 1,
      postTypes: { uni: {}, study: { parent: "uni", hasArchive: slug, archives: [`/${slug}/%uni%/`] } },
    });
  const result = await built({
    "site.config.ts": settings("", "studies"),
    "content/posts/a.md": md({ date: "2024-03-01" }),
    "content/unis/u.md": md(),
    "content/studies/one.md": md({ parent: "u" }),
    "content/studies/two.md": md({ parent: "u" }),
  });
  await result.write({ "site.config.ts": settings("/news", "subjects") }).build();
  await result
    .write({ "site.config.ts": settings("/blog", "courses"), "content/unis/u.md": md({ slug: "v" }) })
    .build();
  const formers = [
    "/studies/",
    "/news/subjects/page/2/",
    "/2024/03/",
    "/news/2024/",
    "/studies/u/",
    "/subjects/u/page/2/",
  ];
  expect(formers.map((path) => redirectOf(result, path))).toEqual([
    "/blog/courses/",
    "/blog/courses/page/2/",
    "/blog/2024/03/",
    "/blog/2024/",
    "/courses/v/",
    "/courses/v/page/2/",
  ]);
  for (const feed of ["/studies/feed/", "/studies/feed/index.xml"])
    expect(result.page("/_redirects")).toContain(`${feed} /blog/courses/feed/index.xml 301`);
  // An archive that goes because it has no posts left does not count as a lost URL.
  await result
    .write({ "content/posts/a.md": md({ date: "2025-01-01" }) })
    .build({ strict: true, frozen: true });
});

test("a URL that goes away is reported once, and fails a frozen build until it is locked", async () => {
  const result = await built({ "content/a.md": md(), "content/b.md": md() });
  result.write({ "content/a.md": null });
  expect(await result.errors({ frozen: true })).toMatchObject([
    { code: "lost-url", message: expect.stringContaining("/a/") },
  ]);
  expect(result.cli("lock").stderr).toContain("The URL /a/ is gone");
  expect((await result.build({ frozen: true })).warnings).toEqual([]);
  await result.write({ "content/b.md": null }).build();
  expect(result.warnings).toMatchObject([{ code: "lost-url" }]);
  expect((await result.build()).warnings).toEqual([]);
});

test("renumbered files keep their own guids", async () => {
  const [alpha, beta] = ["alpha", "beta"].map((slug) => md({ title: slug, slug }, slug));
  const result = await built({ "content/posts/1.md": alpha, "content/posts/2.md": beta });
  const before = guids(result);
  expect(new Set(before).size).toBe(2);
  await result
    .write({ "content/posts/1.md": null, "content/posts/2.md": alpha, "content/posts/3.md": beta })
    .build();
  expect([guids(result), result.warnings]).toEqual([before, []]);
});

test("a deleted post's URL keeps redirecting after the alias that rescued it is removed", async () => {
  const result = await built({ "content/a.md": "A", "content/b.md": "B" });
  await result
    .write({ "content/a.md": null, "content/b.md": md({ aliases: ["/a/"] }, "B") })
    .build({ strict: true });
  await result.write({ "content/b.md": "B" }).build();
  expect(redirectOf(result, "/a/")).toBe("/b/");
});

test("a URL that changes only in case gets a rule, and a warning that it has no page", async () => {
  const result = await built({ "content/a.md": md({ slug: "About" }) });
  await result.write({ "content/a.md": md({ slug: "about" }) }).build();
  expect(result.warnings).toMatchObject([{ code: "lost-url" }]);
  expect((await result.build()).page("/_redirects")).toContain("/About/ /about/ 301");
});

describe("permalinks.json", () => {
  test("is written only by lock and by a plain build", () => {
    const result = site({ "content/a.md": md() });
    for (const args of ["build --drafts", "build --future", "build --frozen", "check"])
      expect(result.cli(...args.split(" ")).status, args).toBe(0);
    expect(fs.existsSync(result.path("permalinks.json"))).toBe(false);
    expect(cli(result.root, ["build", "--strict"], { CI: "true" })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("is behind"),
    });
    expect(cli(result.root, ["build"], { CI: "true" }).stdout).not.toContain("is behind");
    expect(result.source("permalinks.json")).toMatch(
      /^\{\n {2}"version": 2,\n {2}"entries": \[\n {4}\{"url":"\/a\/".*\}\n {2}\]\n\}\n$/,
    );
  });

  test("in version 1 opens, even with repeated entries from a merge", async () => {
    const entry = (url) => ({
      url,
      kind: "post",
      guid: "urn:uuid:1",
      source: "content/posts/a.md",
      hash: "0",
      former: ["/first/"],
    });
    const result = await built({
      "permalinks.json": JSON.stringify({ version: 1, entries: [entry("/ours/"), entry("/theirs/")] }),
      "content/posts/a.md": md(),
    });
    expect(["/first/", "/ours/", "/theirs/"].map((path) => redirectOf(result, path))).toEqual([
      "/a/",
      "/a/",
      "/a/",
    ]);
    expect(guids(result)).toEqual(["urn:uuid:1"]);
  });

  test.each([
    ["", /damaged/],
    ['{ "version": 1, "entries": [', /damaged/],
    ["[]", /damaged/],
    ['{ "version": 1, "entries": [{ "url": "/../x/", "kind": "post", "guid": "a" }] }', /damaged/],
    ["{\n<<<<<<< ours\n=======\n>>>>>>> theirs\n}", /merge conflict/],
    ['{ "version": 3 }', /newer/],
  ])("as %j is an error, and is left alone", async (text, message) => {
    const result = site({ "permalinks.json": text, "content/a.md": md() });
    expect(await result.errors()).toMatchObject([
      { file: "permalinks.json", message: expect.stringMatching(message) },
    ]);
    expect([result.cli("lock").status, result.source("permalinks.json")]).toEqual([1, text]);
  });
});

test("every URL that was published leads to its post while that post is published", async () => {
  let redirects = 0;
  const property = fc.asyncProperty(fc.array(edit, { minLength: 8, maxLength: 12 }), async (steps) => {
    const result = site({});
    const author = new EditedSite(result);
    const owners = new Map();
    for (const step of [{ kind: "static", choice: 0 }, ...steps]) {
      // While a post is a draft nothing records it, so a change of both its name and its body loses it.
      if (step.kind === "rename" && author.posts.get(step.slot)?.draft) continue;
      if (step.kind === "moveFolder" && [...author.posts.values()].some(({ draft }) => draft)) continue;
      author.apply(step);
      await result.build();
      const live = new Map((await result.load()).posts.map(({ title, url }) => [title, url]));
      for (const [title, url] of live) owners.set(url, title);
      for (const [url, title] of owners) {
        if (!live.has(title) || live.get(title) === url) continue;
        expect(redirectOf(result, url), `${url} of ${title}`).toBe(live.get(title));
        redirects++;
      }
    }
  });
  await fc.assert(property, { seed: 8, numRuns: 8, endOnFailure: true });
  expect(redirects).toBeGreaterThan(20);
});

test("a long permalinks.json has a line for each post, and is written only when any part of it differs", async () => {
  const posts = Array.from({ length: 600 }, (_, index) => [`content/posts/p${index}.md`, md({}, `${index}`)]);
  const result = await built({ "site.config.ts": config(), ...Object.fromEntries(posts) });
  const text = result.source("permalinks.json");
  const lines = text.split("\n").filter((line) => line.includes('"kind":"post"'));
  expect(lines).toHaveLength(600);
  expect(JSON.parse(text).entries.filter(({ kind }) => kind === "post")).toHaveLength(600);

  const { ino } = fs.statSync(result.path("permalinks.json"));
  await result.build();
  expect(fs.statSync(result.path("permalinks.json")).ino).toBe(ino);

  for (const altered of [`${text}\n`, text.trimEnd(), text.replace(lines[590], ` ${lines[590]}`)]) {
    await result.write({ "permalinks.json": altered }).build();
    expect(result.source("permalinks.json")).toBe(text);
  }
});
