/** What a file may claim, each well above real data. A claim is checked before anything is allocated for it. */
export const LIMITS = {
  /** A 128-beam sensor gives half a million a scan. */
  points: 20_000_000,
  /** A cloud's file, a chunk of a bag, or either once decompressed. */
  blockBytes: 2 ** 30,
  /** nuScenes' largest table, 1.3 GB, is streamed instead. */
  textBytes: 500 * 2 ** 20,
  /** Of a CSV file of labels: an hour of 55 objects at 10 Hz. Reading them takes about 2.4 GB. */
  labelRows: 2_000_000,
  /** A file of poses or times, which is held whole: two hours at 100 Hz. */
  poseBytes: 100 * 2 ** 20,
  /** One frame's description is some tens of kilobytes. */
  yamlBytes: 2 ** 20,
  /** In one file of a bag, after thinning: a day of one moving frame. */
  poses: 5_000_000,
  imageBytes: 2 ** 27,
  headerBytes: 2 ** 16,
  /** Of JSON, YAML and XML. */
  nesting: 100,
} as const;
