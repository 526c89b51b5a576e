/** The bundled fonts. DejaVu has the Greek letters, arrows and superscripts that labels use. */
import { createRequire } from 'node:module';

export const FONT_FAMILY = 'DejaVu Sans';

/** @param name Such as `DejaVuSans-Bold`. */
export function fontPath(name: string): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
}

/** Whether a text has letters of a script that the bundled fonts lack, such as Chinese. */
export const lacksGlyphs = (text: string): boolean =>
  /[^\P{L}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}]/u.test(text);
