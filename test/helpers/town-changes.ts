// The changes that an author can make to the site in `town.ts`, for a property test.
import fs from "node:fs";

const sourceFiles = (site) =>
  fs
    .readdirSync(site.path("content"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `content/${name}`)
    .sort();

/** Picks from lists by a step's random numbers, and makes names that no earlier step has used. */
class Chooser {
  constructor(site, numbers, stepNumber) {
    this.site = site;
    this.numbers = [...numbers];
    this.fresh = (word) => `${word}${stepNumber}`;
  }

  one(list) {
    return list[this.numbers.shift() % list.length];
  }

  async rows(list, query = {}) {
    const { items } = await this.site.call("list", { list, ...query });
    return items.filter((row) => !row.ancestorType);
  }

  /** The file of a post of some types, in any language. */
  async post(types = ["post", "page", "uni", "study"]) {
    const opened = await Promise.all(sourceFiles(this.site).map((file) => this.site.call("open", { file })));
    return this.one(opened.filter(({ section }) => types.includes(section))).address.file;
  }

  async category() {
    return this.one(await this.rows("category"));
  }

  async termOption() {
    return this.one((await this.site.call("terms", { taxonomy: "category", search: "" })).items).value;
  }
}

async function saveForm(site, address, keys) {
  const opened = await site.call("open", address);
  return opened.problems ? opened : site.call("save", { ...opened, data: { ...opened.data, ...keys } });
}

/** An edit of one post. `may` lists what the edit means to change in it. */
const editPost = (may, keysFor, types) => async (site, choose) => {
  const file = await choose.post(types);
  return { files: [file], may, result: await saveForm(site, { file }, await keysFor(choose)) };
};

const editTerm = (may, keysFor) => async (site, choose) => {
  const { address } = await choose.category();
  return { termMay: may, result: await saveForm(site, address, await keysFor(choose)) };
};

const setStatus = (status) => async (site, choose) => {
  const files = [await choose.post(), await choose.post()];
  return { files, may: ["leave"], result: await site.call("bulk", { files, status }) };
};

/** Each makes one change, and returns its `result` with what it was meant to change. */
export const CHANGES = {
  retitle: editPost(["title"], (choose) => ({ title: choose.fresh("Title ") })),
  rename: editPost([], (choose) => ({ slug: choose.fresh("slug-") })),
  reprice: editPost(["price"], (choose) => ({ price: choose.one([5, 6, 7]) }), ["study"]),
  reparent: editPost(
    ["parent", "terms"],
    async (choose) => ({
      parent: choose.one(await choose.site.call("posts", { search: "", types: ["uni"] }))?.value,
    }),
    ["study"],
  ),
  trash: editPost(["leave"], () => ({ status: "trash" })),
  bulkTrash: setStatus("trash"),
  bulkDraft: setStatus("draft"),
  async restore(site) {
    const files = sourceFiles(site).filter((file) => /status: "?(trash|draft)/.test(site.source(file)));
    return { files, may: [], result: await site.call("bulk", { files, status: "publish" }) };
  },
  async bulkTerm(site, choose) {
    const files = [await choose.post(["post", "uni"]), await choose.post(["post", "study"])];
    const change = { taxonomy: "category", [choose.one(["add", "remove"])]: await choose.termOption() };
    return { files, may: ["terms"], result: await site.call("bulk", { files, ...change }) };
  },
  async duplicate(site, choose) {
    return { result: await site.call("duplicate", { file: await choose.post() }) };
  },
  async translate(site, choose) {
    const { translations } = await site.call("open", { file: await choose.post() });
    const missing = translations.find(({ address }) => address.new);
    const keys = { title: choose.fresh("Titel "), status: "publish" };
    return { result: missing && (await saveForm(site, missing.address, keys)) };
  },
  async move(_site, choose) {
    const from = await choose.post();
    const to = choose.one([
      `content/${choose.fresh("folder-")}/`,
      from.replace(/[^/.]+(?=\.)/, choose.fresh("name-")),
    ]);
    return { command: ["move", from, to] };
  },
  renameTerm: editTerm(["title"], (choose) => ({
    title: choose.fresh("Term "),
    slug: choose.fresh("term-"),
  })),
  reslugTerm: editTerm([], (choose) => ({ slug: choose.fresh("term-") })),
  reparentTerm: editTerm(["parent"], async (choose) => ({ parent: await choose.termOption() })),
  async newNamesake(site, choose) {
    const keys = { title: (await choose.category()).title, parent: await choose.termOption() };
    return { result: await saveForm(site, { new: "category" }, keys) };
  },
  async translateTerm(site, choose) {
    const { translations = [] } = await site.call("open", (await choose.category()).address);
    const missing = translations.find(({ address }) => address.new);
    const keys = { title: choose.fresh("Begriff "), slug: choose.fresh("begriff-") };
    return { termMay: ["title"], result: missing && (await saveForm(site, missing.address, keys)) };
  },
  async deleteTerm(site, choose) {
    const { address } = await choose.category();
    return {
      termMay: ["title", "parent"],
      dropsTerm: true,
      result: await site.call("deleteTerm", { address }),
    };
  },
  async mergeTerm(site, choose) {
    const input = { address: (await choose.category()).address, into: await choose.termOption() };
    return { termMay: ["title", "parent"], result: await site.call("mergeTerm", input) };
  },
};

export function makeStep(site, { kind, numbers }, stepNumber) {
  return CHANGES[kind](site, new Chooser(site, numbers, stepNumber));
}
