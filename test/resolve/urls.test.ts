import { describe, expect, test } from "vitest";
import { built, config, LIBRARY_TYPES, md, site, TITLES } from "../helpers/site.ts";

describe("permalinks", () => {
  test("run across three types, with parents from keys or from folders", async () => {
    const urls = await site({
      "site.config.ts": config({ postTypes: LIBRARY_TYPES }),
      "content/authors/ann.md": md(),
      "content/books/tide.md": md({ parent: "ann" }),
      "content/chapters/one.md": md({ parent: "tide" }),
      "content/authors/bo/index.md": md(),
      "content/authors/bo/books/tide2.md": md(),
      "content/authors/bo/books/tide2/two.md": md({ type: "chapters" }),
      "content/chapters/three.md": md({ parent: "bo/tide2" }),
    }).urls();
    expect(urls).toMatchObject({
      "chapters/one.md": "/authors/ann/tide/one/",
      "authors/bo/books/tide2/two.md": "/authors/bo/tide2/two/",
      "chapters/three.md": "/authors/bo/tide2/three/",
    });
  });

  test("put a custom type beside pages, and a study under its university", async () => {
    const postTypes = {
      boat: { permalink: "/%postname%/" },
      uni: {},
      study: { parent: "uni", hierarchical: true, rewrite: { slug: "studies" } },
    };
    const urls = await site({
      "site.config.ts": config({ postTypes }),
      "content/about.md": md(),
      "content/boats/skiff.md": md(),
      "content/unis/north.md": md(),
      "content/studies/law.md": md({ parent: "north" }),
      "content/studies/sea.md": md({ parent: "north/law" }),
    }).urls();
    expect(Object.values(urls).sort()).toEqual([
      "/about/",
      "/skiff/",
      "/studies/north/law/",
      "/studies/north/law/sea/",
      "/uni/north/",
    ]);
  });

  test("fill every tag, the site's own too", async () => {
    const urls = await site({
      "site.config.ts": `export default {
        permalink: "/%year%/%monthnum%/%day%/%hour%-%minute%-%second%/%post_id%/%category%/%tag%/%author%/%season%/%postname%.html",
        rewriteTags: { season: (post) => (post.date.getUTCMonth() < 2 ? "Deep Winter" : "spring") },
      };`,
      "content/posts/a.md": md({
        id: 7,
        date: "2024-01-02 03:04:05",
        category: "Town > Quay",
        tags: ["z", "a"],
        author: "Ann Lee",
      }),
    }).urls();
    expect(urls["posts/a.md"]).toBe("/2024/01/02/03-04-05/7/town/quay/z/ann-lee/deep-winter/a.html");
  });

  test("do not repeat an ancestor that a tag has placed", async () => {
    const postTypes = {
      uni: {},
      study: { parent: "uni", hierarchical: true, permalink: "/at/%uni%/study/%postname%/" },
    };
    const urls = await site({
      "site.config.ts": config({ postTypes }),
      "content/unis/north.md": md(),
      "content/studies/law.md": md({ parent: "north" }),
    }).urls();
    expect(urls["studies/law.md"]).toBe("/at/north/study/law/");
  });

  test("keep a written slug, and follow a fixed permalink or Hugo's url", async () => {
    const urls = await site({
      "content/a.md": md({ slug: "2.13.0" }),
      "content/b.md": md({ slug: "Not Safe?" }),
      "content/c.md": md({ permalink: "/x/y" }),
      "content/d.md": md({ url: "/z.html" }),
      "content/e.md": md({ url: "https://example.org/" }),
    }).urls();
    expect(Object.values(urls)).toEqual(["/2.13.0/", "/not-safe/", "/x/y/", "/z.html", "/e/"]);
  });

  test("order date archives as the posts' structure does", async () => {
    const result = await built({
      "site.config.ts": config({ permalink: "/%day%/%monthnum%/%year%/%postname%/" }),
      "content/posts/2024-03-09-a.md": md(),
    });
    expect(["/2024/", "/03/2024/", "/09/03/2024/"].map((path) => result.has(path))).toEqual([
      true,
      true,
      true,
    ]);
  });
});

describe("statuses", () => {
  const files = {
    "content/posts/live.md": md({ date: "2020-01-01" }),
    "content/posts/due.md": md({ date: "2020-01-02", status: "future" }),
    "content/posts/later.md": md({ date: "2999-01-01" }),
    "content/posts/draft.md": md({ draft: true }),
    "content/posts/unpublished.md": md({ published: false }),
    "content/posts/pending.md": md({ status: "pending" }),
    "content/_drafts/jekyll.md": md(),
    "content/posts/hugo.md": md({ date: "2020-01-01", publishDate: "3999-01-01" }),
    "content/posts/private.md": md({ status: "private" }),
    "content/posts/trash.md": md({ status: "trash" }),
    "content/posts/secret.md": md({ password: "x" }),
  };
  const slugs = async (options) => (await site(files).load(options)).posts.map(({ slug }) => slug).sort();

  test("decide what is published", async () => {
    expect(await slugs()).toEqual(["due", "live"]);
    expect(await slugs({ future: true })).toEqual(["due", "hugo", "later", "live"]);
    expect(await slugs({ now: new Date("3000-01-01") })).toEqual(["due", "later", "live"]);
    expect(await slugs({ drafts: true })).toEqual([
      "draft",
      "due",
      "jekyll",
      "live",
      "pending",
      "unpublished",
    ]);
  });

  test("hold back the children of an unpublished post", async () => {
    const result = await built({ "content/docs/index.md": md({ draft: true }), "content/docs/a.md": md() });
    expect(result.has("/docs/a/")).toBe(false);
    expect(result.warnings).toMatchObject([{ code: "held-back", file: "content/docs/a.md" }]);
  });
});

