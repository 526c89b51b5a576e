/** KaTeX, loaded when the first formula is shown. It runs no command that could link or load anything. */
import katex from 'katex';
import 'katex/dist/katex.min.css';

export function typeset(tex: string, displayMode: boolean = false): string {
  return katex.renderToString(tex, { displayMode, throwOnError: false, trust: false, strict: false, maxSize: 10 });
}
