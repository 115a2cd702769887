import { entryOf } from '../../src-shared/groups';
import type { Encoding } from './container';
import type { Decoder } from './messages';

const decoders = new Map<string, Promise<Decoder | undefined>>();

/** Undefined for a type that holds no cloud, pose or image. The libraries load when first needed. */
export function decoderOf(type: string, encoding: Encoding): Promise<Decoder | undefined> {
  return entryOf(decoders, `${encoding} ${type}`, async () =>
    encoding === 'protobuf'
      ? (await import('./foxglove-messages')).FOXGLOVE_DECODERS.get(type)
      : (await import('./ros-messages')).rosDecoder(type, encoding === 'cdr'),
  );
}
