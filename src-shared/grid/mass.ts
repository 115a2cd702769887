import { THETA } from './subsets';

export * from './subsets';

/** The mass of each subset, indexed by its bit mask. Index 0 holds conflict. */
export type Mass = Float64Array;

/** A mass function with the given focal sets; what is left goes to THETA. */
export function massOf(...focal: [set: number, mass: number][]): Mass {
  const masses = new Float64Array(THETA + 1);
  masses[THETA] = 1;
  for (const [set, mass] of focal) {
    masses[set] += mass;
    masses[THETA] -= mass;
  }
  return masses;
}

function combine(a: Mass, b: Mass, meet: (a: number, b: number) => number): Mass {
  const combined = new Float64Array(THETA + 1);
  for (let i = 0; i <= THETA; i++) {
    if (a[i] !== 0) for (let j = 0; j <= THETA; j++) combined[meet(i, j)] += a[i] * b[j];
  }
  return combined;
}

/** The conjunctive rule (collaborative grid mapping, equation 1). */
export function conjunction(a: Mass, b: Mass): Mass {
  return combine(a, b, (i, j) => i & j);
}

/** Where an observed set's mass goes in a map cell: to the intersection, or to the map's set if there is none. */
export function fusedSet(mapSet: number, observedSet: number): number {
  return mapSet & observedSet || mapSet;
}

/**
 * The conjunctive rule with the map winning conflicts (collaborative grid mapping, section 5). A map cell has one focal
 * set, so the grids need only `fusedSet`.
 */
export function fuse(map: Mass, observation: Mass): Mass {
  return combine(map, observation, fusedSet);
}
