import { untrack } from 'svelte';
import { cubicInOut } from 'svelte/easing';
import { prefersReducedMotion, Tween } from 'svelte/motion';
import type { Review } from '../state/review.svelte';
import { eyeBetween, type Eye } from './eye';
import { flyToBox, flyToTrack, followedPose, overview, ride } from './flights';

/** Milliseconds. */
const FLIGHT = 300;

/**
 * For the 3D view as it starts: takes the eye to what is selected or pointed out, and along with what it follows.
 * Returns the eye as it is shown, which during a flight is on its way.
 */
export function pilot(review: Review): { readonly eye: Eye | undefined; readonly flying: boolean } {
  const { orbit } = review.view;
  const progress = new Tween(1, { easing: cubicInOut });
  let flown = orbit.flight;
  const subject = $derived(review.subject);
  const gathers = $derived(review.view.gathered ? subject : undefined);

  $effect.pre(() => {
    if (!orbit.eye) untrack(() => overview(review));
  });

  $effect.pre(() => {
    if (subject !== orbit.subject) untrack(() => flyToTrack(review));
    if (!subject && untrack(() => orbit.following) === 'track') orbit.following = undefined;
    orbit.subject = subject;
  });

  $effect.pre(() => {
    const { marker } = review;
    if (marker) untrack(() => flyToBox(review, marker.box));
  });

  $effect.pre(() => {
    const wanted = gathers ? 'track' : review.following;
    untrack(() => {
      if (wanted === undefined || wanted === orbit.following) return;
      if (wanted === 'track') flyToTrack(review);
      else ride(review, wanted);
    });
  });

  /** The heading that the eye was last turned to, and whose it is. */
  let turned: { of: unknown; yaw: number } | undefined;

  $effect.pre(() => {
    const pose = followedPose(review);
    // A box's heading wavers, so the eye turns with it only where the points do too.
    const of = typeof orbit.following === 'number' ? orbit.following : gathers;
    const turn = pose && turned && turned.of === of ? pose.yaw - turned.yaw : 0;
    turned = pose && of !== undefined ? { of, yaw: pose.yaw } : undefined;
    const eye = untrack(() => orbit.eye);
    if (pose && eye) orbit.eye = { ...eye, target: [pose.x, pose.y, pose.z], azimuth: eye.azimuth + turn };
  });

  $effect.pre(() => {
    if (orbit.flight === flown) return;
    flown = orbit.flight;
    untrack(() => {
      void progress.set(0, { duration: 0 });
      void progress.set(1, { duration: prefersReducedMotion.current ? 0 : FLIGHT });
    });
  });

  const flying = $derived(progress.current < 1);
  const eye = $derived(
    flying && orbit.flight && orbit.eye ? eyeBetween(orbit.flight.from, orbit.eye, progress.current) : orbit.eye,
  );
  return {
    get eye() {
      return eye;
    },
    get flying() {
      return flying;
    },
  };
}
