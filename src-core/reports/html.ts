/** One self-contained page: no script, and nothing to fetch. */
import { readFileSync } from 'node:fs';
import { COLOURS, TEXT_WIDTH, type Block, type Inline, type Layout, type Picture, type TableBlock } from './blocks';
import { fontPath } from './fonts';
import { toMathMl } from './formula';
import { figureToSvg } from './image';

const escaped = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

const STYLE = `
body { max-width: ${TEXT_WIDTH + 80}px; margin: 48px auto; padding: 0 24px; background: #fff; color: ${COLOURS.text};
  font: 15px/1.5 "Segoe UI", system-ui, "DejaVu Sans", sans-serif; overflow-wrap: break-word; color-scheme: light; }
header { display: flex; gap: 24px; justify-content: space-between; align-items: flex-start; border-bottom: 2px solid ${COLOURS.accent}; }
h1, h2 { color: ${COLOURS.accent}; line-height: 1.25; } h1 { margin: 0; font-size: 30px; }
h2 { margin: 40px 0 12px; font-size: 21px; } h3 { margin: 24px 0 8px; font-size: 16px; }
h2, h3, caption { break-after: avoid; } figure, tr, .notice { break-inside: avoid; }
nav ol { list-style: none; padding: 0; } a { color: ${COLOURS.accent}; text-decoration: none; }
p { margin: 10px 0; white-space: pre-line; } .lead { font-weight: 600; } .faint { color: ${COLOURS.faint}; font-size: 13px; }
.notice { padding: 7px 12px; border-left: 3px solid ${COLOURS.alert}; background: ${COLOURS.alertShade}; }
.notice b, .alert { color: ${COLOURS.alert}; font-weight: 600; }
figure { margin: 24px 0; } figure div { display: flex; } figure span { text-align: center; font-size: 13px; }
figure img { display: block; width: 100%; height: auto; } figcaption, caption { margin: 6px 0; text-align: left; font-size: 14px; }
table { margin: 20px 0 8px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; border-bottom: 1px solid ${COLOURS.rule}; text-align: left; vertical-align: top; }
th { background: ${COLOURS.shade}; vertical-align: bottom; } .right { text-align: right; }
.values td:first-child { color: ${COLOURS.faint}; }
pre { padding: 10px 12px; background: ${COLOURS.shade}; font-size: 12px; white-space: pre-wrap; }
math { font-family: formulas, math; } math > semantics > mrow { display: inline-flex; flex-wrap: wrap; align-items: baseline; }
mover[accent] > mo { position: relative; top: -0.2em; left: 0.06em; }
math > semantics > mrow > mo:not(:first-child, [stretchy], [fence], [separator]) { margin: 0 0.25em; }
@page { margin: 20mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 9pt sans-serif; } }
@media print { body { margin: 0; padding: 0; } }`;

/** Without a font made for mathematics, a browser misplaces or loses the dots of a derivative. */
const mathFont = (): string =>
  `@font-face { font-family: formulas; src: url(data:font/ttf;base64,${readFileSync(fontPath('DejaVuMathTeXGyre'), 'base64')}); }`;

const inline = (content: Inline): string =>
  typeof content === 'string' ? escaped(content) : (toMathMl(content) ?? `<code>${escaped(content.text)}</code>`);

/** As an image, an SVG can neither run script nor clash with another's ids. */
function picture({ figure, settings, label }: Picture): string {
  const source = `data:image/svg+xml;base64,${Buffer.from(figureToSvg(figure, settings)).toString('base64')}`;
  const image = `<img alt="${escaped(label ?? figure.title)}" width="${settings.width}" height="${settings.height}" src="${source}">`;
  return `<span style="width:${(100 * settings.width) / TEXT_WIDTH}%">${image}${escaped(label ?? '')}</span>`;
}

function table({ label, caption, heading, columns, rows, note, scale }: TableBlock): string {
  function classes(j: number, alert?: boolean): string {
    if (alert) return ' class="alert"';
    return columns[j].right ? ' class="right"' : '';
  }
  const whole = columns.reduce((total, { share }) => total + share, 0);
  return [
    `<table${heading ? '' : ' class="values"'} style="width:${(100 * whole).toFixed(1)}%;font-size:${(13.5 * scale).toFixed(1)}px">`,
    label && `<caption><b>${label}</b> ${escaped(caption ?? '')}</caption>`,
    ...columns.map(({ share }) => `<col style="width:${((100 * share) / whole).toFixed(1)}%">`),
    heading &&
      `<thead><tr>${heading.map((text, j) => `<th scope="col"${classes(j)}>${escaped(text)}</th>`).join('')}</tr></thead>`,
    ...rows.map(
      (row) =>
        `<tr>${row.map(({ content, alert }, j) => `<td${classes(j, alert)}>${inline(content)}</td>`).join('')}</tr>`,
    ),
    '</table>',
    note && `<p class="faint">${escaped(note)}</p>`,
  ]
    .filter(Boolean)
    .join('\n');
}

function render(block: Block): string {
  switch (block.type) {
    case 'heading':
      return `<h${block.level + 1} id="${block.anchor}">${escaped(block.text)}</h${block.level + 1}>`;
    case 'paragraph':
      return `<p${block.tone ? ` class="${block.tone}"` : ''}>${block.content.map(inline).join('')}</p>`;
    case 'notice':
      return `<p class="notice"><b>${block.label}:</b> ${escaped(block.text)}</p>`;
    case 'list':
      return `<ul>${block.items.map((item) => `<li>${item.map(inline).join('')}</li>`).join('')}</ul>`;
    case 'code':
      return `<pre>${escaped(block.text)}</pre>`;
    case 'table':
      return table(block);
    case 'figure': {
      const rows = block.rows.map((row) => `<div>${row.map(picture).join('')}</div>`).join('');
      return `<figure>${rows}<figcaption><b>${block.label}</b> ${escaped(block.caption)}</figcaption></figure>`;
    }
  }
}

export function write({ title, byline, logo, contents, blocks }: Layout, step: () => void): Uint8Array {
  const mark =
    logo &&
    `<img alt="Logo" width="${logo.width}" height="${logo.height}" src="data:image/png;base64,${Buffer.from(logo.png).toString('base64')}">`;
  const links = contents.map(({ anchor, text }) => `<li><a href="#${anchor}">${escaped(text)}</a></li>`);
  const body = blocks.map((block) => {
    step();
    return render(block);
  });
  return new TextEncoder().encode(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${STYLE}${body.some((part) => part.includes('<math')) ? mathFont() : ''}</style>
</head>
<body>
<header><div><h1>${escaped(title)}</h1><p>${escaped(byline)}</p></div>${mark ?? ''}</header>
${links.length > 1 ? `<nav aria-label="Contents"><h2>Contents</h2><ol>${links.join('')}</ol></nav>` : ''}
<main>
${body.join('\n')}
</main>
</body>
</html>
`);
}
