<!-- @component The choices that the format takes, but for classes. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { DEFAULT_CHOICES, NO_CAMERA, type ExportChoices } from '../../src-shared/api/export';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Field from '../controls/Field.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { app } from '../state/app.svelte';
  import type { Review } from '../state/review.svelte';
  import type { Exporter } from './exporter.svelte';

  const { exporter, review, cameras }: { exporter: Exporter; review: Review; cameras: string[] } = $props();

  const VEHICLES = [
    { value: 'all', label: 'Included' },
    { value: 'others', label: 'All but the one that looks' },
    { value: 'none', label: 'Left out' },
  ] as const;
  const SPLITS = [
    { value: 'recording', label: 'The last recordings' },
    { value: 'time', label: 'The end of each recording' },
  ] as const;

  const { info, chosen } = $derived(exporter);
  const set = (changes: ExportChoices): void => void Object.assign(exporter.choices, changes);

  const frames = $derived([
    ...(info.inSensorFrame === 'scans' ? [] : [{ value: '', label: 'The world' }]),
    ...review.agents.map(({ id }) => ({ value: id, label: `The sensor of ${id}` })),
  ]);
  const frame = $derived(
    frames.find(({ value }) => value === exporter.frame)?.value ?? (info.inSensorFrame ? review.agents[0].id : ''),
  );
  const tracks = $derived([...review.labels.sets.working.values()]);
  const sources = $derived([
    { value: 'all', label: `All, with corrections (${tracks.length})` },
    ...(exporter.takes('acceptedOnly')
      ? [{ value: 'accepted', label: `Accepted only (${tracks.filter((track) => track.accepted).length})` }]
      : []),
    ...(['reference', 'candidates'] as const)
      .filter((name) => app.project?.trackCounts[name] && (name === 'reference' || exporter.format === 'csv'))
      .map((name) => ({ value: name, label: `The ${name} (${app.project?.trackCounts[name]})` })),
  ]);
  const source = $derived(chosen.labels ?? (chosen.acceptedOnly ? 'accepted' : 'all'));
  const duration = $derived(
    Math.ceil(10 * (review.frames[review.frames.length - 1].time - review.frames[0].time)) / 10,
  );

  function chooseFrame(value: string): void {
    exporter.frame = value;
    set({ camera: undefined });
  }

  function chooseSource(value: string): void {
    set({
      labels: value === 'reference' || value === 'candidates' ? value : undefined,
      acceptedOnly: value === 'accepted',
    });
  }
</script>

<div class="fields">
  <Field label="Frame"><Select value={frame} options={frames} onchange={chooseFrame} /></Field>
  {#if exporter.takes('labels')}
    <Field label="Tracks"><Select value={source} options={sources} onchange={chooseSource} /></Field>
    <Field label="From">
      <NumberField value={chosen.from ?? 0} min={0} unit="s" onchange={(from) => set({ from })} />
    </Field>
    <Field label="To">
      <NumberField
        value={chosen.to ?? duration}
        min={0}
        unit="s"
        onchange={(to) => set({ to: to === duration ? undefined : to })}
      />
    </Field>
    <Field label="One frame in">
      <NumberField value={chosen.every ?? 1} min={1} integer onchange={(every) => set({ every })} />
    </Field>
    <Field label="Range (0: any)">
      <NumberField
        value={chosen.range ?? 0}
        min={0}
        step={10}
        unit="m"
        onchange={(range) => set({ range: range || undefined })}
      />
    </Field>
  {/if}
  {#if exporter.takes('minPoints')}
    <Field label="Least points">
      <NumberField value={chosen.minPoints ?? 0} min={0} integer onchange={(minPoints) => set({ minPoints })} />
    </Field>
    <Field label="Least score">
      <NumberField
        value={chosen.minScore ?? 0}
        min={0}
        max={1}
        step={0.05}
        onchange={(minScore) => set({ minScore })}
      />
    </Field>
    <Field label="Recording cars">
      <Select value={chosen.vehicles ?? 'all'} options={VEHICLES} onchange={(vehicles) => set({ vehicles })} />
    </Field>
  {/if}
  {#if exporter.takes('camera') && cameras.length > 0}
    <Field label="Camera">
      <Select
        value={chosen.camera ?? ''}
        options={[
          { value: '', label: 'The one that looks ahead' },
          ...cameras.map((id) => ({ value: id, label: id })),
          { value: NO_CAMERA, label: 'A stand-in' },
        ]}
        onchange={(camera) => set({ camera: camera || undefined })}
      />
    </Field>
  {/if}
  {#if exporter.takes('validation')}
    <Field label="Validation">
      <NumberField
        value={Math.round(100 * (chosen.validation ?? 0))}
        min={0}
        max={90}
        step={5}
        integer
        unit="%"
        onchange={(percent) => set({ validation: percent / 100 })}
      />
    </Field>
    {#if chosen.projects?.length}
      <Field label="Taken from">
        <Select value={chosen.split ?? 'recording'} options={SPLITS} onchange={(split) => set({ split })} />
      </Field>
    {/if}
  {/if}
  {#if info.extensions && info.extensions.length > 1}
    <Field label="File">
      <Select
        value={exporter.extension ?? info.extensions[0]}
        options={info.extensions.map((value) => ({ value, label: value.toUpperCase() }))}
        onchange={(value) => (exporter.extension = value)}
      />
    </Field>
  {/if}
  {#if exporter.takes('voxel')}
    <Field label="Point spacing">
      <NumberField
        value={chosen.voxel ?? DEFAULT_CHOICES.voxel}
        min={0.02}
        max={10}
        step={0.05}
        unit="m"
        onchange={(voxel) => set({ voxel })}
      />
    </Field>
  {/if}
  {#if exporter.takes('withoutParked')}
    <Checkbox
      label="Leave out parked vehicles"
      checked={Boolean(chosen.withoutParked)}
      onchange={(withoutParked) => set({ withoutParked })}
    />
  {/if}
  {#if exporter.takes('withoutMoving')}
    <Checkbox
      label="Leave out the moving points"
      checked={Boolean(chosen.withoutMoving)}
      onchange={(withoutMoving) => set({ withoutMoving })}
    />
  {/if}
</div>

{#if exporter.takes('projects')}
  {#each chosen.projects ?? [] as path (path)}
    <div class="row">
      <span class="grow truncate" title={path}>{path}</span>
      <Button variant="quiet" icon={X} label="Leave this project out" onclick={() => exporter.removeProject(path)} />
    </div>
  {/each}
  <div><Button icon={Plus} onclick={() => exporter.addProject()}>Add a project…</Button></div>
{/if}

<style>
  .fields {
    --label-width: 96px;
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(270px, 1fr));
    gap: 8px 28px;
  }
</style>
