import { expect, test } from "vitest";
import { built, md } from "../helpers/site.ts";

const CONFIG = `export default {
  url: "https://example.com/",
  params: {
    n: 0, nested: { n: 0, list: [2, 1] }, date: new Date(0), map: new Map([["a", { n: 0 }]]), set: new Set(),
    url: new URL("https://example.com/"), frozen: Object.freeze({ list: [] }),
    rows: Array.from({ length: 1500 }, (_, n) => ({ n, tags: [] })),
  },
  menus: { main: [{ label: "Home", url: "/" }] },
  postTypes: { note: { fields: { size: { type: "select", options: ["s", "m"] }, day: "date" } } },
  plugins: [{
    name: "p",
    load: () => [{ type: "note", title: "N", date: "2024-01-01", day: "2024-01-02", content: "## H", extra: { list: [1] }, when: new Date(0) }],
    routes() {
      const data = { n: 0 };
      return ["/x/", "/y/", "/z/"].map((path) => ({ path, template: "probe", data }));
    },
  }],
};`;

/** Each entry changes something that pages share, and gives what the page then sees. */
const CHANGES = {
  "++it.site.params.n": 1,
  "++it.site.params.nested.n": 1,
  "it.site.params.nested.list.push(3)": 3,
  "(it.site.params.nested.list.sort(), it.site.params.nested.list.join())": "1,2,3",
  "it.site.params.date.setTime(it.site.params.date.getTime() + 1)": 1,
  '++it.site.params.map.get("a").n': 1,
  "it.site.params.set.add({}).size": 1,
  '(it.site.params.url.pathname += "a")': "/a",
  "it.site.params.frozen.list.push(1)": 1,
  "it.site.params.rows.reverse()[0].n": 1499,
  "it.site.params.rows[0].n++": 1499,
  "it.site.params.rows[0].tags.push(1)": 1,
  "structuredClone(it.site.params.rows).length": 1500,
  "++it.route.data.n": 1,
  "it.site.menus.main.push(1)": 2,
  '(it.words.home += "!")': "Home!",
  '(it.site.postTypes.note.labels.name += "!")': "Notes!",
  "it.site.postTypes.note.orderBy.push(1)": 2,
  "it.site.postTypes.note.fields.size.options.push(1)": 3,
  "it.site.taxonomies.tag.postTypes.push(1)": 2,
  "(it.site.postTypes.n = (it.site.postTypes.n ?? 0) + 1)": 1,
  "it.site.data.d.list.push(1)": 2,
  "it.site.data.d.n++": 0,
  "typeof it.site.data.d.day + typeof it.site.data.t.day": "stringstring",
  'it.query({ type: "note" }).push(1)': 2,
  "(note.score = (note.score ?? 0) + 1, note.score)": 1,
  "++note.toc[0].level": 3,
  "note.fields.extra.list.push(1)": 2,
  "note.fields.day.setUTCFullYear(note.fields.day.getUTCFullYear() + 1)": Date.UTC(2025, 0, 2),
  "note.date.setUTCFullYear(note.date.getUTCFullYear() + 1)": Date.UTC(2025, 0, 1),
  "note.fields.when.setTime(note.fields.when.getTime() + 1)": 1,
};

test("what a template changes shows on no other page", async () => {
  const entries = Object.keys(CHANGES).map((change) => `[${JSON.stringify(change)}, ${change}]`);
  const result = await built({
    "site.config.ts": CONFIG,
    "data/d.yaml": "list: [1]\nn: 0\nday: 2024-01-01",
    "data/t.toml": "day = 2024-01-01",
    "templates/probe.eta": `<% const [note] = it.query({ type: "note" }) %><%~ JSON.stringify(Object.fromEntries([${entries}])) %>`,
  });
  for (const path of ["/x/", "/y/", "/z/"]) expect(result.json(path)).toEqual(CHANGES);
});

test("each page filter, body and plugin's file starts from what the hooks left", async () => {
  const result = await built({
    "site.config.ts": `export default { url: "https://example.com/", params: { n: 0 }, plugins: [{
      name: "p",
      routes({ site }) {
        const { params } = site;
        params.n = 10;
        for (const post of site.posts) post.marks = [];
        const render = () => {
          params.n++;
          return [++site.params.n, site.posts[0].marks.push(1), (site.routes[0].path += "!")].join();
        };
        return [{ path: "/1.txt", render }, { path: "/2.txt", render }];
      },
      async page(html, { site }) {
        site.params.n++;
        await new Promise((resolve) => setImmediate(resolve));
        return html + "|" + site.params.n;
      },
    }] };`,
    "content/a.md": md({}, "[count]"),
    "content/b.md": md({}, "[count]"),
    "templates/shortcodes/count.eta": "<%= ++it.site.params.n %>",
    "templates/page.eta": "<%= ++it.site.params.n %>|<%= it.post.excerpt %>",
  });
  expect(["/a/", "/b/", "/1.txt", "/2.txt"].map((path) => result.page(path))).toEqual([
    "11|11|12",
    "11|11|12",
    "11,1,/!",
    "11,1,/!",
  ]);
});

test("a page that is rendered a second time for its repeated ids starts afresh", async () => {
  const result = await built({
    "site.config.ts": "export default { params: { n: 0 } };",
    "content/posts/2024-01-01-a.md": "A[^1]\n\n[^1]: Note",
    "content/posts/2024-01-02-b.md": "B[^1]\n\n[^1]: Note",
    "templates/home.eta": 'n=<%= ++it.site.params.n %> <%~ it.posts.map((post) => post.content).join("") %>',
  });
  expect(result.page("/")).toMatch(/^n=1 .*--2/s);
});

test("the JSON of a post and of a term has every property of its view", async () => {
  const result = await built({
    "site.config.ts": 'export default { postTypes: { post: { fields: { see: "reference" } } } };',
    "content/posts/2024-01-01-a.md": md({ title: "A", tags: ["T"] }),
    "content/posts/2024-01-02-b.md": md({ title: "B", see: "a" }, "[A](2024-01-01-a.md)"),
  });
  const [b, a] = (await result.load()).posts;
  const brief = { title: "B", slug: "b", url: b.url };
  expect(JSON.parse(JSON.stringify(a))).toMatchObject({
    linkedFrom: [brief],
    referenceGroups: [{ type: "post", label: "Posts", posts: [brief] }],
  });
  for (const view of [a, a.terms.tag[0]]) {
    const getters = [];
    for (let holder = view; holder !== Object.prototype; holder = Object.getPrototypeOf(holder))
      getters.push(
        ...Object.entries(Object.getOwnPropertyDescriptors(holder)).flatMap(([key, { get }]) =>
          get ? key : [],
        ),
      );
    expect(new Set(Object.keys(view.toJSON()))).toEqual(new Set(getters));
  }
});
