/** A logo is decoded and drawn anew, so that every format gets a clean PNG of a modest size. */
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { refuse } from '../base/errors';
import type { Logo } from './blocks';

const MAX_BYTES = 10_000_000;
/** The box that it is fitted into, in pixels. */
const BOX = { width: 200, height: 64 };

export async function readLogo(address: string): Promise<Logo> {
  const unusable = (): never =>
    refuse(
      'invalid-request',
      `The logo must be a PNG, JPEG, WebP or GIF picture of at most ${MAX_BYTES / 1e6} MB.`,
      'report.logo',
    );
  const start = /^data:image\/(png|jpeg|webp|gif);base64,/.exec(address) ?? unusable();
  const bytes = Buffer.from(address.slice(start[0].length), 'base64');
  // The decoder would also take SVG, which can name other files.
  if (bytes.length > MAX_BYTES || !/^(\x89PNG|\xff\xd8\xff|RIFF|GIF8)/.test(bytes.toString('latin1', 0, 4))) unusable();
  const image = await loadImage(bytes).catch(unusable);
  const fit = Math.min(BOX.width / image.width, BOX.height / image.height);
  const [width, height] = [image.width, image.height].map((length) => Math.max(1, Math.round(length * fit)));
  const canvas = createCanvas(4 * width, 4 * height);
  const context = canvas.getContext('2d');
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return { png: canvas.toBuffer('image/png'), width, height };
}
