import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { repositoryAt } from "../helpers/git.ts";
import { built, config, md, site, TestSite } from "../helpers/site.ts";

describe("revisions", () => {
  const FILES = {
    "site.config.ts": config({ revisions: true }),
    "templates/page.eta":
      '<%= it.post.modified %>|<%= it.post.revisions.map(({ author, message }) => author + ": " + message) %>',
    "content/a.md": "A text that is long enough to be known again.",
  };

  test("follow renames, use the author date, and show no email address", async () => {
    const made = site(FILES);
    const git = repositoryAt(made.root);
    made.move("content/a.md", "content/b.md");
    git.commit("Rename, says <bo@example.com>", "2021-02-03T04:05:00+02:00");
    made.write({ "content/a.md": md({ modified: "2019-01-01" }) });
    git.commit("Another");
    await made.build({ strict: true });
    expect(made.page("/b/")).toBe("2021-02-03T04:05:00+02:00|Ann: Rename, says bo,Ann: Start");
    expect(made.page("/a/")).toBe("2019-01-01T00:00:00+00:00|Ann: Another");
  });

  test("are not guessed in a shallow clone", async () => {
    const made = site(FILES);
    const clone = site({ "site.config.ts": null });
    repositoryAt(made.root)("clone", "--depth=1", `file://${made.root}`, clone.root);
    await clone.build();
    expect([clone.page("/a/"), clone.warnings]).toMatchObject([
      "|",
      [{ code: "revisions", message: expect.stringContaining("shallow") }],
    ]);
    expect((await built(FILES)).warnings).toMatchObject([{ code: "revisions" }]);
  });
});

