import { frameSourceOf } from '../detection/frame-source';
import { ownBoxesOf } from '../detection/stage';
import { boundsOfBlock, type BlockIndex } from '../map/blocks';
import { defineStage, resultsOf } from '../stage';
import { MOVING_TRACKS } from '../tracking/stage';
import { distanceTo } from './gathering';
import { parkedVehicles } from './parked';

/** Metres beyond a block within which moving objects may hide or touch what is parked in it. */
const REACH = 20;

export const PARKED_VEHICLES = defineStage({
  name: 'parked-vehicles',
  async compute(run, block: BlockIndex) {
    const area = boundsOfBlock(block, run.settings.cellSize);
    const tracked = (await resultsOf(run, MOVING_TRACKS)).flat().flatMap(({ boxes }) => boxes);
    const movers = [...(await ownBoxesOf(run)), ...tracked].filter((box) => distanceTo(area, box) < REACH);
    return parkedVehicles(frameSourceOf(run), area, movers);
  },
});
