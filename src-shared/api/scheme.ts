export interface SchemeRoutes {
  /** Writes the classes and attributes as JSON. Where something is at `path`, it answers `exists` unless told to replace it. */
  'scheme/save'(request: { path: string; replace?: boolean }): { exists: boolean };
  /** Adds a saved scheme, or another project's, as a step that can be undone. */
  'scheme/load'(request: { path: string }): null;
}
