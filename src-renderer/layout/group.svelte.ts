import { createContext } from 'svelte';
import { clamp } from '../../src-shared/statistics';
import { layout } from './layout.svelte';

export interface Member {
  id: string;
  element: HTMLElement;
  /** Pixels. */
  least: number;
  /** Undefined for a pane of fixed size. */
  readonly share: number | undefined;
  readonly folded: boolean;
}

/** Panes side by side, or one above the other, which share their room. */
export class Group {
  /** In the order of the page. */
  members = $state.raw<Member[]>([]);

  constructor(
    readonly direction: 'row' | 'column',
    /** The ids of the panes that hold it, from the outside in. */
    readonly path: string[] = [],
    /** What folds the pane that holds it, if that can be folded. */
    private readonly foldWhole?: () => (() => void) | undefined,
  ) {}

  /** Until the function returned is called. */
  add(member: Member): () => void {
    const place = ({ element }: Member): number => [...(element.parentElement?.children ?? [])].indexOf(element);
    this.members = [...this.members, member].sort((a, b) => place(a) - place(b));
    return () => (this.members = this.members.filter((other) => other !== member));
  }

  /** What folds a pane. Some pane must take up the room, so the last that can is folded with the whole group. */
  folderOf(id: string): (() => void) | undefined {
    const othersGrow = this.members.some((other) => other.id !== id && !other.folded && other.share !== undefined);
    return othersGrow ? () => layout.fold(id, true) : this.foldWhole?.();
  }

  /** The open pane before this one, with which it shares a border. */
  before(id: string): Member | undefined {
    const open = this.members.filter(({ folded }) => !folded);
    return open[open.findIndex((member) => member.id === id) - 1];
  }

  lengthOf({ element }: Member): number {
    return element.getBoundingClientRect()[this.direction === 'row' ? 'width' : 'height'];
  }

  /** Takes hold of the border before a pane. The function returned puts it so many pixels from where it was. */
  grabBorder(id: string): (pixels: number) => void {
    const open = this.members.filter(({ folded }) => !folded);
    const second = open.findIndex((member) => member.id === id);
    const first = second - 1;
    const start = open.map((member) => this.lengthOf(member));
    const shares = open.reduce((sum, { share }) => sum + (share ?? 0), 0);
    return (pixels) => {
      const step = clamp(pixels, open[first].least - start[first], start[second] - open[second].least);
      const lengths = start.map((length, i) => length + (i === first ? step : i === second ? -step : 0));
      // The shares keep their sum, so that a folded pane comes back as large as it was.
      const shared = lengths.reduce((sum, length, i) => sum + (open[i].share === undefined ? 0 : length), 0);
      open.forEach(({ id, share }, i) => {
        if (share !== undefined) layout.sizes[id] = (shares * lengths[i]) / shared;
        else if (i === first || i === second) layout.sizes[id] = lengths[i];
      });
    };
  }

  resetSizes(): void {
    const others = Object.entries(layout.sizes).filter(([id]) => !this.members.some((member) => member.id === id));
    layout.sizes = Object.fromEntries(others);
    layout.save();
  }
}

export const [getGroup, setGroup] = createContext<Group>();
