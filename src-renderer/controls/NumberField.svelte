<!-- @component A typed number, taken on Enter or on leaving. A decimal comma is as good as a point. -->
<script lang="ts">
  import { messages } from '../state/messages.svelte';

  interface Props {
    value: number;
    /** Needed outside a Field. */
    label?: string;
    min?: number;
    max?: number;
    /** What the up and down arrows add. */
    step?: number;
    /** Decimals shown; as many as it has if left out. */
    digits?: number;
    integer?: boolean;
    unit?: string;
    disabled?: boolean;
    /** With it, the value is the parent's to change. */
    onchange?: (value: number) => void;
  }

  let {
    value = $bindable(),
    label,
    min = -Infinity,
    max = Infinity,
    step = 1,
    digits,
    integer = false,
    unit,
    disabled,
    onchange,
  }: Props = $props();

  let typed = $state<string>();
  const shown = $derived(digits === undefined ? String(value) : value.toFixed(digits).replace(/^-(?=[0.]*$)/, ''));
  /** A whole number has no decimals, or "5,000" would pass for five. */
  const read = (text: string): number => (integer && /[.,]/.test(text) ? NaN : Number(text.replace(',', '.') || NaN));
  const number = $derived(typed === undefined ? value : read(typed.trim()));
  const allowed = (n: number): boolean =>
    Number.isFinite(n) && n >= min && n <= max && (!integer || Number.isInteger(n));
  const rule = $derived(
    [integer ? 'A whole number' : 'A number', min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`]
      .filter(Boolean)
      .join(', '),
  );
  const invalid = $derived(typed !== undefined && !allowed(number));

  function take(next: number): void {
    typed = undefined;
    if (!allowed(next) || next === value) return;
    if (onchange) onchange(next);
    else value = next;
  }

  function onblur({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    if (invalid && currentTarget.form) return;
    if (invalid) messages.show(`“${typed}” was not taken. Expected: ${rule.toLowerCase()}.`, 'warning');
    take(number);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && !invalid) take(number);
    else if (event.key === 'Escape' && typed !== undefined) typed = undefined;
    else if (event.key === 'ArrowUp' || event.key === 'ArrowDown')
      take(Number((number + (event.key === 'ArrowUp' ? step : -step)).toFixed(9)));
    else if (event.key !== 'Enter') return;
    event.preventDefault();
  }
</script>

<span class="field">
  <input
    type="text"
    inputmode="decimal"
    class={{ unit }}
    aria-label={label}
    aria-invalid={invalid}
    data-untouched={typed === undefined || undefined}
    value={typed ?? shown}
    {disabled}
    oninput={(event) => (typed = event.currentTarget.value)}
    onfocus={(event) => event.currentTarget.select()}
    {onblur}
    {onkeydown}
    {@attach (input) => input.setCustomValidity(invalid ? rule : '')}
  />
  {#if unit}<span class="suffix" aria-hidden="true">{unit}</span>{/if}
  {#if invalid}<span class="rule small" role="alert">{rule}</span>{/if}
</span>

<style>
  .field {
    position: relative;
    display: flex;
    align-items: center;
    min-width: 0;
  }
  input {
    width: 100%;
  }
  .field input.unit {
    padding-right: 20px;
  }
  .suffix {
    position: absolute;
    right: 7px;
    color: var(--text-faint);
    pointer-events: none;
  }
  .rule {
    position: absolute;
    z-index: 2;
    top: calc(100% + 3px);
    right: 0;
    min-width: 100%;
    padding: 3px 7px;
    border-radius: var(--radius);
    background: var(--hover);
    color: var(--danger);
  }
</style>
