/** The built application in a browser, driven as a user would. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';

export async function startServer(home: string, ...words: string[]) {
  const server = spawn(process.execPath, ['out/node/cli.js', 'serve', ...words], {
    env: { ...process.env, POLEWRIGHT_HOME: home },
  });
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  const exited = once(server, 'exit');
  const [line] = await Promise.race([once(server.stdout, 'data'), exited.then(() => Promise.reject(new Error(log)))]);
  return {
    url: /http:\S+/.exec(String(line))![0],
    /** What it wrote to standard error after its greeting. */
    faults: () => log.split('\n').slice(1).filter(Boolean),
    stop: () => (server.kill(), exited),
  };
}

export class App {
  /** Console errors and warnings, and uncaught exceptions. */
  readonly errors: string[] = [];
  page!: Page;
  server!: Awaited<ReturnType<typeof startServer>>;

  constructor(
    private readonly browser: Browser,
    readonly home: string,
  ) {}

  async start(...words: string[]) {
    this.server = await startServer(this.home, ...words);
    this.page = await this.browser.newPage({
      viewport: { width: 1280, height: 720 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    this.page.setDefaultTimeout(45_000);
    this.page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    this.page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message));
    await this.page.goto(this.server.url);
    await this.page.getByText('LAPACK:').first().waitFor();
    return this;
  }

  async quit() {
    await this.page.close();
    await this.server.stop();
    this.errors.push(...this.server.faults());
  }

  button(name: string | RegExp, within = this.page.locator('body')) {
    return within.getByRole('button', { name, exact: true });
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  get main() {
    return this.page.getByRole('main');
  }

  get pane() {
    return this.page.getByRole('complementary');
  }

  /** A row of the project's tree, by its whole name. */
  item(name: string) {
    return this.page.getByRole('treeitem').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  field(label: string) {
    return this.page.getByLabel(label, { exact: true });
  }

  figure(id: string) {
    return this.page.locator(`[data-figure="${id}"]`);
  }

  async summary() {
    return (await this.page.locator('[data-summary]').innerText()).replaceAll('\u00a0', ' ');
  }

  async type(label: string, text: string) {
    await this.field(label).fill(text);
    await this.field(label).blur();
  }

  async choose(menu: string, item: string | RegExp) {
    await this.button(menu).click();
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  async newProject(name: string) {
    await this.button(/^New project/).click();
    await this.dialog.getByLabel('Name').fill(name);
    await this.button('Create').click();
    await this.page.getByText('Bring in a model').waitFor();
  }

  async newModel(kind: string) {
    await this.button('New model').click();
    await this.page.locator(`[data-kind="${kind}"]`).click();
    await this.button('Definition').waitFor();
  }

  /** Answers the file chooser that the button opens. */
  async upload(button: string, files) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(button).click()]);
    await chooser.setFiles(files);
  }

  async beginImport(files) {
    await this.button(/^Import( Or .*)?$/).click();
    await this.upload('Choose files…', files);
  }

  async finishImport() {
    await this.button('Import', this.dialog).click();
    await this.dialog.waitFor({ state: 'detached' });
  }

  async openForm(model: string, analysis: string) {
    await this.item(model).first().click();
    if (await this.button('All analyses').isVisible()) await this.button('All analyses').click();
    await this.page.locator(`[data-analysis="${analysis}"]`).click();
    await this.pane.getByRole('progressbar').first().waitFor({ state: 'detached' });
  }

  /** Gives the result's sentence, or fails with what the form says. */
  async run() {
    await this.button('Run').click();
    const refusal = this.pane.getByRole('alert');
    await this.page.locator('[data-summary]').or(refusal).first().waitFor();
    if (await refusal.count()) throw new Error(await refusal.first().innerText());
    return this.summary();
  }

  async analyse(model: string, analysis: string, typed: Record<string, string> = {}) {
    await this.openForm(model, analysis);
    for (const [label, text] of Object.entries(typed)) await this.type(label, text);
    return this.run();
  }

  /** Lays a result of another model over the one in view; that result is run first if need be. */
  async overlay(model: string) {
    await this.button('Compare').click();
    await this.dialog.getByRole('checkbox', { name: model }).first().check();
    await this.button('Overlay').click();
    await this.page.getByText('Comparison of 2 results').waitFor();
  }

  async openExample(title: string) {
    await this.page.getByRole('button', { name: title }).last().click();
    await this.page.locator('[data-summary]').waitFor({ timeout: 120_000 });
  }

  /** The point at these shares of a figure's width and height, scrolled into view. */
  async pointIn(id: string, across: number, down: number): Promise<[number, number]> {
    const canvas = this.figure(id).locator('canvas');
    await canvas.scrollIntoViewIfNeeded();
    await this.figure(id).locator('canvas[width]').waitFor();
    const { x, y, width, height } = (await canvas.boundingBox())!;
    return [x + across * width, y + down * height];
  }

  /** What a figure's canvas shows now, to tell whether it has changed. */
  picture(id: string) {
    return this.figure(id)
      .locator('canvas[width]')
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  }

  async download(start: () => Promise<unknown>) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), start()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}
