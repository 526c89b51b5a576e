/** Showing what a reply brings, which may come after the user has turned to something else. */
import { notices } from './notices.svelte';
import { session } from './session.svelte';
import { workspace } from './workspace.svelte';

/** Says that an item is ready, and leaves the screen as it is. */
export function offer(id: number): void {
  const entry = session.entry(id);
  if (!entry || workspace.active === id) return;
  const action = { label: 'Show', run: () => workspace.open(id) };
  notices.show({ text: `${session.fullName(entry)} is ready.`, action });
}

/** Call this as the user acts. What it returns opens an item if they have chosen nothing since, and else offers it. */
export function showLater(): (id: number) => void {
  const isAwaited = workspace.awaitReply();
  const project = session.project?.key;
  return (id) => {
    // A first model makes its project, whose opening is no choice of the user's.
    const isFirst = project === undefined && workspace.active === undefined;
    if (isAwaited() || isFirst) workspace.open(id);
    // In another project the id means another item.
    else if (project === undefined || session.project?.key === project) offer(id);
  };
}
