import type { Post } from "../../interface/content.js";
import { dateToJson } from "../fields/types/date.js";
import { ImageSource, imageToJson, readImage } from "../fields/types/image.js";
import type { LocalDate } from "../values/local-date.js";
import { readBoolean, readNumber } from "../values/plain.js";
import { inheritModified, inheritPublishAt, readDateInName, takeDate } from "./dates.js";
import type { KeyDefinition, KeyReader } from "./key.js";
import { takeAliases, takePermalink } from "./paths.js";
import { hasSeoBlock, readSeo, type WrittenSeo } from "./seo.js";
import { inheritStatus, type Status, takeStatus } from "./status.js";

/** What the built-in keys of any file are read into. An entry has all these properties. */
export interface CommonKeyValues {
  readonly title: string | undefined;
  readonly status: Status;
  /** The parent's slug or path, not looked up yet. */
  readonly parent: string | undefined;
  readonly image: ImageSource | undefined;
  readonly excerpt: string | undefined;
  readonly slug: string | undefined;
  readonly order: number;
  readonly seo: WrittenSeo | undefined;
  /** A static site cannot check a password, so a post that has one is not published. */
  readonly hasPassword: boolean;
  readonly id: string | undefined;
  readonly guid: string | undefined;
  readonly permalink: string | undefined;
  readonly aliases: readonly string[];
}

/** What the keys that only posts have are read into. */
export interface PostKeyValues {
  readonly date: LocalDate | undefined;
  readonly modified: LocalDate | undefined;
  /** When the post goes live: Hugo's `publishDate`, or else its date. */
  readonly publishAt: LocalDate | undefined;
  readonly sticky: boolean;
  readonly template: string | undefined;
}

export type KeyValues = CommonKeyValues & PostKeyValues;
export type KeyName = keyof KeyValues;

type KeyTable = {
  readonly [Name in KeyName]: KeyDefinition<KeyValues[Name]> & {
    readonly isForPostsOnly: Name extends keyof PostKeyValues ? true : false;
  };
};

const toUtc = (date: Post["date"]): string | null => date?.toISOString().slice(0, 19) ?? null;

/** An `image` in some theme's own form, such as `{ feature: a.jpg }`, stays a custom field. */
function takeImage(keys: KeyReader): ImageSource | undefined {
  const written = keys.peek("image");
  const image = written === undefined ? undefined : readImage(written);
  if (!(image instanceof ImageSource)) return undefined;
  keys.take("image");
  return image;
}

