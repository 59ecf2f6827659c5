import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { HtmlValidate } from "html-validate";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serve } from "../../dist/index.js";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import {
  built,
  config,
  LIBRARY_TYPES,
  md,
  REPOSITORY,
  readTree,
  scratchFolder,
  TestSite,
} from "../helpers/site.ts";

const example = new TestSite(scratchFolder(afterAll));
let server;

beforeAll(async () => {
  for (const name of ["content", "templates", "static", "plugins", "site.config.ts", "permalinks.json"]) {
    fs.cpSync(path.join(REPOSITORY, name), example.path(name), { recursive: true });
  }
  await example.build({ strict: true });
  server = await serve(example.root, { port: 0, url: "https://quillhaven.example/town/" });
});
afterAll(() => server?.close());

test("the example's pages pass html-validate", async () => {
  const validator = new HtmlValidate({ root: true, extends: ["html-validate:recommended"] });
  const pages = Object.entries(readTree(example.out, "utf8")).filter(([name]) => name.endsWith(".html"));
  expect(pages.length).toBeGreaterThan(80);
  for (const [name, html] of pages) {
    const { results } = await validator.validateString(html);
    expect(
      results.flatMap(({ messages }) => messages.map(({ message }) => message)),
      name,
    ).toEqual([]);
  }
});

test("the example is the same with no cache, search index and images included", async () => {
  const out = scratchFolder();
  await example.build({ out, cache: false });
  const clean = readTree(out);
  expect(Object.keys(clean).join()).toMatch(/^(?=.*\.pf_index)(?=.*\.webp)/);
  // The first build filled the cache, and this one reads it.
  await example.write({ _site: null }).build({ strict: true });
  expect(example.output()).toEqual(clean);
});

test("the example's pages show scoped archives, references, endpoints and fields", () => {
  expect(example.page("/universities/gannet-head/")).toContain(
    '<a href="/studies/gannet-head/in/sciences/">Sciences (2)</a>',
  );
  expect(example.page("/homework/follow-the-money/")).toMatch(/March 17, 2025.*the-salt-ledger/s);
  expect(example.page("/homework/follow-the-money/quiz/")).toContain("cheaper to buy a ship");
  expect(example.page("/ione-brack/")).toContain('href="mailto:ione@quillhaven.example"');
});

test("with no templates, a type's fields, relations and terms all show", async () => {
  const fields = {
    out: { type: "date", label: "First out" },
    signed: "boolean",
    sequel: "reference",
    _cost: "number",
  };
  const result = await built({
    "site.config.ts": config({
      language: "fr",
      words: { next: "Suivant", yes: "Oui" },
      postTypes: { ...LIBRARY_TYPES, books: { ...LIBRARY_TYPES.books, taxonomies: ["tag"], fields } },
    }),
    "content/about.md": "",
    "content/authors/ann.md": "",
    "content/books/2020-01-01-tide.md": md({
      parent: "ann",
      out: "2024-03-01",
      signed: true,
      sequel: "ebb",
      _cost: 4321,
      tags: ["Sea"],
    }),
    "content/books/2021-01-01-ebb.md": md({ parent: "ann" }),
    "content/chapters/one.md": md({ parent: "tide" }),
  });
  const text = (url) =>
    result
      .page(url)
      .split("<body")[1]
      .replace(/<[^>]*>/g, " ")
      .replace(/\s+/g, " ");
  expect(text("/authors/ann/tide/")).toContain(
    "Test Authors About Accueil Authors Ann Tide 1 janvier 2020 First out 1 mars 2024 Signed Oui Sequel Ebb Étiquette Sea Chapters One Suivant Ebb",
  );
  expect(text("/authors/ann/ebb/")).toContain("Books Tide");
  expect(text("/")).toContain("Authors Ann");
  expect(result.page("/authors/ann/tide/")).not.toMatch(/4321|<script(?! type="application\/ld\+json")/);
});

test("a title shows once, whatever headings the body has", async () => {
  const result = await built({
    "content/a.md": md({ title: "Real" }, "# One\n# Two\n# Three\n# Four"),
    "content/b.md": "# Own\n\nText",
  });
  expect(result.page("/a/")).toMatch(/<h1>Real<\/h1>.*<a href="#four">/s);
  expect(result.page("/b/").match(/<h1/g)).toHaveLength(1);
});

