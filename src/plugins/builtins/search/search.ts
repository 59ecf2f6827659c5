import { definePlugin } from "../../../interface/index.js";
import { editionsOf } from "../languages.js";
import { makeIndex } from "./parts.js";
import { searchRecords } from "./records.js";

/** The search page's script. The path is relative to the bundle in `dist/`, not to this source file. */
const SCRIPT = new URL("./client/search.js", import.meta.url);

/** Adds the search page, its script and Pagefind's index. */
export const search = definePlugin({
  name: "search",
  routes: ({ site, cache, ...reporter }) => [
    ...editionsOf(site).map(({ path, slugs, words }) => ({
      path: `${path}${slugs.search ?? "search"}/`,
      kind: "search",
      template: "search",
      title: words.search,
      noindex: true,
    })),
    { path: "/assets/search.js", existing: "keep", file: SCRIPT },
    {
      path: "/pagefind/",
      kind: "search-index",
      files: async () => Object.fromEntries(await makeIndex(searchRecords(site, reporter), cache)),
    },
  ],
});
