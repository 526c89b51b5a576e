/** PDF by pdfmake, with the figures as vector drawings. */
import pdfmake from 'pdfmake';
import type { Content, ContentText, CustomTableLayout, TDocumentDefinitions } from 'pdfmake/interfaces';
import { shortened } from '../figures/chart/ticks';
import {
  COLOURS,
  TEXT_WIDTH,
  type Block,
  type FigureBlock,
  type Inline,
  type Layout,
  type Picture,
  type TableBlock,
} from './blocks';
import { fontPath, lacksGlyphs } from './fonts';
import { toRuns } from './formula';
import { figureToPng, figureToSvg } from './image';

/** Lengths are in points. The text is as wide on either paper. */
const WIDTH = 480;
const PAGES = { A4: [595.28, 841.89], Letter: [612, 792] };
const MARGIN = { top: 56, bottom: 62 };
const CELL_PADDING = 4;
/** A table up to this many rows stays on one page. */
const SHORT_TABLE = 14;

function prepare(): void {
  const family = (name: string): Record<'normal' | 'bold' | 'italics' | 'bolditalics', string> => ({
    normal: fontPath(name),
    bold: fontPath(`${name}-Bold`),
    italics: fontPath(`${name}-Oblique`),
    bolditalics: fontPath(`${name}-BoldOblique`),
  });
  const fonts = { text: family('DejaVuSansCondensed'), code: family('DejaVuSansMono') };
  const paths = Object.values(fonts).flatMap(Object.values);
  pdfmake.setFonts(fonts);
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => paths.includes(path));
}

function inlines(content: Inline[]): ContentText[] {
  return content.flatMap((part) =>
    typeof part === 'string'
      ? { text: part }
      : toRuns(part).map(({ text, italic, shift }) => ({
          text,
          italics: italic,
          sup: shift === 'up',
          sub: shift === 'down',
        })),
  );
}

const caption = (label: string, text: string): ContentText => ({
  text: [{ text: `${label} `, bold: true }, text],
  fontSize: 9,
});

const RULED: CustomTableLayout = {
  hLineWidth: (k) => (k === 0 ? 0 : 0.4),
  vLineWidth: () => 0,
  hLineColor: COLOURS.rule,
  paddingLeft: () => CELL_PADDING,
  paddingRight: () => CELL_PADDING,
  paddingTop: () => 3,
  paddingBottom: () => 2,
};

function shaded(content: ContentText, fillColor: string, bar?: string): Content {
  const layout: CustomTableLayout = {
    hLineWidth: () => 0,
    vLineWidth: (k) => (k === 0 && bar ? 2 : 0),
    vLineColor: bar,
    paddingLeft: () => 7,
    paddingTop: () => 5,
    paddingBottom: () => 4,
  };
  return { table: { widths: [WIDTH - 13], body: [[{ ...content, fillColor }]] }, layout, margin: [0, 0, 0, 6] };
}

function table({ label, caption: title, heading, columns, rows, note, scale }: TableBlock): Content {
  const alignment = (j: number): 'left' | 'right' => (columns[j].right ? 'right' : 'left');
  const top = heading?.map((text, j) => ({ text, bold: true, fillColor: COLOURS.shade, alignment: alignment(j) }));
  const colourOf = (j: number): string => (!heading && j === 0 ? COLOURS.faint : COLOURS.text);
  const body = rows.map((row) =>
    row.map(({ content, alert }, j) => ({
      text: inlines([content]),
      alignment: alignment(j),
      bold: alert,
      color: alert ? COLOURS.alert : colourOf(j),
    })),
  );
  const widths = columns.map(({ share }) => share * WIDTH - 2 * CELL_PADDING);
  const length = rows
    .flat()
    .reduce((total, { content }) => total + (typeof content === 'string' ? content : content.text).length, 0);
  return {
    stack: [
      ...(label ? [{ ...caption(label, title ?? ''), margin: [0, 0, 0, 4] } as Content] : []),
      {
        table: {
          widths,
          headerRows: top ? 1 : 0,
          keepWithHeaderRows: 1,
          dontBreakRows: length < 400 * rows.length,
          body: top ? [top, ...body] : body,
        },
        layout: RULED,
        fontSize: 8.5 * scale,
      },
      ...(note ? [{ text: note, style: 'faint', margin: [0, 4, 0, 0] } as Content] : []),
    ],
    unbreakable: rows.length <= SHORT_TABLE && length < 1500,
    margin: [0, 4, 0, 12],
  };
}

/** The PDF library takes many seconds over thousands of shapes, so a cloud of points goes in as pixels. */
const MAX_SHAPES = 1500;

function pictureOf(drawn: Picture['figure'], settings: Picture['settings'], width: number): Content {
  const svg = figureToSvg(drawn, settings);
  if (svg.split('<').length <= MAX_SHAPES) return { svg, width };
  return { image: `data:image/png;base64,${Buffer.from(figureToPng(drawn, settings)).toString('base64')}`, width };
}

