import { posix } from "node:path";
import type { CmsConfig, CmsOptions } from "../../../interface/options.js";
import type { Config, ContentType } from "../../../sources/config/config.js";
import { ALL_FILES, type Collection, FORMAT, HIDDEN } from "./protocol.js";
import type { Widget, Widgets } from "./widgets.js";

type SveltiaCollection = CmsConfig["collections"][number];

/** Maps `menuIcon` values and built-in type names to the Material Symbols that Sveltia uses. */
const ICONS = new Map(
  Object.entries({
    post: "article",
    page: "description",
    book: "menu_book",
    calendar: "calendar_month",
    cart: "shopping_cart",
    home: "home",
    image: "image",
    link: "link",
    location: "location_on",
    star: "star",
    tag: "sell",
    users: "group",
  }),
);

interface ConfigInputs {
  readonly config: Config;
  readonly backend: CmsOptions["backend"];
  readonly widgets: Widgets;
  /** The site's folder, relative to the repository's root. */
  readonly folder: string;
}

function hiddenFields({ editions }: Config, collection = ""): Widget[] {
  const i18n = editions.length > 0 ? "duplicate" : undefined;
  return [
    { name: HIDDEN.name, widget: "hidden", i18n },
    { name: HIDDEN.type, widget: "hidden", default: collection, i18n },
    { name: HIDDEN.collection, widget: "hidden", default: collection, i18n },
    { name: HIDDEN.note, widget: "hidden", i18n },
  ];
}

function fileOptions(
  { folder, marksDefault }: Pick<Collection, "folder" | "marksDefault">,
  inputs: ConfigInputs,
): object {
  return {
    folder: posix.join(inputs.folder, "content", folder),
    extension: "md",
    format: FORMAT,
    i18n:
      inputs.config.editions.length > 0 ? { omit_default_locale_from_file_path: !marksDefault } : undefined,
    // Other files may refer to a post, so it gets the status Trash instead, as in the local editor.
    delete: false,
    // Sveltia's copy would lose the keys that the form does not show, such as a password.
    duplicate: false,
    // Sveltia's slug is the file name, which other files link to. The URL's slug is a separate field.
    slug: { template: "{{title}}", editable: false },
  };
}

function collectionFor(collection: Collection, inputs: ConfigInputs): SveltiaCollection {
  const { name, controls, hasIntro } = collection;
  const { config, widgets } = inputs;
  const { label, labels, description, ui } = (config.postTypes[name] ??
    config.taxonomies[name]) as ContentType;
  const statuses = controls.find(({ key }) => key === "status")?.choices;
  const introControls = controls.filter(({ key }) => key === "title" || key === "body");
  return {
    name,
    label,
    label_singular: labels.singular,
    description: description || undefined,
    icon: ICONS.get((ui.menuIcon ?? name).replace("dashicons-", "")) ?? (statuses ? "folder" : "sell"),
    hide: ui.showUi === false || undefined,
    ...fileOptions(collection, inputs),
    filter: { field: HIDDEN.collection, value: name },
    summary: `{{title}} {{${HIDDEN.note}}}`,
    media_folder: "",
    public_folder: "",
    sortable_fields: statuses ? ["title", "date"] : ["title"],
    view_filters: statuses?.map(({ label: shown, value }) => ({ label: shown, field: "status", eq: value })),
    index_file: hasIntro
      ? { name: "index", label: "Introduction", fields: widgets.of(introControls) }
      : undefined,
    fields: [...widgets.of(controls), ...hiddenFields(config, name)],
  };
}

function allFiles(collections: readonly Collection[], inputs: ConfigInputs): SveltiaCollection {
  // Sveltia loads only the images in collections' folders, so one collection must cover all of `content/`.
  const isCovered = collections.some(({ folder }) => folder === "");
  return {
    name: ALL_FILES,
    label: "All content",
    ...(!isCovered && { media_folder: "", public_folder: "" }),
    hide: true,
    create: false,
    ...fileOptions({ folder: "", marksDefault: false }, inputs),
    fields: [
      { name: "title", i18n: inputs.config.editions.length > 0 || undefined },
      ...hiddenFields(inputs.config),
    ],
  };
}

/** Generates the contents of Sveltia's `config.yml`. */
export function sveltiaConfig(collections: readonly Collection[], inputs: ConfigInputs): CmsConfig {
  const { config, backend, folder } = inputs;
  const i18n = {
    structure: "multiple_files",
    locales: config.editions.map(({ language }) => language),
    default_locale: config.language,
    initial_locales: "default",
  };
  const whole = {
    backend,
    app_title: config.title,
    site_url: config.origin && `${config.origin}${config.base}/`,
    media_folder: posix.join(folder, "static/uploads"),
    public_folder: "/uploads",
    media_libraries: { default: { config: { slugify_filename: true } }, stock_assets: { providers: [] } },
    slug: { clean_accents: true, maxlength: 80 },
    i18n: config.editions.length > 0 ? i18n : undefined,
    collections: [
      ...collections.map((collection) => collectionFor(collection, inputs)),
      allFiles(collections, inputs),
    ],
  };
  // The JSON round trip drops undefined values, and gives `cms.config` a deep copy that is safe to modify.
  return JSON.parse(JSON.stringify(whole));
}
