import type { ContentFolder } from "../changes/content-folder.js";
import type { ChangeContext } from "../changes/context.js";
import type { SiteIndex } from "../changes/site-index.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { ContentType } from "../sources/config/config.js";
import { CONTENT_FOLDER, nameOf } from "../sources/content/file-names.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import type { FolderHistory } from "../support/git/folder-history.js";
import type { Repository } from "../support/git/repository.js";

/** The loaded site and its files, passed to every handler of the editor's calls. */
export interface EditorContext extends ChangeContext {
  readonly index: SiteIndex;
  readonly folder: ContentFolder;
  readonly repository: Repository;
  readonly history: FolderHistory;
  /** The site model in the default language. */
  readonly site: SiteModel;
}

/** Throws the error that the editor shows when it cannot do what was asked. */
export function refuse(message: string, hint = "Load the page again."): never {
  return fail({ code: "editor", message, hint });
}

/** Validates a file path sent by the browser, and makes it relative: `content/a.md` gives `a.md`. */
export function toContentName(file: string | undefined): string {
  if (!file?.startsWith(`${CONTENT_FOLDER}/`))
    return refuse(`"${file}" is not a file within ${CONTENT_FOLDER}/.`, "Only those can be edited here.");
  return nameOf(file).normalize("NFC");
}

/** The site model in a language, or in the default language if none is given. */
export function editionFor({ site }: EditorContext, language: string | undefined): SiteModel {
  return language ? site.inLanguage(language) : site;
}

export function typeNamed({ config }: SiteModel, name: string): ContentType {
  return (
    config.postTypes[name] ?? config.taxonomies[name] ?? refuse(`The site has no type or taxonomy "${name}".`)
  );
}
