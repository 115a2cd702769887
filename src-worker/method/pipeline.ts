import { NO_DETECTOR } from '../../src-shared/model/detector';
import { eachPairing, KEY_SCANS, MATCHES, onAlignedPoses, PLACEMENTS, STRUCTURES } from './alignment/stage';
import { CLUSTERS, OWN_TRACKS, UNTRACKED_OBJECTS } from './detection/stage';
import { eachFilterSpan, eachPassAndSpan, FILTERED_GRIDS, REWEIGHTED_GRIDS } from './dynamics/stage';
import { HEALTH } from './health';
import { DETECTIONS } from './learned/stage';
import { PLACES, TRACKS, VISIBILITY } from './linking/stage';
import { eachBlock } from './map/blocks';
import { eachObservedBlock, MAP_BLOCKS, MAP_EXTENT, MAP_STATES } from './map/stage';
import { POLAR_SCANS } from './observation/stage';
import { eachScanSpan, ODOMETRY, onEstimatedPoses } from './odometry/stage';
import { SURVEYS } from './sensor-model';
import { step, type Phase, type Step } from './stage';
import { STATIC_CLUSTERS } from './standing/stage';
import { TRACKLETS } from './tracking/stage';
import { eachAgent, eachFrame, eachScan, eachSpan, wholeRecording } from './units';

const hasNoPoses: Step['when'] = ({ agents }) => agents[0].odometry === true;
const refinesPoses: Step['when'] = ({ settings }) => settings.refinePoses;
const reweights: Step['when'] = ({ settings }) => settings.estimator === 'reweight';
const tracks: Step['when'] = ({ settings }) => settings.tracking;
const hasDetector: Step['when'] = ({ settings }) => settings.tracking && settings.detector !== NO_DETECTOR;
const doesNotTrack: Step['when'] = ({ settings }) => !settings.tracking;

/** The method, from scans to objects. Each step names a stage, the stages that it reads, and its unit of work. */
// prettier-ignore
export const PIPELINE: Phase[] = [
  // A recording without poses gets them by matching each scan to those before it.
  { title: 'Odometry', share: 50, steps: [
    step(ODOMETRY, { needs: [], per: eachScanSpan(8), when: hasNoPoses, revise: onEstimatedPoses }),
  ] },
  // Each scan loses its ground, and its rays show which space was free. Each LiDAR is measured.
  { title: 'Ground and rays', share: 30, steps: [
    step(POLAR_SCANS, { needs: [ODOMETRY], per: eachScan }),
    step(SURVEYS, { needs: [POLAR_SCANS], per: eachAgent }),
  ] },
  // Key scans are registered on walls and poles, and a pose graph corrects all poses at once.
  { title: 'Alignment', share: 6, steps: [
    step(KEY_SCANS, { needs: [SURVEYS], per: wholeRecording, when: refinesPoses }),
    step(STRUCTURES, { needs: [POLAR_SCANS] }),
    step(MATCHES, { needs: [KEY_SCANS, STRUCTURES], per: eachPairing, when: refinesPoses }),
    step(PLACEMENTS, { needs: [MATCHES], per: wholeRecording, when: refinesPoses, revise: onAlignedPoses }),
  ] },
  // A cell's longest free and occupied runs, over all agents and all time, make it passable, static or immovable.
  { title: 'Background map', share: 12, steps: [
    step(MAP_BLOCKS, { needs: [PLACEMENTS] }),
    step(MAP_STATES, { needs: [MAP_BLOCKS], per: eachBlock }),
    step(MAP_EXTENT, { needs: [MAP_STATES], per: wholeRecording }),
    step(HEALTH, { needs: [MAP_STATES], per: eachAgent }),
  ] },
  // Each frame is fused with the map. A particle filter runs through them both ways, and gives cells their velocities.
  { title: 'Dynamic grids', share: 12, steps: [
    step(FILTERED_GRIDS, { needs: [MAP_STATES], per: eachPassAndSpan }),
    step(REWEIGHTED_GRIDS, { needs: [FILTERED_GRIDS], per: eachFilterSpan, when: reweights }),
  ] },
  // Occupied cells that are passable, or that move, are dynamic. They are grouped and boxed.
  { title: 'Clusters', share: 8, steps: [
    step(CLUSTERS, { needs: [FILTERED_GRIDS, REWEIGHTED_GRIDS], per: eachFrame }),
  ] },
  // Span by span, clusters are followed, and what they leave is searched for vehicles and people that stand.
  { title: 'Tracklets', share: 24, steps: [
    step(OWN_TRACKS, { needs: [SURVEYS, PLACEMENTS], per: wholeRecording }),
    step(TRACKLETS, { needs: [CLUSTERS, OWN_TRACKS], per: eachSpan(16), when: tracks }),
  ] },
  // A net that the user has trained looks at a few frames a second.
  { title: 'Detector', share: 80, steps: [
    step(DETECTIONS, { needs: [SURVEYS, PLACEMENTS], per: eachSpan(4), when: hasDetector }),
  ] },
  // The rays say when each standing place was hidden or empty. All tracklets are then linked and scored.
  { title: 'Tracks', share: 6, steps: [
    step(PLACES, { needs: [TRACKLETS], per: wholeRecording, when: tracks }),
    step(VISIBILITY, { needs: [PLACES], per: eachSpan(4), when: tracks }),
    step(TRACKS, { needs: [VISIBILITY, DETECTIONS], per: wholeRecording, when: tracks }),
  ] },
  // Without tracking, each dynamic cluster is an object of its own, and static cells are clustered too.
  { title: 'Objects', share: 10, steps: [
    step(UNTRACKED_OBJECTS, { needs: [CLUSTERS, OWN_TRACKS], per: eachSpan(5), when: doesNotTrack }),
    step(STATIC_CLUSTERS, { needs: [SURVEYS, MAP_EXTENT], per: eachObservedBlock, when: doesNotTrack }),
  ] },
];
