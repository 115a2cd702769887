import { basename } from 'node:path';
import type { Agent } from '../../../src-shared/model/recording';
import { ChoiceError, withChoices } from '../../choice';
import { kindByMotion, withoutPoses } from '../../poses/trajectory';
import type { Found, Layout, Target } from '../layout';
import { bagsAt, isBag, joined, type NamedBag } from './files';
import { agentNames, Topics } from './topics';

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
  if (!all.length) throw topics.missing('point clouds (PointCloud2)');
  const plain = topics.plainClouds(target.choices);
  if (plain) return plain;
  const which = topics.bag.path === target.path ? '' : `${basename(topics.bag.path)} `;
  throw ask(target, `${which}has point clouds on ${all.length} topics`, [
    ...oneEach(all),
    { label: 'All, each as an agent', topics: all },
  ]);
}

function poseTopic(topics: Topics, cloud: string, alone: boolean, target: Target): string | undefined {
  const candidates = topics.poseCandidates(cloud);
  // With one agent, any pose topic that is named is meant for it, even against tf.
  const allowed = alone ? [...topics.poses.keys(), ...topics.transformTopics] : candidates;
  const chosen = target.choices.find((choice) => allowed.includes(choice));
  if (chosen || candidates.length < 2) return chosen ?? candidates[0];
  throw ask(target, `the poses for ${cloud} could be on ${candidates.length} topics`, oneEach(candidates));
}

function agentsOf(bags: NamedBag[], target: Target, warnings: string[]): Agent[] {
  const agents = bags.flatMap((bag) => {
    const topics = new Topics(bag);
    const clouds = cloudTopics(topics, target);
    const names = agentNames(clouds);
    return clouds.map((cloud, i): Agent => {
      const id = clouds.length === 1 ? bag.name : bags.length === 1 ? names[i] : `${bag.name}-${names[i]}`;
      const poses = poseTopic(topics, cloud, clouds.length === 1, target);
      if (!poses && bags.length === 1 && clouds.length === 1 && topics.lacksPoses(cloud))
        return { id, ...withoutPoses(topics.timedClouds(cloud), bag.path, warnings) };
      const scans = topics.scans(cloud, poses, warnings);
      return { id, kind: kindByMotion(scans), scans };
    });
  });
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
      agents: async (warnings) => agentsOf(bags, target, warnings),
    }));
  },
};