/** The built-in front matter keys. `key.ts` explains each column. Forms list their controls in this order. */
export const KEYS: KeyTable = {
  title: {
    names: ["title"],
    guardedNames: ["title"],
    type: "string",
    isForPostsOnly: false,
    read: (keys) => keys.text("title")?.normalize("NFC"),
    inherit: ({ own, original }) => (!own.hasTitle && original.hasTitle ? original.title : own.title),
    property: "title",
    toJson: (post, api) => ({ title: { rendered: api.escape(post.title) } }),
    control: { label: "Title" },
  },
  status: {
    names: ["status", "draft", "published", "publish"],
    sharedWithFields: ["publish"],
    guardedNames: ["status", "draft"],
    type: "select",
    isForPostsOnly: false,
    read: takeStatus,
    inherit: ({ own, data, statusContext }) => inheritStatus(own.status, data, statusContext),
    property: "status",
    toJson: ({ status }) => ({ status }),
    control: { label: "Status" },
  },
  parent: {
    names: ["parent"],
    guardedNames: ["parent"],
    type: "reference",
    isForPostsOnly: false,
    read: (keys) => keys.text("parent")?.normalize("NFC"),
    // A translation does follow its original's parent, but only once that is looked up: see `resolve/model/parents.ts`.
    inherit: "never",
    property: "parent",
    toJson: ({ parent }, api) => ({ parent: parent ? api.idOf(parent) : 0 }),
    control: { label: "Parent", appliesTo: (type) => type.hasParents },
  },
  image: {
    names: ["image"],
    type: "image",
    isForPostsOnly: false,
    read: takeImage,
    inherit: "unless stated",
    property: "image",
    toJson: ({ image }, api) => ({ image: image ? imageToJson(image, api) : null }),
    control: { label: "Image", sveltiaLabel: "Featured image", support: "thumbnail" },
  },
  excerpt: {
    names: ["excerpt"],
    type: "text",
    isForPostsOnly: false,
    read: (keys) => keys.text("excerpt"),
    inherit: "never",
    property: "excerpt",
    toJson: ({ excerpt }, api) => ({
      excerpt: { rendered: excerpt && `<p>${api.escape(excerpt)}</p>\n`, protected: false },
    }),
    control: { label: "Excerpt", support: "excerpt" },
  },
  slug: {
    names: ["slug"],
    type: "string",
    isForPostsOnly: false,
    isUnique: true,
    read: (keys) => keys.text("slug"),
    inherit: "never",
    property: "slug",
    toJson: ({ slug }) => ({ slug }),
    control: { label: "Slug" },
  },
  date: {
    names: ["date"],
    type: "date",
    isForPostsOnly: true,
    read: (keys, context) => takeDate(keys, "date", context) ?? readDateInName(keys, context),
    inherit: ({ own, original, hasOwnDate }) => (hasOwnDate ? own.date : original.date),
    property: "date",
    toJson: ({ date }) => ({ date: dateToJson(date), date_gmt: toUtc(date) }),
    control: { label: "Date" },
  },
  modified: {
    names: ["modified"],
    type: "date",
    isForPostsOnly: true,
    read: (keys, context) => takeDate(keys, "modified", context),
    inherit: inheritModified,
    property: "modified",
    toJson: ({ modified }) => ({ modified: dateToJson(modified), modified_gmt: toUtc(modified) }),
    control: undefined,
  },
  publishAt: {
    names: ["publishdate"],
    sharedWithFields: ["publishdate"],
    type: "date",
    isForPostsOnly: true,
    read: (keys, context) =>
      context.fields.publishDate ? undefined : takeDate(keys, "publishdate", context),
    inherit: inheritPublishAt,
    property: undefined,
    toJson: undefined,
    control: undefined,
  },
  sticky: {
    names: ["sticky"],
    type: "boolean",
    isForPostsOnly: true,
    read: (keys) => keys.read("sticky", readBoolean) ?? false,
    inherit: "unless stated",
    property: "sticky",
    toJson: ({ sticky }) => ({ sticky }),
    // As in WordPress, only the home page puts sticky posts first.
    control: {
      label: "Keep at the top",
      sveltiaLabel: "Stick to the top",
      appliesTo: (type) => type.isOnHome,
    },
  },
  order: {
    names: ["order"],
    type: "number",
    isForPostsOnly: false,
    read: (keys) => keys.read("order", readNumber) ?? 0,
    inherit: "unless stated",
    property: "order",
    toJson: ({ order }) => ({ menu_order: order }),
    control: { label: "Order", placeholder: "0", support: "page-attributes" },
  },
  template: {
    names: ["template"],
    guardedNames: ["template"],
    type: "select",
    isForPostsOnly: true,
    read: (keys) => keys.text("template")?.replace(/\.eta$/, ""),
    inherit: "unless stated",
    property: "template",
    toJson: ({ template = "" }) => ({ template }),
    control: { label: "Template", support: "page-attributes" },
  },
  seo: {
    names: ["seo"],
    sharedWithFields: ["seo"],
    type: "group",
    isForPostsOnly: false,
    read: readSeo,
    inherit: "never",
    property: "seo",
    toJson: undefined,
    control: {
      label: "SEO",
      sveltiaLabel: "Search engines",
      appliesTo: (type) => type.isPublic && hasSeoBlock(type),
    },
  },
  hasPassword: {
    names: ["password"],
    guardedNames: ["password"],
    type: "string",
    isForPostsOnly: false,
    read: (keys) => (keys.take("password") ?? false) !== false,
    inherit: "unless stated",
    property: undefined,
    toJson: undefined,
    control: undefined,
  },
  id: {
    names: ["id"],
    type: "string",
    isForPostsOnly: false,
    isUnique: true,
    read: (keys) => keys.text("id"),
    inherit: "never",
    property: "id",
    // The API needs a number for every post and term, which `plugins/builtins/api/ids.ts` works out.
    toJson: undefined,
    control: undefined,
  },
  guid: {
    names: ["guid"],
    type: "string",
    isForPostsOnly: false,
    isUnique: true,
    read: (keys) => keys.text("guid"),
    inherit: "never",
    property: "guid",
    toJson: ({ guid = "" }) => ({ guid: { rendered: guid } }),
    control: undefined,
  },
  permalink: {
    names: ["permalink", "url"],
    sharedWithFields: ["url"],
    guardedNames: ["permalink"],
    type: "string",
    isForPostsOnly: false,
    isUnique: true,
    read: takePermalink,
    inherit: "never",
    property: "permalink",
    toJson: ({ permalink, url }) => ({ link: permalink ?? url ?? null }),
    control: undefined,
  },
  aliases: {
    names: ["aliases", "redirect_from"],
    type: "string",
    isForPostsOnly: false,
    isUnique: true,
    read: takeAliases,
    inherit: "never",
    property: undefined,
    toJson: undefined,
    control: undefined,
  },
};
