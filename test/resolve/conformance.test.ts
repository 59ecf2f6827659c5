import { describe, expect, test } from "vitest";
import { slugify } from "../../dist/index.js";
import { built, site } from "../helpers/site.ts";
import { filesOf, ourPath, queriesOf, RECORDED_SITES, readFixture } from "../helpers/wordpress.ts";

const PROBE = `<%~ JSON.stringify({
  kind: it.route.kind,
  templates: it.route.templates,
  post: it.post?.fields.key,
  page: it.pagination?.page,
  posts: it.posts?.map((post) => post.fields.key),
}) %>`;

describe.each(RECORDED_SITES)("the recorded site $name", (recorded) => {
  test("has WordPress's routes, lists, templates and feeds, and no others", async () => {
    const result = await built({ ...filesOf(recorded), "templates/index.eta": PROBE });
    for (const { path, ...expected } of recorded.routes)
      expect(result.json(ourPath(path)), path).toEqual(expected);

    for (const { path, posts } of recorded.feeds) {
      const links = [...result.page(`${ourPath(path)}index.xml`).matchAll(/<item>.*?<link>(.*?)</gs)];
      const keys = links.map(([, link]) => result.json(decodeURI(new URL(link).pathname)).post);
      expect(keys, path).toEqual(posts);
    }

    const { routes } = await result.load();
    const pages = routes.filter(({ template }) => template === "index").map(({ path }) => path);
    expect(pages.sort()).toEqual(recorded.routes.map(({ path }) => ourPath(path)).sort());
    expect(routes.filter(({ kind }) => kind === "feed")).toHaveLength(recorded.feeds.length);
  });
});

test("queries give WP_Query's answers", async () => {
  let compared = 0;
  for (const recorded of RECORDED_SITES.filter(({ queries }) => queries?.length)) {
    const loaded = await site(filesOf(recorded)).load();
    for (const { query, posts } of queriesOf(recorded)) {
      expect(
        loaded.query(query).map((post) => post.fields.key),
        JSON.stringify(query),
      ).toEqual(posts);
      compared++;
    }
  }
  expect(compared).toBe(52);
});

describe("slugify", () => {
  const { cases } = readFixture("slugs.json");

  test("equals sanitize_title when the title is plain text and the slug has only letters and digits", () => {
    const isPlainText = (title) => !/[<\p{Cc}]|&.*;|%[\da-f]{2}/iu.test(title);
    const isPlainSlug = (slug) => /^([a-z_-]|\p{Nd}|(?!\p{sc=Latin})\p{L})+$/u.test(slug);
    const binding = cases.filter(({ title, slug }) => isPlainText(title) && isPlainSlug(slug));
    expect(binding).toHaveLength(85);
    expect(binding.map(({ title }) => slugify(title))).toEqual(binding.map(({ slug }) => slug));
  });

  test("gives only letters with their marks, digits, - and _", () => {
    for (const { title } of cases) expect(slugify(title)).toMatch(/^[\p{L}\p{M}\p{Nd}_-]*$/u);
    expect(slugify("चाय की दुकान")).toBe("चाय-की-दुकान");
    expect(slugify("I <3 turnips 🧺")).toBe("i-3-turnips");
  });
});
