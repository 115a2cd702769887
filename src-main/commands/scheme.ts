import { Command } from 'commander';
import type { SavedScheme } from '../../src-shared/edits/scheme';
import { jsonOption } from './options';
import { note, print, table, type OutputOptions } from './output';

interface Options extends OutputOptions {
  load?: string;
  save?: string;
  force?: boolean;
}

function inWords({ classes, attributes }: SavedScheme): string {
  const classRows = classes.map(({ name, colour = '', size }) => [
    name,
    colour,
    size ? `${size.length} × ${size.width} × ${size.height} m` : '',
  ]);
  const attributeRows = attributes.map(({ name, kind, options = [] }) => [name, kind, options.join(', ')]);
  return [
    table([['Class', 'Colour', 'Size'], ...classRows]),
    attributes.length > 0 ? table([['Attribute', 'Kind', 'Choices'], ...attributeRows]) : 'No attributes',
  ].join('\n\n');
}

export const schemeCommand = new Command('scheme')
  .description("show, save or load the project's classes and attributes")
  .argument('<PROJECT>')
  .option('--load <FILE>', 'add those of a saved scheme, or of another project')
  .option('--save <FILE>', 'write them as JSON')
  .option('--force', 'replace the saved file if it exists')
  .addOption(jsonOption())
  .action(async (path: string, options: Options) => {
    const { load, save, force } = options;
    const [{ Project }, { editProject }, { loadScheme, saveScheme, schemeOf }] = await Promise.all([
      import('../project/project'),
      import('./editing'),
      import('../import/scheme'),
    ]);
    if (load !== undefined) await editProject(path, (project, author) => loadScheme(project, load, author));
    if (save !== undefined) {
      await Project.read(path, (project) => saveScheme(project, save, force));
      note(`Wrote the scheme to ${save}`);
    }
    const scheme = await Project.read(path, schemeOf);
    print(options, scheme, inWords(scheme));
  });
