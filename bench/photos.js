import sharp from "sharp";
import { randomFrom } from "./posts.js";

const [WIDTH, HEIGHT] = [4000, 3000];

/** Makes seeded colour noise, scaled up so that each speck is `size` pixels wide. */
function clouds(random, size) {
  const raw = { width: WIDTH / size, height: HEIGHT / size, channels: 3 };
  const pixels = Uint8Array.from({ length: raw.width * raw.height * 3 }, () => random(256));
  return sharp(pixels, { raw }).resize(WIDTH, HEIGHT).raw().toBuffer();
}

/** Makes 12-megapixel JPEGs with detail at several scales, so that their file size is close to a phone photo's. */
export async function makePhotos(count) {
  const random = randomFrom(1);
  const [middle, fine] = [await clouds(random, 20), await clouds(random, 2)];
  const photos = [];
  while (photos.length < count) {
    const coarse = await clouds(random, 250);
    const pixels = coarse.map((value, index) => 0.7 * value + 0.2 * middle[index] + 0.1 * fine[index]);
    const raw = { width: WIDTH, height: HEIGHT, channels: 3 };
    photos.push(await sharp(pixels, { raw }).jpeg({ quality: 92 }).toBuffer());
  }
  return photos;
}
