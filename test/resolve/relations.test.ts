import { describe, expect, test } from "vitest";
import { built, config, LIBRARY_TYPES, md, site, TITLES } from "../helpers/site.ts";

const bySlug = (items) => Object.fromEntries(items.map((item) => [item.slug, item]));
const slugs = (items) => items.map(({ slug }) => slug);

describe("references", () => {
  const postTypes = {
    book: {},
    note: { public: false },
    task: {
      fields: {
        main: { type: "reference", to: "book" },
        more: { type: "reference", to: ["book", "note"], list: true },
      },
    },
  };
  const files = {
    "site.config.ts": config({ postTypes }),
    "content/books/tide.md": md(),
    "content/books/hidden.md": md({ draft: true }),
    "content/notes/aside.md": md(),
    "content/tasks/2024-01-01-a.md": md({
      main: "tide",
      more: ["hidden", "../notes/aside.md", "books/tide.md"],
    }),
    "content/tasks/2024-01-02-b.md": md({ main: "hidden", more: "tide" }),
    "content/tasks/unset.md": md({ draft: true, main: "tide" }),
  };

  test("resolve to published posts, and fill referencedBy", async () => {
    const { a, b, tide, aside } = bySlug((await site(files).load()).posts);
    expect(a.fields.main).toBe(tide);
    expect(slugs(a.fields.more)).toEqual(["aside", "tide"]);
    expect(b.fields.main).toBeUndefined();
    expect([slugs(tide.referencedBy), slugs(aside.referencedBy)]).toEqual([["b", "a"], ["a"]]);
  });

  test("can be queried, as can a type with no pages", async () => {
    const loaded = await site(files).load();
    expect(slugs(loaded.query({ where: { main: bySlug(loaded.posts).tide } }))).toEqual(["a"]);
    expect(slugs(loaded.query({ where: { more: { contains: "aside" } } }))).toEqual(["a"]);
    expect(loaded.query({ type: "note" })).toMatchObject([{ slug: "aside", url: undefined }]);
    expect(slugs(loaded.query())).not.toContain("aside");
    expect(loaded.routes.filter(({ path }) => path.includes("aside"))).toEqual([]);
  });
});

test("children, ancestors, previous and next work across types", async () => {
  const { posts } = await site({
    "site.config.ts": config({ postTypes: LIBRARY_TYPES }),
    "content/authors/ann.md": md(),
    "content/books/2020-01-01-old.md": md({ parent: "ann" }),
    "content/books/2021-01-01-new.md": md({ parent: "ann" }),
    "content/books/undated.md": md({ parent: "ann" }),
    "content/chapters/z.md": md({ parent: "old", order: 1 }),
    "content/chapters/ten.md": md({ parent: "old", order: 2, title: "Part 10" }),
    "content/chapters/two.md": md({ parent: "old", order: 2, title: "Part 2" }),
    "content/chapters/other.md": md({ parent: "new" }),
  }).load();
  const { old, z, two, ten } = bySlug(posts);
  expect(slugs(old.children)).toEqual(["z", "two", "ten"]);
  expect(slugs(ten.ancestors)).toEqual(["ann", "old"]);
  expect([z.previous, two.previous, two.next, ten.next]).toEqual([undefined, z, ten, undefined]);
  expect([old.previous.slug, old.next.slug]).toEqual(["undated", "new"]);
});

describe("terms", () => {
  test("have bodies and fields, and counts that roll up with each post once", async () => {
    const { taxonomies } = await site({
      "site.config.ts": config({
        taxonomies: { category: { fields: { shelf: { type: "string", default: "none" } } } },
      }),
      "content/fiction.md": md({ taxonomy: "category", title: "Made-up Things", shelf: 12 }, "*Untrue.*"),
      "content/posts/a.md": md({ categories: ["fiction > Crime", "Made-up things > Sea"] }),
      "content/posts/b.md": md({ categories: ["CRIME"] }),
      "content/posts/c.md": md({ categories: ["Crime"], draft: true }),
    }).load();
    const { fiction, crime } = bySlug(taxonomies.category.terms);
    expect(fiction).toMatchObject({ name: "Made-up Things", count: 2, content: "<p><em>Untrue.</em></p>\n" });
    expect([fiction.fields.shelf, crime.fields.shelf]).toEqual(["12", "none"]);
    expect(slugs(fiction.children)).toEqual(["crime", "sea"]);
    expect([crime.count, crime.url]).toEqual([2, "/category/fiction/crime/"]);
  });

  test("of one name stay apart under different parents", async () => {
    const { taxonomies } = await site({
      "site.config.ts": config({ taxonomies: { genre: { hierarchical: true, postTypes: ["post"] } } }),
      "content/posts/a.md": md({ category: "Fact > Crime", genre: "Fact > Crime" }),
      "content/posts/b.md": md({ category: "Fiction > Crime", genre: "Fiction > Crime" }),
    }).load();
    const urls = (taxonomy) => taxonomy.terms.filter(({ parent }) => parent).map(({ url }) => url);
    expect(urls(taxonomies.category)).toEqual(["/category/fact/crime/", "/category/fiction/crime/"]);
    expect(urls(taxonomies.genre)).toEqual(["/genre/crime/", "/genre/crime-fiction/"]);
  });
});

