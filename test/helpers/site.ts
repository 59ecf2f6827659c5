import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { build, loadSite, SiteError } from "../../dist/index.js";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
const BIN = path.join(REPOSITORY, "bin/typecase.js");

/** A folder that is removed when the test ends. */
export function scratchFolder(onDone = onTestFinished) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typecase-")));
  onDone(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A Markdown file with these keys. */
export function md(keys = {}, body = "") {
  const lines = Object.entries(keys).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}: ${JSON.stringify(value)}\n`,
  );
  return `---\n${lines.join("")}---\n${body}\n`;
}

export function config(options = {}) {
  return `export default ${JSON.stringify({ title: "Test", url: "https://example.com/", ...options }, null, 2)};\n`;
}

/** Every file under a folder, by name. Bytes are compared as Latin-1 text. */
export function readTree(folder, encoding = "latin1") {
  if (!fs.existsSync(folder)) return {};
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) => fs.lstatSync(path.join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name.replaceAll(path.sep, "/"), fs.readFileSync(path.join(folder, name), encoding)]),
  );
}

export function cli(cwd, args, env = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, CI: "", ...env },
  });
}

/** Starts the command, and ends it with the test at the latest. */
export function startCli(cwd, args) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, CI: "" } });
  const run = { child, output: "", exited: new Promise((resolve) => child.on("close", resolve)) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      run.output += text;
    });
  }
  onTestFinished(() => child.kill("SIGKILL"));
  return run;
}

export class TestSite {
  constructor(root) {
    this.root = root;
    this.out = path.join(root, "_site");
  }

  path(name) {
    return path.join(this.root, name);
  }

  /** Writes files by name. A null value removes that file or folder. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      if (content === null) {
        fs.rmSync(this.path(name), { recursive: true, force: true });
      } else {
        fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
        fs.writeFileSync(this.path(name), content);
      }
    }
    return this;
  }

  move(from, to) {
    fs.mkdirSync(path.dirname(this.path(to)), { recursive: true });
    fs.renameSync(this.path(from), this.path(to));
  }

  source(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  async build(options) {
    this.result = await build(this.root, options);
    this.warnings = this.result.warnings;
    return this;
  }

  /** The errors of a build that must fail. */
  async errors(options) {
    const failure = await build(this.root, options).catch((error) => error);
    expect(failure).toBeInstanceOf(SiteError);
    return failure.diagnostics.filter(({ severity }) => severity === "error");
  }

  load(options) {
    return loadSite(this.root, options);
  }

  cli(...args) {
    return cli(this.root, args);
  }

  outputFile(urlPath) {
    return path.join(this.out, urlPath, urlPath.endsWith("/") ? "index.html" : "");
  }

  has(urlPath) {
    return fs.existsSync(this.outputFile(urlPath));
  }

  page(urlPath) {
    return fs.readFileSync(this.outputFile(urlPath), "utf8");
  }

  json(urlPath) {
    return JSON.parse(this.page(urlPath));
  }

  output() {
    return readTree(this.out);
  }

  /** Each post's URL, by its file within `content/`. */
  async urls(options) {
    const { posts } = await this.load(options);
    return Object.fromEntries(
      posts.map((post) => [post.source.replace("content/", ""), post.url && decodeURI(post.url)]),
    );
  }
}

/** A site with these files. Unless they include a config, the site gets one with a title and a URL. */
export function site(files) {
  return new TestSite(scratchFolder()).write({ "site.config.ts": config(), ...files });
}

export function built(files, options) {
  return site(files).build(options);
}

/** The HTML of one page's body, and the site that it is in. */
export async function rendered(body, options = {}, files = {}) {
  const result = await built({
    "site.config.ts": typeof options === "string" ? options : config(options),
    "templates/page.eta": "<%~ it.post.content %>",
    "content/a.md": md({ title: "A" }, body),
    ...files,
  });
  return { html: result.page("/a/").trim(), warnings: result.warnings, site: result };
}

export const LIBRARY_TYPES = {
  authors: { hasArchive: true },
  books: { parent: "authors", permalink: "/authors/%authors%/%postname%/" },
  chapters: { parent: "books", permalink: "/authors/%authors%/%books%/%postname%/", orderBy: "order" },
};

/** A template that prints a list's titles, or a post's own. */
export const TITLES = '<%= it.posts ? it.posts.map((post) => post.title).join(",") : it.post.title %>';
