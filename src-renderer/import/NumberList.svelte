<!-- @component Numbers as a calibration file has them, to be pasted with whatever brackets and commas. -->
<script lang="ts">
  import { untrack } from 'svelte';

  interface Props {
    label: string;
    /** Says what is expected, while it is empty or wrong. */
    hint: string;
    values: number[];
    /** How many there may be. */
    counts: number[];
    /** With none while the text is not right. */
    onchange: (values: number[]) => void;
  }

  const { label, hint, values, counts, onchange }: Props = $props();

  const inRows = (numbers: number[]): string =>
    numbers.map((value, i) => `${value}${counts.includes(12) && i % 4 === 3 ? '\n' : ' '}`).join('');

  let text = $state(untrack(() => inRows(values).trim()));
  const typed = $derived(
    text
      .split(/[\s,;[\]()]+/)
      .filter(Boolean)
      .map(Number),
  );
  const isRight = $derived(counts.includes(typed.length) && typed.every(Number.isFinite));
  const isWrong = $derived(!isRight && typed.length > 0);
</script>

<label class="small">
  <span class="muted">{label}</span>
  <textarea
    rows={counts.includes(12) ? 3 : 1}
    spellcheck="false"
    placeholder={hint}
    aria-invalid={isWrong}
    bind:value={() => text, (now) => ((text = now), onchange(isRight ? typed : []))}></textarea>
</label>
{#if isWrong}<span class="small wrong" role="alert">Not used. Expected: {hint}</span>{/if}

<style>
  textarea {
    display: block;
    width: 100%;
    padding: 4px 6px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--scene);
    color: var(--text);
    font: inherit;
    resize: none;
  }
  textarea[aria-invalid='true'] {
    border-color: var(--danger);
  }
  .wrong {
    color: var(--danger);
  }
</style>
