import { describe, expect, test } from "vitest";
import { built, config, md } from "../helpers/site.ts";

const CI = { frozen: true, strict: true };
const TIDES = { title: "Secret tides", date: "2020-03-01", tags: ["Moonlore"], categories: ["Sea > Deep"] };
const tides = (keys = {}) => md({ ...TIDES, ...keys }, "High water");
const everything = (site) => Object.values(site.output()).join("\n");

describe("a withdrawn post", () => {
  const LINKS = [
    "[a](tides.md) [b](/tides/) [c](/old-tides/) [d](../tides/) [e](/tides/chart.pdf) [f](/tag/moonlore/)",
    "[g](/category/sea/) [h](/2020/03/) [i](/tag/moonlore/feed/) [[tides|j]] [[moonlore|k]]",
  ].join(" ");
  const menus = {
    main: [
      { post: "tides", children: [{ post: "other" }] },
      { label: "Topics", children: [{ term: "moonlore" }, { url: "/category/sea/" }, { url: "/tides/" }] },
    ],
  };
  const options = {
    url: "https://example.com/x/",
    permalink: "/%postname%/",
    dateArchives: true,
    markdown: { wikilinks: true },
  };
  const start = () =>
    built({
      "site.config.ts": config(options),
      "content/posts/tides.md": tides({ slug: "old-tides" }),
      "content/posts/tides/chart.pdf": "chart",
      "content/posts/other.md": md({ title: "Other", date: "2021-01-01" }, LINKS),
    });

  test.each([
    [{ status: "trash" }],
    [{ status: "Private" }],
    [{ status: "pending" }],
    [{ draft: true }],
    [{ published: "no" }],
    [{ password: "x" }],
    [{ date: "2999-01-01" }],
  ])("with %j fails no build, leaks nothing, and comes back whole", async (keys) => {
    const site = await start();
    await site
      .write({ "site.config.ts": config({ ...options, menus }), "content/posts/tides.md": tides() })
      .build({ strict: true });
    const [before, recorded] = [site.output(), site.source("permalinks.json")];

    await site.write({ "content/posts/tides.md": tides(keys) }).build(CI);
    expect(site.result.permalinksWereBehind).toBe(false);
    expect(everything(site)).not.toMatch(/tides|moonlore|category\/sea|2020\/03|Topics/i);
    expect(site.page("/")).toMatch(/<nav[^>]*>.*?href="\/x\/other\/"/s);

    await site.build({ strict: true });
    await site.write({ "content/posts/tides.md": tides() }).build({ strict: true });
    expect(site.output()).toEqual(before);
    expect(site.source("permalinks.json")).toBe(recorded);
  });

  test("may have moved into _drafts/", async () => {
    const site = await built({ "content/posts/tides.md": tides() });
    site.move("content/posts/tides.md", "content/_drafts/tides.md");
    expect((await site.build(CI)).warnings).toEqual([]);
  });

  test("keeps its guid from a published copy", async () => {
    const site = await built({ "content/posts/tides.md": tides() });
    const [guid] = site.page("/feed/index.xml").match(/urn:uuid:[\w-]+/);
    const copy = { "content/posts/copy.md": tides({ title: "Copy" }) };
    await site.write({ ...copy, "content/posts/tides.md": tides({ draft: true }) }).build();
    expect(site.page("/feed/index.xml")).not.toContain(guid);
    await site.write({ "content/posts/copy.md": null, "content/posts/tides.md": tides() }).build();
    expect(site.page("/feed/index.xml")).toContain(guid);
  });

  test("takes its descendants and translations along, and may be the front page", async () => {
    const site = await built({
      "site.config.ts": config({
        languages: { en: {}, de: {} },
        frontPage: "docs",
        postsPage: "news",
        menus: { main: [{ post: "guide" }, { url: "/docs/guide/" }, { archive: "post" }] },
      }),
      "content/docs.md": md({ title: "Secret" }),
      "content/docs.de.md": md({ title: "Secret de" }),
      "content/docs/guide.md": md({ title: "Secret guide" }),
      "content/docs/guide.de.md": md({ title: "Secret guide de" }),
      "content/news.md": md({ title: "News" }),
      "content/about.md": md({ title: "About" }, "[x](docs/guide.md)"),
      "content/about.de.md": md({ title: "Über" }, "[x](docs/guide.md) [y](/docs/guide/)"),
    });
    await site.write({ "content/docs.md": md({ title: "Secret", draft: true }) }).build(CI);
    expect(everything(site)).not.toMatch(/Secret|guide/);
    expect(new Set(site.warnings.map(({ code }) => code))).toEqual(
      new Set(["held-back", "special-page", "menu", "unpublished-link"]),
    );
    expect(site.cli("check")).toMatchObject({ status: 0, stderr: expect.stringContaining("held back") });

    const drafts = { "content/docs.md": md({ title: "Secret" }), "content/news.md": md({ draft: true }) };
    await site.write(drafts).build(CI);
    expect(site.has("/news/")).toBe(false);
  });

  test("may be a row, a required reference, and a part of another post's URL", async () => {
    const site = await built({
      "site.config.ts": `export default { title: "T", url: "https://example.com/",
        rewriteTags: { place: (post) => post.fields.venue.slug },
        postTypes: {
          venue: { from: "data/venues.csv" },
          talk: { fields: { venue: { type: "reference", to: "venue", required: true } } },
          gig: { permalink: "/at/%place%/%postname%/", fields: { venue: { type: "reference", to: "venue" } } },
        } };`,
      "data/venues.csv": "title,status\nCellar,publish\n",
      "content/talk/a.md": md({ title: "A", venue: "cellar" }),
      "content/gig/b.md": md({ title: "B", venue: "cellar" }),
    });
    expect(site.has("/at/cellar/b/")).toBe(true);
    await site.write({ "data/venues.csv": "title,status\nCellar,draft\n" }).build(CI);
    expect(everything(site)).not.toMatch(/cellar/i);
    expect(site.has("/talk/a/")).toBe(true);
  });
});

