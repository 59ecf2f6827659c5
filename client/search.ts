// Runs on the built-in search page. It is published as one file, so it imports none of ours.

interface Found {
  readonly url: string;
  readonly meta: { readonly title: string; readonly type: string };
  readonly excerpt: string;
}

interface Result {
  data(): Promise<Found>;
}

interface Pagefind {
  options(options: { baseUrl?: string }): Promise<void>;
  search(query: string, options: { filters: object }): Promise<{ results: Result[] }>;
  filters(): Promise<Record<string, Record<string, number>>>;
}

const RESULTS_AT_A_TIME = 10;

const form = document.getElementById("tc-search") as HTMLFormElement;
const status = document.getElementById("tc-search-status") as HTMLElement;
const list = document.getElementById("tc-search-results") as HTMLElement;
const more = document.getElementById("tc-search-more") as HTMLElement;
const words = form.elements.namedItem("q") as HTMLInputElement;
const type = form.elements.namedItem("type") as HTMLSelectElement;
const { base } = form.dataset;

const pagefind: Pagefind = await import(`${base}pagefind/pagefind.js`);
await pagefind.options({ baseUrl: base });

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
  return excerpt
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

async function search(): Promise<void> {
  const thisSearch = ++latestSearch;
  const query = words.value.trim();
  const asked = Object.entries({ q: query, type: type.value }).filter(([, value]) => value);
  history.replaceState(null, "", asked.length > 0 ? `?${new URLSearchParams(asked)}` : location.pathname);

  const filters = type.value ? { type: type.value } : {};
  const results = query ? (await pagefind.search(query, { filters })).results : [];
  if (thisSearch !== latestSearch) return;
  unshown = [...results];
  const entries = await nextEntries();
  if (thisSearch !== latestSearch) return;
  list.replaceChildren(...entries);
  status.textContent = query ? (form.dataset.results ?? "").replace("{count}", String(results.length)) : "";
  more.hidden = unshown.length === 0;
}

form.addEventListener("input", search);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  search();
});
more.addEventListener("click", async () => {
  list.append(...(await nextEntries()));
  more.hidden = unshown.length === 0;
});

const labels = Object.keys((await pagefind.filters()).type ?? {}).sort();
type.append(...labels.map((label) => new Option(label, label)));
const asked = new URLSearchParams(location.search);
words.value ||= asked.get("q") ?? "";
type.value = labels.find((label) => label === asked.get("type")) ?? type.value;
await search();
