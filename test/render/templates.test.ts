import { expect, test } from "vitest";
import { built, config, md, site } from "../helpers/site.ts";

test("the site's most general template wins over any built-in one, except for the 404 page", async () => {
  const result = await built({
    "site.config.ts": config({ postTypes: { boat: { hasArchive: true } } }),
    "templates/index.eta": "index",
    "templates/single-boat.eta": "single-boat",
    "templates/archive-boat.eta": "archive-boat",
    "templates/wide.eta": "wide",
    "content/boats/a.md": md(),
    "content/boats/b.md": md({ template: "wide" }),
    "content/boats/c.md": md({ template: "wied" }),
    "content/posts/p.md": md(),
  });
  const pages = ["/boat/a/", "/boat/b/", "/boat/c/", "/boat/", "/p/", "/"].map((path) => result.page(path));
  expect(pages).toEqual(["single-boat", "wide", "single-boat", "archive-boat", "index", "index"]);
  expect(result.page("/404.html")).toContain("Page not found");
  expect(result.warnings).toMatchObject([
    { file: "content/boats/c.md", line: 2, hint: 'Did you mean "wide"?' },
  ]);
});

test.each(["./themes/paper", "paper-theme"])(
  "the theme %s is a parent, overridden file by file",
  async (theme) => {
    const folder = theme.startsWith(".") ? theme : `node_modules/${theme}`;
    const result = await built({
      "site.config.ts": config({ theme }),
      [`${folder}/templates/page.eta`]:
        '<% layout("frame") %><%~ include("parts/a") %> <%~ include("parts/b") %>',
      [`${folder}/templates/frame.eta`]: "[<%~ it.body %>]",
      [`${folder}/templates/parts/a.eta`]: "theme a",
      [`${folder}/templates/parts/b.eta`]: '<%~ include("./c") %>',
      [`${folder}/templates/parts/c.eta`]: "theme c",
      [`${folder}/static/x.css`]: "theme",
      [`${folder}/static/y.css`]: "theme",
      "templates/parts/c.eta": "site c",
      "templates/index.eta": "site index",
      "static/y.css": "site",
      "content/a.md": md(),
    });
    expect(["/a/", "/", "/x.css", "/y.css"].map((path) => result.page(path))).toEqual([
      "[theme a site c]",
      "site index",
      "theme",
      "site",
    ]);
  },
);

test("a site can replace one partial of the built-in theme", async () => {
  const result = await built({
    "templates/partials/footer.eta": "<footer>Mine</footer>",
    "content/a.md": md(),
  });
  expect(result.page("/a/")).toContain("<footer>Mine</footer>");
});

test("templates print nothing for a missing value, keep their line breaks and run any valid code", async () => {
  const result = await built({
    "templates/page.eta":
      "<%= it.post.date %><%~ null %>\n<% [1, 2].forEach((n) => { %><%= n %><% }) %><% if (false) { %>a<% } %><% else { %>b<% } %>\n",
    "content/a.md": md(),
  });
  expect(result.page("/a/")).toBe("\n12b\n");
});

test("a template that sorts a list in place changes no other page", async () => {
  const result = await built({
    "templates/page.eta":
      "<%= it.query({ type: 'page', orderBy: 'title' }).reverse() %>|<%= it.post.parent?.children.reverse() %>",
    "content/p/index.md": md(),
    "content/p/a.md": md(),
    "content/p/b.md": md(),
  });
  expect([result.page("/p/a/"), result.page("/p/b/")]).toEqual(["P,B,A|B,A", "P,B,A|B,A"]);
});

test("a template that changes a field's list or object changes no other page", async () => {
  const result = await built({
    "templates/page.eta":
      "<% const { list, box } = it.query({ type: 'post' })[0].fields %><%= list.reverse() %> <%= box.n++ %>",
    "content/posts/p.md": md({ list: [1, 2], box: { n: 5 } }),
    "content/a.md": md(),
    "content/b.md": md(),
  });
  expect([result.page("/a/"), result.page("/b/")]).toEqual(["2,1 5", "2,1 5"]);
});

test.each([
  'import { defineConfig, slugify } from "typecase";\nexport default defineConfig({ title: slugify("A B") });',
  'const same = (text) => text;\nexport default { title: same<string>("a-b") };',
  'export default { title: await Promise.resolve("a-b") } satisfies object;',
  'module.exports = { title: "a-b" };',
])("the config may be %j", async (text) => {
  expect((await site({ "site.config.ts": text }).load()).title).toBe("a-b");
});

test("helpers, params, pagination and dates in the site's language reach templates", async () => {
  const result = await built({
    "site.config.ts": `import { defineConfig, slugify } from "typecase";
      import { motto } from "./lib/motto.js";
      export default defineConfig({ language: "de-AT", postsPerPage: 1, params: { motto }, helpers: { slugify } });`,
    "lib/motto.ts": 'export const motto: string = "Grüß Gott";',
    "templates/home.eta": `<%= it.slugify(it.site.params.motto) %> <%= it.formatDate(it.posts[0].date) %> <%~ JSON.stringify(it.pagination) %>`,
    "content/posts/2024-01-05-a.md": md(),
    "content/posts/2024-01-04-b.md": md(),
  });
  expect(result.page("/page/2/")).toBe(
    'grus-gott 4. Jänner 2024 {"page":2,"pages":2,"total":2,"previous":"/"}',
  );
});

test.each([
  ["a\n<% const x = 1;\n  it.post.parent.title %>", 3, /reading 'title'/, /guard it/],
  ["\n\n<%= it.psot.title %>", 3, /reading 'title'/, /Did you mean "it.post"/],
  ["\n<%= post.title %>", 2, /post is not defined/, /"it.post"/],
  ['\n<%~ include("partials/foter") %>', 2, /no template "partials\/foter"/, /"partials\/footer"/],
  ['\n<% it.query({ type: "pots" }) %>', 2, /Unknown type "pots"/, /Did you mean "post"/],
  ['\n<% layout("nowhere") %>\n<%= 1 %>\n', 2, /no template "nowhere"/, /./],
  ['\n<% throw "plain" %>', 2, /plain/, /./],
  ["one\n<%= it.post.title", 2, /unclosed tag/, /%>/],
  ["one\ntwo\n<% const = 1 %>\nfour", 3, /not valid/, /./],
  ['<%~ include("page") %>', 1, /without end/, /./],
])("the template %j fails once, at its line", async (template, line, message, hint) => {
  const errors = await site({
    "templates/page.eta": template,
    "content/a.md": md(),
    "content/b.md": md(),
  }).errors();
  expect(errors).toMatchObject([
    {
      file: "templates/page.eta",
      line,
      message: expect.stringMatching(message),
      hint: expect.stringMatching(hint),
    },
  ]);
  expect(errors[0].excerpt).toContain(`> ${line} | `);
});

test("the theme shows a time where one was written, midnight too", async () => {
  const result = await built({
    "site.config.ts": config({ postTypes: { page: { fields: { start: "date", end: "date" } } } }),
    "content/a.md": md({ start: "2027-07-10 00:00", end: "2027-07-11" }),
  });
  expect(result.page("/a/")).toMatch(/July 10, 2027 at 12:00\sAM<.*July 11, 2027</s);
});