describe("a term", () => {
  test("whose file is withdrawn leaves its children at the top level", async () => {
    const site = await built({
      "site.config.ts": config({ menus: { main: [{ term: "fiction" }] } }),
      "content/categories/fiction.md": md({ taxonomy: "category", title: "Fiction" }),
      "content/categories/crime.md": md({ taxonomy: "category", title: "Crime", parent: "fiction" }),
      "content/posts/a.md": md({ categories: ["Crime"] }, "[x](../categories/fiction.md)"),
    });
    await site
      .write({ "content/categories/fiction.md": md({ taxonomy: "category", title: "Fiction", draft: true }) })
      .build(CI);
    expect([site.has("/category/fiction/"), site.has("/category/crime/")]).toEqual([false, true]);
  });

  test("may have a parent that only a withdrawn post named", async () => {
    const site = await built({
      "content/categories/crime.md": md({ taxonomy: "category", title: "Crime", parent: "Sea" }),
      "content/posts/a.md": md({ categories: ["Crime"] }),
      "content/posts/tides.md": tides(),
    });
    await site.write({ "content/posts/tides.md": tides({ draft: true }) }).build(CI);
    expect(site.has("/category/crime/")).toBe(true);
  });
});

describe("a build still fails", () => {
  const codes = async (site) => [...new Set((await site.errors(CI)).map(({ code }) => code))];

  test("for a deleted file, even beside a draft copy", async () => {
    const site = await built({ "content/posts/tides.md": tides() });
    site.write({ "content/posts/tides.md": null, "content/posts/b.md": tides({ title: "B", draft: true }) });
    expect(await codes(site)).toEqual(["lost-url"]);
  });

  test("for a deleted child of a withdrawn page", async () => {
    const site = await built({ "content/a.md": md(), "content/a/b.md": md({}, "B") });
    site.write({ "content/a.md": md({ status: "trash" }), "content/a/b.md": null });
    expect(await site.errors(CI)).toMatchObject([{ message: expect.stringContaining("/a/b/") }]);
  });

  test("for a term that was taken off its last post, although a new draft has it", async () => {
    const site = await built({ "content/posts/tides.md": tides() });
    site.write({
      "content/posts/tides.md": tides({ tags: [] }),
      "content/posts/b.md": md({ draft: true, tags: ["Moonlore"] }),
    });
    expect(await codes(site)).toEqual(["lost-url"]);
  });

  test("for a link or a menu item to a draft that was never published, and for a dead link", async () => {
    const site = await built({ "content/a.md": md(), "content/new.md": md({ draft: true }) });
    site.write({ "content/a.md": md({ status: "trash" }) });
    for (const href of ["new.md", "/a/typo/"])
      await expect(site.write({ "content/b.md": md({}, `[x](${href})`) }).build(CI)).rejects.toThrow(href);
    site.write({ "content/b.md": null, "site.config.ts": config({ menus: { main: [{ post: "new" }] } }) });
    expect(await codes(site)).toEqual(["menu"]);
  });
});