describe("a university's studies", () => {
  const study = {
    parent: "uni",
    hierarchical: true,
    rewrite: { slug: "studies" },
    taxonomies: ["discipline"],
    inherit: ["region"],
    orderBy: "title",
    postsPerPage: 2,
    archives: ["/studies/%uni%/", "/studies/%uni%/in/%discipline%/", "/studies/%year%/"],
  };
  const files = {
    "site.config.ts": config({
      postTypes: { uni: { taxonomies: ["region"] }, study },
      taxonomies: { region: {}, discipline: { hierarchical: true } },
    }),
    "templates/index.eta": TITLES,
    "content/unis/north.md": md({ region: "Coast" }),
    "content/unis/south.md": md(),
    "content/studies/a.md": md({ parent: "north", discipline: "Science > Sea", date: "2024-05-01" }),
    "content/studies/b.md": md({ parent: "a", discipline: "Science", region: "Isles" }),
    "content/studies/c.md": md({ parent: "north", discipline: "Law" }),
  };

  test("inherit its region through any depth", async () => {
    const result = await built(files);
    expect(slugs(bySlug((await result.load()).posts).b.terms.region)).toEqual(["isles", "coast"]);
    expect(result.page("/region/coast/")).toBe("A,B,C,North");
  });

  test("have paged archives by parent, by parent and term, and by year", async () => {
    const result = await built(files);
    const paths = ["north", "north/page/2", "north/in/science", "north/in/sea", "north/in/law", "2024"];
    expect(paths.map((path) => result.page(`/studies/${path}/`))).toEqual(["A,B", "C", "A,B", "A", "C", "A"]);
    expect(result.has("/studies/south/")).toBe(false);
  });

  test("give templates the scope, and the URL for one", async () => {
    const result = await built({
      ...files,
      "templates/archive-study.eta":
        "<%= it.route.kind %> <%= it.scope.uni?.url %> <%= it.scope.discipline?.name %> <%= it.route.title %>",
      "templates/single-uni.eta": `<%= [{ uni: it.post }, { uni: it.post, discipline: "Law" }, { year: 2024 }].map((scope) => it.archiveUrl("study", scope)) %>`,
    });
    expect(result.page("/studies/north/in/law/")).toBe("scoped-archive /uni/north/ Law Studies: North, Law");
    expect(result.page("/uni/north/")).toBe("/studies/north/,/studies/north/in/law/,/studies/2024/");
    expect(result.page("/uni/south/")).toBe(",,/studies/2024/");
  });
});

test("an endpoint is a further view of each post", async () => {
  const result = await built({
    "site.config.ts": config({ postTypes: { task: { endpoints: ["quiz", "print"] } } }),
    "templates/endpoint-quiz.eta": "<%= it.route.kind %> <%= it.post.title %> <%= it.route.templates %>",
    "templates/single.eta": "single",
    "content/tasks/a.md": md(),
  });
  expect(result.page("/task/a/quiz/")).toBe(
    "endpoint A endpoint-task-quiz,endpoint-quiz,single-task-a,single-task,single,singular,index",
  );
  expect(result.page("/task/a/print/")).toBe("single");
});

test.each(["satteri", "remark"])(
  "<!--nextpage--> splits a post, but not in code, with %s",
  async (engine) => {
    const body =
      "[One][x] [on](#two)\n<!--nextpage-->\n## Two\n```\n<!--nextpage-->\n```\n`<!--nextpage-->`\n\n<!-- nextpage -->\nThree\n\n[x]: /";
    const result = await built({
      "site.config.ts": config({ markdown: { engine } }),
      "templates/single.eta":
        "<%= it.pagination.page %>/<%= it.pagination.pages %> <%= it.pagination.next %> <%~ it.post.content.trim() %>",
      "content/posts/a.md": md({}, body),
    });
    expect(result.page("/a/")).toBe('1/3 /a/2/ <p><a href="/">One</a> <a href="/a/2/#two">on</a></p>');
    expect(result.page("/a/2/").match(/!--nextpage--/g)).toHaveLength(2);
    expect(result.page("/a/3/")).toBe("3/3  <p>Three</p>");
    expect(result.page("/feed/index.xml")).toContain("Three");
    expect(result.warnings).toEqual([]);
  },
);

describe("menus", () => {
  const files = (main) => ({
    "site.config.ts": config({ postTypes: { boat: { hasArchive: true } }, menus: { main } }),
    "templates/index.eta": `<% const show = (items) => items.map((item) =>
      item.label + (item.current ? "*" : "") + (item.ancestor ? "^" : "") + " " + item.url + (item.children.length ? " [" + show(item.children) + "]" : "")).join(", ")
      %><%~ show(it.site.menus.main) %>`,
    "content/about/index.md": md(),
    "content/about/team.md": md(),
    "content/boats/skiff.md": md(),
    "content/posts/a.md": md({ tags: ["Sea"] }),
    "content/soon.md": md({ draft: true }),
  });

  test("nest, and mark the current page and what is above it", async () => {
    const result = await built(
      files([
        { post: "about", children: [{ archive: "boat" }, { term: "tag/sea" }] },
        { label: "Away", url: "https://example.org/" },
      ]),
    );
    expect(result.page("/boat/")).toBe(
      "About^ /about/ [Boats* /boat/, Sea /tag/sea/], Away https://example.org/",
    );
    expect(result.page("/boat/skiff/")).toContain("About^ /about/ [Boats^ /boat/");
    expect(result.page("/about/")).toContain("About* /about/ [Boats /boat/");
    expect(result.page("/about/team/")).toContain("About^");
  });

  test.each([
    { post: "abuot" },
    { post: "soon" },
    { term: "land" },
    { archive: "page" },
    { label: "X", url: "/nowhere/" },
    { label: "X" },
  ])("refuse the dead item %j", async (item) => {
    const errors = await site(files([{ post: "about" }, item])).errors();
    expect(errors).toMatchObject([{ code: "menu", file: "site.config.ts", line: 14 }]);
  });
});
