import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import { built, config, md, site } from "../helpers/site.ts";

const ODD = '=A "b", <c>;\n\u0001&';

describe("outputs", () => {
  test("escape by their extension, in partials too, while bodies stay HTML", async () => {
    const names = ["a.json", "a.js", "a.xml", "a.csv", "a.txt", "a.vcf", "print/"];
    const result = await built({
      "site.config.ts": config({
        url: "https://example.com/x/",
        postTypes: { page: { outputs: Object.fromEntries(names.map((name) => [name, "title"])) } },
        outputs: { "/all.json": "all", "/all.csv": "cells" },
      }),
      "templates/title.eta": '<%~ include("part") %>',
      "templates/part.eta": "<%= it.post.title %>",
      "templates/shortcodes/s.eta": '<%= "<" %>',
      "templates/all.eta":
        '[<%= it.route.kind %>, <%= undefined %>, <%= "" %>, <%= [1, { a: true }] %>, <%= it.query()[0].content %>]',
      "templates/cells.eta": '<%= -1 %>,<%= "-19.90" %>,<%= "+43 1" %>,<%= null %>',
      "content/a.md": md({ title: ODD }, "[s]"),
    });
    expect(result.json("/a/a.json")).toBe(ODD);
    expect(result.json("/a/a.js")).toBe(ODD);
    expect(result.page("/a/a.js")).not.toContain("<");
    expect(result.page("/a/a.xml")).toContain("&lt;c&gt;");
    expect(() => new SaxesParser().write(`<a>${result.page("/a/a.xml")}</a>`).close()).not.toThrow();
    expect(result.page("/a/a.csv")).toBe(`"'=A ""b"", <c>;\n\u0001&"`);
    expect(result.page("/a/a.txt")).toBe(ODD);
    expect(result.page("/a/a.vcf")).toBe('=A "b"\\, <c>\\;\\n&\r\n');
    expect(result.page("/a/print/")).toContain("&lt;c&gt;");
    expect(result.json("/all.json")).toEqual(["output", null, "", [1, { a: true }], "<p>&lt;</p>\n"]);
    expect(result.page("/all.csv")).toBe("-1,-19.90,'+43 1,");
    expect(result.page("/sitemap.xml")).toMatch(/\/x\/a\/print\//);

    await result.write({ "content/a.md": md({ slug: "b" }) }).build();
    expect(result.page("/_redirects")).toContain("/x/a/a.vcf /x/b/a.vcf 301");
    expect(result.page("/a/print/")).toContain("url=/x/b/print/");
  });

  test.each([
    [{ "/a.ics": "calender" }, "site.config.ts", /Did you mean "calendar"/],
    [{ "/../a.ics": "calendar" }, "site.config.ts", /leaves the site/],
    [{ "/a/": "calendar" }, "content/a.md", /Two things.*the output "\/a\/"/],
    [{ "/a.json": "calendar" }, "templates/calendar.eta", /not make valid JSON.*quotes included/],
  ])("%j is an error", async (outputs, file, text) => {
    const errors = await site({
      "site.config.ts": config({ outputs }),
      "templates/calendar.eta": '"<%= "a" %>"',
      "content/a.md": "",
    }).errors();
    expect(errors.map((error) => [error.file, `${error.message} ${error.hint}`])).toEqual([
      [file, expect.stringMatching(text)],
    ]);
  });
});

const ASSETS = {
  "site.config.ts": config({ url: "https://example.com/x/" }),
  "templates/partials/head.eta": `<%~ include("theme:partials/head") %>
<link rel="stylesheet" href="<%= it.asset("main.css") %>"><script src="<%= it.asset("js/main.ts") %>"></script>`,
  "assets/js/main.ts": 'import { word } from "pack";\nconst title: string = word;\ndocument.title = title;',
  "assets/main.css": '@import "./colour.css";\nh1 { background: url("dot one.svg"), url(/static.svg) }',
  "assets/colour.css": "h1 { color: rgb(1, 2, 3) }",
  "assets/dot one.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
  "assets/unused.ts": "const = ;",
  "static/static.svg": "<svg/>",
  "node_modules/pack/index.js": 'export const word = "From a package";',
  "content/a.md": "",
};

describe("assets", () => {
  test("are bundled, named by their content, and built only when a template asks for them", async () => {
    const result = await built(ASSETS, { strict: true });
    const names = () => Object.keys(result.output()).filter((name) => /^assets\/(?!typecase)/.test(name));
    const before = names();
    expect(before.map((name) => name.replace(/-\w+\./, "-#."))).toEqual([
      "assets/dot one-#.svg",
      "assets/js/main-#.js",
      "assets/main-#.css",
    ]);
    expect(result.page(before[1])).toMatch(/^.*"From a package".*\n$/);
    expect(result.page(before[2])).toMatch(/#010203.*\/x\/assets\/dot.+one-.*\/x\/static\.svg/);
    expect(result.page("/a/")).toContain(`<script src="/x/${before[1]}">`);
    await result.write({ "assets/colour.css": "" }).build();
    expect(names().map((name) => before.includes(name))).toEqual([true, true, false]);
  });

  test.each([
    [{ "assets/js/main.ts": "\nconst = ;" }, "assets/js/main.ts:2"],
    [{ "assets/colour.css": "\n\na { background: url(gone.png) }" }, "assets/colour.css:3"],
    [{ "assets/main.css": null }, "templates/partials/head.eta:2"],
  ])("with %j fail at %s", async (files, place) => {
    const errors = await site(ASSETS).write(files).errors();
    expect(errors.map(({ file, line }) => `${file}:${line}`)).toEqual([place]);
  });

  test("have source maps in the preview, even when the script is requested before any page", async () => {
    const result = await previewed(ASSETS);
    const [url] = (await result.build()).page("/a/").match(/\/x\/assets\/js\/main-\w+\.js/);
    expect(await result.text(url)).toContain("sourceMappingURL=main-");
    expect(JSON.parse(await result.text(`${url}.map`)).sourcesContent).toContain(ASSETS["assets/js/main.ts"]);
  });
});

describeInBrowser("in a browser", (open) => {
  test("a bundled stylesheet swaps with no reload, and a script reloads", async () => {
    const result = await previewed(ASSETS);
    const page = await open(`${result.server.url}a/`);
    const colour = () =>
      page.evaluate(() => getComputedStyle(document.querySelector("h1")).color).catch(() => "");
    expect([await page.title(), await colour()]).toEqual(["From a package", "rgb(1, 2, 3)"]);
    await page.evaluate(() => Object.assign(window, { stayed: true }));
    for (const red of [4, 5]) {
      result.write({ "assets/colour.css": `h1 { color: rgb(${red}, 2, 3) }` });
      await expect.poll(colour).toBe(`rgb(${red}, 2, 3)`);
    }
    expect(await page.evaluate(() => window.stayed)).toBe(true);
    result.write({ "assets/js/main.ts": "const = ;" });
    await page.getByText("assets/js/main.ts:1").waitFor();
    result.write({ "assets/js/main.ts": 'document.title = "Mended";' });
    await expect.poll(() => page.title().catch(() => "")).toBe("Mended");
  });
});

test("include('theme:…') runs the overridden file, through every layer", async () => {
  const result = await built({
    "site.config.ts": config({ theme: "paper" }),
    "templates/partials/footer.eta": 'site <%~ include("theme:partials/footer") %>',
    "paper/templates/partials/footer.eta": 'paper <%~ include("theme:partials/footer") %>',
    "content/a.md": "",
  });
  expect(result.page("/a/")).toMatch(/site paper <footer/);
});

test("the seo block controls the head and the sitemap, and has defaults", async () => {
  const seo = {
    title: "Whole <title>",
    description: "Mine",
    image: "/i.svg",
    canonical: "https://example.org/a/",
  };
  const result = await built(
    {
      "static/i.svg": "<svg/>",
      "content/posts/a.md": md({ title: "A", date: "2024-03-01", author: "Ann", seo }),
      "content/posts/b.md": md({ title: "B", tags: ["hush"], seo: { noindex: true, own: 1 } }, "Text"),
      "content/hush.md": md({ taxonomy: "tag", seo: { noindex: "yes" } }),
    },
    { strict: true },
  );
  const page = result.page("/a/");
  for (const tag of [
    "<title>Whole &lt;title&gt;</title>",
    '"description" content="Mine"',
    '"canonical" href="https://example.org/a/"',
    '"og:image" content="https://example.com/i.svg"',
  ])
    expect(page).toContain(tag);
  const data = [...page.matchAll(/ld\+json">(.*?)<\/script/g)].map(([, json]) => JSON.parse(json));
  expect(data).toMatchObject([
    { "@type": "BreadcrumbList" },
    { "@type": "Article", headline: "A", author: [{ name: "Ann" }] },
  ]);
  expect(result.page("/sitemap.xml")).toContain("/author/ann/");
  for (const path of ["/b/", "/tag/hush/"]) {
    expect(result.page(path)).toContain('content="noindex"');
    expect(result.page("/sitemap.xml")).not.toContain(path);
  }
  const [b] = (await result.load()).query({ where: { slug: "b" } });
  expect([b.seo, b.fields.seo.own]).toEqual([
    { title: "B", description: "Text", canonical: "https://example.com/b/", noindex: true },
    1,
  ]);
  expect(
    (await result.write({ "content/c.md": "---\nseo:\n  no_index: true\n---" }).build()).warnings,
  ).toMatchObject([{ line: 3, hint: 'Did you mean "noindex"?' }]);
});

test("a calendar may be indented, and has the site's own day for a whole-day event", async () => {
  const result = await built({
    "site.config.ts": config({
      timezone: "Europe/Vienna",
      postTypes: { page: { outputs: { "a.ics": "day" } } },
    }),
    "templates/day.eta":
      "BEGIN:VEVENT\n  DTSTAMP:<%= it.post.date %>\n\tDTSTART;VALUE=DATE:<%= it.post.date %>\nEND:VEVENT",
    "content/a.md": md({ date: "2020-07-09" }),
  });
  expect(result.page("/a/a.ics")).toBe(
    "BEGIN:VEVENT\r\nDTSTAMP:20200708T220000Z\r\nDTSTART;VALUE=DATE:20200709\r\nEND:VEVENT\r\n",
  );
});

test("an seo title is the whole title, and a page that names another as canonical leaves the sitemap", async () => {
  const result = await built({
    "content/a.md": md({ title: "Same", seo: { title: "Same", canonical: "https://example.org/" } }),
    "content/b.md": md(),
  });
  expect(result.page("/a/")).toContain("<title>Same</title>");
  expect(result.page("/sitemap.xml")).toContain("/b/");
  expect(result.page("/sitemap.xml")).not.toContain("/a/");
});

test("a script's imported styles get a warning when a stylesheet of the same name replaces them", async () => {
  const { warnings } = await built({
    "assets/m.ts": 'import "./s.css";',
    "assets/s.css": "a { top: 0 }",
    "assets/m.css": "b { top: 0 }",
    "templates/index.eta": '<%= it.asset("m.ts") %><%= it.asset("m.css") %>',
  });
  expect(warnings).toMatchObject([{ file: "assets/m.ts", message: expect.stringContaining("left out") }]);
});
