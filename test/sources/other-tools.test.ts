import { expect, test } from "vitest";
import { built, config, md, site } from "../helpers/site.ts";

test("a dated index.md stands for its folder, and gives the date", async () => {
  const result = await built({
    "site.config.ts": config({ permalink: "/%year%/%postname%/", languages: { en: {}, de: {} } }),
    "content/posts/oars/2024-03-01-index.md": "",
    "content/posts/oars/2024-03-01-index.de.md": "",
    "content/posts/oars/plan.pdf": "",
    "content/posts/2020-01-01-nets/2023-05-01-index.md": "",
    "content/posts/2022-01-01-index.md": "",
  });
  const urls = ["/2024/oars/", "/de/2024/oars/", "/2024/oars/plan.pdf", "/2023/nets/", "/2022/index/"];
  expect(urls.filter((url) => !result.has(url))).toEqual([]);

  expect(result.cli("move", "posts/oars/2024-03-01-index.md", "posts/sculls/index.md").status).toBe(0);
  await result.build();
  expect(result.has("/2024/sculls/plan.pdf")).toBe(true);
});

test("a dated index.md in a type's or a year's folder is an ordinary post", async () => {
  const result = await built({
    "site.config.ts": config({ postTypes: { book: { hasArchive: true } } }),
    "content/books/2024-03-01-index.md": "",
    "content/books/tide.md": "",
    "content/posts/2024/2024-04-01-index.md": "",
  });
  expect(["/book/index/", "/index/"].filter((url) => !result.has(url))).toEqual([]);

  expect(result.cli("move", "books/2024-03-01-index.md", "books/old/").status).toBe(0);
  await result.build();
  expect(Object.keys(await result.urls())).toContain("books/tide.md");
});

test("an undeclared description is the default for seo.description, and stays a field", async () => {
  const { posts } = await site({
    "site.config.ts": config({ postTypes: { book: { fields: { description: "text" } } } }),
    "content/a.md": md({ Description: "Own" }, "Body"),
    "content/b.md": md({ description: "Own", seo: { description: "Block" } }, "Body"),
    "content/c.md": md({ description: "Own", seo: { title: "C" } }, "Body"),
    "content/d.md": md({ description: ["Own"] }, "Body"),
    "content/books/e.md": md({ description: "Own" }, "Body"),
  }).load();
  expect(Object.fromEntries(posts.map(({ slug, seo }) => [slug, seo.description]))).toEqual({
    a: "Own",
    b: "Block",
    c: "Own",
    d: "Body",
    e: "Body",
  });
  expect(posts.find(({ slug }) => slug === "c").fields.description).toBe("Own");
});

test("Jekyll's templates and the leftovers of Windows and macOS are not published", async () => {
  const result = await built(
    {
      "content/a/index.md": "",
      "content/a/p.svg:Zone.Identifier": "",
      "content/a/p.svg\uf03aZone.Identifier": "",
      "content/a/__MACOSX/b.md": "",
      "content/_layouts/post.html": "---\nlayout: default\n---\n{{ content }}",
      "content/_includes/note.md": "Note",
      "content/_notes/kept.md": "",
      "static/q.svg:Zone.Identifier": "",
    },
    { strict: true },
  );
  expect(await result.urls()).toEqual({ "a/index.md": "/a/", "_notes/kept.md": "/kept/" });
  expect(Object.keys(result.output()).filter((name) => name.includes("Zone"))).toEqual([]);
});

test("%folder% is the path of the folder that holds a post", async () => {
  const permalink = "/%folder%/%postname%/";
  const result = await built({
    "site.config.ts": config({
      permalink,
      languages: { en: {}, de: {} },
      postTypes: { page: { permalink } },
    }),
    "content/posts/Old Boats/oars.md": "",
    "content/de/posts/Old Boats/oars.md": "",
    "content/posts/v1.2/nets/index.md": "",
    "content/about.md": "",
    "content/docs/_index.md": "",
    "content/docs/install.md": "",
    "content/team.md": md({ parent: "about" }),
  });
  const urls = [
    ...["/posts/old-boats/oars/", "/de/posts/old-boats/oars/", "/posts/v1.2/nets/"],
    ...["/about/", "/docs/", "/docs/install/", "/about/team/"],
  ];
  expect(urls.filter((url) => !result.has(url))).toEqual([]);
  expect((await result.urls())["about.md"]).toBe("/about/");
});

test.each([
  ['rewriteTags: { folder: () => "own" }', {}],
  ['taxonomies: { folder: { postTypes: ["post"] } }', { folder: "Own" }],
  ['postTypes: { folder: {}, post: { parent: "folder" } }', { parent: "own" }],
])("%%folder%% keeps its meaning with %s", async (options, keys) => {
  const urls = await site({
    "site.config.ts": `export default { title: "T", permalink: "/%folder%/%postname%/", ${options} };`,
    "content/posts/a.md": md(keys),
    "content/folders/own.md": "",
  }).urls();
  expect(urls["posts/a.md"]).toBe("/own/a/");
});

test.each([
  ["net", ".NET", 1],
  [".NET", "net", 1],
  ["18", "18+", 1],
  ["net-core", ".NET Core", 0],
  ["yahoo", "Yahoo!", 0],
])("the categories %s and %s give %i warnings", async (first, second, count) => {
  const { warnings } = await built({
    "content/posts/a.md": md({ category: first }),
    "content/posts/b.md": md({ category: second }),
  });
  expect(warnings.map(({ code }) => code)).toEqual(Array(count).fill("merged-terms"));
});

test("posts and attachments are kept in folders that only share a name with Jekyll's", async () => {
  const result = await built(
    {
      "site.config.ts": config({ postTypes: { plugin: {} } }),
      "content/_plugins/seo.md": "",
      "content/blog/_layouts/post.html": "{{ content }}",
      "content/blog/_site/index.html": "Built",
      "content/docs/_site/map.md": "",
      "content/oars/index.md": "[Plan](_includes/plan.pdf)",
      "content/oars/_includes/plan.pdf": "",
    },
    { strict: true },
  );
  expect(await result.urls()).toEqual({
    "_plugins/seo.md": "/plugin/seo/",
    "docs/_site/map.md": "/map/",
    "oars/index.md": "/oars/",
  });
  expect(result.has("/oars/_includes/plan.pdf")).toBe(true);
});
