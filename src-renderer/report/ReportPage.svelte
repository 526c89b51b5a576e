<!-- The preview is the page that the export as HTML gives. It runs no script. -->
<script lang="ts">
  import { Download, FileText } from '@lucide/svelte';
  import type { ReportFormat } from '../../src-core/reports/report';
  import { call } from '../client';
  import { load } from '../state/load.svelte';
  import { describeFailure } from '../state/notices.svelte';
  import { refresh } from '../state/refresh';
  import { session } from '../state/session.svelte';
  import { receive } from '../state/transfer';
  import Banner from '../widgets/Banner.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { composer } from './composer.svelte';

  const FORMATS: Record<ReportFormat, string> = { docx: 'Word', html: 'HTML', pdf: 'PDF' };
  let exporting = $state<ReportFormat>();
  let scrolled = 0;
  let drawing: Promise<unknown> = Promise.resolve();
  let newest = 0;
  const isEmpty = $derived(composer.sections.length === 0);
  const stale = $derived(session.results.filter((result) => result.stale && composer.includes(result.id)));

  // One preview is drawn at a time, and those that a later change has overtaken are skipped.
  const preview = load(
    () => [composer.composition, session.project],
    () => {
      const turn = ++newest;
      const page = drawing.then(async () =>
        turn === newest && !isEmpty ? new TextDecoder().decode(await call('previewReport', {})) : '',
      );
      drawing = page.catch(() => {});
      return page;
    },
  );

  function onload({ currentTarget }: Event): void {
    const page = (currentTarget as HTMLIFrameElement).contentWindow!;
    page.scrollTo(0, scrolled);
    page.addEventListener('scroll', () => (scrolled = page.scrollY));
    // In a frame without an address of its own, a link to a section would lead to the window's.
    page.addEventListener('click', (event) => {
      const anchor = (event.target as Element).closest('a')?.getAttribute('href');
      if (!anchor) return;
      event.preventDefault();
      page.scrollTo(0, page.document.getElementById(anchor.slice(1))?.offsetTop ?? 0);
    });
  }

  async function save(format: ReportFormat): Promise<void> {
    exporting = format;
    await receive(call('exportReport', { format }));
    exporting = undefined;
  }
</script>

<div class="page">
  <div class="row">
    <h2>Report</h2>
    <span class="grow muted small" role="status">{preview.pending && !isEmpty ? 'Updating the preview…' : ''}</span>
    {#each Object.entries(FORMATS) as [format, title] (format)}
      <button
        class="button"
        class:primary={format === 'pdf'}
        aria-label="Export as {title}"
        disabled={isEmpty || exporting !== undefined}
        onclick={() => save(format as ReportFormat)}
      >
        <Download />{exporting === format ? 'Writing…' : title}
      </button>
    {/each}
  </div>
  {#if stale.length > 0}
    <Banner tone="warning" text="The report holds stale results, and marks them so.">
      <button class="button" onclick={() => refresh(stale.map(({ id }) => id))}>Bring up to date</button>
    </Banner>
  {/if}
  {#if isEmpty}
    <Empty
      icon={FileText}
      title="The report is empty"
      text="Add results with “Add to report” on their pages, or from the list on the right."
    >
      {#if session.results.length > 0}
        <button class="button primary" onclick={() => composer.addEverything()}>Add all results</button>
      {/if}
    </Empty>
  {:else if preview.failure}
    <Banner tone="failure" text={describeFailure(preview.failure)} />
  {:else if preview.value}
    <iframe title="Preview of the report" sandbox="allow-same-origin" srcdoc={preview.value} {onload}></iframe>
  {/if}
</div>

<style>
  .page {
    padding-bottom: 12px;
  }
  h2 {
    font-size: 17px;
  }
  .page > iframe {
    flex: 1;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: #fff;
  }
</style>
