/** A Word document with real styles, so that it can be edited further. Figures are pictures of about 300 dots an inch. */
import {
  Bookmark,
  Document,
  Footer,
  HeadingLevel,
  ImageRun,
  Packer,
  PageNumber,
  Paragraph,
  Tab,
  Table,
  TableCell,
  TableOfContents,
  TableRow,
  TextRun,
  type IParagraphStyleOptions,
  type IRunOptions,
} from 'docx';
import { shortened } from '../figures/chart/ticks';
import { COLOURS, TEXT_WIDTH, type Block, type FigureBlock, type Inline, type Layout, type TableBlock } from './blocks';
import { toRuns } from './formula';
import { figureToPng } from './image';

/** Lengths are in twentieths of a point, and type sizes in half points. */
const WIDTH = 9600;
const PAGES = { A4: [11906, 16838], Letter: [12240, 15840] };
/** A picture's size is given in 96ths of an inch. */
const PICTURE_SCALE = WIDTH / 15 / TEXT_WIDTH;

const NONE = { style: 'none', size: 0 } as const;
const NO_BORDERS = { top: NONE, bottom: NONE, left: NONE, right: NONE, insideHorizontal: NONE, insideVertical: NONE };
const RULE = { style: 'single', size: 4, color: COLOURS.rule } as const;

/** XML cannot hold control characters or half of a surrogate pair. */
const printable = (text: string): string => text.replace(/[^\t\n\P{Cc}]|\p{Cs}|[\ufffe\uffff]/gu, '');

const runs = (text: string, style: IRunOptions = {}): TextRun[] =>
  printable(text)
    .split('\n')
    .map((line, k) => new TextRun({ ...style, text: line, break: Number(k > 0) }));

function inlines(content: Inline[], style: IRunOptions = {}): TextRun[] {
  return content.flatMap((part) =>
    typeof part === 'string'
      ? runs(part, style)
      : toRuns(part).flatMap(({ text, italic, shift }) =>
          runs(text, { ...style, italics: italic, superScript: shift === 'up', subScript: shift === 'down' }),
        ),
  );
}

const caption = (label: string, text: string, keepNext: boolean): Paragraph =>
  new Paragraph({ style: 'Caption', keepNext, children: [...runs(`${label} `, { bold: true }), ...runs(text)] });

function table({ label, caption: title, heading, columns, rows, note, scale }: TableBlock): (Paragraph | Table)[] {
  const widths = columns.map(({ share }) => Math.floor(share * WIDTH));
  const cell = (content: Inline, j: number, style: IRunOptions, keepNext: boolean, fill?: string): TableCell =>
    new TableCell({
      width: { size: widths[j], type: 'dxa' },
      shading: fill ? { fill } : undefined,
      children: [
        new Paragraph({
          style: 'Cell',
          keepNext,
          alignment: columns[j].right ? 'right' : 'left',
          children: inlines([content], { ...style, size: Math.floor(17 * scale) }),
        }),
      ],
    });
  const top =
    heading &&
    new TableRow({
      tableHeader: true,
      children: heading.map((text, j) => cell(text, j, { bold: true }, true, COLOURS.shade)),
    });
  const body = rows.map((row, i) => {
    function styleOf(j: number): IRunOptions {
      if (row[j].alert) return { bold: true, color: COLOURS.alert };
      return !heading && j === 0 ? { color: COLOURS.faint } : {};
    }
    const keepNext = rows.length <= 14 && i < rows.length - 1;
    return new TableRow({
      cantSplit: true,
      children: row.map(({ content }, j) => cell(content, j, styleOf(j), keepNext)),
    });
  });
  return [
    ...(label ? [caption(label, title ?? '', true)] : []),
    new Table({
      layout: 'fixed',
      width: { size: widths.reduce((a, b) => a + b), type: 'dxa' },
      columnWidths: widths,
      borders: { ...NO_BORDERS, bottom: RULE, insideHorizontal: RULE },
      margins: { left: 80, right: 80 },
      rows: top ? [top, ...body] : body,
    }),
    new Paragraph({ style: 'Faint', children: runs(note ?? '') }),
  ];
}

function figure({ label, caption: text, rows }: FigureBlock): Paragraph[] {
  const lines = rows.flatMap((row) => {
    const pictures = row.map(
      ({ figure: drawn, settings, label: name = drawn.title }) =>
        new ImageRun({
          type: 'png',
          data: figureToPng(drawn, settings),
          transformation: {
            width: Math.floor(settings.width * PICTURE_SCALE) - 1,
            height: Math.floor(settings.height * PICTURE_SCALE),
          },
          altText: { name: label, title: printable(name), description: printable(text) },
        }),
    );
    const tabStops = row.map(({ settings }, k) => ({
      type: 'center' as const,
      position: Math.round(((k + 0.5) * settings.width * WIDTH) / TEXT_WIDTH),
    }));
    const names = row.flatMap(({ label: name }) =>
      name ? [new TextRun({ children: [new Tab(), printable(name)], size: 18 })] : [],
    );
    return [
      new Paragraph({ keepNext: true, spacing: { after: 0 }, children: pictures }),
      ...(names.length > 0 ? [new Paragraph({ keepNext: true, tabStops, children: names })] : []),
    ];
  });
  return [...lines, caption(label, text, false)];
}

