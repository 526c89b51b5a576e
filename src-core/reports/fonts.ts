/** The bundled fonts. DejaVu has the Greek letters, arrows and superscripts that labels use. */
import { createRequire } from 'node:module';

export const FONT_FAMILY = 'DejaVu Sans';

/** @param name Such as `DejaVuSans-Bold`. */
export function fontPath(name: string): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
}
