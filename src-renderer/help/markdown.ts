/** Our own help texts, which are Markdown with $TeX$ formulas, as HTML. No user's text comes this way. */
import { Marked } from 'marked';
import { typeset } from '../widgets/typeset';

const marked = new Marked({
  extensions: [
    {
      name: 'formula',
      level: 'inline',
      start: (text) => text.indexOf('$'),
      tokenizer(text) {
        const [raw, fence, tex] = /^(\$\$?)([^$]+)\1/.exec(text) ?? [];
        return raw ? { type: 'formula', raw, tex, isDisplayed: fence === '$$' } : undefined;
      },
      renderer: ({ tex, isDisplayed }) => typeset(tex, isDisplayed),
    },
  ],
  renderer: {
    // The window never navigates, so a link is just its words.
    link({ tokens }) {
      return this.parser.parseInline(tokens);
    },
    image: () => '',
    html: ({ text }) => text.replaceAll('<', '&lt;'),
  },
});

export const renderMarkdown = (text: string): string => marked.parse(text, { async: false });
