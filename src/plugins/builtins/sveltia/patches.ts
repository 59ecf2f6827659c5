// Patches to Sveltia's minified code. These are why its version is pinned exactly. Each names the function
// that it changes, which the source map beside `npm/index.js` leads to. `typecaseHooks` is in `client/cms/hooks.ts`.

export type Patch = readonly [before: string, after: string];

/** Sveltia finds a file's collection and language from its path alone, but here they depend on its front matter. */
const FILES_ANYWHERE: readonly Patch[] = [
  // prepareEntries: a custom format is given only one file's text. We also need its path and the other files.
  ["yq=async e=>{let t=[],", "yq=async(e,isPartial)=>{e=typecaseHooks.load(e,isPartial);let t=[],"],
  // The editorial workflow loads only the files of one pull request.
  ["await yq(c),{fileName:u}", "await yq(c,true),{fileName:u}"],
  // getFileConfig: the pattern that says which files are in a collection.
  [
    "return x&&(S.indexFile=",
    "return S.fullPathRegEx&&=typecaseHooks.pathPattern(e.name,S.fullPathRegEx),x&&(S.indexFile=",
  ],
  // isIndexFile: Sveltia skips Hugo's `_index.md`.
  ["gq=e=>/", "gq=e=>!typecaseHooks.isListed(e)&&/"],
  // createEntryPath: a translation belongs with its original, which may be outside the collection's folder.
  [
    "let d=r,f=RF(d),p=BF(e);",
    "let known=!e.isNew&&typecaseHooks.pathIn(t,a?.locales?.[c]?.path);if(known)return known;let d=r,f=RF(d),p=BF(e);",
  ],
  // detectEntryConflict: fetch the host's changes before a new post is checked, as before any other save.
  ["if(!t&&n){try{await SZ()}", "if(t)await SZ().catch(console.error);else if(n){try{await SZ()}"],
];

const EXACT_BYTES: readonly Patch[] = [
  // formatEntryFile: trims a custom format's output and adds a line feed.
  // biome-ignore lint/suspicious/noTemplateCurlyInString: This is the text of a program.
  ["if(i)return`${(await i(e)).trim()}\\n`;", "if(i)return i(e);"],
  // readAsText, for the local and test backends: drops a byte order mark, and turns CRLF into LF.
  [
    "Gk=async e=>(await e.text()).replace(/\\r\\n?/g,`\n`)",
    "Gk=async e=>new TextDecoder(`utf-8`,{ignoreBOM:true}).decode(await e.arrayBuffer())",
  ],
  // decodeBase64, for Gitea: drops a byte order mark.
  ["return new TextDecoder().decode(t)", "return new TextDecoder(`utf-8`,{ignoreBOM:true}).decode(t)"],
];

/** The site reads CommonMark, where a line that ends in two spaces is broken and any other line runs on. */
const COMMONMARK: readonly Patch[] = [
  // RichTextPreview: breaks every line.
  ["let t=gr(e,{breaks:!0});", "let t=gr(e);"],
  // Lexical's Markdown import: mark the ends of lines that run on, to tell them from breaks that are typed later.
  ["return n!==null&&Om(t,mD,n),t}", "return Om(t,mD,n??`soft`),t}"],
  // Lexical's Markdown export: writes a typed break as a bare line feed.
  ["function Ple(e){return Dm(e,mD)+", "function Ple(e){return(Dm(e,mD)===`soft`?``:Dm(e,mD)||`  `)+"],
  // LineBreakNode: show a line that runs on as a space.
  [
    "createDOM(){return Px().createElement(`br`)}",
    "createDOM(){return Dm(this,mD)===`soft`" +
      "?Object.assign(Px().createElement(`span`),{textContent:` `,contentEditable:`false`})" +
      ":Px().createElement(`br`)}",
  ],
  // DISABLED_MARKDOWN_TAGS: write italics with `*`, because `un_believ_able` is not italic.
  ["lue=[`*`,`__`,", "lue=[`_`,`__`,"],
];

export const PATCHES: readonly Patch[] = [
  ...FILES_ANYWHERE,
  ...EXACT_BYTES,
  ...COMMONMARK,
  // getCurrentDateTime: "Now" is the site's time. Sveltia's own option for this, `input_timezone`, converts
  // every date that it shows, which can shift one that is near a change of the clocks.
  [
    "inputTimeZone:i}=iI(e);return OI({timeZone:t,",
    "inputTimeZone:i}=iI(e);return i===`local`?typecaseHooks.now(n,r):OI({timeZone:t,",
  ],
  // createSavingEntryData: a save may change `permalinks.json` too. The commit's message names the first change.
  [
    "t&&f.push(t)})),{savingEntry:_,",
    "t&&f.push(t)})),f.push(...await typecaseHooks.otherChanges(d[c].path," +
      "previousPath=>d2({previousPath,cacheDB:v.cacheDB}))),{savingEntry:_,",
  ],
  // The toolbar's save: a save that the author cancels is no error.
  ["t.message===`save_conflict`?", "t.message===`save_cancelled`?0:t.message===`save_conflict`?"],
];
