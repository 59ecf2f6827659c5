import { expect, test } from "vitest";
import { built, config, md } from "../helpers/site.ts";

const postTypes = {
  boat: {
    restBase: "boats",
    fields: { length: "number", launched: "date", twin: { type: "reference", to: "boat" }, _cost: "number" },
  },
  order: { public: false },
  quiet: { showInRest: false },
};
const files = {
  "site.config.ts": config({ api: true, timezone: "Europe/Vienna", postsPerPage: 1, postTypes }),
  "content/posts/a.md": md(
    { id: 7, title: "Salt & <pepper>", date: "2024-03-01 09:00", category: "Town > Quay", author: "Ann" },
    "[B](b.md)",
  ),
  "content/posts/b.md": md({ date: "2024-02-01" }),
  "content/posts/hush.md": md({ draft: true, tags: ["hush"] }),
  "content/boats/skiff.md": md({
    id: 20,
    length: 4,
    launched: "2020-05-05",
    twin: "wreck",
    _cost: 4321,
    undeclared: "hush",
  }),
  "content/boats/wreck.md": md({ status: "private" }),
  "content/orders/hush.md": md(),
  "content/quiets/q.md": md(),
};

test("the API has paged collections and single items, with WordPress's names", async () => {
  const result = await built(files);
  const get = (path) => result.json(`/wp-json/wp/v2/${path}/index.json`);
  const [quay] = get("categories");
  expect(get("posts")).toEqual([get("posts/7")]);
  expect(get("posts/7")).toMatchObject({
    id: 7,
    date: "2024-03-01T09:00:00",
    date_gmt: "2024-03-01T08:00:00",
    slug: "a",
    status: "publish",
    type: "post",
    link: "https://example.com/a/",
    title: { rendered: "Salt &amp; &lt;pepper&gt;" },
    content: { rendered: '<p><a href="https://example.com/b/">B</a></p>\n' },
    author: get("users")[0].id,
    categories: [quay.id],
    tags: [],
  });
  expect(get("posts/page/2")).toMatchObject([{ slug: "b" }]);
  expect(get(`categories/${quay.parent}`)).toMatchObject({
    name: "Town",
    taxonomy: "category",
    count: 1,
    parent: 0,
  });
  expect(result.json("/wp-json/index.json").routes["/wp/v2/posts"]).toMatchObject({
    total: 2,
    total_pages: 2,
  });
});

test("the API holds only declared, public fields of published posts", async () => {
  const result = await built(files);
  expect(result.json("/wp-json/wp/v2/boats/20/index.json").meta).toEqual({
    length: 4,
    launched: "2020-05-05T00:00:00",
    twin: null,
  });
  const api = Object.entries(result.output()).filter(([name]) => name.startsWith("wp-json"));
  expect(JSON.stringify(api)).not.toMatch(/hush|wreck|_cost|quiet/i);
});

test("a post with no id keeps its derived one when it moves", async () => {
  const result = await built(files);
  const [before] = result.json("/wp-json/wp/v2/posts/page/2/index.json");
  await result.write({ "content/posts/b.md": md({ date: "2024-02-01", slug: "moved" }) }).build();
  expect(result.json(`/wp-json/wp/v2/posts/${before.id}/index.json`).slug).toBe("moved");
});

test("a taxonomy never takes the place of one of WordPress's fields, and URLs in fields are absolute", async () => {
  const result = await built({
    "site.config.ts": config({
      url: "https://example.com/x/",
      api: true,
      postTypes: { post: { fields: { link: "url", note: "markdown" } } },
      taxonomies: { content: { postTypes: ["post"] } },
    }),
    "content/posts/a.md": md({ id: 1, content: "Sea", link: "/a/", note: "[a](/a/)" }, "Body"),
  });
  expect(result.json("/wp-json/wp/v2/posts/1/index.json")).toMatchObject({
    content: { rendered: "<p>Body</p>\n" },
    content_terms: [expect.any(Number)],
    meta: { link: "https://example.com/x/a/", note: '<p><a href="https://example.com/x/a/">a</a></p>\n' },
  });
});
