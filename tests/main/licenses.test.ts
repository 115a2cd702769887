import { expect, it } from 'vitest';
import lock from '../../package-lock.json';

const PERMISSIVE =
  /^(MIT|MIT-0|ISC|0BSD|BSD-[23]-Clause|Apache-2\.0|BlueOak-1\.0\.0|CC0-1\.0|OFL-1\.1|Python-2\.0|Unlicense|WTFPL|Zlib)$/;

it('depends only on packages whose licences agree with MIT', () => {
  const others = Object.entries(lock.packages as Record<string, { license?: string }>)
    .filter(
      ([, { license = '' }]) =>
        !license
          .replace(/[()]/g, '')
          .split(' OR ')
          .some((choice) => choice.split(' AND ').every((part) => PERMISSIVE.test(part))),
    )
    .map(([folder, { license }]) => `${folder} ${license}`);
  // A build tool, of which nothing is shipped.
  expect(others.filter((entry) => !/^node_modules\/lightningcss\S* MPL-2\.0$/.test(entry))).toEqual([]);
});
