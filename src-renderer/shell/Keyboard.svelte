<!-- @component Sends keys to commands, unless a control has the better claim to them. -->
<script lang="ts">
  import { Nudge, NUDGES } from '../gestures/nudge';
  import { COMMANDS, runCommand } from '../review/commands';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import type { Review } from '../state/review.svelte';
  import { perform } from './app-commands';
  import { keyName } from './key-name';

  const EVERYWHERE = {
    'Ctrl+Z': 'undo',
    'Ctrl+Shift+Z': 'redo',
    'Ctrl+Y': 'redo',
    'Ctrl+K': 'palette',
    '?': 'shortcuts',
  } as const;

  const nudge = new Nudge();
  /** From a nudge's key until its release, even if the nudge has yet to take its turn. */
  let nudging = false;
  /** A control that was clicked keeps the focus, but keys are meant for it only if Tab led there. */
  let tabbing = false;

  const reviewInView = (): Review | undefined =>
    app.tab === 'review' && !app.candidate && !app.describing ? app.review : undefined;

  function belongsToControl(target: HTMLElement, key: string): boolean {
    if (target.matches('input[type=range]')) return tabbing && /^([←→↑↓]|Home|End)$/.test(key);
    if (target.matches('button, summary, [type=checkbox], [type=radio]'))
      return tabbing && (key === 'Space' || key === 'Enter');
    // Its list has closed, or the key would not have come here.
    if (target.matches('select') && !tabbing && reviewInView()) return (target.blur(), false);
    if (!target.matches('input, select, textarea')) return false;
    // With nothing typed, there is no text to undo.
    if (/^Ctrl\+(Z|Shift\+Z|Y)$/.test(key) && target.matches('select, [data-untouched]')) return false;
    const done = key === 'Esc' || (key === 'Enter' && target.matches('input[aria-invalid=false]'));
    if (done && app.tab === 'review') target.blur();
    return true;
  }

  function typedOn(text: string, { key, ctrlKey, metaKey, altKey }: KeyboardEvent): string {
    if (key === 'Backspace') return text.slice(0, -1);
    return key.length === 1 && !metaKey && (altKey || !ctrlKey) ? text + key : text;
  }

  function onkeydown(event: KeyboardEvent): void {
    const key = keyName(event);
    // Tab within a dialog does not count, as closing it gives the focus back to whatever was clicked before.
    if (document.querySelector('dialog[open]')) return;
    tabbing ||= event.key === 'Tab';
    if (belongsToControl(event.target as HTMLElement, key)) return;
    if (key === 'Ctrl+C' && getSelection()?.toString()) return;
    const review = reviewInView();
    const command = Object.values(COMMANDS).find(({ keys }) => keys.includes(key));
    // A held key would pile up behind slow work, and go on long after its release.
    if (event.repeat && input.busy) return event.preventDefault();
    if (input.typedAhead !== undefined && key !== 'Esc') input.typedAhead = typedOn(input.typedAhead, event);
    else if (review && Object.hasOwn(NUDGES, key)) {
      nudging = true;
      input.run(() => nudge.press(review, key));
    } else if (key === 'Esc' && (nudging || input.waiting)) {
      nudging = false;
      input.dropWaiting();
      nudge.cancel();
    } else if (key === 'Del' && review?.outline.length) perform('undo');
    else if (Object.hasOwn(EVERYWHERE, key)) {
      release();
      perform(EVERYWHERE[key as keyof typeof EVERYWHERE]);
    } else if (review && command) {
      release();
      if (command.repeats || !event.repeat) runCommand(review, command, command.keys.indexOf(key));
    } else return;
    event.preventDefault();
  }

  function release(): void {
    if (nudging) input.run(() => nudge.release());
    nudging = false;
  }

  function onpointerdowncapture({ target }: PointerEvent): void {
    tabbing = false;
    release();
    // The browser leaves a field only after the press has been handled, which may change what the field stands for.
    const field = document.activeElement;
    if (field instanceof HTMLInputElement && field.type === 'text' && field !== target) field.blur();
  }
</script>

<svelte:window {onkeydown} onkeyup={release} onblur={release} {onpointerdowncapture} />
