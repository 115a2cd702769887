/** How scans are chosen, matched and weighed against the supplied poses. */
export const ALIGNMENT = {
  /** Seconds between key scans. */
  keyPeriod: 0.38,
  /** Key scans are matched with the ones this many before them: the long steps keep small errors from adding up. */
  stepsBack: [1, 3, 8],
  /** Sensors further apart, in metres, share too little. */
  maxDistance: 90,
  /** Other agents that a key scan is matched with. */
  maxPartners: 2,
  /** In choosing a partner, a second apart counts as this many metres. */
  metresPerSecond: 1,
  /** How far an error is sought, in metres: between one agent's scans, and between two agents'. */
  ownSearch: 0.75,
  mutualSearch: 2.5,
  /** Standard deviations of a supplied pose, in metres and radians, and of its drift within a second. */
  poseError: { shift: 2, turn: 0.02 },
  drift: { shift: 0.4, turn: 0.005 },
  /** An agent whose corrections stay within this, in metres, is as good as registration can tell, and is left alone. */
  noise: 0.12,
  /** A turn is weighed against a shift by what it does at this distance, in metres. */
  lever: 30,
  /** Fewer pairs of points make no match. */
  minPairs: 15,
  /** Squared Mahalanobis errors at which a measurement's weight is halved, in each round. */
  outlierScales: [Infinity, 100, 25, 9, 9],
};
