<!-- @component Has the browser ask before a reload or a closing loses what was entered. -->
<script lang="ts">
  import { app } from '../state/app.svelte';

  /** The field last typed in, until its text is taken: in a form by submitting, and elsewhere on leaving it. */
  let entry: HTMLInputElement | undefined;

  function oninput({ target }: Event): void {
    if (target instanceof HTMLInputElement && target.type === 'text') entry = target;
  }

  function onfocusout({ target }: Event): void {
    // The window's own loss of the focus leaves the field active.
    if (target === entry && !entry.form && document.activeElement !== entry) entry = undefined;
  }

  function onbeforeunload(event: Event): void {
    const typed = entry?.isConnected && entry.value !== '' && !entry.matches('[data-untouched]');
    if (typed || app.formChanged || app.review?.labels.unsaved) event.preventDefault();
  }
</script>

<svelte:window {oninput} {onfocusout} {onbeforeunload} />
