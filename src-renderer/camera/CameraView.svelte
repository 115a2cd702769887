<!-- @component The frame's image from the camera that sees the selected track best, or from one that the user chose. -->
<script lang="ts">
  import CropIcon from '@lucide/svelte/icons/crop';
  import Grip from '@lucide/svelte/icons/grip';
  import Star from '@lucide/svelte/icons/star';
  import { cropOf, shotAt, type Rig, type Shot } from '../../src-shared/camera/choice';
  import type { Track } from '../../src-shared/model/labels';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import { drag, pointerIn } from '../gestures/drag';
  import { asButton } from '../review/commands';
  import { watchFrame } from '../scene/watch';
  import { getReview } from '../state/review.svelte';
  import type { Picture } from './cameras.svelte';
  import { Framing } from './framing';
  import Photo from './Photo.svelte';
  import ProjectedPoints from './ProjectedPoints.svelte';
  import ProjectedTracks from './ProjectedTracks.svelte';

  const review = getReview();
  const { cameras } = review;
  const options = review.view.camera;

  let [width, height] = $state([0, 0]);
  let figure: HTMLElement;

  interface Shown {
    rig: Rig;
    shot?: Shot;
    picture?: Picture;
  }

  const trackOf = (id = ''): Track | undefined =>
    review.candidate?.id === id ? review.candidate : review.tracks.get(id);

  async function load(frame: number, { id, pinned }: { id?: string; pinned: string }): Promise<Shown> {
    const [{ time }, track] = [review.frames[frame], trackOf(id)];
    const rig =
      cameras.rigs.find(({ name }) => name === pinned) ??
      (track && (await cameras.cropAt(track, time, cameras.inView))?.shot.rig) ??
      [cameras.inView ?? [], cameras.rigs].flat().find((each) => shotAt(each, time)) ??
      cameras.rigs[0];
    const shot = shotAt(rig, time);
    return { rig, shot, picture: shot && (await cameras.picture(shot)) };
  }

  const shown = watchFrame(
    review,
    // An edit may move the box into another camera's view.
    () => ({ id: review.inspected?.id, pinned: options.pinned, revision: review.labels.history.revision }),
    load,
  );
  const { rig, shot, picture }: Partial<Shown> = $derived(shown.current?.value ?? {});
  $effect(() => void (rig && (cameras.inView = rig)));

  /** The one that the image in view was chosen for, as stored: the view holds still while a draft moves. */
  const track = $derived(trackOf(shown.current?.query.area.id));
  const crop = $derived(shot && track && cropOf(shot, track));
  const focus = $derived(options.cropped ? crop?.rect : undefined);
  const subject = $derived(JSON.stringify([rig?.name, width, height, focus]));
  /** Where the user has zoomed to, until there is something else to show. */
  let moved = $derived.by((): Framing | undefined => void subject);
  const framing = $derived(rig && (moved ?? Framing.of(rig.camera, { width, height }, focus)));

  const choices = $derived([
    { value: '', label: 'Best camera' },
    ...cameras.rigs.map(({ name }) => ({ value: name, label: name })),
  ]);

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    moved = framing?.changed(Math.exp(-event.deltaY / 500), pointerIn(figure, event));
  }

  function onpointerdown(start: PointerEvent): void {
    const [from, id] = [framing, (start.target as Element).closest<SVGElement>('[data-track]')?.dataset.track];
    drag(start, {
      move: ({ clientX, clientY }) =>
        (moved = from?.changed(1, { x: 0, y: 0 }, { x: clientX - start.clientX, y: clientY - start.clientY })),
      click: () => id !== undefined && review.select(id, start.shiftKey),
      cancel: () => (moved = from),
    });
  }
</script>

<figure aria-label="Camera" bind:this={figure} bind:clientWidth={width} bind:clientHeight={height}>
  {#if shot && picture && framing}
    <Photo {picture} lens={shot.rig.camera} {framing} />
    {#if typeof picture !== 'string'}
      {#if options.points}<ProjectedPoints {shot} {framing} />{/if}
      <svg
        aria-hidden="true"
        style:clip-path={framing.clip}
        {onwheel}
        {onpointerdown}
        ondblclick={() => (moved = undefined)}
      >
        <ProjectedTracks {shot} {framing} />
      </svg>
    {/if}
  {:else if rig}
    <p class="muted small" role="status">There is no image at this time</p>
  {/if}
  <div class="floating">
    {#if cameras.rigs.length > 1}<Select label="Camera to show" options={choices} bind:value={options.pinned} />{/if}
    <Button
      variant="quiet"
      icon={Star}
      label="Best picture"
      disabled={!review.inspected}
      {...asButton(review, 'bestPicture')}
    />
    <Button
      variant="quiet"
      icon={CropIcon}
      label="Crop to the selected track"
      pressed={options.cropped}
      onclick={() => (options.cropped = !options.cropped)}
    />
    <Button
      variant="quiet"
      icon={Grip}
      label="Points in the image"
      pressed={options.points}
      onclick={() => (options.points = !options.points)}
    />
  </div>
  <figcaption class="caption">
    {rig?.name ?? 'Camera'}{shot && track && !crop ? ` · track ${track.id} is not in view` : ''}
  </figcaption>
</figure>

<style>
  figure {
    position: relative;
    display: grid;
    overflow: hidden;
    background: var(--scene);
    user-select: none;
    contain: strict;
  }
  figure > svg {
    position: absolute;
    width: 100%;
    height: 100%;
    touch-action: none;
  }
  p {
    margin: auto;
  }
  figcaption {
    background: #0d1014d8;
  }
  .floating {
    bottom: 6px;
    left: 6px;
    max-width: calc(100% - 12px);
  }
  .floating :global(select) {
    min-width: 0;
  }
</style>
