// npm test: sets up all that the tests need, then runs them.
import { installAndBuild, run, succeeds } from './set-up.js';

/** Debian's packages that tests use, each with a command that tells whether it is there. */
const TOOLS = {
  chromium: 'chromium --version',
  'redis-server': 'redis-server --version',
  'python3-numpy': '/usr/bin/python3 -c "import numpy"',
};

function installTools() {
  let missing = Object.keys(TOOLS).filter((name) => !succeeds(TOOLS[name]));
  if (missing.length > 0 && process.getuid?.() === 0 && succeeds('apt-get --version')) {
    run(`apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing.join(' ')}`, {
      DEBIAN_FRONTEND: 'noninteractive',
    });
    missing = [];
  }
  for (const name of missing) {
    if (name === 'chromium') run('playwright install chromium');
    else console.error(`The tests that need ${name} are left out: install it to run them.`);
  }
}

installAndBuild();
installTools();
run('vitest run');
run('playwright test --project browser');
