// Runs on the built-in search page. It is published as one file, so it imports none of ours.

interface Found {
  readonly url: string;
  readonly meta: { readonly title: string; readonly type: string };
  readonly excerpt: string;
  readonly content: string;
  /** The positions of the matching words in `content`. */
  readonly locations: readonly number[];
}

interface Result {
  data(): Promise<Found>;
}

interface Pagefind {
  options(options: { baseUrl?: string; noWorker: boolean }): Promise<void>;
  search(query: string, options?: { filters: object }): Promise<{ results: Result[] }>;
  filters(): Promise<Record<string, Record<string, number>>>;
}

const RESULTS_AT_A_TIME = 10;
/** Scripts in which a typed word may be several words of the index, or a word with its particle. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

const form = document.getElementById("tc-search") as HTMLFormElement;
const status = document.getElementById("tc-search-status") as HTMLElement;
const list = document.getElementById("tc-search-results") as HTMLElement;
const more = document.getElementById("tc-search-more") as HTMLElement;
const words = form.elements.namedItem("q") as HTMLInputElement;
const type = form.elements.namedItem("type") as HTMLSelectElement;
// A site's own template may have no `data-failed`.
const { base, failed = "Search could not load. Reload the page to try again." } = form.dataset;

// When a part of the index fails to load, Pagefind only logs that, and finds nothing. So it runs without its worker, and
// its log is watched.
let failedLoads = 0;
const logError = console.error;
console.error = (...parts: unknown[]): void => {
  if (typeof parts[0] === "string" && parts[0].startsWith("Failed to load the index")) failedLoads++;
  logError(...parts);
};

let unshown: Result[] = [];
let latestSearch = 0;

function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** Pagefind's excerpt is HTML. Only its text and its marks are taken over. */
function excerptNodes(excerpt: string): (Node | string)[] {
  const text = (html: string): string =>
    new DOMParser().parseFromString(`<p>${html.replaceAll("<", "&lt;")}`, "text/html").body.textContent;
  // The index has a soft hyphen and a stand-in where the author wrote a curly apostrophe or a soft hyphen.
  return excerpt
    .replaceAll("\u00ad'", "’")
    .replaceAll("\u00ad-", "\u00ad")
    .split(/<\/?mark>/)
    .map((part, index) => (index % 2 ? element("mark", {}, text(part)) : text(part)));
}

function entry({ url, meta, excerpt }: Found): HTMLElement {
  const title = element("h2", {}, element("a", { href: url }, meta.title));
  const byline = element("p", { className: "byline" }, element("span", { className: "label" }, meta.type));
  const text = element("p", { className: "excerpt" }, ...excerptNodes(excerpt));
  return element("article", { className: "entry" }, title, byline, text);
}

async function nextEntries(): Promise<HTMLElement[]> {
  const found = await Promise.all(unshown.splice(0, RESULTS_AT_A_TIME).map((result) => result.data()));
  return found.map(entry);
}

/** Drops case, accents and punctuation, as Pagefind does. */
function folded(text: string): string {
  return text
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/**
 * Whether the site has a word, in any of its forms or as the start of a longer one. Pagefind skips a word that it lacks,
 * or settles for any start of it: "Amsterdam" would find every page that has "a".
 */
async function isOnSite(pagefind: Pagefind, word: string): Promise<boolean> {
  const wanted = folded(word);
  if (wanted === "" || UNSPACED.test(word)) return true;
  if ((await pagefind.search(`"${word}"`)).results.length > 0) return true;
  for (const result of (await pagefind.search(word)).results.slice(0, RESULTS_AT_A_TIME)) {
    const { content, locations, meta } = await result.data();
    const all = content.split(/\s+/);
    // Text that was cut into words by a dictionary has positions that spaces do not give.
    const matched = UNSPACED.test(content) ? all : locations.map((location) => all[location] ?? "");
    if ([...matched, meta.type].some((each) => folded(each).includes(wanted))) return true;
  }
  return false;
}

async function resultsFor(pagefind: Pagefind, typed: string): Promise<Result[]> {
  const query = typed.replace(/[–—…]/g, " ").replaceAll("ʼ", "'").replaceAll("\u00ad", "");
  const failedBefore = failedLoads;
  const { results } = await pagefind.search(query, { filters: type.value ? { type: type.value } : {} });
  const checked = results.length > 0 ? query.replaceAll('"', "").split(/\s+/) : [];
  const known = await Promise.all(checked.map((word) => isOnSite(pagefind, word)));
  if (failedLoads > failedBefore) throw new Error("A part of the search index did not load.");
  return known.every(Boolean) ? results : [];
}

function showFailure(error: unknown): void {
  logError(error);
  status.textContent = failed;
  list.replaceChildren();
  more.hidden = true;
}

async function search(pagefind: Pagefind): Promise<void> {
  const thisSearch = ++latestSearch;
  const query = words.value.trim();
  const asked = Object.entries({ q: query, type: type.value }).filter(([, value]) => value);
  history.replaceState(null, "", asked.length > 0 ? `?${new URLSearchParams(asked)}` : location.pathname);

  const results = query ? await resultsFor(pagefind, query) : [];
  if (thisSearch !== latestSearch) return;
  unshown = [...results];
  const entries = await nextEntries();
  if (thisSearch !== latestSearch) return;
  list.replaceChildren(...entries);
  status.textContent = query ? (form.dataset.results ?? "").replace("{count}", String(results.length)) : "";
  more.hidden = unshown.length === 0;
}

async function showMore(): Promise<void> {
  list.append(...(await nextEntries()));
  more.hidden = unshown.length === 0;
}

async function start(): Promise<void> {
  const asked = new URLSearchParams(location.search);
  words.value ||= asked.get("q") ?? "";
  const pagefind: Pagefind = await import(`${base}pagefind/pagefind.js`);
  await pagefind.options({ baseUrl: base, noWorker: true });
  const labels = Object.keys((await pagefind.filters()).type ?? {}).sort();
  type.append(...labels.map((label) => new Option(label, label)));
  type.value = labels.find((label) => label === asked.get("type")) ?? type.value;

  // Until here, submitting the form loads the page again, which is also the way to retry.
  form.addEventListener("input", () => search(pagefind).catch(showFailure));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search(pagefind).catch(showFailure);
  });
  more.addEventListener("click", () => showMore().catch(showFailure));
  await search(pagefind);
}

await start().catch(showFailure);
