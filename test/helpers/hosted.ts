import fs from "node:fs";
import http from "node:http";
import { lookup } from "mime-types";
import { expect, onTestFinished } from "vitest";
import { built, readTree } from "./site.ts";

/** The folder of the browser's own file system in which Sveltia's test backend keeps its repository. */
const REPOSITORY = "sveltia-cms-test";

/** Serves a site's output on loopback, as a host would, and returns its address. */
export async function hosted(site, base = "") {
  const server = http.createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://x").pathname);
    const file = site.outputFile(path.slice(base.length));
    if (!path.startsWith(base) || !fs.existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": lookup(file) || "text/plain" }).end(fs.readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${base}`;
}

/** Drives Sveltia in a page. `fetchChanges` copies what was saved into the site, and returns those files' names. */
export function editorIn(page, address, fetchChanges) {
  page.setDefaultTimeout(20_000);
  const role = (kind, name, within = page) => within.getByRole(kind, { name, exact: true });
  const form = role("group", "Content Editor");
  const firstInput = (label) => role("textbox", label).first().waitFor();
  /** Shows a collection's list. An open form must close first, or it would receive what is typed next. */
  async function list(collection) {
    await page.goto(`${address}/admin/#/collections/${collection}`);
    await form.waitFor({ state: "hidden" });
  }
  return {
    role,
    list,
    field: (label) => page.getByRole("group", { name: new RegExp(`^“.${label}.” Field`) }),
    /** The text of each row in the list, without the icon of an introduction. */
    async rows() {
      const texts = await page.locator("[role=row] .title").allInnerTexts();
      return texts.map((text) => text.trim().replace(/\s+home$/, "")).sort();
    },
    async open(route, firstLabel = "Title") {
      await list(route.split("/")[0]);
      await page.goto(`${address}/admin/#/collections/${route}`);
      await firstInput(firstLabel);
    },
    async openListed(collection, title, firstLabel = "Title") {
      await list(collection);
      await role("row", title).click();
      await firstInput(firstLabel);
    },
    async pick(label, option) {
      await role("combobox", label).click();
      await page.getByRole("option", { name: option }).click();
    },
    /** Saves, and returns the names of the changed files. */
    async save() {
      await form.waitFor();
      await role("button", "Save").click();
      await form.waitFor({ state: "hidden" });
      return fetchChanges();
    },
    /** Saves, and presses a button of the dialog that asks first. Returns its sentences and the changed files' names. */
    async saveAndAnswer(answer) {
      await role("button", "Save").click();
      const dialog = role("alertdialog", "Save this change?");
      await dialog.waitFor();
      const notices = await dialog.locator("p").allInnerTexts();
      await role("button", answer, dialog).click();
      await (answer === "Continue" ? form : dialog).waitFor({ state: "hidden" });
      return { notices, files: await fetchChanges() };
    },
    /** Tries to save, checks that nothing was written, and returns the dialog's text. */
    async refusal() {
      await role("button", "Save").click();
      const dialog = page.getByRole("alertdialog");
      const reason = await dialog.innerText();
      await dialog.getByRole("button", { name: "OK" }).click();
      expect(await fetchChanges()).toEqual([]);
      return reason;
    },
  };
}

/** Builds a site, and signs in to its editor on Sveltia's test backend. */
export async function signIn(openPage, files, { base = "", ...browserOptions } = {}) {
  const site = await built(files);
  const address = await hosted(site, base);
  const page = await openPage(`${address}/robots.txt`, {
    viewport: { width: 1280, height: 5000 },
    ...browserOptions,
  });
  const editor = editorIn(page, address, () => pull(page, site));
  const outside = [];
  page.on(
    "request",
    (request) => /^(blob:|data:|http:\/\/127\.0\.0\.1)/.test(request.url()) || outside.push(request.url()),
  );
  await push(page, site);
  await page.goto(`${address}/admin/`);
  await page.getByRole("button", { name: "Work with Test Repository" }).click();
  await page.getByRole("tree").waitFor();
  return { site, page, outside, ...editor };
}

/** Puts the site's content into the test backend's repository. */
function push(page, site) {
  return page.evaluate(
    async ([repository, files]) => {
      for (const [name, bytes] of Object.entries(files)) {
        const steps = [repository, "content", ...name.split("/")];
        let folder = await navigator.storage.getDirectory();
        for (const step of steps.slice(0, -1))
          folder = await folder.getDirectoryHandle(step, { create: true });
        const writer = await (await folder.getFileHandle(steps.at(-1), { create: true })).createWritable();
        await writer.write(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
        await writer.close();
      }
    },
    [REPOSITORY, readTree(site.path("content"))],
  );
}

/** Copies the test backend's repository into the site, and returns the names of the files that differed. */
async function pull(page, site) {
  const files = await page.evaluate(async (repository) => {
    const found = {};
    async function read(folder, path) {
      for await (const [name, handle] of folder.entries()) {
        if (handle.kind === "directory") await read(handle, `${path}${name}/`);
        else found[path + name] = [...new Uint8Array(await (await handle.getFile()).arrayBuffer())];
      }
    }
    await read(await (await navigator.storage.getDirectory()).getDirectoryHandle(repository), "");
    return found;
  }, REPOSITORY);
  const changed = Object.entries(files)
    .map(([name, bytes]) => [name, Buffer.from(bytes)])
    .filter(
      ([name, bytes]) => !fs.existsSync(site.path(name)) || !bytes.equals(fs.readFileSync(site.path(name))),
    );
  site.write(Object.fromEntries(changed));
  return changed.map(([name]) => name).sort();
}
