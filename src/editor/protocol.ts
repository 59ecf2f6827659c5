// The types of the calls between the editor's browser code and its server. File paths are relative to the
// site's root: `content/a.md`.

import type { Field } from "../interface/site.js";
import type { Status } from "../schema/keys/status.js";
import type { KeyName } from "../schema/keys/table.js";
import type { Data } from "../schema/values/data.js";
import type { KeyPath } from "../schema/values/source.js";

/** The parts of a diagnostic that the editor shows. */
export interface EditorProblem {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly hint?: string;
  readonly file?: string;
  readonly line?: number;
  /** The path of the front matter key that has the problem, so that the form can show it at that control. */
  readonly keys?: KeyPath;
}

export interface Column {
  readonly key: string;
  readonly label: string;
}

/** A post type or a taxonomy. */
export interface Section {
  readonly name: string;
  readonly kind: "post" | "term";
  readonly label: string;
  readonly singular: string;
  readonly icon: string;
  readonly count: number;
  readonly isInMenu: boolean;
  readonly isPublic: boolean;
  readonly isHierarchical: boolean;
  /** Whether the list is sorted by the `order` key, and so can be rearranged. */
  readonly isOrdered: boolean;
  readonly parentTypes: readonly string[];
  readonly taxonomies: readonly string[];
  readonly fields: readonly Field[];
  readonly supports: readonly string[];
  /** The built-in front matter keys that the form has controls for. */
  readonly keys: readonly KeyName[];
  readonly columns: readonly Column[];
}

/** The site's settings, types and taxonomies, from which the browser builds the editor's screens. */
export interface Schema {
  /** Identifies the site in local storage, which all sites served on the same port share. */
  readonly id: string;
  readonly title: string;
  readonly url: string;
  readonly timezone: string | undefined;
  readonly hasWikiLinks: boolean;
  /** The site's languages, with the default language first. */
  readonly languages: readonly {
    readonly code: string;
    readonly label: string;
    readonly direction: "ltr" | "rtl";
  }[];
  readonly sections: readonly Section[];
  readonly templates: readonly string[];
  /** What became of interrupted changes, until the call `closeNotices`. */
  readonly recoveryNotices: readonly EditorProblem[];
  readonly problems: readonly EditorProblem[];
}

/** What a form edits: an existing file, a term that has no file yet, or a new post or term. */
export interface FormAddress {
  readonly file?: string;
  /** The post type or taxonomy of a new post or term. */
  readonly new?: string;
  /** With `new`: the name of a term that posts use but that has no file, such as `Europe > France`. */
  readonly term?: string;
  /** With `new`: the file that is being translated. */
  readonly translates?: string;
  readonly language?: string;
}

export interface ListQuery {
  readonly list: string;
  readonly search?: string;
  readonly status?: string;
  /** Lists only the posts that have this term, written as `taxonomy/name`. */
  readonly term?: string;
  /** Lists only the descendants of this post, written as a reference such as its slug. */
  readonly parent?: string;
  readonly language?: string;
  /** The key of the column to sort by, with `-` in front for descending order. */
  readonly sort?: string;
  readonly page?: string;
}

export interface ListRow {
  readonly address: FormAddress;
  readonly title: string;
  readonly status: string;
  readonly url: string | undefined;
  readonly depth: number;
  /** Set if the row is shown only as an ancestor of listed items. Holds the label of the row's own type. */
  readonly ancestorType?: string;
  /** For a read-only row, the data file or plugin that it comes from. */
  readonly source?: string;
  readonly hasErrors: boolean;
  /** Whether the post is published, but is off the site because an ancestor is not. */
  readonly isHeldBack: boolean;
  /** The row's own language, followed by the languages of its translations. */
  readonly languages: readonly string[];
  readonly cells: readonly string[];
}

export interface Paged<T> {
  readonly items: readonly T[];
  readonly total: number;
  readonly page: number;
  readonly pages: number;
}

export interface Listing extends Paged<ListRow> {
  readonly statuses: Readonly<Record<string, number>>;
  readonly canReorder: boolean;
  /** What to show for the query's `term` and `parent`. */
  readonly labels: { readonly term?: string; readonly parent?: string };
}

/** One suggestion in a picker. */
export interface Option {
  /** The text that is written to the file when the option is picked. */
  readonly value: string;
  readonly label: string;
  readonly detail?: string;
  readonly depth?: number;
  /** Whether the option is the text that the user typed, and not an existing post or term. */
  readonly isNew?: boolean;
}

/** The values that the site resolves for a file, including defaults that the file does not state. */
export interface Facts {
  readonly title: string;
  readonly slug: string;
  readonly status: string;
  readonly url: string | undefined;
  /** The post's date in the site's time zone. */
  readonly date: string | undefined;
  readonly parent: string | undefined;
  /** Maps each reference in the file to the title of the post that it points to. */
  readonly titles: Readonly<Record<string, string>>;
  /** Maps each term in the file, keyed as `taxonomy/name`, to the `value` of that term's picker option. */
  readonly terms: Readonly<Record<string, string>>;
  readonly problems: readonly EditorProblem[];
}

/**
 * A file's text (`base`), split into front matter (`data`) and `body`. If the front matter cannot be parsed,
 * `data` is null and `body` is the whole text.
 */
