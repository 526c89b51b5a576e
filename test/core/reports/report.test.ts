import { spawnSync } from 'node:child_process';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../src-core/analyses/study';
import { identity } from '../../../src-core/linalg/matrix';
import { describeKinds, parseModel } from '../../../src-core/models/model';
import { lacksGlyphs } from '../../../src-core/reports/fonts';
import { toRuns } from '../../../src-core/reports/formula';
import { figureToPng, figureToSvg } from '../../../src-core/reports/image';
import { layOutReport } from '../../../src-core/reports/layout';
import { renderReport, reportFormatOf } from '../../../src-core/reports/report';
import { step } from '../../support/figures';
import { sampleReport } from '../../support/reports';

const HOSTILE = '<script>alert(1)</script> & "q" \u0001 $\\href{https://example.invalid}{x}$';

/** The sample with one figure, and with markup in every text of the user's. */
function hostileReport() {
  const report = sampleReport();
  const result = { ...report.sections[2], name: HOSTILE, notes: HOSTILE, warnings: [HOSTILE], figures: ['step'] };
  return { ...report, title: HOSTILE, author: HOSTILE, sections: [report.sections[0], result] };
}

describe('the layout', async () => {
  const { blocks, contents } = await layOutReport(sampleReport());
  const ofType = (type) => blocks.filter((block) => block.type === type);

  test('has contents, references and an appendix, and marks what is stale', () => {
    expect(contents.map(({ text }) => text.replace(/\s/g, ' '))).toEqual([
      '1 Purpose',
      '2 Frame',
      '3 Response of the frame (stale)',
      '4 Full against reduced',
      'References',
      'Appendix: running the studies again',
    ]);
    expect(ofType('notice').map(({ label }) => label)).toEqual(['Stale', 'Warning', 'Checks not passed']);
  });

  test('numbers its figures, and fits every table to the page without losing a column', () => {
    expect(ofType('figure').map(({ label }) => label)).toEqual(
      Array.from({ length: 10 }, (_, k) => `Figure ${k + 1}.`),
    );
    for (const { columns } of ofType('table'))
      expect(columns.reduce((total, { share }) => total + share, 0)).toBeLessThan(1.0001);
    const gain = ofType('table').filter(({ label }) => label === 'Table 2.');
    expect(gain.flatMap(({ heading }) => heading.slice(1))).toHaveLength(16);
    expect(ofType('table').find(({ label }) => label === 'Table 1.').note).toMatch(/first 50 of 70 rows/);
  });

  test('prints a study that runs', async () =>
    expect((await runStudy(JSON.parse(ofType('code')[0].text))).fields.method).toBe('hessenberg'));

  test('prints each study behind a comparison once, and their model once', async () => {
    const [, , result, comparison] = sampleReport().sections;
    const studies = [result, { ...result, name: 'Other', options: { method: 'direct' } }];
    const layout = await layOutReport({ title: '', sections: [{ ...comparison, studies }, result] });
    const printed = layout.blocks
      .filter(({ type }) => type === 'code')
      .map(({ text }) => JSON.parse(text).options.method);
    expect(printed).toEqual(['direct', 'hessenberg']);
    expect(JSON.parse(layout.blocks.at(-1).text).model).toEqual({ file: 'frame-model.json' });
  });

  test("gives a built model's parameters and drawing", async () => {
    const model = parseModel(describeKinds().find(({ kind }) => kind === 'network').template);
    const [values, drawing] = (
      await layOutReport({ title: '', sections: [{ type: 'model', name: 'N', model }] })
    ).blocks.slice(1);
    expect(JSON.stringify(values)).toContain(`k = ${model.parameters.k}`);
    expect(drawing.rows[0][0].figure.id).toBe('drawing');
  });

  test('summarises a model that has no section, and refers to a large one', async () => {
    const result = {
      ...sampleReport().sections[2],
      model: { name: 'Big one', model: { kind: 'matrix', A: identity(50) } },
    };
    const layout = await layOutReport({ title: '', sections: [result] });
    expect(JSON.stringify(layout.blocks.filter(({ type }) => type === 'table'))).toContain('A: 50 × 50');
    expect(JSON.parse(layout.blocks.at(-1).text).model).toEqual({ file: 'big-one-model.json' });
  });
});