describe("revisions are complete", () => {
  const LINES = Array.from({ length: 12 }, (_, index) => `This is line ${index} of the text.\n\n`).join("");
  const edited = (...numbers) => numbers.reduce((text, n) => text.replace(`line ${n} `, `row ${n} `), LINES);
  const SETUP = {
    "site.config.ts": config({ revisions: true }),
    "templates/page.eta": "<%~ it.post.revisions.map(({ message }) => message).join() %>",
  };

  /** A site in git. `commit` writes files and commits them, each time a day later. */
  function inGit(files = { ...SETUP, "content/a.md": LINES }) {
    const made = site(files);
    const git = repositoryAt(made.root);
    git("branch", "--move", "main");
    let day = 10;
    const commit = (message, changes = {}) => {
      made.write(changes);
      git.commit(message, `2021-01-${day++}T10:00:00Z`);
    };
    const merge = (...options) => git("merge", "--no-commit", "--no-ff", ...options, "side");
    return { made, git, commit, merge };
  }

  async function revisionsOf(made, ...urls) {
    await made.build({ strict: true });
    return urls.map((url) => made.page(url)).join(" | ");
  }

  test("whatever git's settings for the log are", async () => {
    const { made, git, commit } = inGit();
    commit("Café", { "content/a.md": null, "content/b.md": LINES });
    git("config", "log.showRoot", "false");
    git("config", "log.follow", "true");
    git("config", "diff.renames", "false");
    git("config", "color.ui", "always");
    git("config", "i18n.logOutputEncoding", "UTF-16");
    expect(await revisionsOf(made, "/b/")).toBe("Café,Start");
  });

  test("after the site has moved into a sub-folder, and on to another", async () => {
    const { made, commit } = inGit({ ...SETUP, "content/a.md": LINES, "notes.md": "Some notes." });
    commit("Publish", { "notes.md": null, "content/notes.md": "Some notes." });
    made.move("content", "web/content");
    commit("Down");
    commit("Edit", { "web/content/a.md": edited(1) });
    made.move("web/content", "apps/[site]/content");
    commit("Across");
    const inner = new TestSite(made.path("apps/[site]")).write(SETUP);
    expect(await revisionsOf(inner, "/a/", "/notes/")).toBe(
      "Across,Edit,Down,Start | Across,Down,Publish,Start",
    );
  });

  test("with an edit that was made in a merge, and without a merge that made none", async () => {
    const { made, git, commit, merge } = inGit({ ...SETUP, "content/a.md": LINES, "content/b.md": "B" });
    git("switch", "--create", "side");
    commit("Side", { "content/b.md": "B, edited" });
    git("switch", "main");
    merge();
    commit("Merge", { "content/a.md": edited(1), "content/c.md": "C" });
    expect(await revisionsOf(made, "/a/", "/b/", "/c/")).toBe("Merge,Start | Side,Start | Merge");
  });

  test.each([
    ["side", "main"],
    ["main", "side"],
  ])("with an edit on %s, made after a rename on %s", async (editing, renaming) => {
    const { made, git, commit, merge } = inGit();
    git("branch", "side");
    git("switch", renaming);
    commit("Rename", { "content/a.md": null, "content/b.md": LINES });
    git("switch", editing);
    commit("Edit", { "content/a.md": edited(1) });
    git("switch", "main");
    merge();
    commit("Merge");
    commit("Another", { "content/a.md": "Another page" });
    expect(await revisionsOf(made, "/b/", "/a/")).toBe("Edit,Rename,Start | Another");
  });

  test("without an edit that a merge threw away, and with what came before a deletion", async () => {
    const { made, git, commit, merge } = inGit();
    git("switch", "--create", "side");
    commit("Rejected", { "content/a.md": edited(1) });
    git("switch", "main");
    merge("--strategy=ours");
    commit("Merge");
    commit("Delete", { "content/a.md": null });
    commit("Restore", { "content/a.md": LINES });
    expect(await revisionsOf(made, "/a/")).toBe("Restore,Start");
  });

  test.each([
    ["content", "texts", "/a/"],
    ["content/more", "../texts", "/a/"],
    ["content/b.md", "../texts/a.md", "/b/"],
  ])("when %s is a link", async (link, target, url) => {
    const { made, commit } = inGit({ ...SETUP, "texts/a.md": LINES });
    fs.mkdirSync(path.dirname(made.path(link)), { recursive: true });
    fs.symlinkSync(target, made.path(link));
    commit("Link");
    commit("Edit", { "texts/a.md": edited(1) });
    expect(await revisionsOf(made, url)).toBe("Edit,Start");
  });

  function withSubmodule(folder, ...options) {
    const texts = inGit({ "site.config.ts": null, "a.md": LINES });
    texts.commit("Edit", { "a.md": edited(1) });
    const { made, git, commit } = inGit(SETUP);
    const add = ["submodule", "add", ...options, `file://${texts.made.root}`, folder];
    git("-c", "protocol.file.allow=always", ...add);
    commit("Add the texts");
    return made;
  }

  test.each([
    ["content", "/a/"],
    ["content/more", "/a/"],
  ])("when %s is a submodule", async (folder, url) => {
    expect(await revisionsOf(withSubmodule(folder), url)).toBe("Edit,Start");
  });

  test("or a warning names the submodule that is shallow", async () => {
    const made = await withSubmodule("content", "--depth=1").build();
    expect(made.warnings).toMatchObject([
      { message: "The clone in content/ is shallow, so posts get no revisions." },
    ]);
  });

  test("or a warning has git's reason for failing, and the editor gives it too", async () => {
    const editor = await editorOf({ ...SETUP, "content/a.md": LINES });
    const git = repositoryAt(editor.root);
    const lost = git("rev-parse", "HEAD:content").trim();
    editor.write({ "content/a.md": edited(1) });
    git.commit("Edit");
    editor.write({ [`.git/objects/${lost.slice(0, 2)}/${lost.slice(2)}`]: null });
    const hint = expect.stringContaining(lost);
    expect((await new TestSite(editor.root).build()).warnings).toMatchObject([{ code: "revisions", hint }]);
    expect(JSON.stringify(await editor.call("history", { file: "content/a.md" }))).toContain(
      "git cannot read the history.",
    );
  });

  test("in the editor too, which opens a revision from before the file came into content/", async () => {
    const editor = await editorOf({ "notes/a.md": LINES });
    const git = repositoryAt(editor.root);
    git("config", "log.showRoot", "false");
    editor.write({ "notes/a.md": null, "content/a.md": edited(1) });
    git.commit("Publish", "2021-01-01T10:00:00Z");
    const file = "content/a.md";
    const commits = await editor.call("history", { file });
    expect(commits).toMatchObject([{ message: "Publish" }, { message: "Start" }]);
    expect((await editor.call("revision", { file, id: commits[1].id })).body).toContain("line 1 ");
  });
});
