// npm run soak [-- KILLS [SEED]]: kills runs, edits and exports, and checks that nothing is lost.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { soak } from '../tests/support/soak';

const [kills = 100, seed = 1] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'gridtruth-soak-'));
console.log(`${kills} kills with seed ${seed}, in ${folder}, which stays if anything is lost`);
console.log(await soak(folder, kills, seed));
rmSync(folder, { recursive: true });
