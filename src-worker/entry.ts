import { worker } from 'workerpool';
import type { Plan } from './plan';
import { unpackPlan, type PackedPlan } from './packed-plan';
import { TASKS, type TaskName } from './tasks';

worker({
  run: (name: TaskName, packed: PackedPlan, rest: unknown[]) =>
    (TASKS[name] as (plan: Plan, ...rest: unknown[]) => unknown)(unpackPlan(packed), ...rest),
});
