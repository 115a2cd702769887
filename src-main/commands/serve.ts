import { Command, Option } from 'commander';
import { dirname } from 'node:path';
import { kindOf } from '../../src-formats/files';
import { InputError } from '../../src-shared/errors';
import { codeOf } from '../storage-errors';
import { interruption, untilAborted } from './interrupt';
import { jsonOption, repeatable, wholeNumber } from './options';
import { note, print, type OutputOptions } from './output';

interface Options extends OutputOptions {
  port?: number;
  allow?: string[];
}

export const serveCommand = new Command('serve')
  .description('serve the app on loopback, and print its address')
  .argument('[PROJECT]', 'a .gridtruth file to open')
  .option('--port <N>', '0, the default, picks a free one', wholeNumber(0, 65535))
  .addOption(
    repeatable(
      new Option('--allow <FOLDER>', 'let the app use it, besides this folder and those of projects; may be repeated'),
    ),
  )
  .addOption(jsonOption())
  .action(serve);

/** Until interrupted. */
export async function serve(project: string | undefined, options: Options): Promise<void> {
  const { port = 0, allow = [] } = options;
  const signal = interruption();
  const [{ serveOnLoopback }, { Session }] = await Promise.all([
    import('../api/loopback'),
    import('../session/session'),
  ]);
  const session = new Session();
  try {
    for (const folder of allow) {
      if ((await kindOf(folder)) !== 'folder') throw new InputError(`--allow ${folder}: no such folder.`);
    }
    if (project) await session.open(project);
    const folders = ['.', ...(project ? [dirname(project)] : []), ...allow, session.folders.projects];
    for (const folder of folders) session.paths.allow(folder);

    const server = await serveOnLoopback(session, port).catch((error) => {
      if (!['EADDRINUSE', 'EACCES'].includes(codeOf(error))) throw error;
      throw new InputError(`--port ${port}: that port is taken or reserved. Port 0 picks a free one.`);
    });
    print(options, { url: server.url }, server.url);
    note('Open that address in a browser. Ctrl+C stops the server.');
    await untilAborted(signal);
    server.close();
  } finally {
    await session.close();
  }
}
