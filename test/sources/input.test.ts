import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SiteError } from "../../dist/index.js";
import { built, cli, config, md, site } from "../helpers/site.ts";

const loadOne = (text, options) =>
  site({ "site.config.ts": config(options), "content/posts/a.md": text }).load();
const withKeys = (lines, options) => loadOne(`---\n${lines}\n---\n`, options);

describe("a file as people save it", () => {
  const clean = "---\ntitle: Café “Noir”\ndate: 2024-03-01\ntags: [tea]\n---\nIt costs 3 €.\n\n    code\n";
  const body = clean.slice(clean.indexOf("It"));
  const windows1252 = Buffer.from(
    clean.replace("“", "\x93").replace("”", "\x94").replace("€", "\x80"),
    "latin1",
  );

  test.each([
    ["clean", clean],
    ["with a byte-order mark", `\uFEFF${clean}`],
    ["with CRLF", clean.replaceAll("\n", "\r\n")],
    ["with CR", clean.replaceAll("\n", "\r")],
    ["in UTF-16LE", Buffer.from(`\uFEFF${clean}`, "utf16le")],
    ["in UTF-16BE", Buffer.from(`\uFEFF${clean}`, "utf16le").swap16()],
    ["in UTF-16 with no mark", Buffer.from(clean, "utf16le"), "encoding"],
    ["in Windows-1252", windows1252, "encoding"],
    ["with blank lines before the fence", `\n \n${clean}`],
    ["with spaces after the fences", clean.replaceAll("---", "--- \t")],
    ["with long fences", clean.replaceAll("---", "-----")],
    ["with a comment on the fence", clean.replace("---", "--- # yaml")],
    [
      "with one stray byte",
      Buffer.concat([
        Buffer.from(clean.split("€")[0]),
        Buffer.from([0x80]),
        Buffer.from(clean.split("€")[1]),
      ]),
      "encoding",
    ],
    ["with capitalised keys", clean.replace("title", "Title").replace("tags", "TAGS")],
    ["with TOML", `+++\ntitle = "Café “Noir”"\ndate = 2024-03-01\ntags = ["tea"]\n+++\n${body}`],
    ["with JSON", `{\n\t"title": "Café “Noir”",\n\t"date": "2024-03-01", "tags": ["tea"]\n}\n${body}`],
    [
      "with fenced JSON",
      `---json\n{ "title": "Café “Noir”", "date": "2024-03-01", "tags": ["tea"] }\n---\n${body}`,
    ],
    [
      "with a key given twice",
      clean.replace("date", "title: Café “Noir”\ndate").replace("Café", "First"),
      "repeated-key",
    ],
  ])("%s", async (_, text, warning) => {
    const { posts, warnings } = await loadOne(text);
    const [{ title, date, terms, content }] = posts;
    expect([title, date.toISOString(), terms.tag.join()]).toEqual([
      "Café “Noir”",
      "2024-03-01T00:00:00.000Z",
      "tea",
    ]);
    expect(content).toBe("<p>It costs 3 €.</p>\n<pre><code>code\n</code></pre>\n");
    expect(warnings.map(({ code }) => code)).toEqual(warning ? [warning] : []);
  });

  test("with no front matter takes its title from its heading or its name", async () => {
    const { posts } = await site({
      "content/a.md": "# The *big* one\n\nText",
      "content/my-notes.md": "Text",
      "content/z.md": "",
    }).load();
    expect(posts.map(({ title }) => title)).toEqual(["My notes", "The big one", "Z"]);
  });

  test.each(["---\ntitle: A\n\nBody", "+++\ntitle = 'A'\n", '{ "title": "A"\nBody'])(
    "with no closing fence is an error: %j",
    async (text) => {
      expect(await site({ "content/a.md": text }).errors()).toMatchObject([
        { file: "content/a.md", message: expect.stringContaining("closing") },
      ]);
    },
  );
});

