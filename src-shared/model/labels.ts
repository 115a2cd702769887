export const CLASSES = ['car', 'van', 'truck', 'bus', 'motorcycle', 'cyclist', 'pedestrian', 'other'] as const;

/** `dynamic` if the object moves at any time in the recording. */
export type Motion = 'dynamic' | 'static';

/** A box seen from above: centre, full sizes, and the length axis turned by `yaw` from +x towards +y. */
export interface Footprint {
  x: number;
  y: number;
  length: number;
  width: number;
  yaw: number;
}

/** Values of the project's own attributes, by name. */
export type Attributes = Record<string, boolean | string>;

/** Who did something, and when. */
export interface Signature {
  name: string;
  /** ISO 8601. */
  at: string;
}

export interface Note {
  /** Of the frame that it is about. */
  time: number;
  text: string;
  written: Signature;
  resolved?: Signature;
}

/** An object at one time, in the world. Seconds, metres, radians; z is the centre's. */
export interface Box extends Footprint {
  time: number;
  z: number;
  height: number;
  vx: number;
  vy: number;
  score?: number;
  /** Returns that the box rests on; 0 where it bridges an occlusion. */
  points?: number;
  /** A reference box that nobody could fairly be asked to find. */
  ignore?: boolean;
  /** Placed or corrected by a person: no algorithm overwrites it. */
  keyframe?: boolean;
  /** A person could not tell whether it is right. */
  unsure?: boolean;
  /** Those that hold for only a part of its track. */
  attributes?: Attributes;
}

export interface Track {
  /** Unique within its label set. */
  id: string;
  /** One of CLASSES, or a name of the user's. */
  class: string;
  motion: Motion;
  /** It is being labelled by hand and nobody has said whether it moves, so `motion` follows its boxes. */
  motionOpen?: boolean;
  /** In order of time; never empty. */
  boxes: Box[];
  /** From 0 to 1; review starts with the lowest. */
  confidence?: number;
  /** Why the confidence is not higher, in words. */
  reasons?: string[];
  /** Why its class or its heading may be wrong even if it is real, in words. These do not lower the confidence. */
  doubts?: { class?: string; heading?: string };
  /** The recording vehicle whose own body this is. */
  agent?: string;
  /** A person has reviewed and accepted it. */
  accepted?: boolean;
  /** A person has made or changed it. */
  edited?: boolean;
  /** The latest edit and the acceptance. Those made in a project of format 1, or by a script, have none. */
  editedBy?: Signature;
  acceptedBy?: Signature;
  /** What a second person made of it. */
  approval?: Signature & { state: 'approved' | 'returned' };
  /** Those that hold all its life. */
  attributes?: Attributes;
  /** In order of time. */
  notes?: Note[];
  /** Kinds of flag that a person has looked into and found harmless. */
  dismissedFlags?: string[];
  /** In the `decided` set: what a person did with this candidate. */
  decision?: 'dismissed' | 'adopted';
}
