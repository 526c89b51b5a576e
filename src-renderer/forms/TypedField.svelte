<!-- Text that is read when the user leaves it. What was typed, such as logspace(0, 3), stays while it gives the value. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import { failureOf } from '../client';
  import { notices } from '../state/notices.svelte';
  import { currentForm } from './form-state.svelte';

  interface Props {
    path: string;
    label: string;
    /** The value, as text. */
    text: string;
    placeholder?: string;
    /** Enter starts a new line. */
    multiline?: boolean;
    /** In the font for words, not that for numbers. */
    plain?: boolean;
    read: (text: string) => unknown;
    onchange: (value: unknown) => void;
  }
  const { path, label, text, placeholder, multiline, plain, read, onchange }: Props = $props();
  const form = currentForm();
  let typed = $state<{ text: string; gives: string }>();
  const shown = $derived(typed?.gives === text ? typed.text : text);
  let faultAt: string | undefined;
  let isGone = false;

  function setFault(message?: string): void {
    if (faultAt) delete form.faults[faultAt];
    faultAt = message && path;
    if (message) form.faults[path] = message;
  }

  function tellOfLoss(name: string, entered: string, cause: string): void {
    notices.show({ text: `${name} was not changed to "${entered}". ${cause}`, isError: true });
  }

  async function take(entered: string): Promise<void> {
    if (entered === shown) return;
    const notify = onchange;
    const name = label;
    typed = { text: entered, gives: text };
    try {
      const value = entered.trim() ? await read(entered) : undefined;
      if (typed.text !== entered) return;
      setFault();
      notify(value);
      typed = { text: entered, gives: text };
    } catch (error) {
      const { message } = failureOf(error);
      // Nobody could correct the fault of a field that has left the screen, and it would stop every run.
      if (isGone) tellOfLoss(name, entered, message);
      else if (typed.text === entered) setFault(message);
    }
  }

  function commitOn(element: HTMLTextAreaElement): void {
    for (const name of ['change', 'commit']) element.addEventListener(name, () => form.track(take(element.value)));
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }): void {
    if (event.key !== 'Enter' || multiline || event.shiftKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    form.track(take(event.currentTarget.value));
  }

  $effect(() => {
    if (typed && typed.gives !== text) setFault();
  });
  onDestroy(() => {
    isGone = true;
    const cause = faultAt && form.faults[faultAt];
    if (cause && typed) tellOfLoss(label, typed.text, cause);
    setFault();
  });
</script>

<textarea
  id={path}
  class:mono={!plain}
  style:white-space={multiline && shown ? 'pre' : undefined}
  rows="1"
  spellcheck="false"
  aria-label={label}
  aria-describedby="{path}-note"
  aria-invalid={Boolean(form.errorAt(path))}
  {placeholder}
  value={shown}
  {onkeydown}
  {@attach commitOn}></textarea>
