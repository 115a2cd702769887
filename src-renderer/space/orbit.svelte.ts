import type { Eye } from './eye';

/** How the user looks at the 3D view. It outlives the view's pane. */
export class Orbit {
  /** Undefined until the view is first shown. */
  eye = $state.raw<Eye>();
  /** Where the latest flight began. The view eases from there to `eye`. */
  flight = $state.raw<{ from: Eye }>();
  /** What the eye goes along with: the selected track, or the agent with this index. */
  following = $state<'track' | number>();
  /** Pixels. */
  pointSize = $state(2);
  /** The track that the eye has last been brought to, or that was clicked in this view and so needs no flight. */
  subject?: string;

  flyTo(eye: Eye, following?: Orbit['following']): void {
    [this.flight, this.eye, this.following] = [this.eye && { from: this.eye }, eye, following];
  }
}
