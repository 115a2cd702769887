/** One of the things that an ambiguous path could mean. */
export interface Choice {
  label: string;
  /** Opens that one. */
  path: string;
}

/** A bag's topics that an agent can be made of. */
export interface BagTopics {
  clouds: string[];
  poses: string[];
}
