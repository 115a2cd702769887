/** The cluster of each point, counted from 0; -1 is noise. */
export interface Labelling {
  labels: Int32Array;
  count: number;
}
