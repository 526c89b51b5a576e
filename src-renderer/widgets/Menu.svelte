<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import type { Action } from '../state/actions';
  import Shortcut from './Shortcut.svelte';

  interface Props {
    actions: Action[];
    /** For a button that shows only an icon. */
    label?: string;
    look?: string;
    children: Snippet;
  }
  const { actions, label, look = 'icon', children }: Props = $props();
</script>

<DropdownMenu.Root>
  <DropdownMenu.Trigger class={look} aria-label={label} title={label}>{@render children()}</DropdownMenu.Trigger>
  <DropdownMenu.Portal>
    <DropdownMenu.Content class="menu" align="start" sideOffset={4} collisionPadding={8} preventScroll={false}>
      {#each actions as action, index (index)}
        <DropdownMenu.Item class="menu-item" onSelect={() => action.run()}>
          {action.label}<Shortcut keys={action.shortcut} />
        </DropdownMenu.Item>
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>
