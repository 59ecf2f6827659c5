import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { mergePermalinks } from "../../src/resolve/permalinks/merge.ts";
import { uncommitted } from "../../src/support/git/changes.ts";
import { Repository } from "../../src/support/git/repository.ts";
import { editorOf } from "../helpers/editor.ts";
import { repositoryAt } from "../helpers/git.ts";
import { md, scratchFolder } from "../helpers/site.ts";

const BODY = "One.\n\nTwo.\n\nThree.\n\nFour.\n";
const SITE = { "content/a.md": BODY, "content/b.md": "Bee.\n" };
const CONFLICT = "<<<<<<< HEAD\nOurs\n=======\nTheirs\n>>>>>>> main\n";

const record = (name, more = {}) => ({
  url: `/${name}/`,
  kind: "post",
  guid: name,
  source: `content/${name}.md`,
  ...more,
});
const ledger = (...entries) => JSON.stringify({ version: 2, entries });
const urlsIn = (text) => JSON.parse(text).entries.map(({ url }) => url);
const said = ({ problems }) => `${problems[0].message} ${problems[0].hint}`;

function writeIn(root, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
}

function hook(gitFolder, name, script) {
  fs.mkdirSync(path.join(gitFolder, "hooks"), { recursive: true });
  fs.writeFileSync(path.join(gitFolder, "hooks", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

/** Gives a repository a bare remote. `elsewhere` commits files from another clone, and pushes them. */
function hostFor(git) {
  const [remote, clone] = [scratchFolder(), scratchFolder()];
  git("branch", "--move", "main");
  git("init", "--bare", "--initial-branch=main", remote);
  git("remote", "add", "origin", remote);
  git("push", "--set-upstream", "origin", "main");
  git("clone", remote, clone);
  const other = (...words) =>
    execFileSync("git", ["-c", "user.name=CI", "-c", "user.email=ci@example.com", ...words], {
      cwd: clone,
      stdio: "pipe",
    });
  const elsewhere = (files) => {
    other("pull", "--ff-only");
    writeIn(clone, files);
    other("add", "--all");
    other("commit", "--message", "From elsewhere");
    other("push");
  };
  return {
    remote,
    clone,
    other,
    elsewhere,
    onHost: (file) => git("--git-dir", remote, "show", `main:${file}`),
  };
}

async function hosted(files = SITE) {
  const site = await editorOf(files);
  const git = repositoryAt(site.root);
  const commitAll = async () =>
    site.call("commit", { files: (await site.call("changes")).map(({ file }) => file), message: "Mine" });
  /** All that a refusal must leave as it was. */
  const state = () => [
    git("rev-parse", "HEAD"),
    git("status", "--short"),
    git("diff"),
    git("diff", "--cached"),
  ];
  return { site, git, commitAll, state, ...hostFor(git) };
}

/** A repository without an editor, as a server would use it. */
function repositoryIn(root, options = {}) {
  const generated = { file: "permalinks.json", merge: mergePermalinks };
  return new Repository(root, { generated, changeFiles: (_, change) => change(), ...options });
}

describe("the change lock", () => {
  /** A command that adds a line to `log`: how many change locks the site has. */
  const countLocks = (log) => `ls -A | grep -c '^.typecase-lock' >> ${log}`;

  test("is held while a commit reads the files, and is free for its hooks", async () => {
    const { site, git, commitAll } = await hosted();
    const [reading, inHook] = ["reading", "hook"].map((name) => path.join(scratchFolder(), name));
    site.write({ ".git/info/attributes": "new.md filter=count", "content/new.md": "New" });
    git("config", "filter.count.clean", `${countLocks(reading)}; cat`);
    hook(site.path(".git"), "pre-commit", `${countLocks(inHook)}; exit 0`);
    expect(await commitAll()).toEqual({});
    expect(fs.readFileSync(reading, "utf8")).toContain("1");
    expect(fs.readFileSync(inHook, "utf8")).toBe("0\n");
  });

  test.each(["pull", "push"])("is held while %s writes the files", async (call) => {
    const { site, git, elsewhere } = await hosted();
    const writing = path.join(scratchFolder(), "writing");
    site.write({ ".git/info/attributes": "new.md filter=count" });
    git("config", "filter.count.smudge", `${countLocks(writing)}; cat`);
    elsewhere({ "content/new.md": "New" });
    expect(await site.call(call)).toMatchObject({ received: 1 });
    expect(fs.readFileSync(writing, "utf8")).toBe("1\n");
  });

  test("a file that is moved while the commit waits is not committed as deleted", async () => {
    const { site, git } = await hosted();
    site.write({ "content/a.md": "Edited" });
    const changeFiles = (_, change) => {
      site.move("content/a.md", "content/c.md");
      return change();
    };
    const request = { changes: await uncommitted(site.root, ["content"]), message: "Edit" };
    await expect(repositoryIn(site.root, { changeFiles }).commit(request)).rejects.toThrow("just been moved");
    expect(git("log", "--format=%s")).toBe("Start\n");
  });
});

describe("commit", () => {
  test("a hook's globs work, and its refusal leaves the index as it was", async () => {
    const { site, git, commitAll, state } = await hosted();
    hook(
      site.path(".git"),
      "pre-commit",
      "git diff --cached --name-only -- '*.md' | grep new && exit 1; exit 0",
    );
    site.write({ "content/a.md": "Staged" });
    git("add", "content/a.md");
    site.write({ "content/a.md": "Edited again", "content/new.md": "New", "content/b.md": null });
    const before = state();
    expect(said(await commitAll())).toBe("git, or one of its hooks, refused the commit. content/new.md");
    expect(state()).toEqual(before);
    expect(fs.readdirSync(site.path(".git")).join()).not.toContain("typecase");
  });

  test("a file that a hook adds is not left as a change", async () => {
    const { site, git, commitAll } = await hosted();
    hook(site.path(".git"), "pre-commit", "echo 1 > stamp.txt; git add stamp.txt");
    site.write({ "content/a.md": "Edited" });
    await commitAll();
    expect([git("status", "--short"), git("show", "HEAD:stamp.txt")]).toEqual(["", "1\n"]);
  });

  test("refuses conflict markers, but not a quotation of them or an underlined heading", async () => {
    const { site, git, commitAll } = await hosted();
    site.write({ "content/a.md": `Text\r\n${CONFLICT.replaceAll("\n", "\r\n")}` });
    expect((await commitAll()).problems).toMatchObject([{ file: "content/a.md", line: 2 }]);
    expect(git("diff", "--cached")).toBe("");
    site.write({ "content/a.md": `Heading\n=======\n\n\`\`\`\n${CONFLICT}\`\`\`\n` });
    expect(await commitAll()).toEqual({});
  });

  test("takes decomposed names, and shows their differences and revisions", async () => {
    const [old, added] = ["content/café.md", "content/über/née.md"];
    const { site, git, commitAll } = await hosted({ [old.normalize("NFD")]: "Old" });
    site.write({ [old.normalize("NFD")]: "Edited", [added.normalize("NFD")]: "New" });
    expect(await site.call("difference", { file: old })).toEqual({ before: "Old", after: "Edited" });
    expect([await commitAll(), git("status", "--short")]).toEqual([{}, ""]);
    const [, first] = await site.call("history", { file: old });
    expect(await site.call("revision", { file: old, id: first.id })).toMatchObject({ body: "Old" });
  });

  test("a moved file is one change, and both its names are committed", async () => {
    const { site, git } = await hosted();
    site.write({ "content/a.md": null, "content/c.md": `${BODY}Five.\n`, "content/b.md": "Left out" });
    expect(await site.call("changes")).toMatchObject([
      { file: "content/b.md", state: "changed" },
      { file: "content/c.md", state: "moved", from: "content/a.md" },
    ]);
    expect((await site.call("difference", { file: "content/c.md" })).before).toBe(BODY);
    await site.call("commit", { files: ["content/c.md"], message: "Move" });
    expect(git("status", "--short")).toBe(" M content/b.md\n");
  });

  test("a file may become a folder, and a change that is only staged is cleared", async () => {
    const { site, git, commitAll } = await hosted({ ...SITE, "content/notes": "A file" });
    fs.rmSync(site.path("content/notes"));
    site.write({ "content/notes/one.md": "One" });
    expect([await commitAll(), git("status", "--short")]).toEqual([{}, ""]);
    site.write({ "content/a.md": "Staged" });
    git("add", "content/a.md");
    site.write({ "content/a.md": BODY });
    expect(said(await commitAll())).toContain("nothing to commit");
    expect(await site.call("changes")).toEqual([]);
  });

  test("many files make no long command line, and the author may be someone else", async () => {
    const root = scratchFolder();
    const git = repositoryAt(root);
    const names = Array.from({ length: 800 }, (_, number) => `content/${"long-".repeat(10)}${number}.md`);
    writeIn(root, Object.fromEntries(names.map((name) => [name, name])));
    const trace = path.join(scratchFolder(), "trace");
    process.env.GIT_TRACE = trace;
    onTestFinished(() => delete process.env.GIT_TRACE);
    const author = { name: "Bo", email: "bo@example.com" };
    await repositoryIn(root).commit({
      changes: await uncommitted(root, ["content"]),
      message: "Many",
      author,
    });
    expect(fs.readFileSync(trace, "utf8")).toContain("git commit");
    expect(fs.readFileSync(trace, "utf8")).not.toContain("long-");
    expect([git("status", "--short"), git("log", "-1", "--format=%an")]).toEqual(["", "Bo\n"]);
  });

  test("waits for a branch, and for a merge to be finished", async () => {
    const { site, git, commitAll, elsewhere } = await hosted();
    git("switch", "--detach");
    site.write({ "content/b.md": "Mine" });
    expect(said(await commitAll())).toContain("on no branch");
    expect(said(await site.call("push"))).toContain("on no branch");
    git("switch", "main");
    await commitAll();
    elsewhere({ "content/b.md": "Theirs" });
    expect(() => git("pull", "--no-rebase")).toThrow();
    expect(said(await commitAll())).toContain("git merge --abort");
    expect(git("status", "--short")).toBe("UU content/b.md\n");
  });
});

describe("pull and push", () => {
  test("tells what is unpushed and behind, takes it in, and shows it at once", async () => {
    const { site, git, commitAll, elsewhere, onHost } = await hosted();
    expect(await site.call("push")).toEqual({ received: 0, sent: 0, isNewBranch: false });
    elsewhere({ "content/a.md": BODY.replace("One", "First"), "content/new.md": md({ title: "Arrived" }) });
    site.write({ "content/a.md": BODY.replace("Four", "Last") });
    await commitAll();
    site.write({ "content/b.md": "Uncommitted" });
    await site.call("fetch");
    expect(await site.call("branch")).toMatchObject({
      name: "origin/main",
      unpushed: { count: 1, newest: [{ message: "Mine" }] },
      behind: { count: 1, newest: [{ author: "CI" }] },
    });
    expect(await site.call("push")).toMatchObject({ received: 1, sent: 2 });
    expect((await site.call("list", { list: "page" })).items.map(({ title }) => title)).toContain("Arrived");
    expect(onHost("content/a.md")).toBe("First.\n\nTwo.\n\nThree.\n\nLast.\n");
    expect(git("status", "--short", "--branch")).toBe("## main...origin/main\n M content/b.md\n");
  });

  test.each([
    ["committed", true, true],
    ["uncommitted", true, false],
    ["new and committed", false, true],
    ["new and uncommitted", false, false],
  ])("merges CI's permalinks.json with one that is %s", async (_, isTracked, isCommitted) => {
    const { site, git, commitAll, elsewhere, onHost } = await hosted({
      ...SITE,
      ...(isTracked && { "permalinks.json": ledger(record("a")) }),
    });
    elsewhere({ "permalinks.json": ledger(record("a"), record("c")) });
    site.write({ "permalinks.json": ledger(record("a"), record("b")) });
    if (isCommitted) await commitAll();
    expect(await site.call("push")).toMatchObject({ received: 1 });
    expect(urlsIn(site.source("permalinks.json"))).toEqual(["/a/", "/b/", "/c/"]);
    expect(urlsIn(onHost("permalinks.json")).includes("/b/")).toBe(isCommitted);
    expect(git("status", "--short")).toBe(isCommitted ? "" : " M permalinks.json\n");
  });

  test("a conflict, or uncommitted work in the way, changes nothing", async () => {
    const { site, commitAll, state, elsewhere } = await hosted();
    elsewhere({ "content/b.md": "Theirs", "permalinks.json": ledger(record("a")) });
    site.write({ "content/b.md": "Mine", "permalinks.json": ledger(record("b")) });
    let before = state();
    expect(said(await site.call("pull"))).toContain("content/b.md, where you have uncommitted changes");
    expect(state()).toEqual(before);
    await commitAll();
    before = state();
    expect(said(await site.call("push"))).toContain("conflict with the git host's in content/b.md.");
    expect(state()).toEqual(before);
  });

  test("files are put back when git fails partway through them", async () => {
    const { site, git, state, elsewhere } = await hosted({
      ...SITE,
      ".gitattributes": "*.bin filter=store",
      "permalinks.json": ledger(),
    });
    git("config", "filter.store.smudge", "false");
    git("config", "filter.store.clean", "cat");
    git("config", "filter.store.required", "true");
    elsewhere({
      "content/a.md": "Theirs",
      "content/c.md": "New",
      "content/z.bin": "Z",
      "permalinks.json": ledger(record("c")),
    });
    site.write({ "permalinks.json": ledger(record("b")) });
    const before = state();
    expect(said(await site.call("pull"))).toContain("cannot be taken in");
    expect(state()).toEqual(before);
  });

  test("a refused push gives the host's reason, and a push that loses a race is repeated", async () => {
    const { site, commitAll, remote, clone, other, onHost } = await hosted();
    site.write({ "content/b.md": "Mine" });
    await commitAll();
    hook(remote, "pre-receive", "echo Closed on Sundays; exit 1");
    expect(said(await site.call("push"))).toMatch(/^The push was refused.*Closed on Sundays/s);
    hook(remote, "pre-receive", "exit 0");
    other("commit", "--allow-empty", "--message", "Just before");
    hook(site.path(".git"), "pre-push", `rm "$0"; git -C "${clone}" push --quiet`);
    expect(await site.call("push")).toMatchObject({ received: 1 });
    expect(onHost("content/b.md")).toBe("Mine");
  });

  test("commits that the host has dropped are not merged back", async () => {
    const { site, other, elsewhere } = await hosted();
    elsewhere({ "content/secret.md": "" });
    await site.call("pull");
    other("rm", "content/secret.md");
    other("commit", "--amend", "--allow-empty", "--message", "Without it");
    other("push", "--force");
    expect(said(await site.call("push"))).toContain("rewritten the history");
  });

  test("a branch with no upstream goes under its own name, and a site with no remote is told so", async () => {
    const { site, git, elsewhere } = await hosted();
    git("branch", "--unset-upstream");
    elsewhere({ "content/c.md": "" });
    expect(await site.call("push")).toMatchObject({ received: 1, sent: 0 });
    git("switch", "--create", "redesign", "origin/main");
    expect(said(await site.call("push"))).toContain("follows origin/main");
    git("branch", "--unset-upstream");
    expect(await site.call("push")).toEqual({ received: 0, sent: 0, isNewBranch: true });
    expect(git("rev-parse", "--abbrev-ref", "@{upstream}")).toBe("origin/redesign\n");
    git("remote", "remove", "origin");
    expect(said(await site.call("push"))).toContain("not connected to a git host");
  });

  test("a site may be in a subfolder of its repository", async () => {
    const top = scratchFolder();
    const root = path.join(top, "my [site]");
    writeIn(root, { ...SITE, "permalinks.json": ledger() });
    const git = repositoryAt(top);
    const { elsewhere, onHost } = hostFor(git);
    elsewhere({ "my [site]/permalinks.json": ledger(record("a")), "notes.txt": "" });
    writeIn(root, { "permalinks.json": ledger(record("b")) });
    const repository = repositoryIn(root);
    await repository.commit({ changes: await uncommitted(root, ["permalinks.json"]), message: "Mine" });
    writeIn(root, { "permalinks.json": ledger(record("b"), record("c")) });
    await repository.push();
    expect(urlsIn(onHost("my [site]/permalinks.json"))).toEqual(["/a/", "/b/"]);
    expect(urlsIn(fs.readFileSync(path.join(root, "permalinks.json"), "utf8"))).toEqual([
      "/a/",
      "/b/",
      "/c/",
    ]);
  });

  test.each([
    ["hangs", () => {}, 200, "does not answer"],
    [
      "wants a password",
      (_, reply) => reply.writeHead(401, { "WWW-Authenticate": "Basic" }).end(),
      undefined,
      "sign in",
    ],
  ])("a host that %s is given up", async (_, answer, silenceMs, words) => {
    const server = http.createServer(answer);
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => server.close().closeAllConnections());
    const root = scratchFolder();
    const git = repositoryAt(root);
    git("config", "credential.helper", "");
    git("remote", "add", "origin", `http://127.0.0.1:${server.address().port}/site.git`);
    await expect(repositoryIn(root, { silenceMs }).push()).rejects.toThrow(words);
  });
});

describe("merging permalinks.json", () => {
  const merged = (base, ours, theirs) =>
    JSON.parse(mergePermalinks(ledger(...base), ledger(...ours), ledger(...theirs))).entries;

  test("keeps each side's changes to one record, and every URL", () => {
    const moved = (url, more) => record("a", { url, former: ["/a/"], ...more });
    expect(merged([record("a")], [moved("/here/")], [moved("/there/", { hash: "1" })])).toEqual([
      record("a", { url: "/here/", hash: "1", former: ["/a/", "/there/"] }),
    ]);
  });

  test("a post that both sides recorded keeps its published guid, and its published URL redirects", () => {
    expect(merged([], [record("a", { url: "/new/", guid: "ours" })], [record("a")])).toEqual([
      record("a", { url: "/new/", former: ["/a/"] }),
    ]);
  });

  test("a deleted record stays deleted, and a damaged file is refused", () => {
    expect(merged([record("a")], [], [record("a"), record("b")])).toEqual([record("b")]);
    expect(() => mergePermalinks(undefined, CONFLICT, ledger())).toThrow("merge conflict");
    expect(() => mergePermalinks(undefined, ledger(), "{")).toThrow("The git host's copy cannot be read");
    expect(urlsIn(mergePermalinks("{", ledger(record("a")), ledger(record("b"))))).toEqual(["/a/", "/b/"]);
  });
});