function figure({ label, caption: text, rows }: FigureBlock): Content {
  const pictures = rows.map((row) => ({
    columns: row.map(({ figure: drawn, settings, label: name }) => {
      const width = (settings.width * WIDTH) / TEXT_WIDTH;
      const title: Content[] = name ? [{ text: name, fontSize: 8.5, alignment: 'center', margin: [0, 0, 0, 4] }] : [];
      return { width, stack: [pictureOf(drawn, settings, width), ...title] };
    }),
  }));
  // The caption stays with the last row; more than three rows may run over pages.
  const together = pictures.splice(-3);
  return {
    stack: [
      ...pictures,
      { stack: [...together, { ...caption(label, text), margin: [0, 3, 0, 0] }], unbreakable: true },
    ],
    margin: [0, 4, 0, 12],
  };
}

function render(block: Block): Content {
  switch (block.type) {
    case 'heading':
      return {
        text: block.text,
        id: block.anchor,
        style: `heading${block.level}`,
        headlineLevel: block.level,
        tocItem: block.level === 1,
        tocMargin: [0, 2, 0, 2],
        outline: block.level === 1,
      } as Content;
    case 'paragraph':
      return { text: inlines(block.content), style: block.tone, margin: [0, 0, 0, 6] };
    case 'notice':
      return shaded(
        { text: [{ text: `${block.label}: `, bold: true, color: COLOURS.alert }, block.text] },
        COLOURS.alertShade,
        COLOURS.alert,
      );
    case 'list':
      return { ul: block.items.map((item) => ({ text: inlines(item), margin: [0, 0, 0, 2] })), margin: [4, 0, 0, 6] };
    case 'code':
      return shaded({ text: block.text, font: 'code', fontSize: 7.5, preserveLeadingSpaces: true }, COLOURS.shade);
    case 'table':
      return table(block);
    case 'figure':
      return figure(block);
  }
}

function opening({ title, byline, logo, contents }: Layout): Content[] {
  const mark = logo && {
    image: `data:image/png;base64,${Buffer.from(logo.png).toString('base64')}`,
    width: 0.75 * logo.width,
  };
  const words = {
    width: '*',
    stack: [
      { text: title, style: 'title' },
      { text: byline, color: COLOURS.faint, margin: [0, 4, 0, 0] },
    ],
  } as Content;
  return [
    { columns: mark ? [words, mark] : [words], columnGap: 20 },
    {
      canvas: [{ type: 'line', x1: 0, y1: 0, x2: WIDTH, y2: 0, lineWidth: 1.5, lineColor: COLOURS.accent }],
      margin: [0, 8, 0, 4],
    },
    ...(contents.length > 1
      ? [{ toc: { title: { text: 'Contents', style: 'heading1' } }, margin: [0, 0, 0, 8] } as Content]
      : []),
  ];
}

function glyphNotice(layout: Layout): Content[] {
  if (!lacksGlyphs(JSON.stringify(layout, (_, value) => (ArrayBuffer.isView(value) ? undefined : value)))) return [];
  const text =
    "This PDF's font covers Latin, Greek and Cyrillic, so other letters may show as boxes. The report as HTML or DOCX keeps them.";
  return [render({ type: 'notice', label: 'Letters are missing', text })];
}

export async function write(layout: Layout, step: () => void): Promise<Uint8Array> {
  prepare();
  const [pageWidth, pageHeight] = PAGES[layout.paper];
  const side = (pageWidth - WIDTH) / 2;
  const body = layout.blocks.map((block) => {
    step();
    return render(block);
  });
  const definition: TDocumentDefinitions = {
    info: { title: layout.title, author: layout.author ?? '', creator: 'Polewright', producer: 'Polewright' },
    language: 'en',
    pageSize: { width: pageWidth, height: pageHeight },
    pageMargins: [side, MARGIN.top, side, MARGIN.bottom],
    defaultStyle: { font: 'text', fontSize: 9.5, lineHeight: 1.15, color: COLOURS.text },
    styles: {
      title: { fontSize: 21, bold: true, color: COLOURS.accent },
      heading1: { fontSize: 13.5, bold: true, color: COLOURS.accent, margin: [0, 16, 0, 7] },
      heading2: { fontSize: 10.5, bold: true, margin: [0, 8, 0, 4] },
      lead: { bold: true },
      faint: { fontSize: 8, color: COLOURS.faint },
    },
    footer: (page, pages) => ({
      columns: [shortened(layout.title, 80), { text: `Page ${page} of ${pages}`, width: 'auto' }],
      style: 'faint',
      margin: [side, 22, side, 0],
    }),
    // A heading needs room below it for what it introduces.
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel !== undefined && pageHeight - MARGIN.bottom - startPosition.top < (headlineLevel === 1 ? 110 : 70),
    content: [...opening(layout), ...glyphNotice(layout), ...body],
  };
  return new Uint8Array(await pdfmake.createPdf(definition).getBuffer());
}