describe("dates", () => {
  test.each([
    ["2024-05-05", "2024-05-05T00:00:00+00:00"],
    ["'2024-05-05'", "2024-05-05T00:00:00+00:00"],
    ["2024-5-5 0:15 +0200", "2024-05-05T00:15:00+02:00"],
    ["2024-05-05T23:30:00.250-07:00", "2024-05-05T23:30:00-07:00"],
    ["2024-05-05 10:00:00 +0100 CET", "2024-05-05T10:00:00+01:00"],
    ["2024/05/05", "2024-05-05T00:00:00+00:00"],
    ["20240505", "2024-05-05T00:00:00+00:00"],
    ["5 May 2024", "2024-05-05T00:00:00+00:00"],
    ["May 5, 2024", "2024-05-05T00:00:00+00:00"],
    ["Sept. 5th, 2024 at 12:05 am", "2024-09-05T00:05:00+00:00"],
    ["Sun, 05 May 2024 21:00:00 GMT", "2024-05-05T21:00:00+00:00"],
    ["25.12.2024", "2024-12-25T00:00:00+00:00"],
    ["3.4.2024", "2024-04-03T00:00:00+00:00"],
    ["12/25/2024 9:00 PM", "2024-12-25T21:00:00+00:00"],
    ["25/12/2024", "2024-12-25T00:00:00+00:00"],
  ])("%s is %s", async (written, expected) => {
    expect(String((await withKeys(`date: ${written}`)).posts[0].date)).toBe(expected);
  });

  test.each([
    ["2024-03-31 01:30", "2024-03-31T01:30:00+01:00"],
    ["2024-03-31 03:30", "2024-03-31T03:30:00+02:00"],
    ["2024-05-05T23:30Z", "2024-05-06T01:30:00+02:00"],
    ["5. März 2024", "2024-03-05T00:00:00+01:00"],
  ])("%s in Vienna is %s", async (written, expected) => {
    const { posts } = await withKeys(`date: ${written}`, { timezone: "Europe/Vienna", language: "de" });
    expect(String(posts[0].date)).toBe(expected);
  });

  test.each([
    ["---\ndate: 03/04/2024\n---", /ambiguous: it may be 3 April or 4 March/],
    ["---\ndate: 2023-02-29\n---", /February 2023 has 28 days/],
    ["+++\ndate = 2023-02-29\n+++", /February 2023 has 28 days/],
    ["---\ndate: 2024-01-01 25:00\n---", /no such time/],
  ])("%j is an error, or a warning where the file's name has a date", async (text, cause) => {
    expect(await site({ "content/a.md": text }).errors()).toMatchObject([
      { line: 2, message: expect.stringMatching(cause) },
    ]);
    const { posts, warnings } = await site({ "content/2020-01-02-a.md": text }).load();
    expect([String(posts[0].date).slice(0, 10), warnings[0].message]).toEqual([
      "2020-01-02",
      expect.stringMatching(cause),
    ]);
  });

  test("do not depend on the machine's time zone or locale, and nor does other output", () => {
    const result = site({
      "site.config.ts": config({ permalink: "/%year%/%monthnum%/%day%/%postname%/" }),
      "templates/partials/footer.eta": "<%= it.post?.date %> <%= it.query({ orderBy: 'title' }) %>",
      "content/posts/ära.md": md({ date: "2024-03-01" }),
      "content/posts/zed.md": md({ date: "2024-05-05 0:15 +0200" }),
    });
    const [east, west] = [{ TZ: "Pacific/Kiritimati", LC_ALL: "sv_SE.UTF-8" }, { TZ: "America/Adak" }].map(
      (env) => {
        result.write({ _site: null, ".typecase": null, "permalinks.json": null });
        expect(cli(result.root, ["build"], env).status).toBe(0);
        return result.output();
      },
    );
    expect(east).toEqual(west);
    expect(Object.keys(east)).toEqual(
      expect.arrayContaining(["2024/03/01/ara/index.html", "2024/05/05/zed/index.html"]),
    );
  });
});

describe("values are what was typed", () => {
  test.each([
    ["title: 3.10", { title: "3.10" }],
    ["title: true", { title: "true" }],
    ["title: 2024-03-01", { title: "2024-03-01" }],
    ["slug: 007", { url: "/007/" }],
    ["order: 010", { order: 10 }],
    [
      "title:\nslug:\ndate:\ntags:\nparent:\nstatus:\norder:\nimage:",
      { title: "A", url: "/a/", date: undefined, order: 0 },
    ],
  ])("%j", async (lines, expected) => {
    const { posts, warnings } = await withKeys(lines);
    expect([posts[0], warnings]).toMatchObject([expected, []]);
  });

  test.each([
    ["[no, 1984, 1.50]", ["no", "1984", "1.50"]],
    ["poetry", ["poetry"]],
    ["a, b", ["a", "b"]],
    ['["a, b", "", A, a]', ["a, b", "A"]],
  ])("tags: %s", async (written, names) => {
    expect((await withKeys(`tags: ${written}`)).posts[0].terms.tag.map(String)).toEqual(names);
  });

  test.each([
    "Dune: Part Two",
    "Ends in:",
    "@home",
    "[Draft] Notes",
    '"Yes" she said',
    "*Very* good",
    "Sonnet #5 fixed",
    "#1 hit",
    "&More things",
  ])("title: %s, with a warning", async (title) => {
    const { posts, warnings } = await withKeys(`note: |\n  a: b: c\ntitle: ${title}`);
    expect([posts[0].title, posts[0].fields.note]).toEqual([title, "a: b: c\n"]);
    expect(warnings).toMatchObject([{ code: "unquoted-text", line: 4 }]);
  });

  test("even under keys such as __proto__ and constructor", async () => {
    const { posts } = await withKeys(
      "__proto__: { title: X }\nconstructor: 1\ntags: [constructor, __proto__]",
    );
    expect([posts[0].title, posts[0].fields.constructor, posts[0].terms.tag[1].url]).toEqual([
      "A",
      1,
      "/tag/__proto__/",
    ]);
  });
});

