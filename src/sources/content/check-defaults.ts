import { allFields } from "../../schema/fields/declare.js";
import { FieldReader } from "../../schema/fields/read.js";
import type { DateReader } from "../../schema/values/date-reader.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import type { Config, ContentType } from "../config/config.js";
import { SourceFile } from "./source-file.js";

/** Validates the field values that are written in the config: each `default`, and a date's or time's `min` and `max`. */
export function checkDefaults(config: Config, dates: DateReader, problems: Problems): void {
  const source = new SourceFile("", "", 0);
  for (const section of ["postTypes", "taxonomies"] as const) {
    for (const type of Object.values<ContentType>(config[section])) {
      for (const [field, keys] of allFields(type.fields, [section, type.name])) {
        const limits = (["min", "max"] as const).filter(
          (option) => typeof field[option] === "string" && !field.list,
        );
        for (const option of ["default", ...limits] as const) {
          const placeOf = (): Place => {
            const place = config.locate(...keys, option);
            return { ...place, origin: place.origin ?? `in its ${option}` };
          };
          const written = { source, values: new Map(), placeOf, howToAdd: () => "" };
          new FieldReader(written, dates, problems).read(field[option], field, [field.name]);
        }
      }
    }
  }
}
