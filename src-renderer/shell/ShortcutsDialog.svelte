<script lang="ts">
  import Dialog from '../controls/Dialog.svelte';
  import { COMMAND_GROUPS } from '../review/commands';

  const { onclose }: { onclose: () => void } = $props();

  type Entry = { label: string; keys: string[] };

  /** Keys that are held, or that work in every tab, and the pointer. */
  const MORE: Record<string, Entry[]> = {
    Review: [
      { label: 'Undo', keys: ['Ctrl+Z'] },
      { label: 'Redo', keys: ['Ctrl+Shift+Z'] },
      { label: 'Find any command', keys: ['Ctrl+K'] },
    ],
    'Find what is missing': [
      { label: 'Make the candidate a track', keys: ['Enter'] },
      { label: 'The same, and stay on it', keys: ['Shift+Enter'] },
      { label: 'Dismiss the candidate', keys: ['Del'] },
    ],
    Range: [
      { label: 'Choose it on the timeline', keys: ['Shift+drag'] },
      { label: 'Delete its boxes', keys: ['Del'] },
    ],
    Box: [
      { label: 'Move by 10 cm', keys: [...'WASD'] },
      { label: 'Turn by 1°', keys: [...'QE'] },
      { label: 'Turn by 15°', keys: ['Shift+Q', 'Shift+E'] },
      { label: 'Longer, shorter', keys: ['Shift+W', 'Shift+S'] },
      { label: 'Wider, narrower', keys: ['Shift+D', 'Shift+A'] },
    ],
    Tools: [
      { label: 'Use it at the view’s middle', keys: ['Enter'] },
      { label: 'Select several', keys: ['Shift+click', 'Shift+drag'] },
    ],
  };

  const brief = (keys: string[]): string[] =>
    keys.length > 4
      ? [`${keys[0]}–${keys.at(-1)}`]
      : keys[0] === 'Alt+←'
        ? ['Alt+arrows']
        : keys.filter((key) => key !== '=');
</script>

<Dialog title="Keys" width={980} {onclose}>
  <div class="columns">
    {#each Object.entries(COMMAND_GROUPS) as [title, commands] (title)}
      <section>
        <h3>{title}</h3>
        {#each [...Object.values(commands).filter(({ keys }) => keys.length > 0), ...(MORE[title] ?? [])] as { label, keys } (label)}
          <p class="row">
            <span class="grow muted">{label}</span>
            {#each brief(keys) as key (key)}<kbd>{key}</kbd>{/each}
          </p>
        {/each}
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .columns {
    columns: 3;
    column-gap: 36px;
  }
  section {
    padding-bottom: 18px;
    break-inside: avoid;
  }
  h3 {
    margin-bottom: 4px;
  }
  p {
    height: 25px;
    gap: 3px;
  }
  kbd {
    color: var(--text);
  }
</style>