describe("names", () => {
  test("give working, distinct, composed URLs", async () => {
    const names = [
      "Привет мир",
      "がき".normalize("NFD"),
      "Café".normalize("NFD"),
      "My Notes",
      "v1.2.final",
      "README",
      "🧺",
      "🌧",
    ];
    const result = await built({
      ...Object.fromEntries(names.map((name) => [`content/${name}.md`, ""])),
      "content/posts/p.MD": md({ tags: ["C", "C++", "C#"] }, "[x](../がき.md)"),
      "content/.hidden.md": "",
      "content/old.md~": "",
      "content/#open.md#": "",
    });
    const urls = Object.values(await result.urls());
    expect(urls).toEqual(
      expect.arrayContaining(["/привет-мир/", "/がき/", "/cafe/", "/my-notes/", "/v1-2-final/", "/readme/"]),
    );
    expect(new Set(urls).size).toBe(9);
    for (const url of [...urls, "/tag/c/", "/tag/c-plus-plus/", "/tag/c-sharp/"])
      expect(result.has(url), url).toBe(true);
    expect(result.warnings).toEqual([]);
  });

  test("of terms that share a slug merge, with a warning unless only their case differs", async () => {
    const { posts, warnings } = await withKeys("tags: [Sci-Fi, sci-fi, Sci Fi]");
    expect([posts[0].terms.tag.join(), warnings]).toMatchObject(["Sci-Fi", [{ code: "merged-terms" }]]);
  });

  test.each([
    [{ "content/a.md": md(), "content/b.md": md({ slug: "A" }) }, /differ only in case/],
    [
      { "static/A.txt": "", "content/index/a.txt": "", "content/b.md": md({ permalink: "/a.txt/" }) },
      /a file and a folder/,
    ],
    [{ "content/con.md": md() }, /Windows forbids the name "con"/],
    [{ "content/posts/a.md": md({ tags: ["NUL"] }) }, /Windows forbids/],
    [{ "content/a.md": md({ permalink: "/a:b/" }) }, /Windows forbids ":"/],
    [{ "content/a.md": md({ slug: "é".repeat(130) }) }, /too long/],
  ])(
    "that are not valid file names on every system stop the build before it writes: %#",
    async (files, message) => {
      const result = site(files);
      expect((await result.errors())[0].message).toMatch(message);
      expect(result.has("")).toBe(false);
    },
  );
});

test("a folder of Jekyll or Hugo posts builds, with its tags left as text", async () => {
  const result = await built({
    "content/_posts/2020-01-01-a.markdown": md(
      { layout: "post", author: ["Ann", "Bo"] },
      "{% include a_b_c.html x='*y*' %} {{ site.title }}",
    ),
    "content/posts/b.md": md(
      { type: "posts", author: { name: "Cy", twitter: "cy" }, image: { feature: "x.png" } },
      '{{<figure src="a.png">}}',
    ),
  });
  expect(result.page("/a/")).toContain("{% include a_b_c.html x=&#39;*y*&#39; %} {{ site.title }}");
  expect(result.page("/b/")).toContain("{{&lt;figure src=&quot;a.png&quot;&gt;}}");
  expect(["ann", "bo", "cy"].map((name) => result.has(`/author/${name}/`))).toEqual([true, true, true]);
  expect(result.warnings).toMatchObject([{ message: expect.stringContaining("in 2 files") }]);
});

