// What the editor's two halves say to each other. Files are named from the site's root: `content/a.md`.

import type { Data, Path } from "../changes/data.js";
import type { Field } from "../interface/site.js";

export interface EditorProblem {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly hint?: string;
  readonly file?: string;
  readonly line?: number;
  /** The front matter key that it is about. */
  readonly keys?: Path;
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
  /** Its list is in the order of `order`, and can be rearranged. */
  readonly isOrdered: boolean;
  readonly parentTypes: readonly string[];
  readonly taxonomies: readonly string[];
  readonly fields: readonly Field[];
  readonly supports: readonly string[];
  readonly columns: readonly Column[];
}

export interface Schema {
  /** Tells this site's unsaved work from that of another on the same port. */
  readonly id: string;
  readonly title: string;
  readonly url: string;
  readonly timezone: string | undefined;
  readonly hasWikiLinks: boolean;
  /** The default one first. */
  readonly languages: readonly {
    readonly code: string;
    readonly label: string;
    readonly direction: "ltr" | "rtl";
  }[];
  readonly sections: readonly Section[];
  readonly templates: readonly string[];
  readonly problems: readonly EditorProblem[];
}

/** What a form is opened on: a file, a term that has none, or something new. */
export interface FormAddress {
  readonly file?: string;
  readonly new?: string;
  /** With `new`, the path of a term that posts only name. */
  readonly term?: string;
  /** With `new`, the file of the original. */
  readonly translates?: string;
  readonly language?: string;
}

export interface ListQuery {
  readonly list: string;
  readonly search?: string;
  readonly status?: string;
  /** `taxonomy/name` */
  readonly term?: string;
  /** A reference. */
  readonly parent?: string;
  readonly language?: string;
  /** A column's key, with `-` in front for descending. */
  readonly sort?: string;
  readonly page?: string;
}

export interface ListRow {
  readonly address: FormAddress;
  readonly title: string;
  readonly status: string;
  readonly url: string | undefined;
  readonly depth: number;
  /** The label of its type, where it is listed only as a parent. */
  readonly ancestorType?: string;
  /** The data file or the plugin that it comes from. */
  readonly source?: string;
  readonly hasErrors: boolean;
  /** It would be published, but an ancestor is not. */
  readonly isHeldBack: boolean;
  /** In which it is written, its own first. */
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
}

export interface Option {
  /** What is written into the file. */
  readonly value: string;
  readonly label: string;
  readonly detail?: string;
  readonly depth?: number;
  /** It is what was typed. */
  readonly isNew?: boolean;
}

/** What the site makes of a file, whether the file says it or not. */
export interface Facts {
  readonly title: string;
  readonly slug: string;
  readonly status: string;
  readonly url: string | undefined;
  /** On the site's clocks. */
  readonly date: string | undefined;
  readonly parent: string | undefined;
  /** The titles of what its references name. */
  readonly titles: Readonly<Record<string, string>>;
  /** By `taxonomy/name` as written, the value of that term's option. */
  readonly terms: Readonly<Record<string, string>>;
  readonly problems: readonly EditorProblem[];
}

/** A file's text, and the same in its parts. With front matter that cannot be read, the body is the whole text. */
export interface ParsedText {
  readonly base: string;
  readonly data: Data | null;
  readonly body: string;
}

/** A form's contents. `data` and `body` are as edited, and `base` is the text that the edits go into. */
export interface FormState extends ParsedText {
  readonly address: FormAddress;
  /** Stands for what was on disk when it was opened. */
  readonly hash: string;
}

export interface OpenedForm extends FormState {
  readonly section: string | undefined;
  readonly language: string;
  /** The data file or the plugin of a post that cannot be edited here. */
  readonly source?: string;
  readonly facts: Facts;
  readonly original?: ParsedText & { readonly file: string; readonly title: string; readonly status: string };
  readonly translations: readonly {
    readonly language: string;
    readonly address: FormAddress;
    readonly status?: string;
  }[];
}

export interface Conflict {
  readonly mine: string;
  /** Undefined where the file has been deleted. */
  readonly theirs: string | undefined;
  readonly hash: string;
  /** Both sets of changes, where they touch different parts. */
  readonly combined?: ParsedText;
}

export interface MediaFile {
  readonly file: string;
  readonly isImage: boolean;
  readonly size: number;
  /** From the file that asked. */
  readonly href: string;
  readonly uses: readonly { readonly file: string; readonly title: string }[];
}

export interface UncommittedFile {
  readonly file: string;
  readonly title: string | undefined;
  readonly state: "new" | "changed" | "deleted";
}

export interface Commit {
  readonly id: string;
  readonly time: number;
  readonly author: string;
  readonly message: string;
}

/** By name, what each call is given and what it gives. Null means that the site is not in git. */
export interface Calls {
  schema: [object, Schema];
  list: [ListQuery, Listing];
  posts: [
    { search: string; types?: readonly string[]; language?: string; from?: string; as?: "parent" | "link" },
    Option[],
  ];
  terms: [{ search: string; taxonomy: string; language?: string; from?: string }, Paged<Option>];
  open: [FormAddress, OpenedForm];
  preview: [FormState, { facts: Facts; html: string | undefined }];
  save: [FormState, { file: string; updated: readonly string[] } | { conflict: Conflict }];
  bulk: [
    { files: readonly string[]; status?: string; taxonomy?: string; add?: string; remove?: string },
    { heldBack: number },
  ];
  reorder: [{ file: string; by?: number; onto?: string }, { place: number; of: number }];
  duplicate: [{ file: string }, { file: string }];
  media: [{ search?: string; page?: string; from?: string; onlyImages?: boolean }, Paged<MediaFile>];
  history: [{ file: string }, Commit[] | null];
  revision: [{ file: string; id: string }, ParsedText];
  changes: [object, UncommittedFile[] | null];
  difference: [{ file: string }, { before: string; after: string }];
  commit: [{ files: readonly string[]; message: string }, object];
  push: [object, object];
}

export type CallInput<Name extends keyof Calls> = Calls[Name][0];
export type CallResult<Name extends keyof Calls> = Calls[Name][1];
