<script lang="ts">
  import { Check } from '@lucide/svelte';
  import { call } from '../client';
  import { attempt } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import Segments from '../widgets/Segments.svelte';

  /** A job that is over sooner, as each step of a drag is, never shows. */
  const SHOWN_AFTER_MS = 250;
  const oldest = $derived(session.jobs[0]?.id);
  let isBusy = $state(false);
  $effect(() => {
    if (oldest === undefined) return void (isBusy = false);
    const timer = setTimeout(() => (isBusy = true), SHOWN_AFTER_MS);
    return () => clearTimeout(timer);
  });
</script>

<footer class="row small muted">
  <div class="row grow jobs" role="group" aria-label="Jobs">
    {#each isBusy ? session.jobs : [] as job (job.id)}
      {@const title = job.analysis ? `${session.analysis(job.analysis)?.title}: ${job.title}` : job.title}
      <div class="row job">
        <span class="clip">{title}</span>
        {#if job.state === 'queued'}
          <span>queued</span>
        {:else if job.fraction === undefined}
          <progress aria-label={title}></progress>
        {:else}
          <progress aria-label={title} value={Math.min(job.fraction, 1) || 0}></progress>
        {/if}
        {#if job.message}<span class="clip">{job.message}</span>{/if}
        <button class="link" onclick={() => attempt(() => call('cancelJob', { job: job.id }))}>Cancel</button>
      </div>
    {:else}
      {#if session.project}<Check /><span class="clip">Saved in {session.project.path}</span>{/if}
    {/each}
  </div>
  {#if session.catalogue}<span class="backend">LAPACK: {session.catalogue.backend}</span>{/if}
  <Segments
    --segment-padding="0 8px"
    label="Frequency unit"
    choices={['Hz', 'rad/s']}
    value={session.frequencyUnit}
    onchange={(frequencyUnit) => session.prefer({ frequencyUnit })}
  />
</footer>

<style>
  footer {
    flex: none;
    gap: 14px;
    height: 28px;
    padding: 0 8px 0 12px;
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  .jobs {
    overflow: auto hidden;
  }
  .job {
    flex: none;
    max-width: 560px;
    padding-right: 12px;
    border-right: 1px solid var(--line);
  }
  progress {
    flex: none;
    width: 90px;
  }
  .backend {
    white-space: nowrap;
  }
</style>
