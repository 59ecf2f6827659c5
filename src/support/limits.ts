/** Input that exceeds one of these limits is rejected with an error. docs/content.md lists them. */
export const LIMITS = {
  fileBytes: 16 * 1024 * 1024,
  /** Close to the length of the longest string that Node can hold. */
  dataFileBytes: 500 * 1024 * 1024,
  uploadBytes: 50 * 1024 * 1024,
  frontMatterCharacters: 4 * 1024 * 1024,
  /** The number of values in one file's front matter, counted after YAML aliases are expanded. */
  frontMatterValues: 200_000,
  frontMatterDepth: 50,
  /** How deeply quotes, lists, brackets, emphasis and shortcodes may be nested. */
  markupDepth: 200,
  /** How deeply elements may be nested in HTML that is sanitised. Each level of a Markdown list takes two elements. */
  htmlDepth: 600,
  tableCells: 500_000,
  parentDepth: 100,
  /** How many notes one text may embed, counting those that they embed, and how deeply. */
  embeddedNotes: 2000,
  embeddingDepth: 20,
  /** The longest file or folder name that common file systems allow. */
  segmentBytes: 255,
  pathBytes: 3000,
} as const;

/** Finding a link's line means searching the file, so a text with thousands of dead links reports only this many. */
export const MOST_LINK_WARNINGS = 200;
