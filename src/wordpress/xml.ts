import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { Parser } from "htmlparser2";
import { fail, messageOf, type Problems } from "../support/diagnostics/diagnostic.js";
import { decodeMixed, markedUtf16 } from "../support/files/decode.js";
import { openTag } from "../support/html/escape.js";

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  text: string;
  readonly children: XmlElement[];
}

/**
 * The elements that have child elements. Any other holds text, even if an exporter left unescaped tags in it.
 */
const CONTAINERS = /^(item|wp:(author|wp_author|category|tag|term|termmeta|postmeta|comment|commentmeta))$/;
/** The standard prefix for each namespace URI, for exports that declare other prefixes. */
const USUAL_PREFIXES: readonly [RegExp, string][] = [
  [/wordpress\.org\/export\/[\d.]+\/excerpt/, "excerpt"],
  [/wordpress\.org\/export/, "wp"],
  [/rss\/1\.0\/modules\/content/, "content"],
  [/purl\.org\/dc\/elements/, "dc"],
];
/**
 * A decoder for the file's declared encoding. Undefined for UTF-8 and Windows-1252, which are often
 * mislabelled or mixed, and so are detected chunk by chunk.
 */
function declaredDecoder(start: Buffer): InstanceType<typeof TextDecoder> | undefined {
  const label =
    markedUtf16(start) ?? /<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString("latin1", 0, 2000))?.[1];
  try {
    const decoder = new TextDecoder(label);
    const isMislabelled = decoder.encoding.startsWith("utf-16") && !markedUtf16(start);
    return isMislabelled || ["utf-8", "windows-1252"].includes(decoder.encoding) ? undefined : decoder;
  } catch {
    return undefined;
  }
}

async function* textChunks(file: string, problems: Problems): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let held: Buffer | undefined;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    if (!held) decoder ??= declaredDecoder(chunk);
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    // Hold back the bytes after the last `>`, so that no multi-byte character is split between chunks.
    const bytes = held ? Buffer.concat([held, chunk]) : chunk;
    const whole = bytes.subarray(0, bytes.lastIndexOf(">") + 1);
    held = bytes.subarray(whole.length);
    if (isUtf8(whole)) {
      yield whole.toString();
    } else {
      const message = "Some of the file is not UTF-8, and was read as Windows-1252.";
      problems.warn({ code: "encoding", file, message, hint: "Check the accents in the imported text." });
      yield decodeMixed(whole);
    }
  }
}

/** Normalises line breaks, and removes the control characters that XML forbids. */
function normalizeXmlText(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/[^\P{Cc}\t\n]|[\uFFFE\uFFFF]/gu, "");
}

/**
 * Streams the children of an export's `<channel>`. Uses a lenient parser, as real exports are often invalid
 * XML.
 */
export async function* readChannel(file: string, problems: Problems): AsyncGenerator<XmlElement> {
  const prefixes = new Map<string, string>();
  const open: XmlElement[] = [];
  let finished: XmlElement[] = [];
  let channel: "ahead" | "open" | "closed" = "ahead";
  /** The number of unescaped tags that are open inside a text element. */
  let markupDepth = 0;

  const parser = new Parser(
    {
      onopentag(written, attributes) {
        const parent = open.at(-1);
        if (parent && !CONTAINERS.test(parent.name)) {
          parent.text += openTag(written, attributes);
          markupDepth++;
        } else if (channel === "open") {
          const name = written.replace(/^[^:]+(?=:)/, (prefix) => prefixes.get(prefix) ?? prefix);
          open.push({ name, attributes, text: "", children: [] });
        } else if (written === "channel") {
          channel = "open";
        } else {
          for (const [name, uri] of Object.entries(attributes)) {
            const usual = USUAL_PREFIXES.find(([pattern]) => pattern.test(uri))?.[1];
            if (usual) prefixes.set(name.replace("xmlns:", ""), usual);
          }
        }
      },
      ontext(text) {
        const element = open.at(-1);
        if (element) element.text += text;
      },
      onclosetag(name, isImplied) {
        const element = markupDepth > 0 ? open.at(-1) : open.pop();
        if (!element) {
          if (name === "channel") channel = "closed";
        } else if (markupDepth > 0) {
          markupDepth--;
          if (!isImplied) element.text += `</${name}>`;
        } else {
          element.text = normalizeXmlText(element.text);
          (open.at(-1)?.children ?? finished).push(element);
        }
      },
    },
    { xmlMode: true },
  );

  try {
    for await (const text of textChunks(file, problems)) {
      parser.write(text);
      yield* finished;
      finished = [];
    }
  } catch (error) {
    fail({
      code: "export",
      file,
      message: `The export cannot be read: ${messageOf(error)}`,
      hint: "Check the path.",
    });
  }
  if ((channel as string) === "open") {
    const message = "The export is cut short. All that comes before the cut is imported.";
    problems.warn({ code: "export-cut", file, message, hint: "Export again, or one post type at a time." });
  }
}
