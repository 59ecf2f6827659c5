/** All the text that Typecase and its theme put on a page, in English. `{name}` is a placeholder for a value. */
export const DEFAULT_WORDS = {
  home: "Home",
  skipToContent: "Skip to content",
  menu: "Menu",
  breadcrumbs: "Breadcrumbs",
  contents: "Contents",
  pagination: "Pages",
  pageOf: "Page {page} of {pages}",
  previous: "Previous",
  next: "Next",
  neighbours: "Read on",
  referencedBy: "Mentioned in",
  attachments: "Files",
  comments: "Comments",
  feed: "Feed",
  sticky: "Featured",
  draft: "Draft",
  scheduled: "Scheduled",
  untitled: "Untitled",
  empty: "Nothing here yet.",
  yes: "Yes",
  no: "No",
  video: "Video",
  alertNote: "Note",
  alertTip: "Tip",
  alertImportant: "Important",
  alertWarning: "Warning",
  alertCaution: "Caution",
  search: "Search",
  searchType: "Type",
  searchEverything: "Everything",
  searchResults: "Results: {count}",
  searchMore: "Show more",
  searchFailed: "Search could not load. Reload the page to try again.",
  searchNeedsScript: "Search needs JavaScript.",
  notFound: "Page not found",
  notFoundText: "There is no page at this address. It may have moved, or the link may be mistyped.",
  redirecting: "This page has moved to",
  languages: "Languages",
  footnotes: "Footnotes",
  backToReference: "Back to reference {number}",
  uncategorized: "Uncategorized",
  postName: "Posts",
  postSingular: "Post",
  pageName: "Pages",
  pageSingular: "Page",
  categoryName: "Categories",
  categorySingular: "Category",
  tagName: "Tags",
  tagSingular: "Tag",
  authorName: "Authors",
  authorSingular: "Author",
};

/** The theme's text in one language, along with any keys that the site adds: `it.words.next`. */
export type Words = Record<keyof typeof DEFAULT_WORDS, string> & Record<string, string>;

/** A text for each of a language's plural forms: `{ one: "1 result", other: "{count} results" }`. */
export type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** Replaces the theme's text, or adds your own: `{ next: "Older posts" }`. */
export type WordOptions = Partial<Record<keyof typeof DEFAULT_WORDS, string | PluralForms>> &
  Record<string, string | PluralForms | undefined>;