describe("index files", () => {
  test("make the front page, the posts page and an archive's introduction", async () => {
    const result = await built({
      "site.config.ts": config({ postTypes: { boat: { hasArchive: true } } }),
      "templates/index.eta":
        "<%= it.route.kind %> <%= it.route.title %> <%~ it.route.content %><%= it.posts?.length %>",
      "content/index.md": md({ title: "Welcome" }),
      "content/about.md": md(),
      "content/posts/index.md": md({ title: "News" }, "Latest."),
      "content/posts/a.md": md(),
      "content/boats/_index.md": md({ title: "The fleet" }, "Afloat."),
    });
    expect(result.page("/")).toBe("front Welcome ");
    expect(result.page("/about/")).toBe("page About ");
    expect(result.page("/posts/")).toBe("home News <p>Latest.</p>\n1");
    expect(result.page("/boat/")).toBe("type-archive The fleet <p>Afloat.</p>\n0");
  });
});

describe("lists", () => {
  test("follow a type's orderBy and postsPerPage, and homeTypes", async () => {
    const result = await built({
      "site.config.ts": config({
        homeTypes: ["post", "boat"],
        postTypes: { boat: { hasArchive: true, orderBy: "title", postsPerPage: 2 } },
      }),
      "templates/index.eta": TITLES,
      "content/boats/2024-01-01-b.md": md({ title: "Boat 10" }),
      "content/boats/2024-01-02-a.md": md({ title: "boat 2" }),
      "content/boats/c.md": md({ title: "Ark" }),
      "content/posts/2024-01-03-p.md": md({ title: "Post" }),
    });
    expect([result.page("/boat/"), result.page("/boat/page/2/")]).toEqual(["Ark,boat 2", "Boat 10"]);
    expect(result.page("/")).toBe("Post,boat 2,Boat 10,Ark");
    expect(result.page("/2024/01/")).toBe("Post,boat 2,Boat 10");
  });
});

describe("a site under a sub-path", () => {
  test("has it in every link, and in no output path", async () => {
    const result = await built({
      "site.config.ts": config({ url: "https://example.com/blog" }),
      "content/posts/2024-01-01-café.md": md(
        { slug: "café" },
        "[About](/about/), [again](../about.md#top) ![](/a.txt)",
      ),
      "content/about.md": md(),
      "static/a.txt": "a",
    });
    const page = result.page("/café/");
    expect(page).toContain('<a href="/blog/about/">About</a>, <a href="/blog/about/#top">again</a>');
    expect(page).toContain('<link rel="canonical" href="https://example.com/blog/caf%C3%A9/">');
    expect(page).not.toMatch(/(href|src)="\/(?!blog\/)/);
    expect(result.page("/feed/index.xml")).toContain("href=&quot;https://example.com/blog/about/&quot;");
    expect(result.page("/sitemap.xml")).toContain("<loc>https://example.com/blog/about/</loc>");
    expect(result.page("/robots.txt")).toContain("Sitemap: https://example.com/blog/sitemap.xml");
    expect(result.page("/a.txt")).toBe("a");
    expect(result.cli("check").stderr).toBe("");
  });
});

describe("feeds, the sitemap, robots.txt and the 404 page", () => {
  test("are left out, with a warning, where the site has no url", async () => {
    const result = await built({ "site.config.ts": null, "content/posts/a.md": md() });
    expect(result.warnings).toMatchObject([{ code: "no-url" }]);
    expect(["/feed/index.xml", "/sitemap.xml", "/404.html"].map((path) => result.has(path))).toEqual([
      false,
      false,
      true,
    ]);
    expect(result.page("/a/")).not.toContain("canonical");
  });

  test("are replaced by the site's own files", async () => {
    const result = await built({
      "static/robots.txt": "mine",
      "content/404.md": md({ title: "Lost", permalink: "/404.html" }),
    });
    expect(result.page("/robots.txt")).toBe("mine");
    expect(result.page("/404.html")).toContain("<h1>Lost</h1>");
    expect(result.page("/sitemap.xml")).not.toContain("404");
  });

  test("split the sitemap past 50,000 URLs", async () => {
    const endpoints = Array.from({ length: 500 }, (_, index) => `view-${index}`);
    const pages = Object.fromEntries(
      Array.from({ length: 100 }, (_, index) => [`content/p${index}.md`, md()]),
    );
    const big = site({ "site.config.ts": config({ postTypes: { page: { endpoints } } }), ...pages });
    const { Project } = await import("../../src/site/project.ts");
    const { resolveProject } = await import("../../src/site/outcome.ts");
    const { plan, renderer } = await resolveProject(new Project(big.root, { cache: "off" }));
    const text = async (path) => (await renderer.render(plan.routes.get(path))).output;
    expect((await text("/sitemap.xml")).match(/(?<=<loc>)[^<]+/g)).toEqual([
      "https://example.com/sitemap-1.xml",
      "https://example.com/sitemap-2.xml",
    ]);
    const parts = await Promise.all(["/sitemap-1.xml", "/sitemap-2.xml"].map(text));
    expect(parts.map((part) => part.split("<url>").length - 1)).toEqual([50_000, 101]);
  });
});
