<!-- @component Where an agent's poses come from. -->
<script lang="ts">
  import Checkbox from '../controls/Checkbox.svelte';
  import Field from '../controls/Field.svelte';
  import Select from '../controls/Select.svelte';
  import { NO_PLACEMENT, type AgentDraft, type PoseSource } from './draft.svelte';
  import NumberGrid from './NumberGrid.svelte';
  import PathField from './PathField.svelte';

  const { agent }: { agent: AgentDraft } = $props();
  const { entry, topics } = $derived(agent);

  const SOURCES: { value: PoseSource; label: string }[] = [
    { value: 'bag', label: 'The bag' },
    { value: 'file', label: 'A file: TUM, KITTI or CSV' },
    { value: 'fixed', label: 'One pose: a fixed sensor' },
    { value: 'estimated', label: 'The scans: a lone vehicle’s odometry' },
  ];
  const UNITS = [
    { value: '', label: 'As the file suggests' },
    { value: 'degrees', label: 'Degrees' },
    { value: 'radians', label: 'Radians' },
  ] as const;
  const ANGLES = ['roll', 'pitch', 'yaw'] as const;

  const pose = $derived(entry.pose ?? { ...NO_PLACEMENT, latitude: undefined });
  const geodetic = $derived(pose.latitude !== undefined);

  function setGeodetic(on: boolean): void {
    const { roll, pitch, yaw } = pose;
    entry.pose = { ...NO_PLACEMENT, roll, pitch, yaw, ...(on && { latitude: 0, longitude: 0, altitude: 0 }) };
  }
</script>

<Field label="Poses from">
  <Select
    value={agent.source}
    options={topics ? SOURCES.slice(0, -1) : SOURCES.slice(1)}
    onchange={(source) => agent.useSource(source)}
  />
</Field>
{#if agent.source === 'file'}
  <PathField label="Poses" value={entry.poses} onchoose={(path) => (entry.poses = path)} />
  {#if /\.[ct]sv$/i.test(entry.poses ?? '') || entry.angles}
    <Field label="Its angles">
      <Select value={entry.angles ?? ''} options={UNITS} onchange={(unit) => (entry.angles = unit || undefined)} />
    </Field>
  {/if}
{:else if agent.source === 'fixed'}
  <Checkbox label="By latitude and longitude" checked={geodetic} onchange={setGeodetic} />
  <NumberGrid
    label="Pose"
    keys={geodetic ? ['latitude', 'longitude', 'altitude', ...ANGLES] : ['x', 'y', 'z', ...ANGLES]}
    values={pose}
    onchange={(key, value) => (entry.pose = { ...pose, [key]: value })}
  />
{:else if agent.source === 'bag' && topics}
  <Field label="Pose topic">
    <Select
      value={entry.poseTopic ?? ''}
      options={[{ value: '', label: 'Find it' }, ...topics.poses.map((value) => ({ value, label: value }))]}
      onchange={(topic) => (entry.poseTopic = topic || undefined)}
    />
  </Field>
{/if}
