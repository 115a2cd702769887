import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Packages that come without a licence file: whose copyright they are, as their sources say, and what else applies. */
const UNFILED = {
  'onnxruntime-web': {
    holder: 'Microsoft Corporation',
    further:
      "Its WebAssembly holds further libraries, among them Eigen (MPL-2.0). ThirdPartyNotices.txt in ONNX Runtime's " +
      'sources has their terms: https://github.com/microsoft/onnxruntime',
  },
};

/** The terms are the same as ours. */
const mitOf = (holder) =>
  readFileSync('LICENSE', 'utf8')
    .replace(/^Copyright .*$/m, `Copyright (c) ${holder}`)
    .trim();

/** The licence texts of the packages that the given source files belong to, which a bundle must carry along. */
export function noticesFor(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const texts = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name))
      .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
    const { holder = author?.name ?? author ?? `The ${name} authors`, further = [] } = UNFILED[name] ?? {};
    if (texts.length === 0 && license === 'MIT') texts.push(mitOf(holder));
    return [`## ${name} ${version} (${license})`, ...texts, further].flat().join('\n\n');
  });
  return `# Licences of the packages bundled in Gridtruth\n\n${[...new Set(notices)].sort().join('\n\n')}\n`;
}
