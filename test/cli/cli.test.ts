import fs from "node:fs";
import { describe, expect, test } from "vitest";
import {
  cli,
  config,
  LIBRARY_TYPES,
  md,
  REPOSITORY,
  readTree,
  scratchFolder,
  site,
  TestSite,
} from "../helpers/site.ts";

const library = () =>
  site({
    "site.config.ts": config({ postTypes: LIBRARY_TYPES }),
    "templates/single-books.eta": "book",
    "content/authors/ann.md": md({ title: "Ann" }),
    "content/books/tide.md": md({ parent: "ann", author: "Bo" }),
    "content/books/unfinished.md": md({ parent: "ann", draft: true }),
  });

test("help and version succeed, and wrong usage exits 2", () => {
  const { version } = JSON.parse(fs.readFileSync(`${REPOSITORY}/package.json`, "utf8"));
  expect(cli(REPOSITORY, ["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(cli(REPOSITORY, ["build", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--drafts"),
  });
  for (const args of [
    [],
    ["biuld"],
    ["build", "--nope"],
    ["build", "--url", "example.com"],
    ["new", "post"],
  ]) {
    expect(cli(scratchFolder(), args).status, args.join(" ")).toBe(2);
  }
});

test("a folder that is not a site is refused, and stays empty", () => {
  const empty = scratchFolder();
  expect(cli(empty, ["build"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("typecase init"),
  });
  expect(fs.readdirSync(empty)).toEqual([]);
});

test("build accepts --out, --url and --strict, and prints a one-line summary", () => {
  const result = library();
  const { stdout, stderr } = result.cli("build", "--out", "public", "--url", "https://example.org/x/");
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/^Built 6 pages into public in .*1 draft left out\)\.\n$/),
    "",
  ]);
  expect(result.source("public/robots.txt")).toContain("https://example.org/x/sitemap.xml");
  result.write({ "content/a.md": md({ template: "missing" }) });
  expect(result.cli("build", "--strict")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"missing"'),
  });
  expect(result.has("/")).toBe(false);
});

test("routes lists each URL", () => {
  const result = library();
  expect(JSON.parse(result.cli("routes", "--json").stdout)).toContainEqual({
    path: "/authors/ann/tide/",
    kind: "single",
    source: "content/books/tide.md",
    template: "single-books",
  });
  expect(result.cli("routes").stdout).toMatch(/^\/authors\/ +type-archive +archive$/m);
});

test("explain takes a URL or a file", () => {
  const result = library();
  const { stdout } = result.cli("explain", "content/books/tide.md");
  for (const line of [
    "Ann (authors",
    "author: Bo",
    "%authors% = ann",
    "single-books-tide: none",
    "single-books: used",
  ]) {
    expect(stdout).toContain(line);
  }
  expect(result.cli("explain", "https://example.com/authors/ann/tide").stdout).toBe(stdout);
  expect(result.cli("explain", "books/unfinished.md").stdout).toContain("not published");
  expect(result.cli("explain", "/authors/ann/tied/")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"/authors/ann/tide/"'),
  });
});

describe("init", () => {
  test("starts a site that passes every check", () => {
    const started = new TestSite(scratchFolder());
    expect(started.cli("init").status).toBe(0);
    expect(started.cli("check")).toMatchObject({ status: 0, stderr: "" });
    expect(started.cli("build").status).toBe(0);
    expect(started.page("/projects/paper-boat/")).toContain("November 2, 2023");
  });

  test("merges into what is there, and overwrites nothing", () => {
    const started = new TestSite(scratchFolder()).write({
      "package.json": '{\n\t"name": "mine",\n\t"scripts": { "build": "make" }\n}',
      ".gitignore": "/node_modules",
      "content/about.md": "Mine",
    });
    started.cli("init");
    expect(JSON.parse(started.source("package.json"))).toEqual({
      name: "mine",
      scripts: { build: "make", dev: "typecase dev" },
    });
    expect(started.source(".gitignore")).toBe("/node_modules\n_site/\n.typecase/\n");
    expect(readTree(started.path("content"))).toEqual({ "about.md": "Mine" });
    const before = readTree(started.root);
    expect(started.cli("init").status).toBe(0);
    expect(readTree(started.root)).toEqual(before);
  });
});

describe("new", () => {
  test("writes a post that builds, under its parent, and never over a file", async () => {
    const result = library();
    const args = ["new", "chapters", "Dune: Part #2", "--parent", "tide"];
    expect(result.cli(...args).stdout).toContain("content/books/tide/dune-part-2.md");
    expect((await result.build()).page("/authors/ann/tide/dune-part-2/")).toContain("<h1>Dune: Part #2</h1>");
    expect(result.cli(...args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("exists already"),
    });
    expect(result.cli("new", "book", "A").stderr).toContain('Did you mean "books"');
    expect(result.cli("new", "books", "A", "--parent", "an").stderr).toContain('Did you mean "ann"');
  });

  test("writes the type's fields, as a draft while one is required", async () => {
    const fields = {
      due: { type: "date", required: true },
      code: { type: "string", default: "007" },
      status: { type: "select", options: ["open"] },
    };
    const result = site({ "site.config.ts": config({ postTypes: { task: { fields } } }) });
    result.cli("new", "task", "Sweep");
    const text = result.source("content/tasks/sweep.md");
    expect(text).toContain("status: draft\n");
    expect(text).toContain(
      "due: # date, required\ncode: '007' # string\nfields:\n  status: # select: open\n",
    );
    result.write({
      "content/tasks/sweep.md": text.replace("status: draft\n", "").replace("due:", "due: 2024-01-01"),
    });
    expect((await result.load()).posts[0].fields.code).toBe("007");
  });
});

test("new says that a permalink's ancestors come from the parent", () => {
  const { stdout } = site({ "site.config.ts": config({ postTypes: LIBRARY_TYPES }) }).cli(
    "new",
    "chapters",
    "One",
  );
  expect(stdout).toContain("It is a draft, since it still needs a parent (books).");
});

test("an import beside a package.json leaves it alone, and init then adds only the scripts", () => {
  const result = new TestSite(scratchFolder()).write({ "package.json": "{}" });
  const { stdout } = result.cli(
    "import",
    `${REPOSITORY}/test/fixtures/wordpress/exports/shop.xml`,
    "--into",
    ".",
  );
  expect([result.source("package.json"), stdout]).toEqual(["{}", expect.stringContaining("typecase init")]);
  const content = readTree(result.path("content"));
  expect(Object.keys(content).length).toBeGreaterThan(10);
  result.cli("init");
  expect(JSON.parse(result.source("package.json")).scripts.build).toBe("typecase build");
  expect(readTree(result.path("content"))).toEqual(content);
});

test("many warnings of one kind make a short report", () => {
  const result = site(
    Object.fromEntries(
      Array.from({ length: 500 }, (_, index) => [`content/p${index}.md`, `[x](/gone-${index}/)`]),
    ),
  );
  const { stderr, stdout } = result.cli("build");
  expect(stderr.split("\n").length).toBeLessThan(30);
  expect([stderr, stdout]).toEqual([
    expect.stringContaining("492 more warnings"),
    expect.stringContaining("500 warnings"),
  ]);
  expect(result.cli("build", "--verbose").stderr.match(/: warning:/g)).toHaveLength(500);
});
