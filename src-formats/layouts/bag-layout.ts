/** Bags without a recording.json. Their topics are turned into the entries that one would have. */
import { basename } from 'node:path';
import type { AgentEntry } from '../../src-shared/model/manifest';
import type { Agent } from '../../src-shared/model/recording';
import { ChoiceError, withChoices } from '../choice';
import { LocalFrame } from '../poses/geodetic';
import { bagsAt, isBag, joined, type NamedBag } from './bags/files';
import { Topics } from './bags/topics';
import type { Found, Layout, Target } from './layout';
import { openAgent } from './manifest/agent';
import { entriesFor } from './manifest/guess';

/** Each option is a list of topics, added to what has been chosen so far. */
function ask({ path, choices }: Target, question: string, options: { label: string; topics: string[] }[]): ChoiceError {
  return new ChoiceError(
    path,
    question,
    options.map(({ label, topics }) => ({ label, path: withChoices(path, [...choices, ...topics]) })),
  );
}

const oneEach = (topics: string[]): { label: string; topics: string[] }[] =>
  topics.map((topic) => ({ label: topic, topics: [topic] }));

function cloudTopics(topics: Topics, target: Target): string[] {
  const all = [...topics.clouds.keys()].sort();
  if (!all.length) throw topics.missing();
  const plain = topics.plainClouds(target.choices);
  if (plain) return plain;
  const which = topics.bag.path === target.path ? '' : `${basename(topics.bag.path)} `;
  const label =
    topics.byAgent(all).length < all.length ? 'All, with those on one body as one agent' : 'All, each as an agent';
  throw ask(target, `${which}has point clouds on ${all.length} topics`, [...oneEach(all), { label, topics: all }]);
}

function poseTopicOf(topics: Topics, cloud: string, alone: boolean, target: Target): string | undefined {
  const candidates = topics.poseCandidates(cloud);
  // With one agent, any pose topic that is named is meant for it, even against tf.
  const allowed = alone ? topics.poseTopics : candidates;
  const chosen = target.choices.find((choice) => allowed.includes(choice));
  if (chosen || candidates.length < 2) return chosen ?? candidates[0];
  throw ask(target, `the poses for ${cloud} could be on ${candidates.length} topics`, oneEach(candidates));
}

function entriesOf(bag: NamedBag, topics: Topics, hasOthers: boolean, target: Target): AgentEntry[] {
  const entries = entriesFor({ id: bag.name, scans: bag.path }, topics, cloudTopics(topics, target));
  return entries.map((entry) => ({
    ...entry,
    id: hasOthers && entries.length > 1 ? `${bag.name}-${entry.id}` : entry.id,
    poseTopic: poseTopicOf(topics, (entry.lidars?.[0] ?? entry).topic ?? '', entries.length === 1, target),
  }));
}

async function agentsOf(bags: NamedBag[], target: Target, warnings: string[]): Promise<Agent[]> {
  const context = { warnings, file: target.path, frame: new LocalFrame() };
  const agents: Agent[] = [];
  for (const bag of bags) {
    const topics = new Topics(bag);
    const entries = entriesOf(bag, topics, bags.length > 1, target);
    const alone = bags.length === 1 && entries.length === 1;
    for (const entry of entries) agents.push((await openAgent(entry, { ...context, alone, topics })).agent);
  }
  // The first agent defines the world, and a fixed one has no drift.
  return [...agents.filter(({ kind }) => kind === 'roadside'), ...agents.filter(({ kind }) => kind !== 'roadside')];
}

/** Bags that overlap in time are the agents of one recording. */
function simultaneous(bags: NamedBag[]): NamedBag[][] {
  const groups: NamedBag[][] = [];
  for (const bag of [...bags].sort((a, b) => a.start - b.start)) {
    const last = groups.at(-1);
    if (last?.some(({ end }) => end >= bag.start)) last.push(bag);
    else groups.push([bag]);
  }
  return groups.map((group) => bags.filter((bag) => group.includes(bag)));
}

export const bagLayout: Layout = {
  name: 'ROS bag',
  opensFiles: true,
  glance: isBag,
  async find(target) {
    const all = await bagsAt(target.path, target.kind);
    const posesOnly = all.filter((bag) => !bag.clouds.length);
    const sensors = all
      .filter((bag) => bag.clouds.length)
      .map((bag) => joined(bag.path, bag.name, [bag, ...posesOnly]));
    const groups = sensors.length ? simultaneous(sensors) : all.slice(0, 1).map((bag) => [bag]);
    return groups.map((bags): Found => ({
      name: groups.length === 1 && bags.length > 1 ? basename(target.path) : bags[0].name,
      options: bags.flatMap((bag) => bag.topics.map(({ name }) => name)),
      agents: (warnings) => agentsOf(bags, target, warnings),
    }));
  },
};
