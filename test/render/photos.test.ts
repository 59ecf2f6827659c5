import fs from "node:fs";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { elementsOf } from "../helpers/dom.ts";
import { built, config, md, rendered } from "../helpers/site.ts";

const picture = (width = 600, height = 400) =>
  sharp({ create: { width, height, channels: 3, background: "teal" } });
const GPS = { IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 3231/100" } };
/** The seconds of that latitude, as EXIF writes them. */
const SECONDS = Buffer.from([0x9f, 0x0c, 0, 0, 100, 0, 0, 0]);

/** sharp writes no EXIF into a TIFF, so the first section is written again at the end, with a GPS section. */
async function tiffWithLocation() {
  const tiff = await picture().tiff({ compression: "lzw" }).toBuffer();
  const first = tiff.readUInt32LE(4);
  const count = tiff.readUInt16LE(first);
  const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
  const gps = tiff.length + 2 + 12 * (count + 1) + 4;
  const section = [
    Buffer.from([count + 1, 0]),
    tiff.subarray(first + 2, first + 2 + 12 * count),
    words(0x48825, 1, gps, 0),
  ];
  const position = [Buffer.from([1, 0]), words(0x50002, 3, gps + 18, 0, 51, 1, 30, 1), SECONDS];
  const whole = Buffer.concat([tiff, ...section, ...position]);
  whole.writeUInt32LE(tiff.length, 4);
  return whole;
}

async function vastJpeg() {
  const jpeg = await picture().withExif(GPS).jpeg().toBuffer();
  const frame = jpeg.lastIndexOf(Buffer.from([0xff, 0xc0]));
  for (const offset of [5, 7]) jpeg.writeUInt16BE(20_000, frame + offset);
  return jpeg;
}

const PHOTOS = [
  ["a.tif", tiffWithLocation],
  ["a.dng", tiffWithLocation],
  ["a.jpg", vastJpeg],
  ["a.heic", () => picture().withExif(GPS).avif().toBuffer()],
  ["a.png", () => picture().withExif(GPS).png().toBuffer()],
  ["a.webp", () => picture().withExif(GPS).webp().toBuffer()],
];

describe("a photo's GPS location", () => {
  test.each(PHOTOS)("is removed from %s in content/", async (name, make) => {
    const original = await make();
    expect(original.includes(SECONDS)).toBe(true);
    const result = await built({ "content/p/index.md": md(), [`content/p/${name}`]: original });
    const published = fs.readFileSync(result.outputFile(`/p/${name}`));
    expect(published.includes(SECONDS)).toBe(false);
    expect((await sharp(published, { limitInputPixels: false }).metadata()).width).toBeGreaterThanOrEqual(
      600,
    );
  });

  test.each(PHOTOS)("is warned of in static/%s, though no page shows it", async (name, make) => {
    const { warnings } = await built({
      [`static/${name}`]: await make(),
      "static/plain.jpg": await picture().jpeg().toBuffer(),
    });
    expect(warnings).toMatchObject([{ code: "image-location", file: `static/${name}` }]);
  });

  test("is warned of in a film", async () => {
    const box = (name, text) =>
      Buffer.from(`\0\0\0${String.fromCharCode(8 + text.length)}${name}${text}`, "latin1");
    const film = (text) =>
      Buffer.concat([box("ftyp", "qt  "), box("mdat", "+51.5090-000.1180"), box("moov", text)]);
    const { warnings } = await built({
      "content/p/index.md": md(),
      "content/p/a.mov": film("©xyz+51.5090-000.1180/"),
      "content/p/b.mov": film(""),
    });
    expect(warnings).toMatchObject([{ code: "image-location", file: "content/p/a.mov" }]);
  });
});

test.each([
  ['style="height:100px"', "150", "100"],
  ['style="width: 300px !important"', "300", "200"],
  ['height="100px"', "150", "100px"],
  ['style="height:5em"', undefined, undefined],
  ['style="max-height:100px"', undefined, undefined],
  ['height="50%"', undefined, "50%"],
  ['style="max-width:100%;height:auto"', "600", "400"],
  ['style="border-width:1px;line-height:2"', "600", "400"],
])("an image with %s keeps its shape", async (attribute, width, height) => {
  const { html } = await rendered(
    `<img src="p.png" ${attribute}>`,
    {},
    { "content/p.png": await picture().png().toBuffer() },
  );
  const { attributes } = elementsOf(html)[0];
  expect([attributes.width, attributes.height]).toEqual([width, height]);
});

test("an image keeps its fragment, and is found in its post's folder whatever the permalink", async () => {
  const result = await built({
    "site.config.ts": config({ permalink: "/%postname%.html" }),
    "content/posts/a.md": md({ image: "i.png" }, "![x](i.png#center)"),
    "content/posts/a/i.png": await picture().png().toBuffer(),
  });
  expect(result.page("/a.html")).toContain('src="/a/i.png.600w.webp#center"');
  expect(result.warnings).toEqual([]);
});

test.each([
  ["transparent", (image) => image.ensureAlpha(0.5).png(), [0, 128, 128, 127]],
  ["grey", (image) => image.toColourspace("b-w").png(), [115, 115, 115]],
  ["16-bit", (image) => image.toColourspace("rgb16").png(), [0, 128, 128]],
  ["wide-gamut", (image) => image.withIccProfile("p3").png(), [0, 128, 128]],
  ["CMYK", (image) => image.withIccProfile("cmyk").toColourspace("cmyk").jpeg(), undefined],
])("each copy of a large %s photo has its size and its colour", async (_, save, colour) => {
  const photo = await save(picture(3000, 1500)).toBuffer();
  const { site: result } = await rendered("![](p.png)", {}, { "content/p.png": photo });
  const wanted = colour ?? [...(await sharp(photo).resize(1, 1).raw().toBuffer())];
  for (const width of [400, 2000]) {
    const copy = sharp(result.outputFile(`/p.png.${width}w.webp`));
    const { data, info } = await copy.raw().toBuffer({ resolveWithObject: true });
    expect(info).toMatchObject({ width, height: width / 2, channels: wanted.length });
    for (const [index, value] of wanted.entries()) expect(Math.abs(data[index] - value)).toBeLessThan(8);
  }
});

test("a copy's height follows the original's shape, and not the widest copy's rounded shape", async () => {
  const files = { "content/p.jpg": await picture(3001, 2001).jpeg().toBuffer() };
  const { site: result } = await rendered("![](p.jpg)", {}, files);
  expect(await sharp(result.outputFile("/p.jpg.800w.webp")).metadata()).toMatchObject({ height: 533 });
});
