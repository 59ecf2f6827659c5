/** Past one of these, input is refused with a message. docs/content.md lists them. */
export const LIMITS = {
  fileBytes: 16 * 1024 * 1024,
  /** Near the longest text that Node can hold. */
  dataFileBytes: 500 * 1024 * 1024,
  uploadBytes: 50 * 1024 * 1024,
  frontMatterCharacters: 4 * 1024 * 1024,
  /** With YAML aliases expanded. */
  frontMatterValues: 200_000,
  frontMatterDepth: 50,
  /** Quotes, lists, brackets, emphasis and shortcodes inside one another. */
  markupDepth: 200,
  /** Where HTML is cleaned. Lists take two elements for each level of Markdown. */
  htmlDepth: 600,
  tableCells: 500_000,
  parentDepth: 100,
  /** What common file systems allow in one name. */
  segmentBytes: 255,
  pathBytes: 3000,
} as const;
