import type { UserConfig } from "../interface/options.js";
import { isRecord } from "../support/collections.js";

const WIDTH = 110;

/**
 * Formats an object key. Keys that are not identifiers are quoted as JSON, so the export cannot inject code.
 */
function key(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
}

/**
 * Formats a value as JavaScript source, on one line if it fits in `room` characters. Scalars are written as
 * JSON, so the export cannot inject code.
 */
export function literal(value: unknown, indent = "", room = 0): string {
  if (!Array.isArray(value) && !isRecord(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  const parts = Array.isArray(value)
    ? value.map((item) => literal(item, inner, WIDTH - inner.length))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(
          ([name, item]) => `${key(name)}: ${literal(item, inner, WIDTH - inner.length - name.length - 3)}`,
        );
  const [open, close] = Array.isArray(value) ? ["[", "]"] : ["{ ", " }"];
  const oneLine = parts.length === 0 ? open.trim() + close.trim() : open + parts.join(", ") + close;
  const isSection = indent.length <= 2 && parts.length > 0;
  if (oneLine.length <= room && !oneLine.includes("\n") && !isSection) return oneLine;
  return `${open.trim()}\n${parts.map((part) => `${inner}${part},\n`).join("")}${indent}${close.trim()}`;
}

export function configFile(config: UserConfig): string {
  const given = Object.entries(config).filter(
    ([, value]) => !isRecord(value) || Object.keys(value).length > 0,
  );
  return `import { defineConfig } from "typecase";\n\nexport default defineConfig(${literal(Object.fromEntries(given))});\n`;
}