const KINDS_OF_PAGE = [
  "",
  "page/2/",
  "2025/04/the-lamp-is-lit/",
  "colophon/",
  "about/visiting/",
  "authors/",
  "authors/maren-tollow/the-salt-ledger/",
  "authors/maren-tollow/the-salt-ledger/the-second-column/2/",
  "universities/gannet-head/",
  "studies/gannet-head/in/sciences/",
  "field/sciences/",
  "by/ione-brack/",
  "2025/",
  "homework/follow-the-money/quiz/",
  "ione-brack/",
  "search/?q=ledger",
  "de/studium/toelpelkap/gezeiten/",
  "no-such-page/",
];

describeInBrowser("the theme in a browser", (open) => {
  const axe = createRequire(import.meta.url).resolve("axe-core/axe.min.js");

  test.each([
    ["light", 360],
    ["dark", 1280],
  ])("has no axe violation, sideways scroll or outside request, %s at %i px", async (colorScheme, width) => {
    const page = await open("about:blank", { colorScheme, viewport: { width, height: 800 } });
    const requested = new Set();
    page.on("request", (request) => requested.add(new URL(request.url()).origin));
    for (const url of KINDS_OF_PAGE) {
      const response = await page.goto(server.url + url);
      expect(response.status(), url).toBe(url === "no-such-page/" ? 404 : 200);
      if (url.startsWith("search")) await page.locator(".entry").first().waitFor();
      await page.addScriptTag({ path: axe });
      const { violations } = await page.evaluate(() => window.axe.run());
      expect(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        url,
      ).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), url).toBe(width);
    }
    expect([...requested]).toEqual([new URL(server.url).origin]);
  });

  test("folds a long menu behind a button on a phone", async () => {
    const page = await open(server.url, { viewport: { width: 360, height: 800 } });
    const link = page.locator(".menu").getByRole("link", { name: "Studies" });
    expect(await link.isVisible()).toBe(false);
    await page.getByRole("button", { name: "Menu" }).click();
    await link.click();
    await page.waitForURL(`${server.url}studies/`);
  });

  test("finds a chapter by search, under a sub-path, and filters by type", async () => {
    const page = await open(`${server.url}search/`);
    const titles = () => page.locator(".entry h2").allInnerTexts();
    await page.getByRole("searchbox").fill("Edda");
    await expect.poll(titles).toContain("Follow the money");
    await page.getByRole("combobox").selectOption("Chapters");
    await expect.poll(async () => (await titles()).sort()).toEqual(["Low water", "The second column"]);
    await page.getByRole("link", { name: "Low water" }).click();
    await page.waitForURL(`${server.url}authors/maren-tollow/the-salt-ledger/low-water/`);
  });

  test("searches each language by itself, and switches between them", async () => {
    const site = await previewed({
      "site.config.ts": config({
        search: true,
        languages: { en: {}, "pt-BR": { slugs: { search: "busca" } } },
      }),
      "content/a.md": md({ title: "Otter" }, "Lutra"),
      "content/b.md": md({ title: "Sea otter" }, "Lutra"),
      "content/a.pt-br.md": md({ title: "Lontra" }, "Lutra"),
    });
    const page = await open(`${site.server.url}search/`);
    await page.getByRole("link", { name: "Português (Brasil)" }).click();
    await page.waitForURL(/pt-br\/busca/);
    await page.getByRole("searchbox").fill("Lutra");
    await expect.poll(() => page.locator(".entry h2").allInnerTexts()).toEqual(["Lontra"]);
  });

  test("leaves excluded types out of search, and shows what it finds as text", async () => {
    const site = await previewed({
      "site.config.ts": config({ search: true, postTypes: { memo: { excludeFromSearch: true } } }),
      "content/a.md": md({ title: "<i>Otter</i>" }, "An otter `<img src=x>` here."),
      "content/memos/b.md": "Otter",
    });
    const page = await open(`${site.server.url}search/?q=otter`);
    await expect.poll(() => page.locator(".entry h2").allInnerTexts()).toEqual(["<i>Otter</i>"]);
    expect(await page.innerText(".excerpt")).toContain("An otter <img src=x> here.");
  });

  test("keeps long words, wide tables and long code within a phone's width", async () => {
    const wide = `|${" wide-column |".repeat(12)}\n|${"-|".repeat(12)}\n|${" a |".repeat(12)}\n\n    ${"code ".repeat(60)}`;
    const site = await previewed({
      "content/a.md": md({ title: "W".repeat(80) }, `${"w".repeat(200)}\n\n${wide}`),
    });
    const page = await open(`${site.server.url}a/`, { viewport: { width: 360, height: 800 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.addScriptTag({ path: axe });
    expect((await page.evaluate(() => window.axe.run())).violations.map(({ id }) => id)).toEqual([]);
  });
});
