<script lang="ts">
  import Dialog from './controls/Dialog.svelte';
  import Notice from './controls/Notice.svelte';
  import FoldersForm from './import/FoldersForm.svelte';
  import ReviewDialogs from './review/ReviewDialogs.svelte';
  import ReviewTab from './review/ReviewTab.svelte';
  import Alarms from './shell/Alarms.svelte';
  import CommandPalette from './shell/CommandPalette.svelte';
  import Header from './shell/Header.svelte';
  import Keyboard from './shell/Keyboard.svelte';
  import LeaveGuard from './shell/LeaveGuard.svelte';
  import PathPicker from './shell/PathPicker.svelte';
  import QuestionDialog from './shell/QuestionDialog.svelte';
  import RunHold from './shell/RunHold.svelte';
  import SettingsDialog from './shell/SettingsDialog.svelte';
  import ShortcutsDialog from './shell/ShortcutsDialog.svelte';
  import { TABS } from './shell/tabs';
  import Toast from './shell/Toast.svelte';
  import RecordingScreen from './start/RecordingScreen.svelte';
  import RunScreen from './start/RunScreen.svelte';
  import StartScreen from './start/StartScreen.svelte';
  import { app } from './state/app.svelte';
  import { attempt } from './state/messages.svelte';
  import TrainDialog from './training/TrainDialog.svelte';

  const tab = $derived(TABS.find(({ id }) => id === app.tab));
  let dropping = $state(false);

  const closeDialog = (): void => (app.dialog = undefined);
</script>

<svelte:head><title>{app.project ? `${app.project.name} – ` : ''}Gridtruth</title></svelte:head>

<!-- The desktop shell takes the drop itself, and announces its path. -->
<svelte:window
  ondragover={() => (dropping = app.state?.desktop ?? false)}
  ondragleave={(event) => (dropping &&= event.relatedTarget !== null)}
  ondropcapture={() => (dropping = false)}
/>

{#if app.describing}
  <FoldersForm
    folder={app.describing.folder}
    bind:changed={app.formChanged}
    onsaved={(path) => attempt(() => app.open(path))}
    oncancel={() => app.leaveForm()}
  />
{:else if app.candidate}
  {#key app.candidate}<RecordingScreen path={app.candidate} />{/key}
{:else if app.review}
  {#key app.review}
    <div class="project">
      <Header review={app.review} />
      <Alarms alarms={app.project?.alarms ?? []} />
      <main>
        <!-- Stays mounted, so that coming back to it costs nothing. -->
        <div class="tab" class:covered={tab} inert={!!tab}><ReviewTab review={app.review} /></div>
        {#if tab}<div class="tab"><tab.view review={app.review} /></div>{/if}
      </main>
    </div>
  {/key}
{:else if app.project || app.running}
  <RunScreen />
{:else if app.state}
  <StartScreen state={app.state} />
{/if}

{#if app.dialog === 'settings'}<SettingsDialog onclose={closeDialog} />{/if}
{#if app.dialog === 'train'}<TrainDialog onclose={closeDialog} />{/if}
{#if app.dialog === 'palette' && app.review}<CommandPalette review={app.review} onclose={closeDialog} />{/if}
{#if app.dialog === 'shortcuts'}<ShortcutsDialog onclose={closeDialog} />{/if}
{#if app.review}
  <ReviewDialogs review={app.review} />
  <RunHold review={app.review} />
{/if}
{#if app.dialog === 'warnings'}
  <Dialog title="Warnings about the recording and the run" width={640} onclose={closeDialog}>
    {#each app.project?.warnings ?? [] as warning, i (i)}<Notice kind="warning">{warning}</Notice>{/each}
  </Dialog>
{/if}
{#if app.picking}<PathPicker request={app.picking} />{/if}
<QuestionDialog />
{#if dropping}<div class="drop">Drop a recording or a project to open it</div>{/if}
<Toast />
<Keyboard />
<LeaveGuard />

<style>
  .project {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  main {
    position: relative;
    flex: 1;
  }
  .tab {
    position: absolute;
    inset: 0;
    overflow: auto;
  }
  .covered {
    visibility: hidden;
  }
  .drop {
    position: fixed;
    z-index: 20;
    inset: 12px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: #0d1014e6;
    font-size: 16px;
    pointer-events: none;
  }
</style>
