import type { Point2 } from '../geometry/planar';
import type { Size } from './classes';
import type { DetectorCard, SensorSummary, Trust } from './detector';
import type { Box, Footprint, Track } from './labels';
import type { Region } from './recording';

/** An object as the net sees it in one frame, in the grid's plane. Its box points ahead. */
export interface NetDetection {
  box: Footprint & Size;
  /** From 0 to 1. It ranks detections, and is no probability. */
  score: number;
  /** Its number among the card's classes. */
  class: number;
  /** The log odds that its box points the right way round. */
  facing: number;
  /** Metres, shares of its sizes, and radians. */
  deviations: Record<'along' | 'across' | keyof Size | 'yaw', number>;
  /** Of length 1, and near to that of the same object in another frame. */
  embedding: number[];
  /** From the net's flow. */
  vx: number;
  vy: number;
  groundZ: number;
  /** The points in its box, and a few of their places. */
  count: number;
  probes: Point2[];
}

/** A frame that the net looked at, about each of these sensors. */
export interface WatchedFrame {
  frame: number;
  time: number;
  sensors: Point2[];
  detections: NetDetection[];
}

/** What a trained detector says of a tracklet. */
export interface Opinion {
  /** How sure the net is of it; 0 is middling. */
  strength: number;
  /** From 0 to 1: how far the net's boxes lie across it. */
  askew: number;
  /** People and riders are small. */
  size: keyof Trust['judging'];
  embedding?: number[];
  /** Its class, if only the net found it. */
  proposed?: string;
  /** How far it is believed. */
  trust: Trust;
}

/** What is known of one frame, in the world. */
export interface FrameMarks {
  frame: number;
  /** Whether the objects and the unjudged boxes are all that the region holds. */
  finished: boolean;
  /** Tracks and classes go by numbers. A weight of 1 is a person's word. */
  objects: { box: Box; track: number; class: number; weight: number }[];
  /** Where a person has said that there is nothing. */
  negatives: Footprint[];
  /** What is neither an example nor background. */
  unjudged: Footprint[];
}

/** Two frames in one window about a sensor, in the shapes that the trainer reads. */
export interface Sample {
  layers: Uint8Array;
  judged: Uint8Array;
  objects: Float32Array;
  /** Those of the objects that were seen well enough to learn from, with their distances from the sensor. */
  examples: { track: number; range: number }[];
}

/** What training asks of a finished run. */
export interface TrainingQueries {
  sensors(query: Record<string, never>): SensorSummary[];
  /** About the agent's scan in the second of the frames. */
  sample(query: { agent: number; frames: FrameMarks[]; region: Region }): Sample;
  /** What the model in this file finds in frames `first` to `last`. */
  watched(query: { model: string; first: number; last: number }): WatchedFrame[];
  /** All the tracks that a run would score with such a model, in the world, but for the recording vehicles' own. */
  trial(query: { card: DetectorCard; watched: WatchedFrame[] }): {
    track: Track;
    isLabel: boolean;
    /** The scorer's log odds without the opinion. */ odds: number;
    opinion?: Opinion;
  }[];
}
