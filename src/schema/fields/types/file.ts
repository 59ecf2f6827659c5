import type { Attachment } from "../../../interface/content.js";
import { isScriptUrl } from "../../../support/urls.js";
import { InvalidValue } from "../../values/invalid.js";
import { formatAsText, notSearched, readingText, sortAsText } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { NO_LIMITS } from "../limits.js";

/** A file's path as it is written in front matter, before the file is looked up. */
export class FileSource {
  constructor(readonly href: string) {}
}

function readFile(text: string): FileSource | InvalidValue {
  return isScriptUrl(text) ? new InvalidValue("is not a file", "Write a file's path.") : new FileSource(text);
}

/** The path of a file to download. Templates get its URL, name and size. */
export const fileType: FieldTypeDefinition<FileSource, Attachment> = {
  writtenAs: "text",
  hasCommas: "rarely",
  isName: false,
  isTranslated: false,
  pointsAt: "url",
  limits: NO_LIMITS,
  sveltiaInput: "file",
  read: readingText(readFile),
  format: formatAsText,
  sortValue: sortAsText,
  toJson: ({ url, name, mediaType, size }, _, api) => ({
    source_url: api.withOrigin(url),
    filename: name,
    mime_type: mediaType,
    filesize: size,
  }),
  searchTexts: notSearched,
};