describe("limits", () => {
  const bomb = Array.from(
    { length: 12 },
    (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`,
  );

  test.each([
    ["a huge file", "x".repeat(17 * 1024 * 1024)],
    ["huge front matter", md({ note: "x".repeat(5 * 1024 * 1024) })],
    ["aliases that multiply", `---\na0: &a0 x\n${bomb.join("\n")}\n---\n`],
    ["an alias that holds itself", "---\na: &a [*a]\n---\n"],
    ["deep front matter", `---\na: ${"[".repeat(60)}${"]".repeat(60)}\n---\n`],
  ])("refuse %s", async (_, text) => {
    expect(await site({ "content/a.md": text }).errors()).toMatchObject([
      { code: "limit", file: "content/a.md" },
    ]);
  });

  describe.each(["satteri", "remark"])("with %s", (engine) => {
    const withBody = (body) =>
      site({ "site.config.ts": config({ markdown: { engine } }), "content/a.md": md({}, body) });

    test.each([">", "- ", "[^a]: ", "1. > ", "[", "*a ", "**a _b ", "<div>"])(
      "refuse %j nested without end",
      async (opener) => {
        expect(await withBody(`${opener.repeat(100_000)}x`).errors()).toMatchObject([
          { code: "limit", line: 3 },
        ]);
      },
    );

    test("refuse a vast table, and shortcodes nested without end", async () => {
      const table = `${"|a".repeat(3000)}\n${"|-".repeat(3000)}\n${"|x\n".repeat(3000)}`;
      for (const body of [table, `${"[caption]".repeat(700)}x${"[/caption]".repeat(700)}`]) {
        expect(await withBody(body).errors()).toMatchObject([{ code: "limit" }]);
      }
    });

    test("let long but ordinary text through", async () => {
      const body = [
        "- [a](https://example.org/) *b* snake_case\n".repeat(600),
        `\`\`\`\n${"[".repeat(5000)}\n\`\`\``,
        "_".repeat(300),
      ];
      expect((await withBody(body.join("\n\n")).build()).warnings).toEqual([]);
    });
  });

  test("stop remark on a text that would take it minutes", async () => {
    const result = site({
      "site.config.ts": config({ markdown: { engine: "remark" } }),
      "content/a.md": "[a](".repeat(80_000),
    });
    expect(await result.errors()).toMatchObject([
      { file: "content/a.md", message: expect.stringContaining("was stopped") },
    ]);
  });

  test("refuse a chain of parents past 100", async () => {
    const chain = Array.from({ length: 150 }, (_, index) => [
      `content/p${index}.md`,
      md({ parent: index ? `p${index - 1}` : undefined }),
    ]);
    expect(await site(Object.fromEntries(chain)).errors()).toMatchObject([
      { code: "limit", file: "content/p101.md" },
    ]);
  });
});

test("any front matter gives a result or a diagnostic, never an exception", async () => {
  const key = fc.constantFrom(
    ..."type taxonomy title slug date modified status draft published password parent terms tags author category order sticky template excerpt image id guid permalink aliases url fields size due twin photo note comments __proto__ toString <<".split(
      " ",
    ),
  );
  const oddText = fc.constantFrom(
    "post",
    "category",
    "page",
    "../x.md",
    "/",
    "a/b",
    ">",
    "a > > b",
    "%",
    "%00",
    "\ud800",
    "9999-12-31 23:59 -23:00",
    "0100-01-01",
    "*a",
    "&a",
    "!!binary x",
    "{",
    "? x",
    "|",
    "~",
  );
  const value = fc.oneof(
    oddText,
    oddText.map(JSON.stringify),
    fc.string({ unit: "binary" }),
    fc.json({ maxDepth: 3 }),
    fc.dictionary(key, fc.jsonValue({ maxDepth: 1 })).map(JSON.stringify),
  );
  const lines = fc.array(
    fc.tuple(key, value).map((pair) => pair.join(": ")),
    { maxLength: 4 },
  );
  const file = fc
    .tuple(fc.constantFrom("---", "---", "---", "---", "+++"), lines)
    .map(([fence, each]) => [fence, ...each, fence, "Text"].join("\n"));
  const fields = { size: "number", due: "date", twin: "reference", photo: "image", note: "markdown" };

  const files = { refused: 0, built: 0 };
  const property = fc.asyncProperty(fc.array(file, { minLength: 30, maxLength: 30 }), async (texts) => {
    const posts = Object.fromEntries(texts.map((text, index) => [`content/posts/p${index}.md`, text]));
    const result = site({
      "site.config.ts": config({
        api: true,
        timezone: "Europe/Vienna",
        postTypes: { post: { fields, hierarchical: true } },
      }),
      ...posts,
    });
    // Nearly every batch has an error. Remove the refused files and build again, so that the others reach the output.
    const left = new Set(Object.keys(posts));
    for (;;) {
      const outcome = await result.build().catch((error) => error);
      if (outcome === result) break;
      expect(outcome).toBeInstanceOf(SiteError);
      for (const { file: place, hint } of outcome.diagnostics)
        expect([place, hint]).toEqual([expect.toBeOneOf([...left]), expect.any(String)]);
      for (const { file: place } of outcome.diagnostics.filter(({ severity }) => severity === "error")) {
        result.write({ [place]: null });
        left.delete(place);
      }
    }
    files.built += left.size;
    files.refused += texts.length - left.size;
  });
  await fc.assert(property, { seed: 5, numRuns: 60, endOnFailure: true });
  expect(Math.min(files.built, files.refused)).toBeGreaterThan(300);
});
