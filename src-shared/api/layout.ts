/** How the user has arranged the window's panes, by their ids. A pane that is not named is as it comes. */
export interface SavedLayout {
  /** Pixels for a pane of fixed size, and a share for one that grows with the window. */
  sizes: Record<string, number>;
  folded: Record<string, boolean>;
}