test('HTML keeps text as text, typesets formulas and fetches nothing', async () => {
  const html = strFromU8(await renderReport(hostileReport(), 'html'));
  expect(html).not.toMatch(/<script|(src|href)="(?!data:|#)/);
  expect(html).toMatch(/<msqrt>.*A damper costs \$5 to \$6/);
});

test('DOCX has its pictures, contents and page numbers, in clean XML', async () => {
  const files = unzipSync(await renderReport(hostileReport(), 'docx'));
  const body = strFromU8(files['word/document.xml']);
  expect(Object.keys(files).filter((name) => name.endsWith('.png'))).toHaveLength(2);
  expect(body).toMatch(/TOC .*&lt;script&gt;.*superscript/s);
  expect(body).not.toContain('\u0001');
  expect(strFromU8(files['word/footer1.xml'])).toContain('NUMPAGES');
});

test('PDF has vector figures, and text that can be searched', async () => {
  const pdf = await renderReport({ ...hostileReport(), logo: undefined }, 'pdf');
  expect(strFromU8(pdf, true)).toMatch(/^%PDF/);
  expect(strFromU8(pdf, true)).not.toContain('/Subtype /Image');
  const { stdout, error } = spawnSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' });
  if (!error) expect(stdout).toMatch(/<script>.*Contents.*Figure 1. Step response.*Page \d of \d/s);
});

test('PDF takes a cloud of points as a picture, and warns of letters that its font lacks', async () => {
  const x = Array.from({ length: 2500 }, (_, k) => k % 50);
  const series = [{ name: 'Cloud', x, y: x.map((_, k) => Math.floor(k / 50)), style: 'dots' }];
  const result = sampleReport().sections[2];
  const view = {
    ...result.view,
    tables: [],
    figures: [{ ...step, channels: undefined, panels: [{ y: { label: 'y' }, series }] }],
  };
  const pdf = await renderReport({ title: '振動', sections: [{ ...result, view }] }, 'pdf');
  expect(strFromU8(pdf, true)).toContain('/Subtype /Image');
  const { stdout, error } = spawnSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' });
  if (!error) expect(stdout).toMatch(/Letters are missing.*Figure 1/s);
  expect(lacksGlyphs('Größe ζ₁ Жук → 10⁻³ µm ‖A‖ H∞ xᵀ')).toBe(false);
});

test.each(['pdf', 'html', 'docx'])('an empty report is a valid %s file', async (format) =>
  expect(strFromU8(await renderReport({ title: '', sections: [] }, format), true)).toMatch(/^(%PDF|<!doctype|PK)/),
);

test('a logo that is no picture, and an unknown ending, are refused', async () => {
  for (const logo of [
    '/logo.png',
    `data:image/png;base64,${btoa('<svg/>')}`,
    `data:image/png;base64,${btoa('\x89PNG')}`,
  ])
    await expect(renderReport({ title: '', logo, sections: [] }, 'html')).rejects.toMatchObject({
      field: 'report.logo',
    });
  expect(() => reportFormatOf('report.txt')).toThrow(/Use .pdf/);
});

test('formulas keep their meaning on one line', () => {
  const text = (tex) =>
    toRuns({ tex, text: 'plain' })
      .map((run) => (run.shift ? `<${run.shift} ${run.text}>` : run.text))
      .join('')
      .trim();
  expect(text('-\\frac{a+b}{2c}')).toBe('−(a + b)/(2c)');
  expect(text('x_1^2 < \\sqrt{1-y}')).toBe('x<down 1><up 2> < √(1 − y)');
  expect(text('\\frac{')).toBe('plain');
});

test('one figure as SVG needs no font, and as PNG has the size asked for', () => {
  expect(figureToSvg(step, { width: 400, height: 300 })).toMatch(/^<svg viewBox="0 0 400 300"(?!.*<text)/s);
  expect(Buffer.from(figureToPng(step, { width: 400 }, 2)).readUInt32BE(16)).toBe(800);
});
