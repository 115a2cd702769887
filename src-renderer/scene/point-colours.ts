import { HEIGHT_STEP, type ScenePoints } from '../../src-shared/model/scene';
import type { View } from '../state/view.svelte';
import { pixel } from './paint';
import { agentColour, HEIGHT_RAMP, onRamp } from './palette';

/** Metres above the ground at which the height colours end. */
export const RAMP_TOP = 3;

const GROUND = pixel(58, 68, 82);
const BY_HEIGHT = Uint32Array.from({ length: 256 }, (_, steps) =>
  pixel(...onRamp(HEIGHT_RAMP, (steps * HEIGHT_STEP) / RAMP_TOP)),
);
const BY_AGENT = Uint32Array.from({ length: 256 }, (_, agent) => pixel(...agentColour(agent)));

/** A pixel for each point; 0 for those that the user has hidden. */
export function pointColours({ agent, height }: ScenePoints, view: View, ground = view.groundPoints): Uint32Array {
  const hidden = new Uint8Array(256);
  for (const index of view.hiddenAgents) hidden[index] = 1;
  const byAgent = view.pointColours === 'agent';
  const colours = new Uint32Array(agent.length);
  for (let i = 0; i < colours.length; i++) {
    if (hidden[agent[i]]) continue;
    if (height[i] > 0) colours[i] = byAgent ? BY_AGENT[agent[i]] : BY_HEIGHT[height[i]];
    else if (ground) colours[i] = GROUND;
  }
  return colours;
}
