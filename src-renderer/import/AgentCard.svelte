<script lang="ts">
  import ArrowUpToLine from '@lucide/svelte/icons/arrow-up-to-line';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Field from '../controls/Field.svelte';
  import Notice from '../controls/Notice.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { agentColour, css } from '../scene/palette';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import CameraFields from './CameraFields.svelte';
  import { NO_PLACEMENT, type AgentDraft, type RecordingDraft } from './draft.svelte';
  import LidarFields from './LidarFields.svelte';
  import NumberGrid from './NumberGrid.svelte';
  import PathField from './PathField.svelte';
  import PoseFields from './PoseFields.svelte';

  const { draft, agent, index }: { draft: RecordingDraft; agent: AgentDraft; index: number } = $props();
  const { entry, topics } = $derived(agent);
  const read = $derived(draft.overlay?.agents.find(({ id }) => id === entry.id.trim()));

  const KINDS = [
    { value: '', label: 'By whether it moves' },
    { value: 'vehicle', label: 'Vehicle' },
    { value: 'roadside', label: 'Roadside unit' },
  ] as const;
  const USUAL_CAR = { length: 4.7, width: 1.85, height: 1.5, x: 0, y: 0, yaw: 0 };

  async function addLidar(): Promise<void> {
    const request = { kind: 'folder', title: 'Choose a folder of scans' } as const;
    const scans = topics ? entry.scans : await attempt(() => app.choosePath(request));
    if (scans) agent.addLidar(scans);
  }

  async function addCamera(): Promise<void> {
    const images = await attempt(() => app.choosePath({ kind: 'folder', title: 'Choose a folder of images' }));
    if (images) agent.addCamera(images);
  }
</script>

<section class="stack" aria-label="Agent {index + 1}">
  <header class="row">
    <span class="swatch" style:background={css(agentColour(index))}></span>
    <input class="grow" aria-label="Name of the agent" bind:value={entry.id} />
    <span class={['small', agent.lacks && !agent.reading ? 'lacks' : 'muted']}>
      {agent.lacks ?? (read ? counted(read.scans, 'scan') : '')}
    </span>
    <Button
      variant="quiet"
      icon={ArrowUpToLine}
      label="Put first: the first agent defines the world and the frames"
      disabled={index === 0}
      onclick={() => draft.putFirst(agent)}
    />
    <Button variant="quiet" icon={Trash} label="Remove this agent" onclick={() => draft.remove(agent)} />
  </header>
  <PathField label="Scans" value={entry.scans} kinds={['folder', 'file']} onchoose={(path) => agent.useScans(path)} />
  {#if agent.error}<Notice kind="error">{agent.error}</Notice>{/if}
  {#if topics}
    <Field label="Cloud topic">
      <Select
        value={entry.topic ?? ''}
        options={[{ value: '', label: 'Choose…' }, ...topics.clouds.map((value) => ({ value, label: value }))]}
        onchange={(topic) => (entry.topic = topic || undefined)}
      />
    </Field>
  {/if}
  <PoseFields {agent} />
  <Field label="Time offset">
    <NumberField value={entry.timeOffset ?? 0} unit="s" step={0.05} onchange={(value) => (entry.timeOffset = value)} />
  </Field>
  <details>
    <summary class="muted">Mounting, scan times, kind and body</summary>
    <div class="stack">
      <Checkbox
        label="The sensor is mounted away from what the poses follow"
        checked={!!entry.mounting}
        onchange={(on) => (entry.mounting = on ? { ...NO_PLACEMENT } : undefined)}
      />
      {#if entry.mounting}
        {@const { mounting } = entry}
        <NumberGrid
          label="Mounting"
          keys={['x', 'y', 'z', 'roll', 'pitch', 'yaw']}
          values={mounting}
          onchange={(key, value) => (mounting[key] = value)}
        />
      {/if}
      {#if !topics}
        <PathField
          label="Scan times"
          value={entry.times}
          placeholder="From the poses or file names"
          onchoose={(path) => (entry.times = path)}
          onclear={() => (entry.times = undefined)}
        />
        {#if !entry.times}
          <Checkbox
            label="Nothing gives their times: they come at a steady rate"
            checked={!!entry.rate}
            onchange={(on) => (entry.rate = on ? 10 : undefined)}
          />
          {#if entry.rate}
            <Field label="Rate">
              <NumberField value={entry.rate} unit="Hz" min={0.1} onchange={(value) => (entry.rate = value)} />
            </Field>
          {/if}
        {/if}
      {/if}
      <Field label="Kind">
        <Select value={entry.kind ?? ''} options={KINDS} onchange={(kind) => (entry.kind = kind || undefined)} />
      </Field>
      <Checkbox
        label="Label the vehicle’s own body, and mask its returns"
        checked={!!entry.body}
        onchange={(on) => (entry.body = on ? { ...USUAL_CAR } : undefined)}
      />
      {#if entry.body}
        {@const { body } = entry}
        <NumberGrid
          label="Body"
          keys={['length', 'width', 'height', 'x', 'y', 'yaw']}
          values={body}
          onchange={(key, value) => (body[key] = value)}
        />
      {/if}
    </div>
  </details>
  {#each agent.others as lidar, i (lidar)}<LidarFields {agent} index={i} />{/each}
  {#each entry.cameras ?? [] as camera, i (camera)}<CameraFields {agent} index={i} />{/each}
  <div class="row">
    {#if !topics || topics.clouds.length > agent.others.length + 1}
      <Button variant="quiet" icon={Plus} onclick={addLidar}>Another LiDAR on it</Button>
    {/if}
    <Button variant="quiet" icon={Plus} onclick={addCamera}>A camera on it</Button>
  </div>
</section>

<style>
  section {
    padding: var(--gutter);
    border-top: 1px solid var(--border);
    gap: 6px;
  }
  input {
    font-weight: 600;
  }
  .swatch {
    width: 10px;
    height: 10px;
    border-radius: 50%;
  }
  .lacks {
    color: var(--warning);
  }
  summary {
    cursor: pointer;
  }
  details > div {
    margin-top: 8px;
    gap: 6px;
  }
</style>