function render(block: Block): (Paragraph | Table)[] {
  switch (block.type) {
    case 'heading': {
      const heading = block.level === 1 ? HeadingLevel.HEADING_1 : HeadingLevel.HEADING_2;
      return [new Paragraph({ heading, children: [new Bookmark({ id: block.anchor, children: runs(block.text) })] })];
    }
    case 'paragraph':
      return [
        new Paragraph({
          style: block.tone === 'faint' ? 'Faint' : 'Normal',
          children: inlines(block.content, { bold: block.tone === 'lead' }),
        }),
      ];
    case 'notice':
      return [
        new Paragraph({
          style: 'Notice',
          children: [...runs(`${block.label}: `, { bold: true, color: COLOURS.alert }), ...runs(block.text)],
        }),
      ];
    case 'list':
      return block.items.map((item) => new Paragraph({ bullet: { level: 0 }, children: inlines(item) }));
    case 'code':
      return [new Paragraph({ style: 'Code', children: runs(block.text) })];
    case 'table':
      return table(block);
    case 'figure':
      return figure(block);
  }
}

const style = (name: string, run: IRunOptions, paragraph: object = {}): IParagraphStyleOptions => ({
  id: name.replace(' ', ''),
  name,
  basedOn: 'Normal',
  run,
  paragraph,
});

const STYLES = {
  default: {
    document: { run: { font: 'Arial', size: 20, color: COLOURS.text }, paragraph: { spacing: { after: 120 } } },
    title: { run: { size: 42, bold: true, color: COLOURS.accent } },
    heading1: {
      run: { size: 30, bold: true, color: COLOURS.accent },
      paragraph: { keepNext: true, outlineLevel: 0, spacing: { before: 320, after: 120 } },
    },
    heading2: {
      run: { size: 23, bold: true },
      paragraph: { keepNext: true, outlineLevel: 1, spacing: { before: 160, after: 80 } },
    },
  },
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', quickFormat: true },
    style('Caption', { size: 18 }, { spacing: { before: 60, after: 140 } }),
    style('Cell', {}, { spacing: { before: 40, after: 40 } }),
    style('Faint', { size: 17, color: COLOURS.faint }, { spacing: { before: 40, after: 80 } }),
    style(
      'Notice',
      {},
      {
        shading: { fill: COLOURS.alertShade },
        indent: { left: 120 },
        border: { left: { ...RULE, size: 18, space: 4, color: COLOURS.alert } },
      },
    ),
    style('Code', { font: 'Consolas', size: 16 }, { shading: { fill: COLOURS.shade } }),
    style(
      'Contents Heading',
      { size: 30, bold: true, color: COLOURS.accent },
      { spacing: { before: 240, after: 120 } },
    ),
    style('TOC 1', {}, { spacing: { after: 40 } }),
  ],
};

function opening({ title, byline, logo, contents }: Layout): (Paragraph | TableOfContents)[] {
  const mark =
    logo &&
    new ImageRun({
      type: 'png',
      data: logo.png,
      transformation: logo,
      altText: { name: 'Logo', title: 'Logo', description: 'Logo' },
    });
  // Only Word knows where its pages break, so it fills in their numbers when the contents are updated.
  const cachedEntries = contents.map(({ text, anchor }) => ({ title: printable(text), level: 1, href: anchor }));
  return [
    ...(mark ? [new Paragraph({ alignment: 'right', children: [mark] })] : []),
    new Paragraph({ heading: HeadingLevel.TITLE, children: runs(title) }),
    new Paragraph({
      border: { bottom: { ...RULE, size: 12, space: 6, color: COLOURS.accent } },
      children: runs(byline, { color: COLOURS.faint }),
    }),
    ...(contents.length > 1
      ? [
          new Paragraph({ style: 'ContentsHeading', text: 'Contents' }),
          new TableOfContents('Contents', {
            hyperlink: true,
            headingStyleRange: '1-1',
            cachedEntries,
            tabLeader: 'none',
          }),
        ]
      : []),
  ];
}

export async function write(layout: Layout, step: () => void): Promise<Uint8Array> {
  const [width, height] = PAGES[layout.paper];
  const side = (width - WIDTH) / 2;
  const body = layout.blocks.flatMap((block) => {
    step();
    return render(block);
  });
  const footer = new Paragraph({
    style: 'Faint',
    tabStops: [{ type: 'right', position: WIDTH }],
    children: [
      new TextRun({ children: [printable(shortened(layout.title, 80)), new Tab(), 'Page '] }),
      ...[PageNumber.CURRENT, ' of ', PageNumber.TOTAL_PAGES].map((part) => new TextRun({ children: [part] })),
    ],
  });
  const file = new Document({
    title: printable(layout.title),
    creator: printable(layout.author || 'Polewright'),
    lastModifiedBy: 'Polewright',
    styles: STYLES,
    sections: [
      {
        properties: { page: { size: { width, height }, margin: { left: side, right: side, top: 1120, bottom: 1240 } } },
        footers: { default: new Footer({ children: [footer] }) },
        children: [...opening(layout), ...body],
      },
    ],
  });
  return new Uint8Array(await Packer.toBuffer(file));
}
