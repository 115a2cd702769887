import { HEIGHT_STEP, type ScenePoints } from '../../src-shared/model/scene';
import type { View } from '../state/view.svelte';
import { pixel } from './paint';
import { agentColour, HEIGHT_RAMP, onRamp } from './palette';

/** Metres above the ground at which the height colours end. */
export const RAMP_TOP = 3;

/** Steps of height above which returns are mostly tree crowns and façades. They are dimmed, so as to hide nothing. */
const OVERHEAD = 3.5 / HEIGHT_STEP;

/** A quarter as opaque; colours are premultiplied. */
const dimmed = (colour: number): number => (colour >>> 2) & 0x3f3f3f3f;

const GROUND = pixel(58, 68, 82);
const BY_HEIGHT = Uint32Array.from({ length: 256 }, (_, steps) =>
  pixel(...onRamp(HEIGHT_RAMP, (steps * HEIGHT_STEP) / RAMP_TOP)),
);
const BY_AGENT = Uint32Array.from({ length: 256 }, (_, agent) => pixel(...agentColour(agent)));

/** A pixel for each point; 0 for those that the user has hidden. */
export function pointColours(
  { agent, height }: ScenePoints,
  view: View,
  { ground = view.groundPoints, dimOverhead = false } = {},
): Uint32Array {
  const hidden = new Uint8Array(256);
  for (const index of view.hiddenAgents) hidden[index] = 1;
  const byAgent = view.pointColours === 'agent';
  const colours = new Uint32Array(agent.length);
  for (let i = 0; i < colours.length; i++) {
    if (hidden[agent[i]]) continue;
    if (height[i] > 0) colours[i] = byAgent ? BY_AGENT[agent[i]] : BY_HEIGHT[height[i]];
    else if (ground) colours[i] = GROUND;
    if (dimOverhead && height[i] > OVERHEAD) colours[i] = dimmed(colours[i]);
  }
  return colours;
}