export interface ParsedText {
  readonly base: string;
  readonly data: Data | null;
  readonly body: string;
}

/** A form's contents. `data` and `body` hold the edits, which a save splices into the text `base`. */
export interface FormState extends ParsedText {
  readonly address: FormAddress;
  /** The hash of the file when the form was opened, used to detect conflicts. Empty for a new file. */
  readonly hash: string;
  /** Identifies a new post or term until it has a file, so that repeating its first save creates no second file. */
  readonly newId?: string;
}

/** An upload's `from` for a post that has no file yet. */
export const UNSAVED_POST = "unsaved";

/** A form's contents as they are on disk, with what the form shows around them. */
export interface OpenedForm extends FormState {
  readonly section: string | undefined;
  readonly language: string;
  /** For a read-only post, the data file or plugin that it comes from. */
  readonly source?: string;
  readonly facts: Facts;
  readonly original?: ParsedText & { readonly file: string; readonly title: string; readonly status: Status };
  readonly translations: readonly {
    readonly language: string;
    readonly address: FormAddress;
    readonly status?: string;
  }[];
}

/** The result of a save when the file has changed on disk, and those changes overlap the form's. */
export interface Conflict {
  readonly file: string;
  readonly mine: string;
  /** The text on disk, or undefined if the file has been deleted. */
  readonly theirs: string | undefined;
  readonly hash: string;
  /** `theirs`, parsed. */
  readonly onDisk?: ParsedText;
  /** Both sets of changes, if they touch different words of the same lines. */
  readonly combined?: ParsedText;
}

/** What a call that changes files has really done. */
export interface Report {
  /** How many of the chosen posts and terms are different now. */
  readonly changed: number;
  /** The other files whose links and references were updated. */
  readonly updated: readonly string[];
  /** Sentences to add to the message, such as that an archive is now empty. */
  readonly notes: readonly string[];
}

/**
 * The answer, with the status 409, to a call that would do more than was asked. Nothing has been written. To go on,
 * repeat the call with `?confirmed=<token>`.
 */
export interface Confirmation {
  readonly notices: readonly string[];
  readonly token: string;
}

export interface Saved {
  readonly file: string;
  readonly report: Report;
  /** Whether the file had changed on disk, and now has both sets of changes. */
  readonly isMerged: boolean;
}

export interface MediaFile {
  readonly file: string;
  readonly isImage: boolean;
  readonly size: number;
  /** The link to this file from the post in the call's `from`. */
  readonly href: string;
  readonly uses: readonly { readonly file: string; readonly title: string }[];
  /** The title of the post or term that the file is published with, because it lies in that one's folder. */
  readonly owner?: string;
}

export interface UncommittedFile {
  readonly file: string;
  readonly title: string | undefined;
  readonly state: "new" | "changed" | "deleted" | "moved";
  /** A moved file's former path. */
  readonly from?: string;
}

export interface CommitList {
  readonly count: number;
  readonly newest: readonly Omit<Commit, "time">[];
}

/** How the current branch differs from the git host's, as of the last fetch. */
export interface BranchState {
  /** The host's branch, such as `origin/main`. */
  readonly name: string;
  readonly isOnHost: boolean;
  readonly unpushed: CommitList;
  readonly behind: CommitList;
}

export interface Commit {
  readonly id: string;
  readonly time: number;
  readonly author: string;
  readonly message: string;
}

/** Each call's input and result, by name. A null result means that the site is not in a git repository. */
export interface Calls {
  schema: [object, Schema];
  closeNotices: [object, object];
  list: [ListQuery, Listing];
  posts: [
    { search: string; types?: readonly string[]; language?: string; from?: string; as?: "parent" | "link" },
    Option[],
  ];
  terms: [{ search: string; taxonomy: string; language?: string; from?: string }, Paged<Option>];
  open: [FormAddress, OpenedForm];
  preview: [FormState, { facts: Facts; html: string | undefined }];
  save: [FormState, Saved | { conflict: Conflict }];
  resume: [FormState, FormState];
  bulk: [
    { files: readonly string[]; status?: string; taxonomy?: string; add?: string; remove?: string },
    Report,
  ];
  reorder: [{ file: string; by?: number; onto?: string }, { place: number; of: number }];
  deleteTerm: [{ address: FormAddress }, Report];
  /** `into` is the `value` of a term picker's option. */
  mergeTerm: [{ address: FormAddress; into: string }, Report];
  duplicate: [{ file: string }, { file: string }];
  media: [{ search?: string; page?: string; from?: string; onlyImages?: boolean }, Paged<MediaFile>];
  history: [{ file: string }, Commit[] | null];
  revision: [{ file: string; id: string }, ParsedText];
  changes: [object, UncommittedFile[] | null];
  difference: [{ file: string }, { before: string; after: string }];
  commit: [{ files: readonly string[]; message: string }, object];
  branch: [object, BranchState];
  fetch: [object, object];
  pull: [object, { received: number }];
  push: [object, { received: number; sent: number; isNewBranch: boolean }];
}

export type CallInput<Name extends keyof Calls> = Calls[Name][0];
export type CallResult<Name extends keyof Calls> = Calls[Name][1];
